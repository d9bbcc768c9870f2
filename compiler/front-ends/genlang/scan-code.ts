/** Scans code: expressions and statements. */

import { IN_CODE } from "../../genson/boundary.js";
import type { Loc } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import { CONSTANTS, OPERATOR_WORDS } from "../../keywords.js";
import { NAME, NAME_RUN, WORD } from "./characters.js";
import { type Cursor, Problem, type Token } from "./cursor.js";
import { codeLexer, type Lexeme, lexemeAt } from "./lexer.js";
import { warnOfQuotedMarkup } from "./quoted-markup.js";
import { scanIfDraw } from "./scan-arguments.js";
import { scanMarkup } from "./scan-markup.js";
import { scanString } from "./scan-strings.js";
import { scanTemplate } from "./scan-text.js";

const CLOSERS = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));
const STATEMENT_STARTS = new Set([undefined, "#{", ";"]);
const ASSIGNED_NAME = new RegExp(String.raw`${NAME}(?=\s*(?:[-+*/]?=(?!=)|\+\+|--))`, "uy");
const CHANGING_METHODS = new Set(["append", "pop"]);

/** What to write for the operators of other languages. */
const FOREIGN_OPERATORS = new Map(
  Object.entries({ "&&": "and", "||": "or", "!": "not", "===": "==", "!==": "!=", "**": "pow(x, 2)" }),
);

export const impurity = (what: string, loc: Loc): Problem =>
  new Problem("IMPURE_EXPRESSION", `${what} changes a variable, which "#[…]" may not do`, loc, 'move it into a "#{…}"');

/** Returns a number that is written `ahead` of the cursor, once it is known to be finite. */
export function readNumber(cursor: Cursor, written: string, ahead = 0): string {
  if (!Number.isFinite(Number(written.replaceAll("_", ""))))
    cursor.fail("this number is too large", cursor.span(written.length, ahead));
  return written;
}

const DIGITS = String.raw`\d{1,400}(?:_\d{1,400}){0,400}`;
const HEX_DIGITS = String.raw`[\da-fA-F]{1,400}(?:_[\da-fA-F]{1,400}){0,400}`;
const GROUPED_NUMBER = new RegExp(
  String.raw`(?:0[xX]${HEX_DIGITS}|(?:${DIGITS}(?:\.${DIGITS})?|\.${DIGITS})(?:[eE][+-]?${DIGITS})?)(?![\p{L}\p{M}\p{N}_])`,
  "uy",
);
const AFTER_VALUE = new Set<string | undefined>([")", "]", "}", "name", "string"]);
const BEFORE_SELECTOR = new Set<string | undefined>([".", "|", "->"]);

/** A number with `_` between its digits. In released source that is a name, so a member or a generator keeps it. */
function groupedNumber(cursor: Cursor): string | undefined {
  const written = cursor.match(GROUPED_NUMBER);
  const previous = cursor.tokens.at(-1);
  if (!written?.includes("_") || BEFORE_SELECTOR.has(previous?.type)) return undefined;
  if (written.startsWith(".")) return AFTER_VALUE.has(previous?.type) ? undefined : written;
  return cursor.names.longest(cursor.match(NAME_RUN) ?? "", "nearest", IN_CODE) ? undefined : written;
}

/** The next lexeme of code that is not white space. */
export function nextLexeme(cursor: Cursor): Lexeme | undefined {
  cursor.skipSpace();
  return lexemeAt(codeLexer, cursor.code, cursor.position);
}

/** What a Chinese input method types for these ASCII keys. */
const SAME_KEY = new Map(Object.entries({ "《": "<", "》": ">", "。": ".", "￥": "$" }));

export function failOnCharacter(cursor: Cursor): never {
  const point = cursor.text.codePointAt(cursor.position) ?? 0;
  const character = String.fromCodePoint(point);
  const shown = /\p{C}/u.test(character) ? `U+${point.toString(16).toUpperCase().padStart(4, "0")}` : `"${character}"`;
  const meant = SAME_KEY.get(character);
  const advice = meant ? `write "${meant}", or put text in quotes` : "put text in quotes";
  const hint = "#$".includes(character) ? `a name must follow "${character}"` : advice;
  cursor.fail(`${shown} has no meaning in code`, cursor.span(character.length), hint);
}

