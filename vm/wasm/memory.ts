/** The data that only WebAssembly reads, laid out after the memory that it shares with the VM. */
import { type Table, TableKind } from "../../bytecode/format.js";
import { INDEX_STRIDES, MIX_MULTIPLIERS } from "../../runtime-lib/random.js";
import type { Executable } from "../engine/executable.js";
import { align, type Layout, WORK_PER_STEP } from "../engine/layout.js";
import { DIGITS } from "../engine/short-cuts/digits.js";
import { CELL_BYTES } from "./text.js";

export interface Addresses {
  /** The address of each string, and of the end of the last. */
  offsets: number;
  tableWords: number;
  numbers: number;
  cells: Map<Table, number>;
  zeros: number;
  /** The two halves of `DIGITS`. */
  digits: number;
  paddedDigits: number;
  /** Three vectors: the index strides, and each multiplier four times. */
  seeding: number;
  /** The running totals of a `Weigh`. One with more weights costs steps, so the VM runs it. */
  sums: number;
  output: number;
}

export function placeData(program: Executable, layout: Layout): Addresses {
  let size = layout.size;
  const take = (bytes: number): number => {
    const start = size;
    size = align(size + bytes);
    return start;
  };
  const rows = program.tables.filter((table) => table.kind === TableKind.rows);
  const largest = program.tables.reduce((most, { count, wide }) => (wide ? most : Math.max(most, count)), 0);
  return {
    seeding: take(48),
    digits: take(4000),
    paddedDigits: take(4000),
    offsets: take(program.offsets.byteLength),
    tableWords: take(program.tableWords.byteLength),
    numbers: take(program.numbers.byteLength),
    cells: new Map(rows.map((table) => [table, take(table.count * table.width * CELL_BYTES)])),
    zeros: take(largest * 8),
    sums: take(8 * WORK_PER_STEP),
    output: size,
  };
}

export function writeData(program: Executable, layout: Layout, addresses: Addresses, buffer: ArrayBuffer): void {
  const { offsets, tables, tableWords } = program;
  const words = new Int32Array(buffer);
  words.set([INDEX_STRIDES, ...MIX_MULTIPLIERS.map((factor) => Array(4).fill(factor))].flat(), addresses.seeding / 4);
  words.set(DIGITS.subarray(0, 1000), addresses.digits / 4);
  words.set(DIGITS.subarray(1000), addresses.paddedDigits / 4);
  for (let i = 0; i < offsets.length; i++) words[addresses.offsets / 4 + i] = layout.pool + offsets[i];
  words.set(tableWords, addresses.tableWords / 4);
  new Float64Array(buffer).set(program.numbers, addresses.numbers / 8);

  for (const [{ count, width, drawn, first }, address] of addresses.cells) {
    for (let i = 0, at = address / 4; i < count * width; i++, at += CELL_BYTES / 4) {
      const cell = tableWords[first + i];
      if ((drawn >> (i % width)) & 1) {
        const { aliases } = tables[cell];
        words[at] = tables[cell].count;
        words[at + 1] = addresses.offsets + 4 * tables[cell].first;
        words[at + 2] = aliases < 0 ? addresses.zeros : addresses.tableWords + 4 * aliases;
      } else {
        words[at] = layout.pool + offsets[cell];
        words[at + 1] = offsets[cell + 1] - offsets[cell];
      }
    }
  }
}
