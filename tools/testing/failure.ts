import type { Loc } from "../../compiler/genson/nodes.js";
import { Refusal } from "../../compiler/refusal.js";

const LONGEST_QUOTE = 200;

/** A well-formed test that does not hold. Its place is in the Markdown file. */
export class TestFailure extends Refusal {
  constructor(
    message: string,
    loc: Loc,
    hint?: string,
    /** Lines to show after the diagnostic, such as the tree that did not match. */
    readonly details?: string,
  ) {
    super("TEST_FAILED", message, loc, hint);
  }
}

export const quote = (text: string): string =>
  text.length > LONGEST_QUOTE ? `${JSON.stringify(text.slice(0, LONGEST_QUOTE))}…` : JSON.stringify(text);
