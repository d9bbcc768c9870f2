/** `genvm/vm`: all that a game needs to run `.glbc` files. */
export { BytecodeError } from "../bytecode/format.js";
export type { Diagnostic, SourceSpan } from "../runtime-lib/diagnostic.js";
export type { Limits } from "../runtime-lib/limits.js";
export { RunError } from "./errors.js";
export type {
  Directive,
  Engine,
  HostFunction,
  HostModule,
  HostValue,
  LoadOptions,
  ProgramTypes,
  SamplerOptions,
} from "./options.js";
export { load, type ParameterInfo, type Program, type VariableInfo } from "./program.js";
export type { Span, Trace } from "./replay/trace.js";
export type { Sampler } from "./sampler.js";
export type { Dropped, SavedState } from "./saved-state.js";
