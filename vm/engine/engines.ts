/** The machines that all samplers of one program share, and the choice between the two engines. */
import { NO_FUNCTION } from "../../bytecode/format.js";
import { Fault } from "../../runtime-lib/fault.js";
import type { Limits } from "../../runtime-lib/limits.js";
import { TWO_TO_32 } from "../../runtime-lib/random.js";
import type { Engine, WasmSupport } from "../options.js";
import type { NativeEntry, WasmEngine } from "../wasm/engine.js";
import type { Executable } from "./executable.js";
import { CHUNK_BYTES, type Entry, type Frames, runStretch } from "./framing.js";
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
  /** The next job overwrites both views. */
  bytes: Uint8Array;
  ends: Uint32Array;
  count: number;
  state: LastingState;
  engine: "vm" | "wasm";
  fault?: Fault;
}

/** Translating and compiling cost about as much as this many samples on the VM, and some more for each word of code. */
const SAMPLES_TO_REPAY = 10_000;
const SAMPLES_PER_WORD = 20;

/** A long sample counts as one more for each so many of its steps. */
const STEPS_PER_SAMPLE = 16;

export class Engines {
  #machine?: Machine;
  #wasm?: WasmEngine;
  #isBusy = false;
  #lastSteps = 0;
  /** The samples asked of each entry so far. */
  readonly #demand = new Map<number, number>();

  constructor(
    readonly program: Executable,
    private support?: WasmSupport,
  ) {}

  #nativeEntry({ entry, count, frames, engine, limits }: Job): NativeEntry | undefined {
    const index = this.program.roots[entry.root];
    if (engine === "vm" || !this.support || index === NO_FUNCTION) return undefined;
    if (engine === "auto") {
      const demand = (this.#demand.get(index) ?? 0) + count * (1 + this.#lastSteps / STEPS_PER_SAMPLE);
      this.#demand.set(index, demand);
      if (demand < SAMPLES_TO_REPAY + SAMPLES_PER_WORD * this.program.code.length) return undefined;
    }
    try {
      this.#wasm = this.support.prepare(this.program, this.#wasm, limits.maxOutput, frames);
      return this.#wasm.entry(index, frames);
    } catch {
      // WebAssembly is missing or forbidden here, or its memory cannot be had.
      this.support = undefined;
      return undefined;
    }
  }

  run(job: Job): Outcome {
    // A host function may use another sampler of this program, which then needs a machine of its own.
    if (this.#isBusy) return fill(new Machine(this.program), job);
    this.#isBusy = true;
    try {
      const native = this.#nativeEntry(job);
      if (native && this.#wasm) return fill(this.#wasm.machine, job, this.#wasm, native);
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

function fill(machine: Machine, job: Job, wasm?: WasmEngine, native?: NativeEntry): Outcome {
  const { words } = machine;
  const { entry, frames } = job;
  const count = frames === "raw" ? Math.min(job.count, MAX_ENDS) : job.count;
  const first = wasm?.outputStart ?? 0;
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
      if (wasm && native) wasm.run(native, stretch);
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
    engine: wasm ? "wasm" : "vm",
    fault,
  };
}
