import type { Value } from "./values.js";

/**
 * Stops the sample in progress. It is no `Error`, because programs catch faults with `else` and a stack trace costs
 * more than a whole sample. The host sees a `RunError` made from it.
 */
export class Fault {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly details: { hint?: string; cause?: unknown; value?: Value } = {},
  ) {}

  /** No program can catch a limit. */
  get isLimit(): boolean {
    return this.code.endsWith("_LIMIT");
  }
}
