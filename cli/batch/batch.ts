import { Readable } from "node:stream";
import { load } from "../../vm/with-libraries.js";
import type { ProgressListener } from "./job.js";
import { type JobOptions, planJob } from "./plan.js";
import { bytesOf } from "./write.js";

export interface BatchOptions extends JobOptions {
  /** Destroys the stream with an `AbortError`, and stops the threads. */
  signal?: AbortSignal;
  /** Called several times a second, and once at the end. */
  onProgress?: ProgressListener;
}

async function* copies(views: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  for await (const view of views) yield Buffer.from(view);
}

/**
 * Streams the bytes that `genvm run` writes for the same options. It works only as fast as it is read, and a sample
 * that fails destroys it with a `RunError`. The stream's `seed` is the one that was given or picked.
 */
export function batch(bytecode: Uint8Array, options: BatchOptions = {}): Readable & { seed: string | number } {
  const program = load(bytecode);
  const job = planJob(bytecode, program, options);
  const chunks = copies(bytesOf(job, program, options.onProgress));
  return Object.assign(Readable.from(chunks, { objectMode: false, signal: options.signal }), {
    seed: job.sampler.seed,
  });
}
