/** Warns where a grammar uses a column as something other than what it was read as. */

import { stepsOf } from "../../genson/members.js";
import type { Node } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { TableBinding } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import { weightColumn } from "../../genson/weights.js";
import { columnsOf } from "../bind-draws.js";
import type { Facts, Operation, Unit } from "../facts.js";
import { type Held, onlyTable, type RowTables } from "./row-tables.js";

interface Column {
  table: TableBinding;
  position: number;
}

function columnOf(held: Held | undefined, key: string): Column | undefined {
  const table = onlyTable(held);
  const position = table ? columnsOf(table).indexOf(normalName(key)) : -1;
  return table && position >= 0 ? { table, position } : undefined;
}

/** The column whose cell a node gives. */
function columnRead(facts: Facts, rows: RowTables, node: Node): Column | undefined {
  if (node.type === "member") return columnOf(rows.heldBy(node.of), stepsOf(node)[0]);
  if (node.type === "expression" && node.op === "index" && node.right.type === "text")
    return columnOf(rows.heldBy(node.left), node.right.text);
  const meaning = facts.meanings.get(node);
  if (meaning?.kind === "table" && meaning.column !== undefined)
    return { table: meaning.table, position: meaning.column };
  const isMember = meaning?.kind === "variable" && meaning.members.length === 1;
  return isMember ? columnOf(rows.heldIn(meaning.variable), meaning.members[0]) : undefined;
}

/** `m.magic == "TRUE"`, where the cell is a boolean. */
export function warnOfQuotedBooleans(facts: Facts, rows: RowTables, operations: Operation[]): void {
  for (const { node, scope } of operations) {
    if (node.type !== "expression" || (node.op !== "==" && node.op !== "!=")) continue;
    const [cell, text] = node.left.type === "text" ? [node.right, node.left] : [node.left, node.right];
    if (text.type !== "text" || !/^(?:true|false)$/i.test(text.text)) continue;
    const column = columnRead(facts, rows, cell);
    if (!column?.table.node.rows.some((row) => typeof row[column.position] === "boolean")) continue;
    const message = `this column holds booleans, which never equal the text "${text.text}"`;
    facts
      .reporter(scope)
      .warning("UNKNOWN_LABEL", message, text.loc, `write ${text.text.toLowerCase()} without quotes`);
  }
}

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
      const column = columnRead(facts, rows, node as Node);
      if (!column || column.position !== weightColumn(column.table.node.columns) || !doubted.delete(column.table))
        return;
      const name = column.table.node.columns[column.position];
      const message = `the column "${name}" also says how often each row of ${facts.tableNames.get(column.table)} is drawn`;
      const hint = `if it is a mass, name it "${name} kg" or add an empty column "weight"; if the odds are meant, spell it "weight"`;
      reporter.warning("AMBIGUOUS_TABLE", message, node.loc, hint);
    });
  }
}
