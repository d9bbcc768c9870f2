/** The log and the clock that go-json programs ask their host for. `--module` can replace either. */
import type { HostModule, HostValue } from "../../vm/index.js";
import { writeAll } from "../files/descriptors.js";

/** A program's text must not be able to forge a line, or to steer the terminal. */
const harmless = (text: string): string =>
  text.replace(/\p{Cc}/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Writes a line of the log at once, since a stream would hold it back for as long as the program sleeps. */
function write(level: string, message: string, data: HostValue): void {
  const details = data === null || data === undefined ? "" : ` ${JSON.stringify(data)}`;
  const line = Buffer.from(`${harmless(`[${level}] ${message}${details}`)}\n`);
  try {
    writeAll({ descriptor: 2, name: "standard error" }, line);
  } catch {
    // A log that nobody reads is no reason to fail a sample.
  }
}

export const SERVICES: Record<string, HostModule> = { log: { write }, clock: { now: Date.now, sleep } };

/** For a test, which runs a program thousands of times. */
export const QUIET_SERVICES: Record<string, HostModule> = {
  log: { write: () => null },
  clock: { now: () => 0, sleep: () => null },
};
