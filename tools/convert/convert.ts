/** Turns a program in another format into GenLang that draws from the same distribution. */

import { CompileError } from "../../compiler/errors.js";
import { parseGenLang } from "../../compiler/front-ends/genlang/parse.js";
import { readTracery } from "../../compiler/front-ends/tracery/read.js";
import type { AnyNode, Module } from "../../compiler/genson/nodes.js";
import type { Environment } from "../../compiler/genson/scope.js";
import { children } from "../../compiler/genson/walk.js";
import { jsonFormat, parseJson } from "../../compiler/json/parse.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { MAX_NESTING } from "../../runtime-lib/limits.js";
import { refuse } from "./context.js";
import { printGenLang } from "./print.js";
import { tidyTracery } from "./tidy.js";

/** The file's Genson if it is a Tracery grammar, as simple as it can be when only `origin` starts a run. */
function tidiedTracery(file: SourceFile): Module | undefined {
  const silent = new Reporter(file);
  const json = parseJson(silent);
  if (!json || jsonFormat(json) !== "tracery") return undefined;
  const module = readTracery(json, silent, "origin");
  tidyTracery(module);
  return module;
}

/** The first node that lies deeper than GenLang's lines can, at two nodes for each. */
function tooDeep(module: Module): AnyNode | undefined {
  let level: readonly AnyNode[] = [module];
  for (let depth = 0; depth <= 2 * MAX_NESTING; depth++) level = level.flatMap(children);
  return level[0];
}

/** `module` is the file's Genson, free of errors. This throws `CompileError` when GenLang cannot express a part of it. */
export function convert(module: Module, file: SourceFile, environment?: Environment): string {
  const reporter = new Reporter(file);
  const deep = tooDeep(module);
  if (deep) refuse({ reporter }, "anything nested this deep", deep.loc);
  const text = deep ? "" : printGenLang({ ...(tidiedTracery(file) ?? module), finish: module.finish }, reporter);
  if (reporter.diagnostics.length > 0)
    throw new CompileError(reporter.diagnostics.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)));

  // GenLang has limits of its own, on nesting for one, so the text is read back. Where a name ends depends on the imports.
  const check = new Reporter(new SourceFile(file.name, text));
  parseGenLang(check, environment);
  const fault = check.diagnostics.find(({ severity }) => severity === "error");
  if (!fault) return text;
  const line = [
    ...check.file
      .line(fault.span?.line ?? 1)
      .trim()
      .slice(0, 200),
  ]
    .slice(0, 60)
    .join("");
  const opening = { start: module.loc.start, end: module.loc.start + 1 };
  reporter.error(
    "CANNOT_CONVERT",
    `the GenLang for this would be refused: ${fault.message}`,
    opening,
    `in the line ${line}`,
  );
  throw new CompileError(reporter.diagnostics);
}