/** Scans the name of a function or of a member. */
function scanSelector(cursor: Cursor, run: string, word: string): void {
  const { length, path } = cursor.names.filter(run, IN_CODE) ?? { length: word.length, path: normalName(word) };
  const isMethod = cursor.tokens.at(-1)?.type === ".";
  const { loc } = cursor.emit("name", length, path);
  if (cursor.isPure && isMethod && CHANGING_METHODS.has(path) && cursor.match(/\s*[(（]/y)) {
    throw impurity(`"${path}"`, loc);
  }
}

function scanName(cursor: Cursor): void {
  const sigil = cursor.code[cursor.position] === "$" ? "$" : "";
  const run = cursor.match(NAME_RUN, sigil.length) ?? failOnCharacter(cursor);
  const word = cursor.match(WORD) ?? "";
  const previous = cursor.tokens.at(-1)?.type;
  // The outline knows no names, and must still see that `hit-points = 1` assigns one.
  const target = STATEMENT_STARTS.has(previous) ? cursor.match(ASSIGNED_NAME, sigil.length) : undefined;
  if (target?.includes("-")) cursor.emitRead("name", sigil.length + target.length, sigil, normalName(target));
  else if (word && BEFORE_SELECTOR.has(previous)) scanSelector(cursor, run, word);
  else if (OPERATOR_WORDS.has(word)) cursor.emit(word);
  else if (CONSTANTS.has(word)) cursor.emit("constant", word.length);
  else {
    const isCall = cursor.code[cursor.position + sigil.length + run.length] === "(";
    const callee = isCall ? cursor.names.filter(run, IN_CODE) : undefined;
    const { length, path } =
      callee?.length === run.length ? callee : cursor.names.cut(run, sigil ? "variable" : "nearest", IN_CODE);
    if (sigil || !scanIfDraw(cursor, { length, path }, IN_CODE))
      cursor.emitRead("name", sigil.length + length, sigil, path);
  }
}

function scanOperator(cursor: Cursor, { type, text }: Lexeme): void {
  const { loc } = cursor.emit(text);
  if (type === "foreign") cursor.fail(`"${text}" is not an operator`, loc, `write "${FOREIGN_OPERATORS.get(text)}"`);
  if (!cursor.isPure || (type !== "assignment" && type !== "step" && text !== "->")) return;
  const problem = impurity(`"${text}"`, loc);
  throw text === "="
    ? new Problem(problem.code, problem.message, loc, `${problem.hint}, or compare with "=="`)
    : problem;
}

/** Scans up to the end of the line, a bracket that closes nothing of its own, or one of the symbols `stops`. */
export function scanCode(cursor: Cursor, ...stops: string[]): void {
  let chain = 0;
  for (let lexeme = nextLexeme(cursor); lexeme; lexeme = nextLexeme(cursor)) {
    const { type, text } = lexeme;
    if (type === "closer" || stops.includes(text)) return;
    chain = type === "separator" ? 0 : chain + 1;
    cursor.limitChain(chain);
    const number = groupedNumber(cursor) ?? (type === "number" ? text : undefined);
    if (number) cursor.emit("number", number.length, readNumber(cursor, number));
    else if (type === "quote") {
      const start = cursor.position;
      scanString(cursor);
      warnOfQuotedMarkup(cursor, start);
    } else if (type === "template") scanTemplate(cursor, "`");
    else if (type === "opener") scanBracketedCode(cursor, text);
    else if (type === "other") scanName(cursor);
    else if (type !== "markup") scanOperator(cursor, lexeme);
    else if (!scanMarkup(cursor, { isText: false, barSeparates: false })) failOnCharacter(cursor);
  }
}

/** Takes the bracket that must close `opener`. */
export function closeBracket(cursor: Cursor, opener: Token): void {
  const closer = CLOSERS.get(opener.type.slice(-1)) ?? "";
  const found = cursor.code[cursor.position];
  if (found !== closer) {
    const hint = `close it with "${closer}"${found ? ` before the "${cursor.peek()}"` : ""}`;
    cursor.fail(`this "${opener.value}" is never closed`, opener.loc, hint);
  }
  cursor.emit(closer);
}

/** Scans `opening`, the code within, and the bracket that closes it. */
export function scanBracketedCode(cursor: Cursor, opening: string): void {
  const opener = cursor.emit(opening);
  cursor.within(opener, () => scanCode(cursor));
  closeBracket(cursor, opener);
}

/** Fails unless the line has been read to its end. */
export function requireEnd(cursor: Cursor): void {
  if (!cursor.isAtEnd) cursor.fail(`this "${cursor.peek()}" closes nothing`, cursor.span(1));
}

export function scanCodeToEnd(cursor: Cursor): void {
  scanCode(cursor);
  requireEnd(cursor);
}
