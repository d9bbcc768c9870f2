// Snappy, the compression that every Parquet reader knows. The library's own takes longer than all the rest of a row.
import { type ByteBuffer, viewOf } from "../byte-buffer.js";

const HASH_BITS = 14;
/** Input is compressed in blocks, so that a distance fits in two bytes. */
const BLOCK_BYTES = 1 << 16;
/** The first block is a trial. If it saves less than this share, as with UUIDs, the rest is stored as it is. */
const TRIAL_BYTES = 1 << 14;
const LEAST_SAVING = 1 / 16;
/** Words are read past a match, so none starts this near the end of a block. */
const MARGIN = 16;
/** A shorter match saves a byte or two, and random text is full of them. */
const SHORTEST_MATCH = 6;
const LONGEST_COPY = 64;
const LONGEST_SHORT_LITERAL = 60;
const NEAR_COPY = 1;
const FAR_COPY = 2;

/** By hash, the last place in the block where such bytes began. */
const places = new Uint16Array(1 << HASH_BITS);

function openLiteral(length: number, output: DataView, out: number): number {
  const isShort = length <= LONGEST_SHORT_LITERAL;
  // The tag after those of the short literals says that the length follows in one byte, and the next in two.
  output.setInt32(out, isShort ? (length - 1) << 2 : ((LONGEST_SHORT_LITERAL + 1) << 2) | ((length - 1) << 8), true);
  return out + (isShort ? 1 : 3);
}

/** Writes bytes as they are, and returns where they end. It reads and writes up to seven more. */
function putLiteral(input: DataView, start: number, end: number, output: DataView, out: number): number {
  const shift = openLiteral(end - start, output, out) - start;
  for (let at = start; at < end; at += 8) {
    output.setInt32(at + shift, input.getInt32(at, true), true);
    output.setInt32(at + shift + 4, input.getInt32(at + 4, true), true);
  }
  return end + shift;
}

function putCopy(distance: number, length: number, output: DataView, out: number): number {
  if (length < 12 && distance < 2048) {
    output.setUint16(out, NEAR_COPY | ((length - 4) << 2) | ((distance >> 8) << 5) | ((distance & 0xff) << 8), true);
    return out + 2;
  }
  for (let left = length; left > 0; left -= LONGEST_COPY, out += 3)
    output.setInt32(out, FAR_COPY | ((Math.min(left, LONGEST_COPY) - 1) << 2) | (distance << 8), true);
  return out;
}

function compressBlock(input: DataView, start: number, end: number, output: DataView, out: number): number {
  places.fill(0);
  let written = start;
  for (let at = start + 1, misses = 0; at < end - MARGIN; ) {
    const word = input.getInt32(at, true);
    const next = input.getUint16(at + 4, true);
    const hash = (Math.imul(word, 0x1e35a7bd) + Math.imul(next, 0x2545f491)) >>> (32 - HASH_BITS);
    const distance = at - start - places[hash];
    places[hash] = at - start;
    if (input.getInt32(at - distance, true) !== word || input.getUint16(at - distance + 4, true) !== next) {
      // The longer the search has found nothing, the longer its strides.
      at += 1 + (misses++ >> 5);
      continue;
    }
    let to = at + SHORTEST_MATCH;
    for (; to + 4 <= end; to += 4) {
      const difference = input.getInt32(to, true) ^ input.getInt32(to - distance, true);
      if (difference === 0) continue;
      to += (31 - Math.clz32(difference & -difference)) >> 3;
      break;
    }
    if (written < at) out = putLiteral(input, written, at, output, out);
    out = putCopy(distance, to - at, output, out);
    written = at = to;
    misses = 0;
  }
  if (written < end) out = openLiteral(end - written, output, out);
  while (written < end) output.setUint8(out++, input.getUint8(written++));
  return out;
}

/** Appends the compressed form of `bytes`. */
export function compress(bytes: Uint8Array, target: ByteBuffer): void {
  target.reserve(32 + bytes.length + Math.ceil(bytes.length / 6));
  const [input, output] = [viewOf(bytes), viewOf(target.memory)];
  let out = target.length;
  let size = bytes.length;
  for (; size > 0x7f; size >>>= 7) output.setUint8(out++, size | 0x80);
  output.setUint8(out++, size);
  const trial = Math.min(TRIAL_BYTES, bytes.length);
  target.length = compressBlock(input, 0, trial, output, out);
  const isWorthIt = target.length - out < trial * (1 - LEAST_SAVING);
  for (let start = trial; start < bytes.length; start += BLOCK_BYTES) {
    const end = Math.min(start + BLOCK_BYTES, bytes.length);
    if (isWorthIt) target.length = compressBlock(input, start, end, output, target.length);
    else {
      target.length = openLiteral(end - start, output, target.length);
      target.append(bytes.subarray(start, end));
    }
  }
}
