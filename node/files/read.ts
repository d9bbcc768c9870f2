import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { isBytecode } from "../../bytecode/format.js";
import { MAX_SOURCE_BYTES } from "../../runtime-lib/limits.js";
import { codeOf, Failure, reasonOf } from "../errors.js";
import { whenReady } from "./descriptors.js";

/** Enough to tell bytecode from source. */
const HEAD_BYTES = 64;
const BLOCK_BYTES = 1 << 16;
const MAX_BYTECODE_BYTES = 1_000_000_000;

export const displayName = (file: string): string => (file === "-" ? "<stdin>" : file);

/** Reads `size` bytes, or fewer at the end of the file. */
function readBlock(descriptor: number, size: number): Buffer {
  const block = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  while (filled < size) {
    const count = whenReady(() => readSync(descriptor, block, filled, size - filled, null));
    if (count === 0) break;
    filled += count;
  }
  return block.subarray(0, filled);
}

/** A file's size is checked before it is read, and a pipe's as it arrives. */
function readWithinLimit(descriptor: number, name: string): Uint8Array {
  const blocks = [readBlock(descriptor, HEAD_BYTES)];
  const limit = isBytecode(blocks[0]) ? MAX_BYTECODE_BYTES : MAX_SOURCE_BYTES;
  const stated = fstatSync(descriptor).size;
  let total = blocks[0].length;
  let atEnd = total < HEAD_BYTES;
  while (Math.max(stated, total) <= limit) {
    if (atEnd) return Buffer.concat(blocks);
    const wanted = Math.max(BLOCK_BYTES, stated - total + 1);
    const block = readBlock(descriptor, wanted);
    blocks.push(block);
    total += block.length;
    atEnd = block.length < wanted;
  }
  throw new Failure("SOURCE_SIZE_LIMIT", `${name} is larger than the limit of ${limit / 1e6} MB`);
}

/** Reads a file, or standard input for `-`. */
export function readBytes(file: string, name = displayName(file)): Uint8Array {
  let descriptor = 0;
  try {
    if (file !== "-") descriptor = openSync(file, "r");
    return readWithinLimit(descriptor, name);
  } catch (error) {
    if (error instanceof Failure) throw error;
    const reason = codeOf(error) === "EISDIR" ? "it is a folder" : reasonOf(error);
    throw new Failure("READ_ERROR", `cannot read ${name}: ${reason}`);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}
