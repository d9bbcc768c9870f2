/** What every library function is made of. Unlike GenLang, go-json converts no argument by itself. */
import type { Builtin, Context } from "../context.js";
import { Fault } from "../fault.js";
import { describe } from "../printing.js";
import { checkCollection, checkSize, checkText } from "../sizes.js";
import { Dict, List, sizeOf, type Value } from "../values.js";
import { Instance, kindOf, Opaque } from "./objects.js";

export type Functions = Record<string, Builtin>;

export const MANY = Number.POSITIVE_INFINITY;

const BATCH = 1024;

const isLarge = (value: Value): boolean => sizeOf(value) >= BATCH;

/** The VM rounds a small charge down to nothing, so those for the many small parts of a large value are added up. */
function batching(context: Context): Context {
  let owed = 0;
  const charge = (size: number) => {
    owed += size;
    if (owed < BATCH) return;
    context.charge(owed);
    owed = 0;
  };
  const { maxOutput } = context;
  return { maxOutput, charge, below: (bound) => context.below(bound), fraction: () => context.fraction() };
}

/** A function whose work does not grow with its arguments, or that charges for it by itself. */
export function quick(fewest: number, most: number, run: Builtin["run"]): Builtin {
  return { arity: [fewest, most], run: (args, context) => run(args, args.some(isLarge) ? batching(context) : context) };
}

/** A function that passes over its arguments a few times. It is charged for them, and its result is measured. */
export function linear(fewest: number, most: number, run: Builtin["run"]): Builtin {
  return quick(fewest, most, (args, context) => {
    for (const value of args) context.charge(breadthOf(value));
    const result = run(args, context);
    context.charge(breadthOf(result));
    if (typeof result === "string") return checkText(result, context);
    return result instanceof List || result instanceof Dict ? checkCollection(result, context) : result;
  });
}

export const borrowing = (builtin: Builtin): Builtin => ({ ...builtin, borrows: true });

export const drawing = (builtin: Builtin): Builtin => ({ ...builtin, random: true });

/** An entry of a map takes about this many times as long to copy as a character or an element. */
export const ENTRY_COST = 8;

function breadthOf(value: Value): number {
  if (value instanceof List) return value.items.length;
  return value instanceof Dict ? value.entries.size * ENTRY_COST : sizeOf(value);
}

/** Checks and charges for a list of this length, before it is built. */
export function reserve(length: number, context: Context): void {
  checkSize(length * ENTRY_COST, context);
  context.charge(length * ENTRY_COST);
}

export function describeValue(value: Value): string {
  if (value instanceof Instance) return `an instance of ${describe(value.structName)}`;
  if (value instanceof Opaque && value.identity) return value.identity;
  return kindOf(value) === "func" ? "a function" : describe(value);
}

export const expected = (what: string, found: Value): Fault =>
  new Fault("TYPE_MISMATCH", `expected ${what}, but found ${describeValue(found)}`);

export const invalid = (message: string): Fault => new Fault("INVALID_ARGUMENT", message);

export function asNumber(value: Value): number {
  if (typeof value === "number") return value;
  throw expected("a number", value);
}

/** A fraction is cut off, as Go's conversion does. */
export function asInteger(value: Value): number {
  const integer = Math.trunc(asNumber(value));
  if (Number.isSafeInteger(integer)) return integer;
  throw expected("a whole number", value);
}

export function asCount(value: Value): number {
  const count = asInteger(value);
  if (count >= 0) return count;
  throw invalid(`a count cannot be ${count}`);
}

export function asString(value: Value): string {
  if (typeof value === "string") return value;
  throw expected("a string", value);
}

export function asItems(value: Value): Value[] {
  if (value instanceof List) return value.items;
  throw expected("a list", value);
}

export function asMap(value: Value): Dict {
  if (value instanceof Dict && !(value instanceof Opaque)) return value;
  throw expected("a map", value);
}

export const asEntries = (value: Value): Map<string, Value> => asMap(value).entries;

export const fieldOf = (map: Value, key: string): Value => asEntries(map).get(key) ?? null;

export const toMap = (entries: Iterable<[string, Value]>): Dict => new Dict(new Map(entries));

/** Positions in go-json's strings count code points. */
export function characters(text: string, context: Context): string[] {
  context.charge(text.length * ENTRY_COST);
  return Array.from(text);
}

export const characterCount = (text: string): number => text.replace(/[\udc00-\udfff]/g, "").length;
