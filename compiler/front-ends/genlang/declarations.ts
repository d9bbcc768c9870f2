/** Reads the lines that declare something, and so are no options: variables, and every block but `#if`. */
import type { Domain, Import, Loc, Match, Node, Table } from "../../genson/nodes.js";
import { BLOCKS, type BlockWord } from "../../keywords.js";
import { refuseColon, scanBlockName, scanBlockWord, scanImport } from "./blocks.js";
import { Body } from "./body.js";
import type { Cursor } from "./cursor.js";
import type { Line } from "./layout.js";
import type { LineReader } from "./line-reader.js";
import { readBranch, readDomainEntries, readStatements } from "./lines.js";
import { readFinish, readPickInto } from "./settings.js";
import { fillTable, isPickLine } from "./table.js";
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

export function declareVariable(reader: LineReader, line: Line, body: Body, under?: "prop" | "record"): void {
  reader.read(line, (cursor) => {
    const { loc, ...head } = readHead(cursor, under === "record");
    const variable = { ...head, ...(under === "prop" && { public: true }), loc };
    // It is declared before its value is read, so that a fault there does not make each use a fault too.
    body.addVariable(variable);
    const value = reader.skips(line) ? undefined : readValue(cursor, variable, reader.isTopLevel || under === "record");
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

/** Reads the lines under a line as a pick among them. */
type GroupReader = (line: Line) => Node;

function declareMatcher(reader: LineReader, cursor: Cursor, body: Body, readGroup: GroupReader): void {
  const { line } = cursor;
  const matcher: Match = { type: "match", name: scanBlockName(cursor), branch: [], loc: extent(line) };
  for (const arm of line.children) {
    const hasOptions = arm.children.length > 0;
    const read = !hasOptions && reader.skips(arm) ? undefined : reader.read(arm, readBranch);
    if (!read) continue;
    const { branch, bound, hasResult } = read;
    if (hasOptions && hasResult) {
      const hint = 'to pick among these lines, end the line above with its "=>"';
      reader.reporter.error(
        "SYNTAX",
        "a line of a matcher that has a result cannot have lines under it",
        arm.children[0].loc,
        hint,
      );
    } else if (hasOptions) {
      Object.assign(branch, { to: readGroup(arm), loc: extent(arm) });
      matcher.scoped = true;
    }
    if (bound) {
      const inner = new Body(reader.reporter);
      for (const variable of bound) inner.addVariable(variable);
      branch.to = { type: "layer", ...inner.declarations, items: branch.to, loc: branch.to.loc };
    }
    matcher.branch.push(branch);
  }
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

export function declareVariables(reader: LineReader, line: Line, body: Body, under: "prop" | "record"): void {
  for (const child of line.children) {
    if (mayDeclareVariable(child.text)) declareVariable(reader, child, body, under);
    else
      reader.reporter.error(
        "SYNTAX",
        `only declarations may stand under "#${under}"`,
        child.loc,
        "write $name = value",
      );
  }
}

function declareBefore(reader: LineReader, { line }: Cursor, body: Body): void {
  const statements = body.before ?? [];
  body.before = statements;
  readRows(reader, line, "a statement", (cursor) => {
    for (const statement of readStatements(cursor)) statements.push(statement);
  });
}

function declareTable(reader: LineReader, cursor: Cursor, body: Body): void {
  const { line } = cursor;
  const table: Table = { type: "table", name: scanBlockName(cursor), columns: [], rows: [], loc: extent(line) };
  body.declare(table.name, table);
  fillTable(reader, line, table);
}

function declareImport(reader: LineReader, cursor: Cursor, body: Body): void {
  const { name, path } = scanImport(cursor);
  const { line } = cursor;
  const node: Import = { type: "import", name, path, loc: line.loc };
  body.declare(name, node);
  readRows(reader, line, '"#pick"', (row) => {
    if (!isPickLine(row.line))
      row.fail(
        '"#import" cannot have lines under it, except a "#pick"',
        row.line.loc,
        "line it up with the line above",
      );
    scanBlockWord(row, "pick");
    readPickInto(row, node);
  });
}

function declareFinish({ isTopLevel }: LineReader, cursor: Cursor, body: Body): void {
  body.finish = readFinish(cursor, body.finish);
  if (!isTopLevel) cursor.fail('"#finish" applies to a whole program', cursor.line.loc, "move it to the top level");
}

function checkSpacing({ isTopLevel, spacing }: LineReader, cursor: Cursor): void {
  const mode = cursor.emit("keyword", cursor.text.length - cursor.position).value;
  const { loc } = cursor.line;
  if (!isTopLevel) cursor.fail('"#spacing" applies to a whole file', loc, "move it to the top level");
  if (mode !== spacing) cursor.fail(`this file already has "#spacing ${spacing}"`, loc, "keep only one");
}

type DeclaringWord = Exclude<BlockWord, "if" | "elif" | "else" | "record">;

/** Each reads the rest of its keyword's line, and the lines under it. */
const READERS: Record<DeclaringWord, (reader: LineReader, cursor: Cursor, body: Body, readGroup: GroupReader) => void> =
  {
    before: declareBefore,
    prop: (reader, { line }, body) => declareVariables(reader, line, body, "prop"),
    pick: (_, cursor, body) => readPickInto(cursor, body),
    table: declareTable,
    finish: declareFinish,
    match: declareMatcher,
    domain: declareDomain,
    import: declareImport,
    spacing: checkSpacing,
  };

export function declareBlock(
  reader: LineReader,
  line: Line,
  word: DeclaringWord,
  body: Body,
  readGroup: GroupReader,
): void {
  const { role, alone } = BLOCKS[word];
  if (role === "directive" && word !== "import") refuseChildren(reader, line, `"#${word}"`);
  else if (role === "block" && !alone?.test(line.text)) requireChildren(reader, line, word);
  reader.read(line, (cursor) => {
    scanBlockWord(cursor, word);
    READERS[word](reader, cursor, body, readGroup);
    refuseColon(cursor);
  });
}
