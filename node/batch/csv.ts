import { ByteBuffer, viewOf } from "./byte-buffer.js";
import type { Delimited } from "./formats.js";

const [TAB, LF, CR, SPACE, QUOTE, APOSTROPHE, COMMA, MINUS, ZERO, NINE] = Buffer.from("\t\n\r \"',-09");
const FORMULA_SIGNS = [...Buffer.from("=+-@")];
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;
const LONGEST_NUMBER = 32;

/** The separators, quotes and guard of one row, and the digits that its index can gain. */
const ROW_OVERHEAD = 24;
/** A copy moves this many bytes at a time, and so runs past the end of its text. */
const STRIDE = 16;

/** 1 for each byte that a formula can start with. 0xef leads the full-width signs. */
const SUSPECT = new Uint8Array(256);
for (const byte of [...FORMULA_SIGNS, TAB, LF, CR, SPACE, 0xef]) SUSPECT[byte] = 1;

function looksLikeFormula(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  // Some spreadsheets trim a cell before they read it.
  while (at < end && bytes[at] === SPACE) at++;
  if (at === end) return false;
  const first = bytes[at];
  if (first === 0xef) return bytes[at + 1] === 0xbc && FORMULA_SIGNS.includes(bytes[at + 2] - 0x60);
  if (first !== MINUS || end - at > LONGEST_NUMBER) return SUSPECT[first] === 1;
  return !NEGATIVE_NUMBER.test(String.fromCharCode(...bytes.subarray(at, end)));
}

export function needsGuard(text: string): boolean {
  if (SUSPECT[text.charCodeAt(0)] !== 1 && text < "\uff00") return false;
  const bytes = Buffer.from(text);
  return looksLikeFormula(bytes, 0, bytes.length);
}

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

/** For a record, whose samples are rows of CSV but for their ends. The engines end a sample with one byte at most. */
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
