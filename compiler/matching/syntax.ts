/** What the parsers of Sexy and ReizQL share: how they give up, and the escapes in their strings. */
import type { Loc } from "../genson/nodes.js";
import type { Reporter } from "../source.js";

/** Ends the reading of a pattern at its first fault. */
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

const ESCAPES = new Map(
  Object.entries({ n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", '"': '"', "'": "'", "\\": "\\" }),
);

/** The value of a quoted string that starts at `offset`. It reads all that `JSON.stringify` writes. */
export function unquote(quoted: string, offset: number): string {
  return quoted.slice(1, -1).replace(/\\(u[\da-fA-F]{4}|.)/gsu, (written, name: string, index: number) => {
    const value = name.length === 5 ? String.fromCharCode(Number.parseInt(name.slice(1), 16)) : ESCAPES.get(name);
    if (value !== undefined) return value;
    const start = offset + 1 + index;
    throw new Refusal("SYNTAX", "unknown escape", { start, end: start + written.length }, "write a backslash as \\\\");
  });
}
