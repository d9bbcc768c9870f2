/** Values as text, and text as numbers. */
import type { Context } from "./context.js";
import { Fault } from "./fault.js";
import { TextBuilder } from "./sizes.js";
import { Dict, DomainValue, List, Reference, Row, type Value } from "./values.js";

export function printNumber(number: number): string {
  if (Number.isSafeInteger(number)) return String(number);
  const digits = number.toPrecision(15);
  // Reading the digits back drops trailing zeros, but the largest numbers round up to infinity.
  return Number.isFinite(Number(digits)) ? String(Number(digits)) : digits;
}

export function labelOf({ domain, number }: DomainValue): string | undefined {
  return domain.ranges.find((range) => range.low <= number && number <= range.high)?.label;
}

export function print(value: Value, context: Context): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return printNumber(value);
  if (value instanceof Reference) return value.name;
  if (value instanceof DomainValue) {
    context.charge(value.domain.ranges.length);
    return labelOf(value) ?? printNumber(value.number);
  }
  if (value instanceof List) return join(value.items, ", ", ", ", context);
  if (value instanceof Row) return print(value.first, context);
  if (!(value instanceof Dict)) return String(value ?? "None");
  const builder = new TextBuilder(context);
  let separator = "";
  builder.add("{");
  for (const [key, member] of value.entries) {
    for (const piece of [separator, key, ": ", print(member, context)]) builder.add(piece);
    separator = ", ";
  }
  builder.add("}");
  return builder.finish();
}

export function join(items: Value[], separator: string, lastSeparator: string, context: Context): string {
  const builder = new TextBuilder(context);
  items.forEach((item, index) => {
    if (index > 0) builder.add(index < items.length - 1 ? separator : lastSeparator);
    builder.add(print(item, context));
  });
  return builder.finish();
}

/** Longer text is never a number, so that converting costs no more than a step. */
const LONGEST_NUMBER = 400;

/** The finite number that text spells in any way, such as `007`, `1e3` or `0x12`. */
export function parseNumber(text: string): number | undefined {
  const number = text.length <= LONGEST_NUMBER && text.trim() ? Number(text) : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** Generated text is a number only if that number prints as the same text, so nothing is lost. */
export function fromGenerated(text: string): string | number {
  const number = parseNumber(text);
  return number !== undefined && printNumber(number) === text ? number : text;
}

/** Names a value in a message, briefly. */
export function describe(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "number") return printNumber(value);
  if (value instanceof List) return "a list";
  if (value instanceof Dict) return value instanceof Row ? `the row ${describe(value.first)}` : "a map";
  if (value instanceof Reference) return "a reference";
  if (value instanceof DomainValue) return `${value.domain.name}(${printNumber(value.number)})`;
  return String(value ?? "nil");
}

export function mismatch(expected: string, found: Value): Fault {
  return new Fault("TYPE_MISMATCH", `expected ${expected}, but found ${describe(found)}`);
}
