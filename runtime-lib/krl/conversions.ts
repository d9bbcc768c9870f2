/** The operators that turn a value into one of another type. */
import type { Context } from "../context.js";
import { Fault } from "../fault.js";
import { ENTRY_COST, type Functions, linear, quick } from "../go-json/define.js";
import { fromJson } from "../go-json/text.js";
import { toHost } from "../host-values.js";
import { checkSize, checkText, tooLarge } from "../sizes.js";
import { sizeOf, type Value } from "../values.js";
import { describeValue } from "./checks.js";
import { checkedSource } from "./pattern-syntax.js";
import { isNull, isTrue, membersOf, Pattern, toData, toNumber, toText, typeOf } from "./values.js";

export function toPattern(value: Value, context: Context): Pattern {
  if (value instanceof Pattern) return value;
  // The brackets of "[Array]" and its kin are no class.
  const source = typeof value === "string" ? value : toText(value).replace(/[[\]]/g, "\\$&");
  context.charge(source.length * ENTRY_COST);
  return new Pattern(checkedSource(source), "", false);
}

function toHex(value: Value): Value {
  if (typeof value === "object") return null;
  return typeof value === "number" ? value.toString(16) : `${value}`;
}

const CONVERSIONS = new Map<Value, (value: Value, context: Context) => Value>([
  ["Boolean", (value) => value !== "false" && isTrue(value)],
  ["Hex", toHex],
  ["Number", toNumber],
  ["RegExp", toPattern],
  ["String", toText],
]);

function convert([value, type]: Value[], context: Context): Value {
  if (type === undefined || type === typeOf(value)) return value;
  const conversion = CONVERSIONS.get(type);
  if (conversion) return conversion(value, context);
  throw new Fault("TYPE_MISMATCH", `cannot turn ${describeValue(value)} into ${describeValue(type)}`, {
    hint: `the types are ${[...CONVERSIONS.keys()].map((name) => `"${name}"`).join(", ")}`,
  });
}

/** How many levels of indentation the lines of a value's members have in all. */
const levelsOf = (value: Value, depth: number, context: Context): number =>
  membersOf(value, context).reduce((sum, [, member]) => sum + depth + levelsOf(member, depth + 1, context), 0);

/** JSON allows no wider indentation. */
const WIDEST_INDENT = 10;

function encode([value, indent]: Value[], context: Context): string {
  const width = Math.min(Math.max(Number.parseInt(toText(indent), 10) || 0, 0), WIDEST_INDENT);
  const padding = width && width * levelsOf(value, 1, context);
  checkSize(padding, context);
  context.charge(sizeOf(value) * ENTRY_COST + padding);
  const data = toHost(toData(value, context, toText));
  try {
    return checkText(JSON.stringify(data, null, width), context);
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(context) : error;
  }
}

/** What is not JSON stays as it is. */
function decode([value]: Value[], context: Context): Value {
  if (typeof value !== "string") return value;
  try {
    return fromJson(value, context);
  } catch (error) {
    if (error instanceof Fault && error.code === "INVALID_ARGUMENT") return value;
    throw error;
  }
}

export const CONVERTING_OPERATORS: Functions = {
  "op.as": linear(1, 2, convert),
  "op.typeof": linear(1, 1, ([value]) => typeOf(value)),
  "op.isnull": quick(1, 1, ([value]) => isNull(value)),
  "op.encode": linear(2, 2, encode),
  "op.decode": quick(1, 1, decode),
  /** As `data`, but a log may show a function. */
  loggable: quick(1, 1, ([value], context) => toData(value, context, toText)),
};
