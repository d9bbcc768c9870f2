/** Scans the lines of `#match` and `#domain`. */

import { IN_CODE } from "../../genson/boundary.js";
import { normalName } from "../../genson/path.js";
import { CONSTANTS } from "../../keywords.js";
import { NAME, NAME_RUN, QUOTES } from "./characters.js";
import type { Cursor } from "./cursor.js";
import { closeBracket, failOnCharacter, nextLexeme, readNumber, requireEnd, scanCode } from "./scan-code.js";
import { scanString } from "./scan-strings.js";
import { scanQuotedText, scanText } from "./scan-text.js";

const BINDER = new RegExp(NAME, "uy");

/** It may hold an apostrophe or a hyphen, and start with a digit. */
const BARE_WORD = /[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_'’.-]{0,1000}[\p{L}\p{M}\p{N}_])?/uy;

/** The tokens after which `if` is a word to match, and not the start of a guard. */
const BEFORE_PATTERN = new Set([undefined, ",", "|", "(", "[", "{", ":"]);

function scanPatternWord(cursor: Cursor): void {
  const binder = cursor.code[cursor.position] === "$" ? cursor.match(BINDER, 1) : undefined;
  if (binder) {
    cursor.names.bind(normalName(binder));
    cursor.emit("binding", 1 + binder.length, `$${normalName(binder)}`);
    return;
  }
  const word = cursor.match(BARE_WORD) ?? failOnCharacter(cursor);
  if (word === "if" && !BEFORE_PATTERN.has(cursor.tokens.at(-1)?.type)) {
    cursor.emit("if");
    scanCode(cursor, "=>");
  } else if (cursor.code[cursor.position + word.length] === "(" && cursor.match(NAME_RUN) === word) {
    cursor.emit("name", word.length, cursor.names.longest(word, "function", IN_CODE)?.path ?? normalName(word));
  } else cursor.emit(word === "_" ? word : CONSTANTS.has(word) ? "constant" : "word", word.length);
}

function scanPatterns(cursor: Cursor): void {
  for (let lexeme = nextLexeme(cursor); lexeme; lexeme = nextLexeme(cursor)) {
    const { type, text } = lexeme;
    if (type === "closer" || text === "=>") return;
    if (type === "quote") scanString(cursor);
    else if (type === "opener") {
      const opener = cursor.emit(text);
      cursor.within(opener, () => scanPatterns(cursor));
      closeBracket(cursor, opener);
    } else if (type === "number" && !cursor.match(/\p{L}/uy, text.length)) {
      cursor.emit(type, text.length, readNumber(cursor, text));
    } else if (type === "other" || type === "number") scanPatternWord(cursor);
    else cursor.emit(text);
  }
}

/** Scans `pattern, pattern if guard => result`. */
export function scanBranch(cursor: Cursor): void {
  try {
    scanPatterns(cursor);
  } finally {
    // This explains any other fault. It comes second so that an unfinished line still has its tokens.
    if (!cursor.code.includes("=>")) {
      cursor.fail('this line of a matcher has no "=>"', cursor.line.loc, 'write a pattern, "=>" and the result');
    }
  }
  if (!cursor.code.startsWith("=>", cursor.position)) {
    requireEnd(cursor);
    return;
  }
  cursor.emit("=>");
  cursor.skipSpace();
  if (!scanQuotedText(cursor)) scanText(cursor);
}

/** A label runs on until something that could start the next entry. */
function scanLabel(cursor: Cursor): void {
  cursor.skipSpace();
  if (QUOTES.has(cursor.peek() ?? "")) scanString(cursor);
  else {
    const nextEntry = /[\s,，、;；]{1,20}(?=-?\d[\d\s,，.–-]{0,200}[=＝])|$/g;
    nextEntry.lastIndex = cursor.position;
    const length = (nextEntry.exec(cursor.text)?.index ?? 0) - cursor.position;
    if (length > 0) cursor.emit("word", length);
  }
  cursor.position += cursor.match(/\s*[,，、;；]/y)?.length ?? 0;
}

/** Scans entries such as `1 = red` and `3-34, 78 = "part A"`. */
export function scanDomainEntries(cursor: Cursor): void {
  for (let lexeme = nextLexeme(cursor); lexeme; lexeme = nextLexeme(cursor)) {
    const { type, text } = lexeme;
    if (type === "number") cursor.emit(type, text.length, readNumber(cursor, text));
    else if (type === "other") cursor.emit("stray", (cursor.match(BARE_WORD) ?? failOnCharacter(cursor)).length);
    else cursor.emit(text);
    if (text === "=") scanLabel(cursor);
  }
}
