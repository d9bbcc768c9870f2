/** The register VM's inner loop: text, choices, jumps, calls, and the simple cases of the instructions on values. */
import { NO_FUNCTION, Root } from "../../bytecode/format.js";
import type { Op } from "../../bytecode/opcodes.js";
import { INDEX_STRIDES, mix, scale } from "../../runtime-lib/random.js";
import { maskIfBelow } from "./decisions.js";
import { Header, OVERRUN, Slot, Tag, UNSHARED, Word } from "./layout.js";
import type { Machine } from "./machine.js";
import { goOn, type Sequel } from "./sequel.js";
import { DIGITS } from "./short-cuts/digits.js";
import { calculate, compare } from "./short-cuts/operators.js";

/** What the loop leaves behind when it stops inside an instruction, because the output needs more room. */
export interface Cursor {
  /** The string that did not fit, or -1. */
  unwritten: number;
  /** The rest of the row in hand: a bit for each cell, set if it is drawn, and a last bit to mark their end. */
  cell: number;
  cellsLeft: number;
}

/** Gives the address of the first instruction that it leaves to `step`. */
export type HotLoop = (cursor: Cursor, start: number, floor: number, sequel?: Sequel) => number;

/** V8 compiles a function that seldom returns in a slower way, so the loop also returns now and then. */
const isLastInLoop = (sequel: Sequel, out: number, capacity: number): boolean =>
  sequel.done + 1 === sequel.count || out + 1 >= Math.min(sequel.stop, capacity) || (sequel.done & 15) === 0;

/**
 * A closure, because V8 then compiles the addresses of its arrays into the code. Its inner loop is flat, with literal
 * opcodes and its own copy of `drawEntry`, because calls and state in memory would halve its speed. The outer loop
 * makes the calls: to the further short cuts, and to start a sample that has registers to clear.
 */
