/** Scans text: options, weights, choices and templates. */
import type { Cursor, Token } from "./cursor.js";
import { warnOfFullWidthMarkup } from "./full-width.js";
import { lexemeAt, textLexer } from "./lexer.js";
import { readNumber, scanBracketedCode } from "./scan-code.js";
import { scanMarkup, scanVariable } from "./scan-markup.js";
import { readEscape } from "./scan-strings.js";

/** Scans up to the end of the line, or up to one of the characters in `stops` that no nested markup holds. */
export function scanText(cursor: Cursor, stops = ""): void {
  const place = { isText: true, barSeparates: stops.includes("|") };
  let openBraces = 0;
  for (;;) {
    const lexeme = lexemeAt(textLexer, cursor.text, cursor.position);
    if (!lexeme) return;
    const { type, text } = lexeme;
    if (type === "escape") cursor.emitText(readEscape(cursor, text), text.length);
    else if (type === "variable") {
      if (!scanVariable(cursor, place)) cursor.emitText(text);
    } else if (type === "markup") {
      if (text === "#" && scanMarkup(cursor, place)) continue;
      warnOfFullWidthMarkup(cursor);
      cursor.emitText(text);
    } else if (text === "(" && place.barSeparates) scanBareParentheses(cursor);
    else if (type === "delimiter" && stops.includes(text) && !(text === "}" && openBraces-- > 0)) return;
    else {
      if (text === "{") openBraces++;
      cursor.emitText(text);
    }
  }
}

/** Scans a weight, if one starts here. `ends` holds the characters that end the option. */
export function scanWeight(cursor: Cursor, ends = ""): void {
  if (cursor.peek() !== "^") return;
  if (cursor.peek(1) === "[") scanBracketedCode(cursor, "^[");
  else {
    const number = cursor.match(/(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/y, 1);
    const next = number && cursor.peek(1 + number.length);
    if (!number || (next && !/\s/.test(next) && !ends.includes(next))) return;
    cursor.emit("weight", 1 + number.length, readNumber(cursor, number, 1));
  }
  if (cursor.match(/\s/y)) cursor.position++;
}

/** Scans text that is wholly in quotes, if it is: `ends` holds what may follow them, besides the end of the line. */
export function scanQuotedText(cursor: Cursor, ends = ""): boolean {
  return (
    cursor.peek() === '"' &&
    cursor.guess(() => {
      const opener = cursor.emit("quote", 1);
      scanText(cursor, '"');
      if (cursor.isAtEnd) failUnclosed(cursor, opener, '"', "");
      cursor.emit("quote", 1);
      return ends.includes(cursor.peek() ?? "");
    })
  );
}

function failUnclosed(cursor: Cursor, opener: Token, closer: string, hint: string): never {
  cursor.fail(`this "${opener.value}" is never closed`, opener.loc, `close it with "${closer}"${hint}`);
}

function requireParenthesis(cursor: Cursor, opener: Token, start: number): void {
  if (!cursor.isAtEnd) return;
  const inner = cursor.text.slice(start);
  const hint = inner.includes("）")
    ? '; the full-width "）" is text'
    : inner.includes(")")
      ? '; parentheses within it must pair up, or be written "\\(" and "\\)"'
      : "";
  failUnclosed(cursor, opener, ")", hint);
}

/** Scans a choice whose opening is `length` characters long, and returns how many alternatives it has. */
export function scanChoice(cursor: Cursor, length: number): number {
  const opener = cursor.emit("#(", length);
  const start = cursor.position;
  return cursor.within(opener, () => {
    for (let count = 1; ; count++) {
      scanWeight(cursor, "|)");
      if (!scanQuotedText(cursor, "|)")) scanText(cursor, "|)");
      requireParenthesis(cursor, opener, start);
      if (cursor.peek() === "|") cursor.emit("bar", 1);
      else {
        if (count === 1) warnOfFullWidthBar(cursor, start);
        cursor.emit(")");
        return count;
      }
    }
  });
}

function warnOfFullWidthBar(cursor: Cursor, start: number): void {
  const [opener, only] = cursor.tokens.slice(-2);
  const index =
    opener.value === "#(" && only?.type === "text" ? cursor.text.slice(start, cursor.position).indexOf("｜") : -1;
  if (index < 0) return;
  const loc = cursor.span(1, start + index - cursor.position);
  cursor.warn("FULL_WIDTH_MARKUP", 'the full-width "｜" is text, so this choice has one alternative', loc, 'write "|"');
}

/** Within a choice, parentheses that hold a bar are a choice too, and others are text. */
function scanBareParentheses(cursor: Cursor): void {
  if (cursor.attempt(() => scanChoice(cursor, 1) > 1)) return;
  const opener = { type: "text", value: "(", loc: cursor.span(1) };
  cursor.emitText("(");
  const start = cursor.position;
  cursor.within(opener, () => {
    // Any bar that is met here stands in quotes, as in `("a|b")`.
    for (scanText(cursor, "|)"); cursor.peek() === "|"; scanText(cursor, "|)")) cursor.emitText("|");
  });
  requireParenthesis(cursor, opener, start);
  cursor.emitText(")");
}

/** Scans `` `text` `` or `{text}`. */
export function scanTemplate(cursor: Cursor, closer: "`" | "}"): void {
  const opener = cursor.emit("template", 1);
  cursor.within(opener, () => scanText(cursor, closer));
  const hint = closer === "}" ? '; braces within it must pair up, or be written "\\{" and "\\}"' : "";
  if (cursor.isAtEnd) failUnclosed(cursor, opener, closer, hint);
  cursor.emit("templateEnd", 1);
}
