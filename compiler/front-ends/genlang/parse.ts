/**
 * The GenLang front end:
 *
 *   source → layout (a tree of lines) → scanners (tokens) → grammar (a line's Genson) → this file (a module)
 *
 * Names may be used before they are defined, and what is visible decides where a name ends. So the lines are gone
 * through twice: first for an outline of what they declare, and then in full.
 */
import type { Module } from "../../genson/nodes.js";
import { type Environment, NO_ENVIRONMENT } from "../../genson/scope.js";
import type { Reporter } from "../../source.js";
import { readLines } from "./comments.js";
import type { Cursor } from "./cursor.js";
import type { Line } from "./layout.js";
import { LineReader } from "./line-reader.js";
import { isPlainText } from "./lines.js";
import { MAY_LOOK_ALIKE, warnOfLookalikes } from "./lookalikes.js";
import { ModuleBuilder, outlineOf } from "./module-builder.js";

/** Builds the module of lines that are already laid out. `observe` sees each line once it has been scanned. */
export function parseLines(
  lines: Line[],
  reporter: Reporter,
  environment: Environment,
  observe?: (cursor: Cursor) => void,
): Module {
  const asMarkup = outlineOf(lines, reporter.file, environment);
  const scopeWithin = outlineOf(lines, reporter.file, environment, asMarkup);
  const scanned = new Set<Line>();
  const reader = new LineReader(reporter, scopeWithin, (cursor) => {
    if (MAY_LOOK_ALIKE.test(cursor.text)) {
      scanned.add(cursor.line);
      if (cursor.tokens.length > 0) warnOfLookalikes(cursor, reporter.file.text);
    }
    observe?.(cursor);
  });
  const module = new ModuleBuilder(reader, asMarkup).build(lines);
  checkPlainLines(new LineReader(reporter, scopeWithin), lines, scanned);
  return module;
}

/** A line without markup is never scanned, but may still hold what looks like some. One with children is a name. */
function checkPlainLines(reader: LineReader, lines: Line[], scanned: Set<Line>): void {
  for (const line of lines) {
    if (line.children.length > 0) reader.within(line, () => checkPlainLines(reader, line.children, scanned));
    else if (MAY_LOOK_ALIKE.test(line.text) && !scanned.has(line) && isPlainText(line.text)) {
      reader.read(line, (cursor) => warnOfLookalikes(cursor, reader.reporter.file.text));
    }
  }
}

/** Reports every faulty line, and returns what the others make. */
export function parseGenLang(reporter: Reporter, environment: Environment = NO_ENVIRONMENT): Module {
  return parseLines(readLines(reporter, environment).lines, reporter, environment);
}
