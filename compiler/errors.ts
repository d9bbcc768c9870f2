import type { Diagnostic } from "../runtime-lib/diagnostic.js";

function summarize(diagnostics: Diagnostic[]): string {
  const errors = diagnostics.filter((diagnostic) => diagnostic.severity === "error");
  const { span, code, message } = errors[0];
  const place = span ? `${span.file}:${span.line}:${span.column}: ` : "";
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
  return `${place}error[${code}]: ${message}${more}`;
}

/** The source has at least one error. */
export class CompileError extends Error {
  override readonly name = "CompileError";

  /** @param diagnostics Every error and warning, in source order. */
  constructor(readonly diagnostics: Diagnostic[]) {
    super(summarize(diagnostics));
  }
}
