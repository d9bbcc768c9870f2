/** The register VM. The hot loop takes the common cases and `step` the rest. */
import { functionStart } from "../../bytecode/unit.js";
import { type Cursor, makeHotLoop } from "./hot-loop.js";
import type { Machine } from "./machine.js";
import { goOn, type Sequel } from "./sequel.js";
import { recover, step } from "./step.js";

function dispatch(machine: Machine, start: number, floor: number, sequel?: Sequel): number {
  const cursor: Cursor = { unwritten: -1, cell: 0, cellsLeft: 1 };
  for (let pc = start; ; ) {
    machine.hotLoop ??= makeHotLoop(machine);
    pc = machine.hotLoop(cursor, pc, floor, sequel);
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
