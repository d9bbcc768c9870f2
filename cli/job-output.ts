// What the commands that write samples share: the options for their output, and the report on it.
import { type Command, Option } from "commander";
import { FORMATS, type Format, formatOfPath } from "../node/batch/formats.js";
import { guardsEarlyCells } from "../node/batch/guarded-cells.js";
import type { Job, Progress } from "../node/batch/job.js";
import { watchLines } from "../node/batch/line-breaks.js";
import { type JobOptions, MAX_THREADS, type Shard } from "../node/batch/plan.js";
import { recordOf } from "../node/batch/row-form.js";
import { writeJob } from "../node/batch/write.js";
import { codeOf, UsageError } from "../node/errors.js";
import { type Output, withOutput } from "../node/files/output.js";
import { isTerminal } from "../node/files/standard-output.js";
import type { Diagnostic } from "../runtime-lib/diagnostic.js";
import { grouped } from "../tools/display.js";
import type { Program } from "../vm/index.js";
import { countBetween, parseShard } from "./options.js";
import { type SamplerFlags, samplerSettings } from "./sampler-options.js";
import { describeRun, ProgressBar } from "./terminal/progress.js";
import { printDiagnostics, printRunError } from "./terminal/report.js";
import { note } from "./terminal/streams.js";

export interface OutputFlags extends SamplerFlags {
  format?: Format;
  output?: string;
  formulaGuard: boolean;
  jobs?: number | "auto";
  shard?: Shard;
  onError: "stop" | "skip";
  stats?: boolean;
}

const MULTILINE_SAMPLES: Diagnostic = {
  code: "MULTILINE_SAMPLES",
  severity: "warning",
  message: "some samples hold line breaks, so this file has more lines than samples",
  hint: "--format jsonl, csv or nul keeps samples apart",
};

const GUARDED_CELLS: Diagnostic = {
  code: "GUARDED_CELLS",
  severity: "warning",
  message: "some cells start with a sign such as + or =, and have a ' in front so that no spreadsheet runs them",
  hint: "--no-formula-guard writes them as they are, for a file that programs will read",
};

/** Formats that hold tables, and that a record is not written in. */
const FOREIGN_EXTENSION = /\.(json|xlsx?|ods|sql|sqlite|db|duckdb|xml|ya?ml|avro|orc|arrow|feather|pq)(?:\.gz)?$/i;

function misleadingName({ output = "", format }: OutputFlags, { record, count }: Job): Diagnostic | undefined {
  const extension = record && !format ? FOREIGN_EXTENSION.exec(output)?.[1] : undefined;
  // One row is a whole JSON document.
  if (!extension || (extension.toLowerCase() === "json" && count === 1)) return undefined;
  return {
    code: "UNKNOWN_EXTENSION",
    severity: "warning",
    message: `genvm writes no .${extension} files, so this one holds JSON Lines`,
    hint: "end its name in .jsonl, .csv, .tsv or .parquet, or give --format",
  };
}

const INTERRUPTIONS = new Set<unknown>(["WRITE_ERROR", "WORKER_DIED"]);

const parseJobs = (text: string) => (text === "auto" ? text : countBetween(1, MAX_THREADS)(text));

async function generate(job: Job, program: Program, output: Output): Promise<Progress> {
  if (job.format === "parquet" && output.isTerminal)
    throw new UsageError("Parquet is not text, so a terminal cannot show it; use -o or a pipe");
  if (job.format === "parquet" && output.compressor)
    throw new UsageError("Parquet is compressed already, and its readers cannot open gzip; leave out .gz");
  const isWatched = output.isFile && job.format === "text" && !job.record && job.count > 1;
  const watch = isWatched ? await watchLines(job, program, output) : undefined;
  // A bar would be torn by samples that go to the same screen.
  const bar = isTerminal(2) && !output.isTerminal ? new ProgressBar() : undefined;
  const listeners = { onProgress: bar?.update, onWarning: (warning: Diagnostic) => void printDiagnostics([warning]) };
  const totals = await writeJob(job, program, watch?.output ?? output, listeners).finally(() => bar?.stop());
  if (watch?.sawBreak(totals)) await printDiagnostics([MULTILINE_SAMPLES]);
  if (output.isFile && (await guardsEarlyCells(job, program))) await printDiagnostics([GUARDED_CELLS]);
  return totals;
}

export function addOutputOptions(command: Command): Command {
  return command
    .option("-o, --output <file>", "write to a file, which is replaced only on success; .gz compresses")
    .addOption(new Option("--format <format>", "default: by the extension of -o, or text").choices(FORMATS))
    .option("--no-formula-guard", "in csv and tsv, do not put ' before text that a spreadsheet would run")
    .option("-j, --jobs <count>", "threads to use (default: by the size of the job)", parseJobs)
    .option("--stats", "report the count, size and rate even when not on a terminal")
    .option("--shard <k/n>", "write only part k of n, from 1; needs --seed", parseShard)
    .addOption(new Option("--on-error <action>", "when a sample fails").choices(["stop", "skip"]).default("stop"));
}

export function jobSettings(flags: OutputFlags, program: Program, hasLabels = false): JobOptions {
  const hasColumns = hasLabels || recordOf(program, flags.entry) !== undefined;
  const { jobs, shard, onError, formulaGuard, output = "-", format = formatOfPath(output, hasColumns) } = flags;
  return { ...samplerSettings(flags, program), format, jobs, shard, onError, formulaGuard };
}

export async function writeAndReport(job: Job, program: Program, flags: OutputFlags): Promise<void> {
  const { output = "-" } = flags;
  const isSeedPicked = flags.seed === undefined && job.list?.shuffle !== false;
  const tellSeed = () => isSeedPicked && note(`seed ${job.sampler.seed}`);
  if (isTerminal(2)) tellSeed();

  const began = Date.now();
  const summary = await withOutput(output, (opened) => generate(job, program, opened)).catch((error) => {
    // A sample that fails names its seed itself.
    if (!isTerminal(2) && INTERRUPTIONS.has(codeOf(error))) tellSeed();
    throw error;
  });
  const misleading = misleadingName(flags, job);
  if (misleading) await printDiagnostics([misleading]);
  if (summary.firstSkipped) {
    note(`${grouped(summary.skipped)} of ${grouped(summary.done)} samples failed and were skipped. The first:`);
    await printRunError(summary.firstSkipped, "warning");
  }
  if (flags.stats || (output !== "-" && isTerminal(2))) {
    note(`${output === "-" ? "" : `${output}: `}${describeRun(summary, (Date.now() - began) / 1000)}`);
  }
  // A shortfall is reported once the output is in place, since every text that there is has been written.
  if (summary.shortfall) {
    await printRunError(summary.shortfall);
    process.exitCode = 1;
  }
}
