import { Failure } from "../../errors.js";
import { ByteBuffer } from "../byte-buffer.js";
import type { OutputColumn } from "../columns.js";
import { type Field, rowOf } from "./fields.js";
import type { ChunkMetadata, SchemaElement } from "./library.js";
import { LINE_FEED, Lines, PADDING } from "./lines.js";

/** The rows of one group as JSON Lines, at the start of `memory`. */
export interface Rows {
  memory: Uint8Array;
  length: number;
}

/** A row group at the start of `memory`. Its offsets count from there, so it can be made before its place is known. */
export interface EncodedRows extends Rows {
  count: number;
  chunks: ChunkMetadata[];
}

/** Each column checks whether its page is full after about this much JSON. */
const STRETCH_BYTES = 1 << 15;

/** Encodes row groups. Each depends only on its rows, so any thread gets the same bytes. */
export class RowGroups {
  readonly schema: SchemaElement[];
  private readonly row: Field;

  constructor(columns: readonly OutputColumn[]) {
    this.row = rowOf(columns);
    this.schema = this.row.schema;
  }

  /** The row group takes the place of the rows, in their memory if it fits. */
  encode({ memory, length }: Rows): EncodedRows {
    const buffer = new ByteBuffer(memory);
    buffer.length = length;
    buffer.reserve(PADDING);
    const count = this.readAll(new Lines(buffer.memory.subarray(0, length + PADDING)), length);
    buffer.length = 0;
    const chunks = this.row.chunks.map((chunk) => chunk.finish(buffer));
    return { memory: buffer.memory, length: buffer.length, count, chunks };
  }

  private readAll(lines: Lines, length: number): number {
    const { row } = this;
    let count = 0;
    try {
      for (let at = 0; at < length; ) {
        lines.end = lines.bytes.indexOf(LINE_FEED, Math.min(at + STRETCH_BYTES, length - 1)) + 1;
        for (; at < lines.end; count++) at = lines.after(LINE_FEED, row.read(lines, at, 0));
        for (const chunk of row.chunks) chunk.endFullPage();
      }
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof SyntaxError)) throw error;
      throw new Failure("TYPE_MISMATCH", `a row does not fit the types of its columns: ${error.message}`);
    }
    return count;
  }
}
