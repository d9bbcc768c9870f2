/** Constants as a file holds them. */
import { type StoredValue, storeValue } from "../../runtime-lib/stored-values.js";
import { type Domain, List, Row, type Value } from "../../runtime-lib/values.js";

/** The columns of a list of rows that all have the same. */
function sharedColumns({ items }: List): string[] | undefined {
  if (!(items[0] instanceof Row)) return undefined;
  const columns = [...items[0].entries.keys()];
  const fits = (row: Value) =>
    row instanceof Row &&
    row.entries.size === columns.length &&
    [...row.entries.keys()].every((key, i) => key === columns[i]);
  return items.every(fits) ? columns : undefined;
}

/** As `storeValue`, but the rows of a table name their columns once. */
export function storeConstant(value: Value, keyOf: (domain: Domain) => number): StoredValue {
  const columns = value instanceof List && sharedColumns(value);
  if (!columns) return storeValue(value, keyOf);
  const cells: StoredValue[] = [];
  for (const row of value.items as Row[]) for (const cell of row.entries.values()) cells.push(storeValue(cell, keyOf));
  return { columns, cells };
}
