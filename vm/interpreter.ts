/** The register VM's dispatch loop. It runs the common cases itself and leaves the rest to `step`. */
import type { Op } from "../bytecode/opcodes.js";
import { functionStart } from "../bytecode/unit.js";
import { drawEntry } from "./decisions.js";
import { OVERRUN, Tag, Word } from "./layout.js";
import type { Machine } from "./machine.js";
import { recover, step } from "./step.js";

/** Moves 16 bytes at a time, past the true end. Valid UTF-8 never spells a NaN, so floats carry it unharmed. */
export function copyFromPool(pool: DataView, start: number, length: number, output: DataView, at: number): void {
  let done = 0;
  do {
    output.setFloat64(at + done, pool.getFloat64(start + done, true), true);
    output.setFloat64(at + done + 8, pool.getFloat64(start + done + 8, true), true);
    done += 16;
  } while (done < length);
}

function copyWords(from: DataView, start: number, length: number, to: DataView, at: number): void {
  for (let done = 0; done < length; done += 8) {
    to.setInt32(at + done, from.getInt32(start + done, true), true);
    to.setInt32(at + done + 4, from.getInt32(start + done + 4, true), true);
  }
}

const roomOf = (machine: Machine): number => Math.min(machine.words[Word.end], machine.output.length - OVERRUN);

// This is one flat function, with literal cases, because V8 then makes a jump table and keeps the state in registers.
function dispatch(machine: Machine, start: number, floor: number): number {
  const { words, view, tags, numbers, spans } = machine;
  const { code, tables, tableWords, offsets, functions, lasting } = machine.program;
  const { pool } = machine.layout;
  let { out, outputView } = machine;
  let room = roomOf(machine);
  let pc = start;
  let cell = 0;
  let cellsEnd = 0;
  let drawn = 0;

  for (;;) {
    const word = code[pc];
    const a = word >>> 8;
    let string = -1;

    switch (word & 0xff) {
      case 0 satisfies Op<"Text">:
        string = a;
        break;
      case 1 satisfies Op<"PickText">: {
        const table = tables[a];
        string = table.first + drawEntry(words, tableWords, table);
        break;
      }
      case 2 satisfies Op<"PickRow">: {
        const table = tables[a];
        cell = table.first + drawEntry(words, tableWords, table) * table.width;
        cellsEnd = cell + table.width;
        for (drawn = table.drawn; cell < cellsEnd; cell++, drawn >>= 1) {
          string = tableWords[cell];
          if (drawn & 1) string = tables[string].first + drawEntry(words, tableWords, tables[string]);
          const from = offsets[string];
          const length = offsets[string + 1] - from;
          if (out + length > room) {
            machine.reach(out + length);
            outputView = machine.outputView;
            room = roomOf(machine);
          }
          copyFromPool(view, pool + from, length, outputView, out);
          out += length;
        }
        pc++;
        continue;
      }
      case 3 satisfies Op<"Switch">:
        pc = code[pc + 2 + drawEntry(words, tableWords, tables[a])];
        continue;
      case 4 satisfies Op<"Jump">:
      case 13 satisfies Op<"Next">:
        pc = a;
        continue;
      case 5 satisfies Op<"Call">: {
        const isDeeper = functions[a] & 1;
        if (words[Word.steps] === 0 || words[Word.depth] + isDeeper > machine.limits.maxDepth) break;
        words[Word.steps]--;
        words[Word.depth] += isDeeper;
        machine.push((pc + 1) * 2 + isDeeper);
        pc = functions[a] >> 1;
        continue;
      }
      case 6 satisfies Op<"Return">: {
        const frame = machine.stack[--machine.stackSize];
        words[Word.depth] -= frame & 1;
        pc = frame >> 1;
        if (machine.stackSize > floor) continue;
        machine.out = out;
        return pc;
      }
      case 7 satisfies Op<"Print">: {
        const length = spans[2 * a + 1];
        if ((tags[a] !== Tag.text && tags[a] !== Tag.generated) || out + length > room) break;
        copyWords(view, spans[2 * a], length, outputView, out);
        out += length;
        pc++;
        continue;
      }
      case 8 satisfies Op<"Move">: {
        const from = code[pc + 1];
        const tag = tags[from];
        if (tag === Tag.unset || tag > (a < lasting ? Tag.number : Tag.generated)) break;
        tags[a] = tag;
        spans[2 * a] = spans[2 * from];
        spans[2 * a + 1] = spans[2 * from + 1];
        pc += 2;
        continue;
      }
      case 9 satisfies Op<"JumpIfFalse">:
        if (tags[a] > Tag.true) break;
        pc = tags[a] === Tag.true ? pc + 2 : code[pc + 1];
        continue;
      case 10 satisfies Op<"JumpIfTrue">:
        if (tags[a] > Tag.true) break;
        pc = tags[a] === Tag.true ? code[pc + 1] : pc + 2;
        continue;
      case 11 satisfies Op<"Repeat">: {
        const count = code[pc + 1];
        const index = numbers[a] + 1;
        if (tags[a] !== Tag.number || tags[count] !== Tag.number || words[Word.steps] === 0) break;
        if (!(index >= 1 && index === (index | 0))) break;
        if (index <= numbers[count]) {
          words[Word.steps]--;
          numbers[a] = index;
          pc += 3;
        } else pc = code[pc + 2];
        continue;
      }
      case 14 satisfies Op<"Begin">:
        machine.push(out);
        pc++;
        continue;
      case 18 satisfies Op<"PickString">: {
        const table = tables[code[pc + 1]];
        const picked = table.first + drawEntry(words, tableWords, table);
        machine.setSpan(a, Tag.text, pool + offsets[picked], offsets[picked + 1] - offsets[picked]);
        pc += 2;
        continue;
      }
      case 26 satisfies Op<"Add">:
      case 27 satisfies Op<"Subtract">:
      case 28 satisfies Op<"Multiply">: {
        const left = code[pc + 1];
        const right = code[pc + 2];
        if (tags[left] !== Tag.number || tags[right] !== Tag.number) break;
        const x = numbers[left];
        const y = numbers[right];
        const op = word & 0xff;
        numbers[a] = op === (26 satisfies Op<"Add">) ? x + y : op === (27 satisfies Op<"Subtract">) ? x - y : x * y;
        tags[a] = Tag.number;
        pc += 3;
        continue;
      }
    }

    if (string >= 0) {
      const from = offsets[string];
      const length = offsets[string + 1] - from;
      if (out + length > room) {
        machine.reach(out + length);
        outputView = machine.outputView;
        room = roomOf(machine);
      }
      copyFromPool(view, pool + from, length, outputView, out);
      out += length;
      pc++;
      continue;
    }

    machine.out = out;
    pc = step(machine, pc);
    if (machine.stackSize <= floor) return pc;
    ({ out, outputView } = machine);
    room = roomOf(machine);
  }
}

/** Runs from `start` until the stack is back down to `floor`, and gives the address that would come next. */
export function interpret(machine: Machine, start: number, floor: number): number {
  let pc = start;
  while (machine.stackSize > floor) {
    try {
      pc = dispatch(machine, pc, floor);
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
