/** Recognises the lines that open a block or give a directive, such as `#match name` and `#pick deck`. */
import { normalName } from "../../genson/path.js";
import { BLOCK_NAME, BLOCK_WORDS, BLOCKS, type BlockWord } from "../../keywords.js";
import { NAME } from "./characters.js";
import type { Cursor } from "./cursor.js";
import { scanString } from "./scan-strings.js";

const WORD = new RegExp(`^#(${BLOCK_WORDS.join("|")})(?![a-z])`);

/** The word of the block that a line is shaped like. */
export function blockWord(text: string): BlockWord | undefined {
  const word = text[0] === "#" ? (WORD.exec(text)?.[1] as BlockWord | undefined) : undefined;
  return word && BLOCKS[word].shape.test(text.slice(1 + word.length)) ? word : undefined;
}

export function scanBlockWord(cursor: Cursor, word: BlockWord): void {
  cursor.emit("keyword", 1 + word.length);
  cursor.skipSpace();
}

const DECLARED_NAME = new RegExp(BLOCK_NAME, "uy");

/** Scans the name of a matcher, a domain or a table. */
export function scanBlockName(cursor: Cursor): string {
  const { value } = cursor.emit("definition", cursor.match(DECLARED_NAME)?.length ?? 0);
  cursor.skipSpace();
  return normalName(value);
}

/** Refuses a habit from other languages: a colon at the end of a block's first line. */
export function refuseColon(cursor: Cursor): void {
  if (cursor.match(/[:：]/y)) cursor.fail('a block needs no ":"', cursor.span(1), "remove it");
}

const IMPORT_NAME = new RegExp(String.raw`(?<=\s)${NAME}$`, "uy");

/** Scans `"path" as name`. */
export function scanImport(cursor: Cursor): { name: string; path: string } {
  const path = scanString(cursor);
  cursor.skipSpace();
  if (cursor.match(/as\s/y)) cursor.emit("keyword", 2);
  cursor.skipSpace();
  const name = cursor.tokens.length === 3 ? cursor.match(IMPORT_NAME) : undefined;
  if (!name) cursor.fail("this import needs a name", cursor.line.loc, 'write #import "./names.gl" as names');
  cursor.emit("definition", name.length);
  return { name: normalName(name), path };
}
