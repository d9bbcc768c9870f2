/** Times and weighs whole runs of Node. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const CLI = join(import.meta.dirname, "../dist/genvm.js");
export const folder = mkdtempSync(join(tmpdir(), "genvm-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const PEAK_REPORTER = join(folder, "peak.cjs");
// On Linux `maxRSS` starts from the size of the process that forked this one, so the kernel's own mark is read first.
writeFileSync(
  PEAK_REPORTER,
  `const { existsSync, readFileSync } = require("node:fs");
   const status = () => (existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "");
   const peak = () => /VmHWM:\\s*(\\d+)/.exec(status())?.[1] ?? process.resourceUsage().maxRSS;
   if (require("node:worker_threads").isMainThread) process.on("exit", () => process.stderr.write(String(peak())));`,
);

export function runNode(args: string[]): { seconds: number; stderr: string } {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stderr };
}

/** The best time of each call, taken in turns so that a slow spell hurts both. */
export function bestTimes(rounds: number, ...calls: string[][]): number[] {
  const best = calls.map(() => Infinity);
  for (let round = 0; round < rounds; round++)
    for (const [i, args] of calls.entries()) best[i] = Math.min(best[i], runNode(args).seconds);
  return best;
}

export const peakMegabytes = (args: string[]): number =>
  Number(runNode(["--require", PEAK_REPORTER, ...args]).stderr) / 1024;
