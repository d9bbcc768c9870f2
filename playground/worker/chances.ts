/** The figures behind the chart of the odds. */
import { odds } from "../../analysis/odds/odds.js";
import type { Odds } from "../../analysis/odds/rows.js";
import { countWays } from "../../analysis/ways/ways.js";
import { grouped, shortened } from "../../tools/display.js";
import { RunError } from "../../vm/index.js";
import { prepare, type Run } from "./run.js";

export interface Chances extends Odds {
  /** How many ways the program can run, in words. Absent when they cannot be counted. */
  ways?: string;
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

export function chances({ run, by }: { run: Run; by?: string }): Chances {
  const { program, options } = prepare(run);
  const settings = { ...options, entry: run.entry, budget: BUDGET };
  const found = odds(program, { ...settings, by, top: ROWS });
  const rows = found.rows.map((row) => ({ ...row, text: shortened(row.text, LONGEST_ROW) }));
  try {
    return { ...found, rows, ways: by === undefined ? inWords(countWays(program, settings)) : undefined };
  } catch (error) {
    if (error instanceof RunError) return { ...found, rows };
    throw error;
  }
}
