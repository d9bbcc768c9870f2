/**
 * The few operations on text and numbers that the compiler's library cannot build from others. Places count code
 * points. None depends on a locale or on the host's tables of characters.
 */
import type { Builtin, Context } from "./context.js";
import { Fault } from "./fault.js";
import { equals, memberOf, toNumber } from "./operators.js";
import { describe, parseNumber, print, printNumber } from "./printing.js";
import { checkCollection, checkDepth, checkSize, concatenate, MEMBER_COST, TextBuilder } from "./sizes.js";
import { Dict, List, MEMBER_SIZE, Row, type Value } from "./values.js";

/** A value as text, which the caller is about to read through. */
function textOf(value: Value, context: Context): string {
  const text = print(value, context);
  context.charge(text.length);
  return text;
}

function listOf(items: Value[], context: Context): List {
  context.charge(items.length * MEMBER_COST);
  return checkCollection(new List(items), context);
}

/** The offset of a code point, which is counted from the end if `place` is negative. */
function offsetOf(text: string, place: number): number {
  const step = Math.sign(place);
  let at = place < 0 ? text.length : 0;
  for (let left = Math.min(place * step, text.length); left > 0; left--)
    at += text.charCodeAt(at + step) >> 10 === 0x37 ? 2 * step : step;
  return Math.max(at, 0);
}

const slice: Builtin["run"] = ([whole, ...places], context) => {
  const [from, to = Infinity] = places.map((place) => Math.floor(toNumber(place)));
  if (whole instanceof List) return listOf(whole.items.slice(from, to), context);
  const text = textOf(whole, context);
  return text.slice(offsetOf(text, from), offsetOf(text, to));
};

/** `x[i]`. A name is no place, so `text.key` fails as it does for any value without members. */
export function memberOrCharacter(target: Value, index: Value, context: Context): Value {
  if (typeof target !== "string" || (typeof index === "string" && parseNumber(index) === undefined))
    return memberOf(target, index, context);
  const place = Math.floor(toNumber(index));
  const character = place >= 0 && slice([target, place, place + 1], context);
  if (character) return character;
  throw new Fault("INDEX_OUT_OF_BOUNDS", `index ${printNumber(place)} is outside the text ${describe(target)}`);
}

/** The bits of a code point that each level of a table for `translate` takes. */
export const LEVEL_BITS = 7;

/**
 * Replaces each code point by its entry in a table, which is lists within lists, by the highest bits first. An entry
 * above the last level stands for all below it.
 *
 * - Text replaces the code point, and nil keeps it.
 * - `true` is a gap. A run of gaps becomes one `separator`, or nothing at either end.
 * - `false` keeps the code point, and drops the gaps before it.
 */
const translate: Builtin["run"] = ([value, table, separator], context) => {
  const builder = new TextBuilder(context);
  let gap = "";
  let hasBegun = false;
  for (const character of print(value, context)) {
    const code = character.codePointAt(0) as number;
    let entry = table;
    for (let shift = 2 * LEVEL_BITS; entry instanceof List; shift -= LEVEL_BITS)
      entry = entry.items[(code >> shift) % (1 << LEVEL_BITS)] ?? null;
    if (entry === true && hasBegun) gap = print(separator, context);
    const piece = typeof entry === "string" ? entry : entry === true ? "" : character;
    builder.add(piece && entry !== false ? gap + piece : piece);
    if (piece) [gap, hasBegun] = ["", true];
  }
  return builder.finish();
};

/**
 * Spells a whole number by the rule at `place`. Nil gives its digits, and a list of texts the one at that number. Any
 * other rule is `[bound, below, divisor, upper, text, rest]`, where `below`, `upper` and `rest` are places of rules. A
 * number under the bound goes to `below`. Otherwise it is the quotient by `upper`, the text, and the remainder by `rest`.
 * With a divisor of 0 there is no quotient.
 */
function spell(whole: number, rules: Value, place: Value, context: Context, depth: number): string {
  checkDepth(depth);
  context.charge(MEMBER_COST);
  const rule = memberOf(rules, place, context);
  if (!(rule instanceof List)) return `${whole}`;
  const [bound, below, divisor, upper, text = "", rest = 0] = rule.items;
  if (typeof bound !== "number") return print(memberOf(rule, whole, context), context);
  const by = (part: number, next: Value = 0) => spell(part, rules, next, context, depth + 1);
  if (whole < bound) return by(whole, below);
  const size = toNumber(divisor ?? 0);
  const head = size ? by(Math.floor(whole / size), upper) : "";
  return concatenate(head + print(text, context), by(size ? whole % size : whole, rest), context);
}

/** Numbers are as they print, and a map keeps its order. */
function addJson(value: Value, builder: TextBuilder): void {
  const isMap = value instanceof Dict;
  if (isMap || value instanceof List) {
    let separator = "";
    builder.add(isMap ? "{" : "[");
    for (const [key, member] of isMap ? value.entries : value.items.entries()) {
      builder.add(isMap ? `${separator}${JSON.stringify(key)}:` : separator);
      addJson(member, builder);
      separator = ",";
    }
    builder.add(isMap ? "}" : "]");
  } else if (Number.isFinite(value)) builder.add(printNumber(value as number));
  else builder.add(JSON.stringify(value instanceof Object ? print(value, builder.context) : value));
}

const taking = (fewest: number, run: Builtin["run"], most = fewest): Builtin => ({
  arity: [fewest, most],
  borrows: true,
  run,
});

export const PRIMITIVES: Record<string, Builtin> = {
  slice: taking(2, slice, 3),
  split: taking(2, (args, context) => {
    const [text, separator] = args.map((value) => textOf(value, context));
    if (separator) return listOf(text.split(separator, context.maxOutput / MEMBER_SIZE + 1), context);
    checkSize((text.length * MEMBER_SIZE) / 2, context);
    return listOf([...text], context);
  }),
  contains: taking(2, ([whole, part], context) => {
    if (whole instanceof Dict && !(whole instanceof Row)) return whole.entries.has(textOf(part, context));
    if (!(whole instanceof List)) return textOf(whole, context).includes(textOf(part, context));
    context.charge(whole.items.length * MEMBER_COST);
    return whole.items.some((item) => equals(item, part, context));
  }),
  translate: taking(3, translate),
  /** Gives false for anything but a safe whole number that is not negative. */
  spell: taking(
    2,
    ([whole, rules], context) =>
      Number.isSafeInteger(whole) && (whole as number) >= 0 && spell(whole as number, rules, 0, context, 0),
  ),
  json: taking(1, ([value], context) => {
    const builder = new TextBuilder(context);
    addJson(value, builder);
    return builder.finish();
  }),
  /** IEEE 754's root, which is correctly rounded. It is the one function of its kind that `Math` gives exactly. */
  squareRoot: taking(1, ([value]) => Math.sqrt(toNumber(value))),
  /** Fails, with what a function needs and the argument that it found. A third argument blames the type. */
  refuse: taking(
    2,
    ([need, found, isMismatch], context) => {
      throw new Fault(
        isMismatch ? "TYPE_MISMATCH" : "INVALID_ARGUMENT",
        `${print(need, context)}, but found ${describe(found)}`,
      );
    },
    3,
  ),
};
