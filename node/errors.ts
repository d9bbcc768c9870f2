import { getSystemErrorMap } from "node:util";
import type { Diagnostic } from "../runtime-lib/diagnostic.js";

/** A program, a file or the machine is at fault. The command line prints the diagnostic and exits 1. */
export class Failure extends Error {
  readonly diagnostic: Diagnostic;

  constructor(
    readonly code: string,
    message: string,
    details: Pick<Diagnostic, "hint" | "span"> = {},
  ) {
    super(message);
    this.diagnostic = { code, severity: "error", message, ...details };
  }
}

/** The call is wrong. The command line prints the message and exits 2. */
export class UsageError extends Error {}

/** Whoever read the output has stopped, as `head` does. The command line ends quietly. */
export const CLOSED_PIPE = "CLOSED_PIPE";

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** The cause of an error in words, without the system call and path that Node adds. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno && getSystemErrorMap().get(errno)?.[1]) || error.message;
}
