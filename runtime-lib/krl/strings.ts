/** The operators on text. Each takes any value as its text, and counts in code points, as go-json does. */
import type { Builtin, Context } from "../context.js";
import { characters, ENTRY_COST, type Functions, linear, quick } from "../go-json/define.js";
import { STRING_FUNCTIONS } from "../go-json/strings.js";
import { TextBuilder } from "../sizes.js";
import type { Value } from "../values.js";
import { isNull, toNumber, toText } from "./values.js";

/** One of go-json's functions, on the text of each argument. */
const shared = (name: string, count: number): Builtin => ({
  arity: [count, count],
  run: (args, context) => STRING_FUNCTIONS[name].run(args.map(toText), context),
});

/** A length of 0 or less counts back from the end. */
function substring([value, from, count]: Value[], context: Context): string {
  const all = characters(toText(value), context);
  const [start, length] = [toNumber(from, context), toNumber(count, context) ?? 0];
  if (start === null) return toText(value);
  if (start > all.length) return "";
  const ends = [start, (length > 0 ? start : all.length) + length].map((end) => Math.max(0, end));
  return all.slice(Math.min(...ends), Math.max(...ends)).join("");
}

/** A number fills each `%d`, and text each `%s`. A backslash keeps one as it is. */
function fill([value, given]: Value[], context: Context): string {
  const template = isNull(given) ? "" : toText(given);
  if (typeof value !== "string" && !Number.isFinite(value)) return template;
  context.charge(template.length * ENTRY_COST);
  const builder = new TextBuilder(context);
  template.split(typeof value === "string" ? /(\\\\|\\?%s)/ : /(\\\\|\\?%d)/).forEach((piece, i) => {
    builder.add(i % 2 === 0 ? piece : piece[0] === "\\" ? piece.slice(1) : toText(value));
  });
  return builder.finish();
}

function characterAt([value]: Value[], context: Context): Value {
  const point = Math.trunc(toNumber(value, context) ?? -1);
  const isCharacter = point >= 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
  return isCharacter ? String.fromCodePoint(point) : null;
}

export const TEXT_OPERATORS: Functions = {
  "op.uc": shared("upper", 1),
  "op.lc": shared("lower", 1),
  "op.capitalize": shared("capitalize", 1),
  "op.trim": shared("trim", 1),
  "op.trimLeading": linear(1, 1, ([value]) => toText(value).trimStart()),
  "op.trimTrailing": linear(1, 1, ([value]) => toText(value).trimEnd()),
  "op.startsWith": shared("startsWith", 2),
  "op.endsWith": shared("endsWith", 2),
  "op.contains": shared("contains", 2),
  "op.substr": quick(3, 3, substring),
  "op.sprintf": quick(2, 2, fill),
  "op.ord": quick(1, 1, ([value]) => toText(value).codePointAt(0) ?? null),
  "op.chr": quick(1, 1, characterAt),
};
