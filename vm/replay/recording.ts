/**
 * Carries a sample's decisions from the optimised code to the plain code. The optimised code makes them, the side
 * sections translate them into the author's choices, and the plain code follows those. So the text is the same, and the
 * fast path needs to know nothing of places, spans or generators.
 */
import { CELL_PICKS, PickMode } from "../../bytecode/format.js";
import { unpackVarints } from "../../bytecode/varints.js";
import { Fault } from "../../runtime-lib/fault.js";
import { cached } from "../cached.js";
import { RecordedHost } from "../engine/host.js";
import type { Director, LastingState, Machine, Recorder, Weights } from "../engine/machine.js";
import { ObservedRun } from "../engine/observed-run.js";
import type { Image } from "../image.js";
import { type History, rewind, seedSample, sideOf } from "./history.js";

/** The options of the author's choices that an entry of an optimised table stands for. */
type Picks = (entry: number) => number[];

/** By table. A table that only pads a row has none. */
const picksOf = cached((image: Image): (Picks | undefined)[] => {
  const numbers = unpackVarints(sideOf(image).picks);
  let at = 0;
  return image.fast.tables.map(({ count }) => {
    const mode = numbers[at++];
    if (mode === PickMode.ownIndex) return (entry) => [entry];
    if (mode !== PickMode.listed) return undefined;
    const starts: number[] = [];
    for (; starts.length < count && at < numbers.length; at += numbers[at] + 1) starts.push(at);
    const listed: number[][] = [];
    return (entry) => {
      const start = starts[entry] + 1;
      listed[entry] ??= Array.from(numbers.subarray(start, start + numbers[start - 1]), (pick) => pick - 1);
      return listed[entry];
    };
  });
});

/** The code names a limit, so that no `else` catches the fault. */
export const mismatchedSides = (): Fault =>
  new Fault("REPLAY_LIMIT", "the side sections of the bytecode do not match its code");

/** Whether a decision that was made elsewhere can be a fraction here. */
export const isFraction = (outcome: unknown): outcome is number =>
  typeof outcome === "number" && outcome >= 0 && outcome < 1;

/** Whether a decision that was made elsewhere is a possible option here. */
export const isOption = (outcome: unknown, count: number, weights?: Weights): outcome is number =>
  typeof outcome === "number" && outcome >= 0 && outcome < count && outcome % 1 === 0 && weights?.[outcome] !== 0;

/** Takes down the decisions of one run as its recorder, and makes them again as the director of another. */
export class Recording implements Recorder, Director {
  readonly #picks: (Picks | undefined)[];
  readonly #decisions: number[] = [];
  #count = 0;
  #next = 0;

  constructor(image: Image) {
    this.#picks = picksOf(image);
  }

  clear(): void {
    this.#count = this.#next = 0;
  }

  decided(outcome: number): number {
    this.#decisions[this.#count++] = outcome;
    return outcome;
  }

  picked(table: number, entry: number, cells?: number[]): void {
    const picks = this.#picks[table]?.(entry);
    if (!picks) return;
    for (let i = 0, cell = 0; i < picks.length; i++) {
      if (picks[i] !== CELL_PICKS) this.decided(picks[i]);
      else if (cells) {
        while (cell < cells.length && !this.#picks[cells[cell]]) cell += 2;
        if (cell < cells.length) this.picked(cells[cell++], cells[cell++]);
      }
    }
  }

  choose(count: number, weights?: Weights): number {
    const option = this.#decisions[this.#next++];
    if (this.#next > this.#count || !isOption(option, count, weights)) throw mismatchedSides();
    return option;
  }

  below(bound: number): number {
    return this.choose(bound);
  }

  fraction(): number {
    const outcome = this.#decisions[this.#next++];
    if (this.#next > this.#count || !isFraction(outcome)) throw mismatchedSides();
    return outcome;
  }
}

const recordingRun = cached((machine: Machine) => new ObservedRun(machine));

/** Runs a sample again, and has `plain` decide as it did. Gives the state in which the sample started. */
export function record(history: History, index: number, plain: Machine, limits = history.limits): LastingState {
  const { machine, host } = rewind(history, index);
  const state = machine.saveState(history.state);
  seedSample(plain, history.seed, index);
  plain.host = new RecordedHost(history.hostLog, host.position).call;
  plain.director = machine.recorder = new Recording(history.image);
  machine.loadState(state, limits);
  recordingRun(machine).sample(history.entry);
  return state;
}
