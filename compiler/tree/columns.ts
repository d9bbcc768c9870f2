/**
 * A column is a constant list with one member for each entry of a pick, read at the entry that was drawn. In the tree it
 * is an ordinary `index`, whose variable is known to lie within the list.
 */
import { List } from "../../runtime-lib/values.js";
import { builtin, constant, read } from "./build.js";
import type { Expression, Variable } from "./nodes.js";

export interface Column {
  index: Variable;
  list: List;
}

export const column = ({ index, list }: Column): Expression => builtin("index", [constant(list), read(index)]);

export function columnOf(expression: Expression): Column | undefined {
  if (expression.kind !== "builtin" || expression.name !== "index") return undefined;
  const [list, index] = expression.args;
  if (list.kind !== "constant" || !(list.value instanceof List) || index.kind !== "read") return undefined;
  return index.variable.below === list.value.items.length ? { index: index.variable, list: list.value } : undefined;
}

export const stringsOf = ({ items }: List): string[] | undefined =>
  items.every((item) => typeof item === "string") ? items : undefined;

/** The first member, if they are whole numbers that count up from it. */
export function startOfCount({ items }: List): number | undefined {
  const [first] = items;
  if (typeof first !== "number") return undefined;
  return items.every((item, i) => Number.isSafeInteger(item) && Object.is(item, first + i)) ? first : undefined;
}
