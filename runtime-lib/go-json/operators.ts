/** The operators of go-json's expressions. */
import type { Builtin, Context } from "../context.js";
import { Fault } from "../fault.js";
import { divisor, isTruthy as isTruthyInGenLang } from "../operators.js";
import { concatenate } from "../sizes.js";
import { Dict, List, type Value } from "../values.js";
import {
  asEntries,
  asInteger,
  asItems,
  asNumber,
  asString,
  borrowing,
  characters,
  describeValue,
  ENTRY_COST,
  expected,
  type Functions,
  linear,
  quick,
  reserve,
} from "./define.js";
import { kindOf, Opaque } from "./objects.js";
import { compareStrings, keyOf } from "./text.js";

export const isTruthy = (value: Value): boolean =>
  kindOf(value) === "map" ? asEntries(value).size > 0 : isTruthyInGenLang(value);

export function equals(left: Value, right: Value, context: Context): boolean {
  if (typeof left === "string" && typeof right === "string") context.charge(Math.min(left.length, right.length));
  if (left instanceof List && right instanceof List) {
    context.charge(left.items.length * ENTRY_COST);
    return (
      left.items.length === right.items.length && left.items.every((item, i) => equals(item, right.items[i], context))
    );
  }
  if (left instanceof Opaque && right instanceof Opaque && left.identity) return left.identity === right.identity;
  if (kindOf(left) !== "map" || kindOf(right) !== "map") return left === right;
  const [ours, theirs] = [asEntries(left), asEntries(right)];
  if (ours.size !== theirs.size) return false;
  for (const [key, member] of ours) {
    context.charge(key.length + ENTRY_COST);
    const other = theirs.get(key);
    if (other === undefined || !equals(member, other, context)) return false;
  }
  return true;
}

/** Below 0 when `left` comes first. */
export function compare(left: Value, right: Value, context: Context): number {
  if (typeof left === "number" && typeof right === "number") return left === right ? 0 : left - right;
  if (typeof left === "string" && typeof right === "string") return compareStrings(left, right, context);
  throw new Fault("TYPE_MISMATCH", `cannot compare ${describeValue(left)} with ${describeValue(right)}`);
}

/** Where a list holds a value, or -1. */
export function placeOf(items: Value[], wanted: Value, context: Context): number {
  context.charge(items.length);
  return items.findIndex((item) => equals(item, wanted, context));
}

function add([left, right]: Value[], context: Context): Value {
  if (typeof left === "number" && typeof right === "number") return left + right;
  if (typeof left === "string" && typeof right === "string") return concatenate(left, right, context);
  const joinsText = typeof left === "string" || typeof right === "string";
  throw new Fault("TYPE_MISMATCH", `cannot add ${describeValue(left)} and ${describeValue(right)}`, {
    hint: joinsText ? "string(x) turns a value into text" : undefined,
  });
}

/** A negative index counts from the end. */
export function position(length: number, index: Value): number {
  const place = asInteger(index);
  if (place >= -length && place < length) return place < 0 ? place + length : place;
  throw new Fault("INDEX_OUT_OF_BOUNDS", `index ${place} is outside a length of ${length}`);
}

export function memberOf(holder: Value, key: Value, context: Context): Value {
  if (kindOf(holder) === "map") return asEntries(holder).get(keyOf(key, context)) ?? null;
  if (holder === null) {
    throw new Fault("NIL_ACCESS", `cannot read ${describeValue(key)} of nil`, { hint: "a?.b gives nil when a is nil" });
  }
  const members = typeof holder === "string" ? characters(holder, context) : holder instanceof List && holder.items;
  if (members && typeof key === "number") return members[position(members.length, key)];
  throw new Fault("TYPE_MISMATCH", `cannot read ${describeValue(key)} of ${describeValue(holder)}`);
}

function isIn([member, holder]: Value[], context: Context): boolean {
  if (holder instanceof List) return placeOf(holder.items, member, context) >= 0;
  if (holder instanceof Dict) return typeof member !== "object" && holder.entries.has(keyOf(member, context));
  if (holder === null) return false;
  throw expected("a list or a map", holder);
}

const arithmetic = (run: (left: number, right: number) => number): Builtin =>
  quick(2, 2, ([left, right]) => run(asNumber(left), asNumber(right)));

const ordering = (holds: (order: number) => boolean): Builtin =>
  quick(2, 2, ([left, right], context) => holds(compare(left, right, context)));

export const OPERATORS: Functions = {
  "+": quick(2, 2, add),
  "-": arithmetic((left, right) => left - right),
  "*": arithmetic((left, right) => left * right),
  "/": arithmetic((left, right) => left / divisor(right)),
  "%": arithmetic((left, right) => left % divisor(right)),
  "**": arithmetic((left, right) => left ** right),
  "<": ordering((order) => order < 0),
  "<=": ordering((order) => order <= 0),
  ">": ordering((order) => order > 0),
  ">=": ordering((order) => order >= 0),
  "==": quick(2, 2, ([left, right], context) => equals(left, right, context)),
  "!=": quick(2, 2, ([left, right], context) => !equals(left, right, context)),
  in: quick(2, 2, isIn),
  "..": quick(2, 2, ([from, to], context) => {
    const first = asInteger(from);
    const length = Math.max(0, asInteger(to) - first + 1);
    reserve(length, context);
    return new List(Array.from({ length }, (_, index) => first + index));
  }),
  "[]": borrowing(quick(2, 2, ([holder, key], context) => memberOf(holder, key, context))),
  "[:]": linear(3, 3, ([holder, from, to], context) => {
    const bounds = [from === null ? 0 : asInteger(from), to === null ? undefined : asInteger(to)];
    if (holder instanceof List) return new List(asItems(holder).slice(...bounds));
    return characters(asString(holder), context)
      .slice(...bounds)
      .join("");
  }),
};
