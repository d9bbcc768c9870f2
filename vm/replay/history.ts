/** What is kept of a chunk so that any of its samples can be run again, and the machines for doing so. */
import type { Side } from "../../bytecode/format.js";
import { HIGHEST_LIMITS, type Limits } from "../../runtime-lib/limits.js";
import { keysOf, startStream, TWO_TO_32 } from "../../runtime-lib/random.js";
import { cached } from "../cached.js";
import type { Executable } from "../engine/executable.js";
import { attempt, type Entry } from "../engine/framing.js";
import { type HostLog, RecordedHost } from "../engine/host.js";
import { Word } from "../engine/layout.js";
import { type LastingState, Machine } from "../engine/machine.js";
import { misuse } from "../errors.js";
import type { Image } from "../image.js";

/** All that is needed to run the samples of a chunk again. */
export interface History {
  image: Image;
  entry: Entry;
  seed: string;
  limits: Limits;
  start: number;
  state: LastingState;
  hostLog: HostLog;
}

/** A runaway sample is in its loop long before it has taken this many steps. */
export const RUNAWAY_STEPS = 200_000;

/** The plain code makes calls that the optimiser removed, so it is given more steps. */
export const plainLimits = (limits: Limits): Limits => ({
  ...limits,
  maxSteps: Math.min(Math.max(limits.maxSteps * 8, RUNAWAY_STEPS), HIGHEST_LIMITS.maxSteps),
});

export function sideOf({ side }: Image): Side<Executable> {
  if (side) return side;
  throw misuse("STRIPPED", "stripped bytecode does not know where its text comes from", "build it without --strip");
}

/** The one machine for all replays of a unit. A replay never calls the host, so none can start inside another. */
export const spareMachine = cached((unit: Executable) => new Machine(unit));

let lastKey: [seed: string, block: number, words: Int32Array] | undefined;

export function seedSample(machine: Machine, seed: string, index: number): void {
  const low = index % TWO_TO_32;
  const block = (index - low) / TWO_TO_32;
  if (lastKey?.[0] !== seed || lastKey[1] !== block) lastKey = [seed, block, keysOf(seed, block)];
  machine.words.set(lastKey[2], Word.key);
  machine.words[Word.index] = low;
  startStream(machine.words, machine.key, low);
}

/** A machine that is about to run sample `index` of the history as it ran before. */
export function rewind(history: History, index: number): { machine: Machine; host: RecordedHost } {
  const { image, entry, seed } = history;
  const machine = spareMachine(image.fast);
  const host = new RecordedHost(history.hostLog);
  machine.loadState(history.state, history.limits);
  machine.host = host.call;
  machine.recorder = undefined;
  for (let earlier = history.start; earlier < index && !image.isRepeatable; earlier++) {
    seedSample(machine, seed, earlier);
    attempt(machine, entry);
  }
  seedSample(machine, seed, index);
  return { machine, host };
}
