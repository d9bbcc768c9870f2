// The package's main entry: the compiler and the VM. It runs in a browser.

export { type OddsOptions, odds } from "./analysis/odds/odds.js";
export type { Odds, OddsRow } from "./analysis/odds/rows.js";
export type { AnalysisOptions } from "./analysis/subject.js";
export { countWays, type ListOptions, listWays } from "./analysis/ways/ways.js";
export { type CompileOptions, compile } from "./compiler/compile.js";
export { CompileError } from "./compiler/errors.js";
export { fakerSource } from "./compiler/faker/source.js";
export type { Diagnostic, SourceSpan } from "./runtime-lib/diagnostic.js";
export { load } from "./vm/with-libraries.js";
export * from "./vm/with-wasm.js";
