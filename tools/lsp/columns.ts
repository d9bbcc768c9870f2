/** The places that read columns, and those of tables as names, since the compiler knows one only by its position. */
import { keysOf, stepsOf } from "../../compiler/genson/members.js";
import type { AnyNode, Loc, Pattern } from "../../compiler/genson/nodes.js";
import { normalName } from "../../compiler/genson/path.js";
import type { Binding, Scope, TableBinding, VariableBinding } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import { cached, type Facts, type Unit } from "../../compiler/resolve/facts.js";
import { onlyTable, RowTables } from "../../compiler/resolve/mistakes/row-tables.js";
import { recordReadsOf } from "./records.js";

export interface Column {
  kind: "column";
  name: string;
  table: TableBinding;
  position: number;
  /** These two are the table's. */
  loc: Loc;
  owner: Scope;
}

/** Whatever an editor can point at. */
export type Named = Binding | Column;

/** A place that reads a key. Without `column`, the value may be something other than a row of one table or record. */
export interface KeyUse {
  name: string;
  column?: Column | VariableBinding;
  /** The key is the last thing here that spells `name`. */
  within: Loc;
}

const columns = new WeakMap<TableBinding, Column[]>();

export function columnsIn(table: TableBinding): Column[] {
  const { node, loc, owner } = table;
  const known =
    columns.get(table) ??
    node.columns.map(
      (name, position): Column => ({ kind: "column", name: normalName(name), table, position, loc, owner }),
    );
  columns.set(table, known);
  return known;
}

export function keyUsesIn(facts: Facts, { scopes, reporter }: Unit): KeyUse[] {
  const records = recordReadsOf(facts);
  if (facts.tableNames.size === 0 && !records) return [];
  const rows = new RowTables(facts);
  const uses: KeyUse[] = [];
  const add = (table: TableBinding | undefined, key: string, start: number, end: number) => {
    const name = normalName(key);
    uses.push({
      name,
      column: table && columnsIn(table).find((column) => column.name === name),
      within: { start, end },
    });
  };

  const visitPattern = ({ entries = [], any = [], items = [], loc }: Pattern, table?: TableBinding): void => {
    for (const [i, { key, value }] of entries.entries()) {
      add(table, key, entries[i - 1]?.value.loc.end ?? loc.start, value.loc.start);
      visitPattern(value);
    }
    for (const item of items) visitPattern(item);
    for (const alternative of any) visitPattern(alternative, table);
  };

  const visit = (node: AnyNode): void => {
    const { start, end } = node.loc;
    const meaning = node.type === "ref" || node.type === "draw" ? facts.meanings.get(node) : undefined;
    const reads = records?.in(node) ?? [];
    /** Tells whether that key of the node is read from a record's row. */
    const addRead = (step: number, within: Loc): boolean => {
      const read = reads.find((each) => each.step === step);
      const column = read?.columns.length === 1 ? read.columns[0] : undefined;
      if (read) uses.push({ name: read.key, column, within: read.loc ?? within });
      return read !== undefined;
    };
    if (meaning?.kind === "table") {
      const { table, column } = meaning;
      for (const { column, value, loc } of node.type === "draw" ? node.where : [])
        add(table, column, loc.start, value.loc.start);
      if (column !== undefined) add(table, table.node.columns[column], start, end);
    } else if (meaning?.kind === "variable") {
      let keyEnd = end;
      for (const [i, key] of [...meaning.members.entries()].reverse()) {
        if (!addRead(i, { start, end: keyEnd }))
          add(i === 0 ? rows.ofVariable(meaning.variable) : undefined, key, start, keyEnd);
        const dot = reporter.file.text.slice(start, keyEnd).lastIndexOf(".");
        if (dot > 0) keyEnd = start + dot;
      }
    } else if (node.type === "member") {
      const table = onlyTable(rows.heldBy(node.of));
      const [first, ...others] = stepsOf(node).map(keysOf);
      const found = table && first.find(({ key }) => columnsIn(table).some(({ name }) => name === key));
      if (found) add(table, found.key, node.of.loc.end, node.of.loc.end + 1 + found.length);
      for (const [i, keys] of [table ? [] : first, ...others].entries())
        if (!addRead(i, node.loc)) for (const { key } of keys) add(undefined, key, start, end);
    } else if (node.type === "expression" && node.op === "index" && node.right.type === "text") {
      if (!addRead(0, node.right.loc))
        add(onlyTable(rows.heldBy(node.left)), node.right.text, node.right.loc.start, node.right.loc.end);
    } else if (node.type === "set" && node.index?.[0]?.type === "text") {
      const variable = facts.places.get(node)?.variable;
      add(variable && rows.ofVariable(variable), node.index[0].text, node.index[0].loc.start, node.index[0].loc.end);
    }
  };

  walk(scopes.module, visit);
  for (const scope of scopes.all.values()) {
    for (const matcher of scope.functions.values()) {
      if (matcher.kind !== "matcher") continue;
      const tables = new Map<number, TableBinding | undefined>();
      for (const [position, pattern] of matcher.node.branch.flatMap(({ req }) => [...req.entries()]))
        visitPattern(
          pattern,
          cached(tables, position, () => onlyTable(rows.passedTo(matcher, position))),
        );
    }
  }
  return uses;
}
