/** The measurements behind `genvm bench`. */
import { devNull } from "node:os";
import { importModules } from "../../node/batch/host-modules.js";
import type { WarningListener } from "../../node/batch/job.js";
import { type JobOptions, planJob } from "../../node/batch/plan.js";
import { engineWarning } from "../../node/batch/producer.js";
import { QUIET_SERVICES } from "../../node/batch/services.js";
import { writeJob } from "../../node/batch/write.js";
import { withOutput } from "../../node/files/output.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { Engine, Program } from "../../vm/index.js";
import { printDiagnostics } from "../terminal/report.js";

export interface Rate {
  engine: Engine;
  threads: number;
  samplesPerSecond: number;
  bytesPerSecond: number;
}

export interface Latency {
  medianNanoseconds: number;
  p99Nanoseconds: number;
}

const MOST_TIMED_CALLS = 200_000;

const quantile = (sorted: Float64Array, share: number): number => sorted[Math.floor((sorted.length - 1) * share)];

/** The median time of `work` in milliseconds, over as many runs as fit in `seconds`, and at least one. */
export async function medianTime(seconds: number, work: () => unknown): Promise<number> {
  const times: number[] = [];
  for (const end = performance.now() + seconds * 1000; times.length === 0 || performance.now() < end; ) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return quantile(Float64Array.from(times).sort(), 0.5);
}

type RateOptions = JobOptions & { engine: Engine; jobs: number };

/** Writes a job to the null device. Starting its threads is counted. */
async function timeJob(
  bytecode: Uint8Array,
  program: Program,
  options: RateOptions,
  count: number,
  onWarning?: WarningListener,
): Promise<Rate> {
  const job = planJob(bytecode, program, { ...options, count });
  const start = performance.now();
  const { bytes } = await withOutput(devNull, (output) => writeJob(job, program, output, { onWarning }));
  const seconds = (performance.now() - start) / 1000;
  const [samplesPerSecond, bytesPerSecond] = [count, bytes].map((amount) => Math.round(amount / seconds));
  return { engine: options.engine, threads: options.jobs, samplesPerSecond, bytesPerSecond };
}

/** The rate of one engine on each number of threads, in jobs of about `seconds`. */
export async function measureRates(
  bytecode: Uint8Array,
  program: Program,
  options: JobOptions & { engine: Engine },
  threadCounts: number[],
  seconds: number,
): Promise<Rate[]> {
  const fallback = await engineWarning(planJob(bytecode, program, options), program);
  if (fallback) {
    await printDiagnostics([{ ...fallback, hint: "that engine is left out of the figures" }]);
    return [];
  }
  // Growing jobs on one thread warm the engine up, and show how many samples fill the time.
  let perThread = Infinity;
  for (let count = 1; count < perThread || count < 10; count *= 4) {
    const { samplesPerSecond } = await timeJob(bytecode, program, { ...options, jobs: 1 }, count);
    perThread = Math.max(Math.ceil(samplesPerSecond * seconds), 1);
  }
  const rates: Rate[] = [];
  for (const jobs of threadCounts) {
    const warnings: Diagnostic[] = [];
    const rate = await timeJob(bytecode, program, { ...options, jobs }, perThread * jobs, (one) => warnings.push(one));
    // With fewer threads, or some of them on the VM, the rate is not the one that its row would name.
    if (warnings.length > 0) {
      await printDiagnostics([{ ...warnings[0], hint: `the figures stop before ${jobs} threads` }]);
      break;
    }
    rates.push(rate);
  }
  return rates;
}

/** Times calls one by one, after as many to warm up. Each time includes one reading of the clock. */
function timeCalls(seconds: number, call: () => unknown): Float64Array {
  const times = new Float64Array(MOST_TIMED_CALLS);
  let count = 0;
  for (let round = 0; round < 2; round++) {
    const end = performance.now() + seconds * 500;
    let after = 0;
    for (count = 0; count < times.length && after < end; count++) {
      const before = performance.now();
      call();
      after = performance.now();
      times[count] = (after - before) * 1e6;
    }
  }
  return times.subarray(0, count).sort();
}

export async function measureLatency(program: Program, options: JobOptions, seconds: number): Promise<Latency> {
  const modules = { ...QUIET_SERVICES, ...(await importModules(options.moduleFiles)) };
  const values = program.parameters(options.entry).length > 0 ? options.inputs : undefined;
  const sampler = program.sampler({ ...options, modules, ...(values && { inputs: {} }) });
  const times = timeCalls(seconds, () => sampler.next(options.entry, values));
  const [medianNanoseconds, p99Nanoseconds] = [0.5, 0.99].map((share) => Math.round(quantile(times, share)));
  return { medianNanoseconds, p99Nanoseconds };
}
