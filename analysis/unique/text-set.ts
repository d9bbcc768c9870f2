/**
 * Remembers texts by 104 bits of a hash, in 16 to 32 bytes each. Equal texts always match, so none is ever repeated.
 * The chance that any two of ten million different texts match is below 1 in 10^17.
 */
import { mix } from "../../runtime-lib/random.js";

/** Each part grows by itself, so growing never needs twice the memory. */
const PARTS = 256;
const FIRST_SLOTS = 16;
const SLOT_WORDS = 3;
const MOST_LOAD = 0.75;

const rotate = (word: number, by: number): number => (word << by) | (word >>> (32 - by));

/** Gives the slot that holds the hash, or else the empty one where it belongs. */
function find(part: Int32Array, first: number, second: number, third: number): number {
  const mask = part.length / SLOT_WORDS - 1;
  for (let slot = second & mask; ; slot = (slot + 1) & mask) {
    const at = slot * SLOT_WORDS;
    if (part[at] === 0 || (part[at] === first && part[at + 1] === second && part[at + 2] === third)) return at;
  }
}

function doubled(part: Int32Array): Int32Array {
  const larger = new Int32Array(part.length * 2);
  for (let from = 0; from < part.length; from += SLOT_WORDS) {
    if (part[from] === 0) continue;
    const to = find(larger, part[from], part[from + 1], part[from + 2]);
    for (let i = 0; i < SLOT_WORDS; i++) larger[to + i] = part[from + i];
  }
  return larger;
}

export class TextSet {
  size = 0;
  private readonly parts: Int32Array[] = Array.from({ length: PARTS }, () => new Int32Array(FIRST_SLOTS * SLOT_WORDS));
  private readonly sizes = new Int32Array(PARTS);

  /**
   * Whether the text is new. Each word is scrambled, enters one of four lanes and is stirred into the other three before
   * that lane takes another. Every step can be undone, so texts that differ in one word never match.
   */
  add(view: DataView, start: number, end: number): boolean {
    let a = 0x243f6a88;
    let b = 0x13198a2e;
    let c = 0x299f31d0;
    let d = 0x082efa98 ^ (end - start);
    for (let at = start; at < end; at += 4) {
      let word = 0;
      if (at + 4 <= end) word = view.getInt32(at, true);
      else for (let i = end - 1; i >= at; i--) word = (word << 8) | view.getUint8(i);
      const stirred = (mix(a ^ word) + d) | 0;
      a = (b + rotate(stirred, 7)) | 0;
      b = c ^ rotate(stirred, 19);
      c = d;
      d = stirred;
    }
    for (let round = 0; round < 2; round++) {
      a = mix(a + d);
      b = mix(b + a);
      c = mix(c + b);
      d = mix(d + c);
    }
    // A first word of 0 marks an empty slot.
    return this.insert(d & (PARTS - 1), a || 1, b, c);
  }

  private insert(index: number, first: number, second: number, third: number): boolean {
    const part = this.parts[index];
    const at = find(part, first, second, third);
    if (part[at] !== 0) return false;
    part[at] = first;
    part[at + 1] = second;
    part[at + 2] = third;
    this.size++;
    if (++this.sizes[index] * SLOT_WORDS > part.length * MOST_LOAD) this.parts[index] = doubled(part);
    return true;
  }
}
