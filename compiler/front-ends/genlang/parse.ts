/**
 * The GenLang front end:
 *
 *   source → layout (a tree of lines) → scanners (tokens) → grammar (a line's Genson) → this file (a module)
 *
 * Names may be used before they are defined, and what is visible decides where a name ends. So the lines are gone
 * through twice: first for an outline of what they declare, and then in full.
 */
import type { Layer, Module } from "../../genson/nodes.js";
import { type Environment, NO_ENVIRONMENT, Scopes } from "../../genson/scope.js";
import { Reporter } from "../../source.js";
import type { Cursor } from "./cursor.js";
import { type Line, readLayout } from "./layout.js";
import { LineReader } from "./line-reader.js";
import { ModuleBuilder } from "./module-builder.js";

/** Builds the module of lines that are already laid out. `observe` sees each line once it has been scanned. */
export function parseLines(
  lines: Line[],
  reporter: Reporter,
  environment: Environment,
  observe?: (cursor: Cursor) => void,
): Module {
  let outline: { scopes: Scopes; layers: Map<Line, Layer> } | undefined;
  const scopeWithin = (path: readonly Line[]) => {
    if (!outline) {
      const builder = new ModuleBuilder(new LineReader(new Reporter(reporter.file)));
      outline = { scopes: new Scopes(builder.build(lines), environment), layers: builder.layers };
    }
    const { scopes, layers } = outline;
    for (let i = path.length - 1; i >= 0; i--) {
      const layer = layers.get(path[i]);
      if (layer) return scopes.of(layer);
    }
    return scopes.top;
  };
  return new ModuleBuilder(new LineReader(reporter, scopeWithin, observe)).build(lines);
}

/** Reports every faulty line, and returns what the others make. */
export function parseGenLang(reporter: Reporter, environment: Environment = NO_ENVIRONMENT): Module {
  return parseLines(readLayout(reporter).lines, reporter, environment);
}
