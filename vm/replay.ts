/**
 * Runs a sample again on the program as its author wrote it. The optimised code makes the decisions, the side sections
 * translate them into the author's choices, and the plain code follows those. So the text is the same, and the fast
 * path needs to know nothing of places, spans or generators.
 */
import { CELL_PICKS, PickMode, type Side, type Table } from "../bytecode/format.js";
import { unpackVarints } from "../bytecode/varints.js";
import { Fault } from "../runtime-lib/fault.js";
import type { Limits } from "../runtime-lib/limits.js";
import { sampleKey, startStream, TWO_TO_32 } from "../runtime-lib/random.js";
import type { Executable } from "./executable.js";
import { type Entry, runSample } from "./framing.js";
import { type HostLog, RecordedHost } from "./host.js";
import type { Image } from "./image.js";
import { type Observer, runFunction, watchFunction } from "./interpreter.js";
import { type Director, type LastingState, Machine, type Recorder } from "./machine.js";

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

export function seedSample(machine: Machine, seed: string, index: number): void {
  const low = index % TWO_TO_32;
  startStream(machine.words, sampleKey(seed, (index - low) / TWO_TO_32), low);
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
  const machine = new Machine(image.fast);
  const host = new RecordedHost(history.hostLog);
  machine.loadState(history.state, history.limits);
  machine.host = host.call;
  for (let earlier = history.start; earlier < index && !image.isRepeatable; earlier++) {
    seedSample(machine, seed, earlier);
    attempt(machine, entry);
  }
  seedSample(machine, seed, index);
  return { machine, host };
}

/** For each table that has them, the picks of an entry. */
export type PickTables = Map<Table, (entry: number) => Iterable<number>>;

export function readPicks({ tables }: Executable, side: Side<Executable>): PickTables {
  const numbers = unpackVarints(side.picks);
  const picks: PickTables = new Map();
  let at = 0;
  for (const table of tables) {
    const mode = numbers[at++];
    if (mode === PickMode.ownIndex) picks.set(table, (entry) => [entry]);
    if (mode !== PickMode.listed) continue;
    const starts: number[] = [];
    for (; starts.length < table.count && at < numbers.length; at += numbers[at] + 1) starts.push(at);
    picks.set(table, (entry) => {
      const start = starts[entry] + 1;
      return numbers.subarray(start, start + numbers[start - 1]).map((pick) => pick - 1);
    });
  }
  return picks;
}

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

/** Makes recorded decisions again. */
export class Playback implements Director {
  private next = 0;

  constructor(private readonly decisions: number[]) {}

  private take(isSound: (outcome: number) => boolean): number {
    const outcome = this.decisions[this.next++];
    if (outcome >= 0 && isSound(outcome)) return outcome;
    // It is a limit, so that no `else` catches it.
    throw new Fault("REPLAY_LIMIT", "the side sections of the bytecode do not match its code");
  }

  choose(count: number, weights: ArrayLike<number> | undefined): number {
    return this.take((option) => Number.isInteger(option) && option < count && weights?.[option] !== 0);
  }

  below(bound: number): number {
    return this.take((outcome) => Number.isInteger(outcome) && outcome < bound);
  }

  fraction(): number {
    return this.take((outcome) => outcome < 1);
  }
}
