/** The memory that both engines work on. Sharing it lets WebAssembly hand any instruction to the VM and go on. */
import type { StoredDeck } from "../../bytecode/format.js";
import { Dict, List, type Value } from "../../runtime-lib/values.js";
import type { Executable } from "./executable.js";

/** The 32-bit words at the start of memory, after the four of the random state. */
export enum Word {
  /** The output position that this sample may not pass. */
  end = 8,
  /** Steps left. */
  steps = 9,
  depth = 10,
  /** The first free byte of the arena. */
  arena = 11,
  maxOutput = 12,
  maxSteps = 13,
  /** The depth from which WebAssembly leaves a call to the VM. */
  nativeDepth = 14,
  /** The low half of the index of the sample in progress. */
  index = 15,
  /** What the VM tells WebAssembly: the next instruction, or the entry drawn. */
  answer = 16,
  /** Where the framing of the sample in progress starts. */
  frame = 17,
  /** WebAssembly runs samples until it has reached this index, or the output has passed `stop`. */
  endIndex = 18,
  stop = 19,
  /** The address of the table entry for the sample's last digits, or of the place for its end, less 4 × `index`. */
  perSample = 20,
  prefixLength = 21,
  /** The first free byte of the room for lists and maps. */
  heap = 22,
  /** The two bytes that stand between the members of a printed list. */
  comma = 23,
  /** Eight words: the start of a jsonl record, up to the last three digits of its index. */
  prefix = 24,
  /** Four words each: the next sample's random state, and the same before it is mixed. */
  nextState = 32,
  nextUnmixed = 36,
  /** How many `Try` regions WebAssembly has open, and whether a fault is on its way to the innermost. */
  tries = 40,
  failed = 41,
  /** The start and length of the key that WebAssembly last looked for. */
  keyStart = 42,
  keyLength = 43,
  /** As `keysOf` gives them: four words, four words, and the high half of the index. */
  key = 48,
  seedKey = 52,
  block = 56,
  count = 64,
}

/** What a register holds. The order matters: the engines compare tags to sort them into groups. */
export enum Tag {
  unset = 0,
  nil = 1,
  false = 2,
  true = 3,
  number = 4,
  /** UTF-8 in memory, by start and length. */
  text = 5,
  /** The same, but a number if it spells one. */
  generated = 6,
  /** The address of a `Header`. */
  list = 7,
  map = 8,
  /** A number of the first domain. Each further domain has the next tag, up to `MOST_DOMAINS`. */
  domain = 9,
  /** A list or map that no other holder sees, so it may change in place. */
  ownedList = 135,
  ownedMap = 136,
  /** A value in `Machine.objects`, and the same when it is owned. */
  object = 254,
  owned = 255,
}

/** Set in the tags that cannot simply be copied. Clearing it turns an owned list or map into a shared one. */
export const UNSHARED = 128;

/** Other domains are objects. Looking through this many ranges never costs a step. */
export const MOST_DOMAINS = UNSHARED - Tag.domain;
export const MOST_RANGES = 64;

/** The words of a range of a domain. The first four are its ends, as floats. */
export enum Range {
  label = 4,
  labelLength = 5,
  words = 6,
}

/** The words of a list or a map in memory. */
export enum Header {
  count = 0,
  capacity = 1,
  /** The address of the first `Slot`. */
  slots = 2,
  /** At least the `size` of the same value as an object, and exactly its `depth`. */
  size = 3,
  depth = 4,
  /** Whether `HeldValues.collections` has it as an object. */
  isKnown = 5,
  /** For a large map that never changes: the address of a hash table of its slots, and the mask for a place in it. */
  table = 6,
  mask = 7,
  bytes = 32,
}

/** The words of a member. The first two are as in a register. The last has the tag, and above it the key's length. */
export enum Slot {
  key = 2,
  tag = 3,
  bytes = 16,
}

/** The size of a list or map with a member that memory cannot hold. It passes every limit, so no short cut copies it. */
export const PARTLY_HELD = 0x3fffffff;

/** A map that is searched key by key has at most this many, and a short cut takes no key longer than this. */
export const MOST_KEYS = 32;
export const LONGEST_KEY = 100;

/** Longer text stays a string where it can, since `step` would decode it again at each use. */
export const LONG_TEXT = 1024;

/** Computed text lies in the arena until the sample ends, and lists and maps in the heap. The rest become objects. */
export const ARENA_BYTES = 1 << 17;
export const HEAP_BYTES = 1 << 17;

/** The room for the text of inputs, for their lists and maps, and for the text of `once` variables. */
export const INPUT_BYTES = 1 << 16;
export const ONCE_BYTES = 1 << 12;

/** Where a slot of the filter cache keeps the text padded with zeros, its length with the filter, and the result. */
export enum Cached {
  text = 0,
  head = 32,
  resultLength = 36,
  result = 40,
  bytes = 128,
}
export const CACHE_BITS = 12;

