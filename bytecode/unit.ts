/** Opens a unit's strings and tables, and verifies them on the way. */
import { check, MAX_NARROW_TABLE, MAX_ROW_WIDTH, type StoredUnit, type Table, TableFlag, TableKind } from "./format.js";
import { MAX_OPERAND } from "./opcodes.js";
import { checkedUtf8 } from "./utf8.js";
import { unpackVarints } from "./varints.js";

export interface Unit extends Omit<StoredUnit, "tables" | "lengths"> {
  /** The format version of its file. */
  version: number;
  tables: Table[];
  /** The stored tables, which hold their aliases and cells. */
  tableWords: Int32Array;
  /** String `i` is the pool from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Int32Array;
}

export const functionStart = (unit: Unit, index: number): number =>
  index < unit.functions.length ? unit.functions[index] >> 1 : unit.code.length;

export const isRecursive = (unit: Unit, index: number): boolean => (unit.functions[index] & 1) === 1;

const BAD_STRING = "a string is malformed";
const BAD_TABLE = "a table is malformed";

function openStrings({ lengths, pool }: StoredUnit): Int32Array {
  const sizes = unpackVarints(lengths);
  const offsets = new Int32Array(sizes.length + 1);
  let end = 0;
  for (let i = 0; i < sizes.length; i++) {
    end += sizes[i];
    if (end < pool.length && (pool[end] & 0xc0) === 0x80) check(false, BAD_STRING);
    offsets[i + 1] = end;
  }
  check(end === pool.length && checkedUtf8(pool) !== undefined, BAD_STRING);
  return offsets;
}

/** Each part of a table starts where the last table's ended, so no two overlap and one pass sees each word once. */
function openTables({ tables: words, numbers, frame }: StoredUnit, stringCount: number): Table[] {
  const tables: Table[] = [];
  let at = 0;
  let nextString = frame.looseStrings;
  let nextNumber = 0;
  while (at < words.length) {
    const head = words[at++];
    const count = words[at++];
    const wide = (head & TableFlag.wide) !== 0;
    check(count >= 1 && count <= (wide ? MAX_OPERAND : MAX_NARROW_TABLE), BAD_TABLE);
    const kind = head & 3;
    const table: Table = { kind, count, wide, aliases: -1, lowBounds: -1, first: -1, weights: -1, width: 0, drawn: 0 };

    if (head & TableFlag.alias) {
      table.aliases = at;
      for (let i = 0; i < count; i++, at += 2) check(words[at + 1] >= 0 && words[at + 1] < count, BAD_TABLE);
    }
    if (head & TableFlag.fine) {
      table.lowBounds = at;
      at += count;
      check(wide && table.aliases >= 0 && at <= words.length, BAD_TABLE);
    }
    if (head & TableFlag.weights) {
      table.weights = nextNumber;
      for (let i = 0; i < count; i++, nextNumber++)
        check(numbers[nextNumber] > 0 && numbers[nextNumber] < Infinity, BAD_TABLE);
    }
    if (table.kind === TableKind.texts) {
      table.first = nextString;
      nextString += count;
    } else if (table.kind === TableKind.numbers) {
      table.first = nextNumber;
      nextNumber += count;
    } else if (table.kind === TableKind.rows) {
      table.width = words[at++];
      table.drawn = words[at++];
      table.first = at;
      check(table.width >= 1 && table.width <= MAX_ROW_WIDTH, BAD_TABLE);
      for (let i = 0; i < count * table.width; i++) {
        const cell = words[at++];
        const isDrawn = (table.drawn >> (i % table.width)) & 1;
        const isSound = isDrawn
          ? tables[cell]?.kind === TableKind.texts && !tables[cell].wide
          : cell >= 0 && cell < frame.looseStrings;
        check(isSound, BAD_TABLE);
      }
    }
    tables.push(table);
  }
  check(nextString === stringCount && nextNumber === numbers.length, BAD_TABLE);
  return tables;
}

export function openUnit(stored: StoredUnit, version: number): Unit {
  const { frame, code, functions, roots, numbers, pool } = stored;
  const offsets = openStrings(stored);
  const tables = openTables(stored, offsets.length - 1);
  return { version, frame, code, functions, roots, numbers, pool, offsets, tables, tableWords: stored.tables };
}
