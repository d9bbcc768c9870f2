import type { Program } from "../../vm/index.js";
import type { Compressor } from "../files/compressor.js";
import type { Output } from "../files/output.js";
import { breathTimer } from "../time.js";
import { sharingCompression } from "./compression.js";
import type { Job, Listeners, Piece, Progress, ProgressListener } from "./job.js";
import { Pace } from "./pace.js";
import { piecesOf } from "./pieces.js";
import { Workers } from "./pool.js";
import { createProducer, engineWarning, headerOf } from "./producer.js";
import { relay } from "./relay.js";

/** The header and the bytes of each piece, with reports on the way. */
async function* chunksOf(job: Job, pieces: AsyncIterable<Piece>, onProgress?: ProgressListener) {
  const header = headerOf(job);
  const progress: Progress = { done: 0, total: job.count, bytes: header.length, skipped: 0 };
  const isReportDue = breathTimer();
  if (header.length > 0) yield header;
  for await (const { bytes, count, skipped = 0, error, shortfall } of pieces) {
    if (bytes.length > 0) yield bytes;
    if (error && job.onError === "stop") throw error;
    progress.done += count;
    progress.bytes += bytes.length;
    progress.skipped += skipped;
    progress.firstSkipped ??= error;
    if (shortfall) progress.shortfall = shortfall;
    // A unique job replaces the samples that it skips.
    if (job.unique) progress.total += skipped;
    if (isReportDue() && progress.done < progress.total) onProgress?.({ ...progress });
  }
  onProgress?.(progress);
}

async function checkEngine(job: Job, program: Program, { onWarning }: Listeners): Promise<void> {
  const warning = onWarning && (await engineWarning(job, program));
  if (warning) onWarning(warning);
}

/** The whole output of a job, as views that each last until the next is asked for. They may be bound for a `compressor`. */
export async function* bytesOf(job: Job, program: Program, listeners: Listeners, compressor?: Compressor) {
  await checkEngine(job, program, listeners);
  const workers = new Workers(job, listeners.onWarning);
  try {
    const lines = job.unique
      ? await (await import("./unique.js")).uniquePieces(job, program)
      : piecesOf(job, new Pace(await createProducer(job, program)), workers, compressor !== undefined);
    const pieces =
      job.format === "parquet" ? (await import("./parquet/file.js")).asParquet(lines, job, workers) : lines;
    const chunks = chunksOf(job, pieces, listeners.onProgress);
    yield* compressor ? sharingCompression(chunks, job, compressor, workers) : chunks;
  } finally {
    await workers.close();
  }
}

/** Runs a job into an output, and resolves to its totals. */
export async function writeJob(job: Job, program: Program, output: Output, listeners: Listeners = {}) {
  if (output.target && !job.unique && job.format !== "parquet") {
    await checkEngine(job, program, listeners);
    const pace = new Pace(await createProducer(job, program));
    const header = headerOf(job);
    await output.write(header);
    const totals = await relay(job, pace, output.target, listeners);
    return { ...totals, bytes: totals.bytes + header.length };
  }
  let totals!: Progress;
  const onProgress = (progress: Progress) => {
    totals = progress;
    listeners.onProgress?.(progress);
  };
  for await (const bytes of bytesOf(job, program, { ...listeners, onProgress }, output.compressor))
    await output.write(bytes);
  return totals;
}
