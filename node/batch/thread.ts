import type { Worker } from "node:worker_threads";
import { reasonOf } from "../errors.js";
import type { Job } from "./job.js";
import { type Answer, isSealed, type Outcome, READY, type Request, seal, unseal } from "./messages.js";

/** Engines make little garbage, so a small nursery keeps each thread's memory low at no cost in speed. */
const NURSERY_MB = 4;
/** By default each thread reserves up to 512 MB of addresses for machine code, and uses one or two. */
const CODE_MB = 64;

/** A bundle looks for this file beside itself, so the name must not be one that the host may have used. */
const WORKER_FILE = "genvm-worker.mjs";

export interface Task extends Omit<Request, "id"> {
  /** Memory that moves to the thread. */
  moved: ArrayBuffer[];
  settle(outcome: Outcome<unknown>): void;
}

/** One worker thread. It takes tasks at once, and begins them when it has started. */
export class Thread {
  /** Resolves to nothing once the thread runs, or to the reason why it never will. */
  readonly refusal: Promise<string | undefined>;
  readonly tasks = new Map<number, Task>();
  private readonly worker: Worker;
  private nextId = 0;
  private isStopping = false;

  /** Throws if the system refuses the thread at once. `onDeath` is told only of a thread that had started. */
  constructor(Runtime: typeof Worker, job: Job, onDeath: (cause: string) => void) {
    this.worker = new Runtime(new URL(WORKER_FILE, import.meta.url), {
      workerData: job,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB, codeRangeSizeMb: CODE_MB },
      // Flags such as --input-type describe the host's own entry point, and would keep a worker from starting.
      execArgv: [],
    });
    this.refusal = new Promise((resolve) => {
      let hasStarted = false;
      let cause: string | undefined;
      this.worker.on("message", (message: unknown) => {
        if (isSealed<Answer>(message)) return this.answer(unseal(message));
        // A host module, or a tool that watches the process, may post messages of its own on this port.
        if (message !== READY) return;
        hasStarted = true;
        resolve(undefined);
        this.holdProcess();
      });
      this.worker.on("error", (error) => {
        cause ??= reasonOf(error);
      });
      // An error can overtake the thread's messages, but its exit cannot.
      this.worker.on("exit", (code) => (hasStarted ? onDeath : resolve)(cause ?? `it exited with code ${code}`));
    });
  }

  post(task: Task): void {
    const id = this.nextId++;
    this.worker.postMessage(seal<Request>({ id, name: task.name, input: task.input }), task.moved);
    this.tasks.set(id, task);
    this.holdProcess();
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    this.holdProcess();
    await this.worker.terminate();
  }

  private answer({ id, outcome }: Answer): void {
    const task = this.tasks.get(id);
    this.tasks.delete(id);
    this.holdProcess();
    task?.settle(outcome);
  }

  /** An idle thread lets the process end, as it should when a stream is left unread. */
  private holdProcess(): void {
    if (this.tasks.size > 0 || this.isStopping) this.worker.ref();
    else this.worker.unref();
  }
}
