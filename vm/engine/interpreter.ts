/** The register VM. The hot loop takes the common cases and `step` the rest. */
import { functionStart } from "../../bytecode/unit.js";
import { type Cursor, makeHotLoop } from "./hot-loop.js";
import type { Handler, Machine } from "./machine.js";
import { goOn, type Sequel } from "./sequel.js";
import { recover, step } from "./step.js";

function dispatch(machine: Machine, start: number, floor: number, sequel?: Sequel): number {
  const cursor: Cursor = { unwritten: -1, cell: 0, cellsLeft: 1 };
  for (let pc = start; ; ) {
    machine.hotLoop ??= makeHotLoop(machine);
    pc = machine.hotLoop(cursor, pc, floor, sequel);
    if (cursor.unwritten >= 0) machine.writeString(cursor.unwritten);
    else if (machine.stackSize > floor) pc = machine.shortCuts?.step(pc) ?? step(machine, pc);
    cursor.unwritten = -1;
    if (machine.stackSize > floor) continue;
    if (!sequel || !goOn(machine, sequel)) return pc;
    pc = sequel.pc;
  }
}

/** Takes the place of the hot loop, for a run that something looks at. `ObservedRun` is the only one. */
export interface Stepper {
  /** Runs from `start` until the stack is empty. */
  advance(start: number): number;
  caught(handler: Handler): void;
}

/**
 * Runs from `start` until the stack is back down to `floor`, and gives the address that would come next. Each fault
 * that the program catches is recovered from here.
 */
export function interpret(machine: Machine, start: number, floor: number, sequel?: Sequel, stepper?: Stepper): number {
  let pc = start;
  while (machine.stackSize > floor) {
    try {
      pc = stepper ? stepper.advance(pc) : dispatch(machine, pc, floor, sequel);
    } catch (fault) {
      const handler = recover(machine, fault);
      stepper?.caught(handler);
      pc = handler.pc;
    }
  }
  return pc;
}

export function runFunction(machine: Machine, index: number, stepper?: Stepper): void {
  machine.push(0);
  interpret(machine, functionStart(machine.program, index), 0, undefined, stepper);
}
