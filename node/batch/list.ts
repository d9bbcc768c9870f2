// A job that lists ways. Any way can be reached directly, so threads and shards work as they do for samples.
import { Ways } from "../../analysis/ways/ways.js";
import type { Program, SamplerOptions } from "../../vm/index.js";
import { Framer } from "./framer.js";
import { type Formatter, type Job, PIECE_BYTES } from "./job.js";
import { type JobOptions, planJob } from "./plan.js";
import { setRowForm } from "./row-form.js";

export interface ListJobOptions extends Omit<JobOptions, "start" | "unique"> {
  start?: number | bigint;
  shuffle?: boolean;
  budget?: number;
}

/** Without a count, the job is all the ways that there are. */
export function planList(bytecode: Uint8Array, program: Program, options: ListJobOptions): Job {
  const { start, count: available } = new Ways(program, options);
  const count = Math.min(options.count ?? Number.MAX_SAFE_INTEGER, Number(available));
  const { shuffle = false, seed = shuffle ? undefined : 0 } = options;
  return {
    ...planJob(bytecode, program, { ...options, start: 0, count, seed }),
    list: { start, shuffle, budget: options.budget },
  };
}

export function listFormatter(job: Job, program: Program, sampler: SamplerOptions): Formatter {
  const ways = new Ways(program, { ...sampler, ...job.list, entry: job.entry }, (runner) => setRowForm(runner, job));
  const { guided } = ways;
  const framer = new Framer(job);
  return (start, wanted) => {
    framer.begin(ways.start + BigInt(start));
    while (framer.count < wanted && framer.size < PIECE_BYTES) {
      const index = start + framer.count;
      const fault = ways.run(index);
      if (fault)
        return {
          bytes: framer.finish(),
          count: framer.count,
          failure: () => guided.explain(fault, Number(ways.start) + index),
        };
      framer.add(guided.output, 0, guided.length);
    }
    return { bytes: framer.finish(), count: framer.count };
  };
}
