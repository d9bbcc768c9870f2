/** A table's node has no places for its cells, so its reader notes here those that a later warning may point at. */
import type { Loc, Table } from "./nodes.js";

/** A cell such as `N/A`, which keeps a column of numbers text. */
export interface Stray {
  column: string;
  loc: Loc;
  message: string;
  hint: string;
}

const STRAYS = new WeakMap<Table, Stray[]>();

export const straysOf = (table: Table): Stray[] => STRAYS.get(table) ?? [];

export function noteStrays(table: Table, strays: Stray[]): void {
  STRAYS.set(table, strays);
}
