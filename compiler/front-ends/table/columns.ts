/** Decides which columns of a table hold numbers, and which `true` and `false`. */
import { fromGenerated } from "../../../runtime-lib/printing.js";
import type { Cell } from "../../genson/nodes.js";

/** The number that a cell spells as it prints, zeros after the point aside. So `1.50` is one, and `02134` is not. */
export function numberIn(cell: string): number | undefined {
  const value = fromGenerated(/^-?\d+\.\d+$/.test(cell) ? cell.replace(/\.?0{1,400}$/, "") : cell);
  return typeof value === "number" ? value : undefined;
}

/** Spreadsheets write `TRUE`, and Python `True`. */
export const isBoolean = (cell: string): boolean => /^(?:true|false)$/i.test(cell);

/** A column with no cell filled stays text, since nil would print as `None`. */
function readerOf(rows: string[][], column: number): (cell: string) => Cell {
  const holds = (test: (cell: string) => boolean) =>
    rows.every((row) => row[column] === "" || test(row[column])) && rows.some((row) => row[column] !== "");
  if (holds((cell) => numberIn(cell) !== undefined)) return (cell) => numberIn(cell) ?? null;
  return holds(isBoolean) ? (cell) => cell && cell.toLowerCase() === "true" : (cell) => cell;
}

/** Takes rows of trimmed cells, all of one length. An empty cell of a numeric column becomes nil. */
export function typeColumns(rows: string[][]): Cell[][] {
  const readers = (rows[0] ?? []).map((_, column) => readerOf(rows, column));
  return rows.map((row) => row.map((cell, column) => readers[column](cell)));
}
