/** Respells the numbers of a spreadsheet that has decimal commas, or a typesetter's minus signs. */
import { numberIn } from "./columns.js";
import type { Line, Sheet } from "./sheet.js";

/** Such as `12`, `1,5` and `1.234,5`. Spaces may group the digits too. */
const WITH_COMMA = /^-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[. \u00a0\u202f]\d{3})+)(?:,\d+)?$/;

/** The mark could be a decimal one, or could group thousands. */
const EITHER_WAY = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

const respelt = (cell: string): string => cell.replace(/[^\d,-]/g, "").replace(",", ".");

const isPlain = (cell: string): boolean => numberIn(cell) !== undefined;

const isEuropean = (cell: string): boolean => WITH_COMMA.test(cell) && isPlain(respelt(cell));

const provesComma = (cell: string): boolean => cell.includes(",") && !EITHER_WAY.test(cell) && isEuropean(cell);

const provesPoint = (cell: string): boolean => cell.includes(".") && !EITHER_WAY.test(cell) && isPlain(cell);

const withHyphen = (cell: string): string => (cell[0] === "−" ? `-${cell.slice(1)}` : cell);

const isNumber = (cell: string): boolean => isPlain(withHyphen(cell)) || isEuropean(withHyphen(cell));

/** Changes the cells in place. A column that could mean two things stays as it is written, with a warning, and is in the result. */
export function respellDecimals(sheet: Sheet, rows: Line[], used: number[]): Set<number> {
  const doubted = new Set<number>();
  const all = (column: number, test: (cell: string) => boolean) =>
    rows.every(({ cells }) => !cells[column] || test(cells[column]));
  const find = (column: number, test: (cell: string) => boolean) =>
    rows.find(({ cells }) => cells[column] && test(cells[column]));
  const numeric = used.filter((column) => all(column, isNumber));
  for (const { cells } of rows) for (const column of numeric) cells[column] &&= withHyphen(cells[column]);
  const hasCommas = numeric.some((column) => find(column, provesComma));
  const hasPoints = numeric.some((column) => find(column, provesPoint));

  for (const column of numeric) {
    const warn = (row: Line, problem: string, hint: string) => {
      doubted.add(column);
      sheet.report("warning", "AMBIGUOUS_TABLE", row, column, `${row.cells[column]} ${problem}`, hint);
    };
    const comma = find(column, (cell) => cell.includes(","));
    const point = find(column, provesPoint);
    const doubtful = find(column, (cell) => EITHER_WAY.test(cell));
    if (comma && point) {
      const problem = `has a comma and ${point.cells[column]} in row ${point.number} has a point, so the column stays text`;
      warn(comma, problem, "use one decimal mark");
    } else if (find(column, provesComma) || (comma && hasCommas && !hasPoints)) {
      for (const { cells } of rows) cells[column] &&= respelt(cells[column]);
    } else if (comma) {
      warn(
        comma,
        "could have a decimal comma or a thousands separator, so the column stays text",
        "save the numbers without separators, and with a decimal point",
      );
    } else if (doubtful && !point && (hasCommas || (sheet.delimiter === ";" && !hasPoints))) {
      warn(
        doubtful,
        "is read with a decimal point, but in such a file the point may group thousands",
        "save the numbers without separators, or with another number of decimals",
      );
    }
  }
  return doubted;
}
