/**
 * Remembers texts by 104 bits of a hash, in 16 to 32 bytes each. Equal texts always match, so none is ever repeated.
 * The chance that any two of ten million different texts match is below 1 in 10^17.
 */
import { mix } from "../../runtime-lib/random.js";
import { MAX_ENDS } from "../../vm/engine/layout.js";

/** Each part grows by itself, so growing never needs twice the memory. */
const PARTS = 256;
const FIRST_SLOTS = 16;
const SLOT_WORDS = 3;
const MOST_LOAD = 0.75;

const rotate = (word: number, by: number): number => (word << by) | (word >>> (32 - by));

const maskOf = (part: Int32Array): number => ((part.length / SLOT_WORDS) | 0) - 1;

/** Gives the slot that holds the hash at `from`, or else the empty one where it belongs. */
function find(part: Int32Array, words: Int32Array, from: number): number {
  const mask = maskOf(part);
  for (let slot = words[from + 1] & mask; ; slot = (slot + 1) & mask) {
    const at = slot * SLOT_WORDS;
    if (part[at] === 0) return at;
    if (part[at] === words[from] && part[at + 1] === words[from + 1] && part[at + 2] === words[from + 2]) return at;
  }
}

function doubled(part: Int32Array): Int32Array {
  const larger = new Int32Array(part.length * 2);
  for (let from = 0; from < part.length; from += SLOT_WORDS) {
    if (part[from] === 0) continue;
    const to = find(larger, part, from);
    for (let i = 0; i < SLOT_WORDS; i++) larger[to + i] = part[from + i];
  }
  return larger;
}

/**
 * Writes four words. Each word of the text is scrambled into one of four lanes, and stirred into the other three before
 * that lane takes another. Every step can be undone, so no state is ever lost.
 */
function hash(view: DataView, start: number, end: number, into: Int32Array, at: number): void {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  let c = 0x299f31d0;
  let d = 0x082efa98 ^ (end - start);
  for (let next = start; next < end; next += 4) {
    let word = 0;
    if (next + 4 <= end) word = view.getInt32(next, true);
    else for (let i = end - 1; i >= next; i--) word = (word << 8) | view.getUint8(i);
    const stirred = (mix(a ^ word) + d) | 0;
    a = (b + rotate(stirred, 7)) | 0;
    b = c ^ rotate(stirred, 19);
    c = d;
    d = stirred;
  }
  for (let round = 0; round < 2; round++) {
    a = mix((a + d) | 0);
    b = mix((b + a) | 0);
    c = mix((c + b) | 0);
    d = mix((d + c) | 0);
  }
  // A first word of 0 marks an empty slot.
  into[at] = a || 1;
  into[at + 1] = b;
  into[at + 2] = c;
  into[at + 3] = d & (PARTS - 1);
}

export class TextSet {
  size = 0;
  private readonly parts: Int32Array[] = Array.from({ length: PARTS }, () => new Int32Array(FIRST_SLOTS * SLOT_WORDS));
  private readonly sizes = new Int32Array(PARTS);
  /** Four words for each text in hand, and a last one that keeps the early reads from being optimised away. */
  private readonly hashes = new Int32Array(4 * MAX_ENDS + 1);

  /**
   * Takes texts that lie end to end in hand. Their slots are read in one tight loop, where the processor waits for many
   * at once: waiting for each in turn would take most of the time.
   */
  prepare(view: DataView, ends: ArrayLike<number>, count: number): void {
    const { hashes, parts } = this;
    for (let i = 0, start = 0; i < count; start = ends[i++]) hash(view, start, ends[i], hashes, 4 * i);
    let read = 0;
    for (let at = 0; at < 4 * count; at += 4) {
      const part = parts[hashes[at + 3]];
      read ^= part[(hashes[at + 1] & maskOf(part)) * SLOT_WORDS];
    }
    hashes[4 * MAX_ENDS] = read;
  }

  /** Adds one of the texts in hand, and tells whether it is new. */
  add(text: number): boolean {
    const { hashes } = this;
    const index = hashes[4 * text + 3];
    const part = this.parts[index];
    const at = find(part, hashes, 4 * text);
    if (part[at] !== 0) return false;
    for (let i = 0; i < SLOT_WORDS; i++) part[at + i] = hashes[4 * text + i];
    this.size++;
    if (++this.sizes[index] * SLOT_WORDS > part.length * MOST_LOAD) this.parts[index] = doubled(part);
    return true;
  }
}
