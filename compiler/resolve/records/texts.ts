/**
 * A generator that is asked for its records may make text on the way, for a variable or a condition. A record in that
 * text belongs to the text, so the collector is put aside while the text is made.
 */
import { assign, read, sequence } from "../../tree/build.js";
import type { Routine, Step, Variable } from "../../tree/nodes.js";
import { eachChild, eachNode, someNode, type TreeNode } from "../../tree/walk.js";
import { newLocal } from "../lowering.js";
import { NIL_VALUE } from "../shapes.js";

const runsGenerator = ({ kind }: TreeNode): boolean => kind === "call" || kind === "generate";

/** `collecting` are the steps whose records are collected. `makers` put the collector aside by themselves. */
export function keepTextsWhole(
  routines: Routine[],
  collecting: Set<Step>,
  makers: Set<Routine>,
  collector: Variable,
): void {
  if (collecting.size === 0) return;
  const reached = new Set<Routine>();
  // The two routines of a record share their steps, and come to share their variables too.
  const done = new Set<TreeNode>();
  const search = (node: TreeNode, owner: Routine): void => {
    if (node.kind === "call" && !makers.has(node.routine)) reached.add(node.routine);
    if (node.kind !== "capture") eachChild(node, (child) => search(child, owner));
    else if (!done.has(node) && !collecting.has(node.body) && someNode(node.body, runsGenerator)) {
      const outer = newLocal();
      owner.locals.push(outer);
      const putAside = [assign(outer, read(collector)), assign(collector, NIL_VALUE)];
      node.body = sequence([...putAside, node.body, assign(collector, read(outer))]);
      done.add(node);
    }
  };
  for (const routine of routines)
    eachNode(routine.body, (node) => {
      if (node.kind === "capture" && collecting.has(node.body)) search(node.body, routine);
    });
  for (const routine of reached) search(routine.body, routine);
}
