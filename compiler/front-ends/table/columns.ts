/** Decides which columns of a table hold numbers. */
import { fromGenerated } from "../../../runtime-lib/printing.js";

export type Cell = string | number | null;

/** The number that a cell spells as it prints, zeros after the point aside. So `1.50` is one, and `02134` is not. */
export function numberIn(cell: string): number | undefined {
  const value = fromGenerated(/^-?\d+\.\d+$/.test(cell) ? cell.replace(/\.?0{1,400}$/, "") : cell);
  return typeof value === "number" ? value : undefined;
}

/** A column with no cell filled stays text, since nil would print as `None`. */
const isNumeric = (rows: string[][], column: number): boolean =>
  rows.every((row) => row[column] === "" || numberIn(row[column]) !== undefined) &&
  rows.some((row) => row[column] !== "");

/** Takes rows of trimmed cells, all of one length. An empty cell of a numeric column becomes nil. */
export function typeColumns(rows: string[][]): Cell[][] {
  const numeric = (rows[0] ?? []).map((_, column) => isNumeric(rows, column));
  return rows.map((row) => row.map((cell, column) => (numeric[column] ? (numberIn(cell) ?? null) : cell)));
}
