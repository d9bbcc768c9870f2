/** What a pass is, and the walk that applies several at once. */
import { sequence } from "../tree/build.js";
import type { Routine, Tree } from "../tree/nodes.js";
import { mapChildren, type TreeNode } from "../tree/walk.js";
import type { Budget } from "./budget.js";
import { measureHeat } from "./heat.js";

/**
 * Rewrites a node whose children are done, or gives it back. `heat` is about how often it runs in one sample, and
 * `routine` is the one being rewritten.
 */
export type Rule = (node: TreeNode, heat: number, routine: Routine) => TreeNode;

/** Studies the program, whose routines come callees first, and gives the rule for it. */
export type Pass = (program: { tree: Tree; routines: Routine[]; budget: Budget }) => Rule;

/** Applies the passes in one walk from the leaves up, so that each sees what the others made of the parts. */
export function applyPasses(tree: Tree, routines: Routine[], passes: Pass[], budget: Budget): void {
  const rules = passes.map((pass) => pass({ tree, routines, budget }));
  const heats = rules.some((rule) => rule.length > 1) ? measureHeat(tree, routines) : undefined;
  // Inlined code is shared, and rewriting it once keeps it so.
  const done = new Map<TreeNode, TreeNode>();

  const rewrite = (node: TreeNode, routine: Routine): TreeNode => {
    if (node.kind === "text" || node.kind === "constant") return node;
    let result = done.get(node);
    if (result) return result;
    result = mapChildren(node, (child) => rewrite(child, routine));
    if (result !== node && result.kind === "sequence") result = sequence(result.items);
    const heat = heats?.get(node) ?? 0;
    for (const rule of rules) result = rule(result, heat, routine);
    done.set(node, result);
    return result;
  };
  for (const routine of routines) routine.body = rewrite(routine.body, routine) as Routine["body"];
}
