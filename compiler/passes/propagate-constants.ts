/**
 * Reads the value of a top-level variable that is set to a constant and never changed. The variable stays, for the host.
 *
 *   $k = 3 … #[k + 1]  →  $k = 3 … #[3 + 1]
 */
import type { Expression, Variable } from "../tree/nodes.js";
import { eachNode } from "../tree/walk.js";
import type { Pass } from "./pass.js";
import { countWrites } from "./variables.js";

export const propagateConstants: Pass = ({ tree, routines }) => {
  const writes = countWrites(routines);
  const constants = new Map<Variable, Expression>();
  // A variable that may be read before it is set up is nil at that read.
  const readEarly = new Set<Variable>();
  const { body } = tree.setup;
  const entered = new Set([body]);
  for (const step of body.kind === "sequence" ? body.items : [body]) {
    const pending = [step];
    for (const next of pending) {
      eachNode(next, (node) => {
        if (node.kind === "read") readEarly.add(node.variable);
        const callees =
          node.kind === "generate" ? tree.references.values() : node.kind === "call" ? [node.routine] : [];
        for (const { body: called } of callees) if (entered.size < entered.add(called).size) pending.push(called);
      });
    }
    if (step.kind !== "assign" || step.value.kind !== "constant") continue;
    const { variable, value } = step;
    if (variable.lifetime === "sample" && writes.get(variable) === 1 && !readEarly.has(variable))
      constants.set(variable, value);
  }
  return (node) => (node.kind === "read" && constants.get(node.variable)) || node;
};
