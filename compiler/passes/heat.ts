/** Estimates how often each node runs in one sample, so that the budgets are spent where they pay. */
import type { Routine, Tree } from "../tree/nodes.js";
import { probabilities, weightsOf } from "../tree/options.js";
import { eachChild, isTable, type TreeNode } from "../tree/walk.js";

/** Any entry may be the one that a user runs, so together they count as this share of a sample. */
const ENTRIES_HEAT = 0.25;
const PASSES_PER_LOOP = 3;
const HOTTEST = 100;

export function measureHeat(tree: Tree, routines: Routine[]): Map<TreeNode, number> {
  const heats = new Map<TreeNode, number>();
  const calls = new Map<Routine | undefined, number>();
  const addCalls = (routine: Routine | undefined, heat: number) => calls.set(routine, (calls.get(routine) ?? 0) + heat);
  const others = [...tree.entries.map((entry) => entry.routine), ...tree.references.values()];
  for (const routine of others) addCalls(routine, ENTRIES_HEAT / others.length);
  addCalls(tree.setup, 1);
  addCalls(tree.main, 1);

  const warm = (node: TreeNode, heat: number): void => {
    if (node.kind === "text" || node.kind === "constant") return;
    heats.set(node, (heats.get(node) ?? 0) + heat);
    if (node.kind === "call") addCalls(node.routine, heat);
    if (node.kind === "choice" && !isTable(node)) {
      const shares = probabilities(weightsOf(node.options));
      for (const [i, option] of node.options.entries()) warm(option.body, heat * shares[i]);
    } else eachChild(node, (child) => warm(child, Math.min(heat * factorWithin(node), HOTTEST)));
  };
  for (const routine of routines.toReversed()) warm(routine.body, Math.min(calls.get(routine) ?? 0, HOTTEST));
  return heats;
}

function factorWithin(node: TreeNode): number {
  if (node.kind === "repeat" || node.kind === "loop") return PASSES_PER_LOOP;
  if (node.kind === "if" || node.kind === "conditional") return 0.5;
  return node.kind === "weighted" ? 1 / node.options.length : 1;
}
