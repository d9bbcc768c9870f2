// Grammars are mostly text and calls, and taking those here is several times faster than the VM's `step`.

import type { Op } from "../../bytecode/opcodes.js";
import { Word } from "../../vm/engine/layout.js";
import type { Machine } from "../../vm/engine/machine.js";
import { writeString } from "../write-string.js";

/** Runs text, jumps and calls from `start`, and gives the address of the first other instruction. */
export function skipAhead(machine: Machine, start: number, writesText: boolean): number {
  const { words } = machine;
  const { code, functions } = machine.program;
  for (let pc = start; ; ) {
    const a = code[pc] >>> 8;
    switch (code[pc] & 0xff) {
      case 0 satisfies Op<"Text">:
        if (writesText) writeString(machine, a);
        pc++;
        continue;
      case 4 satisfies Op<"Jump">:
      case 13 satisfies Op<"Next">:
        pc = a;
        continue;
      case 5 satisfies Op<"Call">:
        if (functions[a] & 1 || words[Word.steps] === 0) return pc;
        words[Word.steps]--;
        machine.push((pc + 1) * 2);
        pc = functions[a] >> 1;
        continue;
      case 6 satisfies Op<"Return">: {
        if (machine.stackSize === 1) return pc;
        const frame = machine.stack[--machine.stackSize];
        words[Word.depth] -= frame & 1;
        pc = frame >> 1;
        continue;
      }
      default:
        return pc;
    }
  }
}
