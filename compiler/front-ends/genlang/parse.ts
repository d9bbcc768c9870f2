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
import { ModuleBuilder, outlineOf } from "./module-builder.js";

/** Builds the module of lines that are already laid out. `observe` sees each line once it has been scanned. */
export function parseLines(
  lines: Line[],
  reporter: Reporter,
  environment: Environment,
  observe?: (cursor: Cursor) => void,
): Module {
  const scopeWithin = outlineOf(lines, reporter.file, environment);
  return new ModuleBuilder(new LineReader(reporter, scopeWithin, observe)).build(lines);
}

/** Reports every faulty line, and returns what the others make. */
export function parseGenLang(reporter: Reporter, environment: Environment = NO_ENVIRONMENT): Module {
  return parseLines(readLines(reporter, environment).lines, reporter, environment);
}
