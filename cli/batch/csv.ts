import { ByteBuffer } from "./byte-buffer.js";

const [TAB, LF, CR, SPACE, QUOTE, APOSTROPHE, COMMA, MINUS, ZERO, NINE] = Buffer.from("\t\n\r \"',-09");
const FORMULA_SIGNS = [...Buffer.from("=+-@")];
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;
const LONGEST_NUMBER = 32;

/** The index, separators, quotes and guard of one row. */
const ROW_OVERHEAD = 24;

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

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Adds one to a decimal number, in place unless it grows. */
function increment(digits: Uint8Array): Uint8Array {
  for (let i = digits.length - 1; i >= 0; i--) {
    if (digits[i] < NINE) {
      digits[i]++;
      return digits;
    }
    digits[i] = ZERO;
  }
  return Uint8Array.of(ZERO + 1, ...digits);
}

/** Turns samples into RFC 4180 rows without decoding them. Text is always quoted, so only quotes need a search. */
export class CsvWriter {
  static readonly HEADER = "index,text\r\n";

  readonly rows = new ByteBuffer();
  private view = viewOf(this.rows.memory);

  constructor(private readonly formulaGuard: boolean) {}

  /** Appends the rows of `count` samples from index `start`, whose texts lie in `texts` and end at `ends`. */
  write(start: number, count: number, texts: Uint8Array, ends: Uint32Array): void {
    this.rows.reserve(2 * texts.length + count * ROW_OVERHEAD);
    const { memory } = this.rows;
    this.view = viewOf(memory);
    const source = viewOf(texts);
    let digits: Uint8Array = new TextEncoder().encode(String(start));
    let out = this.rows.length;
    for (let row = 0; row < count; row++) {
      for (let i = 0; i < digits.length; i++) memory[out++] = digits[i];
      out = this.cell(out, texts, source, row === 0 ? 0 : ends[row - 1], ends[row]);
      memory[out++] = CR;
      memory[out++] = LF;
      digits = increment(digits);
    }
    this.rows.length = out;
  }

  /** Writes a comma and one cell at `out`, and returns where they end. */
  private cell(out: number, texts: Uint8Array, source: DataView, start: number, end: number): number {
    const { view } = this;
    const { memory } = this.rows;
    memory[out++] = COMMA;
    memory[out++] = QUOTE;
    if (this.formulaGuard && start < end && SUSPECT[texts[start]] === 1 && looksLikeFormula(texts, start, end)) {
      memory[out++] = APOSTROPHE;
    }
    for (let at = start; at < end; ) {
      // Four bytes move at a time, until one of them is a quote.
      for (; at + 4 <= end; at += 4, out += 4) {
        const word = source.getInt32(at, true);
        const zeroAtQuotes = word ^ 0x22222222;
        if (((zeroAtQuotes - 0x01010101) & ~zeroAtQuotes & 0x80808080) !== 0) break;
        view.setInt32(out, word, true);
      }
      for (const stop = Math.min(at + 4, end); at < stop; at++) {
        if (texts[at] === QUOTE) memory[out++] = QUOTE;
        memory[out++] = texts[at];
      }
    }
    memory[out++] = QUOTE;
    return out;
  }
}
