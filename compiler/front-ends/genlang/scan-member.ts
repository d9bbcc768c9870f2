/**
 * Scans `.key` after a variable in text. Only a sample can tell whether that is a member or text, as in `$file.txt`. So
 * the indexes and filters that follow are read twice: as code for the one case, and as text for the other.
 */
import { FUNCTION_NAMES } from "../../callables.js";
import { IN_CODE } from "../../genson/boundary.js";
import type { Node } from "../../genson/nodes.js";
import { text } from "./build.js";
import type { Cursor } from "./cursor.js";
import { checkTree, parseLine } from "./line-parser.js";
import { warnOfMethod } from "./near-filters.js";
import { type Place, scanAccess } from "./scan-markup.js";
import { scanText } from "./scan-text.js";

const KEYS = /(?=[\p{L}\p{N}_])(?:[\p{L}\p{M}\p{N}_]|[.-](?=[\p{L}\p{N}_])){1,1000}/uy;

/** Whether each bare name in the code means something. In `$site.com[sic]` the brackets are plainly text. */
function namesAreKnown({ tokens, names }: Cursor): boolean {
  return tokens.every(({ type, value }, i) => {
    if (type !== "name" || value[0] === "$" || value === "i") return true;
    const filter = names.filterOrFunction(value, IN_CODE);
    if (tokens[i + 1]?.type === "(") return FUNCTION_NAMES.has(value) || filter !== undefined;
    if (tokens[i - 1].type === "filterBar" && filter?.fewestArguments) return false;
    return (
      [".", "filterBar"].includes(tokens[i - 1].type) ||
      !!names.longest(value, "variable", IN_CODE) ||
      names.filter(value, IN_CODE) !== undefined
    );
  });
}

/** What follows the keys as code, if it is sound code. */
function readAsCode(cursor: Cursor, place: Place, start: number): Cursor | undefined {
  return cursor.fork((code) => {
    code.emit("found", 0);
    scanAccess(code, place, start);
    if (!namesAreKnown(code)) return undefined;
    if (place.barSeparates && cursor.text.slice(cursor.position, code.position).includes("|")) return undefined;
    checkTree(parseLine("OptionLine", code).value, code);
    return code;
  });
}

function readAsText(cursor: Cursor, end: number): Node {
  const read = cursor.fork((plain) => {
    scanText(plain);
    const { value } = parseLine("OptionLine", plain);
    checkTree(value, plain);
    cursor.join(plain);
    return value;
  }, end);
  return read ?? text({ value: cursor.text.slice(cursor.position, end), loc: cursor.span(end - cursor.position) });
}

/** `start` is where the variable began. */
export function scanMember(cursor: Cursor, place: Place, start: number): boolean {
  const keys = cursor.peek() === "." ? cursor.match(KEYS, 1) : undefined;
  if (!keys) return false;
  cursor.emit(".");
  cursor.emit("name", keys.length);
  warnOfMethod(cursor, keys, start);
  const code = cursor.mayFork && cursor.match(/[[｜]| {0,4}\|/y) ? readAsCode(cursor, place, start) : undefined;
  if (!code) return true;
  for (const { code: kind, message, loc, hint } of code.warnings) {
    // The bar in `$file.txt|size` is text, unless a filter was nearly spelt.
    if (kind !== "UNKNOWN_FILTER" || hint?.startsWith("did you mean")) cursor.warn(kind, message, loc, hint);
  }
  if (code.position === cursor.position) return true;
  const node = readAsText(cursor, code.position);
  cursor.join(code);
  for (const token of code.tokens) cursor.tokens.push(token);
  cursor.position = code.position;
  cursor.emit("otherwise", 0).node = node;
  return true;
}
