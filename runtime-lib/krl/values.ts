/** KRL's values are go-json's, with regular expressions added. */
import type { Context } from "../context.js";
import { ENTRY_COST, fieldOf } from "../go-json/define.js";
import { Closure, kindOf, Opaque } from "../go-json/objects.js";
import { labelOf } from "../printing.js";
import { Dict, DomainValue, List, Reference, type Value } from "../values.js";
import { expected } from "./checks.js";

/** A regular expression, in JavaScript's syntax. */
export class Pattern extends Opaque {
  constructor(
    readonly source: string,
    readonly flags: string,
    /** Whether the source has it as it is, and it was not made from text. */
    readonly isLiteral: boolean,
  ) {
    super(`re#${source}#${flags}`);
    this.size = source.length;
  }
}

/** As in JavaScript, an empty list or map is true. */
export const isTrue = (value: Value): boolean => Boolean(value);

function refuseFunction(value: Value): never {
  throw expected("data", value);
}

/** The value with nothing in it but what JSON holds, so that it can be kept, saved and handed to the host. */
export function toData(value: Value, context: Context, ofFunction: (value: Value) => Value = refuseFunction): Value {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Pattern) return toText(value);
  if (value instanceof Closure) return ofFunction(value);
  if (value instanceof DomainValue) return labelOf(value) ?? value.number;
  if (value instanceof Reference) return value.name;
  const members = value instanceof List ? value.items : [...value.entries.values()];
  context.charge(members.length * ENTRY_COST);
  const copies = members.map((member) => toData(member, context, ofFunction));
  if (copies.every((copy, i) => Object.is(copy, members[i]))) return value;
  return value instanceof List
    ? new List(copies)
    : new Dict(new Map([...value.entries.keys()].map((key, i) => [key, copies[i]])));
}

/** Only the host can give NaN, which KRL takes for null. */
export const isNull = (value: Value | undefined): boolean =>
  value === null || value === undefined || Number.isNaN(value);

export const isMap = (value: Value): value is Dict => kindOf(value) === "map";

export function typeOf(value: Value): string {
  if (isNull(value)) return "Null";
  if (typeof value === "boolean") return "Boolean";
  if (typeof value === "number") return "Number";
  if (value instanceof List) return "Array";
  if (value instanceof Pattern) return "RegExp";
  if (value instanceof Closure) return fieldOf(value.signature, "isAction") ? "Action" : "Function";
  if (value instanceof Dict) return "Map";
  return typeof value === "string" && /^0x[\da-f]+$/i.test(value) ? "Hex" : "String";
}

/** A value as text, as `+` and `<<#{…}>>` make it. */
export function toText(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null) return isNull(value) ? "null" : `${value}`;
  if (value instanceof Pattern) return value.identity as string;
  if (value instanceof DomainValue) return labelOf(value) ?? `${value.number}`;
  return value instanceof Reference ? value.name : `[${typeOf(value)}]`;
}

/** Null is 0, and a list or a map is its length. Null comes back for what is no number at all. */
export function toNumber(value: Value, context: Context): number | null {
  if (typeof value === "number") return value || 0;
  if (value instanceof List) return value.items.length;
  if (isMap(value)) return value.entries.size;
  if (typeof value === "string") context.charge(value.length);
  const number = typeof value === "object" && value !== null ? Number.NaN : Number(value);
  return Number.isFinite(number) ? number : null;
}

export function needNumber(value: Value, context: Context): number {
  const number = toNumber(value, context);
  if (number === null) throw expected("a number", value);
  return number;
}

/** Whether a key is the plain spelling of a place in a list. */
export const isIndex = (key: string): boolean => /^(?:0|[1-9]\d{0,9})$/.test(key) && Number(key) < 2 ** 32 - 1;

/**
 * The keys and values of a list or a map. A map has the order of a JavaScript object, which a save therefore keeps:
 * whole numbers rising, and then the other keys as they came.
 */
export function membersOf(whole: Value, context: Context): [number | string, Value][] {
  const members = whole instanceof List ? [...whole.items.entries()] : isMap(whole) ? [...whole.entries] : [];
  context.charge(members.length * ENTRY_COST);
  const isNumbered = ([key]: [number | string, Value]) => isIndex(key as string);
  if (whole instanceof List || !members.some(isNumbered)) return members;
  const numbered = members.filter(isNumbered).sort(([one], [other]) => Number(one) - Number(other));
  return [...numbered, ...members.filter((member) => !isNumbered(member))];
}

/** Where a list is wanted, anything else stands for a list of itself. */
export const listed = (value: Value): Value[] => (value instanceof List ? value.items : [value]);
