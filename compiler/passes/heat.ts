/** Estimates how often each node runs in one sample, so that the budgets are spent where they pay. */
import type { Routine, Tree } from "../tree/nodes.js";
import { probabilities, weightsOf } from "../tree/options.js";
import { eachChild, isTable, type TreeNode } from "../tree/walk.js";
import type { Budget } from "./budget.js";

/** Any entry may be the one that a user runs, so together they count as this share of a sample. */
const ENTRIES_HEAT = 0.25;
const PASSES_PER_LOOP = 3;
const HOTTEST = 100;

export interface Heats {
  /** The nodes that the budget does not call cold. Noting the others would be most of the work on a large program. */
  nodes: Map<TreeNode, number>;
  /** The routines that hold such nodes. */
  routines: Set<Routine>;
}

export function measureHeat(tree: Tree, routines: Routine[], budget: Budget): Heats {
  const heats: Heats = { nodes: new Map(), routines: new Set() };
  const calls = new Map<Routine | undefined, { heat: number }>();
  const addCalls = (routine: Routine | undefined, heat: number): void => {
    const sum = calls.get(routine);
    if (sum) sum.heat += heat;
    else calls.set(routine, { heat });
  };
  const others = [...tree.entries.map((entry) => entry.routine), ...tree.references.values()];
  for (const routine of others) addCalls(routine, ENTRIES_HEAT / others.length);
  addCalls(tree.setup, 1);
  addCalls(tree.main, 1);

  const warm = (node: TreeNode, heat: number, routine: Routine): void => {
    const { kind } = node;
    if (kind === "text" || kind === "constant") return;
    if (!budget.isCold(heat)) {
      heats.nodes.set(node, (heats.nodes.get(node) ?? 0) + heat);
      heats.routines.add(routine);
    }
    if (kind === "call") {
      addCalls(node.routine, heat);
      for (const argument of node.args) warm(argument, heat, routine);
    } else if (kind === "sequence") for (const item of node.items) warm(item, heat, routine);
    else if (kind !== "choice") {
      const within = Math.min(heat * factorWithin(node), HOTTEST);
      eachChild(node, (child) => warm(child, within, routine));
    } else if (!isTable(node)) {
      const shares = probabilities(weightsOf(node.options));
      for (let i = 0; i < shares.length; i++) warm(node.options[i].body, heat * shares[i], routine);
    }
  };
  for (const routine of routines.toReversed())
    warm(routine.body, Math.min(calls.get(routine)?.heat ?? 0, HOTTEST), routine);
  return heats;
}

function factorWithin(node: TreeNode): number {
  if (node.kind === "repeat" || node.kind === "loop") return PASSES_PER_LOOP;
  if (node.kind === "if" || node.kind === "conditional") return 0.5;
  return node.kind === "weighted" ? 1 / node.options.length : 1;
}
