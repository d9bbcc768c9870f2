import { type Command, Option } from "commander";
import { odds } from "../../analysis/odds/odds.js";
import type { Odds, OddsRow } from "../../analysis/odds/rows.js";
import { isTerminal, printOutput } from "../../node/files/standard-output.js";
import { grouped, percent, printable } from "../../tools/display.js";
import { type AnalysisFlags, addAnalysisOptions, analysisSettings } from "../analysis-options.js";
import { loadFile } from "../load.js";
import { countBetween } from "../options.js";
import { chart } from "../terminal/chart.js";
import { note } from "../terminal/streams.js";

interface OddsFlags extends AnalysisFlags {
  top?: number;
  by?: string;
  format?: keyof typeof WRITERS;
}

const EXAMPLES = `
Examples:
  genvm odds quests.gl --top 10
  genvm odds quests.gl --by reward
  genvm odds names.gl --format jsonl`;

/** What fits a screen. */
const TERMINAL_ROWS = 20;

const lineOf = ({ text, p, error }: OddsRow) => `${p}${error === undefined ? "" : ` ±${error}`}\t${printable(text)}\n`;

const WRITERS = {
  text: (rows: OddsRow[]) => rows.map(lineOf).join(""),
  chart,
  jsonl: (rows: OddsRow[]) => rows.map((row) => `${JSON.stringify(row)}\n`).join(""),
};

function remark({ rows, exact, samples, rest, failing }: Odds, { top, by }: OddsFlags, isForPerson: boolean): void {
  if (!exact) {
    const error = rows.reduce((most, row) => Math.max(most, row.error ?? 0), 0);
    note(`The exact odds are out of reach, so these are estimated from ${grouped(samples)} samples.`);
    note(`The error is at most ±${percent(error, 2)}, with 95% confidence. Rows may be out of order within it.`);
  }
  const others = rest - failing;
  // Whoever gave --top knows that rows are left out.
  if (others > rest * 1e-9 && (isForPerson || top === undefined)) {
    note(
      by === undefined
        ? `Other texts make up ${percent(others)}; --top N shows more.`
        : `Not shown: ${percent(others)}.`,
    );
  }
  if (failing > 0) note(`${others > 0 && exact ? "At least " : ""}${percent(failing)} of samples fail.`);
}

async function showOdds(file: string, flags: OddsFlags): Promise<void> {
  const { program } = await loadFile(file, flags);
  const { by, format = isTerminal(1) ? "chart" : "text" } = flags;
  const { top = format === "chart" && by === undefined ? TERMINAL_ROWS : undefined } = flags;
  const found = odds(program, { ...(await analysisSettings(flags, program)), top, by });
  printOutput(WRITERS[format](found.rows));
  remark(found, flags, format === "chart");
}

export function define(command: Command): void {
  const formats = new Option("--format <format>", "default: chart on a terminal, or text");
  command
    .description("List texts with their probabilities, most likely first. They are exact unless it says otherwise.")
    .argument("<file>", "a grammar or a .glbc file; - is standard input")
    .option("--top <count>", "how many (default: all that are in reach; 20 in a chart)", countBetween(1, 1e9))
    .option("--by <name>", "the options of this generator, instead of texts")
    .addOption(formats.choices(Object.keys(WRITERS)));
  addAnalysisOptions(command).addHelpText("after", EXAMPLES).action(showOdds);
}
