/** Values that the host gives to a program's variables. */

import type { Manifest, StoredVariable } from "../bytecode/format.js";
import { BUILTINS } from "../runtime-lib/builtins.js";
import type { Builtin, Context } from "../runtime-lib/context.js";
import { Fault } from "../runtime-lib/fault.js";
import { fromHost } from "../runtime-lib/host-values.js";
import { CONVERSIONS } from "../runtime-lib/support.js";
import { DomainValue, type Value } from "../runtime-lib/values.js";
import { cached } from "./cached.js";
import type { LastingState } from "./engine/machine.js";
import { misuse, RunError } from "./errors.js";
import { choicesHint, type Image } from "./image.js";

export const inputsOf = ({ variables }: Manifest): StoredVariable[] =>
  variables.filter(({ lifetime }) => lifetime === "input");

/** A name as the manifest has it: a leading `$` is optional. */
export const variableName = (name: string): string => String(name).replace(/^\$/, "").normalize();

/** The compiler's own variables have no name, or one that starts with `*`. */
export const isNamed = (name: string): boolean => /^[^*]/.test(name);

/** Brings a value to a variable's declared type. Nil has no such type, so it takes the variable's value away. */
export function convert(
  { variables, domains }: Manifest,
  register: number,
  value: Value,
  maxOutput: number,
): Value | undefined {
  const { type } = variables[register];
  if (type === undefined) return value;
  if (value === null) return undefined;
  const isDomain = typeof type === "number";
  const conversion = BUILTINS.get(isDomain ? "toDomain" : CONVERSIONS[type]) as Builtin;
  const context = { maxOutput, charge() {} } as unknown as Context;
  return conversion.run(isDomain ? [value, new DomainValue(domains[type], 0)] : [value], context);
}

/** The state with a new value for an input, and with `reachesOnce` for a `once` variable too. */
export function withInput(
  manifest: Manifest,
  state: LastingState,
  name: string,
  given: unknown,
  maxOutput: number,
  reachesOnce?: boolean,
): LastingState {
  const wanted = variableName(name);
  const values = [...state.values];
  let isKnown = false;
  try {
    for (const register of values.keys()) {
      const variable = manifest.variables[register];
      if (variable.lifetime !== "input" && !reachesOnce) continue;
      // The variable no longer holds a generator.
      if (variable.name === `*${wanted}`) values[register] = null;
      if (variable.name !== wanted) continue;
      values[register] = convert(manifest, register, fromHost(given, maxOutput), maxOutput);
      isKnown = true;
    }
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    throw new RunError(new Fault(fault.code, `the input ${JSON.stringify(wanted)}: ${fault.message}`, fault.details));
  }
  if (isKnown) return { ...state, values };
  const names = inputsOf(manifest).map((input) => input.name);
  throw misuse(
    "UNKNOWN_INPUT",
    `the program has no input named ${JSON.stringify(wanted)}`,
    choicesHint("inputs", names),
  );
}

const registersByName = cached(({ manifest }: Image) => {
  const registers = new Map<string, [number, number]>();
  for (const [i, { name }] of manifest.variables.entries())
    if (isNamed(name)) registers.set(name, [registers.get(name)?.[0] ?? i, i]);
  return registers;
});

/** The first and the last register of a top-level variable or a prop. */
export function registersOf(image: Image, name: string): [number, number] {
  const registers = registersByName(image);
  const found = registers.get(name) ?? registers.get(variableName(name));
  if (found) return found;
  const hint = choicesHint("variables", [...registers.keys()]);
  throw misuse("UNKNOWN_VARIABLE", `the program has no variable named ${JSON.stringify(variableName(name))}`, hint);
}
