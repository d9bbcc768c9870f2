/** A table's rows as constants, and their groups by the cells of some columns. Each is made once for a table. */
import { printNumber } from "../../runtime-lib/printing.js";
import { List, Row } from "../../runtime-lib/values.js";
import { checkpoint } from "../checkpoint.js";
import type { Cell, Table } from "../genson/nodes.js";
import { normalName } from "../genson/path.js";
import { cached } from "./facts.js";

export const printCell = (cell: Cell): string => (typeof cell === "number" ? printNumber(cell) : (cell ?? "None"));

export interface Grouping {
  /** Stands between the cells in a key. No cell holds any of it, so two different lists of cells never share a key. */
  separator: string;
  /** By their cells as they print. */
  groups: Map<string, Rows>;
}

/** Some rows of a table, all of which can be drawn. */
export class Rows {
  private lists?: Map<number | undefined, List>;
  private groupings?: Map<string, Grouping>;

  constructor(
    readonly table: Table,
    /** The position of each in the table. */
    readonly positions: number[],
  ) {}

  static of(table: Table): Rows {
    return new Rows(
      table,
      [...table.rows.keys()].filter((position) => (table.weights?.[position] ?? 1) > 0),
    );
  }

  get weights(): number[] {
    return this.positions.map((position) => this.table.weights?.[position] ?? 1);
  }

  get isUniform(): boolean {
    const { weights } = this.table;
    return !weights || this.positions.every((position) => weights[position] === weights[this.positions[0]]);
  }

  cells(column: number): Cell[] {
    return this.positions.map((position) => this.table.rows[position][column]);
  }

  /**
   * What saved state knows each row by: its first cell, and as many more as set it apart. A number for each repeat would
   * pass to another row when one is added above it.
   */
  savedNames(): string[] {
    const names = this.cells(0).map(printCell);
    let shared = [...names.keys()];
    for (let column = 1; column < this.table.columns.length; column++) {
      const counts = new Map<string, number>();
      for (const i of shared) counts.set(names[i], (counts.get(names[i]) ?? 0) + 1);
      shared = shared.filter((i) => counts.get(names[i]) !== 1);
      for (const i of shared) names[i] += ` | ${printCell(this.table.rows[this.positions[i]][column])}`;
    }
    return names;
  }

  /** The cells of a column, or without one the rows themselves. */
  list(column?: number): List {
    this.lists ??= new Map();
    return cached(this.lists, column, () => new List(column === undefined ? this.values() : this.cells(column)));
  }

  groupedBy(columns: number[]): Grouping {
    this.groupings ??= new Map();
    return cached(this.groupings, columns.join(), () => {
      const texts = columns.map((column) => this.cells(column).map(printCell));
      const separator = columns.length > 1 ? absentFrom(texts.flat()) : "";
      const groups = new Map<string, Rows>();
      for (const [i, position] of this.positions.entries()) {
        checkpoint();
        const key = texts.map((cells) => cells[i]).join(separator);
        cached(groups, key, () => new Rows(this.table, [])).positions.push(position);
      }
      return { separator, groups };
    });
  }

  private values(): Row[] {
    const keys = this.table.columns.map(normalName);
    return this.positions.map((position) => {
      checkpoint();
      return Row.of(keys, this.table.rows[position]);
    });
  }
}

/** One character that none of the texts holds. */
function absentFrom(texts: string[]): string {
  const used = new Set<string>();
  for (const text of texts) for (const character of text) used.add(character);
  let code = 1;
  while (used.has(String.fromCodePoint(code))) code = code === 0xd7ff ? 0xe000 : code + 1;
  return String.fromCodePoint(code);
}
