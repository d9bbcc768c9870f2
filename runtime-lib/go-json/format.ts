/** Go's `fmt.Sprintf`, for the verbs that suit JSON values. */
import type { Context } from "../context.js";
import { checkSize, TextBuilder } from "../sizes.js";
import type { Value } from "../values.js";
import { asInteger, asNumber, characterCount, characters, invalid } from "./define.js";
import { show } from "./text.js";

const DIRECTIVE = /%([-+0 ]{0,4})(\d{0,9})(?:\.(\d{0,9}))?(.?)/gsu;
const RADIXES = new Map(Object.entries({ d: 10, b: 2, o: 8, x: 16, X: 16 }));
const MOST_DIGITS = 99;

/** Go rounds an exact half to the even digit, where JavaScript rounds it away from zero. */
export function fixed(number: number, digits: number): string {
  if (digits < 0 || digits > MOST_DIGITS) throw invalid(`cannot print ${digits} decimal places`);
  if (Math.abs(number) >= 1e21 && Number.isFinite(number)) return BigInt(number) + (0).toFixed(digits).slice(1);
  const isHalf = Math.abs(number * 2 ** (digits + 1)) % 2 === 1;
  const truncated = number.toFixed(digits + 1).replace(/\.?5$/, "");
  return isHalf && /[02468]$/.test(truncated) ? truncated : number.toFixed(digits);
}

function convert(verb: string, value: Value, precision: number | undefined, context: Context): string {
  const radix = RADIXES.get(verb);
  if (radix) {
    const digits = asInteger(value).toString(radix);
    return verb === "X" ? digits.toUpperCase() : digits;
  }
  if (verb === "f" || verb === "F") return fixed(asNumber(value), precision ?? 6);
  if (verb === "e" || verb === "g") {
    const number = asNumber(value);
    const digits = Math.min(precision ?? (verb === "e" ? 6 : 17), MOST_DIGITS);
    const text = verb === "e" ? number.toExponential(digits) : String(Number(number.toPrecision(digits || 1)));
    return text.replace(/e([+-])(\d)$/, "e$10$2");
  }
  if (!/[svtq]/.test(verb)) throw invalid(`%${verb} is not a verb that a format may use`);
  const whole = show(value, context);
  const text = precision === undefined ? whole : characters(whole, context).slice(0, precision).join("");
  return verb === "q" ? JSON.stringify(text) : text;
}

function pad(text: string, flags: string, width: number): string {
  const room = Math.max(0, width - characterCount(text));
  if (flags.includes("-")) return text + " ".repeat(room);
  if (!flags.includes("0")) return " ".repeat(room) + text;
  const signLength = /^[+-]/.test(text) ? 1 : 0;
  return text.slice(0, signLength) + "0".repeat(room) + text.slice(signLength);
}

export function format(template: string, values: Value[], context: Context): string {
  const builder = new TextBuilder(context);
  let from = 0;
  let used = 0;
  for (const { 0: directive, 1: flags, 2: width, 3: precision, 4: verb, index } of template.matchAll(DIRECTIVE)) {
    builder.add(template.slice(from, index));
    from = index + directive.length;
    if (verb === "%") {
      builder.add("%");
      continue;
    }
    if (used === values.length) throw invalid(`the format has no value for ${directive}`);
    const value = values[used++];
    const text = convert(verb, value, precision === undefined ? undefined : Number(precision), context);
    const sign = typeof value === "number" && value >= 0 ? (flags.includes("+") ? "+" : flags.match(" ")?.[0]) : "";
    checkSize(Number(width), context);
    builder.add(pad((sign ?? "") + text, flags, Number(width)));
  }
  builder.add(template.slice(from));
  return builder.finish();
}
