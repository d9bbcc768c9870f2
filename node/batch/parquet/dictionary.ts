import { ByteBuffer } from "../byte-buffer.js";

/** Few enough that the hash table, with two slots for each entry, stays in the processor's cache. */
const MOST_ENTRIES = 1 << 14;
const MOST_BYTES = 1 << 20;
/** After this many values, a column that has almost never repeated one is taken to be unique. */
const TRIAL_VALUES = 1024;
const UNIQUE_SHARE = 0.98;

function hashOf(view: DataView, start: number, end: number): number {
  // A value has at least four bytes, so its last word can overlap the one before.
  let hash = Math.imul(view.getInt32(end - 4, true), 0x2545f491);
  for (let at = start; at < end - 4; at += 4)
    hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), 0x1e35a7bd);
  return hash >>> 17;
}

/** The different values of one column in one row group, as Parquet's plain encoding has them. */
export class Dictionary {
  size = 0;
  readonly values = new ByteBuffer();
  /** By hash, an entry's number plus 1. */
  private readonly slots = new Uint16Array(2 * MOST_ENTRIES);
  private readonly starts = new Int32Array(MOST_ENTRIES);

  /** A `width` of 0 is for values that start with their length. */
  constructor(private readonly width: number) {}

  clear(): void {
    this.size = this.values.length = 0;
    this.slots.fill(0);
  }

  /**
   * Puts the entry of each of a page's values in `entries`. Gives false if that would save no room. The dictionary then
   * keeps only its earlier entries, and must be cleared before the next page.
   */
  encode(page: ByteBuffer, entries: Uint16Array): boolean {
    const { size } = this;
    const { length } = this.values;
    if (this.lookUp(page.view, entries) && this.values.length - length + 2 * entries.length < page.length) return true;
    this.size = size;
    this.values.length = length;
    return false;
  }

  private lookUp(page: DataView, entries: Uint16Array): boolean {
    const { slots, starts, values, width } = this;
    const isFirstPage = this.size === 0;
    for (let i = 0, start = 0; i < entries.length; i++) {
      if (i === TRIAL_VALUES && isFirstPage && this.size > i * UNIQUE_SHARE) return false;
      const end = start + (width || 4 + page.getInt32(start, true));
      let slot = hashOf(page, start, end);
      while (slots[slot] !== 0 && !this.holds(starts[slots[slot] - 1], page, start, end))
        slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] === 0) {
        if (this.size === MOST_ENTRIES || values.length + end - start > MOST_BYTES) return false;
        starts[this.size] = values.length;
        slots[slot] = ++this.size;
        this.add(page, start, end);
      }
      entries[i] = slots[slot] - 1;
      start = end;
    }
    return true;
  }

  /** Values of different lengths differ in their first word, so the comparison never reads past the entry. */
  private holds(entryStart: number, page: DataView, start: number, end: number): boolean {
    const { view } = this.values;
    const shift = entryStart - start;
    for (let at = start; at < end - 4; at += 4)
      if (page.getInt32(at, true) !== view.getInt32(at + shift, true)) return false;
    return page.getInt32(end - 4, true) === view.getInt32(end - 4 + shift, true);
  }

  private add(page: DataView, start: number, end: number): void {
    const { values } = this;
    values.reserve(end - start);
    const shift = values.length - start;
    for (let at = start; at < end - 4; at += 4) values.view.setInt32(at + shift, page.getInt32(at, true), true);
    values.view.setInt32(end - 4 + shift, page.getInt32(end - 4, true), true);
    values.length += end - start;
  }
}
