/** Warns of filters and arguments that stand where they are only text. The cursor is just past some markup. */
import { FUNCTION_NAMES } from "../../callables.js";
import { IN_CODE, IN_TEXT } from "../../genson/boundary.js";
import { LETTER_RUN, matchAt, NAME } from "./characters.js";
import type { Cursor, Token } from "./cursor.js";

/** The filters whose names are also words that start a phrase, as in "past midnight". */
const EVERYDAY_WORDS = new Set(["a", "upper", "lower", "title", "reverse", "trim", "past", "join"]);

/** Beside one of these, the alternative `a` is an article or a letter. */
const PEER_OF_A = /[(|]\s*(?:an|the|some|one|any|\p{L})\s*(?=[|)])/giu;

/** Whatever is left of an alternative, when that is no word. */
const WORDLESS_REST = /[^\p{L}\p{N}|)#$]{0,20}[|)]/uy;

const PARENTHESES = /\(((?:[^()]|\([^()]{0,200}\)){0,200})\)/y;
const STRING = /"[^"]*"|'[^']*'|“[^”]*”|‘[^’]*’/g;
const NAMES = new RegExp(`(?<![.\\p{L}\\p{N}_])[$#]?${NAME}`, "gu");

/** The source from `start` up to the cursor, when it is short enough for a hint. */
function writtenFrom({ text, position }: Cursor, start: number): string {
  return position - start <= 40 ? text.slice(start, position) : "#name";
}

