import { type Command, InvalidArgumentError } from "commander";
import { planList } from "../../node/batch/list.js";
import { type AnalysisFlags, addAnalysisOptions } from "../analysis-options.js";
import { addOutputOptions, jobSettings, type OutputFlags, writeAndReport } from "../job-output.js";
import { loadFile } from "../load.js";
import { parseCount } from "../options.js";

interface ListFlags extends AnalysisFlags, OutputFlags {
  count?: number;
  start?: bigint;
  shuffle?: boolean;
}

const EXAMPLES = `
Examples:
  genvm list names.gl                                 every way, in order
  genvm list quests.gl --start 1e9 -n 3               three from far in
  genvm list quests.gl --shuffle --seed 7 -n 1e6      a million different ways, each as likely as any other`;

/** Like a count, but exact at any size. */
function parsePosition(text: string): bigint {
  const [, whole, decimals = "", exponent = "0"] = /^(\d+(?:_\d+)*)(?:\.(\d+))?(?:e\+?(\d{1,6}))?$/i.exec(text) ?? [];
  const digits = decimals.replace(/0+$/, "");
  const zeros = Number(exponent) - digits.length;
  if (whole && zeros >= 0) return BigInt(whole.replaceAll("_", "") + digits) * 10n ** BigInt(zeros);
  throw new InvalidArgumentError("It must be a whole number from 0 up.");
}

async function list(file: string, flags: ListFlags): Promise<void> {
  const { bytecode, program } = await loadFile(file, { ...flags, O: "0" });
  const { count, start, shuffle, budget } = flags;
  const job = planList(bytecode, program, { ...jobSettings(flags, program), count, start, shuffle, budget });
  await writeAndReport(job, program, flags);
}

export function define(command: Command): void {
  command
    .description("Write the text of each way a grammar can run, once. Two ways can give one text.")
    .argument("<file>", "a grammar or a .glbc file; - is standard input")
    .option("-n, --count <count>", "at most this many (default: all)", parseCount)
    .option("--start <position>", "the position of the first, from 0; it may be of any size", parsePosition)
    .option("--shuffle", "in an order that --seed decides");
  addAnalysisOptions(addOutputOptions(command)).addHelpText("after", EXAMPLES).action(list);
}
