/** What the operators mean, and how a value serves as a condition, a number, a weight or a count. */
import type { Context } from "./context.js";
import { Fault } from "./fault.js";
import { mismatch, parseNumber, print, printNumber } from "./printing.js";
import { checkSize, concatenate, MEMBER_COST } from "./sizes.js";
import { Dict, DomainValue, List, Reference, Row, type Value } from "./values.js";

const plain = (value: Value): Value => (value instanceof DomainValue ? value.number : value);

export function isTruthy(value: Value): boolean {
  if (value instanceof List) return value.items.length > 0;
  return value !== false && value !== null && value !== "" && plain(value) !== 0;
}

/** Nil and `false` are 0, and `true` is 1. */
export function toNumber(value: Value): number {
  if (typeof value === "number") return value;
  if (value instanceof DomainValue) return value.number;
  if (value === null || typeof value === "boolean") return Number(value);
  const number = typeof value === "string" ? parseNumber(value) : undefined;
  if (number === undefined) throw mismatch("a number", value);
  return number;
}

export function toList(value: Value): List {
  if (value instanceof List) return value;
  throw mismatch("a list", value);
}

export function weightOf(value: Value): number {
  const number = plain(value);
  if (typeof number === "number") return number > 0 ? Math.min(number, Number.MAX_VALUE) : 0;
  return typeof value === "string" || isTruthy(value) ? 1 : 0;
}

export function countOf(value: Value): number {
  const count = Math.floor(toNumber(value));
  return count > 0 ? Math.min(count, Number.MAX_SAFE_INTEGER) : 0;
}

const isScalar = (value: Value): boolean => typeof value === "string" || typeof plain(value) === "number";

export function equals(left: Value, right: Value, context: Context): boolean {
  if (typeof left === "string") {
    if (typeof right !== "string") return equals(right, left, context);
    if (left.length === right.length) context.charge(left.length);
    return left === right;
  }
  if (left instanceof Row && isScalar(right)) return equals(left.first, right, context);
  if (right instanceof Row && isScalar(left)) return equals(left, right.first, context);
  if (typeof right === "string") {
    const number = plain(left);
    if (typeof number !== "number") return false;
    return printNumber(number) === right || (left !== number && equals(print(left, context), right, context));
  }
  if (left instanceof List && right instanceof List) {
    if (left.items.length !== right.items.length) return false;
    context.charge(left.items.length * MEMBER_COST);
    return left.items.every((item, index) => equals(item, right.items[index], context));
  }
  if (left instanceof Dict && right instanceof Dict) {
    if (left.entries.size !== right.entries.size) return false;
    for (const [key, member] of left.entries) {
      context.charge(key.length + MEMBER_COST);
      const other = right.entries.get(key);
      if (other === undefined || !equals(member, other, context)) return false;
    }
    return true;
  }
  if (left instanceof Reference && right instanceof Reference) return left.name === right.name;
  if (left instanceof DomainValue && right instanceof DomainValue && left.domain.name !== right.domain.name) {
    return false;
  }
  return plain(left) === plain(right);
}

/** Two numbers that order as the values do. Two strings order by code point, and anything else as numbers. */
export function ranks(left: Value, right: Value, context: Context): [number, number] {
  if (typeof left !== "string" || typeof right !== "string") return [toNumber(left), toNumber(right)];
  context.charge(left.length + right.length);
  let index = 0;
  while (index < left.length && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return [left.codePointAt(index) ?? -1, right.codePointAt(index) ?? -1];
}

/** Adds or subtracts. The result keeps the domain of either side. */
export function shift(left: Value, right: Value, sign: 1 | -1): Value {
  const number = toNumber(left) + sign * toNumber(right);
  const source = left instanceof DomainValue ? left : right;
  return source instanceof DomainValue ? new DomainValue(source.domain, number) : number;
}

export function plus(left: Value, right: Value, context: Context): Value {
  if (typeof left === "string" || typeof right === "string") {
    return concatenate(print(left, context), print(right, context), context);
  }
  if (!(left instanceof List && right instanceof List)) return shift(left, right, 1);
  checkSize(left.size + right.size, context);
  context.charge((left.items.length + right.items.length) * MEMBER_COST);
  return new List(left.items.concat(right.items));
}

export function divisor(value: Value): number {
  const number = toNumber(value);
  if (number === 0) throw new Fault("DIVISION_BY_ZERO", "cannot divide by zero");
  return number;
}

/** The place in a list that an index names. It is floored, as a count is. */
export function position({ items }: List, index: Value): number {
  const place = Math.floor(toNumber(index));
  if (place >= 0 && place < items.length) return place;
  throw new Fault("INDEX_OUT_OF_BOUNDS", `index ${printNumber(place)} is outside a list of length ${items.length}`);
}

/** A map's keys are text, so `m[1]` is `m["1"]`. */
export function keyOf(value: Value, context: Context): string {
  const key = print(value, context);
  context.charge(key.length);
  return key;
}

/** A key that a map lacks gives nil. */
export function memberOf(target: Value, index: Value, context: Context): Value {
  if (target instanceof List) return target.items[position(target, index)];
  if (target instanceof Dict) return target.entries.get(keyOf(index, context)) ?? null;
  throw mismatch("a list or a map", target);
}
