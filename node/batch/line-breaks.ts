/** Finds out whether any sample of a run in the `text` format holds a line break, at no cost to programs that have none. */
import { imageOf } from "../../vm/image.js";
import type { Program } from "../../vm/index.js";
import type { Output } from "../files/output.js";
import type { Job, Progress } from "./job.js";
import { createProducer } from "./producer.js";

const LINE_FEED = 10;

/** How many samples a long run tries beforehand. */
const TRIAL = 1000;

function holdsLineBreak(data: unknown): boolean {
  if (typeof data === "string") return data.includes("\n");
  return typeof data === "object" && data !== null && Object.values(data).some(holdsLineBreak);
}

function canBreakLines({ sampler, moduleFiles }: Job, program: Program): boolean {
  const { pool, frame } = imageOf(program).fast;
  return pool.includes(LINE_FEED) || holdsLineBreak([frame, sampler.inputs]) || Object.keys(moduleFiles).length > 0;
}

function countLines(bytes: Uint8Array): number {
  let lines = 0;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === LINE_FEED) lines++;
  return lines;
}

/** Watching the output keeps threads from writing it themselves, so a long run first looks at its opening samples. */
async function breaksEarly(job: Job, program: Program): Promise<boolean> {
  if (job.count < 100 * TRIAL || job.unique || !imageOf(program).isRepeatable) return false;
  const { bytes, count, skipped = 0 } = (await createProducer(job, program))(job.start, TRIAL);
  return countLines(bytes) > count - skipped;
}

export interface LineWatch {
  /** What to write the run to. */
  output: Output;
  /** Whether a sample held a line break, given the totals of the finished run. */
  sawBreak(totals: Progress): boolean;
}

export async function watchLines(job: Job, program: Program, output: Output): Promise<LineWatch> {
  if (!canBreakLines(job, program)) return { output, sawBreak: () => false };
  if (await breaksEarly(job, program)) return { output, sawBreak: () => true };
  let lines = 0;
  const write = (bytes: Uint8Array) => {
    lines += countLines(bytes);
    return output.write(bytes);
  };
  return { output: { ...output, write, target: undefined }, sawBreak: ({ done, skipped }) => lines > done - skipped };
}
