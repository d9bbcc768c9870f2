// `process.stdout` is touched only on a terminal, since it is slow to set up.
import { fstatSync, statSync } from "node:fs";
import { type Target, writeAll } from "./descriptors.js";

export const STANDARD_OUTPUT: Target = { descriptor: 1, name: "standard output" };

export function isTerminal(descriptor: number): boolean {
  if (descriptor > 2) return false;
  const device = fstatSync(descriptor);
  if (!device.isCharacterDevice() || device.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev)
    return false;
  return (descriptor === 1 ? process.stdout : process.stderr).isTTY === true;
}

/** A Windows console shows Unicode only through Node's own stream. */
export function printOutput(data: string | Uint8Array): void {
  if (isTerminal(1)) process.stdout.write(Buffer.from(data));
  else writeAll(STANDARD_OUTPUT, Buffer.from(data));
}
