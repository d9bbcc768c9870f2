import type { Command } from "commander";
import { planJob } from "../../node/batch/plan.js";
import { addOutputOptions, jobSettings, type OutputFlags, writeAndReport } from "../job-output.js";
import { loadFile, type SourceFlags } from "../load.js";
import { addSourceOptions, collectNames, parseCount } from "../options.js";
import { addSamplerOptions } from "../sampler-options.js";

interface RunFlags extends SourceFlags, OutputFlags {
  count: number;
  start: number;
  unique?: boolean;
  spans?: string[];
  vars?: string[];
}

const EXAMPLES = `
Examples:
  genvm run quests.gl                                  one sample
  genvm run loot.gl -n 5 --seed 7 --set depth=9        the same five every time
  genvm run quests.gl --seed 7 --start 123456          sample 123,456 alone
  genvm run quests.glbc -n 10e6 -o quests.jsonl.gz     ten million, compressed
  genvm run shop.gl --entry order -o orders.parquet    a record, as typed columns
  genvm run quests.glbc -n 1e6 --unique                a million, no two alike
  genvm run intents.gl --spans city --vars intent      a labelled record
  genvm run quests.glbc -n 1e9 --seed 7 --shard 2/8    the second part of eight`;

async function run(file: string, flags: RunFlags): Promise<void> {
  const { bytecode, program } = await loadFile(file, flags);
  const { count, start, unique, spans, vars, output = "-" } = flags;
  const settings = { ...jobSettings(flags, program, Boolean(spans ?? vars)), count, start, unique, spans, vars };
  // Standard output has no extension to go by, so labels may pick the format.
  const job = planJob(bytecode, program, output === "-" ? { ...settings, format: flags.format } : settings);
  await writeAndReport(job, program, flags);
}

export function define(command: Command): void {
  command
    .description(
      "Generate samples. Each depends on the bytecode, the seed, its index, the entry and the inputs. " +
        "If the grammar keeps state with `once`, or with --unique, it also depends on the samples before it.",
    )
    .argument("<file>", "a grammar or a .glbc file; - is standard input")
    .option("-n, --count <count>", "how many samples, such as 500, 1e6 or 1_000_000", parseCount, 1)
    .option("--start <index>", "the index of the first sample", parseCount, 0)
    .option("--unique", "never repeat a text; if there are too few, write them all and exit 1")
    .option("--spans <names>", "add where these generators' text lies, as in city,date", collectNames)
    .option("--vars <names>", "add these variables' final values", collectNames);
  addSourceOptions(addSamplerOptions(addOutputOptions(command)))
    .addHelpText("after", EXAMPLES)
    .action(run);
}