export function makeHotLoop(machine: Machine): HotLoop {
  const { words, view, output, outputView, ends, tags, numbers, spans } = machine;
  const { code, tables, tableWords, offsets, functions, lasting, numbers: entries } = machine.program;
  const { pool } = machine.layout;
  const capacity = output.length - OVERRUN;
  const { frame, manifest, roots } = machine.program;
  const isBare = frame.registers === 0 && manifest.decks.length === 0 && roots[Root.setup] === NO_FUNCTION;
  const [STRIDE_0, STRIDE_1, STRIDE_2, STRIDE_3] = Int32Array.from(INDEX_STRIDES);
  const { shortCuts } = machine;
  const indexCallable = frame.callables.findIndex(({ role, name }) => role === "builtin" && name === "index");

  return (cursor, start, floor, sequel) => {
    let { cell, cellsLeft } = cursor;
    let pc = start | 0;
    for (;;) {
      let room = Math.min(words[Word.end], capacity) | 0;
      /** The copy in hand goes from `from` to `out`, until that reaches `end`. */
      let from = 0;
      let out = machine.out | 0;
      let end = out;
      let low = words[0];
      let high = words[1];
      let otherLow = words[2];
      let otherHigh = words[3];

      for (;;) {
        if (out < end) {
          // Whole words, past the true end. Valid UTF-8 never spells a NaN, so floats carry it unharmed.
          const first = view.getFloat64(from, true);
          const second = view.getFloat64((from + 8) | 0, true);
          const third = view.getFloat64((from + 16) | 0, true);
          const fourth = view.getFloat64((from + 24) | 0, true);
          outputView.setFloat64(out, first, true);
          outputView.setFloat64((out + 8) | 0, second, true);
          outputView.setFloat64((out + 16) | 0, third, true);
          outputView.setFloat64((out + 24) | 0, fourth, true);
          out = (out + 32) | 0;
          from = (from + 32) | 0;
          if (out < end) continue;
        }
        out = end;

        let op: number;
        let a: number;
        if (cellsLeft > 1) {
          a = tableWords[cell];
          cell = (cell + 1) | 0;
          op = cellsLeft & 1;
          cellsLeft >>= 1;
        } else {
          a = code[pc] >>> 8;
          op = code[pc] & 0xff;
          pc = (pc + 1) | 0;
        }

        if (op <= (3 satisfies Op<"Switch">)) {
          if (op !== (0 satisfies Op<"Text">)) {
            const table = tables[a];
            const { count, aliases } = table;
            if (table.wide === true) break;
            const bits = (low + otherLow) | 0;
            const mixedLow = otherLow ^ low;
            const mixedHigh = otherHigh ^ high;
            const nextLow = ((low << 24) | (high >>> 8)) ^ mixedLow ^ (mixedLow << 16);
            high = ((high << 24) | (low >>> 8)) ^ mixedHigh ^ ((mixedHigh << 16) | (mixedLow >>> 16));
            low = nextLow;
            otherLow = (mixedHigh << 5) | (mixedLow >>> 27);
            otherHigh = (mixedLow << 5) | (mixedHigh >>> 27);
            let entry = (Math.imul(bits >>> 16, count) + (Math.imul(bits & 0xffff, count) >>> 16)) >>> 16;
            if (aliases >= 0) {
              const pair = (aliases + (entry << 1)) | 0;
              entry ^= (entry ^ tableWords[(pair + 1) | 0]) & maskIfBelow(bits, tableWords[pair]);
            }
            if (op === (3 satisfies Op<"Switch">)) {
              pc = code[(pc + 1 + entry) | 0];
              continue;
            }
            if (op === (2 satisfies Op<"PickRow">)) {
              cell = (table.first + Math.imul(entry, table.width)) | 0;
              cellsLeft = (table.drawn & ((1 << table.width) - 1)) | (1 << table.width);
              continue;
            }
            a = (table.first + entry) | 0;
          }
          end = (out + offsets[(a + 1) | 0] - offsets[a]) | 0;
          from = (pool + offsets[a]) | 0;
          if (end <= room) continue;
          cursor.unwritten = a;
          pc++;
          break;
        }

        switch (op) {
          case 4 satisfies Op<"Jump">:
          case 13 satisfies Op<"Next">:
            pc = a;
            continue;
          case 5 satisfies Op<"Call">: {
            const isDeeper = functions[a] & 1;
            const isFull =
              machine.stackSize === machine.stack.length || words[Word.depth] + isDeeper > machine.limits.maxDepth;
            if (isFull || words[Word.steps] === 0) break;
            words[Word.steps]--;
            words[Word.depth] += isDeeper;
            machine.stack[machine.stackSize++] = (pc << 1) | isDeeper;
            pc = functions[a] >> 1;
            continue;
          }
          case 6 satisfies Op<"Return">: {
            const caller = machine.stack[--machine.stackSize];
            words[Word.depth] -= caller & 1;
            pc = caller >> 1;
            if (machine.stackSize > floor) continue;
            pc++;
            if (!sequel || !isBare || isLastInLoop(sequel, out, capacity)) break;
            // `goOn`, for a program that has nothing to clear.
            if (sequel.terminator < 0) ends[sequel.done] = out;
            else output[out++] = sequel.terminator;
            sequel.done++;
            words[Word.frame] = end = out;
            words[Word.end] = out + words[Word.maxOutput];
            words[Word.steps] = words[Word.maxSteps];
            room = Math.min(words[Word.end], capacity) | 0;
            machine.stackSize = 1;
            pc = sequel.pc;
            const index = ++words[Word.index];
            low = mix((Math.imul(index, STRIDE_0) + words[Word.key]) | 0);
            high = mix((Math.imul(index, STRIDE_1) + words[Word.key + 1]) | 0) | 1;
            otherLow = mix((Math.imul(index, STRIDE_2) + words[Word.key + 2]) | 0);
            otherHigh = mix((Math.imul(index, STRIDE_3) + words[Word.key + 3]) | 0);
            continue;
          }
          case 7 satisfies Op<"Print">:
            if (tags[a] === Tag.number) {
              const whole = numbers[a] | 0;
              if (whole !== numbers[a] || whole >>> 0 >= 1_000_000 || out + 6 > room) break;
              const thousands = (whole / 1000) | 0;
              const digits = DIGITS[thousands === 0 ? whole : thousands];
              outputView.setInt32(out, digits, true);
              out = (out + (digits >>> 24)) | 0;
              if (thousands > 0) {
                outputView.setInt32(out, DIGITS[1000 + whole - thousands * 1000], true);
                out = (out + 3) | 0;
              }
              end = out;
              continue;
            }
            if ((tags[a] !== Tag.text && tags[a] !== Tag.generated) || out + spans[2 * a + 1] > room) break;
            from = spans[2 * a];
            end = (out + spans[2 * a + 1]) | 0;
            continue;
          case 8 satisfies Op<"Move">: {
            const source = code[pc];
            const tag = tags[source];
            if (tag === Tag.unset || tag > (a < lasting ? Tag.number : UNSHARED - 1)) break;
            tags[a] = tag;
            spans[2 * a] = spans[2 * source];
            spans[2 * a + 1] = spans[2 * source + 1];
            pc++;
            continue;
          }
          case 9 satisfies Op<"JumpIfFalse">:
            if (tags[a] > Tag.true && (tags[a] !== Tag.text || spans[2 * a + 1] === 0)) break;
            pc = tags[a] >= Tag.true ? pc + 1 : code[pc];
            continue;
          case 10 satisfies Op<"JumpIfTrue">:
            if (tags[a] > Tag.true) break;
            pc = tags[a] === Tag.true ? code[pc] : pc + 1;
            continue;
          case 12 satisfies Op<"Loop">:
            if (words[Word.steps] === 0) break;
            words[Word.steps]--;
            continue;
          case 14 satisfies Op<"Begin">:
            if (machine.stackSize === machine.stack.length) break;
            machine.stack[machine.stackSize++] = out;
            continue;
          case 18 satisfies Op<"PickString">:
          case 19 satisfies Op<"PickNumber">:
          case 39 satisfies Op<"RandomInt">: {
            const bits = (low + otherLow) | 0;
            const b = code[pc];
            if (op === (39 satisfies Op<"RandomInt">)) {
              const c = code[(pc + 1) | 0];
              const least = numbers[b] | 0;
              const count = ((numbers[c] | 0) - least + 1) | 0;
              if (tags[b] !== Tag.number || tags[c] !== Tag.number || least !== numbers[b]) break;
              // A draw that may have to be made again is left to `below`.
              if (count >>> 15 || least + count - 1 !== numbers[c] || Math.imul(bits, count) >>> 0 <= count) break;
              numbers[a] = least + scale(bits, count);
              tags[a] = Tag.number;
              pc++;
            } else {
              const { count, aliases, first, wide } = tables[b];
              if (wide === true) break;
              let entry = scale(bits, count);
              if (aliases >= 0) {
                const pair = (aliases + (entry << 1)) | 0;
                entry ^= (entry ^ tableWords[(pair + 1) | 0]) & maskIfBelow(bits, tableWords[pair]);
              }
              entry = (entry + first) | 0;
              if (op === (19 satisfies Op<"PickNumber">)) numbers[a] = entries[entry];
              else {
                spans[2 * a] = pool + offsets[entry];
                spans[2 * a + 1] = offsets[(entry + 1) | 0] - offsets[entry];
              }
              tags[a] = op === (19 satisfies Op<"PickNumber">) ? Tag.number : Tag.text;
            }
            const mixedLow = otherLow ^ low;
            const mixedHigh = otherHigh ^ high;
            const nextLow = ((low << 24) | (high >>> 8)) ^ mixedLow ^ (mixedLow << 16);
            high = ((high << 24) | (low >>> 8)) ^ mixedHigh ^ ((mixedHigh << 16) | (mixedLow >>> 16));
            low = nextLow;
            otherLow = (mixedHigh << 5) | (mixedLow >>> 27);
            otherHigh = (mixedLow << 5) | (mixedHigh >>> 27);
            pc++;
            continue;
          }
          case 45 satisfies Op<"Builtin">: {
            // Only a read from a list, which is how a pick's columns are read.
            if (code[pc] !== indexCallable || a < lasting) break;
            const list = code[(pc + 2) | 0];
            const index = code[(pc + 3) | 0];
            if (tags[list] !== Tag.list || tags[index] !== Tag.number) break;
            const header = spans[2 * list] >> 2;
            const place = numbers[index];
            if (!(place >= 0 && place < words[header + Header.count])) break;
            const slot = (words[header + Header.slots] + (place | 0) * Slot.bytes) >> 2;
            if ((words[slot + Slot.tag] & UNSHARED) !== 0) break;
            tags[a] = words[slot + Slot.tag];
            spans[2 * a] = words[slot];
            spans[2 * a + 1] = words[slot + 1];
            pc = (pc + 4) | 0;
            continue;
          }
          case 23 satisfies Op<"TextAt">: {
            const table = tables[code[pc]];
            const index = numbers[a];
            if (tags[a] !== Tag.number || !(index >= 0 && index < table.count)) break;
            const string = (table.first + (index | 0)) | 0;
            const after = (out + offsets[(string + 1) | 0] - offsets[string]) | 0;
            if (after > room) break;
            from = (pool + offsets[string]) | 0;
            end = after;
            pc++;
            continue;
          }
          case 24 satisfies Op<"Branch">: {
            const index = numbers[a];
            if (tags[a] !== Tag.number || !(index >= 0 && index < code[pc])) break;
            pc = code[(pc + 1 + (index | 0)) | 0];
            continue;
          }
          case 43 satisfies Op<"Floor">:
            if (tags[code[pc]] !== Tag.number) break;
            numbers[a] = Math.floor(numbers[code[pc++]]);
            tags[a] = Tag.number;
            continue;
          case 25 satisfies Op<"IsSet">:
            tags[a] = tags[code[pc++]] === Tag.unset ? Tag.false : Tag.true;
            continue;
          case 11 satisfies Op<"Repeat">: {
            const index = numbers[a] + 1;
            const isPlain =
              tags[a] === Tag.number && tags[code[pc]] === Tag.number && index >= 1 && index === (index | 0);
            if (!isPlain || !(index <= numbers[code[pc]]) || words[Word.steps] === 0) break;
            words[Word.steps]--;
            numbers[a] = index;
            pc += 2;
            continue;
          }
          default: {
            if (op < (26 satisfies Op<"Add">) || op > (38 satisfies Op<"Max">)) break;
            const left = code[pc];
            const right = code[(pc + 1) | 0];
            if (tags[left] !== Tag.number || tags[right] !== Tag.number) break;
            const x = numbers[left];
            const y = numbers[right];
            if (op >= (31 satisfies Op<"Less">) && op <= (36 satisfies Op<"NotEqual">)) {
              tags[a] = Tag.false + Number(compare(op, x, y));
            } else {
              if (y === 0 && (op === (29 satisfies Op<"Divide">) || op === (30 satisfies Op<"Remainder">))) break;
              numbers[a] = calculate(op, x, y);
              tags[a] = Tag.number;
            }
            pc = (pc + 2) | 0;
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
      // Every way out of the inner loop leaves `pc` one past the place to go on from.
      pc = (pc - 1) | 0;
      if (cursor.unwritten >= 0) break;
      if (machine.stackSize > floor) {
        const next = shortCuts === undefined ? -1 : shortCuts.run(pc, room);
        if (next < 0) break;
        pc = next | 0;
      } else {
        if (!sequel || isLastInLoop(sequel, out, capacity)) break;
        goOn(machine, sequel);
        pc = sequel.pc;
      }
    }
    cursor.cell = cell;
    cursor.cellsLeft = cellsLeft;
    return pc;
  };
}
