/** Finds the row of a spreadsheet that names the columns, below any title. */
import { normalName } from "../../genson/path.js";
import { filledIn, type Line, type Sheet } from "./sheet.js";

/** A title and its notes take at most this many rows. */
const LONGEST_TITLE = 20;

const isNumeral = (cell: string): boolean => /^[-+−]?\d[\d.,]*$/.test(cell);

const firstFilled = ({ cells }: Line): number => cells.findIndex((cell) => cell !== "");

const followsGap = (lines: Line[], i: number): boolean => lines[i].number > lines[i - 1].number + 1;

/**
 * The header's place among `lines`, none of which is empty. A title is a row of one cell, or narrower rows with an empty
 * one below them.
 */
export function findHeader(lines: Line[]): number {
  let widest = 0;
  let header = -1;
  for (const [i, line] of lines.slice(0, LONGEST_TITLE).entries()) {
    const width = filledIn(line);
    const standsOut = header < 0 || (width > widest && followsGap(lines, i) && !line.cells.some(isNumeral));
    // A lone name to the right of the cells below it is a header that lacks its first name.
    const isLoneName = lines[i + 1] && !followsGap(lines, i + 1) && firstFilled(line) > firstFilled(lines[i + 1]);
    if (standsOut && (width > 1 || (isLoneName && lines[i + 1].cells.some(isNumeral)))) header = i;
    widest = Math.max(widest, width);
  }
  return header < 0 ? lines.findIndex((line) => filledIn(line) > 1) : header;
}

/** Names such as 2020, 2021 and 2022. */
function isSeries(numerals: string[]): boolean {
  const [first, second] = numerals.map(Number);
  const step = second - first;
  return (
    numerals.length > 1 &&
    step > 0 &&
    (numerals.length > 2 || step === 1) &&
    numerals.every((numeral, i) => Number(numeral) === first + i * step)
  );
}

/** Reports what is wrong with the names of the `used` columns, and says whether they can be used. */
export function checkHeader(sheet: Sheet, header: Line, rows: Line[], used: number[]): boolean {
  const seen = new Map<string, number>();
  for (const column of used) {
    const name = normalName(header.cells[column] ?? "");
    if (name === "") {
      const row = rows.find(({ cells }) => cells[column]) as Line;
      const problem = `${JSON.stringify(row.cells[column])} stands in a column that has no name in row ${header.number}`;
      const isSplit =
        row.cells.length > header.cells.length && rows.some(({ cells }) => cells.length === header.cells.length);
      const hint = isSplit
        ? `put quotes around a cell that holds ${JSON.stringify(sheet.delimiter)}`
        : `name the column or remove it; if row ${header.number} is a title, put an empty row below it`;
      sheet.report("error", "SYNTAX", row, column, problem, hint);
      return false;
    }
    if (seen.has(name)) {
      const problem = `${JSON.stringify(name)} is also the name of column ${(seen.get(name) as number) + 1}`;
      sheet.report("error", "SYNTAX", header, column, problem, "the first row names the columns, each differently");
      return false;
    }
    seen.set(name, column);
  }
  if (rows.length === 0) {
    sheet.report("error", "SYNTAX", header, used[0], "this row names the columns, and no row follows it");
    return false;
  }
  return true;
}

/** Warns where the header looks like data, or the row below it like the header. Gives that row in the second case. */
export function warnOfHeader(sheet: Sheet, header: Line, [first, ...rest]: Line[], used: number[]): Line | undefined {
  const holdsNumbers = (rows: Line[], column: number) =>
    rows.some(({ cells }) => cells[column]) && rows.every(({ cells }) => !cells[column] || isNumeral(cells[column]));
  const numbered = used.filter((column) => isNumeral(header.cells[column]));
  const heading = first.cells.some(isNumeral)
    ? []
    : used.filter((column) => first.cells[column] && holdsNumbers(rest, column));
  const word = first.cells[heading[0]] ?? "";
  // One word among a few numbers may be a value, and so may any mark of a missing one.
  const isAlone = rest.length > 2 && !/^(?:n\/?a|nan|null|none|inf|#.*|[-–—?]+)$/i.test(word);
  const standsOut = first.number > header.number + 1 || heading.length > 1 || /^[([]/.test(word) || isAlone;
  const named = standsOut ? heading[0] : undefined;
  if (named !== undefined) {
    const problem = `${JSON.stringify(first.cells[named])} looks like a column's name or unit, but row ${header.number} is read as the names`;
    sheet.report(
      "warning",
      "AMBIGUOUS_TABLE",
      first,
      named,
      problem,
      "keep the names in one row, and a title in one cell",
    );
  } else if (numbered.length > 0 && !isSeries(numbered.map((column) => header.cells[column]))) {
    const problem = `${header.cells[numbered[0]]} is read as a column's name, so this row is never drawn`;
    sheet.report("warning", "AMBIGUOUS_TABLE", header, numbered[0], problem, "start with a row that names the columns");
  }
  return named === undefined ? undefined : first;
}
