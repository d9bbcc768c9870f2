/** What a `.glbc` file holds. docs/bytecode.md gives the layout byte by byte. */
import type { Column } from "./column-types.js";

export const MAGIC = 0x43424c47;
export const FORMAT_VERSION = 2;

/** The words of the header. The checksum covers everything after itself. */
export enum Header {
  magic = 0,
  version = 1,
  checksum = 2,
  length = 3,
  sections = 4,
  words = 5,
}

/** The sections of a unit, in the order of their ids. */
export const UNIT_SECTIONS = ["frame", "code", "functions", "roots", "tables", "numbers", "lengths", "pool"] as const;

export enum Section {
  manifest = 1,
  fast = 0x10,
  plain = 0x20,
  notes = 0x30,
  sites = 0x31,
  picks = 0x32,
}

export class BytecodeError extends Error {
  override readonly name = "BytecodeError";

  constructor(
    readonly code: "NOT_BYTECODE" | "UNKNOWN_VERSION" | "DAMAGED_BYTECODE" | "MISSING_LIBRARY",
    message: string,
  ) {
    super(message);
  }
}

export function check(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new BytecodeError("DAMAGED_BYTECODE", `the bytecode is damaged: ${fault}`);
}

export const isBytecode = (bytes: Uint8Array): boolean =>
  bytes.length >= 8 && new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true) === MAGIC && bytes[7] === 0;

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export interface StoredVariable {
  name: string;
  lifetime: "input" | "sampler" | "sample";
  /** A number is an index into `domains`. */
  type?: "num" | "str" | "bool" | "list" | number;
  public?: boolean;
}

export interface StoredDeck {
  name: string;
  /** `recent` is `fresh` with a `count` of draws to avoid. */
  mode: "deck" | "cycle" | "fresh" | "unique" | "recent";
  count?: number;
  size: number;
  /** Present when the deck lasts from sample to sample: the names by which saved state knows its options. */
  options?: string[];
}

export interface StoredParameter {
  /** The entry's place in `roots`. */
  root: number;
  name: string;
  type?: StoredVariable["type"];
  required?: boolean;
  /** The input that carries it, whose name is the parameter's in parentheses. */
  register: number;
}

/** The program as its host sees it. */
export interface Manifest {
  entries: string[];
  references: string[];
  /** In order, entry by entry. */
  parameters?: StoredParameter[];
  /** The entries that are records, each by its place in `roots`. */
  records?: { root: number; columns: Column[] }[];
  /**
   * For the default entry and then each other: how many options it can draw, or else the negated place in `roots` of a
   * function that prints that. Format 1 has none.
   */
  available?: number[];
  /** Variable `i` is register `i`. Those that outlive a sample come first. */
  variables: StoredVariable[];
  decks: StoredDeck[];
  domains: { name: string; ranges: { low: number; high: number; label: string }[] }[];
  limits: { maxDepth?: number; maxSteps?: number; maxOutput?: number };
}

/** Something outside the bytecode that an instruction calls. */
export interface Callable {
  role: "builtin" | "filter" | "update" | "host";
  name: string;
  /** A filter's arguments, or the path of a host function, whose name is then `module`, `hook` or `filter`. */
  args: string[];
}

/** The parts of a unit that are no arrays of numbers. */
export interface Frame {
  /** The registers that can be written. The constants follow them. */
  registers: number;
  constants: Json[];
  callables: Callable[];
  /** The strings that `Text` and the cells of rows use. Those of the tables follow them, in order. */
  looseStrings: number;
}

export const TableKind = { bare: 0, texts: 1, numbers: 2, rows: 3 } as const;

export enum TableFlag {
  /** Its entries differ in weight, so it has a bound and an alias for each. */
  alias = 4,
  /** One draw is too coarse for it. */
  wide = 8,
  /** Its exact weights are in `numbers`. */
  weights = 16,
  /** Its bounds have 64 bits. The low words follow the aliases. */
  fine = 32,
}

/** The most entries that a table may have without being wide. */
export const MAX_NARROW_TABLE = 16_384;
export const MAX_ROW_WIDTH = 30;

/** A weighted draw among `count` entries. Positions are -1 where the table has no such part. */
export interface Table {
  kind: number;
  count: number;
  wide: boolean;
  /** Where its pairs of bound and alias start in `tables`. */
  aliases: number;
  /** Where the low words of its bounds start in `tables`. */
  lowBounds: number;
  /** Where its entries start: among the strings, in `numbers`, or for rows in `tables`. */
  first: number;
  /** Where its exact weights start in `numbers`. */
  weights: number;
  /** The cells in each row. */
  width: number;
  /** Bit `c` is set when the cells of column `c` are tables rather than strings. */
  drawn: number;
}

/** The places in `roots`. The entries follow `main`, then come the references, and then those of `available`. */
export enum Root {
  setup = 0,
  main = 1,
  entries = 2,
}

/** In `roots`: there is no setup, no default entry, or an entry that just prints its name. */
export const NO_FUNCTION = -1;

/** A whole program as code and data. */
export interface StoredUnit {
  frame: Frame;
  code: Int32Array;
  /** For each function, twice its first instruction, plus 1 if calls to it count towards the depth limit. */
  functions: Int32Array;
  roots: Int32Array;
  tables: Int32Array;
  numbers: Float64Array;
  /** The byte length of each string, as varints. */
  lengths: Uint8Array;
  pool: Uint8Array;
}

/** The side sections, which the fast path never reads and `--strip` leaves out. */
export interface Side<Unit> {
  /** The program as the author wrote it, with spans and exact weights. */
  plain: Unit;
  notes: {
    files: string[];
    /** The generators that `Enter` names. */
    labels: string[];
    /** The names of the options of plain choices that are no tables of text, by instruction. */
    options: [number, string[]][];
    /** The plain unit's registers that hold named local variables. */
    locals: [number, string][];
  };
  /** Varints, six for each plain instruction with a place: distance from the last, file, start, length, line, column. */
  sites: Uint8Array;
  /** Varints: for each fast table, the plain choices that each entry stands for. */
  picks: Uint8Array;
}

export interface Bytecode<Unit = StoredUnit> {
  manifest: Manifest;
  fast: Unit;
  side?: Side<Unit>;
}

/** How a table's record in `picks` starts. A listed entry is a length, then each pick plus 1. */
export enum PickMode {
  none = 0,
  ownIndex = 1,
  listed = 2,
}

/** Among the picks of a row: the picks of its next drawn cell go here. */
export const CELL_PICKS = -1;
