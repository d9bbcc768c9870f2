/**
 * xoroshiro128+, on four words in the order of two little-endian 64-bit numbers. Everything here decides the text of
 * a seed, so none of it may ever change.
 */
export const TWO_TO_32 = 0x1_0000_0000;

/** Odd multipliers that spread the low half of a sample's index over each word of its state. */
export const INDEX_STRIDES = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f];
export const MIX_MULTIPLIERS = [0x21f0aaad, 0x735a2d97];

export function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}

/** Hashes a seed and the high half of an index into four words. One key serves 2^32 samples in a row. */
export function sampleKey(seed: string, block: number): Int32Array {
  const key = Int32Array.from(INDEX_STRIDES);
  const absorb = (word: number) => {
    for (let i = 0; i < 4; i++) key[i] = mix(key[i] ^ word) + key[(i + 3) & 3];
  };
  for (let i = 0; i < seed.length; i++) absorb(seed.charCodeAt(i));
  for (const word of [seed.length, block, 0, 0]) absorb(word);
  return key;
}

/** What a machine holds for a block of samples: its key, the key of the seed's first block, and its number. */
export const keysOf = (seed: string, block: number): Int32Array =>
  Int32Array.of(...sampleKey(seed, block), ...sampleKey(seed, 0), block);

/** Starts the stream of the sample whose index has `low` as its low half. */
export function startStream(state: Int32Array, key: Int32Array, low: number): void {
  // One bit is set because the generator would stay at zero for ever.
  state[0] = mix((Math.imul(low, 0x9e3779b1 | 0) + key[0]) | 0);
  state[1] = mix((Math.imul(low, 0x85ebca77 | 0) + key[1]) | 0) | 1;
  state[2] = mix((Math.imul(low, 0xc2b2ae3d | 0) + key[2]) | 0);
  state[3] = mix((Math.imul(low, 0x27d4eb2f) + key[3]) | 0);
}

/** 32 random bits. This is pure-rand's `next`, on state that WebAssembly can share. */
export function draw(state: Int32Array): number {
  const low = state[0];
  const high = state[1];
  const otherLow = state[2];
  const mixedLow = otherLow ^ low;
  const mixedHigh = state[3] ^ high;
  state[0] = ((low << 24) | (high >>> 8)) ^ mixedLow ^ (mixedLow << 16);
  state[1] = ((high << 24) | (low >>> 8)) ^ mixedHigh ^ ((mixedHigh << 16) | (mixedLow >>> 16));
  state[2] = (mixedHigh << 5) | (mixedLow >>> 27);
  state[3] = (mixedLow << 5) | (mixedHigh >>> 27);
  return (low + otherLow) | 0;
}

/** The high half of `bits * count`, for a count below 2^15, without leaving 32-bit integers. */
export const scale = (bits: number, count: number): number =>
  (Math.imul(bits >>> 16, count) + (Math.imul(bits & 0xffff, count) >>> 16)) >>> 16;

/** Exactly uniform, by Lemire's method: the few draws that would tilt the result are made again. */
export function belowByOneDraw(state: Int32Array, bound: number): number {
  for (;;) {
    const bits = draw(state) >>> 0;
    const low = Math.imul(bits, bound) >>> 0;
    if (low >= bound || low >= TWO_TO_32 % bound) return Math.round((bits * bound - low) / TWO_TO_32);
  }
}

/** 53 random bits, as a number from 0 up to but not including 1. */
export function fraction(state: Int32Array): number {
  const high = draw(state) >>> 5;
  return (high * 2 ** 26 + (draw(state) >>> 6)) / 2 ** 53;
}

/** The lowest bits of a draw are linear. A larger bound would let them decide the result, so it takes two draws. */
export const LARGEST_BY_ONE_DRAW = 2 ** 26;

/** A whole number from 0 up to but not including `bound`, each exactly as likely. */
export function below(state: Int32Array, bound: number): number {
  if (bound <= LARGEST_BY_ONE_DRAW) return belowByOneDraw(state, bound);
  // Beyond the last whole multiple of the bound, 53 bits would favour the low results.
  const fair = 2 ** 53 - (2 ** 53 % bound);
  let bits = fair;
  while (bits >= fair) bits = fraction(state) * 2 ** 53;
  return bits % bound;
}
