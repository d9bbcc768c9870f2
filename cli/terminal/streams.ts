// What the user reads on standard error, and whether it is in colour.

import { type Target, writeAll } from "../../node/files/descriptors.js";
import { isTerminal } from "../../node/files/standard-output.js";
import { printable } from "../../tools/display.js";
import { coloured, type Painter, plain } from "./colours.js";

const STANDARD_ERROR: Target = { descriptor: 2, name: "standard error" };

/** Colours on a terminal, following `NO_COLOR`, `FORCE_COLOR` and `TERM=dumb`. */
export function painterFor(descriptor: 1 | 2): Painter {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return plain;
  if (FORCE_COLOR) return FORCE_COLOR === "0" ? plain : coloured;
  return TERM !== "dumb" && isTerminal(descriptor) ? coloured : plain;
}

export function printError(text: string): void {
  try {
    if (isTerminal(2)) process.stderr.write(text);
    else writeAll(STANDARD_ERROR, Buffer.from(text));
  } catch {
    // There is nowhere left to report this, and it must not change the exit code.
  }
}

/** Prints a line for the user that is neither a sample nor a diagnostic. */
export function note(text: string): void {
  printError(`${painterFor(2)("dim", printable(text))}\n`);
}