/** Copies move whole words, so they read and write up to this far past the true end. */
export const OVERRUN = 256;

/** The most samples in a chunk whose ends are recorded. */
export const MAX_ENDS = 4096;

/** Work on this many bytes or members counts as one step. */
export const WORK_PER_STEP = 256;

/** Only work makes large values, so they are weighed whenever it changes the steps above this bit: each 32 MB. */
export const WEIGHING_BITS = 17;

/**
 * A deck has a cursor: the cards dealt since it was refilled, and the last card plus 1. It also has a round number
 * followed by the round in which each card was last dealt, so that a refill need not touch the cards. In a `recent`
 * deck each draw is a round, and the cursor counts only the draws that it still avoids.
 */
export interface DeckPlace {
  cursor: number;
  rounds: number;
}

/** A `unique` deck this large keeps its cards in a `Pile`, outside memory. */
export const isPile = ({ mode, size }: StoredDeck): boolean => mode === "unique" && size > 256;

/** Where values that stay put may lie. Text has its own part, since copies of it read past its end. */
export interface Room {
  text: [number, number];
  collections: [number, number];
}

/** The bytes that values take at most, as text and as collections. */
function measure(values: Iterable<Value>, bytes = { text: 0, collections: 0 }): typeof bytes {
  for (const value of values) {
    if (typeof value === "string") bytes.text += 3 * value.length;
    else if (value instanceof List) {
      bytes.collections += Header.bytes + Slot.bytes * value.items.length;
      measure(value.items, bytes);
    } else if (value instanceof Dict) {
      // A hash table has fewer than four words for each slot.
      bytes.collections += Header.bytes + 2 * Slot.bytes * value.entries.size;
      measure(value.entries.values(), measure(value.entries.keys(), bytes));
    }
  }
  return bytes;
}

/** Byte addresses. Each pair is a start and an end. */
export interface Layout {
  tags: number;
  payloads: number;
  decks: DeckPlace[];
  /** The cursors that each sample clears. Their rounds follow, up to `domains`. */
  sampleDecks: [number, number];
  /** The cursors and rounds that last. */
  lastingDecks: [number, number];
  /** Two words for each domain: where its ranges start and end. */
  domains: number;
  constants: Room;
  inputs: Room;
  once: Room;
  filterCache: number;
  heap: number;
  pool: number;
  arena: number;
  ends: number;
  /** What follows belongs to the engine. */
  size: number;
}

export const align = (address: number): number => Math.ceil(address / 64) * 64;

export function layOut({ frame, constants, manifest, pool, lasting, uses }: Executable): Layout {
  let size = Word.count * 4;
  const take = (bytes: number): number => {
    const start = size;
    size += bytes;
    return start;
  };
  const section = (bytes: number): number => take(align(size + bytes) - size);

  const registers = frame.registers + constants.length;
  const tags = section(registers);
  const payloads = section(registers * 8);

  const decks = manifest.decks.map(() => ({ cursor: 0, rounds: 0 }));
  const placeDecks = (isLasting: boolean, part: keyof DeckPlace): [number, number] => {
    const start = size;
    for (const [i, deck] of manifest.decks.entries())
      if (Boolean(deck.options) === isLasting)
        decks[i][part] = take(part === "cursor" || isPile(deck) ? 8 : 8 * (deck.size + 1));
    return [start, size];
  };
  const lastingDecks: [number, number] = [placeDecks(true, "cursor")[0], placeDecks(true, "rounds")[1]];
  const sampleDecks = placeDecks(false, "cursor");
  placeDecks(false, "rounds");

  section(0);
  const room = (text: number, collections: number): Room => {
    const [textStart, start] = [section(text + OVERRUN), section(collections)];
    return { text: [textStart, textStart + text], collections: [start, start + collections] };
  };
  const ranges = manifest.domains.flatMap((domain) => domain.ranges);
  const labels = ranges.map(({ label }) => label);
  const fixed = measure(labels, measure(constants));
  const inputBytes = lasting > 0 ? INPUT_BYTES : 0;
  const places = {
    domains: section(8 * manifest.domains.length),
    constants: room(fixed.text, fixed.collections + 4 * Range.words * ranges.length),
    inputs: room(inputBytes, inputBytes),
    once: room(ONCE_BYTES, 0),
    filterCache: section(uses.has("Filter") ? (Cached.bytes << CACHE_BITS) + OVERRUN : 0),
    heap: section(frame.registers > 0 ? HEAP_BYTES : 0),
  };
  const poolStart = section(pool.length + OVERRUN);
  const arena = section(frame.registers > 0 || constants.length > 0 ? ARENA_BYTES + OVERRUN : 0);
  const ends = section(MAX_ENDS * 4);
  return {
    tags,
    payloads,
    decks,
    sampleDecks,
    lastingDecks,
    ...places,
    pool: poolStart,
    arena,
    ends,
    size,
  };
}
