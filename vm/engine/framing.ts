/** What stands around each sample in a chunk of output, and the VM's loop over samples. */
import type { Column } from "../../bytecode/column-types.js";
import { NO_FUNCTION, Root, type StoredParameter } from "../../bytecode/format.js";
import { functionStart } from "../../bytecode/unit.js";
import { Fault } from "../../runtime-lib/fault.js";
import { startStream } from "../../runtime-lib/random.js";
import { interpret, runFunction, type Stepper } from "./interpreter.js";
import { Word } from "./layout.js";
import type { Machine } from "./machine.js";
import { beginSample, endSample } from "./sequel.js";

/**
 * `raw` puts nothing between samples, and records where each ends. `escaped` is jsonl from a program whose strings are
 * escaped already.
 */
export type Frames = "text" | "nul" | "raw" | "jsonl" | "escaped";

/** A chunk ends with the sample that takes it past this size. It is small enough to stay in the processor's cache. */
export const CHUNK_BYTES = 1 << 18;

/** An entry to run. Without a function it prints its name. */
export interface Entry {
  /** Its place in a unit's `roots`. */
  root: number;
  name: string;
  parameters: StoredParameter[];
  /** Present for a record. */
  columns?: Column[];
}

/** Samples in a row that share a key. */
export interface Stretch {
  start: number;
  count: number;
  frames: Frames;
  /** The samples that the chunk already has. */
  done: number;
  /** The output position after which no sample starts. */
  stop: number;
}

export function runSample(machine: Machine, { root, name }: Entry, stepper?: Stepper): void {
  const { roots } = machine.program;
  machine.startSample();
  if (roots[Root.setup] !== NO_FUNCTION) runFunction(machine, roots[Root.setup], stepper);
  if (roots[root] === NO_FUNCTION) machine.writeText(name);
  else runFunction(machine, roots[root], stepper);
}

/** Runs one sample into an empty output, and gives its fault if it has one. */
export function attempt(machine: Machine, entry: Entry, stepper?: Stepper): Fault | undefined {
  machine.unwind();
  machine.out = 0;
  try {
    runSample(machine, entry, stepper);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }
}

/**
 * Runs at least one sample, from the index and key in the machine's words. Those words then say how far it got, also
 * when a sample throws.
 */
export function runStretch(machine: Machine, entry: Entry, stretch: Stretch): void {
  const { count, frames, done, stop } = stretch;
  const { words, program } = machine;
  const terminator = frames === "raw" ? -1 : frames === "text" ? 10 : 0;
  const [setup, main] = [Root.setup, entry.root].map((root) => program.roots[root]);
  words[Word.frame] = machine.out;
  startStream(words, machine.key, words[Word.index]);
  if (main === NO_FUNCTION) {
    runSample(machine, entry);
    endSample(machine, terminator, done);
    return;
  }
  const [first, afterSetup] = [setup === NO_FUNCTION ? main : setup, main].map((index) =>
    functionStart(program, index),
  );
  const sequel = {
    pc: first,
    afterSetup: setup === NO_FUNCTION ? -1 : afterSetup,
    terminator,
    // V8 would otherwise keep these as floats, and the hot loop would slow down.
    done: done | 0,
    count: (done + count) | 0,
    stop,
  };
  beginSample(machine, sequel);
  interpret(machine, first, 0, sequel);
}
