import { Readable } from "node:stream";
import type { Program } from "../../vm/index.js";
import { wasmForStream } from "../../vm/wasm-for-streams.js";
import { load } from "../../vm/with-libraries.js";
import { UsageError } from "../errors.js";
import type { Job, Progress, ProgressListener, WarningListener } from "./job.js";
import { type ListJobOptions, planList } from "./list.js";
import { type JobOptions, planJob } from "./plan.js";
import { bytesOf } from "./write.js";

export interface BatchOptions extends ListJobOptions, Pick<JobOptions, "unique"> {
  /** Streams what `genvm list` writes. Only then may `start` be a bigint, or `shuffle` be set. */
  list?: boolean;
  /** Destroys the stream with an `AbortError`, and stops the threads. */
  signal?: AbortSignal;
  /** Called several times a second, and once at the end. */
  onProgress?: ProgressListener;
  /** Told when the run goes on with fewer threads, or without WebAssembly. The default is `process.emitWarning`. */
  onWarning?: WarningListener;
}

function plan(bytecode: Uint8Array, program: Program, options: BatchOptions): Job {
  if (options.list && options.unique) throw new UsageError("a list gives each way once, so it cannot be unique too");
  if (options.list && (options.spans || options.vars)) throw new UsageError("a list has no spans or variables");
  if (options.shuffle && !options.list) throw new UsageError("only a list can be shuffled");
  return options.list ? planList(bytecode, program, options) : planJob(bytecode, program, options as JobOptions);
}

const emitWarning: WarningListener = ({ code, message, hint }) => process.emitWarning(message, { code, detail: hint });

async function* chunksOf(job: Job, program: Program, options: BatchOptions): AsyncGenerator<Buffer> {
  const { onProgress, onWarning = emitWarning } = options;
  let last: Progress | undefined;
  const listen = (progress: Progress) => {
    last = progress;
    onProgress?.(progress);
  };
  for await (const view of bytesOf(job, program, { onProgress: listen, onWarning })) yield Buffer.from(view);
  if (last?.shortfall) throw last.shortfall;
}

/**
 * Streams the bytes that `genvm run` writes for the same options. It works only as fast as it is read, and a sample
 * that fails destroys it with a `RunError`. The stream's `seed` is the one that was given or picked.
 */
export function batch(bytecode: Uint8Array, options: BatchOptions = {}): Readable & { seed: string | number } {
  let isOpen = true;
  const program = load(bytecode, { wasm: wasmForStream(() => isOpen) });
  const job = plan(bytecode, program, options);
  const chunks = chunksOf(job, program, options);
  const stream = Readable.from(chunks, { objectMode: false, signal: options.signal });
  // Whoever waits for the end may start other work before the stream closes.
  for (const event of ["end", "close"])
    stream.once(event, () => {
      isOpen = false;
    });
  return Object.assign(stream, { seed: job.sampler.seed });
}
