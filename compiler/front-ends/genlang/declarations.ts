/** Reads the lines that declare something, and so are no options: variables, and every block but `#if`. */
import type { Domain, Loc, Match } from "../../genson/nodes.js";
import { BLOCKS, type BlockWord, type PickMode } from "../../keywords.js";
import { refuseColon, scanBlockName, scanBlockWord, scanImport, scanSettings } from "./blocks.js";
import { Body } from "./body.js";
import type { Cursor } from "./cursor.js";
import type { Line } from "./layout.js";
import type { LineReader } from "./line-reader.js";
import { readBranch, readDomainEntries, readStatements } from "./lines.js";
import { mayDeclareVariable, readHead, readValue } from "./variables.js";

/** The place of a line and all the lines under it. */
export function extent(line: Line): Loc {
  let last = line;
  while (last.children.length > 0) last = last.children[last.children.length - 1];
  return last === line ? line.loc : { start: line.loc.start, end: last.loc.end };
}

function refuseChildren({ reporter }: LineReader, line: Line, what: string): void {
  const [child] = line.children;
  if (!child) return;
  const hint = 'line it up with the line above, or end that line with "\\" to continue it';
  reporter.error("SYNTAX", `${what} cannot have lines under it`, child.loc, hint);
}

export function requireChildren({ reporter }: LineReader, line: Line, word: BlockWord): void {
  if (line.children.length > 0) return;
  reporter.error("SYNTAX", `this "#${word}" has no lines under it`, line.loc, "indent the lines that belong to it");
}

export function declareVariable(reader: LineReader, line: Line, body: Body, isPublic = false): void {
  reader.read(line, (cursor) => {
    const { loc, ...head } = readHead(cursor);
    const variable = { ...head, ...(isPublic && { public: true }), loc };
    // It is declared before its value is read, so that a fault there does not make each use a fault too.
    body.addVariable(variable);
    const value = reader.skips(line) ? undefined : readValue(cursor, variable, reader.isTopLevel);
    if (value) Object.assign(variable, { value });
  });
  refuseChildren(reader, line, "a declaration");
}

/** Reads each line under a block's first. They stand in the scope that the block does. */
function readRows(reader: LineReader, line: Line, what: string, read: (cursor: Cursor) => void): void {
  for (const child of line.children) {
    reader.read(child, read);
    refuseChildren(reader, child, what);
  }
}

function declareMatcher(reader: LineReader, cursor: Cursor, body: Body): void {
  const { line } = cursor;
  const matcher: Match = { type: "match", name: scanBlockName(cursor), branch: [], loc: extent(line) };
  readRows(reader, line, "a line of a matcher", (cursor) => {
    if (reader.skips(cursor.line)) return;
    const { branch, bound } = readBranch(cursor);
    if (bound) {
      const inner = new Body(reader.reporter);
      for (const variable of bound) inner.addVariable(variable);
      branch.to = { type: "layer", ...inner.declarations, items: branch.to, loc: branch.to.loc };
    }
    matcher.branch.push(branch);
  });
  body.declare(matcher.name, matcher);
}

function declareDomain(reader: LineReader, cursor: Cursor, body: Body): void {
  const { line } = cursor;
  const domain: Domain = { type: "domain", name: scanBlockName(cursor), branch: [], loc: extent(line) };
  body.declare(domain.name, domain);
  if (reader.isOutline) return;
  const addEntries = (row: Cursor) => {
    for (const entry of readDomainEntries(row)) domain.branch.push(entry);
  };
  readRows(reader, line, "an entry of a domain", addEntries);
  if (!cursor.isAtEnd && cursor.peek() !== ":") domain.branch = readDomainEntries(cursor).concat(domain.branch);
}

function declareProps(reader: LineReader, { line }: Cursor, body: Body): void {
  for (const child of line.children) {
    if (mayDeclareVariable(child.text)) declareVariable(reader, child, body, true);
    else reader.reporter.error("SYNTAX", 'only declarations may stand under "#prop"', child.loc, "write $name = value");
  }
}

function declareBefore(reader: LineReader, { line }: Cursor, body: Body): void {
  const statements = body.before ?? [];
  body.before = statements;
  readRows(reader, line, "a statement", (cursor) => {
    for (const statement of readStatements(cursor)) statements.push(statement);
  });
}

function declareImport(_: LineReader, cursor: Cursor, body: Body): void {
  const { name, path } = scanImport(cursor);
  body.declare(name, { type: "import", name, path, loc: cursor.line.loc });
}

function declarePick(_: LineReader, cursor: Cursor, body: Body): void {
  const [mode, once] = scanSettings(cursor);
  if (body.pick) cursor.fail('these options already have a "#pick"', cursor.line.loc, "keep only one");
  body.pick = { mode: mode as PickMode, ...(once && { once: true }) };
}

function checkSpacing({ isTopLevel, spacing }: LineReader, cursor: Cursor): void {
  const [mode] = scanSettings(cursor);
  const { loc } = cursor.line;
  if (!isTopLevel) cursor.fail('"#spacing" applies to a whole file', loc, "move it to the top level");
  if (mode !== spacing) cursor.fail(`this file already has "#spacing ${spacing}"`, loc, "keep only one");
}

type DeclaringWord = Exclude<BlockWord, "if" | "elif" | "else">;

/** Each reads the rest of its keyword's line, and the lines under it. */
const READERS: Record<DeclaringWord, (reader: LineReader, cursor: Cursor, body: Body) => void> = {
  before: declareBefore,
  prop: declareProps,
  pick: declarePick,
  match: declareMatcher,
  domain: declareDomain,
  import: declareImport,
  spacing: checkSpacing,
};

export function declareBlock(reader: LineReader, line: Line, word: DeclaringWord, body: Body): void {
  const { role, alone } = BLOCKS[word];
  if (role === "directive") refuseChildren(reader, line, `"#${word}"`);
  else if (!alone?.test(line.text)) requireChildren(reader, line, word);
  reader.read(line, (cursor) => {
    scanBlockWord(cursor, word);
    READERS[word](reader, cursor, body);
    refuseColon(cursor);
  });
}
