/** Reads the lines that declare something, and so are no options: variables, and every block but `#if`. */
import type { Domain, Layer, Loc, Match } from "../../genson/nodes.js";
import { type BlockWord, requireBlockEnd, scanBlockName, scanBlockWord, scanImport, scanSettings } from "./blocks.js";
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

function readMatcher(reader: LineReader, line: Line, name: string): Match {
  const matcher: Match = { type: "match", name, branch: [], loc: extent(line) };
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
  return matcher;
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
  if (cursor.isAtEnd) requireChildren(reader, line, "domain");
  else if (cursor.peek() === ":") requireBlockEnd(cursor);
  else domain.branch = readDomainEntries(cursor).concat(domain.branch);
}

function declareProps(reader: LineReader, line: Line, body: Body): void {
  for (const child of line.children) {
    if (mayDeclareVariable(child.text)) declareVariable(reader, child, body, true);
    else reader.reporter.error("SYNTAX", 'only declarations may stand under "#prop"', child.loc, "write $name = value");
  }
}

function declareBefore(reader: LineReader, line: Line, body: Body): void {
  const statements = body.before ?? [];
  body.before = statements;
  readRows(reader, line, "a statement", (cursor) => {
    for (const statement of readStatements(cursor)) statements.push(statement);
  });
}

function readDirective(reader: LineReader, cursor: Cursor, word: BlockWord, body: Body): void {
  const { line } = cursor;
  refuseChildren(reader, line, `"#${word}"`);
  if (word === "import") {
    const { name, path } = scanImport(cursor);
    body.declare(name, { type: "import", name, path, loc: line.loc });
    return;
  }
  const [mode, once] = scanSettings(cursor);
  if (word === "pick") {
    if (body.pick) cursor.fail('these options already have a "#pick"', line.loc, "keep only one");
    body.pick = { mode: mode as NonNullable<Layer["pick"]>["mode"], ...(once && { once: true }) };
  } else if (!reader.isTopLevel) {
    cursor.fail('"#spacing" applies to a whole file', line.loc, "move it to the top level");
  } else if (mode !== reader.spacing) {
    cursor.fail(`this file already has "#spacing ${reader.spacing}"`, line.loc, "keep only one");
  }
}

export function declareBlock(reader: LineReader, line: Line, word: BlockWord, body: Body): void {
  reader.read(line, (cursor) => {
    scanBlockWord(cursor, word);
    if (word === "domain") declareDomain(reader, cursor, body);
    else if (word === "import" || word === "pick" || word === "spacing") readDirective(reader, cursor, word, body);
    else {
      requireChildren(reader, line, word);
      if (word === "prop") declareProps(reader, line, body);
      else if (word === "before") declareBefore(reader, line, body);
      else {
        const name = scanBlockName(cursor);
        body.declare(name, readMatcher(reader, line, name));
      }
      requireBlockEnd(cursor);
    }
  });
}
