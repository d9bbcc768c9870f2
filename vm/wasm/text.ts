/** Code that writes text. Copies move whole vectors past the true end, so that their length decides no branch. */
import type { Table } from "../../bytecode/format.js";
import { applyAlias, DRAW, drawEntry, hasAliases, scaled } from "./draws.js";
import {
  branchIf,
  COUNTER,
  FROM,
  INDEX,
  i64,
  int,
  LENGTH,
  long,
  loop,
  OUT,
  ROW,
  type Statement,
  type Term,
  vector,
  when,
} from "./instructions.js";
import { checkOutput, type Target } from "./runtime.js";

/**
 * Each cell of a row has three words. A string has its start and length. A table has its size, the address of its
 * offsets and the address of its aliases, which for a uniform table is a run of zeros.
 */
export const CELL_BYTES = 12;

/** Code, with the most bytes that it writes before anything compares the output with its limit. */
export interface Writing {
  code: Statement;
  unchecked: number;
}

/** How a copy is made: this many vectors always, then a loop if some text is longer. */
interface CopyPlan {
  vectors: number;
  hasLonger: boolean;
}

const MOST_VECTORS = 12;

/** A branch that goes the rare way costs about as much as copying this many vectors. */
const MISPREDICTION = 24;

/** The share of texts that need each number of vectors. The last place counts all that need more than the most. */
type Needs = number[];

const noNeeds = (): Needs => new Array(MOST_VECTORS + 2).fill(0);
const vectorsFor = (length: number): number => Math.min(Math.ceil(length / 16), MOST_VECTORS + 1);

function planCopy(needs: Needs): CopyPlan {
  let best = { vectors: 0, hasLonger: true, cost: Infinity };
  for (let vectors = MOST_VECTORS, longer = needs[vectors + 1]; vectors > 0; longer += needs[vectors--]) {
    const cost = vectors + MISPREDICTION * longer;
    if (cost <= best.cost) best = { vectors, hasLonger: longer > 0, cost };
  }
  return best;
}

/** Copies LENGTH bytes from FROM to `to`, a local. `beforeLonger` runs first when the loop is needed. */
export function copy(to: Term, { vectors, hasLonger }: CopyPlan, beforeLonger: Statement = []): Statement {
  const head = Array.from({ length: vectors }, (_, i) => vector.store(16 * i, to, vector.load(16 * i, FROM)));
  const rest = loop(
    "copy",
    vector.store(0, int.add(to, COUNTER), vector.load(0, int.add(FROM, COUNTER))),
    COUNTER.set(int.add(COUNTER, 16)),
    branchIf(int.less(COUNTER, LENGTH), "copy"),
  );
  return [
    head,
    hasLonger ? when(int.greater(LENGTH, 16 * vectors), [beforeLonger, COUNTER.set(16 * vectors), rest]) : [],
  ];
}

/** Writes LENGTH bytes from FROM. */
export function write(plan: CopyPlan): Writing {
  const after = int.add(OUT, LENGTH);
  return { code: [copy(OUT, plan, checkOutput(after)), OUT.set(after)], unchecked: 16 * plan.vectors };
}

/** Sets FROM and LENGTH to the string at INDEX among the offsets that start at `offset + base`. */
export function locate(offset: number, base?: Term): Statement {
  const place = int.shiftLeft(INDEX, 2);
  return [
    INDEX.set(base ? int.add(place, base) : place),
    FROM.set(int.load(offset, INDEX)),
    LENGTH.set(int.subtract(int.load(offset + 4, INDEX), FROM)),
  ];
}

/** Writes up to eight known bytes. */
export function writeShort(bytes: ArrayLike<number>): Statement {
  const padded = new Uint8Array(8);
  padded.set(bytes);
  const word = new DataView(padded.buffer).getBigInt64(0, true);
  const store = bytes.length <= 4 ? int.store(0, OUT, Number(word)) : long.store(0, OUT, i64(word));
  return [store, OUT.set(int.add(OUT, bytes.length))];
}

/** Writes the digits that a word of a digit table holds. */
export const writeDigits = (word: Term): Statement => [
  FROM.set(word),
  int.store(0, OUT, FROM),
  OUT.set(int.add(OUT, int.shiftRight(FROM, 24))),
];

export class TextWriter {
  private readonly needs = new Map<Table, Needs>();
  private readonly rows = new Map<Table, Writing>();

  constructor(private readonly target: Target) {}

  private lengthOf(string: number): number {
    const { offsets } = this.target.program;
    return offsets[string + 1] - offsets[string];
  }

  private needsOf(table: Table): Needs {
    let needs = this.needs.get(table);
    if (!needs) {
      needs = noNeeds();
      for (let i = 0; i < table.count; i++) needs[vectorsFor(this.lengthOf(table.first + i))] += 1 / table.count;
      this.needs.set(table, needs);
    }
    return needs;
  }

  string(index: number): Writing {
    const { program, layout } = this.target;
    const start = program.offsets[index];
    const length = this.lengthOf(index);
    if (length <= 8) return { code: writeShort(program.pool.subarray(start, start + length)), unchecked: length };
    const hasLonger = vectorsFor(length) > MOST_VECTORS;
    const { code, unchecked } = write({ vectors: hasLonger ? 1 : vectorsFor(length), hasLonger });
    return { code: [FROM.set(layout.pool + start), LENGTH.set(length), code], unchecked };
  }

  /** Writes the table's string at INDEX. */
  entry(index: number): Writing {
    const table = this.target.program.tables[index];
    const { code, unchecked } = write(planCopy(this.needsOf(table)));
    return { code: [locate(this.target.addresses.offsets + 4 * table.first), code], unchecked };
  }

  /** Every row runs the same code on different data, so the choice among them costs no jump. */
  row(index: number): Writing {
    const table = this.target.program.tables[index];
    let writing = this.rows.get(table);
    if (!writing) {
      const columns = Array.from({ length: table.width }, (_, column) => this.column(table, column));
      const start = [drawEntry(this.target, index), ROW.set(int.multiply(INDEX, table.width * CELL_BYTES))];
      const unchecked = columns.reduce((sum, column) => sum + column.unchecked, 0);
      writing = { code: [start, columns.map(({ code }) => code)], unchecked };
      this.rows.set(table, writing);
    }
    return writing;
  }

  private column(table: Table, column: number): Writing {
    const { program, addresses } = this.target;
    const at = (addresses.cells.get(table) as number) + column * CELL_BYTES;
    const isDrawn = (table.drawn >> column) & 1;
    const needs = noNeeds();
    let isWeighted = false;
    for (let row = 0; row < table.count; row++) {
      const cell = program.tableWords[table.first + row * table.width + column];
      if (isDrawn)
        for (const [i, share] of this.needsOf(program.tables[cell]).entries()) needs[i] += share / table.count;
      else needs[vectorsFor(this.lengthOf(cell))] += 1 / table.count;
      isWeighted ||= isDrawn === 1 && hasAliases(program.tables[cell]);
    }
    const find = isDrawn
      ? [
          [DRAW, INDEX.set(scaled(long.loadInt(at, ROW)))],
          isWeighted ? applyAlias(0, int.load(at + 8, ROW)) : [],
          locate(0, int.load(at + 4, ROW)),
        ]
      : [FROM.set(int.load(at, ROW)), LENGTH.set(int.load(at + 4, ROW))];
    const { code, unchecked } = write(planCopy(needs));
    return { code: [find, code], unchecked };
  }
}
