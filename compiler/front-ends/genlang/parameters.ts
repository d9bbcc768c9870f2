/** Reads `name($a, $b : str = "x")`, the line that opens a generator with parameters. */
import type { Node, Var } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import { BLOCK_NAME } from "../../keywords.js";
import { refuseColon } from "./blocks.js";
import { stored } from "./build.js";
import { matchAt, NAME } from "./characters.js";
import type { Cursor } from "./cursor.js";
import type { Line } from "./layout.js";
import { checkTree, parseLine } from "./line-parser.js";
import type { Names } from "./names.js";
import { closeBracket, scanCode } from "./scan-code.js";
import { scanString } from "./scan-strings.js";
import { scanWeight } from "./scan-text.js";
import { readHead } from "./variables.js";

export interface Signature {
  name: string;
  params: Var[];
  weight?: Node;
}

const HEAD = String.raw`(?:${BLOCK_NAME}|"(?:[^"\\]|\\.){1,1000}"|“[^”]{1,1000}”)[(（]\s*\$${NAME}`;
const START = new RegExp(String.raw`^(?:\^[\d.eE+-]{1,40}\s+|\^\[.{1,1000}?\]\s*)?${HEAD}`, "u");
const AT_HEAD = new RegExp(HEAD, "uy");
const PARAMETER = new RegExp(String.raw`\$${NAME}`, "uy");
const FORM = 'a generator with parameters starts like greet($who, $title : str = "friend")';

export const mayHaveParameters = ({ text, children }: Line): boolean =>
  children.length > 0 && START.test(text) && /[)）][:：]?$|^[^)）]*$/.test(text);

const CALL = new RegExp(String.raw`(?<!\\)#(${BLOCK_NAME})[(（]`, "gu");

/** Each name that stands between a `#` and a parenthesis. */
export const calledNames = (source: string): Set<string> =>
  new Set(Array.from(source.matchAll(CALL), ([, name]) => normalName(name)));

/** Advice for a template that was perhaps meant to have parameters. */
export const hintForNearSignature = ({ text }: Line): string | undefined =>
  /^[^#$]{1,200}[(（][^#]{0,200}\$.*[)）][:：]?$/.test(text)
    ? `${FORM}, with no space before "(", and quotes around a name of several words`
    : undefined;

function readParameter(cursor: Cursor, params: Var[]): void {
  if (!matchAt(PARAMETER, cursor.code, cursor.position)) {
    const word = cursor.match(/[^\s,，)）]+|./y) ?? "";
    cursor.fail(
      `expected a parameter, but found "${word}"`,
      cursor.span(word.length),
      'its name starts with "$", as in $who',
    );
  }
  const { tokens } = cursor;
  const { start } = cursor.span(1);
  const parameter = readHead(cursor);
  const placeSoFar = () => ({ start, end: tokens[tokens.length - 1].loc.end });
  parameter.loc = placeSoFar();
  params.push(parameter);
  if (parameter.once)
    cursor.fail('a parameter cannot be "once", since each call has its own', parameter.loc, 'remove "once"');
  if (tokens[tokens.length - 1].type === ":")
    cursor.fail('expected a type after ":"', parameter.loc, "a type is num, str, bool, list, a domain or a generator");
  if (cursor.code[cursor.position] !== "=") return;
  const sign = cursor.emit("=");
  const from = tokens.length;
  scanCode(cursor, ",");
  if (tokens.length === from) cursor.fail('expected a default after "="', sign.loc, 'for empty text, write ""');
  const value = parseLine("ExpressionLine", cursor, from);
  checkTree(value, cursor);
  parameter.value = stored(value);
  parameter.loc = placeSoFar();
}

/**
 * Fills in `signature` as it goes, so that a fault does not make each call a fault too. Text may be left over.
 * `inner` holds the names that the defaults can see, which the weight cannot.
 */
export function readSignature(cursor: Cursor, signature: Signature, inner: Names): void {
  scanWeight(cursor);
  if (cursor.tokens.length > 0) signature.weight = parseLine("OptionLine", cursor).weight;
  checkTree(signature.weight, cursor);
  cursor.skipSpace();
  if (!cursor.match(AT_HEAD)) return;
  cursor.names = inner;
  const isQuoted = cursor.match(/["“]/y) !== undefined;
  const name = isQuoted
    ? scanString(cursor, "definition")
    : cursor.emit("definition", cursor.code.indexOf("(", cursor.position) - cursor.position).value;
  signature.name = normalName(name);
  const opener = cursor.emit("(");
  for (cursor.skipSpace(); !cursor.isAtEnd && cursor.code[cursor.position] !== ")"; cursor.skipSpace()) {
    readParameter(cursor, signature.params);
    const next = cursor.code[cursor.position];
    if (next === ",") cursor.emit(",");
    else if (next && next !== ")") cursor.fail('expected "," or ")" after this parameter', cursor.span(1), FORM);
  }
  closeBracket(cursor, opener);
  if (cursor.position === cursor.text.length - 1) refuseColon(cursor);
}
