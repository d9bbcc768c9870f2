/** KRL's infix and prefix operators. Unlike go-json's, they convert their operands. */
import type { Builtin, Context } from "../context.js";
import { type Functions, invalid, MANY, quick } from "../go-json/define.js";
import { equals, placeOf } from "../go-json/operators.js";
import { compareStrings } from "../go-json/text.js";
import { concatenate } from "../sizes.js";
import { List, type Value } from "../values.js";
import { valueAt } from "./paths.js";
import { isNull, isTrue, needNumber, toData, toNumber, toText } from "./values.js";

/** JSON has neither infinity nor a negative zero, so a save could keep neither. */
export function finite(number: number): number {
  if (Number.isFinite(number)) return number + 0;
  throw invalid("the result is too large for a number");
}

export const compareAsText = (left: Value, right: Value, context: Context): number =>
  Math.sign(compareStrings(toText(left), toText(right), context));

/** As numbers if both can be, and otherwise as text. */
export function compareLoosely(left: Value, right: Value, context: Context): number {
  const one = toNumber(left, context);
  const other = toNumber(right, context);
  if (one === null || other === null) return compareAsText(left, right, context);
  return one < other ? -1 : one > other ? 1 : 0;
}

const isSame = (left: Value, right: Value, context: Context): boolean =>
  equals(left, right, context) || (isNull(left) && isNull(right));

function add([left, right]: Value[], context: Context): Value {
  if (Number.isFinite(left) && Number.isFinite(right)) return finite((left as number) + (right as number));
  return concatenate(toText(left), toText(right), context);
}

function holds([whole, member]: Value[], context: Context): boolean {
  if (whole instanceof List) return placeOf(whole.items, member, context) >= 0;
  return valueAt(whole, member, context) !== undefined;
}

const arithmetic = (run: (left: number, right: number) => number): Builtin =>
  quick(2, 2, ([left, right], context) => finite(run(needNumber(left, context), needNumber(right, context))));

const ordering = (run: (order: number) => Value): Builtin =>
  quick(2, 2, ([left, right], context) => run(compareLoosely(left, right, context)));

export const OPERATORS: Functions = {
  truth: quick(1, 1, ([value]) => isTrue(value)),
  data: quick(1, 1, ([value], context) => toData(value, context)),
  text: quick(1, MANY, (parts, context) =>
    parts.reduce((text: string, part) => concatenate(text, toText(part), context), ""),
  ),
  negate: quick(1, 1, ([value], context) => finite(-needNumber(value, context))),
  /** The prefix `+` converts nothing. */
  number: quick(1, 1, ([value]) => value),
  "+": quick(2, 2, add),
  "-": arithmetic((left, right) => left - right),
  "*": arithmetic((left, right) => left * right),
  "/": arithmetic((left, right) => (right === 0 ? 0 : left / right)),
  "%": arithmetic((left, right) => (right === 0 ? 0 : left % right)),
  "==": quick(2, 2, ([left, right], context) => isSame(left, right, context)),
  "!=": quick(2, 2, ([left, right], context) => !isSame(left, right, context)),
  "<": ordering((order) => order < 0),
  "<=": ordering((order) => order <= 0),
  ">": ordering((order) => order > 0),
  ">=": ordering((order) => order >= 0),
  "<=>": ordering((order) => order),
  cmp: quick(2, 2, ([left, right], context) => compareAsText(left, right, context)),
  "><": quick(2, 2, holds),
  "op.band": arithmetic((left, right) => left & right),
  "op.bor": arithmetic((left, right) => left | right),
  "op.bxor": arithmetic((left, right) => left ^ right),
  "op.shiftLeft": arithmetic((left, right) => left << right),
  "op.shiftRight": arithmetic((left, right) => left >> right),
  "op.bnot": quick(1, 1, ([value], context) => ~needNumber(value, context)),
};
