/** Scans what starts with `#` or `$`: references, repetitions, hooks, variables, and the filters that follow them. */

import { type Boundary, IN_CODE, IN_TEXT, UNSPACED_AFTER, UNSPACED_BEFORE } from "../../genson/boundary.js";
import type { Wanted } from "../../genson/lookup.js";
import { escapeName, normalName } from "../../genson/path.js";
import { DIGIT, FULL_WIDTH_PUNCTUATION, LETTER_RUN, NAME, NAME_RUN } from "./characters.js";
import type { Cursor, Token } from "./cursor.js";
import { warnOfFullWidthFilter } from "./full-width.js";
import type { Filter, Name } from "./names.js";
import {
  argumentsAt,
  warnOfFilterArguments,
  warnOfFilterAsAlternative,
  warnOfGeneratorArguments,
  warnOfSpacedFilter,
} from "./near-filters.js";
import { isAtParenthesis, scanUse } from "./scan-arguments.js";
import { impurity, readNumber, scanBracketedCode } from "./scan-code.js";
import { scanMember } from "./scan-member.js";
import { scanRecordAccess } from "./scan-record.js";
import { quotedLength, readQuoted, scanString } from "./scan-strings.js";
import { scanChoice, scanTemplate } from "./scan-text.js";

/** Where markup stands. */
export interface Place {
  /** Otherwise it is an operand in code. */
  isText: boolean;
  /** Directly within a choice, where a bar starts no filter. */
  barSeparates: boolean;
}

const boundaryAt = (place: Place): Boundary => (place.isText ? IN_TEXT : IN_CODE);

const opensName = (character?: string): boolean => character === '"' || character === "“";

const STARTS_WITH_DIGIT = /^\p{N}/u;
const CALLEE = new RegExp(String.raw`${NAME}(?:\.${NAME}){0,20}(?=\()`, "uy");
const BARE_COUNT = new RegExp(`\\$?${NAME}(?=[{\`])`, "uy");
const BOUND_NAME = new RegExp(`${NAME}(?==#[^{])`, "uy");
const MEMBER = new RegExp(String.raw`\.${NAME}`, "uy");

/** The unquoted name that starts `ahead` of the cursor. In text, one that starts with a digit must name something. */
function unquotedName(cursor: Cursor, ahead: number, wanted: Wanted, boundary: Boundary): Name | undefined {
  const run = cursor.match(NAME_RUN, ahead);
  if (!run) return undefined;
  return boundary === IN_TEXT && STARTS_WITH_DIGIT.test(run)
    ? cursor.names.longest(run, wanted, boundary)
    : cursor.names.cut(run, wanted, boundary);
}

/** The matcher that is called `ahead` of the cursor. A generator that starts the same run comes first, unless it holds the matcher. */
function matcherName(cursor: Cursor, ahead: number, boundary: Boundary): Name | undefined {
  const run = cursor.match(NAME_RUN, ahead);
  if (!run || !isAtParenthesis(cursor, ahead + run.length)) return undefined;
  const matcher = cursor.names.longest(run, "function", boundary);
  if (matcher?.length !== run.length || !cursor.names.isMatcher(matcher.path)) return undefined;
  const generator = cursor.names.longest(run, "generator", boundary);
  return !generator || run[generator.length] === "." ? matcher : undefined;
}

