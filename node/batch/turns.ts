const [TURN, STOPPED] = [0, 1];
const [DONE, BYTES, SKIPPED] = [0, 1, 2];

/** A turn usually comes sooner than a sleeping thread could wake, so a thread spins first, for as long as that pays. */
const FEWEST_SPINS = 500;
const MOST_SPINS = 50_000;
const LONGEST_WAIT_MS = 50;

/** Memory that threads share in order to divide a run between them, and to write their parts in order. */
export class Turns {
  private readonly claimed: BigInt64Array;
  private readonly signals: Int32Array;
  /** Changed only by the thread whose turn it is. */
  private readonly totals: Float64Array;
  private spins = MOST_SPINS;

  constructor(readonly memory = new SharedArrayBuffer(40)) {
    this.claimed = new BigInt64Array(memory, 0, 1);
    this.signals = new Int32Array(memory, 8, 2);
    this.totals = new Float64Array(memory, 16, 3);
  }

  /** Takes the next `count` samples, and returns the offset of the first within the run. */
  claim(count: number): number {
    return Number(Atomics.add(this.claimed, 0, BigInt(count)));
  }

  /** Whether all before `offset` is written. It blocks only briefly, so that the caller can attend to events. */
  waitFor(offset: number): boolean {
    // The low 32 bits identify a turn, since far fewer samples than that are ever claimed and unwritten.
    const turn = offset | 0;
    for (let spin = 0; spin < this.spins; spin++) {
      if (Atomics.load(this.signals, TURN) !== turn) continue;
      if (spin > 0) this.spins = Math.min(this.spins * 2, MOST_SPINS);
      return true;
    }
    this.spins = Math.max(this.spins >> 1, FEWEST_SPINS);
    for (;;) {
      const current = Atomics.load(this.signals, TURN);
      if (current === turn) return true;
      if (this.isStopped || Atomics.wait(this.signals, TURN, current, LONGEST_WAIT_MS) === "timed-out") return false;
    }
  }

  /** Records what was written, and passes the turn to whoever holds the samples after it. */
  advance(count: number, bytes: number, skipped: number): void {
    this.totals[DONE] += count;
    this.totals[BYTES] += bytes;
    this.totals[SKIPPED] += skipped;
    Atomics.store(this.signals, TURN, this.totals[DONE] | 0);
    Atomics.notify(this.signals, TURN);
  }

  stop(): void {
    Atomics.store(this.signals, STOPPED, 1);
    Atomics.notify(this.signals, TURN);
  }

  get isStopped(): boolean {
    return Atomics.load(this.signals, STOPPED) === 1;
  }

  get progress(): { done: number; bytes: number; skipped: number } {
    return { done: this.totals[DONE], bytes: this.totals[BYTES], skipped: this.totals[SKIPPED] };
  }
}
