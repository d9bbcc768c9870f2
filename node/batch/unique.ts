// A job that never repeats a text. One thread does it all, since each text depends on all before it.
import { UniqueTexts } from "../../analysis/unique/unique.js";
import type { Program } from "../../vm/index.js";
import { breathe, breathTimer } from "../time.js";
import { Framer } from "./framer.js";
import type { Job, Piece } from "./job.js";
import type { LabelledRows } from "./labelled-rows.js";
import { samplerOptionsOf } from "./producer.js";
import { setRowForm } from "./row-form.js";

async function* piecesFrom(texts: UniqueTexts, job: Job, framer: Framer | LabelledRows): AsyncGenerator<Piece> {
  const isBreathDue = breathTimer();
  const end = job.start + job.count;
  // A later start, as of a shard, must know every text before it.
  while (texts.found < job.start && job.count > 0 && !texts.isOver) {
    texts.fill(job.start, () => {});
    if (isBreathDue()) await breathe();
  }
  do {
    const failedBefore = texts.failures;
    framer.begin(texts.found);
    if (job.count > 0) texts.fill(end, framer.add);
    const skipped = texts.failures - failedBefore;
    const error = skipped > 0 || job.onError === "stop" ? texts.firstFailure : undefined;
    yield { bytes: framer.finish(), count: framer.count + skipped, skipped, error, shortfall: texts.shortfall };
    if (isBreathDue()) await breathe();
  } while (job.count > 0 && texts.found < end && !texts.isOver);
}

/** Throws at once for an unknown entry or input, before anything is written. */
export async function uniquePieces(job: Job, program: Program): Promise<AsyncGenerator<Piece>> {
  const options = { ...(await samplerOptionsOf(job)), entry: job.entry };
  const rows = job.labels && new (await import("./labelled-rows.js")).LabelledRows(job, program);
  const texts = new UniqueTexts(program, options, job.onError === "skip", rows?.labeller, (runner) =>
    setRowForm(runner, job),
  );
  return piecesFrom(texts, job, rows ?? new Framer(job));
}
