/** What the tasks that run a program have in common. */

import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { inputValue } from "../../tools/input-text.js";
import { type HostValue, RunError } from "../../vm/index.js";
import { load } from "../../vm/with-libraries.js";

export interface Run {
  bytecode: Uint8Array;
  seed: string;
  entry?: string;
  inputs: [name: string, text: string][];
}

/** The objects that go-json reads. */
const JSON_INPUTS = ["input", "session"];

export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof RunError) return error.diagnostic;
  return { code: "INTERNAL_ERROR", severity: "error", message: error instanceof Error ? error.message : `${error}` };
}

function objectIn(text: string): HostValue | undefined {
  try {
    return text.trimStart().startsWith("{") ? JSON.parse(text) : undefined;
  } catch {
    // What is not JSON is text, like any other input.
    return undefined;
  }
}

export function prepare({ bytecode, seed, entry, inputs }: Run) {
  const program = load(bytecode);
  const values = inputs.map(([name, text]) => {
    const object = JSON_INPUTS.includes(name) ? objectIn(text) : undefined;
    return [name, object ?? inputValue(name, text, program, entry)];
  });
  return { program, options: { seed, inputs: Object.fromEntries(values) } };
}
