// For each type of column: its Parquet type, and the way from its JSON straight to Parquet's plain encoding.
import type { ColumnType } from "../../../bytecode/column-types.js";
import { Failure } from "../../errors.js";
import { ByteBuffer } from "../byte-buffer.js";
import type { ChunkMetadata, SchemaElement } from "./library.js";
import { BACKSLASH, type Lines, MINUS, PADDING, POINT, QUOTE, TRUE_START, ZERO } from "./lines.js";

type ParquetType = Omit<SchemaElement, "name"> & Required<Pick<SchemaElement, "type">>;
type Bounds = Pick<NonNullable<ChunkMetadata["statistics"]>, "min_value" | "max_value">;

/** A double holds every whole number of this many digits. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The values of one page, without its nils. */
export abstract class Values {
  readonly plain = new ByteBuffer();
  count = 0;
  protected lowest = Infinity;
  protected highest = -Infinity;

  /** `width` is the bytes of each value, or 0 if each starts with its length. */
  constructor(
    readonly type: ParquetType,
    readonly width: number,
  ) {}

  /** Appends the value at `at`, and returns where it ends. */
  abstract read(lines: Lines, at: number): number;

  /** The least and the greatest value since the last call, by which a reader can pass over a row group. */
  takeBounds(): Bounds {
    const { lowest, highest } = this;
    [this.lowest, this.highest] = [Infinity, -Infinity];
    if (!Number.isFinite(highest - lowest)) return {};
    if (this.type.type === "INT32") return { min_value: lowest, max_value: highest };
    // Parquet wants a zero as -0 in a least value, and as +0 in a greatest.
    if (this.type.type === "DOUBLE") return { min_value: lowest || -0, max_value: highest || 0 };
    return { min_value: BigInt(lowest), max_value: BigInt(highest) };
  }

  /** Makes room for a number, and returns its place. */
  protected place(value: number): number {
    const { plain, width } = this;
    if (value < this.lowest) this.lowest = value;
    if (value > this.highest) this.highest = value;
    plain.reserve(width);
    plain.length += width;
    return plain.length - width;
  }

  protected putLong(value: number): void {
    const to = this.place(value);
    const { view } = this.plain;
    view.setInt32(to, value | 0, true);
    view.setInt32(to + 4, Math.floor(value / 2 ** 32), true);
  }
}

const UNESCAPED = new Uint8Array(128);
for (const letter of '"\\/bfnrt') UNESCAPED[letter.charCodeAt(0)] = JSON.parse(`"\\${letter}"`).charCodeAt(0);

export class Texts extends Values {
  constructor() {
    super({ type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } }, 0);
  }

  read(lines: Lines, start: number): number {
    const { plain } = this;
    plain.reserve(lines.end - start + PADDING);
    const source = lines.view;
    const target = plain.view;
    let out = plain.length + 4;
    for (let at = lines.after(QUOTE, start); ; ) {
      const word = source.getInt32(at, true);
      target.setInt32(out, word, true);
      // A byte of these is zero where the word has a quote or a backslash. The lowest such byte sets its top bit.
      const quotes = word ^ 0x22222222;
      const backslashes = word ^ 0x5c5c5c5c;
      const found = (((quotes - 0x01010101) & ~quotes) | ((backslashes - 0x01010101) & ~backslashes)) & 0x80808080;
      if (found === 0) {
        at += 4;
        out += 4;
        continue;
      }
      const before = (31 - Math.clz32(found & -found)) >> 3;
      at += before;
      out += before;
      if (source.getUint8(at) !== BACKSLASH) {
        target.setInt32(plain.length, out - plain.length - 4, true);
        plain.length = out;
        return at + 1;
      }
      const byte = UNESCAPED[source.getUint8(at + 1)];
      if (!byte) return this.readDecoded(lines, start);
      target.setUint8(out++, byte);
      at += 2;
    }
  }

  /** For the rare text that spells a character by its number. */
  private readDecoded({ bytes, view }: Lines, start: number): number {
    let end = start + 1;
    while (view.getUint8(end) !== QUOTE) end += bytes[end] === BACKSLASH ? 2 : 1;
    appendCounted(this.plain, Buffer.from(JSON.parse(bytes.toString("utf8", start, end + 1))));
    return end + 1;
  }
}

function appendCounted(plain: ByteBuffer, bytes: Uint8Array): void {
  plain.reserve(4);
  plain.view.setInt32(plain.length, bytes.length, true);
  plain.length += 4;
  plain.append(bytes);
}

/** Values of no one type stay as they are. */
class JsonValues extends Values {
  constructor() {
    super({ type: "BYTE_ARRAY", converted_type: "JSON", logical_type: { type: "JSON" } }, 0);
  }

  read(lines: Lines, start: number): number {
    const end = lines.endOfValue(start);
    appendCounted(this.plain, lines.bytes.subarray(start, end));
    return end;
  }
}

/** One byte for each, until the page packs them. */
class Booleans extends Values {
  constructor() {
    super({ type: "BOOLEAN" }, 1);
  }

  read({ bytes }: Lines, at: number): number {
    const isTrue = bytes[at] === TRUE_START;
    this.plain.push(Number(isTrue));
    return at + (isTrue ? "true" : "false").length;
  }
}

/** Reads the digits of a number as one whole number. It is exact only if there are few. */
class Digits {
  value = 0;
  count = 0;
  places = 0;

