/** How a parser gives up where what follows a fault cannot be read with confidence. */
import { MAX_NESTING } from "../runtime-lib/limits.js";
import type { Loc } from "./genson/nodes.js";
import type { Reporter } from "./source.js";

export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly loc: Loc,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Gives what `read` gives, or nothing once its refusal is reported. */
export function reportRefusal<Result>(reporter: Reporter, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    reporter.error(error.code, error.message, error.loc, error.hint);
    return undefined;
  }
}

export const tooDeep = (loc: Loc) =>
  new Refusal("NESTING_LIMIT", `this is nested more than ${MAX_NESTING} levels deep`, loc);
