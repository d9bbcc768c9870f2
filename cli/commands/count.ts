import type { Command } from "commander";
import { countWays } from "../../analysis/ways/ways.js";
import { printOutput } from "../../node/files/standard-output.js";
import { type AnalysisFlags, addAnalysisOptions, analysisSettings } from "../analysis-options.js";
import { loadFile } from "../load.js";

const EXAMPLES = `
Examples:
  genvm count quests.gl
  genvm count quests.gl --entry reward`;

async function count(file: string, flags: AnalysisFlags): Promise<void> {
  const { program } = await loadFile(file, { ...flags, O: "0" });
  printOutput(`${countWays(program, await analysisSettings(flags, program))}\n`);
}

export function define(command: Command): void {
  command
    .description('Print the exact number of ways a grammar can run, or "infinite". Two ways can give one text.')
    .argument("<file>", "a grammar or a .glbc file; - is standard input");
  addAnalysisOptions(command).addHelpText("after", EXAMPLES).action(count);
}
