/**
 * Writes gzip as pigz does: in blocks that threads compress apart, each knowing the end of the one before. Blocks are cut
 * at fixed offsets, so the file is the same however the input came and whichever thread took a block. They form one gzip
 * member, since some readers stop silently after the first.
 */
import { crc32 } from "node:zlib";
import { type Block, deflateBlock, WINDOW_BYTES } from "./deflate.js";
import { type Target, writeAll } from "./descriptors.js";

const BLOCK_BYTES = 1 << 19;
/** Enough that a thread has its next block in hand while the main thread is busy. */
const BLOCKS_PER_THREAD = 3;

/** Deflate, with no name and no time, from Unix. */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);

/** Threads that run `deflateBlock`. */
export interface Deflaters {
  threads: number;
  deflate(block: Block): Promise<number>;
}

/** Data that cannot be compressed grows by far less than the window's size, so the result always fits. */
const newMemory = (): Uint8Array => new Uint8Array(new SharedArrayBuffer(WINDOW_BYTES + BLOCK_BYTES));

export class Compressor {
  /** Without them, the calling thread compresses. Whoever sets them must `drain` before they stop. */
  deflaters?: Deflaters;

  private block: Block = { memory: newMemory(), start: 0, end: 0, isLast: false };
  private readonly begun: { memory: Uint8Array; length: number | Promise<number> }[] = [];
  private readonly spare: Uint8Array[] = [];
  private hasHeader = false;
  private checksum = 0;
  private size = 0;

  constructor(private readonly target: Target) {}

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      const { block } = this;
      const part = bytes.subarray(done, done + block.start + BLOCK_BYTES - block.end);
      // `set` copies into shared memory a byte at a time, and `fill` is ten times as fast.
      Buffer.from(block.memory.buffer).fill(part, block.end, block.end + part.length);
      block.end += part.length;
      done += part.length;
      this.checksum = crc32(part, this.checksum);
      this.size += part.length;
      if (block.end < block.start + BLOCK_BYTES) return;

      const memory = this.spare.pop() ?? newMemory();
      memory.set(block.memory.subarray(block.end - WINDOW_BYTES, block.end));
      this.block = { memory, start: WINDOW_BYTES, end: WINDOW_BYTES, isLast: false };
      this.begin(block, this.deflaters);
      await this.drain((this.deflaters?.threads ?? 0) * BLOCKS_PER_THREAD);
    }
  }

  /** Writes the blocks that were begun, in order, until only `left` of them remain. */
  async drain(left = 0): Promise<void> {
    for (const { memory, length } of this.begun.splice(0, this.begun.length - left)) {
      const packed = memory.subarray(0, await length);
      if (!this.hasHeader) writeAll(this.target, HEADER);
      this.hasHeader = true;
      writeAll(this.target, packed);
      this.spare.push(memory);
    }
  }

  async finish(): Promise<void> {
    this.begin({ ...this.block, isLast: true });
    await this.drain();
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(this.checksum);
    trailer.writeUInt32LE(this.size % 2 ** 32, 4);
    writeAll(this.target, trailer);
  }

  private begin(block: Block, deflaters?: Deflaters): void {
    const length = deflaters?.deflate(block);
    // A failure is raised when its turn comes, or never if the run ends before that.
    length?.catch(() => {});
    this.begun.push({ memory: block.memory, length: length ?? deflateBlock(block) });
  }
}
