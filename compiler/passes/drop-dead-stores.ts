/**
 * Removes assignments that neither the program nor its host can read. Routines that nothing can reach need no pass,
 * since every walk starts from the entries.
 *
 *   #{unused = 1}  →
 */
import { NOTHING } from "../tree/build.js";
import type { Expression, Routine, Variable } from "../tree/nodes.js";
import { eachChild, type TreeNode } from "../tree/walk.js";
import { isPure } from "./effects.js";
import type { Pass } from "./pass.js";

const isHidden = ({ lifetime, name }: Variable): boolean => lifetime === "local" || (lifetime === "sample" && !name);

/** A read counts only if it is not in a store that goes. Other passes add variables later, which are not in the answer. */
function deadVariables(routines: Routine[]): Set<Variable> {
  const dead = new Map<Variable, Expression[]>();
  const read = new Set<Variable>();
  const visit = (node: TreeNode): void => {
    if (node.kind === "read" || node.kind === "isSet" || node.kind === "update") read.add(node.variable);
    if (node.kind === "assign" && isHidden(node.variable)) {
      const stored = dead.get(node.variable) ?? [];
      dead.set(node.variable, stored);
      if (isPure(node.value)) return void stored.push(node.value);
    }
    eachChild(node, visit);
  };
  for (const { body } of routines) visit(body);
  for (const variable of read) {
    for (const value of dead.get(variable) ?? []) visit(value);
    dead.delete(variable);
  }
  return new Set(dead.keys());
}

export const dropDeadStores: Pass = ({ routines }) => {
  const dead = deadVariables(routines);
  return (node) => {
    if (node.kind !== "assign" || !dead.has(node.variable)) return node;
    return isPure(node.value) ? NOTHING : { kind: "evaluate", value: node.value };
  };
};
