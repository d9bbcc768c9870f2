import { ByteBuffer } from "../byte-buffer.js";
import { ByteWriter, type RowGroup, type SchemaElement, writeMetadata } from "./library.js";
import type { EncodedRows } from "./row-groups.js";

/** A Parquet file starts and ends with this. */
export const MAGIC = new TextEncoder().encode("PAR1");

/** In Thrift's compact protocol, a list of structs whose length follows. */
const LIST_OF_STRUCTS = 0xfc;

/**
 * The end of a file, which says where everything in it lies. Each row group's part is kept as bytes, since as objects
 * they would take many times the room, and a long run has thousands.
 */
export class Footer {
  private readonly groups = new ByteBuffer();
  private groupCount = 0;
  private rowCount = 0;
  private offset = BigInt(MAGIC.length);
  /** How many bytes stand before and after the row groups, in metadata whose count of rows is 0. */
  private readonly headLength: number;
  private readonly tailLength: number;

  constructor(private readonly schema: SchemaElement[]) {
    // With and without a row group, the metadata first differs in the one byte that opens their list.
    const [none, one] = [[], [{ columns: [], total_byte_size: 0n, num_rows: 0n }]].map((groups) =>
      this.describe(groups),
    );
    this.headLength = none.findIndex((byte, i) => byte !== one[i]) + 1;
    this.tailLength = none.length - this.headLength;
  }

  /** Notes the next row group of the file. */
  add({ chunks, count, length }: EncodedRows): void {
    const { offset } = this;
    const group: RowGroup = {
      columns: chunks.map((chunk) => ({
        file_offset: 0n,
        meta_data: {
          ...chunk,
          data_page_offset: chunk.data_page_offset + offset,
          dictionary_page_offset:
            chunk.dictionary_page_offset === undefined ? undefined : chunk.dictionary_page_offset + offset,
        },
      })),
      num_rows: BigInt(count),
      total_byte_size: chunks.reduce((sum, chunk) => sum + chunk.total_uncompressed_size, 0n),
      total_compressed_size: BigInt(length),
      file_offset: offset,
    };
    this.groups.append(this.describe([group]).subarray(this.headLength, -this.tailLength));
    this.groupCount++;
    this.rowCount += count;
    this.offset += BigInt(length);
  }

  finish(): Uint8Array {
    const empty = this.describe([], this.rowCount);
    const writer = new ByteWriter(empty.length + this.groups.length + 16);
    writer.appendBytes(empty.subarray(0, -this.tailLength - 1));
    writer.appendUint8(LIST_OF_STRUCTS);
    writer.appendVarInt(this.groupCount);
    writer.appendBytes(this.groups.bytes);
    writer.appendBytes(empty.subarray(-this.tailLength));
    writer.appendUint32(writer.offset);
    writer.appendBytes(MAGIC);
    return writer.getBytes();
  }

  /** The file's metadata, less the length that the library puts after it. */
  private describe(row_groups: RowGroup[], rows = 0): Uint8Array {
    const writer = new ByteWriter();
    const { schema } = this;
    writeMetadata(writer, {
      version: 1,
      created_by: "genvm",
      schema,
      num_rows: BigInt(rows),
      row_groups,
      metadata_length: 0,
    });
    return writer.getBytes().subarray(0, -4);
  }
}
