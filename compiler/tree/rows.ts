/** Lines up templates as rows of a table: text, table, text, table and so on, with gaps where a row has none. */
import { MAX_NARROW_TABLE } from "../../bytecode/format.js";
import type { Step, StepOf } from "./nodes.js";
import { areEqual, RAREST_BY_ONE_DRAW, rarestOf, weightsOf } from "./options.js";

export interface Row {
  /** One more than the tables: the text before each, and the text after the last. */
  texts: string[];
  tables: StepOf<"choice">[];
}

/** `body` holds only text and tables. */
export function toRow(body: Step): Row {
  const row: Row = { texts: [""], tables: [] };
  for (const piece of body.kind === "sequence" ? body.items : [body]) {
    if (piece.kind === "text") row.texts[row.tables.length] += piece.text;
    else {
      row.tables.push(piece as StepOf<"choice">);
      row.texts.push("");
    }
  }
  return row;
}

/** A column of the row's `texts` or `tables`. */
export interface Column {
  part: keyof Row;
  index: number;
}

/** The columns that some row uses, in order. */
export function columnsOf(rows: Row[]): Column[] {
  const most = rows.reduce((count, row) => Math.max(count, row.tables.length), 0);
  const columns: Column[] = [];
  for (let index = 0; index <= most; index++) {
    if (rows.some((row) => row.texts[index])) columns.push({ part: "texts", index });
    if (index < most) columns.push({ part: "tables", index });
  }
  return columns;
}

/** Rounding each of this many weights to 32 bits moves the distribution by less than 1e-6. */
const MAX_NARROW_WEIGHTED = 4096;

/** Whether one draw is fine enough for these weights. */
export const isNarrow = (weights: number[]): boolean =>
  areEqual(weights)
    ? weights.length <= MAX_NARROW_TABLE
    : weights.length <= MAX_NARROW_WEIGHTED && rarestOf(weights) >= RAREST_BY_ONE_DRAW;

const narrowTables = new WeakMap<Step, boolean>();

export function fitsInCell(table: StepOf<"choice">): boolean {
  if (!narrowTables.has(table)) narrowTables.set(table, isNarrow(weightsOf(table.options)));
  return narrowTables.get(table) === true;
}
