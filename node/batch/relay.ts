/**
 * Writes a run to a descriptor with no copying. Each thread claims some samples, generates them, waits until all before
 * them are written, and writes straight from its engine's memory. A copy would cost almost as much as generating does.
 */
import type { RunError } from "../../vm/index.js";
import { type Target, writeAll } from "../files/descriptors.js";
import { breathe, breathTimer } from "../time.js";
import type { Job, Listeners, Progress } from "./job.js";
import { isLarge, type Pace, threadCount } from "./pace.js";
import { Workers } from "./pool.js";
import { Turns } from "./turns.js";

/** One thread's share of the work. */
export class Leg {
  firstSkipped?: RunError;

  constructor(
    private readonly job: Job,
    private readonly pace: Pace,
    private readonly turns: Turns,
    private readonly target: Target,
  ) {}

  /** Works until nothing is left to claim or the run is stopped. `pause` is called between claims, when no thread waits for it. */
  async run(pause: () => Promise<void> | undefined = () => undefined): Promise<void> {
    const { job, pace, turns } = this;
    try {
      while (!turns.isStopped) {
        const first = turns.claim(pace.size);
        if (first >= job.count) return;
        await this.write(first, Math.min(first + pace.size, job.count));
        await pause();
      }
    } catch (error) {
      turns.stop();
      throw error;
    }
  }

  private async write(first: number, end: number): Promise<void> {
    const { job, pace, turns } = this;
    for (let offset = first; offset < end; ) {
      const { bytes, count, skipped = 0, error } = pace.produce(job.start + offset, end - offset);
      while (!turns.waitFor(offset)) {
        if (turns.isStopped) return;
        await breathe();
      }
      writeAll(this.target, bytes);
      // The turn is not passed on, so no later sample is written and no later error is raised.
      if (error && job.onError === "stop") throw error;
      this.firstSkipped ??= error;
      turns.advance(count, bytes.length, skipped);
      offset += count;
    }
  }
}

const earliest = (errors: (RunError | undefined)[]): RunError | undefined =>
  errors.filter((error) => error !== undefined).sort((a, b) => Number(a.index) - Number(b.index))[0];

/** The main thread runs a leg itself, so a short run needs no worker and a long one loses no time while they start. */
export async function relay(
  job: Job,
  pace: Pace,
  target: Target,
  { onProgress, onWarning }: Listeners,
): Promise<Progress> {
  const turns = new Turns();
  const leg = new Leg(job, pace, turns, target);
  const isBreathDue = breathTimer();
  const pool = new Workers(job, onWarning);
  let workers: Promise<(RunError | undefined)[]> | undefined;

  async function startWorkers(): Promise<void> {
    const count = Math.min((await threadCount(job.threads)) - 1, job.count);
    workers = count > 0 ? pool.runLegs(count, { memory: turns.memory, target }) : Promise.resolve([]);
    workers.catch(() => turns.stop());
    // The threads are made once their modules have loaded.
    await breathe();
  }

  function pause(): Promise<void> | undefined {
    if (!workers && (isLarge(job) || pace.wantsThreads(job, job.count - turns.progress.done))) return startWorkers();
    if (!isBreathDue()) return undefined;
    onProgress?.({ ...turns.progress, total: job.count });
    return breathe();
  }

  try {
    await leg.run(pause);
    const firstSkipped = earliest([leg.firstSkipped, ...((await workers) ?? [])]);
    return { ...turns.progress, total: job.count, firstSkipped };
  } finally {
    await pool.close();
  }
}
