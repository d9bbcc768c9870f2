import type { Diagnostic } from "../runtime-lib/diagnostic.js";
import { withCheckpoint } from "./checkpoint.js";
import { generateBytecode } from "./codegen/index.js";
import { CompileError } from "./errors.js";
import { type AnalyzeOptions, analyze } from "./link.js";

export interface CompileOptions extends AnalyzeOptions {
  /** On by default. It changes how fast a program runs, and never what it means. `"size"` gives the smallest file. */
  optimize?: boolean | "size";
  /** Leaves out the source positions, and what spans and traces need. */
  strip?: boolean;
}

export interface CompileResult {
  bytecode: Uint8Array;
  warnings: Diagnostic[];
}

/** Compiles GenLang, Genson, Tracery, a fuzzer's grammar, go-json or a word list. Throws `CompileError` when the source has errors. */
export function compile(source: string, options: CompileOptions = {}): CompileResult {
  if (typeof source !== "string") throw new TypeError("compile() takes the source as a string");
  const { optimize = true, strip = false } = options;
  if (typeof optimize === "string" && optimize !== "size")
    throw new TypeError('optimize must be true, false or "size"');
  const { tree, diagnostics } = analyze(source, options);
  if (!tree) throw new CompileError(diagnostics);
  const bytecode = withCheckpoint(options.checkpoint, () => generateBytecode(tree, { optimize, strip }));
  return { bytecode, warnings: diagnostics };
}
