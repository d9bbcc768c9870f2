/** The figures behind the chart of the odds. */
import { odds } from "../../analysis/odds/odds.js";
import type { Odds } from "../../analysis/odds/rows.js";
import { countWays } from "../../analysis/ways/ways.js";
import type { Column } from "../../bytecode/column-types.js";
import { grouped, shortened } from "../../tools/display.js";
import { RunError } from "../../vm/index.js";
import { columnOdds } from "./rows.js";
import { prepare, type Run } from "./run.js";

export interface Chances extends Odds {
  /** How many ways the program can run, in words. Absent when they cannot be counted. */
  ways?: string;
  /** Whether these are samples of a record, of which no two were alike. A chart of them would say nothing. */
  areAllUnlike?: boolean;
}

const ROWS = 30;
const LONGEST_ROW = 300;

/** A tenth of the command line's, since the chart follows each key that is typed. */
const BUDGET = 5_000_000;

function inWords(count: bigint | "infinite"): string {
  if (count === "infinite") return "endlessly many ways";
  if (count === 1n) return "one way";
  const digits = `${count}`;
  return digits.length <= 15 ? `${grouped(count)} ways` : `about ${digits[0]}.${digits[1]}e${digits.length - 1} ways`;
}

function waysOf(...asked: Parameters<typeof countWays>): string | undefined {
  try {
    return inWords(countWays(...asked));
  } catch (error) {
    if (error instanceof RunError) return undefined;
    throw error;
  }
}

export function chances({ run, by }: { run: Run; by?: string | Column }): Chances {
  const { program, options } = prepare(run);
  const settings = { ...options, entry: run.entry, budget: BUDGET };
  const found = typeof by === "object" ? columnOdds(run, by, ROWS) : odds(program, { ...settings, by, top: ROWS });
  const ways = by === undefined ? waysOf(program, settings) : undefined;
  const isOfRecord = typeof by === "object" || (by === undefined && Object.hasOwn(program.records, run.entry ?? ""));
  if (isOfRecord && !found.exact && Math.round(found.rows[0]?.p * found.samples) === 1)
    return { ...found, rows: [], areAllUnlike: true, ways };
  const rows = found.rows.map((row) => ({ ...row, text: shortened(row.text, LONGEST_ROW) }));
  return { ...found, rows, ways };
}
