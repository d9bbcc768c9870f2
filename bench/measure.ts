/** Times every contender that can run one workload. */
import Benchmark from "benchmark";
import { compile } from "../compiler/compile.js";
import type { Engine } from "../vm/options.js";
import { Runner } from "../vm/runner.js";
import { load, type Program } from "../vm/with-wasm.js";
import { checkSamples } from "./check.js";
import { runInC } from "./peers/c.js";
import { closureSampler } from "./peers/closures.js";
import { riscriptSampler } from "./peers/riscript.js";
import { toTracery, tracerySampler } from "./peers/tracery.js";
import { plainRules } from "./rules.js";
import { treeOf, type Workload } from "./workloads.js";

export const CONTENDERS = ["wasm", "vm", "next()", "vm next()", "C", "closures", "tracery", "riscript"] as const;

export type Contender = (typeof CONTENDERS)[number];

export interface Result {
  name: string;
  /** With one for the newline. */
  bytesPerSample: number;
  samplesPerSecond: Partial<Record<Contender, number>>;
}

const CHECKED_SAMPLES = 4000;
const SAMPLES_PER_CALL = 4096;

function callsPerSecond(work: () => void, seconds: number): number {
  const timing = new Benchmark(work, { maxTime: seconds, minTime: seconds / 20, minSamples: 5 }).run();
  if (timing.error) throw timing.error;
  return timing.hz;
}

function timeEngine(program: Program, engine: Engine, reference: string[], seconds: number): number {
  const runner = new Runner(program, { seed: "timed", engine });
  let index = 0;
  const generate = (keep?: Uint8Array[]) => {
    for (const end = index + SAMPLES_PER_CALL; index < end; ) {
      const { count, bytes, failure } = runner.fill(undefined, index, end - index, "nul");
      if (failure) throw failure();
      keep?.push(bytes.slice());
      index += count;
    }
  };
  const rate = SAMPLES_PER_CALL * callsPerSecond(() => generate(), seconds);
  const chunks: Uint8Array[] = [];
  generate(chunks);
  checkSamples(engine, Buffer.concat(chunks).toString().split("\0").slice(0, -1), reference);
  return rate;
}

function timeStrings(name: string, sample: () => string, reference: string[], seconds: number): number {
  // Joined strings are put together only when they are read, so each is read.
  const rate = callsPerSecond(() => sample().charCodeAt(0), seconds);
  const count = Math.max(Math.min(Math.ceil(rate * seconds), CHECKED_SAMPLES), 50);
  checkSamples(name, Array.from({ length: count }, sample), reference);
  return rate;
}

export function measure(workload: Workload, seconds: number): Result {
  const { name, filename, source } = workload;
  const [program, unoptimised] = [true, false].map((optimize) =>
    load(compile(source, { filename, optimize, strip: true }).bytecode),
  );
  const reference = unoptimised.sampler({ seed: "reference", engine: "vm" }).take(5 * CHECKED_SAMPLES);
  const tree = treeOf(workload);
  const rules = plainRules(tree);
  const json = filename.endsWith(".json") ? JSON.parse(source) : undefined;
  const traceryGrammar = json?.origin ? json : rules && toTracery(rules);

  const sampler = program.sampler({ seed: "timed" });
  const vmSampler = program.sampler({ seed: "timed", engine: "vm" });
  const samplers = {
    "next()": () => sampler.next(),
    "vm next()": () => vmSampler.next(),
    closures: closureSampler(tree),
    tracery: traceryGrammar && tracerySampler(traceryGrammar),
    riscript: rules && riscriptSampler(rules),
  };
  const rates: Result["samplesPerSecond"] = {};
  for (const engine of ["wasm", "vm"] as const) rates[engine] = timeEngine(program, engine, reference, seconds);
  for (const [peer, sample] of Object.entries(samplers))
    if (sample) rates[peer as Contender] = timeStrings(`${peer} on ${name}`, sample, reference, seconds);
  const native = rules && runInC(rules, CHECKED_SAMPLES, seconds);
  if (native) checkSamples("C", native.texts, reference);
  rates.C = native?.rate;
  return {
    name,
    bytesPerSample: Buffer.byteLength(reference.join("")) / reference.length + 1,
    samplesPerSecond: rates,
  };
}
