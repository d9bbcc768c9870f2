/** How a program uses its variables. */
import type { Routine, Variable } from "../tree/nodes.js";
import { eachNode, type TreeNode } from "../tree/walk.js";

function writtenBy(node: TreeNode): Variable | undefined {
  if (node.kind === "assign" || node.kind === "update") return node.variable;
  if (node.kind === "repeat") return node.index;
  return node.kind === "try" ? node.error : undefined;
}

export function countWrites(routines: Routine[]): Map<Variable, number> {
  const writes = new Map<Variable, number>();
  const count = (variable: Variable | undefined) => variable && writes.set(variable, (writes.get(variable) ?? 0) + 1);
  for (const { parameters, body } of routines) {
    parameters.forEach(count);
    eachNode(body, (node) => count(writtenBy(node)));
  }
  return writes;
}

export function readVariables(routines: Routine[]): Set<Variable> {
  const read = new Set<Variable>();
  for (const { body } of routines) {
    eachNode(body, (node) => {
      if (node.kind === "read" || node.kind === "isSet" || node.kind === "update") read.add(node.variable);
    });
  }
  return read;
}
