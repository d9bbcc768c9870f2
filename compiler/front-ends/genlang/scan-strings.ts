/** Scans escapes, and quoted stretches that hold no markup. */
import { IN_CODE } from "../../genson/boundary.js";
import { parametersOf } from "../../genson/lookup.js";
import { isPatternEscape } from "../../pattern/escapes.js";
import { closingQuote, QUOTES } from "./characters.js";
import type { Cursor } from "./cursor.js";
import { lexemeAt, textLexer } from "./lexer.js";

const NAMED_ESCAPES = new Map(Object.entries({ n: "\n", t: "\t", s: " " }));
const ASCII_PUNCTUATION = /^[!-/:-@[-`{-~]$/;

/** What the escape `written`, which lies `ahead` of the cursor, prints. */
export function readEscape(cursor: Cursor, written: string, ahead = 0): string {
  const body = written.slice(1);
  const simple = ASCII_PUNCTUATION.test(body) ? body : NAMED_ESCAPES.get(body);
  if (simple) return simple;
  const loc = cursor.span(written.length, ahead);
  if (body.startsWith("u{")) {
    const point = Number.parseInt(body.slice(2), 16);
    if (point <= 0x10ffff && (point < 0xd800 || point > 0xdfff)) return String.fromCodePoint(point);
    cursor.fail(`${written} is not a character`, loc, "code points run from 0 to 10FFFF, less D800 to DFFF");
  }
  const hint = body === "u" ? "write a code point in braces, as in \\u{1F600}" : "write \\\\ for a backslash";
  cursor.warn("UNKNOWN_ESCAPE", `"${written}" is not an escape, so it prints as typed`, loc, hint);
  return written;
}

/** The length of the quoted stretch that opens `ahead` of the cursor, quotes included, or 0 when it never closes. */
export function quotedLength(cursor: Cursor, ahead = 0): number {
  const start = cursor.position + ahead;
  return Math.max(0, closingQuote(cursor.text, start) + 1 - start);
}

/** The quoted stretch that opens `ahead` of the cursor. It does not move the cursor. */
export function readQuoted(cursor: Cursor, ahead = 0, isPattern = false): { value: string; length: number } {
  const length = quotedLength(cursor, ahead);
  if (length === 0) {
    const closer = QUOTES.get(cursor.peek(ahead) ?? "")?.[0];
    cursor.fail("this quote is never closed", cursor.span(1, ahead), `close it with ${closer} on the same line`);
  }
  const start = cursor.position + ahead + 1;
  const inner = cursor.text.slice(start, start + length - 2);
  let value = "";
  let from = 0;
  for (let index = inner.indexOf("\\"); index >= 0; index = inner.indexOf("\\", from)) {
    const written = lexemeAt(textLexer, inner, index)?.text ?? "\\";
    const isKept = isPattern && isPatternEscape(written);
    value += inner.slice(from, index) + (isKept ? written : readEscape(cursor, written, ahead + 1 + index));
    from = index + written.length;
  }
  return { value: value + inner.slice(from), length };
}

/** Whether the cursor is at the argument of the built-in `pattern`. Released source may have its own of that name. */
function isAtPattern({ tokens, names }: Cursor): boolean {
  const [name, opener] = [tokens.at(-2), tokens.at(-1)];
  if (opener?.type !== "(" || name?.type !== "name" || name.value !== "pattern") return false;
  if ([".", "|", "->", "filterBar"].includes(tokens.at(-3)?.type ?? "")) return false;
  const generator = names.generator("pattern");
  return (
    !names.filter("pattern", IN_CODE) && !names.mayHoldMatcher("pattern") && !(generator && parametersOf(generator))
  );
}

export function scanString(cursor: Cursor, type = "string"): string {
  const { value, length } = readQuoted(cursor, 0, isAtPattern(cursor));
  cursor.emit(type, length, value);
  return value;
}
