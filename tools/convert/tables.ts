/** Writes `#table` blocks, and draws from them. */
import { typeColumns } from "../../compiler/front-ends/table/columns.js";
import type { Cell, Draw, Table } from "../../compiler/genson/nodes.js";
import { printNumber } from "../../runtime-lib/printing.js";
import { type Context, type Line, refuse } from "./context.js";
import { cellText, numeral, wordOrQuoted } from "./spelling.js";

/** A longer cell does not push the others aside. */
const WIDEST_COLUMN = 32;

const textOf = (cell: Cell): string => (typeof cell === "number" ? printNumber(cell) : (cell ?? ""));

function aligned(rows: string[][]): Line[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, { [column]: { length } }) => (length > WIDEST_COLUMN ? widest : Math.max(widest, length)), 0),
  );
  return rows.map((row) => ({
    source: row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join(" | ")
      .trimEnd(),
  }));
}

/** The names of the columns, and then the rows. */
export function tableLines({ columns, rows, weights, loc }: Table, context: Context): Line[] {
  const texts = rows.map((row) => row.map(textOf));
  const typed = typeColumns(texts);
  const retyped = columns.find((_, column) => rows.some((row, i) => row[column] !== typed[i][column]));
  if (columns.includes("")) refuse(context, "a column without a name", loc);
  else if (retyped !== undefined) {
    const hint = "a column holds numbers and nil if each of its cells spells a number or is empty, and otherwise text";
    refuse(context, `the column "${retyped}" with its cells as they are`, loc, hint);
  }
  const lines = texts.map((row, i) => {
    const [first, ...others] = row.map(cellText);
    const weight = weights?.[i] ?? 1;
    return [weight === 1 && first ? first : `^${numeral(weight)} ${first}`, ...others];
  });
  return aligned([columns.map(cellText), ...lines]);
}

/** What follows the name of the table. `values` are those of the conditions, as source. */
export function drawTail({ where, column }: Draw, values: string[]): string {
  const conditions = where.map((condition, i) => `${wordOrQuoted(condition.column)} = ${values[i]}`);
  return `(${conditions.join(", ")})${column === undefined ? "" : `.${wordOrQuoted(column)}`}`;
}
