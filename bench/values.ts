/** Programs with values, through `next()` on each engine. They share one process, as in a game. */
import { compile } from "../compiler/compile.js";
import type { Engine } from "../vm/options.js";
import { load } from "../vm/with-libraries.js";
import { checkSamples } from "./check.js";
import { below, EVERYDAY, generator, pick, type ValueWorkload, words } from "./everyday.js";
import { FUNCTIONS } from "./functions.js";
import { figure, printHead, printRow } from "./table.js";

const ENGINES = ["wasm", "vm"] as const;
const ROUNDS = 4;
const CHECKED_SAMPLES = 4000;

/** Looks up one of a hundred keys in a constant map, so that only the map's size differs. */
function constantMap(size: number): ValueWorkload {
  const names = words(size);
  const prices = Object.fromEntries(names.map((name, i) => [name, 1 + (i % 97)]));
  const keys = names.slice(0, 100);
  return {
    name: `map-${size}`,
    source: `$prices : const = ${JSON.stringify(prices)}
$key = #item
main
    $key costs #[prices[key]]
${generator("item", keys)}`,
    byHand() {
      const key = pick(keys);
      return `${key} costs ${prices[key]}`;
    },
  };
}

const fib = (n: number): number => (n < 2 ? n : fib(n - 1) + fib(n - 2));

/** The argument is drawn, so that neither side can work the answer out beforehand. */
const RECURSION: ValueWorkload = {
  name: "fib",
  files: {
    "./fib.json": `{ "limits": { "max_steps": 100000 }, "functions": { "fib": {
      "params": { "n": "int" },
      "steps": [{ "if": "n < 2", "then": [{ "return": "n" }] }, { "return": "fib(n - 1) + fib(n - 2)" }]
    } } }`,
  },
  source: '#import "./fib.json" as maths\nmain\n    #[maths.fib(randint(17, 18))]\n',
  byHand: () => `${fib(17 + below(2))}`,
};

function samplerOf({ source, files = {} }: ValueWorkload, engine: Engine): () => string {
  const importer = (path: string) => ({ filename: path, source: files[path] });
  const sampler = load(compile(source, { importer }).bytecode).sampler({ seed: "timed", engine });
  return () => sampler.next();
}

function timeRound(sample: () => string, seconds: number): number {
  const start = performance.now();
  let count = 0;
  // The clock is read ever more rarely, so that it weighs nothing on a quick sample and a slow one still ends on time.
  while (performance.now() - start < 1000 * seconds) {
    // Joined strings are put together only when they are read, so each is read.
    for (const end = count + 1 + (count >> 4); count < end; count++)
      if (Number.isNaN(sample().charCodeAt(0))) throw new Error("a sample is empty");
  }
  return (1000 * count) / (performance.now() - start);
}

/** The best samples per second of each side, taken in turns so that a slow spell hurts all. */
function bestRates(sides: (() => string)[], seconds: number): number[] {
  const rounds = Array.from({ length: ROUNDS }, () => sides.map((side) => timeRound(side, seconds / ROUNDS)));
  return sides.map((_, i) => Math.max(...rounds.map((round) => round[i])));
}

/** The rate on each engine, and then by hand. */
function ratesOf(workload: ValueWorkload, seconds: number): number[] {
  const samplers = ENGINES.map((engine) => samplerOf(workload, engine));
  const rates = bestRates([...samplers, workload.byHand], seconds);
  const reference = Array.from({ length: CHECKED_SAMPLES }, workload.byHand);
  for (const [i, sample] of samplers.entries()) {
    const length = Math.max(Math.min(Math.ceil(rates[i] * seconds), CHECKED_SAMPLES), 50);
    checkSamples(`${ENGINES[i]} on ${workload.name}`, Array.from({ length }, sample), reference);
  }
  return rates;
}

const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Prints the chosen workloads, and returns how many there were. */
export function measureValues(isChosen: (name: string) => boolean, seconds: number): number {
  const everyday = EVERYDAY.filter(({ name }) => isChosen(`values-everyday-${name}`));
  const functions = FUNCTIONS.filter(({ name }) => isChosen(`values-functions-${name}`));
  const maps = isChosen("values-constant-map") ? [10_000, 100].map(constantMap) : [];
  const recursive = isChosen("values-fib") ? [RECURSION] : [];
  const count = everyday.length + functions.length + maps.length + recursive.length;
  if (count === 0) return 0;

  printHead("Thousands of samples per second through next()", [
    ...ENGINES,
    "By hand",
    ...ENGINES.map((engine) => `${engine} ÷ hand`),
  ]);
  const printRatios = (name: string, ratios: number[]) => printRow([name, "", "", "", ...ratios.map(figure)]);
  const measure = (workload: ValueWorkload) => {
    const rates = ratesOf(workload, seconds);
    const ratios = ENGINES.map((_, i) => rates[i] / rates[ENGINES.length]);
    printRow([workload.name, ...rates.map((rate) => figure(rate / 1000)), ...ratios.map(figure)]);
    return ratios;
  };

  const results = everyday.map(measure);
  if (results.length > 1) {
    const byEngine = ENGINES.map((_, i) => results.map((ratios) => ratios[i]));
    printRatios("Their mean", byEngine.map(geometricMean));
    printRatios(
      "Their worst",
      byEngine.map((ratios) => Math.min(...ratios)),
    );
  }
  for (const workload of [...functions, ...maps, ...recursive]) measure(workload);
  if (maps.length > 0) {
    printHead("A constant map of 10,000 entries ÷ one of 100, in samples per second", [...ENGINES]);
    const pairs = ENGINES.map((engine) =>
      bestRates(
        maps.map((map) => samplerOf(map, engine)),
        seconds,
      ),
    );
    printRow(["constant-map", ...pairs.map(([large, small]) => figure(large / small))]);
  }
  return count;
}
