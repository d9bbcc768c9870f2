/** The memory that both engines work on. Sharing it lets WebAssembly hand any instruction to the VM and go on. */
import type { Executable } from "./executable.js";

/** The 32-bit words at the start of memory, after the four of the random state. */
export const Word = {
  /** Four words. */
  key: 4,
  /** The output position that this sample may not pass. */
  end: 8,
  /** Steps left. */
  steps: 9,
  depth: 10,
  /** The first free byte of the arena. */
  arena: 11,
  maxOutput: 12,
  maxSteps: 13,
  /** The depth from which WebAssembly leaves a call to the VM. */
  nativeDepth: 14,
  /** The low half of the index of the sample in progress. */
  index: 15,
  /** What the VM tells WebAssembly: the next instruction, or the entry drawn. */
  answer: 16,
  /** Where the framing of the sample in progress starts. */
  frame: 17,
  /** WebAssembly runs samples until it has reached this index, or the output has passed `stop`. */
  endIndex: 18,
  stop: 19,
  /** The address of the table entry for the sample's last digits, or of the place for its end, less 4 × `index`. */
  perSample: 20,
  prefixLength: 21,
  /** Eight words: the start of a jsonl record, up to the last three digits of its index. */
  prefix: 24,
  /** Four words each: the next sample's random state, and the same before it is mixed. */
  nextState: 32,
  nextUnmixed: 36,
  count: 48,
} as const;

/** What a register holds. The order matters: the engines compare tags to sort them into groups. */
export const Tag = {
  unset: 0,
  nil: 1,
  false: 2,
  true: 3,
  number: 4,
  /** UTF-8 in memory, by start and length. */
  text: 5,
  /** The same, but a number if it spells one. */
  generated: 6,
  /** A value in `Machine.objects`. */
  object: 7,
  /** The same, and seen by no other holder, so it may change in place. */
  owned: 8,
} as const;

/** Holds captured text until the sample ends. What does not fit becomes a string. */
export const ARENA_BYTES = 1 << 16;
export const INPUT_BYTES = 1 << 12;

/** Copies move whole words, so they read and write up to this far past the true end. */
export const OVERRUN = 256;

/** The most samples in a chunk whose ends are recorded. */
export const MAX_ENDS = 4096;

/** Work on this many bytes or members counts as one step. */
export const WORK_PER_STEP = 256;

/**
 * A deck has a cursor: the cards dealt since it was refilled, and the last card plus 1. It also has a round number
 * followed by the round in which each card was last dealt, so that a refill need not touch the cards.
 */
export interface DeckPlace {
  cursor: number;
  rounds: number;
}

/** Byte addresses. Each pair is a start and an end. */
export interface Layout {
  tags: number;
  payloads: number;
  decks: DeckPlace[];
  /** The cursors that each sample clears. */
  sampleDecks: [number, number];
  /** The cursors and rounds that last. */
  lastingDecks: [number, number];
  constantText: number;
  inputText: number;
  pool: number;
  arena: number;
  ends: number;
  /** What follows belongs to the engine. */
  size: number;
}

export const align = (address: number): number => Math.ceil(address / 64) * 64;

export function layOut({ frame, constants, manifest, pool }: Executable): Layout {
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
  const placeDecks = (lasting: boolean, part: keyof DeckPlace): [number, number] => {
    const start = size;
    for (const [i, deck] of manifest.decks.entries())
      if (Boolean(deck.options) === lasting) decks[i][part] = take(part === "cursor" ? 8 : 8 * (deck.size + 1));
    return [start, size];
  };
  const lastingDecks: [number, number] = [placeDecks(true, "cursor")[0], placeDecks(true, "rounds")[1]];
  const sampleDecks = placeDecks(false, "cursor");
  placeDecks(false, "rounds");

  const constantBytes = constants.reduce<number>(
    (sum, value) => sum + (typeof value === "string" ? value.length : 0),
    0,
  );
  const constantText = section(constantBytes * 3);
  const inputText = section(INPUT_BYTES);
  const poolStart = section(pool.length + OVERRUN);
  const arena = section(ARENA_BYTES + OVERRUN);
  const ends = section(MAX_ENDS * 4);
  return {
    tags,
    payloads,
    decks,
    sampleDecks,
    lastingDecks,
    constantText,
    inputText,
    pool: poolStart,
    arena,
    ends,
    size,
  };
}
