/** Code for columns, where something is cheaper than reading a constant list. */
import type { List } from "../../runtime-lib/values.js";
import { builtin, constant, read, text } from "../tree/build.js";
import { columnOf, startOfCount, stringsOf } from "../tree/columns.js";
import type { Alternative, Expression } from "../tree/nodes.js";
import type { Emitter } from "./emitter.js";

/** The same value by arithmetic on the index, if the expression is a column that has so simple a form. */
export function byArithmetic(expression: Expression): Expression | undefined {
  const found = columnOf(expression);
  if (!found) return undefined;
  const { items } = found.list;
  const withIndex = (name: string, number: number) => builtin(name, [read(found.index), constant(number)]);
  const start = startOfCount(found.list);
  if (start !== undefined) return start === 0 ? read(found.index) : withIndex("+", start);
  if (!items.every((item) => typeof item === "boolean")) return undefined;
  for (const truth of [true, false]) {
    const first = items.indexOf(truth);
    if (first === items.lastIndexOf(truth)) return withIndex(truth ? "==" : "!=", first);
    if (first > items.lastIndexOf(!truth)) return withIndex(truth ? ">=" : "<", first);
  }
  return undefined;
}

const tables = new WeakMap<List, Alternative[]>();

/** Prints the value if it is a column of strings, and says whether it did. */
export function emitTextAt(emitter: Emitter, value: Expression): boolean {
  const found = columnOf(value);
  const texts = found && stringsOf(found.list);
  if (!found || !texts) return false;
  const options = tables.get(found.list) ?? texts.map((entry) => ({ weight: 1, body: text(entry) }));
  tables.set(found.list, options);
  emitter.emit("TextAt", [emitter.variable(found.index), emitter.data.table(options, "texts")]);
  return true;
}
