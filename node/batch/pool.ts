import type { RunError } from "../../vm/index.js";
import { hasRoomForWasm, roomForThreads } from "../address-space.js";
import { Failure, reasonOf } from "../errors.js";
import type { Block } from "../files/deflate.js";
import type { Job, Piece, WarningListener } from "./job.js";
import { type LegTask, type PackedError, type RangeResult, type RangeTask, unpack } from "./messages.js";
import { threadCount } from "./pace.js";
import type { EncodedRows, Rows } from "./parquet/row-groups.js";
import { type Task, Thread } from "./thread.js";

/** One to work on, and one in hand. */
const TASKS_PER_THREAD = 2;

/**
 * The threads of one job. They generate, compress and encode, so that `--jobs` bounds all that together. One that cannot
 * start is done without. When one that has started dies, every task fails.
 */
export class Workers {
  private readonly threads = new Set<Thread>();
  private readonly queue: Task[] = [];
  private readonly waiting = new Set<(failure: Failure) => void>();
  private running?: Promise<number>;
  private failure?: Failure;

  constructor(
    private readonly job: Job,
    private readonly onWarning?: WarningListener,
  ) {}

  /** Resolves to how many threads can take work off the caller's. With none, the caller does it all. They start only once. */
  async share(threads: Job["threads"]): Promise<number> {
    const wanted = await threadCount(threads);
    if (wanted === 1) return 0;
    this.running ??= this.launch(wanted);
    return this.running;
  }

  /**
   * Starts threads that each take part in a relay as soon as they can, without waiting for the caller's event loop.
   * It resolves to the first error that each skipped.
   */
  async runLegs(wanted: number, leg: LegTask): Promise<(RunError | undefined)[]> {
    const legs = new Map<Thread, Promise<PackedError | undefined>>();
    await this.launch(wanted, (thread) => {
      const result = this.run<PackedError | undefined>("runLeg", leg, [], thread);
      result.catch(() => {});
      legs.set(thread, result);
    });
    const firstSkipped = await Promise.all([...this.threads].map((thread) => legs.get(thread)));
    return firstSkipped.map((error) => error && (unpack(error) as RunError));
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
    this.fail("the run has ended");
    await Promise.all([...this.threads].map((thread) => thread.stop()));
  }

  private async launch(wanted: number, onCreated?: (thread: Thread) => void): Promise<number> {
    const { Worker } = await import("node:worker_threads");
    const { threads: count, withWasm } = roomForThreads(wanted);
    const onVm: Job = { ...this.job, sampler: { ...this.job.sampler, engine: "vm" } };
    let reason = "the limit on virtual memory (ulimit -v) leaves no room";
    try {
      for (let i = 0; i < count && !this.failure; i++) {
        const thread = new Thread(Worker, i < withWasm ? this.job : onVm, (cause) => this.fail(cause));
        this.threads.add(thread);
        onCreated?.(thread);
      }
    } catch (error) {
      reason = reasonOf(error);
    }
    for (const thread of this.threads) {
      const refusal = await thread.refusal;
      if (refusal === undefined) continue;
      this.threads.delete(thread);
      reason = refusal;
    }
    const { size } = this.threads;
    if (size < wanted) this.warn("FEWER_THREADS", `${size} of the ${wanted} worker threads could start: ${reason}`);
    if (size > 0 && size > withWasm && this.job.sampler.engine === "wasm" && hasRoomForWasm())
      this.warn("WASM_UNAVAILABLE", "the limit on virtual memory (ulimit -v) keeps worker threads on the VM");
    return size;
  }

  private warn(code: string, message: string): void {
    const hint = "the output is the same, but may take longer";
    if (!this.failure) this.onWarning?.({ code, severity: "warning", message, hint });
  }

  private fail(cause: string): void {
    this.failure ??= new Failure("WORKER_DIED", `a worker thread died: ${cause}`);
    this.queue.length = 0;
    for (const reject of this.waiting) reject(this.failure);
  }

  private run<Result>(name: Task["name"], input: unknown, moved: ArrayBuffer[] = [], thread?: Thread): Promise<Result> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      const settle: Task["settle"] = (outcome) => {
        this.waiting.delete(reject);
        if ("error" in outcome) reject(unpack(outcome.error));
        else resolve(outcome.result as Result);
        this.handOut();
      };
      if (thread) thread.post({ name, input, moved, settle });
      else this.queue.push({ name, input, moved, settle });
      this.handOut();
    });
  }

  private handOut(): void {
    while (this.queue.length > 0) {
      const idlest = [...this.threads].reduce((a, b) => (b.tasks.size < a.tasks.size ? b : a));
      if (idlest.tasks.size >= TASKS_PER_THREAD) return;
      idlest.post(this.queue.shift() as Task);
    }
  }
}
