/** `make bench`: genvm beside its peers. Grammar files given as arguments are measured after our own. */
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { chart } from "./chart.js";
import { CONTENDERS, type Contender, measure, type Result } from "./measure.js";
import { ownWorkloads, readWorkload } from "./workloads.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    time: { type: "string", default: "1" },
    only: { type: "string", default: "" },
    chart: { type: "string" },
  },
});

const RATIOS: [Contender, Contender][] = [
  ["wasm", "tracery"],
  ["wasm", "C"],
  ["wasm", "closures"],
  ["vm", "tracery"],
  ["next()", "tracery"],
  ["vm next()", "tracery"],
];

const figure = (value: number): string =>
  Number.isNaN(value) ? "" : Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });

const printRow = (cells: string[]) =>
  console.log(`| ${cells.map((cell, i) => (i ? cell.padStart(9) : cell.padEnd(12))).join(" | ")} |`);

function printHead(title: string, cells: string[]): void {
  console.log(`\n${title}\n`);
  printRow(["Workload", ...cells]);
  printRow(["---", ...cells.map(() => "--:")]);
}

const rateOf = ({ samplesPerSecond }: Result, contender: Contender): number =>
  samplesPerSecond[contender] ?? Number.NaN;

console.log(`${cpus()[0]?.model}, Node ${process.version}`);
printHead("MB per second", ["Bytes", ...CONTENDERS]);
const workloads = [...ownWorkloads(), ...positionals.map(readWorkload)].filter(({ name }) =>
  name.includes(values.only),
);
const results = workloads.map((workload) => {
  const result = measure(workload, Number(values.time));
  const rates = CONTENDERS.map((contender) => figure((rateOf(result, contender) * result.bytesPerSample) / 1e6));
  printRow([result.name, `${Math.round(result.bytesPerSample)}`, ...rates]);
  return result;
});

printHead(
  "Ratios",
  RATIOS.map((pair) => pair.join(" ÷ ")),
);
for (const result of results)
  printRow([result.name, ...RATIOS.map(([ours, theirs]) => figure(rateOf(result, ours) / rateOf(result, theirs)))]);

if (values.chart) writeFileSync(values.chart, chart(results));
