// Text and numbers as a person reads them, on a terminal, in an editor or in the playground.

/** Control characters, and the marks that reorder or break a line. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\t": "\\t" };

/** Spells out whatever a terminal would act on, in GenLang's own escapes. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (mark) => SHORT_ESCAPES[mark] ?? `\\u{${mark.charCodeAt(0).toString(16).toUpperCase()}}`);
}

/** 1234567 as "1,234,567". `toLocaleString` would load locale data at start-up. */
export const grouped = (count: number | bigint): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** A probability as a percentage. Rounding never makes it 0% or 100%. */
export function percent(p: number, digits = 4): string {
  const rounded = Number((p * 100).toPrecision(digits));
  if (rounded === 100 && p < 1) return `>${100 - 10 ** (2 - digits)}%`;
  return `${rounded > 0 && rounded < 1e-4 ? rounded.toExponential() : rounded}%`;
}

/** Cuts text to about `length`, and never within a surrogate pair. */
export const shortened = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…`;
