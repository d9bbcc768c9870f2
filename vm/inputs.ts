/** Values that the host gives to a program's variables. */
import type { Manifest, StoredVariable } from "../bytecode/format.js";
import { BUILTINS } from "../runtime-lib/builtins.js";
import type { Builtin, Context } from "../runtime-lib/context.js";
import { Fault } from "../runtime-lib/fault.js";
import { fromHost } from "../runtime-lib/host-values.js";
import { DomainValue, type Value } from "../runtime-lib/values.js";
import { misuse, RunError } from "./errors.js";
import { choicesHint } from "./image.js";

export const inputsOf = ({ variables }: Manifest): StoredVariable[] =>
  variables.filter(({ lifetime }) => lifetime === "input");

/** A name as the manifest has it: a leading `$` is optional. */
export const variableName = (name: string): string => String(name).replace(/^\$/, "").normalize();

const CONVERSIONS = { num: "num", str: "str", bool: "toBool", list: "toList" };

/** Brings a value to an input's declared type. Nil has no such type, so it takes the input's value away. */
function convert({ domains }: Manifest, { type }: StoredVariable, value: Value, maxOutput: number): Value | undefined {
  if (type === undefined) return value;
  if (value === null) return undefined;
  const isDomain = typeof type === "number";
  const conversion = BUILTINS.get(isDomain ? "toDomain" : CONVERSIONS[type]) as Builtin;
  const context = { maxOutput, charge() {} } as unknown as Context;
  return conversion.run(isDomain ? [value, new DomainValue(domains[type], 0)] : [value], context);
}

/** The register of an input, and the value for it. */
export function readInput(
  manifest: Manifest,
  name: string,
  given: unknown,
  maxOutput: number,
): [number, Value | undefined] {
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
    return [register, convert(manifest, manifest.variables[register], fromHost(given, maxOutput), maxOutput)];
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    throw new RunError(new Fault(fault.code, `the input ${JSON.stringify(wanted)}: ${fault.message}`, fault.details));
  }
}