/** Whether the quote after a `#` ends what an earlier one began, as in `"I love C#", she said`. */
function closesDialogue(cursor: Cursor, ahead: number): boolean {
  const { text, position } = cursor;
  if (!cursor.match(/"(?![\p{L}\p{N}_])/uy, ahead) || text.lastIndexOf('"', position) < 0) return false;
  const length = quotedLength(cursor, ahead);
  return length === 0 || !cursor.names.isDeclared(normalName(text.substr(position + ahead + 1, length - 2)));
}

/** A quoted name is one name, unless only the path that it spells names something. */
function quotedName(cursor: Cursor, ahead: number): Name | undefined {
  if (closesDialogue(cursor, ahead)) return undefined;
  const { value, length } = readQuoted(cursor, ahead);
  if (value === "") cursor.fail("this name is empty", cursor.span(ahead + length), 'write "\\#" for a plain "#"');
  const name = normalName(value);
  const isPath = name.includes(".") && !cursor.names.isDeclared(name) && cursor.names.has(name, "generator");
  return { length, path: isPath ? name : escapeName(name) };
}

/** Adds the steps, such as `."first name"`, that quotes keep out of a run. They count only if they name something. */
function withMembers(cursor: Cursor, ahead: number, name: Name, boundary: Boundary): Name {
  let { length, path } = name;
  for (let steps = 1; cursor.peek(ahead + length) === "."; steps++) {
    cursor.limitChain(steps);
    const at = ahead + length + 1;
    const quoted = opensName(cursor.peek(at)) ? quotedLength(cursor, at) : 0;
    const run = cursor.text.substr(cursor.position + at, quoted) || cursor.match(MEMBER, at - 1)?.slice(1) || "";
    const stepUpTo = (end: number) =>
      `${path}.${escapeName(normalName(quoted ? run.slice(1, -1) : run.slice(0, end)))}`;
    let end = run.length;
    while (end > 0 && !(boundary(run, end) && cursor.names.has(stepUpTo(end), "generator"))) end = quoted ? 0 : end - 1;
    if (end === 0) break;
    path = stepUpTo(end);
    length += 1 + end;
  }
  return { length, path };
}

/** Scans the name of a generator that starts `ahead` of the cursor, if one does. */
function scanReference(cursor: Cursor, ahead: number, place: Place): boolean {
  const boundary = boundaryAt(place);
  const name = opensName(cursor.peek(ahead))
    ? quotedName(cursor, ahead)
    : cursor.match(/[~^](?=\.["“])|\^(?=[\s|)\]}]|$)/y, ahead)
      ? { length: 1, path: cursor.peek(ahead) ?? "" }
      : (matcherName(cursor, ahead, boundary) ?? unquotedName(cursor, ahead, "generator", boundary));
  if (!name) return false;
  const mayGoOn = opensName(cursor.peek(ahead)) || opensName(cursor.peek(ahead + name.length + 1));
  const { length, path } = mayGoOn ? withMembers(cursor, ahead, name, boundary) : name;
  scanUse(cursor, { length: ahead + length, path }, place, boundary);
  return true;
}

function scanCall(cursor: Cursor, type: string, ahead: number): boolean {
  const callee = cursor.match(CALLEE, ahead);
  if (!callee) return false;
  cursor.emit(type, ahead + callee.length, normalName(callee));
  scanBracketedCode(cursor, "(");
  return true;
}

function scanRepetition(cursor: Cursor, place: Place): boolean {
  const count = cursor.match(/\d+/y, 2);
  const bareCount = cursor.match(BARE_COUNT, 2);
  if (bareCount) cursor.fail("this count needs brackets", cursor.span(2 + bareCount.length), `write #*[${bareCount}]`);
  if (!count && cursor.peek(2) !== "[" && !cursor.match(CALLEE, 2)) return false;
  const { start } = cursor.emit("#*").loc;
  if (count) cursor.emit("number", count.length, readNumber(cursor, count));
  else if (!scanCall(cursor, "name", 0)) scanBracketedCode(cursor, "[");
  const next = cursor.peek();
  if (next === "`" || next === "{") scanTemplate(cursor, next === "{" ? "}" : "`");
  else if (next === "(") scanChoice(cursor, 1);
  else if (!scanReference(cursor, 0, place)) {
    const hint = "straight after the count, write a name, a {template} or a (choice|of|texts), as in #*3item";
    cursor.fail("this repetition has nothing to repeat", { start, end: cursor.span(1, -1).end }, hint);
  }
  return true;
}

function scanExpression(cursor: Cursor): true {
  const { isPure } = cursor;
  cursor.isPure = true;
  scanBracketedCode(cursor, "#[");
  cursor.isPure = isPure;
  return true;
}

/**
 * In code a bar also pipes all that stands before it into any function. That reading stays for `round`, and for a name
 * that the program has, which could always be piped into.
 */
function filterAt({ names }: Cursor, run: string, place: Place): Filter | undefined {
  const filter = names.filterOrFunction(run, boundaryAt(place));
  if (place.isText || filter?.fewestArguments === undefined) return filter;
  return filter.path === "round" || names.longest(run, "variable", IN_CODE) ? undefined : filter;
}

/** Chinese sets no space before a remark, so a full-width parenthesis that need not hold arguments must look as if it did. */
function opensFullWidth(cursor: Cursor, { path, takesArguments, fewestArguments }: Filter): boolean {
  if (fewestArguments === undefined) return path === "join";
  return takesArguments && (fewestArguments > 0 || argumentsAt(cursor) !== undefined);
}

/** `start` is where the markup began. */
function scanFilters(cursor: Cursor, place: Place, start: number): void {
  for (let count = 1; cursor.peek() === "|" && !place.barSeparates; count++) {
    cursor.limitChain(count);
    const run = cursor.match(LETTER_RUN, 1);
    const filter = run && filterAt(cursor, run, place);
    if (!filter) {
      if (run && place.isText) warnOfUnknownFilter(cursor, run);
      else if (place.isText) warnOfSpacedFilter(cursor);
      return;
    }
    cursor.emit("filterBar", 1);
    cursor.emit("name", filter.length, filter.path);
    const opensArguments = cursor.peek() === "(" || (cursor.peek() === "（" && opensFullWidth(cursor, filter));
    if (opensArguments && (filter.takesArguments || !place.isText)) scanBracketedCode(cursor, "(");
    else if (place.isText) warnOfFilterArguments(cursor, filter.path, filter.takesArguments);
  }
  if (!place.isText) return;
  warnOfFullWidthFilter(cursor);
  if (place.barSeparates) warnOfFilterAsAlternative(cursor, start);
  else warnOfSpacedFilter(cursor);
}

function warnOfUnknownFilter(cursor: Cursor, run: string): void {
  const word = run.slice(0, cursor.names.cut(run, "function", IN_TEXT).length);
  const hint = cursor.names.suggestFilter(word) ?? 'write "\\|" for a plain bar';
  const message = `no filter is named "${word}", so "|${word}" prints as text`;
  cursor.warn("UNKNOWN_FILTER", message, cursor.span(1 + word.length), hint);
}

/** Drops the space after an unquoted name, where it only marks the end of the name. */
function dropSpace(cursor: Cursor, reference: Token): void {
  if (cursor.peek() !== " " || cursor.spacing === "keep" || /["”]/.test(cursor.peek(-1) ?? "")) return;
  const isBeforeDigit = cursor.match(DIGIT, 1) !== undefined;
  if (isBeforeDigit && !cursor.spacing) {
    const quoted = `${cursor.tokens.at(-2)?.type === "number" ? "" : "#"}"${reference.value}"`;
    const digit = cursor.peek(1);
    const hint = `write ${quoted} ${digit} to keep it, or ${quoted}${digit} to drop it`;
    cursor.warn("DROPPED_SPACE", "the space between this name and the digit is dropped", cursor.span(1), hint);
  }
  const isUnspaced =
    cursor.match(UNSPACED_BEFORE) ?? cursor.match(UNSPACED_AFTER, 1) ?? cursor.match(FULL_WIDTH_PUNCTUATION, 1);
  if (cursor.spacing || isBeforeDigit || isUnspaced !== undefined) cursor.position++;
}

function scanUnfiltered(cursor: Cursor, place: Place): boolean {
  switch (cursor.peek(1)) {
    case "(":
      return scanChoice(cursor, 2) > 0;
    case "[":
      return scanExpression(cursor);
    case "*":
      return scanRepetition(cursor, place);
    case "@":
      return scanCall(cursor, "hook", 2);
    case "!":
      return scanCall(cursor, "macro", 2);
    default:
      if (!scanReference(cursor, 1, place)) return false;
      if (place.isText) scanRecordAccess(cursor);
      return true;
  }
}

/** Scans the markup that the `#` at the cursor starts, if it starts any. */
export function scanMarkup(cursor: Cursor, place: Place): boolean {
  if (cursor.peek(1) === "{" && place.isText) {
    if (cursor.isPure) throw impurity('"#{…}"', cursor.span(2));
    scanBracketedCode(cursor, "#{");
    return true;
  }
  const start = cursor.position;
  if (!scanUnfiltered(cursor, place)) return false;
  scanFilters(cursor, place, start);
  const last = cursor.tokens[cursor.tokens.length - 1];
  if (!place.isText || last.type !== "reference") return true;
  if (!/["”]/.test(cursor.peek(-1) ?? "")) warnOfGeneratorArguments(cursor, last);
  dropSpace(cursor, last);
  return true;
}

/** Scans `$p=#name`, if that stands here. */
function scanBinding(cursor: Cursor, place: Place): boolean {
  const written = cursor.match(BOUND_NAME, 1);
  if (!written) return false;
  const { position } = cursor;
  const name = normalName(written);
  const { loc } = cursor.emit("binding", 1 + written.length, `$${name}`);
  cursor.emit("=");
  if (!scanMarkup(cursor, place)) {
    cursor.tokens.length -= 2;
    cursor.position = position;
    return false;
  }
  cursor.names.bind(name);
  cursor.bindings ??= new Map();
  if (!cursor.bindings.has(name)) cursor.bindings.set(name, { loc, isReadEarlier: !!cursor.reads?.has(name) });
  return true;
}

/** Scans the variable that the `$` at the cursor starts in text, if it starts one. */
export function scanVariable(cursor: Cursor, place: Place): boolean {
  if (scanBinding(cursor, place)) return true;
  const name = unquotedName(cursor, 1, "variable", IN_TEXT);
  // A price stays a price, even in a file that has a line named `5`.
  if (!name || /^\p{N}+(?:\\\.\p{N}+)?$/u.test(name.path)) return false;
  cursor.emitRead("variable", 1 + name.length, "$", name.path);
  scanAccess(cursor, place, cursor.position - 1 - name.length);
  return true;
}

/** Scans what may follow a variable in text: indexes, and then a member, or an `else` and filters. */
export function scanAccess(cursor: Cursor, place: Place, start: number): void {
  let indexes = 0;
  while (cursor.peek() === "[") {
    cursor.limitChain(++indexes);
    scanBracketedCode(cursor, "[");
  }
  if (scanMember(cursor, place, start)) return;
  const fallback = indexes > 0 ? cursor.match(/ +else +(?=["'“‘])/y) : undefined;
  if (fallback && quotedLength(cursor, fallback.length) > 0) {
    cursor.skipSpace();
    cursor.emit("else");
    cursor.skipSpace();
    scanString(cursor);
  }
  scanFilters(cursor, place, start);
}
