import type { CompileOptions } from "../compiler/compile.js";
import { CompileError } from "../compiler/errors.js";
import { type Analysis, analyze } from "../compiler/link.js";
import { readSource, type SourceFlags } from "./load.js";
import { printDiagnostics } from "./terminal/report.js";

/** Reads and resolves a source file, for commands that work on its trees. */
export async function analyzeFile(file: string, flags: SourceFlags, more: CompileOptions = {}) {
  const { text, options } = readSource(file, flags);
  const analysis = analyze(text, { ...options, ...more });
  if (analysis.diagnostics.some(({ severity }) => severity === "error")) throw new CompileError(analysis.diagnostics);
  await printDiagnostics(analysis.diagnostics);
  return analysis as Analysis & Required<Pick<Analysis, "tree">>;
}
