/** Values that the host gives to a program's variables. */

import type { Manifest, StoredParameter, StoredVariable } from "../bytecode/format.js";
import { BUILTINS } from "../runtime-lib/builtins.js";
import type { Builtin, Context } from "../runtime-lib/context.js";
import { Fault } from "../runtime-lib/fault.js";
import { fromHost } from "../runtime-lib/host-values.js";
import { CONVERSIONS } from "../runtime-lib/support.js";
import { DomainValue, type Value } from "../runtime-lib/values.js";
import { cached } from "./cached.js";
import type { Entry } from "./engine/framing.js";
import type { LastingState } from "./engine/machine.js";
import { misuse, RunError } from "./errors.js";
import { choicesHint, type Image } from "./image.js";

export const inputsOf = ({ variables }: Manifest): StoredVariable[] =>
  variables.filter(({ name, lifetime }) => lifetime === "input" && isNamed(name));

/** A name as the manifest has it: a leading `$` is optional. */
export const variableName = (name: string): string => String(name).replace(/^\$/, "").normalize();

/** The compiler's own variables have no name, or one that starts with `*` or `(`. */
export const isNamed = (name: string): boolean => /^[^*(]/.test(name);

/** Brings a value to a variable's declared type. Nil has no such type, so it takes the variable's value away. */
export function convert(
  { domains }: Manifest,
  { type }: Pick<StoredVariable, "type">,
  value: Value,
  maxOutput: number,
): Value | undefined {
  if (type === undefined) return value;
  if (value === null) return undefined;
  if (type === "str" && typeof value === "string") return value;
  const isDomain = typeof type === "number";
  const conversion = BUILTINS.get(isDomain ? "toDomain" : CONVERSIONS[type]) as Builtin;
  const context = { maxOutput, charge() {} } as unknown as Context;
  return conversion.run(isDomain ? [value, new DomainValue(domains[type], 0)] : [value], context);
}

/** Where the host's value goes: a register, and the type that it must have. */
type Target = Pick<StoredParameter, "register" | "type">;

/** By name, the inputs and the `once` variables. A parameter that no input hides is given to every entry that has it. */
const targetsOf = cached(({ variables, parameters = [] }: Manifest) => {
  const inputs = new Map<string, Target>(parameters.map(({ name, register }) => [name, { register }]));
  const once = new Map<string, Target>();
  for (const [register, { name, lifetime, type }] of variables.entries())
    if (lifetime !== "sample") (lifetime === "input" ? inputs : once).set(name, { register, type });
  return { inputs, once };
});

/**
 * The state with new values for inputs, and with `reachesOnce` for `once` variables too. A parameter of `entry` hides an
 * input of its name.
 */
export function withInputs(
  manifest: Manifest,
  state: LastingState,
  given: object,
  maxOutput: number,
  entry?: Entry,
  reachesOnce?: boolean,
): LastingState {
  if (typeof given !== "object" || Array.isArray(given))
    throw misuse("INVALID_OPTION", "parameters and inputs are given in an object, by name");
  const { inputs, once } = targetsOf(manifest);
  const values = state.values.slice();
  for (const key of Object.keys(given)) {
    const name = inputs.has(key) ? key : variableName(key);
    const parameter = entry?.parameters.find((known) => known.name === name);
    const input = parameter ?? inputs.get(name);
    const lasting = reachesOnce ? once.get(name) : undefined;
    // Another entry's parameter would have no effect on this one.
    const isStray = entry && !parameter && input && manifest.variables[input.register].name !== name;
    if (isStray || !(input || lasting) || !isNamed(name)) throw unknownInput(manifest, name, entry);
    const fromCaller = Reflect.get(given, key);
    if (entry && fromCaller === undefined) continue;
    try {
      const value = fromHost(fromCaller, maxOutput);
      if (input) values[input.register] = convert(manifest, input, value, maxOutput);
      if (!lasting) continue;
      values[lasting.register] = convert(manifest, lasting, value, maxOutput);
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      const message = `the ${parameter ? "parameter" : "input"} ${JSON.stringify(name)}: ${fault.message}`;
      throw new RunError(new Fault(fault.code, message, fault.details));
    }
    // The variable no longer holds a generator.
    const held = once.get(`*${name}`);
    if (held) values[held.register] = null;
  }
  return { values, decks: state.decks, piles: state.piles };
}

const namesOf = (list: { name: string }[]): string[] => list.map(({ name }) => name);

function unknownInput(manifest: Manifest, name: string, entry?: Entry): RunError {
  const inputs = choicesHint("inputs", namesOf(inputsOf(manifest)));
  const quoted = JSON.stringify(name);
  if (!entry?.parameters.length) return misuse("UNKNOWN_INPUT", `the program has no input named ${quoted}`, inputs);
  const hint = `${choicesHint("parameters", namesOf(entry.parameters))}; ${inputs}`;
  return misuse("UNKNOWN_INPUT", `${titleOf(entry)} has no parameter or input named ${quoted}`, hint);
}

const titleOf = ({ name }: Entry): string => (name ? `the entry ${JSON.stringify(name)}` : "the default entry");

export function checkParameters(entry: Entry, { values }: LastingState): void {
  for (const { name, required, register } of entry.parameters) {
    if (!required || values[register] !== undefined) continue;
    const hint = `give it as { ${name}: … }, or with --set ${name}=…`;
    throw misuse("ARGUMENT_COUNT", `${titleOf(entry)} needs the parameter ${JSON.stringify(name)}`, hint);
  }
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
