/**
 * Runs a sample again on the program as its author wrote it. The optimised code makes the decisions, the side sections
 * translate them into the author's choices, and the plain code follows those. So the text is the same, and the fast
 * path needs to know nothing of places, spans or generators.
 */
import { CELL_PICKS, PickMode, type Side, type Table } from "../../bytecode/format.js";
import { unpackVarints } from "../../bytecode/varints.js";
import { Fault } from "../../runtime-lib/fault.js";
import { HIGHEST_LIMITS, type Limits } from "../../runtime-lib/limits.js";
import { sampleKey, startStream, TWO_TO_32 } from "../../runtime-lib/random.js";
import { cached } from "../cached.js";
import type { Executable } from "../engine/executable.js";
import { type Entry, runSample } from "../engine/framing.js";
import { type HostLog, RecordedHost } from "../engine/host.js";
import { type Observer, runFunction, watchFunction } from "../engine/interpreter.js";
import { type Director, type LastingState, Machine, type Recorder } from "../engine/machine.js";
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
  if (lastKey?.[0] !== seed || lastKey[1] !== block) lastKey = [seed, block, sampleKey(seed, block)];
  startStream(machine.words, lastKey[2], low);
}

/** Runs one sample into an empty output, and gives its fault if it has one. */
export function attempt(machine: Machine, entry: Entry, run = runFunction): Fault | undefined {
  machine.unwind();
  machine.out = 0;
  try {
    runSample(machine, entry, run);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }
}

export const watching = (observe?: Observer) => (machine: Machine, index: number) =>
  watchFunction(machine, index, observe);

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

/** For each table that has them, the picks of an entry. */
export type PickTables = Map<Table, (entry: number) => number[]>;

export const picksOf = cached((image: Image): PickTables => {
  const numbers = unpackVarints(sideOf(image).picks);
  const picks: PickTables = new Map();
  let at = 0;
  for (const table of image.fast.tables) {
    const mode = numbers[at++];
    if (mode === PickMode.ownIndex) picks.set(table, (entry) => [entry]);
    if (mode !== PickMode.listed) continue;
    const starts: number[] = [];
    for (; starts.length < table.count && at < numbers.length; at += numbers[at] + 1) starts.push(at);
    const listed: number[][] = [];
    picks.set(table, (entry) => {
      const start = starts[entry] + 1;
      listed[entry] ??= Array.from(numbers.subarray(start, start + numbers[start - 1]), (pick) => pick - 1);
      return listed[entry];
    });
  }
  return picks;
});

/** Collects a run's decisions, in terms of the author's choices. */
export class Recording implements Recorder {
  readonly decisions: number[] = [];

  constructor(private readonly picks: PickTables) {}

  decided(outcome: number): void {
    this.decisions.push(outcome);
  }

  picked(table: Table, entry: number, cells: [Table, number][] = []): void {
    // Cells that only pad a row stand for nothing.
    const real = cells.filter(([cell]) => this.picks.has(cell));
    let next = 0;
    for (const pick of this.picks.get(table)?.(entry) ?? []) {
      if (pick !== CELL_PICKS) this.decided(pick);
      else if (next < real.length) this.picked(...real[next++]);
    }
  }
}

/** It is a limit, so that no `else` catches it. */
export const mismatchedSides = (): Fault =>
  new Fault("REPLAY_LIMIT", "the side sections of the bytecode do not match its code");

/** Gives an outcome that passes `isSound`. `ask` puts the same question to another director. */
type Take = (isSound: (outcome?: number) => outcome is number, ask: (other: Director) => number) => number;

const isBelow = (bound: number, outcome: unknown): outcome is number =>
  typeof outcome === "number" && outcome >= 0 && outcome < bound;

/** Makes decisions that come from elsewhere, and so may not fit. */
export class Playback implements Director {
  constructor(private readonly take: Take) {}

  choose(count: number, weights: ArrayLike<number> | undefined, pc: number): number {
    return this.take(
      (option): option is number => isBelow(count, option) && option % 1 === 0 && weights?.[option] !== 0,
      (other) => other.choose(count, weights, pc),
    );
  }

  below(bound: number): number {
    return this.take(
      (outcome): outcome is number => isBelow(bound, outcome) && outcome % 1 === 0,
      (other) => other.below(bound),
    );
  }

  fraction(): number {
    return this.take(
      (outcome) => isBelow(1, outcome),
      (other) => other.fraction(),
    );
  }
}

/** Runs a sample again, and has `plain` decide as it did. Gives the state in which the sample started. */
export function record(history: History, index: number, plain: Machine, limits = history.limits): LastingState {
  const { machine, host } = rewind(history, index);
  const state = machine.saveState(history.state);
  const recording = new Recording(picksOf(history.image));
  let next = 0;
  plain.host = new RecordedHost(history.hostLog, host.position).call;
  plain.director = new Playback((isSound) => {
    const outcome = recording.decisions[next++];
    if (isSound(outcome)) return outcome;
    throw mismatchedSides();
  });
  machine.loadState(state, limits);
  machine.recorder = recording;
  attempt(machine, history.entry, watching());
  return state;
}