  /** Returns where the digits end, which is before any exponent. */
  read(bytes: Uint8Array, start: number): number {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let value = 0;
    let point = -1;
    let at = first;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (digit === POINT - ZERO) point = at;
      else break;
    }
    this.value = first > start ? -value : value;
    this.places = point < 0 ? 0 : at - point - 1;
    this.count = at - first - (point < 0 ? 0 : 1);
    if (this.count === 0) throw new RangeError("expected a number");
    return at;
  }
}

const digits = new Digits();
const EXPONENT = "e".charCodeAt(0);

class Doubles extends Values {
  constructor() {
    super({ type: "DOUBLE" }, 8);
  }

  read(lines: Lines, start: number): number {
    let end = digits.read(lines.bytes, start);
    let value: number;
    // Both sides of this division are exact, so it rounds once, as reading the text would.
    if (digits.count <= EXACT_DIGITS && lines.bytes[end] !== EXPONENT)
      value = digits.value / POWERS_OF_TEN[digits.places];
    else {
      end = lines.endOfValue(end);
      value = Number(lines.bytes.toString("latin1", start, end));
    }
    const to = this.place(value);
    this.plain.view.setFloat64(to, value, true);
    return end;
  }
}

/** Whole numbers, and decimals as whole numbers of their last place. No digit passes through a fraction. */
class Scaled extends Values {
  private readonly places: number;
  private readonly limit: bigint;

  constructor(
    type: ParquetType,
    private readonly name: string,
  ) {
    super(type, 8);
    this.places = type.scale ?? 0;
    this.limit = type.precision ? 10n ** BigInt(type.precision) : 2n ** 63n;
  }

  read(lines: Lines, start: number): number {
    const end = digits.read(lines.bytes, start);
    const isShort = digits.count <= EXACT_DIGITS && digits.places === this.places && lines.bytes[end] !== EXPONENT;
    if (!isShort) return this.readLong(lines, start);
    this.putLong(digits.value);
    return end;
  }

  private readLong(lines: Lines, start: number): number {
    const end = lines.endOfValue(start);
    const text = lines.bytes.toString("latin1", start, end);
    const [mantissa, exponent = 0] = text.split("e");
    const value = BigInt(mantissa.replace(".", "")) * 10n ** BigInt(this.places - digits.places + Number(exponent));
    if (value >= this.limit || value <= -this.limit) {
      const { precision } = this.type;
      const room = precision ? `a Parquet decimal of ${precision} digits` : "a Parquet integer of 64 bits";
      throw new Failure("TYPE_MISMATCH", `${text} in the column "${this.name}" does not fit ${room}`, {
        hint: "jsonl, csv and tsv have no such limit",
      });
    }
    // Bounds are kept as doubles, so a row group with a number that they cannot hold has none.
    const to = this.place(Number.isSafeInteger(Number(value)) ? Number(value) : Infinity);
    this.plain.view.setBigInt64(to, value, true);
    return end;
  }
}

const pairAt = (bytes: Uint8Array, at: number): number => bytes[at] * 10 + bytes[at + 1] - 11 * ZERO;

/** The days from 1970 to the date `YYYY-MM-DD` at `at`. */
function daysAt(bytes: Uint8Array, at: number): number {
  const month = pairAt(bytes, at + 5);
  // Years start in March here, so a leap day is the last of its year. 400 more of them keep the count positive.
  const year = pairAt(bytes, at) * 100 + pairAt(bytes, at + 2) + (month > 2 ? 400 : 399);
  const leapDays = (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
  const sinceMarch = ((153 * ((month + 9) % 12) + 2) / 5) | 0;
  return year * 365 + leapDays + sinceMarch + pairAt(bytes, at + 8) - 865_566;
}

class Dates extends Values {
  constructor() {
    super({ type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } }, 4);
  }

  read(lines: Lines, start: number): number {
    const days = daysAt(lines.bytes, start + 1);
    const to = this.place(days);
    this.plain.view.setInt32(to, days, true);
    return lines.after(QUOTE, start + '"YYYY-MM-DD'.length);
  }
}

class Timestamps extends Values {
  constructor() {
    const logical_type = { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" } as const;
    super({ type: "INT64", converted_type: "TIMESTAMP_MILLIS", logical_type }, 8);
  }

  read(lines: Lines, start: number): number {
    const { bytes } = lines;
    const hours = daysAt(bytes, start + 1) * 24 + pairAt(bytes, start + 12);
    this.putLong(((hours * 60 + pairAt(bytes, start + 15)) * 60 + pairAt(bytes, start + 18)) * 1000);
    return lines.after(QUOTE, start + '"YYYY-MM-DDTHH:mm:ssZ'.length);
  }
}

/** The most digits that 64 bits always hold. No decimal column allows more. */
const PRECISION = 18;

const decimalType = (scale: number): ParquetType => ({
  type: "INT64",
  converted_type: "DECIMAL",
  logical_type: { type: "DECIMAL", precision: PRECISION, scale },
  precision: PRECISION,
  scale,
});

/** Whatever has no plain type of its own is held as JSON. */
export function valuesOf(type: ColumnType | undefined, name: string): Values {
  switch (type?.kind) {
    case "str":
      return new Texts();
    case "int":
      return new Scaled({ type: "INT64" }, name);
    case "decimal":
      return new Scaled(decimalType(type.places), name);
    case "num":
      return new Doubles();
    case "bool":
      return new Booleans();
    case "date":
      return new Dates();
    case "timestamp":
      return new Timestamps();
    case "list":
    case "map":
    case "record":
    case undefined:
      return new JsonValues();
  }
}
