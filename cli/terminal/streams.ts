// Standard output and error. `process.stdout` is touched only on a terminal, since it is slow to set up.
import { fstatSync, statSync } from "node:fs";
import { type Target, writeAll } from "../../node/files/descriptors.js";
import { coloured, type Painter, plain, printable } from "./text.js";

export const STANDARD_OUTPUT: Target = { descriptor: 1, name: "standard output" };
const STANDARD_ERROR: Target = { descriptor: 2, name: "standard error" };

export function isTerminal(descriptor: number): boolean {
  if (descriptor > 2) return false;
  const device = fstatSync(descriptor);
  if (!device.isCharacterDevice() || device.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev)
    return false;
  return (descriptor === 1 ? process.stdout : process.stderr).isTTY === true;
}

/** Colours on a terminal, following `NO_COLOR`, `FORCE_COLOR` and `TERM=dumb`. */
export function painterFor(descriptor: 1 | 2): Painter {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return plain;
  if (FORCE_COLOR) return FORCE_COLOR === "0" ? plain : coloured;
  return TERM !== "dumb" && isTerminal(descriptor) ? coloured : plain;
}

/** A Windows console shows Unicode only through Node's own stream. */
export function printOutput(data: string | Uint8Array): void {
  if (isTerminal(1)) process.stdout.write(Buffer.from(data));
  else writeAll(STANDARD_OUTPUT, Buffer.from(data));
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
