import { ByteBuffer } from "../byte-buffer.js";
import { Dictionary } from "./dictionary.js";
import {
  ByteWriter,
  type ChunkMetadata,
  type PageHeader,
  writePageHeader,
  writeRleBitPackedHybrid,
} from "./library.js";
import { compress } from "./snappy.js";
import type { Values } from "./values.js";

/** A page is written once it has this much, while it is still in the processor's cache. */
const PAGE_BYTES = 1 << 18;
const PAGE_VALUES = 20_000;

const bitsFor = (highest: number): number => 32 - Math.clz32(highest);

// One page is written at a time, so all columns share these.
const page = new ByteWriter();
const header = new ByteWriter();
const packed = new ByteBuffer();
let entries = new Uint16Array(0);

function emptied(writer: ByteWriter): ByteWriter {
  writer.index = writer.offset = 0;
  return writer;
}

/** Where a value lies in a nested column, in Parquet's terms. */
export interface Levels {
  /** How many of the optional and repeated fields on the way to it are present. */
  definition: number;
  /** How many lists and maps hold it. */
  repetition: number;
}

/** The pages of one leaf of the schema in one row group. They are of version 1, which every reader knows. */
export class ColumnChunk {
  private readonly definitions = new ByteBuffer();
  private readonly repetitions = new ByteBuffer();
  private readonly pages = new ByteBuffer();
  private readonly dictionary?: Dictionary;
  /** Once a page gains nothing by the dictionary, the rest of the row group does without. */
  private triesDictionary = true;
  private totals = { levels: 0, values: 0, bytes: 0 };

  constructor(
    readonly values: Values,
    private readonly path: string[],
    private readonly highest: Levels,
  ) {
    if (values.type.type !== "BOOLEAN") this.dictionary = new Dictionary(values.width);
  }

  /** Notes a value, or the lack of one. */
  mark(definition: number, repetition: number): void {
    this.definitions.push(definition);
    if (this.highest.repetition > 0) this.repetitions.push(repetition);
  }

  /** Called between rows, since a page holds whole ones. */
  endFullPage(): void {
    if (this.values.plain.length >= PAGE_BYTES || this.definitions.length >= PAGE_VALUES) this.endPage();
  }

  /** Appends the chunk to its row group, and starts afresh. The offsets that it gives count from the start of that. */
  finish(group: ByteBuffer): ChunkMetadata {
    if (this.definitions.length > 0) this.endPage();
    const { dictionary, pages, totals, values } = this;
    const start = group.length;
    if (dictionary?.size) {
      const dictionary_page_header = { num_values: dictionary.size, encoding: "PLAIN" } as const;
      this.writePage({ type: "DICTIONARY_PAGE", dictionary_page_header }, dictionary.values.bytes, group);
    }
    const metadata: ChunkMetadata = {
      type: values.type.type,
      encodings: dictionary?.size ? ["PLAIN", "RLE", "RLE_DICTIONARY"] : ["PLAIN", "RLE"],
      path_in_schema: this.path,
      codec: "SNAPPY",
      num_values: BigInt(totals.levels),
      total_uncompressed_size: BigInt(totals.bytes),
      total_compressed_size: BigInt(group.length - start + pages.length),
      data_page_offset: BigInt(group.length),
      dictionary_page_offset: dictionary?.size ? BigInt(start) : undefined,
      statistics: { null_count: BigInt(totals.levels - totals.values), ...values.takeBounds() },
    };
    group.append(pages.bytes);
    pages.length = 0;
    dictionary?.clear();
    this.triesDictionary = true;
    this.totals = { levels: 0, values: 0, bytes: 0 };
    return metadata;
  }

  private endPage(): void {
    const { definitions, repetitions, values, totals } = this;
    emptied(page);
    if (this.highest.repetition > 0) putLevels(repetitions, this.highest.repetition);
    putLevels(definitions, this.highest.definition);
    const data_page_header = {
      num_values: definitions.length,
      encoding: this.putValues(),
      definition_level_encoding: "RLE",
      repetition_level_encoding: "RLE",
    } as const;
    this.writePage({ type: "DATA_PAGE", data_page_header }, page.getBytes(), this.pages);
    totals.levels += definitions.length;
    totals.values += values.count;
    definitions.length = repetitions.length = values.plain.length = values.count = 0;
  }

  private putValues(): "PLAIN" | "RLE_DICTIONARY" {
    const { dictionary } = this;
    const { plain, count } = this.values;
    if (!dictionary) putBits(plain.bytes);
    else if (this.triesDictionary && count > 0) {
      if (entries.length < count) entries = new Uint16Array(2 * count);
      const found = entries.subarray(0, count);
      this.triesDictionary = dictionary.encode(plain, found);
      if (!this.triesDictionary) return this.putValues();
      const bits = bitsFor(dictionary.size - 1) || 1;
      page.appendUint8(bits);
      writeRleBitPackedHybrid(page, found as never, bits);
      return "RLE_DICTIONARY";
    } else page.appendBytes(plain.bytes);
    return "PLAIN";
  }

  private writePage(kind: Omit<PageHeader, `${string}_size`>, bytes: Uint8Array, target: ByteBuffer): void {
    packed.length = 0;
    compress(bytes, packed);
    writePageHeader(emptied(header), {
      ...kind,
      uncompressed_page_size: bytes.length,
      compressed_page_size: packed.length,
    });
    target.append(header.getBytes());
    target.append(packed.bytes);
    this.totals.bytes += header.offset + bytes.length;
  }
}

function putLevels(levels: ByteBuffer, highest: number): void {
  const start = page.index;
  page.appendUint32(0);
  const length = writeRleBitPackedHybrid(page, levels.bytes, bitsFor(highest));
  page.view.setUint32(start, length, true);
}

function putBits(bits: Uint8Array): void {
  for (let i = 0; i < bits.length; i += 8) {
    let byte = 0;
    for (let bit = Math.min(8, bits.length - i) - 1; bit >= 0; bit--) byte = (byte << 1) | bits[i + bit];
    page.appendUint8(byte);
  }
}
