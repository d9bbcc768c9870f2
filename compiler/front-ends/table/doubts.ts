/** Warns of what a spreadsheet holds for its reader's sake, and a table would take as data. */
import type { Stray } from "../../genson/strays.js";
import { numberIn } from "./columns.js";
import { aboutCell, type Line, type Sheet } from "./sheet.js";
import { findStray } from "./strays.js";

const TOTAL = /^(?:(?:grand |sub)?totals?|totale|sum|summe|gesamt|somme|suma|итого|合计|总计|合計|總計)\s*[:：]?$/i;

const FAILED_FORMULA = /^#(?:N\/A|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|ERROR!)$/;

/** Such as `1,200.25`, `7E+00`, `７`, `1.200.000`, and the accountant's `(3)` and `3-`. */
const isFormatted = (cell: string): boolean =>
  /^-?(?:[1-9]\d{0,2}(?:[,' \u00a0\u202f]\d{3})+(?:\.\d+)?|\d(?:[.,]\d+)?E[-+]\d+)$/i.test(cell) ||
  /^(?:\(\d[\d.,]*\)|\d[\d.,]*-|-?[1-9]\d{0,2}(?:\.\d{3}){2,})$/.test(cell) ||
  (/[０-９]/.test(cell) && numberIn(cell.normalize("NFKC")) !== undefined);

/** The rows without a last one that adds up the others. */
export function withoutTotal(sheet: Sheet, rows: Line[], used: number[]): Line[] {
  const last = rows[rows.length - 1];
  const label = last.cells.findIndex((cell) => cell !== "");
  if (rows.length < 3 || !TOTAL.test(last.cells[label])) return rows;
  const others = rows.slice(0, -1);
  const addsUp = (column: number) => {
    const sum = others.reduce((sum, { cells }) => sum + Number(cells[column] || 0), 0);
    return sum !== 0 && Math.abs(Number(last.cells[column]) - sum) <= Math.abs(sum) * 1e-3;
  };
  if (!used.some(addsUp)) return rows;
  const problem = "this row adds up the others, so it is left out";
  sheet.report("warning", "AMBIGUOUS_TABLE", last, label, problem, "remove the row, or name it otherwise to keep it");
  return others;
}

/** Gives one warning for a column at most. A stray cell may be meant, so it is given back without one. */
export function checkCells(sheet: Sheet, rows: Line[], column: number, name: string): Stray[] {
  const warn = (row: Line, problem: string, hint: string) =>
    sheet.report("warning", "AMBIGUOUS_TABLE", row, column, `${row.cells[column]} ${problem}`, hint);
  const failed = rows.find(({ cells }) => FAILED_FORMULA.test(cells[column]));
  if (failed) {
    warn(failed, "is the error of a formula, and is read as text", "mend the formula, or empty the cell");
    return [];
  }
  const isOdd = ({ cells }: Line) => !!cells[column] && numberIn(cells[column]) === undefined;
  const first = rows.find(isOdd);
  if (first && rows.every((row) => !isOdd(row) || isFormatted(row.cells[column]))) {
    warn(first, "is not a number as it prints, so the column is text", "save the column as plain numbers");
    return [];
  }
  const stray = findStray(rows.map(({ cells }) => cells[column] ?? ""));
  if (!stray) return [];
  const row = rows[stray.index];
  return [
    { column: name, loc: sheet.locate(row, column), message: aboutCell(row, column, stray.problem), hint: stray.hint },
  ];
}

/** Some programs leave out the empty cells that end a row, but a stray line break or a footnote looks the same. */
export function warnOfShortRow(sheet: Sheet, rows: Line[], used: number[]): void {
  const last = used[used.length - 1];
  const short = rows.find(({ cells }) => cells.length <= last);
  if (!short) return;
  const hint = `end the row with ${JSON.stringify(sheet.delimiter)} for each empty cell, and put quotes around a cell that holds a line break`;
  sheet.report(
    "warning",
    "AMBIGUOUS_TABLE",
    short,
    short.cells.length,
    "the row ends early, so its last cells are read as empty",
    hint,
  );
}
