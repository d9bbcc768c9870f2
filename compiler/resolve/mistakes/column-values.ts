/** What the warnings about columns share. */
import type { Node } from "../../genson/nodes.js";
import type { VariableBinding } from "../../genson/scope.js";
import type { Facts } from "../facts.js";
import type { RecordReads } from "./record-reads.js";

/** A variable of a record, and the value that its line gives it. */
export interface ColumnLine {
  variable: VariableBinding;
  value: Node;
}

export const columnLines = (facts: Facts): ColumnLine[] =>
  facts.records
    .flatMap((record) => [...record.variables.values()])
    .flatMap((variable) => (variable.declaration?.value ? { variable, value: variable.declaration.value } : []));

/** The line whose value a node reads, as `note` and `_buyer.note` do. Nothing else sets that variable. */
export function lineReadBy(facts: Facts, reads: RecordReads, node: Node): ColumnLine | undefined {
  const meaning = facts.meanings.get(node);
  const isWhole = meaning?.kind === "variable" && meaning.members.length === 0;
  const [variable, other] = isWhole ? [meaning.variable] : (reads.in(node).at(-1)?.columns ?? []);
  const value = variable?.declaration?.value;
  const isSetOnce = value && !other && !facts.isInput(variable) && facts.variable(variable).writes.length === 0;
  return isSetOnce ? { variable, value } : undefined;
}

/** The options of a choice or a generator that are plain text. Any other is undefined. */
export function plainOptions(facts: Facts, node: Node): (string | undefined)[] {
  const meaning = facts.meanings.get(node);
  const layer = meaning?.kind === "generator" ? meaning.scope.layer : undefined;
  const choice = layer?.type === "layer" ? layer.items : node;
  const options =
    choice.type === "option" ? choice.items : choice.type === "roulette" ? choice.items.map(({ value }) => value) : [];
  return options.map((option) => (option.type === "text" ? option.text : undefined));
}
