/** The machines that all samplers of one program share, and the choice between the two engines. */
import { Fault } from "../../runtime-lib/fault.js";
import type { Limits } from "../../runtime-lib/limits.js";
import { TWO_TO_32 } from "../../runtime-lib/random.js";
import type { Engine, WasmSupport } from "../options.js";
import type { WasmTier } from "../wasm/tier.js";
import type { Executable } from "./executable.js";
import { CHUNK_BYTES, type Entry, type Frames, runStretch, type Stretch } from "./framing.js";
import { MAX_ENDS, Word } from "./layout.js";
import { type LastingState, Machine } from "./machine.js";

export interface Job {
  entry: Entry;
  start: number;
  count: number;
  frames: Frames;
  /** How the VM runs samples in frames that its own loop does not write. */
  runStretch?: typeof runStretch;
  engine: Engine;
  limits: Limits;
  state: LastingState;
  host: Machine["host"];
  /** The keys for the high half of an index. */
  keyFor(block: number): Int32Array;
  /** The chunk ends with the sample that takes it past this size. */
  chunkBytes?: number;
}

export interface Outcome {
  /** The next job overwrites both views, and may do so even if it is for another program. */
  bytes: Uint8Array;
  ends: Uint32Array;
  count: number;
  state: LastingState;
  engine: "vm" | "wasm";
  fault?: Fault;
}

/** An entry that has been translated to WebAssembly. */
export interface NativeEntry {
  outputStart: number;
  /** As `runStretch`. */
  run(stretch: Stretch): void;
}

export class Engines {
  #machine?: Machine;
  readonly #wasm?: WasmTier;
  #isBusy = false;
  #lastSteps = 0;

  constructor(
    readonly program: Executable,
    support?: WasmSupport,
  ) {
    this.#wasm = support?.tierFor(program);
  }

  run(job: Job): Outcome {
    // A host function may use another sampler of this program, which then needs a machine of its own.
    if (this.#isBusy) return fill(new Machine(this.program), job);
    this.#isBusy = true;
    try {
      const translated = this.#wasm?.run(job, this.#lastSteps);
      if (translated) return translated;
      this.#machine ??= new Machine(this.program);
      // V8 specialises the hot loop only while there is one, and a new buffer would need another.
      this.#machine.reserve(2 * CHUNK_BYTES);
      const outcome = fill(this.#machine, job);
      this.#lastSteps = outcome.fault ? 0 : job.limits.maxSteps - this.#machine.stepsLeft;
      return outcome;
    } finally {
      this.#isBusy = false;
    }
  }
}

export function fill(machine: Machine, job: Job, native?: NativeEntry): Outcome {
  const { words } = machine;
  const { entry, frames } = job;
  const count = frames === "raw" ? Math.min(job.count, MAX_ENDS) : job.count;
  const first = native?.outputStart ?? 0;
  const stop = first + (job.chunkBytes ?? CHUNK_BYTES);
  machine.loadState(job.state, job.limits);
  machine.host = job.host;
  machine.out = first;

  let done = 0;
  let fault: Fault | undefined;
  while (done < count && machine.out < stop && !fault) {
    const start = job.start + done;
    const low = start % TWO_TO_32;
    const stretch = { start, count: Math.min(count - done, TWO_TO_32 - low, CHUNK_BYTES), frames, done, stop };
    words.set(job.keyFor((start - low) / TWO_TO_32), Word.key);
    words[Word.index] = low;
    try {
      if (native) native.run(stretch);
      else (job.runStretch ?? runStretch)(machine, entry, stretch);
    } catch (thrown) {
      machine.unwind();
      if (!(thrown instanceof Fault)) throw thrown;
      fault = thrown;
      machine.out = words[Word.frame];
    }
    done += (words[Word.index] - low) | 0;
  }
  return {
    bytes: machine.output.subarray(first, machine.out),
    ends: machine.ends,
    count: done,
    state: machine.program.isStateful ? machine.saveState(job.state) : job.state,
    engine: native ? "wasm" : "vm",
    fault,
  };
}
