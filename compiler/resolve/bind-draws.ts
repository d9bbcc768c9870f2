/** Binds the tables and columns of draws: `#metal`, `#metal.price` and `#metal(gender = g).price`. */
import { type Target, tableOf } from "../genson/lookup.js";
import type { Draw, Loc } from "../genson/nodes.js";
import { normalName } from "../genson/path.js";
import type { TableBinding } from "../genson/scope.js";
import type { Reporter } from "../source.js";
import { didYouMean } from "../suggest.js";
import type { Drawing } from "./facts.js";

const MOST_COLUMNS_SHOWN = 8;

export const columnsOf = ({ node }: TableBinding): string[] => node.columns.map(normalName);

export function hintForColumn(name: string, columns: string[]): string {
  const shown = columns.slice(0, MOST_COLUMNS_SHOWN).map((column) => `"${column}"`);
  const more = columns.length > shown.length ? " and more" : "";
  return didYouMean(name, columns) ?? `its columns are ${shown.join(", ")}${more}`;
}

/** A draw of any row, if the target is a table or the import of one. */
export function drawingOf(target: Target): Drawing | undefined {
  const table = tableOf(target);
  return table && { kind: "table", table, from: target.kind === "import" ? target : table, where: [] };
}

/** The position of a column. One that the table lacks is reported. */
export function findColumn({ table, from }: Drawing, name: string, loc: Loc, reporter: Reporter): number | undefined {
  const columns = columnsOf(table);
  const position = columns.indexOf(normalName(name));
  if (position >= 0) return position;
  const message = `the table ${from.name} has no column "${name}"`;
  reporter.error("UNKNOWN_COLUMN", message, loc, hintForColumn(name, columns));
  return undefined;
}

/** Gives a drawing the conditions and the column of a `draw` node. */
export function narrow(drawing: Drawing, node: Draw, reporter: Reporter): Drawing {
  const where: Drawing["where"] = [];
  for (const { column: name, value, loc } of node.where) {
    const column = findColumn(drawing, name, loc, reporter);
    if (column === undefined) continue;
    if (where.some((earlier) => earlier.column === column)) {
      const hint = "a row must meet every condition, so keep only one";
      reporter.error("DUPLICATE_NAME", `this draw already has a condition on "${name}"`, loc, hint);
    }
    where.push({ column, value });
  }
  const column = node.column === undefined ? undefined : findColumn(drawing, node.column, node.loc, reporter);
  return { ...drawing, where, column };
}
