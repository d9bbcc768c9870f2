/**
 * Filters without strings. ASCII changes case in place, and what any filter made of a short text is remembered. A
 * variable holds one of a few words, so nearly every use finds its result, and the rules stay in one place.
 */
import type { Op } from "../../../bytecode/opcodes.js";
import { CACHE_BITS, Cached, WORK_PER_STEP, Word } from "../layout.js";
import type { Machine } from "../machine.js";
import { step } from "../step.js";
import { copyText } from "./text.js";

export interface CaseChange {
  /** The first of the 26 letters that change. */
  letter: number;
  isFirstOnly: boolean;
  /** Whether it looks past what is no letter, so that only a first letter settles it. */
  skips?: boolean;
}

export const CASE_CHANGES = new Map<string, CaseChange>([
  ["upper", { letter: 0x61, isFirstOnly: false }],
  ["lower", { letter: 0x41, isFirstOnly: false }],
  ["capitalize", { letter: 0x61, isFirstOnly: true }],
  ["english_capitalize", { letter: 0x61, isFirstOnly: true, skips: true }],
  ["tracery_capitalize", { letter: 0x61, isFirstOnly: true }],
]);

/** Longer text, which a filter may go over twice, costs steps. */
export const LONGEST_FREE = WORK_PER_STEP / 2 - 1;

/** Bailing out half way does no harm: the letters already changed stay as they are. */
export function changeCase(
  { output, out }: Machine,
  { letter, isFirstOnly, skips }: CaseChange,
  mark: number,
): boolean {
  if (out - mark > LONGEST_FREE || (skips && ((output[mark] | 0x20) - 0x61) >>> 0 >= 26)) return false;
  const end = isFirstOnly ? Math.min(mark + 1, out) : out;
  for (let at = mark; at < end; at++) {
    const byte = output[at];
    if (byte >= 0x80) return false;
    if ((byte - letter) >>> 0 < 26) output[at] = byte ^ 0x20;
  }
  return true;
}

export const LONGEST_CACHED = 32;
export const LONGEST_RESULT = 80;

/** One for each word of the text, and one for the head. */
export const CACHE_FACTORS = Int32Array.of(
  0x9e3779b1,
  0x85ebca77,
  0xc2b2ae3d,
  0x27d4eb2f,
  0x165667b1,
  0x21f0aaad,
  0x735a2d97,
  0x7feb352d,
  0x846ca68b,
);

/** Never 0, which marks an empty slot. The text's length is added to it. */
export const headBase = (filter: number): number => (filter + 1) << 6;

/** Pads the output since `mark` with zeros, and gives its first slot. The other is its neighbour. */
function slotFor(machine: Machine, head: number, mark: number): number {
  const { outputView, out } = machine;
  for (let at = out; at < mark + LONGEST_CACHED; at += 8) outputView.setFloat64(at, 0);
  let hash = Math.imul(head, CACHE_FACTORS[8]);
  for (let i = 0; mark + 4 * i < out; i++) hash += Math.imul(outputView.getInt32(mark + 4 * i, true), CACHE_FACTORS[i]);
  return (hash >>> (32 - CACHE_BITS)) * Cached.bytes;
}

function holds({ words, outputView, out }: Machine, slot: number, head: number, mark: number): boolean {
  if (words[(slot + Cached.head) >> 2] !== head) return false;
  for (let i = 0; mark + i < out; i += 4)
    if (words[(slot + i) >> 2] !== outputView.getInt32(mark + i, true)) return false;
  return true;
}

/** Replaces the output since `mark` with the remembered result, if there is one and it ends within `room`. */
export function recall(machine: Machine, filter: number, mark: number, room: number): boolean {
  const length = machine.out - mark;
  if (length > LONGEST_CACHED) return false;
  const head = headBase(filter) + length;
  const first = slotFor(machine, head, mark);
  let slot = machine.layout.filterCache + first;
  if (!holds(machine, slot, head, mark)) {
    slot = machine.layout.filterCache + (first ^ Cached.bytes);
    if (!holds(machine, slot, head, mark)) return false;
  }
  const resultLength = machine.words[(slot + Cached.resultLength) >> 2];
  if (mark + resultLength > room) return false;
  copyText(machine.view, slot + Cached.result, resultLength, machine.outputView, mark);
  machine.out = mark + resultLength;
  return true;
}

/** As `step`, and remembers the result of a `Filter`. */
export function stepAndRemember(machine: Machine, pc: number): number {
  if ((machine.program.code[pc] & 0xff) !== (15 satisfies Op<"Filter">)) return step(machine, pc);
  const { bytes, words, layout } = machine;
  const mark = machine.stack[machine.stackSize - 1];
  const length = machine.out - mark;
  if (length > LONGEST_CACHED) return step(machine, pc);
  const head = headBase(machine.program.code[pc] >>> 8) + length;
  const first = slotFor(machine, head, mark);
  const isTaken = words[(layout.filterCache + first + Cached.head) >> 2] !== 0;
  const slot = layout.filterCache + (isTaken ? first ^ Cached.bytes : first);
  words[(slot + Cached.head) >> 2] = 0;
  for (let i = 0; i < LONGEST_CACHED; i++) bytes[slot + Cached.text + i] = machine.output[mark + i];

  const steps = words[Word.steps];
  const next = step(machine, pc);
  const resultLength = machine.out - mark;
  // A result that cost steps must cost them each time.
  if (resultLength > LONGEST_RESULT || words[Word.steps] !== steps) return next;
  for (let i = 0; i < resultLength; i++) bytes[slot + Cached.result + i] = machine.output[mark + i];
  machine.view.setFloat64(slot + Cached.result + resultLength, 0);
  words[(slot + Cached.resultLength) >> 2] = resultLength;
  words[(slot + Cached.head) >> 2] = head;
  return next;
}
