/** Makes the rows of a record, as the cells of a table and as the odds of one column. */
import type { Odds } from "../../analysis/odds/rows.js";
import { estimate } from "../../analysis/odds/sampling.js";
import type { Column } from "../../bytecode/column-types.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { shortened } from "../../tools/display.js";
import { compactJson } from "../../tools/row-text.js";
import { RunError } from "../../vm/index.js";
import { prepare, type Run } from "./run.js";

/** A cell is `null` for nil. A row that failed has a problem and no cells. */
export interface TableRow {
  cells: (string | null)[];
  problem?: Diagnostic;
}

const LONGEST_CELL = 1_000;

/** The chart follows each key that is typed, so large rows end the tally sooner. */
const MOST_TALLIED = 5_000;
const MOST_CHARACTERS = 5_000_000;

/** Each call of the result gives the next row as JSON, or why there is none. */
function rowMaker(run: Run): () => string | RunError {
  const { program, options } = prepare(run);
  const sampler = program.sampler({ seed: options.seed });
  return () => {
    try {
      return sampler.next(run.entry, options.inputs);
    } catch (error) {
      // Without an index the values were refused, and every row would say the same.
      if (error instanceof RunError && error.index !== undefined) return error;
      throw error;
    }
  };
}

function cellOf(row: Record<string, unknown>, { name, type }: Column): string | null {
  const value = row[name];
  return value === null ? null : typeof value === "string" ? value : compactJson(value, type);
}

export function rows({ run, columns, count }: { run: Run; columns: readonly Column[]; count: number }): TableRow[] {
  const next = rowMaker(run);
  return Array.from({ length: count }, () => {
    const made = next();
    if (made instanceof RunError) return { cells: [], problem: made.diagnostic };
    const row = JSON.parse(made);
    return { cells: columns.map((column) => cellOf(row, column)).map((cell) => cell && shortened(cell, LONGEST_CELL)) };
  });
}

/** The commonest values of a column among the first rows. */
export function columnOdds(run: Run, column: Column, top: number): Odds {
  const next = rowMaker(run);
  const counts = new Map<string, number>();
  let [samples, failures, characters] = [0, 0, 0];
  for (; samples < MOST_TALLIED && characters < MOST_CHARACTERS; samples++) {
    const made = next();
    if (made instanceof RunError) {
      failures++;
      continue;
    }
    characters += made.length;
    const cell = cellOf(JSON.parse(made), column);
    // Quotes tell the text "nil" from nil.
    const text = cell === null ? "nil" : /^"*nil"*$/.test(cell) ? `"${cell}"` : cell;
    counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const commonest = [...counts].sort((one, other) => other[1] - one[1]).slice(0, top);
  const shown = commonest.reduce((sum, [, count]) => sum + count, 0);
  const rest = (samples - shown) / samples;
  return { rows: estimate(commonest, counts.size, samples), exact: false, samples, rest, failing: failures / samples };
}
