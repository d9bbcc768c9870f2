/** Finds the columns of tables whose cells a value may be. */
import { foundIn, stepsOf } from "../../genson/members.js";
import type { Member, Node } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { TableBinding, VariableBinding } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import { columnsOf } from "../bind-draws.js";
import type { Facts, Unit } from "../facts.js";
import type { Held, RowTables } from "./row-tables.js";
import { memoized, Sources } from "./sources.js";

export interface Column {
  table: TableBinding;
  position: number;
}

const columnsNamed = (held: Held | undefined, key: string): Column[] =>
  [...(held?.tables ?? [])]
    .map((table) => ({ table, position: columnsOf(table).indexOf(normalName(key)) }))
    .filter(({ position }) => position >= 0);

function distinct(columns: Column[]): Column[] {
  const kept: Column[] = [];
  for (const column of columns)
    if (!kept.some(({ table, position }) => table === column.table && position === column.position)) kept.push(column);
  return kept;
}

/** The columns that a node names itself. */
export function columnsRead(facts: Facts, rows: RowTables, node: Node): Column[] {
  if (node.type === "member") return columnsNamed(rows.heldBy(node.of), stepsOf(node)[0]);
  if (node.type === "expression" && node.op === "index" && node.right.type === "text")
    return columnsNamed(rows.heldBy(node.left), node.right.text);
  const meaning = facts.meanings.get(node);
  if (meaning?.kind === "table" && meaning.column !== undefined)
    return [{ table: meaning.table, position: meaning.column }];
  const isMember = meaning?.kind === "variable" && meaning.members.length === 1;
  return isMember ? columnsNamed(rows.heldIn(meaning.variable), meaning.members[0]) : [];
}

/** Makes a function that also follows a cell through variables, parameters, `else` and `?:`. */
export function columnFinder(facts: Facts, rows: RowTables, units: Unit[]): (node: Node) => Column[] {
  const sources = new Sources(facts);
  const members = new Map<Node | undefined, Member>();
  for (const { scopes } of units)
    walk(scopes.module, (node) => node.type !== "member" || members.set(foundIn(node), node));

  const ofAll = memoized([], (nodes: Node[]): Column[] => distinct(nodes.flatMap(find)));
  // A declared type converts the cell, or refuses it.
  const ofVariable = memoized([], (variable: VariableBinding): Column[] => {
    const { type, column } = facts.variable(variable);
    const isConverted = (type && type !== "str") || (column && column.type.kind !== "str");
    return isConverted ? [] : distinct(sources.ofVariable(variable).flatMap(ofAll));
  });
  function find(node: Node): Column[] {
    const meaning = facts.meanings.get(node);
    if (meaning?.kind === "variable" && meaning.members.length === 0) return ofVariable(meaning.variable);
    if (node.type === "expression" && node.op === "hold") return ofAll([node.left]);
    if (node.type === "expression" && node.op === "else") return ofAll([node.left, node.right]);
    if (node.type === "expression" && node.op === "?:") return ofAll([node.then, node.else]);
    return columnsRead(facts, rows, members.get(node) ?? node);
  }
  return find;
}
