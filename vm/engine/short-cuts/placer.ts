/** Lays out in memory the values that stay put, which are constants and inputs, so that both engines can read them. */
import { Dict, type Domain, DomainValue, List, Row, type Value } from "../../../runtime-lib/values.js";
import { Header, LONG_TEXT, MOST_DOMAINS, MOST_RANGES, PARTLY_HELD, Range, type Room, Slot, Tag } from "../layout.js";
import { encodeText } from "../utf8.js";

/** Below this many keys, going through them is faster than hashing one. */
const FEWEST_HASHED = 9;

/** What `Header.isKnown` holds for a row. Only `step` changes a row, so one in memory is always known as an object. */
export const KNOWN_ROW = 2;

/** UTF-8 cannot spell a lone surrogate, so texts that differ in one would become equal. */
const canPlace = (text: string): boolean => text.length <= LONG_TEXT && !/\p{Cs}/u.test(text);

export const HASH_FACTOR = 0x01000193;

export function hashOf(bytes: Uint8Array, start: number, length: number): number {
  let hash = length;
  for (let at = start; at < start + length; at++) hash = Math.imul(hash ^ bytes[at], HASH_FACTOR);
  return hash ^ (hash >>> 15);
}

/** The memory of a machine, and what it knows of the objects that lie in it. */
export interface Memory {
  readonly words: Int32Array;
  readonly floats: Float64Array;
  readonly bytes: Uint8Array;
  readonly collections: Map<number, List | Dict>;
  readonly domainTags: Map<Domain, number>;
}

export class Placer {
  private text: number;
  private free: number;
  private readonly columns = new Map<string, { start: number; length: number }>();
  /** Whether it has run out of room. */
  hasRefused = false;

  constructor(
    private readonly memory: Memory,
    private readonly room: Room,
  ) {
    this.text = room.text[0];
    this.free = room.collections[0];
  }

  /** Writes the two words at `word`, and gives the tag. That is `object` for a value that does not fit. */
  place(value: Value, word: number): number {
    const { floats, domainTags } = this.memory;
    if (typeof value === "string") return canPlace(value) && this.placeText(value, word) ? Tag.text : Tag.object;
    if (value instanceof List || value instanceof Dict) return this.placeCollection(value, word);
    if (value === null || typeof value === "boolean") return value === null ? Tag.nil : value ? Tag.true : Tag.false;
    if (typeof value === "number") floats[word >> 1] = value;
    else if (value instanceof DomainValue) floats[word >> 1] = value.number;
    else return Tag.object;
    return typeof value === "number" ? Tag.number : (domainTags.get(value.domain) ?? Tag.object);
  }

  /** Gives each domain that can have one a tag, and lists its ranges at `table`. */
  placeDomains(domains: Domain[], table: number): void {
    const { words, floats, domainTags } = this.memory;
    for (const [i, domain] of domains.slice(0, MOST_DOMAINS).entries()) {
      if (domain.ranges.length > MOST_RANGES || !domain.ranges.every(({ label }) => canPlace(label))) continue;
      domainTags.set(domain, Tag.domain + i);
      words[(table >> 2) + 2 * i] = this.free;
      for (const { low, high, label } of domain.ranges) {
        const range = this.take(4 * Range.words);
        floats.set([low, high], range >> 3);
        this.placeText(label, (range >> 2) + Range.label);
      }
      words[(table >> 2) + 2 * i + 1] = this.free;
    }
  }

  /** Gives 0 when there is no room. */
  private take(bytes: number): number {
    if (this.free + bytes > this.room.collections[1]) {
      this.hasRefused = true;
      return 0;
    }
    this.free += bytes;
    return this.free - bytes;
  }

  private placeText(text: string, word: number): boolean {
    const { words, bytes } = this.memory;
    const end = encodeText(text, bytes, this.text, this.room.text[1]);
    this.hasRefused ||= end < 0;
    if (end < 0) return false;
    words[word] = this.text;
    words[word + 1] = end - this.text;
    this.text = end;
    return true;
  }

  /** Gives the key's length, or -1 if it has no place. The rows of a table share the text of their keys. */
  private placeKey(key: string, word: number, isShared: boolean): number {
    const { words } = this.memory;
    const earlier = isShared ? this.columns.get(key) : undefined;
    if (earlier) {
      words[word] = earlier.start;
      return earlier.length;
    }
    if (!canPlace(key) || !this.placeText(key, word)) return -1;
    if (isShared) this.columns.set(key, { start: words[word], length: words[word + 1] });
    return words[word + 1];
  }

  private placeCollection(collection: List | Dict, word: number): number {
    const { words, collections } = this.memory;
    // A subclass of a library's has more to it than its members.
    const kind = collection.constructor;
    if (kind !== List && kind !== Dict && kind !== Row) return Tag.object;
    const count = collection instanceof List ? collection.items.length : collection.entries.size;
    const places = collection instanceof Dict && count >= FEWEST_HASHED ? 2 << (32 - Math.clz32(count - 1)) : 0;
    const address = this.take(Header.bytes + Slot.bytes * count + 4 * places);
    if (address === 0) return Tag.object;

    const slots = address + Header.bytes;
    const table = places && slots + Slot.bytes * count;
    if (table) words.fill(0, table >> 2, (table >> 2) + places);
    let slot = slots >> 2;
    let isWhole = true;
    for (const [key, member] of collection instanceof List ? collection.items.entries() : collection.entries) {
      let keyLength = 0;
      if (typeof key === "string") {
        keyLength = this.placeKey(key, slot + Slot.key, kind === Row);
        if (keyLength < 0) return Tag.object;
        if (table) this.enter(table >> 2, places - 1, slot, keyLength);
      }
      const tag = this.place(member, slot);
      words[slot + Slot.tag] = tag | (keyLength << 8);
      isWhole &&= tag !== Tag.object;
      slot += Slot.bytes >> 2;
    }
    const size = isWhole ? Math.min(collection.size, PARTLY_HELD) : PARTLY_HELD;
    words.set(
      [count, count, slots, size, collection.depth, kind === Row ? KNOWN_ROW : 1, table, places - 1],
      address >> 2,
    );
    collections.set(address, collection);
    words[word] = address;
    return collection instanceof List ? Tag.list : Tag.map;
  }

  /** Puts a slot in the first free place from its key's hash. */
  private enter(table: number, mask: number, slot: number, keyLength: number): void {
    const { words, bytes } = this.memory;
    let place = hashOf(bytes, words[slot + Slot.key], keyLength) & mask;
    while (words[table + place] !== 0) place = (place + 1) & mask;
    words[table + place] = slot << 2;
  }
}
