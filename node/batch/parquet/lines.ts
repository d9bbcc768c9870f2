// JSON Lines as the engines write them: no spaces, and each record's keys in the order of its columns.
import { viewOf } from "../byte-buffer.js";

export const [LINE_FEED, QUOTE, COMMA, MINUS, POINT, ZERO, COLON, BACKSLASH] = Buffer.from('\n",-.0:\\');
export const [OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP, NULL_START, TRUE_START] = Buffer.from("[]{}nt");

/** Text is read a word at a time, so this many bytes of any value must follow the last line. */
export const PADDING = 8;

export class Lines {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** The end of the lines that are being read, which no value passes. */
  end = 0;

  constructor(padded: Uint8Array) {
    this.bytes = Buffer.from(padded.buffer, padded.byteOffset, padded.length);
    this.view = viewOf(padded);
  }

  /** The place after `byte`, which must stand at `at`. */
  after(byte: number, at: number): number {
    if (this.bytes[at] !== byte) throw new RangeError(`expected ${String.fromCharCode(byte)}`);
    return at + 1;
  }

  /** Where the value that starts at `at` ends, whatever it is. */
  endOfValue(at: number): number {
    const { bytes, end } = this;
    for (let depth = 0; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) for (at++; at < end && bytes[at] !== QUOTE; ) at += bytes[at] === BACKSLASH ? 2 : 1;
      else if (byte === OPEN_LIST || byte === OPEN_MAP) depth++;
      else if (byte === CLOSE_LIST || byte === CLOSE_MAP ? depth-- === 0 : byte === COMMA && depth === 0) return at;
    }
    throw new RangeError("a value has no end");
  }
}
