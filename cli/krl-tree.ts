import { CompileError } from "../compiler/errors.js";
import { parseKrl } from "../compiler/front-ends/krl/parse.js";
import { Reporter, SourceFile } from "../compiler/source.js";
import { UsageError } from "../node/errors.js";
import { displayName } from "../node/files/read.js";
import { readSource, type SourceFlags } from "./load.js";

/** The syntax tree of a ruleset, as JSON. The file is only parsed, so its names and modules need not exist. */
export function writeKrlTree(file: string, flags: SourceFlags): string {
  if (file !== "-" && !/\.krl$/i.test(file)) {
    throw new UsageError(`--emit ast is for .krl files; for the tree of ${displayName(file)}, use --emit genson`);
  }
  const reporter = new Reporter(new SourceFile(displayName(file), readSource(file, flags).text));
  const ruleset = parseKrl(reporter);
  if (!ruleset) throw new CompileError(reporter.diagnostics);
  return `${JSON.stringify(ruleset, null, 2)}\n`;
}
