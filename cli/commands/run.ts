import { type Command, Option } from "commander";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { Program } from "../../vm/index.js";
import { FORMATS, type Format, formatOfPath } from "../batch/formats.js";
import type { Job, Progress } from "../batch/job.js";
import { canBreakLines } from "../batch/line-breaks.js";
import { MAX_THREADS, planJob, type Shard } from "../batch/plan.js";
import { writeJob } from "../batch/write.js";
import { codeOf } from "../errors.js";
import { type Output, withOutput } from "../files/output.js";
import { loadFile, type SourceFlags } from "../load.js";
import { addSourceOptions, countBetween, parseCount, parseShard } from "../options.js";
import { addSamplerOptions, type SamplerFlags, samplerSettings } from "../sampler-options.js";
import { describeRun, ProgressBar } from "../terminal/progress.js";
import { printDiagnostics, printRunError } from "../terminal/report.js";
import { isTerminal, note } from "../terminal/streams.js";
import { grouped } from "../terminal/text.js";

interface RunFlags extends SourceFlags, SamplerFlags {
  count: number;
  start: number;
  format?: Format;
  output?: string;
  formulaGuard: boolean;
  jobs?: number | "auto";
  shard?: Shard;
  onError: "stop" | "skip";
}

const EXAMPLES = `
Examples:
  genvm run quests.gl                                  one sample
  genvm run quests.gl -n 5 --seed 7 --set level=3      the same five every time
  genvm run quests.gl --seed 7 --start 123456          sample 123,456 alone
  genvm run quests.glbc -n 10e6 -o quests.jsonl.gz     ten million, compressed
  genvm run quests.glbc -n 1e9 --seed 7 --shard 2/8    the second part of eight`;

const MULTILINE_SAMPLES: Diagnostic = {
  code: "MULTILINE_SAMPLES",
  severity: "warning",
  message: "samples can hold newlines, so the lines of this file and its samples will differ",
  hint: "--format jsonl, csv or nul keeps samples apart",
};

const INTERRUPTIONS = new Set<unknown>(["WRITE_ERROR", "WORKER_DIED"]);

const parseJobs = (text: string) => (text === "auto" ? text : countBetween(1, MAX_THREADS)(text));

async function generate(job: Job, program: Program, output: Output): Promise<Progress> {
  if (output.isFile && job.format === "text" && job.count > 1 && canBreakLines(job, program)) {
    await printDiagnostics([MULTILINE_SAMPLES]);
  }
  // A bar would be torn by samples that go to the same screen.
  const bar = isTerminal(2) && !output.isTerminal ? new ProgressBar() : undefined;
  try {
    return await writeJob(job, program, output, bar?.update);
  } finally {
    await bar?.stop();
  }
}

async function run(file: string, flags: RunFlags): Promise<void> {
  const { bytecode, program } = await loadFile(file, flags);
  const { count, start, jobs, shard, onError, formulaGuard, output = "-" } = flags;
  const format = flags.format ?? formatOfPath(output);
  const settings = samplerSettings(flags, program);
  const job = planJob(bytecode, program, { ...settings, count, start, format, jobs, shard, onError, formulaGuard });
  const tellSeed = () => flags.seed === undefined && note(`seed ${job.sampler.seed}`);
  if (isTerminal(2)) tellSeed();

  const began = Date.now();
  const summary = await withOutput(output, (opened) => generate(job, program, opened)).catch((error) => {
    // A sample that fails names its seed itself.
    if (!isTerminal(2) && INTERRUPTIONS.has(codeOf(error))) tellSeed();
    throw error;
  });
  if (summary.firstSkipped) {
    note(`${grouped(summary.skipped)} of ${grouped(job.count)} samples failed and were skipped. The first:`);
    await printRunError(summary.firstSkipped, "warning");
  }
  if (output !== "-" && isTerminal(2)) note(`${output}: ${describeRun(summary, (Date.now() - began) / 1000)}`);
  // A host module may have left a timer or a connection open.
  if (flags.module) process.exit();
}

export function define(command: Command): void {
  command
    .description("Generate samples. Each depends only on the bytecode, the seed, its index, the entry and the inputs.")
    .argument("<file>", "a grammar or a .glbc file; - is standard input")
    .option("-n, --count <count>", "how many samples, such as 500, 1e6 or 1_000_000", parseCount, 1)
    .option("--start <index>", "the index of the first sample", parseCount, 0)
    .option("-o, --output <file>", "write to a file, which is replaced only on success; .gz compresses")
    .addOption(new Option("--format <format>", "default: by the extension of -o, or text").choices(FORMATS))
    .option("--no-formula-guard", "in csv, do not put ' before text that a spreadsheet would run")
    .option("-j, --jobs <count>", "threads to use (default: by the size of the job)", parseJobs)
    .option("--shard <k/n>", "write only part k of n, from 1; needs --seed", parseShard)
    .addOption(new Option("--on-error <action>", "when a sample fails").choices(["stop", "skip"]).default("stop"));
  addSourceOptions(addSamplerOptions(command)).addHelpText("after", EXAMPLES).action(run);
}
