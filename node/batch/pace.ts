import { now } from "../time.js";
import type { Job, Piece, Producer } from "./job.js";

/** A piece should fit the engine's buffer in one go, and be quick enough that Ctrl-C is answered at once. */
const PIECE_BYTES = 200_000;
const PIECE_MS = 5;
const MOST_SAMPLES = 1 << 18;
/** The weight of the past in the running averages. */
const MEMORY = 0.75;

/** Until then, the engine is still warming up and its pace says little. */
const WARM_UP_MS = 40;
/** A thread takes some tens of milliseconds to start. */
const WORTH_THREADS_MS = 250;
/** Below this share of the time, the reader or the disk sets the pace and threads would only wait. */
const WORTH_THREADS_SHARE = 0.25;
const MOST_AUTO_THREADS = 8;

/** Beside gzip, one thread usually generates enough for all, and each further engine would have to warm up. */
const BOTTLENECK_SHARE = 0.5;
const BOTTLENECK_TRIAL_MS = 150;

/** A run of this many samples starts its threads without a trial, so a longer one needs no more memory than it. */
const LARGE_COUNT = 1_000_000;

export const isLarge = ({ threads, count }: Job): boolean => threads === "auto" && count >= LARGE_COUNT;

/** Times a producer, to choose how many samples to ask for at once and whether threads would pay. */
export class Pace {
  /** How many samples make a good piece. */
  size = 1;

  private readonly began = now();
  private busy = 0;
  private readonly recent = { samples: 0, bytes: 0, milliseconds: 0 };

  constructor(private readonly producer: Producer) {}

  produce(start: number, count: number): Piece {
    const before = now();
    const piece = this.producer(start, count);
    const elapsed = now() - before;
    const { recent } = this;
    this.busy += elapsed;
    recent.samples = recent.samples * MEMORY + piece.count;
    recent.bytes = recent.bytes * MEMORY + piece.bytes.length;
    recent.milliseconds = recent.milliseconds * MEMORY + elapsed;
    const fitting = recent.samples / Math.max(recent.bytes / PIECE_BYTES, recent.milliseconds / PIECE_MS);
    this.size = Math.max(1, Math.floor(Math.min(fitting || 1, this.size * 8, MOST_SAMPLES)));
    return piece;
  }

  /** Whether generating takes up most of the time, rather than what is done with the samples. */
  get isBottleneck(): boolean {
    return this.busy > BOTTLENECK_TRIAL_MS && this.busy > (now() - this.began) * BOTTLENECK_SHARE;
  }

  wantsThreads({ threads }: Job, remaining: number): boolean {
    if (threads !== "auto") return threads > 1 && remaining > 0;
    if (this.busy < WARM_UP_MS || this.busy < (now() - this.began) * WORTH_THREADS_SHARE) return false;
    return (remaining * this.recent.milliseconds) / this.recent.samples > WORTH_THREADS_MS;
  }
}

export async function threadCount(threads: Job["threads"]): Promise<number> {
  return threads === "auto" ? Math.min((await import("../cores.js")).usableCores(), MOST_AUTO_THREADS) : threads;
}
