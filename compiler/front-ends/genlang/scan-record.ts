/** Scans `#customer.email` and `#customer.at(3).email` in text, which mean what they would within `#[…]`. */
import { IN_TEXT } from "../../genson/boundary.js";
import { inside } from "../../genson/lookup.js";
import { columnsOf, isRecord } from "../../genson/records.js";
import type { Cursor, Token } from "./cursor.js";
import { columnAt } from "./scan-arguments.js";
import { scanBracketedCode } from "./scan-code.js";

/** The cursor is just past a reference. What is neither `at` nor a column stays text, and the resolver warns of it. */
export function scanRecordAccess(cursor: Cursor): void {
  const { tokens } = cursor;
  const reference = tokens.at(-1) as Token;
  const target = cursor.peek() === "." && reference.type === "reference" && cursor.names.generator(reference.value);
  const record = target ? inside(target) : undefined;
  if (!record || !isRecord(record)) return;
  const first = tokens.length - 1;

  if (cursor.match(/\.at[(（]/y)) {
    cursor.emit(".");
    cursor.emit("name", "at".length);
    const { isPure } = cursor;
    cursor.isPure = true;
    scanBracketedCode(cursor, "(");
    cursor.isPure = isPure;
  }
  const columns = columnsOf(record).map(({ name }) => name);
  const column = columnAt(cursor, 0, columns, IN_TEXT);
  if (column && columns.includes(column.path) && !/["“]/.test(cursor.peek(1) ?? "")) {
    cursor.emit(".");
    cursor.emit("name", column.length - 1, column.path);
  }
  if (tokens.at(-1) === reference) return;
  const { start } = reference.loc;
  tokens.splice(first, 0, { type: "#[", value: "#[", loc: { start, end: start } });
  cursor.emit("]", 0, "]");
}
