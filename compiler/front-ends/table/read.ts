/** Reads a spreadsheet as a module whose default is its one table. */
import { parseNumber } from "../../../runtime-lib/printing.js";
import type { Loc, Module, Node, Table } from "../../genson/nodes.js";
import { noteStrays } from "../../genson/strays.js";
import { weightColumn } from "../../genson/weights.js";
import { typeColumns } from "./columns.js";
import { respellDecimals } from "./decimals.js";
import { checkCells, warnOfShortRow, withoutTotal } from "./doubts.js";
import { checkHeader, findHeader, warnOfHeader } from "./header.js";
import { filledIn, type Line, type Sheet } from "./sheet.js";

const TABLE_NAME = "rows";

/** Text that was copied from Markdown may still have the fence around it. */
function withoutFence(lines: Line[]): Line[] {
  const isFence = (line?: Line) => line !== undefined && filledIn(line) === 1 && /^```\w*$/.test(line.cells[0]);
  return isFence(lines[0]) && isFence(lines.at(-1)) ? lines.slice(1, -1) : lines;
}

/** The columns that hold anything. */
function usedColumns(lines: Line[]): number[] {
  const isUsed: boolean[] = [];
  for (const { cells } of lines) for (let i = 0; i < cells.length; i++) if (cells[i] !== "") isUsed[i] = true;
  return [...isUsed.keys()].filter((column) => isUsed[column]);
}

/** One column among empty ones is a list with no header, as it is without them. */
function readList(sheet: Sheet, lines: Line[], column: number, loc: Loc): Module {
  const items = lines.map(
    (line): Node => ({ type: "text", text: line.cells[column], loc: sheet.locate(line, column) }),
  );
  return { type: "module", ...(items.length > 0 && { default: { type: "option", items, loc } }), items: [], loc };
}

/** An empty cell weighs 1, as a row of `#table` without a weight does. */
function readWeights(sheet: Sheet, rows: Line[], column: number): number[] | undefined {
  const weights = rows.map(({ cells }) => (cells[column] ? (parseNumber(cells[column]) ?? -1) : 1));
  const wrong = rows[weights.findIndex((weight) => weight < 0)];
  if (!wrong) return weights;
  const problem = `the weight ${JSON.stringify(wrong.cells[column])} is not a number from 0 up`;
  sheet.report(
    "error",
    "SYNTAX",
    wrong,
    column,
    problem,
    'a column named "weight" says how often each row is drawn; rename it if it means something else',
  );
  return undefined;
}

/** Gives nothing after an error. `loc` is the whole file. */
export function readSpreadsheet(sheet: Sheet, loc: Loc): Module | undefined {
  if (!sheet.check()) return undefined;
  const lines = withoutFence(sheet.lines.filter((line) => filledIn(line) > 0));
  const filled = usedColumns(lines);
  if (filled.length < 2) return readList(sheet, lines, filled[0], loc);

  const [header, ...below] = lines.slice(Math.max(findHeader(lines), 0));
  // Files that were joined, and reports in pages, repeat their header.
  const data = below.filter(({ cells }) => header.cells.some((name, i) => name !== (cells[i] ?? "")));
  const used = usedColumns([header].concat(data));
  if (!checkHeader(sheet, header, data, used)) return undefined;
  const heading = warnOfHeader(sheet, header, data, used);
  warnOfShortRow(sheet, data, used);
  const doubted = respellDecimals(sheet, data, used);
  const rows = withoutTotal(sheet, data, used);
  const weighing: number | undefined = used[weightColumn(used.map((column) => header.cells[column]))];
  const values = rows.filter((row) => row !== heading);
  const strays = used
    .filter((column) => !doubted.has(column) && column !== weighing)
    .flatMap((column) => checkCells(sheet, values, column, header.cells[column]));

  const weights = weighing === undefined ? undefined : readWeights(sheet, rows, weighing);
  if (weighing !== undefined && !weights) return undefined;
  // A row prints as its first cell, and nobody means the weight by that.
  const order = weighing === used[0] ? [...used.slice(1), weighing] : used;
  const table: Table = {
    type: "table",
    name: TABLE_NAME,
    columns: order.map((column) => header.cells[column]),
    rows: typeColumns(rows.map(({ cells }) => order.map((column) => cells[column] ?? ""))),
    ...(weights && { weights }),
    loc: sheet.locate(header, used[0]),
  };
  noteStrays(table, strays);
  return {
    type: "module",
    default: { type: "ref", to: TABLE_NAME, loc: table.loc },
    decl: { [TABLE_NAME]: table },
    items: [],
    loc,
  };
}
