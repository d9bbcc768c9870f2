/** Values that the host gives to a program's variables. */
import type { Manifest, StoredVariable } from "../bytecode/format.js";
import { Fault } from "../runtime-lib/fault.js";
import { fromHost } from "../runtime-lib/host-values.js";
import type { Value } from "../runtime-lib/values.js";
import { misuse, RunError } from "./errors.js";
import { choicesHint } from "./image.js";

export const inputsOf = ({ variables }: Manifest): StoredVariable[] =>
  variables.filter(({ lifetime }) => lifetime === "input");

/** A name as the manifest has it: a leading `$` is optional. */
export const variableName = (name: string): string => String(name).replace(/^\$/, "").normalize();

/** The register of an input, and the value for it. */
export function readInput(manifest: Manifest, name: string, given: unknown, maxOutput: number): [number, Value] {
  const wanted = variableName(name);
  const register = manifest.variables.findIndex(
    (variable) => variable.lifetime === "input" && variable.name === wanted,
  );
  if (register < 0) {
    const names = inputsOf(manifest).map((input) => input.name);
    throw misuse(
      "UNKNOWN_INPUT",
      `the program has no input named ${JSON.stringify(wanted)}`,
      choicesHint("inputs", names),
    );
  }
  try {
    return [register, fromHost(given, maxOutput)];
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    throw new RunError(new Fault(fault.code, `the input ${JSON.stringify(wanted)}: ${fault.message}`, fault.details));
  }
}
