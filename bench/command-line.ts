/** What only whole runs of the command line show: threads, formats, start-up, memory, and building large sources. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const CLI = join(import.meta.dirname, "../dist/genvm.js");
const folder = mkdtempSync(join(tmpdir(), "genvm-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const PEAK_REPORTER = join(folder, "peak.cjs");
writeFileSync(
  PEAK_REPORTER,
  `if (require("node:worker_threads").isMainThread)
     process.on("exit", () => process.stderr.write(String(process.resourceUsage().maxRSS)));`,
);

function runNode(args: string[]): { seconds: number; stderr: string } {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stderr };
}

/** The best time of each call, taken in turns so that a slow spell hurts both. */
function bestTimes(rounds: number, ...calls: string[][]): number[] {
  const best = calls.map(() => Infinity);
  for (let round = 0; round < rounds; round++)
    for (const [i, args] of calls.entries()) best[i] = Math.min(best[i], runNode(args).seconds);
  return best;
}

function report(measure: string, [one, other]: number[], unit: string): void {
  console.log(
    `| ${measure} | ${one.toPrecision(3)} ${unit} | ${other.toPrecision(3)} ${unit} | ${(one / other).toFixed(2)} |`,
  );
}

/** Generators of nine options each, one of which has markup. */
function largeSource(lines: number): string {
  const path = join(folder, `large-${lines}.gl`);
  const count = lines / 10;
  const generators = Array.from({ length: count }, (_, i) => {
    const words = Array.from({ length: 8 }, (_, word) => `  word ${i} ${word}\n`).join("");
    const [left, right] = [1, 2].map((child) => (2 * i + child < count ? `#g${2 * i + child}` : "end"));
    return `${i ? `g${i}` : "main"}\n${words}  ${left} #(and|or) ${right}\n`;
  });
  writeFileSync(path, generators.join(""));
  return path;
}

const program = join(folder, "program.glbc");
const [grammar = join(import.meta.dirname, "grammars/loot.gl")] = process.argv.slice(2);
runNode([CLI, "build", grammar, "-o", program]);
const run = (count: number, ...more: string[]) => [CLI, "run", program, "--seed", "1", "-n", `${count}`, ...more];
const peakMegabytes = (count: number) => Number(runNode(["--require", PEAK_REPORTER, ...run(count)]).stderr) / 1024;

// About eight seconds on one thread.
const [short, long] = bestTimes(2, run(1e5, "-j", "1"), run(1e7, "-j", "1"));
const count = Math.round((8 * 1e7) / (long - short));

console.log("| Measure | First | Second | Ratio |\n| --- | --: | --: | --: |");
const [one, two, jsonl] = bestTimes(
  2,
  run(count, "-j", "1"),
  run(count, "-j", "2"),
  run(count, "-j", "1", "--format", "jsonl"),
);
const millions = (seconds: number) => count / seconds / 1e6;
report("Two threads, and one", [two, one].map(millions), "M/s");
report("jsonl, and text", [jsonl, one].map(millions), "M/s");
report(
  "One sample, and `node -e 0`",
  bestTimes(20, run(1), ["-e", "0"]).map((seconds) => seconds * 1000),
  "ms",
);
report("Peak memory at 100 million samples, and at 1 million", [1e8, 1e6].map(peakMegabytes), "MB");
const builds = [200_000, 20_000].map((lines) => [CLI, "build", largeSource(lines)]);
report("Building 200,000 lines, and 20,000", bestTimes(2, ...builds), "s");
