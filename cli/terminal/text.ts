/** Control characters, and the marks that reorder or break a line. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\t": "\\t" };

/** Spells out whatever a terminal would act on, in GenLang's own escapes. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (mark) => SHORT_ESCAPES[mark] ?? `\\u{${mark.charCodeAt(0).toString(16).toUpperCase()}}`);
}

/** 1234567 as "1,234,567". `toLocaleString` would load locale data at start-up. */
export const grouped = (count: number | bigint): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

const STYLES = { bold: "1", dim: "2", error: "1;31", warning: "1;33" };

export type Painter = (style: keyof typeof STYLES, text: string) => string;

export const plain: Painter = (_, text) => text;
export const coloured: Painter = (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`;
