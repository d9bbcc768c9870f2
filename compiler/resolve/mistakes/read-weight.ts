import type { Node } from "../../genson/nodes.js";
import { walk } from "../../genson/walk.js";
import { weightColumn } from "../../genson/weights.js";
import type { Facts, Unit } from "../facts.js";
import { columnsRead } from "./columns-read.js";
import type { RowTables } from "./row-tables.js";

/** A `Weight` that a grammar reads is likely a mass. The spelling `weight` says that the odds are meant. */
export function warnOfReadWeights(facts: Facts, rows: RowTables, units: Unit[]): void {
  const sheets = new Set(facts.units.filter(({ format }) => format === "table").map(({ scopes }) => scopes.top));
  const doubted = new Set(
    [...facts.tableNames.keys()].filter(
      ({ owner, node }) => sheets.has(owner) && node.weights && !node.columns.includes("weight"),
    ),
  );
  if (doubted.size === 0) return;
  for (const { scopes, reporter } of units) {
    walk(scopes.module, (node) => {
      const [column] = columnsRead(facts, rows, node as Node);
      if (!column || column.position !== weightColumn(column.table.node.columns) || !doubted.delete(column.table))
        return;
      const name = column.table.node.columns[column.position];
      const message = `the column "${name}" also says how often each row of ${facts.tableNames.get(column.table)} is drawn`;
      const hint = `if it is a mass, name it "${name} kg" or add an empty column "weight"; if the odds are meant, spell it "weight"`;
      reporter.warning("AMBIGUOUS_TABLE", message, node.loc, hint);
    });
  }
}
