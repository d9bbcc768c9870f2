/** What only whole runs of the command line show: threads, formats, start-up, memory, and building large sources. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generatorTree, markovChain } from "./large-sources.js";
import { bestTimes, CLI, folder, peakMegabytes, runNode } from "./processes.js";

function report(measure: string, [one, other]: number[], unit: string): void {
  console.log(
    `| ${measure} | ${one.toPrecision(3)} ${unit} | ${other.toPrecision(3)} ${unit} | ${(one / other).toFixed(2)} |`,
  );
}

const program = join(folder, "program.glbc");
const run = (count: number, ...more: string[]) => [CLI, "run", program, "--seed", "1", "-n", `${count}`, ...more];
const peaks = () => [1e8, 1e6].map((count) => peakMegabytes(run(count)));

/** Millions of samples a second under each set of options. With the last, a run takes about eight seconds. */
function rates(...settings: string[][]): number[] {
  const last = settings[settings.length - 1];
  const [short, long] = bestTimes(2, run(1e5, ...last), run(1e7, ...last));
  const count = Math.round((8 * 1e7) / (long - short));
  return bestTimes(2, ...settings.map((more) => run(count, ...more))).map((seconds) => count / seconds / 1e6);
}

function gzipRates(): number[] {
  const paths = [2, 1].map((jobs) => join(folder, `${jobs}.jsonl.gz`));
  const found = rates(["-j", "2", "-o", paths[0]], ["-j", "1", "-o", paths[1]]);
  if (!readFileSync(paths[0]).equals(readFileSync(paths[1]))) throw new Error("two threads compressed to other bytes");
  return found;
}

const startTimes = () => bestTimes(20, run(1), ["-e", "0"]).map((seconds) => seconds * 1000);

function buildTimes(extension: string, generate: (size: number) => string, size: number): number[] {
  const builds = [size, size / 10].map((count) => {
    const path = join(folder, `${count}.${extension}`);
    writeFileSync(path, generate(count));
    return [CLI, "build", path];
  });
  return bestTimes(2, ...builds);
}

const MEASURES: [name: string, title: string, unit: string, measure: () => number[]][] = [
  ["cli-threads", "Two threads, and one", "M/s", () => rates(["-j", "2"], ["-j", "1"])],
  ["cli-jsonl", "jsonl, and text", "M/s", () => rates(["-j", "1", "--format", "jsonl"], ["-j", "1"])],
  ["cli-gzip", "`-o x.jsonl.gz` on two threads, and one", "M/s", gzipRates],
  ["cli-start", "One sample, and `node -e 0`", "ms", startTimes],
  ["cli-memory", "Peak memory at 100 million samples, and at 1 million", "MB", peaks],
  ["cli-build", "Building 200,000 lines, and 20,000", "s", () => buildTimes("gl", generatorTree, 200_000)],
  ["cli-build-rules", "Building 27,000 Tracery rules, and 2,700", "s", () => buildTimes("json", markovChain, 27_000)],
];

/** Prints the chosen measures, and returns how many there were. */
export function measureCommandLine(isChosen: (name: string) => boolean): number {
  const chosen = MEASURES.filter(([name]) => isChosen(name));
  if (chosen.length === 0) return 0;
  runNode([CLI, "build", join(import.meta.dirname, "grammars/loot.gl"), "-o", program]);
  console.log("\nThe command line\n\n| Measure | First | Second | Ratio |\n| --- | --: | --: | --: |");
  for (const [, title, unit, measure] of chosen) report(title, measure(), unit);
  return chosen.length;
}
