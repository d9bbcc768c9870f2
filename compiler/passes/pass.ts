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

/** The rule of a pass that has done its work in a walk of its own. */
export const keep: Rule = (node) => node;

/**
 * Studies the program, whose routines come callees first, and gives the rule for it. `everyRoutine` is given when
 * `routines` holds only those that compute.
 */
export type Pass = (program: { tree: Tree; routines: Routine[]; everyRoutine?: Routine[]; budget: Budget }) => Rule;

/**
 * Applies the passes in one walk from the leaves up, so that each sees what the others made of the parts. Of the routines
 * of a large program that seldom run, it visits all, or only `coldOnes`.
 */
export function applyPasses(
  tree: Tree,
  routines: Routine[],
  passes: Pass[],
  budget: Budget,
  coldOnes?: Set<Routine>,
): void {
  const rules = passes.map((pass) => pass({ tree, routines, budget }));
  const heats = rules.some((rule) => rule.length > 1) ? measureHeat(tree, routines, budget) : undefined;
  // Inlined code is shared, and rewriting it once keeps it so. Cold code takes in only single nodes.
  const done = new Map<TreeNode, TreeNode>();
  let routine: Routine;

  const rewrite = (node: TreeNode): TreeNode => {
    const { kind } = node;
    if (kind === "text" || kind === "constant") return node;
    const heat = heats?.nodes.get(node) ?? 0;
    const isRemembered = !budget.isCold(heat);
    let result = isRemembered ? done.get(node) : undefined;
    if (result) return result;
    result = mapChildren(node, rewrite);
    if (result !== node && result.kind === "sequence") result = sequence(result.items);
    for (const rule of rules) result = rule(result, heat, routine);
    if (isRemembered) done.set(node, result);
    return result;
  };
  for (routine of routines)
    if (!coldOnes || coldOnes.has(routine) || heats?.routines.has(routine))
      routine.body = rewrite(routine.body) as Routine["body"];
}
