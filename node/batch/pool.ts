import type { Tinypool } from "tinypool";
import type { RunError } from "../../vm/index.js";
import { Failure, reasonOf } from "../errors.js";
import type { Block } from "../files/deflate.js";
import type { Job, Piece } from "./job.js";
import { type LegTask, type Outcome, type PackedError, type RangeResult, type RangeTask, unpack } from "./messages.js";
import type { EncodedRows, Rows } from "./parquet/row-groups.js";

/** Engines make little garbage, so a small nursery keeps each thread's memory low at no cost in speed. */
const NURSERY_MB = 4;

const died = (cause: string): Failure => new Failure("WORKER_DIED", `a worker thread died: ${cause}`);

/** Worker threads for one job. When one of them dies, every task fails. */
export class Pool {
  private readonly waiting = new Set<(failure: Failure) => void>();
  private failure?: Failure;

  private constructor(private readonly pool: Tinypool) {
    pool.on("error", (error) => this.fail(reasonOf(error)));
    for (const thread of pool.threads) {
      thread.on("error", (error) => this.fail(reasonOf(error)));
      // The pool itself would wait for ever for a thread that has called `process.exit`.
      thread.on("exit", (code) => this.fail(`it exited with code ${code}`));
    }
  }

  static async start(job: Job, threads: number): Promise<Pool> {
    const { Tinypool } = await import("tinypool");
    const pool = new Tinypool({
      filename: new URL("worker.mjs", import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: 2,
      workerData: job,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
      // Flags such as --input-type describe the host's own entry point, and would keep a worker from starting.
      execArgv: [],
    });
    return new Pool(pool);
  }

  /** Takes part in a relay. It resolves to the first error that the thread skipped. */
  async runLeg(task: LegTask): Promise<RunError | undefined> {
    const firstSkipped = await this.run<PackedError | undefined>("runLeg", task);
    return firstSkipped && (unpack(firstSkipped) as RunError);
  }

  /** Generates a range, or the start of it. `task.memory` moves to the worker, and comes back under the pieces. */
  async fillRange(task: RangeTask): Promise<Omit<RangeResult, "pieces"> & { pieces: Piece[] }> {
    const { pieces, ...rest } = await this.run<RangeResult>("fillRange", task, [task.memory.buffer as ArrayBuffer]);
    return {
      ...rest,
      pieces: pieces.map((piece) => ({ ...piece, error: piece.error && (unpack(piece.error) as RunError) })),
    };
  }

  /** As `deflateBlock`. */
  deflate(block: Block): Promise<number> {
    return this.run("deflate", block);
  }

  /** As `RowGroups.encode`. The memory moves to the worker and back. */
  encodeRows(rows: Rows): Promise<EncodedRows> {
    return this.run("encodeRows", rows, [rows.memory.buffer as ArrayBuffer]);
  }

  async close(): Promise<void> {
    const exited = this.failure !== undefined;
    this.fail("the run has ended");
    // The pool waits for each thread to exit, even for one that already has.
    const closed = this.pool.destroy().catch(() => {});
    if (!exited) await closed;
  }

  private fail(cause: string): void {
    this.failure ??= died(cause);
    for (const reject of this.waiting) reject(this.failure);
  }

  private run<Result>(name: string, task: unknown, transferList: ArrayBuffer[] = []): Promise<Result> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      this.pool.run(task, { name, transferList }).then(
        (outcome: Outcome<Result>) => {
          this.waiting.delete(reject);
          if ("error" in outcome) reject(unpack(outcome.error));
          else resolve(outcome.result);
        },
        (error) => this.fail(reasonOf(error)),
      );
    });
  }
}

/** One pool for generating, compressing and encoding, so that `--jobs` bounds them together. It starts when first needed. */
export class Workers {
  private pool?: Pool;

  constructor(private readonly job: Job) {}

  async start(threads: number): Promise<Pool> {
    this.pool ??= await Pool.start(this.job, threads);
    return this.pool;
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }
}
