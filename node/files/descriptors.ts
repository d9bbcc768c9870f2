import { closeSync, writeSync } from "node:fs";
import { CLOSED_PIPE, codeOf, Failure, reasonOf } from "../errors.js";

const SHORTEST_PAUSE_MS = 0.01;
const LONGEST_PAUSE_MS = 10;
const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Retries a read or write on a pipe that some other code has made non-blocking. */
export function whenReady(transfer: () => number): number {
  for (let pause = SHORTEST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return transfer();
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
    }
    Atomics.wait(sleeper, 0, 0, pause);
  }
}

export function writeFailure(name: string, error: unknown): Failure {
  const isClosed = codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET";
  return new Failure(isClosed ? CLOSED_PIPE : "WRITE_ERROR", `cannot write to ${name}: ${reasonOf(error)}`);
}

/** Reports a failure of `action` as a failure to write to `name`. */
export function attempt<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw writeFailure(name, error);
  }
}

/** An open file, pipe or device. Any thread may write to it. */
export interface Target {
  descriptor: number;
  name: string;
}

export async function closing<Result>(target: Target, use: (target: Target) => Promise<Result>): Promise<Result> {
  try {
    return await use(target);
  } finally {
    attempt(target.name, () => closeSync(target.descriptor));
  }
}

export function writeAll({ descriptor, name }: Target, bytes: Uint8Array): void {
  try {
    for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    throw writeFailure(name, error);
  }
}
