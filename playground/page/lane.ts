/** A worker that does one task at a time, and is replaced when it runs away. Only the latest request is answered. */
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { Reply, Request, Tasks } from "../worker/main.js";

/** The bundle of worker/main.ts, from the build. As a blob it starts without a server, even from `file:`. */
declare const WORKER_SOURCE: string;

const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

const TIME_LIMIT_SECONDS = 15;

/** How long a task that nobody waits for may go on. Below this, a warm worker is worth the wait. */
const GRACE_MILLISECONDS = 500;

export type Answer<Value> = { value: Value; problem?: undefined } | { value?: undefined; problem: Diagnostic };

interface Job extends Request {
  answer(answer: Answer<never>): void;
}

export class Lane {
  #worker?: Worker;
  #running?: Job;
  #waiting?: Job;
  #isUnwanted = false;
  #isOverGrace = false;
  #timers: number[] = [];

  /** `busy` is marked for as long as an answer is due. */
  constructor(private readonly busy: HTMLElement) {}

  get isBusy(): boolean {
    return this.busy.ariaBusy === "true";
  }

  ask<Task extends keyof Tasks>(
    task: Task,
    argument: Parameters<Tasks[Task]>[0],
    answer: (answer: Answer<ReturnType<Tasks[Task]>>) => void,
  ): void {
    this.#replace({ task, argument, answer });
  }

  cancel(): void {
    this.#replace(undefined);
  }

  #replace(job: Job | undefined): void {
    this.#waiting = job;
    this.#isUnwanted = true;
    this.busy.ariaBusy = `${job !== undefined}`;
    if (!this.#running) this.#startNext();
    else if (this.#isOverGrace) this.#stop("INTERRUPTED", "a newer request took its place");
  }

  #startNext(): void {
    this.#running = this.#waiting;
    this.#waiting = undefined;
    this.#isUnwanted = false;
    this.#isOverGrace = false;
    if (!this.#running) return;
    const { task, argument } = this.#running;
    this.#worker ??= this.#newWorker();
    this.#worker.postMessage({ task, argument });
  }

  #newWorker(): Worker {
    const worker = new Worker(WORKER_URL);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker) return;
      if (data === "started") this.#watch();
      else this.#finish(data as Answer<never>);
    };
    worker.onerror = ({ message }) => {
      if (worker === this.#worker) this.#stop("WORKER_DIED", message || "the browser could not run a worker");
    };
    return worker;
  }

  /** The clock starts when the work does, so that a slow start counts against no grammar. */
  #watch(): void {
    const endGrace = () => {
      this.#isOverGrace = true;
      if (this.#isUnwanted) this.#replace(this.#waiting);
    };
    const timeOut = () =>
      this.#stop("TIME_LIMIT", `this took more than ${TIME_LIMIT_SECONDS} seconds, so it was stopped`);
    this.#timers = [
      window.setTimeout(endGrace, GRACE_MILLISECONDS),
      window.setTimeout(timeOut, TIME_LIMIT_SECONDS * 1000),
    ];
  }

  #stop(code: string, message: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish({ problem: { code, severity: "error", message } });
  }

  #finish(answer: Answer<never>): void {
    const wanted = this.#isUnwanted ? undefined : this.#running;
    for (const timer of this.#timers) clearTimeout(timer);
    this.#startNext();
    if (!wanted) return;
    this.busy.ariaBusy = "false";
    wanted.answer(answer);
  }
}
