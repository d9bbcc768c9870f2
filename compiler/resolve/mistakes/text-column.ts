/** Dates and the generated columns of records are text, so `+` joins them, and "false" holds as a condition. */
import type { AnyNode, Node } from "../../genson/nodes.js";
import { walk } from "../../genson/walk.js";
import type { Facts, Operation } from "../facts.js";
import type { Shape } from "../records/shape.js";
import { type ColumnLine, lineReadBy, plainOptions } from "./column-values.js";
import type { RecordReads } from "./record-reads.js";

const isNumber = (shape?: Shape): boolean => ["int", "num", "decimal"].includes(shape?.kind ?? "");

export function warnOfJoinedColumns(facts: Facts, reads: RecordReads, operations: Operation[]): void {
  for (const { node, scope } of operations) {
    if (node.type !== "expression" || node.op !== "+") continue;
    const sides = [node.left, node.right];
    const text = sides.find((_, place) => isNumber(reads.of(sides[1 - place])));
    const shape = text && reads.of(text);
    const warn = (message: string, hint: string) =>
      facts.reporter(scope).warning("MIXED_ADDITION", `${message}, so this "+" joins and does not add`, node.loc, hint);
    if (shape?.kind === "date" || shape?.kind === "timestamp")
      warn(`a ${shape.kind} is text`, "write add_days(when, n) or add_seconds(when, n)");
    if (!text || shape?.kind !== "str" || !shape.isText || (shape.spells !== "int" && shape.spells !== "num")) continue;
    const column = lineReadBy(facts, reads, text)?.variable;
    if (column && !column.declaration?.varType)
      warn(`the column ${column.name} is text`, `declare it ": ${shape.spells}" to add, or ": str" to join`);
  }
}

function conditionsOf(node: AnyNode): Node[] {
  if (node.type !== "expression") return [];
  if (node.op === "?:") return [node.cond];
  if (node.op === "not") return [node.left];
  return node.op === "and" || node.op === "or" ? [node.left, node.right] : [];
}

export function warnOfTextConditions(facts: Facts, reads: RecordReads, { variable, value }: ColumnLine): void {
  walk(value, (node) => {
    for (const condition of conditionsOf(node)) {
      const line = lineReadBy(facts, reads, condition);
      const options = plainOptions(facts, line?.value ?? condition);
      const isText = options.includes("false") && !options.includes("") && reads.of(condition)?.kind === "str";
      if (!isText) continue;
      const hint = line ? `declare it, as in $${line.variable.name} : bool = …` : "write random() < 0.5";
      const message = 'this is text, so it counts as true even when it is "false"';
      facts.reporter(variable.owner).warning("BOOLEAN_AS_TEXT", message, condition.loc, hint);
    }
  });
}
