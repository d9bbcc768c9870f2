/** Exact distributions of source files. `explore.js` describes the options and the result. */
import { analyze } from "../../compiler/link.js";
import { gensonDistribution } from "./genson.js";

/** Of an analysis it reads only the Genson of each file. `options` holds the `importer` that made it. */
export function analysisDistribution({ module, modules }, options = {}) {
  const filenames = new Map(Array.from(modules, ([filename, each]) => [each, filename]));
  const importModule = (path, from) => modules.get(options.importer(path, filenames.get(from)).filename);
  return gensonDistribution(module, { ...options, importModule });
}

export function sourceDistribution(source, options = {}) {
  const analysis = analyze(source, { ...options, filters: Object.keys(options.filters ?? {}) });
  if (!analysis.tree) throw new Error(JSON.stringify(analysis.diagnostics));
  return analysisDistribution(analysis, options);
}
