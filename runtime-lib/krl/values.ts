/** KRL's values are go-json's, with regular expressions added. */
import type { Context } from "../context.js";
import { ENTRY_COST, expected } from "../go-json/define.js";
import { Closure, Opaque } from "../go-json/objects.js";
import { labelOf } from "../printing.js";
import { Dict, DomainValue, List, Reference, type Value } from "../values.js";

/** A regular expression, in JavaScript's syntax. */
export class Pattern extends Opaque {
  constructor(
    readonly source: string,
    readonly flags: string,
  ) {
    super();
  }
}

/** As in JavaScript, an empty list or map is true. */
export const isTrue = (value: Value): boolean => Boolean(value);

/** The value with nothing in it but what JSON holds, so that it can be kept, saved and handed to the host. */
export function toData(value: Value, context: Context): Value {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Pattern) return `re#${value.source}#${value.flags}`;
  if (value instanceof Closure) throw expected("data", value);
  if (value instanceof DomainValue) return labelOf(value) ?? value.number;
  if (value instanceof Reference) return value.name;
  const members = value instanceof List ? value.items : [...value.entries.values()];
  context.charge(members.length * ENTRY_COST);
  const copies = members.map((member) => toData(member, context));
  if (copies.every((copy, i) => Object.is(copy, members[i]))) return value;
  return value instanceof List
    ? new List(copies)
    : new Dict(new Map([...value.entries.keys()].map((key, i) => [key, copies[i]])));
}

/** A value as text, as `+` and `<<#{…}>>` make it. */
export function toText(value: Value): string {
  if (value instanceof Pattern) return `re#${value.source}#${value.flags}`;
  if (value instanceof Closure) return "[Function]";
  if (value instanceof List) return "[Array]";
  if (value instanceof DomainValue) return labelOf(value) ?? `${value.number}`;
  return value instanceof Dict ? "[Map]" : value instanceof Reference ? value.name : `${value}`;
}
