import type { Diagnostic, SourceSpan } from "../runtime-lib/diagnostic.js";
import { Fault } from "../runtime-lib/fault.js";

/** Where and when a sample failed. */
export interface Circumstances {
  span?: SourceSpan;
  generators?: string[];
  seed?: string;
  index?: number;
}

/** A sample failed, or the host asked for something that the program does not have. */
export class RunError extends Error {
  override readonly name = "RunError";
  readonly code: string;
  readonly diagnostic: Diagnostic;
  /** The generators that the sample was inside, outermost first. Stripped bytecode has none. */
  readonly generators: string[];
  /** With `index`, what reproduces the failure. */
  readonly seed?: string;
  readonly index?: number;

  constructor({ code, message, details }: Fault, { span, generators = [], seed, index }: Circumstances = {}) {
    const { hint, cause } = details;
    super(
      span ? `${span.file}:${span.line}:${span.column}: ${message}` : message,
      cause === undefined ? {} : { cause },
    );
    this.code = code;
    this.diagnostic = { code, severity: "error", message, ...(span && { span: { ...span } }), ...(hint && { hint }) };
    this.generators = generators;
    this.seed = seed;
    this.index = index;
  }
}

/** For a wrong call by the host. */
export const misuse = (code: string, message: string, hint?: string): RunError =>
  new RunError(new Fault(code, message, { hint }));
