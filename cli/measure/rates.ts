/** The measurements behind `genvm bench`. */
import { devNull } from "node:os";
import type { Program } from "../../vm/index.js";
import type { Engine } from "../../vm/options.js";
import { importModules } from "../batch/host-modules.js";
import { type JobOptions, planJob } from "../batch/plan.js";
import { QUIET_SERVICES } from "../batch/services.js";
import { writeJob } from "../batch/write.js";
import { withOutput } from "../files/output.js";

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

/** Writes ever larger jobs to the null device, until one lasts about `seconds`. Starting its threads is counted. */
export async function measureRate(
  bytecode: Uint8Array,
  program: Program,
  options: JobOptions & { engine: Engine; jobs: number },
  seconds: number,
): Promise<Rate> {
  for (let count = 1; ; ) {
    const job = planJob(bytecode, program, { ...options, count });
    const start = performance.now();
    const { bytes } = await withOutput(devNull, (output) => writeJob(job, program, output));
    const taken = (performance.now() - start) / 1000;
    if (taken >= seconds / 2 && count > 1) {
      const rates = { samplesPerSecond: Math.round(count / taken), bytesPerSecond: Math.round(bytes / taken) };
      return { engine: options.engine, threads: options.jobs, ...rates };
    }
    count = Math.ceil(count * Math.min(Math.max(seconds / taken, 2), 50));
  }
}

/** Times calls one by one, after as many to warm up. What reading the clock costs is taken off. */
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
  const modules = { ...QUIET_SERVICES, ...(await importModules(options.moduleFiles ?? {})) };
  const sampler = program.sampler({ ...options, modules });
  const clock = quantile(timeCalls(seconds / 10, Object), 0.5);
  const times = timeCalls(seconds, () => sampler.next(options.entry));
  const [medianNanoseconds, p99Nanoseconds] = [0.5, 0.99].map((share) =>
    Math.max(Math.round(quantile(times, share) - clock), 0),
  );
  return { medianNanoseconds, p99Nanoseconds };
}