/** The parenthesis that stands `ahead`, if it holds code and not a remark such as "(s)" or "(the elder)". */
export function argumentsAt(cursor: Cursor, ahead = 0): string | undefined {
  const written = matchAt(PARENTHESES, cursor.code, cursor.position + ahead);
  if (!written) return undefined;
  const code = written.slice(1, -1).replace(STRING, "0");
  const isKnown = (name: string) =>
    /^(?:[$#]|(?:true|false|nil|i)$)/.test(name) || FUNCTION_NAMES.has(name) || cursor.names.isVariable(name);
  const isCode =
    /^[\p{L}\p{M}\p{N}_\s$#.,+*/<>=!()[\]-]*$/u.test(code) && !/[\p{L}\p{N}]\s+[\p{L}\p{N}$#]|[!.]$/u.test(code);
  return isCode && (code.match(NAMES) ?? []).every(isKnown) ? written : undefined;
}

function filterAt(cursor: Cursor, ahead: number) {
  const run = cursor.match(LETTER_RUN, ahead);
  const filter = run ? cursor.names.filterOrFunction(run, IN_TEXT) : undefined;
  // The functions have everyday names, such as "words" and "present", so only arguments show that one is meant.
  if (filter?.fewestArguments === undefined) return filter;
  return filter.takesArguments && argumentsAt(cursor, ahead + filter.length) ? filter : undefined;
}

function hasPeerOfA({ text, position }: Cursor): boolean {
  const nearby = text.slice(Math.max(0, position - 200), position + 200);
  return (nearby.match(PEER_OF_A) ?? []).some((alternative) => alternative.slice(1).trim() !== "a");
}

/** `#(#animal|plural|nobody)`, where the bar starts the next alternative. The markup began at `start`. */
export function warnOfFilterAsAlternative(cursor: Cursor, start: number): void {
  const filter = cursor.peek() === "|" ? filterAt(cursor, 1) : undefined;
  if (!filter) return;
  const end = 1 + filter.length;
  const name = cursor.text.slice(cursor.position + 1, cursor.position + end);
  const args = argumentsAt(cursor, end) ?? "";
  const isWord = EVERYDAY_WORDS.has(name) || (filter.takesArguments && name !== "join");
  if (isWord && !args && !cursor.match(WORDLESS_REST, end)) return;
  // In `#(#floor|upper)` the word is all that makes this a choice.
  if (isWord && cursor.text[start - 1] === "(" && cursor.peek(end) === ")") return;
  if (name === "a" && hasPeerOfA(cursor)) return;
  const message = `within a choice "|" separates, so "${name}" is an alternative and no filter`;
  const hint = `write #[${writtenFrom(cursor, start)}|${name}${args}] to apply it, or put the alternative in quotes`;
  cursor.warn("FILTER_AS_TEXT", message, cursor.span(end), hint);
}

/** `$name | upper`, as template languages space it. A row of a table, which goes on with another bar, is left alone. */
export function warnOfSpacedFilter(cursor: Cursor): void {
  const bar = cursor.match(/ {1,4}\| {0,4}|\| {1,4}/y);
  const filter = bar ? filterAt(cursor, bar.length) : undefined;
  if (!bar || !filter) return;
  const end = bar.length + filter.length;
  const name = cursor.text.slice(cursor.position + bar.length, cursor.position + end);
  const isWord = EVERYDAY_WORDS.has(name) || filter.takesArguments;
  const isAlone = name !== "a" && name !== "title" && cursor.match(/[^\p{L}\p{N}|]{0,20}$/uy, end) !== undefined;
  if (cursor.text[0] === "|" || (isWord && !isAlone && !argumentsAt(cursor, end))) return;
  const hint = `write |${name} with no spaces, or "\\|" for a plain bar`;
  cursor.warn(
    "FILTER_AS_TEXT",
    `a filter must touch what it follows, so "${name}" prints as text`,
    cursor.span(end),
    hint,
  );
}

function warnOfArguments(cursor: Cursor, length: number, why: string, hint: string): void {
  const written = cursor.text.slice(cursor.position, cursor.position + length);
  cursor.warn("ARGUMENTS_AS_TEXT", `${why}, so ${written} prints as text`, cursor.span(length), hint);
}

/** The cursor is past the name of a filter that has opened no arguments. */
export function warnOfFilterArguments(cursor: Cursor, name: string, takesArguments: boolean): void {
  const colon = takesArguments || name === "plural" ? cursor.match(/: ?(?:"[^"]{0,200}"|'[^']{0,200}')/y) : undefined;
  const written = argumentsAt(cursor) ?? colon;
  if (!written) return;
  if (takesArguments) {
    const meant = colon ? `(${colon.slice(1).trim()})` : written;
    warnOfArguments(cursor, written.length, "arguments go in ASCII parentheses", `write |${name}${meant}`);
    return;
  }
  // Chinese sets no space before a remark, so only `plural`, which may seem to want a count, is suspect there.
  if (cursor.peek() === "（" && name !== "plural" && written.length > 2) return;
  const count = colon ? "n" : written.slice(1, -1).trim();
  const hint =
    count === ""
      ? `write |${name} alone`
      : name === "plural"
        ? `to inflect by a count, write #[${count} == 1 ? #noun : #noun|plural]`
        : 'remove them, or write "\\(" for a plain parenthesis';
  warnOfArguments(cursor, written.length, `"${name}" takes no arguments`, hint);
}

/** `#greet("Ada")`, after the unquoted name of a generator. Only a string marks that parenthesis as no remark. */
export function warnOfGeneratorArguments(cursor: Cursor, { value }: Token): void {
  const written = argumentsAt(cursor);
  if (!written || !/^\(\s*(?:\)|.*["'])/.test(written) || !cursor.names.has(value, "generator")) return;
  const hint = `${written.length > 2 ? `give it parameters, as in ${value}($name)` : `write #${value} alone`}; "\\(" is a plain parenthesis`;
  warnOfArguments(cursor, written.length, `"${value}" takes no arguments`, hint);
}

/** `$name.upper()`. The cursor is past the keys of a member, whose variable began at `start`. */
export function warnOfMethod(cursor: Cursor, keys: string, start: number): void {
  const name = keys.slice(keys.lastIndexOf(".") + 1);
  const written = cursor.peek() === "(" ? argumentsAt(cursor) : undefined;
  const isFunction = FUNCTION_NAMES.has(name) || cursor.names.filterOrFunction(name, IN_CODE)?.length === name.length;
  if (!written || !isFunction) return;
  warnOfArguments(cursor, written.length, "text calls no function", `write #[${writtenFrom(cursor, start)}${written}]`);
}
