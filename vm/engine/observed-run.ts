/**
 * The one way to run a sample that something looks at or steers. Every instruction goes through `step`, which consults
 * the machine's director and recorder as the fast engines do not, and an observer is told of those that it watches.
 */
import { decode, type Instruction } from "../../bytecode/opcodes.js";
import type { Unit } from "../../bytecode/unit.js";
import type { Fault } from "../../runtime-lib/fault.js";
import { attempt, type Entry } from "./framing.js";
import type { Stepper } from "./interpreter.js";
import type { Handler, Machine } from "./machine.js";
import { step } from "./step.js";

/** By address, the instructions that an observer is told of. The others cost it nothing. */
export type WatchList = readonly (Instruction | undefined)[];

/** `isWanted` is asked about each instruction once, in the order of the code. */
export function watchList({ code }: Unit, isWanted: (instruction: Instruction) => boolean): WatchList {
  const watched = new Array<Instruction | undefined>(code.length).fill(undefined);
  for (let pc = 0; pc < code.length; ) {
    const instruction = decode(code, pc);
    if (isWanted(instruction)) watched[pc] = instruction;
    pc = instruction.next;
  }
  return watched;
}

/** A `Fault` that `before` or `after` throws counts as the instruction's own. */
export interface Observer {
  before?(instruction: Instruction): void;
  /** Is not called when the instruction fails. */
  after?(instruction: Instruction): void;
  /** The program has caught a fault, and the machine is back at this handler. */
  caught?(handler: Handler): void;
}

export class ObservedRun implements Stepper {
  /** The instruction in hand, which after a fault is the one that failed. */
  pc = 0;
  /** The instructions of this sample that have finished and led on to another. */
  finished = 0;
  /** A director or an observer sets it to end the sample after the instruction in hand. */
  isHalted = false;

  constructor(
    readonly machine: Machine,
    readonly watched = watchList(machine.program, () => false),
    private readonly observer: Observer = {},
  ) {}

  /** Runs one sample into an empty output, and gives its fault if it has one. */
  sample(entry: Entry): Fault | undefined {
    this.finished = 0;
    this.isHalted = false;
    return attempt(this.machine, entry, this);
  }

  advance(start: number): number {
    const { machine, watched, observer } = this;
    let pc = start;
    while (!this.isHalted) {
      const instruction = watched[pc];
      this.pc = pc;
      if (instruction !== undefined) observer.before?.(instruction);
      pc = step(machine, pc);
      if (instruction !== undefined) observer.after?.(instruction);
      if (machine.stackSize === 0) return pc;
      if (!this.isHalted) this.finished++;
    }
    machine.unwind();
    return pc;
  }

  caught(handler: Handler): void {
    this.observer.caught?.(handler);
  }
}
