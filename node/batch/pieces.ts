// Brings a run to the main thread, in order, for output that is not a bare descriptor: a stream, gzip, Parquet or a terminal.
import { breathe, breathTimer } from "../time.js";
import type { Job, Piece } from "./job.js";
import { isLarge, type Pace } from "./pace.js";
import type { Workers } from "./pool.js";

/**
 * A task has enough pieces that its message costs little beside its work, and each thread has one to work on and one in
 * hand. No more are ever begun, which is the back-pressure.
 */
const AHEAD = { piecesPerTask: 4, tasksPerThread: 2 };
/** A task can wait behind a whole row group that its thread is encoding, and the other threads need work meanwhile. */
const AHEAD_OF_PARQUET = { piecesPerTask: 16, tasksPerThread: 4 };

async function* fromWorkers(
  job: Job,
  workers: Workers,
  threads: number,
  offset: number,
  firstSize: number,
): AsyncGenerator<Piece> {
  const { piecesPerTask, tasksPerThread } = job.format === "parquet" ? AHEAD_OF_PARQUET : AHEAD;
  const spare: Uint8Array[] = [];
  const begin = (from: number, to: number) => {
    const result = workers.fillRange({
      start: job.start + from,
      count: to - from,
      memory: spare.pop() ?? new Uint8Array(),
    });
    // A failure is raised when its turn comes, or never if the run ends before that.
    result.catch(() => {});
    return { from, to, result };
  };
  const tasks: ReturnType<typeof begin>[] = [];
  for (let next = offset, size = firstSize; ; ) {
    while (next < job.count && tasks.length < threads * tasksPerThread) {
      const end = Math.min(next + size * piecesPerTask, job.count);
      tasks.push(begin(next, end));
      next = end;
    }
    const task = tasks.shift();
    if (!task) return;
    const { pieces, pieceSize, memory } = await task.result;
    size = pieceSize;
    yield* pieces;
    spare.push(memory);
    const reached = pieces.reduce((sum, piece) => sum + piece.count, task.from);
    if (reached < task.to) tasks.unshift(begin(reached, task.to));
  }
}

/** Too few samples say little about how many make a good task. */
const TRIAL_PIECES = 8;

/** Every piece of a job. The caller stops at one whose error is fatal. */
export async function* piecesOf(job: Job, pace: Pace, workers: Workers, isCompressed: boolean): AsyncGenerator<Piece> {
  const isBreathDue = breathTimer();
  let hasAsked = false;
  for (let offset = 0, made = 0; offset < job.count; made++) {
    const remaining = job.count - offset;
    const hasProved = made >= TRIAL_PIECES && (!isCompressed || pace.isBottleneck);
    const isWanted = (job.format === "parquet" && isLarge(job)) || pace.wantsThreads(job, remaining);
    if (hasProved && isWanted && !hasAsked) {
      hasAsked = true;
      const threads = await workers.share(job.threads);
      if (threads > 0) return yield* fromWorkers(job, workers, threads, offset, pace.size);
    }
    const piece = pace.produce(job.start + offset, Math.min(pace.size, remaining));
    yield piece;
    offset += piece.count;
    if (isBreathDue()) await breathe();
  }
}
