// One block of a gzip stream. Any thread can compress it, and gets the same bytes.
import { constants, deflateRawSync } from "node:zlib";

/** How far back deflate can refer. */
export const WINDOW_BYTES = 1 << 15;

export interface Block {
  /** Shared between threads. It holds the end of the block before, and then this one. */
  memory: Uint8Array;
  start: number;
  end: number;
  isLast: boolean;
}

/** Replaces the start of a block's memory with its compressed form, and returns the length of that. */
export function deflateBlock({ memory, start, end, isLast }: Block): number {
  const packed = deflateRawSync(memory.subarray(start, end), {
    dictionary: start > 0 ? memory.subarray(0, start) : undefined,
    // One buffer, mostly untouched, makes the collector come early. Small ones pile up by tens of megabytes a thread.
    chunkSize: memory.length,
    // A sync flush ends on a whole byte and leaves the stream open, so the next block can simply follow.
    finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
  });
  memory.set(packed);
  return packed.length;
}
