/** `make bench`: genvm beside its peers. Grammar files given as arguments are measured after our own. */

import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { chart } from "./chart.js";
import { measureCommandLine } from "./command-line.js";
import { measureEvents } from "./events.js";
import { CONTENDERS, type Contender, measure, type Result } from "./measure.js";
import { measureRecords } from "./records/index.js";
import { figure, printHead, printRow } from "./table.js";
import { measureValues } from "./values.js";
import { ownWorkloads, readWorkload, type Workload } from "./workloads.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    time: { type: "string", default: "1" },
    only: { type: "string", default: "" },
    chart: { type: "string" },
  },
});
const seconds = Number(values.time);
const isChosen = (name: string): boolean => values.only.split(",").some((part) => name.includes(part));

const RATIOS: [Contender, Contender][] = [
  ["wasm", "tracery"],
  ["wasm", "C"],
  ["wasm", "closures"],
  ["vm", "tracery"],
  ["next()", "tracery"],
  ["vm next()", "tracery"],
];

const rateOf = ({ samplesPerSecond }: Result, contender: Contender): number =>
  samplesPerSecond[contender] ?? Number.NaN;

function measureGrammars(workloads: Workload[]): Result[] {
  printHead("MB per second", ["Bytes", ...CONTENDERS]);
  const results = workloads.map((workload) => {
    const result = measure(workload, seconds);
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

  return results;
}

console.log(`${cpus()[0]?.model}, Node ${process.version}`);
const workloads = [...ownWorkloads(), ...positionals.map(readWorkload)].filter(({ name }) => isChosen(name));
if (workloads.length > 0) {
  const results = measureGrammars(workloads);
  // A chart of only some workloads must not replace the whole one.
  if (values.chart && !values.only) writeFileSync(values.chart, chart(results));
}
const rows =
  workloads.length +
  measureValues(isChosen, seconds) +
  (await measureRecords(isChosen)) +
  measureEvents(isChosen, seconds) +
  measureCommandLine(isChosen);
if (rows === 0) throw new Error(`no workload has "${values.only}" in its name`);
