import { type Command, InvalidArgumentError, Option } from "commander";
import { FORMATS, type Format } from "../../node/batch/formats.js";
import { MAX_THREADS } from "../../node/batch/plan.js";
import { usableCores } from "../../node/cores.js";
import { printOutput } from "../../node/files/standard-output.js";
import { grouped } from "../../tools/display.js";
import type { Engine } from "../../vm/index.js";
import { loadProgram } from "../../vm/libraries-on-demand.js";
import { loadFile, type SourceFlags } from "../load.js";
import { type Latency, measureLatency, measureRates, medianTime, type Rate } from "../measure/rates.js";
import { addSourceOptions, countBetween } from "../options.js";
import { addSamplerOptions, type SamplerFlags, samplerSettings } from "../sampler-options.js";

interface BenchFlags extends SourceFlags, SamplerFlags {
  json?: boolean;
  time: number;
  jobs?: number;
  format?: Format;
}

interface Report {
  /** Null for a file that is bytecode already. */
  compileMilliseconds: number | null;
  bytecodeBytes: number;
  loadMilliseconds: number;
  rates: Rate[];
  next: Latency;
}

const EXAMPLES = `
Examples:
  genvm bench quests.gl                          a table
  genvm bench quests.glbc --json --time 2        steadier figures, for a script
  genvm bench quests.gl --engine wasm --jobs 4   only WebAssembly, on 1, 2 and 4 threads`;

function parseSeconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= 3600) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds, above 0 and at most 3600.");
}

/** 1, 2, 4 and so on, up to and including `most`. */
function threadCounts(most: number): number[] {
  const counts: number[] = [];
  for (let count = 1; count < most; count *= 2) counts.push(count);
  return [...counts, most];
}

async function measure(file: string, flags: BenchFlags): Promise<Report> {
  const { bytecode, program, rebuild } = await loadFile(file, flags);
  const { time } = flags;
  const options = { ...samplerSettings(flags, program), seed: flags.seed ?? 1, format: flags.format };
  const engines: Engine[] = flags.engine ? [flags.engine] : ["vm", "wasm"];
  // Only its author can say that a host module is safe on several threads.
  const mostThreads = program.stateful ? 1 : (flags.jobs ?? (flags.module ? 1 : usableCores()));
  const rounded = (milliseconds: number) => Number(milliseconds.toPrecision(3));

  const compileMilliseconds = rebuild ? rounded(await medianTime(time / 2, rebuild)) : null;
  const loadMilliseconds = rounded(await medianTime(time / 4, () => loadProgram(bytecode)));
  const rates: Rate[] = [];
  for (const engine of engines)
    rates.push(...(await measureRates(bytecode, program, { ...options, engine }, threadCounts(mostThreads), time)));
  const next = await measureLatency(program, options, time);
  return { compileMilliseconds, bytecodeBytes: bytecode.length, loadMilliseconds, rates, next };
}

function table({ compileMilliseconds, bytecodeBytes, loadMilliseconds, rates, next }: Report): string {
  const row = (...cells: string[]) =>
    cells[0].padEnd(8) +
    cells
      .slice(1)
      .map((cell) => cell.padStart(14))
      .join("");
  const megabytes = (bytes: number) => (bytes < 1e8 ? (bytes / 1e6).toPrecision(3) : grouped(Math.round(bytes / 1e6)));
  const lines = [
    ...(compileMilliseconds === null ? [] : [`compile   ${compileMilliseconds} ms`]),
    `bytecode  ${grouped(bytecodeBytes)} bytes`,
    `load      ${loadMilliseconds} ms`,
    `next()    ${grouped(next.medianNanoseconds)} ns median, ${grouped(next.p99Nanoseconds)} ns at the 99th percentile`,
    "",
    row("engine", "threads", "samples/s", "MB/s"),
    ...rates.map((rate) =>
      row(rate.engine, `${rate.threads}`, grouped(rate.samplesPerSecond), megabytes(rate.bytesPerSecond)),
    ),
  ];
  return `${lines.join("\n")}\n`;
}

async function bench(file: string, flags: BenchFlags): Promise<void> {
  const report = await measure(file, flags);
  printOutput(flags.json ? `${JSON.stringify(report, null, 2)}\n` : table(report));
}

export function define(command: Command): void {
  command
    .description("Measure compiling, loading, bulk generation on each engine and thread count, and a single next().")
    .argument("<file>", "a grammar or a .glbc file; - is standard input")
    .option("--json", "print the figures as JSON")
    .addOption(new Option("--format <format>", "the format to write (default: text)").choices(FORMATS))
    .option("--time <seconds>", "about how long each measurement runs", parseSeconds, 1)
    .option("-j, --jobs <count>", "the most threads to try (default: one per core)", countBetween(1, MAX_THREADS));
  addSourceOptions(addSamplerOptions(command)).addHelpText("after", EXAMPLES).action(bench);
}
