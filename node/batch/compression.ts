// Lends a job's workers to the compressor of its output. Compressing usually takes several times as long as generating.
import type { Compressor } from "../files/compressor.js";
import type { Job } from "./job.js";
import type { Workers } from "./pool.js";

/** By default threads start once compressing has taken about as long as starting them will. */
const BYTES_BEFORE_AUTO = 4 << 20;
/** A smaller file is too few blocks to share, however many threads were asked for. */
const BYTES_BEFORE_ASKED = 1 << 20;

/** Passes the chunks on, and gives the compressor its threads once there are enough bytes to repay them. */
export async function* sharingCompression(
  chunks: AsyncIterable<Uint8Array>,
  { compressionThreads }: Job,
  compressor: Compressor,
  workers: Workers,
): AsyncGenerator<Uint8Array> {
  let untilShared = compressionThreads === "auto" ? BYTES_BEFORE_AUTO : BYTES_BEFORE_ASKED;
  for await (const bytes of chunks) {
    untilShared -= bytes.length;
    if (untilShared < 0) {
      untilShared = Infinity;
      const threads = await workers.share(compressionThreads);
      if (threads > 0) compressor.deflaters = { threads, deflate: (block) => workers.deflate(block) };
    }
    yield bytes;
  }
  await compressor.drain();
}
