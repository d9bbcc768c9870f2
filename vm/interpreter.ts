/** The register VM's dispatch loop. It runs the common cases itself and leaves the rest to `step`. */
import type { Table } from "../bytecode/format.js";
import type { Op } from "../bytecode/opcodes.js";
import { functionStart } from "../bytecode/unit.js";
import { startStream } from "../runtime-lib/random.js";
import { maskIfBelow } from "./decisions.js";
import { OVERRUN, Tag, Word } from "./layout.js";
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

const roomOf = (machine: Machine): number => Math.min(machine.words[Word.end], machine.output.length - OVERRUN);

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

/**
 * One flat function, with literal cases and its own copy of `drawEntry`, because V8 then makes a jump table and keeps
 * the state in registers. It measures about twice as fast as the same with calls.
 */
function dispatch(machine: Machine, start: number, floor: number, sequel?: Sequel): number {
  const { words, view, tags, numbers, spans } = machine;
  const { code, tables, tableWords, offsets, functions, lasting } = machine.program;
  const { pool } = machine.layout;
  let pc = start;

  for (;;) {
    let { out, outputView } = machine;
    let room = roomOf(machine);
    let low = words[0];
    let high = words[1];
    let otherLow = words[2];
    let otherHigh = words[3];
    /** The cells of the row in hand, with a bit for each that is drawn and a last one to mark their end. */
    let cell = 0;
    let cellsLeft = 1;
    let op = 0;

    for (;;) {
      let a: number;
      if (cellsLeft > 1) {
        a = tableWords[cell++];
        op = cellsLeft & 1;
        cellsLeft >>= 1;
      } else {
        const word = code[pc++];
        a = word >>> 8;
        op = word & 0xff;
      }

      if (op <= (3 satisfies Op<"Switch">)) {
        if (op !== (0 satisfies Op<"Text">)) {
          const table: Table = tables[a];
          if (table.wide) break;
          const bits = (low + otherLow) | 0;
          const mixedLow = otherLow ^ low;
          const mixedHigh = otherHigh ^ high;
          const nextLow = ((low << 24) | (high >>> 8)) ^ mixedLow ^ (mixedLow << 16);
          high = ((high << 24) | (low >>> 8)) ^ mixedHigh ^ ((mixedHigh << 16) | (mixedLow >>> 16));
          low = nextLow;
          otherLow = (mixedHigh << 5) | (mixedLow >>> 27);
          otherHigh = (mixedLow << 5) | (mixedHigh >>> 27);
          const { count, aliases } = table;
          let entry = (Math.imul(bits >>> 16, count) + (Math.imul(bits & 0xffff, count) >>> 16)) >>> 16;
          if (aliases >= 0) {
            const pair = (aliases + (entry << 1)) | 0;
            entry ^= (entry ^ tableWords[pair + 1]) & maskIfBelow(bits, tableWords[pair]);
          }
          if (op === (3 satisfies Op<"Switch">)) {
            pc = code[pc + 1 + entry];
            continue;
          }
          if (op === (2 satisfies Op<"PickRow">)) {
            cell = table.first + Math.imul(entry, table.width);
            cellsLeft = (table.drawn & ((1 << table.width) - 1)) | (1 << table.width);
            continue;
          }
          a = (table.first + entry) | 0;
        }
        let from = (pool + offsets[a]) | 0;
        const end = (out + offsets[a + 1] - offsets[a]) | 0;
        if (end > room) {
          machine.reach(end);
          outputView = machine.outputView;
          room = roomOf(machine);
        }
        // Whole words, past the true end. Valid UTF-8 never spells a NaN, so floats carry it unharmed.
        do {
          outputView.setFloat64(out, view.getFloat64(from, true), true);
          outputView.setFloat64((out + 8) | 0, view.getFloat64((from + 8) | 0, true), true);
          outputView.setFloat64((out + 16) | 0, view.getFloat64((from + 16) | 0, true), true);
          outputView.setFloat64((out + 24) | 0, view.getFloat64((from + 24) | 0, true), true);
          out = (out + 32) | 0;
          from = (from + 32) | 0;
        } while (out < end);
        out = end;
        continue;
      }

      switch (op) {
        case 4 satisfies Op<"Jump">:
        case 13 satisfies Op<"Next">:
          pc = a;
          continue;
        case 5 satisfies Op<"Call">: {
          const isDeeper = functions[a] & 1;
          if (words[Word.steps] === 0 || words[Word.depth] + isDeeper > machine.limits.maxDepth) break;
          words[Word.steps]--;
          words[Word.depth] += isDeeper;
          machine.push(pc * 2 + isDeeper);
          pc = functions[a] >> 1;
          continue;
        }
        case 6 satisfies Op<"Return">: {
          const frame = machine.stack[--machine.stackSize];
          words[Word.depth] -= frame & 1;
          pc = frame >> 1;
          if (machine.stackSize > floor) continue;
          op = -1;
          break;
        }
        case 7 satisfies Op<"Print">: {
          const end = out + spans[2 * a + 1];
          if ((tags[a] !== Tag.text && tags[a] !== Tag.generated) || end > room) break;
          for (let from = spans[2 * a]; out < end; out += 8, from += 8) {
            outputView.setInt32(out, view.getInt32(from, true), true);
            outputView.setInt32(out + 4, view.getInt32(from + 4, true), true);
          }
          out = end;
          continue;
        }
        case 8 satisfies Op<"Move">: {
          const from = code[pc];
          const tag = tags[from];
          if (tag === Tag.unset || tag > (a < lasting ? Tag.number : Tag.generated)) break;
          tags[a] = tag;
          spans[2 * a] = spans[2 * from];
          spans[2 * a + 1] = spans[2 * from + 1];
          pc++;
          continue;
        }
        case 9 satisfies Op<"JumpIfFalse">:
        case 10 satisfies Op<"JumpIfTrue">:
          if (tags[a] > Tag.true) break;
          pc = (tags[a] === Tag.true) === (op === (10 satisfies Op<"JumpIfTrue">)) ? code[pc] : pc + 1;
          continue;
        case 11 satisfies Op<"Repeat">: {
          const count = code[pc];
          const index = numbers[a] + 1;
          if (tags[a] !== Tag.number || tags[count] !== Tag.number || words[Word.steps] === 0) break;
          if (!(index >= 1 && index === (index | 0))) break;
          if (index <= numbers[count]) {
            words[Word.steps]--;
            numbers[a] = index;
            pc += 2;
          } else pc = code[pc + 1];
          continue;
        }
        case 14 satisfies Op<"Begin">:
          machine.push(out);
          continue;
        case 26 satisfies Op<"Add">:
        case 27 satisfies Op<"Subtract">:
        case 28 satisfies Op<"Multiply">: {
          const left = code[pc];
          const right = code[pc + 1];
          if (tags[left] !== Tag.number || tags[right] !== Tag.number) break;
          const x = numbers[left];
          const y = numbers[right];
          numbers[a] = op === (26 satisfies Op<"Add">) ? x + y : op === (27 satisfies Op<"Subtract">) ? x - y : x * y;
          tags[a] = Tag.number;
          pc += 2;
          continue;
        }
      }
      break;
    }

    machine.out = out;
    words[0] = low;
    words[1] = high;
    words[2] = otherLow;
    words[3] = otherHigh;
    if (op >= 0) pc = step(machine, pc - 1);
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
