/** Scans what may follow the name in `#name`: the arguments of a call, or the conditions and the column of a draw. */
import { type Boundary, IN_CODE } from "../../genson/boundary.js";
import { parametersOf, tableOf } from "../../genson/lookup.js";
import { escapeName, normalName } from "../../genson/path.js";
import { matchAt, NAME, QUOTES } from "./characters.js";
import type { Cursor } from "./cursor.js";
import { columnAmong, type Name } from "./names.js";
import { closeBracket, scanBracketedCode, scanCode } from "./scan-code.js";
import type { Place } from "./scan-markup.js";
import { readQuoted, scanString } from "./scan-strings.js";

const COLUMN = /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,1000}/uy;
const CONDITION = new RegExp(String.raw`\(\s*(?:${NAME}|"[^"]{0,200}")\s*=(?![=>])`, "uy");
const CONDITION_FORM = 'a draw looks like #metal(gender = "f"), and "\\(" is a plain parenthesis';

export const isAtParenthesis = (cursor: Cursor, ahead = 0): boolean => cursor.match(/[(（]/y, ahead) !== undefined;

/** The column that a dot `ahead` of the cursor leads to, with the dot. A name that is no column is kept for the error. */
export function columnAt(cursor: Cursor, ahead: number, columns: string[], boundary: Boundary): Name | undefined {
  if (cursor.peek(ahead) !== ".") return undefined;
  // A sentence may end in a full stop and a closing quote, so a quoted name counts only if it is a column.
  if (cursor.match(/"[^"]+"|“[^”]+”/y, ahead + 1)) {
    const quoted = cursor.fork((trial) => readQuoted(trial, ahead + 1));
    const path = quoted && normalName(quoted.value);
    return path && columns.includes(path) ? { length: 1 + quoted.length, path } : undefined;
  }
  const run = cursor.match(COLUMN, ahead + 1);
  const column = run && columnAmong(run, columns, boundary);
  if (!column) return undefined;
  const isMethod = boundary === IN_CODE && isAtParenthesis(cursor, ahead + 1 + column.length);
  const isKnown = columns.includes(column.path);
  return isMethod || (!isKnown && /^\p{N}/u.test(run)) ? undefined : { ...column, length: 1 + column.length };
}

function scanCondition(cursor: Cursor): void {
  const isQuoted = QUOTES.has(cursor.peek() ?? "");
  const word = cursor.match(COLUMN);
  if (isQuoted) scanString(cursor, "column");
  else if (word) cursor.emit("column", word.length);
  else cursor.fail("expected the name of a column", cursor.span(1), CONDITION_FORM);
  const column = cursor.tokens[cursor.tokens.length - 1];
  column.value = normalName(column.value);
  cursor.skipSpace();
  const sign = matchAt(/[=!<>]*/y, cursor.code, cursor.position);
  if (sign && sign !== "=")
    cursor.fail(
      `a draw cannot test a column with "${sign}"`,
      cursor.span(sign.length),
      'write "=" and the value that the cell must have',
    );
  if (!sign) cursor.fail(`expected "=" and a value after "${column.value}"`, column.loc, CONDITION_FORM);
  cursor.emit("=");
  // In `a = 1 and b = 2` the second sign would be taken for an assignment.
  scanCode(cursor, ",", "=");
  if (cursor.code[cursor.position] === "=")
    cursor.fail('did not expect a second "="', cursor.span(1), 'separate conditions with ",", or compare with "=="');
}

/** Scans `(column = value, …)` and any `.column` after it. */
function scanDraw(cursor: Cursor, columns: string[], boundary: Boundary): void {
  const opener = cursor.emit("(");
  cursor.within(opener, () => {
    for (cursor.skipSpace(); !cursor.isAtEnd && cursor.code[cursor.position] !== ")"; cursor.skipSpace()) {
      scanCondition(cursor);
      if (cursor.code[cursor.position] !== ",") return;
      cursor.emit(",");
    }
  });
  closeBracket(cursor, opener);
  const column = columnAt(cursor, 0, columns, boundary);
  if (!column) return;
  cursor.emit("columnDot", 1);
  cursor.emit("column", column.length - 1, column.path);
}

/**
 * Scans a name that takes `length` characters from the cursor, and the parenthesis after it, if they make a draw. In
 * code any name with conditions does, since the outline knows no tables, and the resolver can say what the name is.
 */
export function scanIfDraw(cursor: Cursor, { length, path }: Name, boundary: Boundary): boolean {
  if (!isAtParenthesis(cursor, length)) return false;
  const target = cursor.names.generator(path);
  // In code a bare name may also be that of a function, which then comes first.
  if (cursor.peek() !== "#" && boundary === IN_CODE && cursor.names.has(path, "function")) return false;
  const table = target && tableOf(target);
  const condition = matchAt(CONDITION, cursor.code, cursor.position + length);
  if (condition && target && parametersOf(target)) {
    const hint = "give the values alone, in the order of the parameters";
    cursor.fail("an argument has no name", cursor.span(condition.length - 1, length + 1), hint);
  }
  if (!table && !(condition && boundary === IN_CODE && (cursor.peek() === "#" || cursor.names.isBlind))) return false;
  cursor.emit("table", length, path);
  scanDraw(cursor, table?.node.columns ?? [], boundary);
  return true;
}

/** Scans a reference, whose sigil and name take `length` characters, with whatever its kind lets follow. */
export function scanUse(cursor: Cursor, name: Name, { isText }: Place, boundary: Boundary): void {
  const { length, path } = name;
  if (scanIfDraw(cursor, name, boundary)) return;
  const mayGoOn = cursor.match(/[.(（]/y, length) !== undefined;
  const target = mayGoOn ? cursor.names.generator(path) : undefined;
  const takesArguments = () => (target ? parametersOf(target) : cursor.names.isMatcher(path));
  if (isAtParenthesis(cursor, length) && (!isText || takesArguments())) {
    cursor.emit("callee", length, path);
    scanBracketedCode(cursor, "(");
    return;
  }
  const table = target && tableOf(target);
  const column = table && columnAt(cursor, length, table.node.columns, boundary);
  if (column) cursor.emit("reference", length + column.length, `${path}.${escapeName(column.path)}`);
  else cursor.emit("reference", length, path);
}
