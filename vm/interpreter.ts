/** The register VM. The hot loop takes the common cases and `step` the rest. */
import { functionStart } from "../bytecode/unit.js";
import { startStream } from "../runtime-lib/random.js";
import { type Cursor, makeHotLoop } from "./hot-loop.js";
import { Word } from "./layout.js";
import type { Machine } from "./machine.js";
import { recover, step } from "./step.js";

/** Further samples for the loop to go straight on with, since leaving it costs as much as a short sample. */
export interface Sequel {
  /** Where a sample starts, and where the entry does if that is the setup, or else -1. */
  pc: number;
  afterSetup: number;
  /** The byte after each sample, or -1 to record its end at `ends[done]`. */
  terminator: number;
  done: number;
  /** It ends when this many are done, or the output has reached `stop`. */
  count: number;
  stop: number;
}

export function beginSample(machine: Machine, { afterSetup }: Sequel): void {
  machine.startSample();
  machine.stack[0] = 0;
  // The setup returns into the entry.
  machine.stack[1] = afterSetup * 2;
  machine.stackSize = afterSetup < 0 ? 1 : 2;
}

export function endSample(machine: Machine, terminator: number, done: number): void {
  if (terminator < 0) machine.ends[done] = machine.out;
  else {
    machine.reserve(machine.out);
    machine.output[machine.out++] = terminator;
  }
  machine.words[Word.index]++;
}

/** Gives false when the sample that just ended was the last. */
function goOn(machine: Machine, sequel: Sequel): boolean {
  const { words } = machine;
  endSample(machine, sequel.terminator, sequel.done++);
  if (sequel.done === sequel.count || machine.out >= sequel.stop) return false;
  words[Word.frame] = machine.out;
  startStream(words, machine.key, words[Word.index]);
  beginSample(machine, sequel);
  return true;
}

function dispatch(machine: Machine, start: number, floor: number, sequel?: Sequel): number {
  const cursor: Cursor = { unwritten: -1, cell: 0, cellsLeft: 1 };
  for (let pc = start; ; ) {
    machine.hotLoop ??= makeHotLoop(machine);
    pc = machine.hotLoop(cursor, pc, floor);
    if (cursor.unwritten >= 0) machine.writeString(cursor.unwritten);
    else if (machine.stackSize > floor) pc = step(machine, pc);
    cursor.unwritten = -1;
    if (machine.stackSize > floor) continue;
    if (!sequel || !goOn(machine, sequel)) return pc;
    pc = sequel.pc;
  }
}

/** Runs from `start` until the stack is back down to `floor`, and gives the address that would come next. */
export function interpret(machine: Machine, start: number, floor: number, sequel?: Sequel): number {
  let pc = start;
  while (machine.stackSize > floor) {
    try {
      pc = dispatch(machine, pc, floor, sequel);
    } catch (fault) {
      pc = recover(machine, fault);
    }
  }
  return pc;
}

export function runFunction(machine: Machine, index: number): void {
  machine.push(0);
  interpret(machine, functionStart(machine.program, index), 0);
}

/** Sees each instruction of a watched run before it takes effect. */
export type Observer = (pc: number) => void;

/** The same through `step` alone, which is what consults a director or a recorder. */
export function watchFunction(machine: Machine, index: number, observe?: Observer): void {
  machine.push(0);
  for (let pc = functionStart(machine.program, index); machine.stackSize > 0; ) {
    observe?.(pc);
    try {
      pc = step(machine, pc);
    } catch (fault) {
      pc = recover(machine, fault);
    }
  }
}
