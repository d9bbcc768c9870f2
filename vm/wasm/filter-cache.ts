/**
 * Remembers what each filter made of short texts. A variable holds one of a few words, so nearly every use finds its
 * result here without leaving WebAssembly, and the rules of the filters stay in one place.
 */
import { Word } from "../engine/layout.js";
import type { Machine } from "../engine/machine.js";
import { step } from "../engine/step.js";
import {
  branchIf,
  FROM,
  int,
  LENGTH,
  type Local,
  OUT,
  ROW,
  type Statement,
  type Term,
  vector,
} from "./instructions.js";
import { checkOutput } from "./runtime.js";
import { copy } from "./text.js";

const LONGEST_TEXT = 32;
const LONGEST_RESULT = 64;
const SLOT_BITS = 11;

/** Where a slot keeps the text padded with zeros, its length with the filter, and the result. */
const Slot = { text: 0, head: 32, resultLength: 36, result: 64, bytes: 128 } as const;

export const FILTER_CACHE_BYTES = Slot.bytes << SLOT_BITS;

/** One for each word of the text, and one for the head. */
const FACTORS = [
  0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1, 0x21f0aaad, 0x735a2d97, 0x7feb352d, 0x846ca68b,
];

/** Never 0, which marks an empty slot. */
const headBase = (filter: number): number => (filter + 1) << 6;

/** Replaces the output since `mark` with the remembered result, or branches to "slow". */
export function lookUp(cache: number, filter: number, mark: Local): Statement {
  const head = int.add(LENGTH, headBase(filter));
  const words = FACTORS.map((factor, i) => int.multiply(i < 8 ? int.load(4 * i, mark) : head, factor));
  const hash = words.reduce<Term>((sum, word) => int.add(sum, word), 0);
  const same = (offset: number) => vector.equalBytes(vector.load(offset, mark), vector.load(cache + offset, ROW));
  return [
    LENGTH.set(int.subtract(OUT, mark)),
    branchIf(int.greater(LENGTH, LONGEST_TEXT), "slow"),
    [0, 16].map((offset) => vector.store(offset, OUT, vector.ofBytes(0))),
    ROW.set(int.multiply(int.shiftRight(hash, 32 - SLOT_BITS), Slot.bytes)),
    branchIf(int.unequal(int.load(cache + Slot.head, ROW), head), "slow"),
    branchIf(int.unequal(vector.topBits(vector.and(same(0), same(16))), 0xffff), "slow"),
    FROM.set(int.add(ROW, cache + Slot.result)),
    LENGTH.set(int.load(cache + Slot.resultLength, ROW)),
    copy(mark, { vectors: LONGEST_RESULT / 16, hasLonger: false }),
    OUT.set(int.add(mark, LENGTH)),
    checkOutput(OUT),
  ];
}

/** Runs the `Filter` at `pc` on the VM, and remembers the result. The text since `mark` is padded with zeros. */
export function filterAndRemember(machine: Machine, cache: number, pc: number, mark: number): void {
  const { bytes, view, words } = machine;
  const length = machine.out - mark;
  if (length > LONGEST_TEXT) {
    step(machine, pc);
    return;
  }
  const head = length + headBase(machine.program.code[pc] >>> 8);
  let hash = Math.imul(head, FACTORS[8]);
  for (let i = 0; i < 8; i++) hash += Math.imul(view.getInt32(mark + 4 * i, true), FACTORS[i]);
  const slot = cache + (hash >>> (32 - SLOT_BITS)) * Slot.bytes;
  words[(slot + Slot.head) / 4] = 0;
  bytes.copyWithin(slot + Slot.text, mark, mark + LONGEST_TEXT);

  const steps = words[Word.steps];
  step(machine, pc);
  // A result that cost steps must cost them each time.
  if (machine.out - mark > LONGEST_RESULT || words[Word.steps] !== steps) return;
  bytes.copyWithin(slot + Slot.result, mark, machine.out);
  words[(slot + Slot.resultLength) / 4] = machine.out - mark;
  words[(slot + Slot.head) / 4] = head;
}
