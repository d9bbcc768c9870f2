import { ByteBuffer, viewOf } from "./byte-buffer.js";
import type { Delimited } from "./formats.js";
import { looksLikeFormula, needsGuard, SUSPECT } from "./formula-guard.js";

const [TAB, LF, CR, QUOTE, APOSTROPHE, COMMA, ZERO, NINE] = Buffer.from("\t\n\r\"',09");

/** The separators, quotes and guard of one row, and the digits that its index can gain. */
const ROW_OVERHEAD = 24;
/** A copy moves this many bytes at a time, and so runs past the end of its text. */
const STRIDE = 16;

/** 1 for each byte that a cell of TSV can hold only within quotes. */
const QUOTED_IN_TSV = new Uint8Array(256);
for (const byte of [TAB, LF, CR, QUOTE]) QUOTED_IN_TSV[byte] = 1;

/** Text as a cell. CSV always quotes it, and TSV only where it must. */
export function textCell(text: string, format: Delimited, formulaGuard: boolean): string {
  const guarded = formulaGuard && needsGuard(text) ? `'${text}` : text;
  return format === "tsv" && !/^$|[\t\n\r"]/.test(text) ? guarded : `"${guarded.replaceAll('"', '""')}"`;
}

/** Adds one to a decimal number, in place unless it grows. */
export function increment(digits: Uint8Array): Uint8Array {
  for (let i = digits.length - 1; i >= 0; i--) {
    if (digits[i] < NINE) {
      digits[i]++;
      return digits;
    }
    digits[i] = ZERO;
  }
  return Uint8Array.of(ZERO + 1, ...digits);
}

/** Texts that lie end to end, to be copied out in order. */
class Texts {
  private readonly view: DataView;
  /** A `Buffer` searches far faster than other arrays. */
  private readonly searchable: Buffer;
  private nextQuote: number;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.searchable = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.nextQuote = this.findQuote(0);
  }

  /** Copies a text to `out` with its quotes doubled, and returns where it ends. */
  copyQuoted(start: number, end: number, target: DataView, out: number): number {
    let at = start;
    while (this.nextQuote < end) {
      out = this.copy(at, this.nextQuote + 1, target, out);
      at = this.nextQuote;
      this.nextQuote = this.findQuote(at + 1);
    }
    return this.copy(at, end, target, out);
  }

  needsQuotesInTsv(start: number, end: number): boolean {
    const { bytes } = this;
    let found = 0;
    for (let at = start; at < end; at++) found |= QUOTED_IN_TSV[bytes[at]];
    return found === 1 || start === end;
  }

  private findQuote(from: number): number {
    const found = this.searchable.indexOf(QUOTE, from);
    return found < 0 ? this.bytes.length : found;
  }

  copy(start: number, end: number, target: DataView, out: number): number {
    const { view, bytes } = this;
    const shift = out - start;
    if (end + STRIDE > bytes.length) for (let at = start; at < end; at++) target.setUint8(at + shift, bytes[at]);
    else {
      // Floats move eight bytes at once. Only a NaN could change on the way, and no UTF-8 spells one in this order.
      for (let at = start; at < end; at += STRIDE) {
        target.setFloat64(at + shift, view.getFloat64(at, true), true);
        target.setFloat64(at + shift + 8, view.getFloat64(at + 8, true), true);
      }
    }
    return end + shift;
  }
}

/** Gathers samples into rows. */
export interface RowWriter {
  readonly rows: ByteBuffer;
  /** Appends the rows of `count` samples from index `first`, whose texts lie in `bytes` and end at `ends`. */
  write(first: number | bigint, count: number, bytes: Uint8Array, ends: Uint32Array): void;
}

/** Adds CR LF to the rows of a record, since the engines can end a sample with only one byte. */
export class CsvLineEnder implements RowWriter {
  readonly rows = new ByteBuffer();

  write(_first: number | bigint, count: number, bytes: Uint8Array, ends: Uint32Array): void {
    const { rows } = this;
    rows.reserve(bytes.length + 2 * count + STRIDE);
    const { memory, view } = rows;
    const texts = new Texts(bytes);
    let out = rows.length;
    for (let row = 0, start = 0; row < count; start = ends[row++]) {
      out = texts.copy(start, ends[row], view, out);
      memory[out++] = CR;
      memory[out++] = LF;
    }
    rows.length = out;
  }
}

/** Turns samples into rows without decoding them. CSV always quotes text, so that only quotes need a search. */
export class CsvWriter implements RowWriter {
  readonly rows = new ByteBuffer();

  constructor(
    private readonly format: Delimited,
    private readonly formulaGuard: boolean,
  ) {}

  write(first: number | bigint, count: number, bytes: Uint8Array, ends: Uint32Array): void {
    const { rows, formulaGuard } = this;
    const isCsv = this.format === "csv";
    let digits: Uint8Array = new TextEncoder().encode(String(first));
    rows.reserve(2 * bytes.length + count * (digits.length + ROW_OVERHEAD) + STRIDE);
    const { memory, view } = rows;
    const texts = new Texts(bytes);
    let out = rows.length;
    for (let row = 0, start = 0; row < count; start = ends[row++]) {
      const end = ends[row];
      for (let i = 0; i < digits.length; i++) memory[out++] = digits[i];
      const isQuoted = isCsv || texts.needsQuotesInTsv(start, end);
      memory[out++] = isCsv ? COMMA : TAB;
      if (isQuoted) memory[out++] = QUOTE;
      if (formulaGuard && start < end && SUSPECT[bytes[start]] === 1 && looksLikeFormula(bytes, start, end)) {
        memory[out++] = APOSTROPHE;
      }
      out = texts.copyQuoted(start, end, view, out);
      if (isQuoted) memory[out++] = QUOTE;
      if (isCsv) memory[out++] = CR;
      memory[out++] = LF;
      digits = increment(digits);
    }
    rows.length = out;
  }
}
