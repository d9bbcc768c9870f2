/** The order of the passes. None of them changes a distribution. */
import { copyTree, routinesOf } from "../tree/calls.js";
import type { Tree } from "../tree/nodes.js";
import { Budget } from "./budget.js";
import { dropDeadStores } from "./drop-dead-stores.js";
import { dropSpans } from "./drop-spans.js";
import { flattenChoices } from "./flatten-choices.js";
import { fold } from "./fold.js";
import { foldFilters } from "./fold-filters.js";
import { fuse } from "./fuse.js";
import { inline } from "./inline.js";
import { mergeDuplicates } from "./merge-duplicates.js";
import { applyPasses, type Pass } from "./pass.js";
import { propagateConstants } from "./propagate-constants.js";
import { tabulateTemplates } from "./tabulate-templates.js";
import { tabulateValues } from "./tabulate-values.js";
import { unroll } from "./unroll.js";

/** The passes of one stage share a walk, so that each node is simplified as far as it goes before its parent is seen. */
const STAGES: Record<string, Pass>[] = [
  { "drop-spans": dropSpans, "merge-duplicates": mergeDuplicates, fold },
  { "propagate-constants": propagateConstants, fold, unroll },
  {
    "drop-dead-stores": dropDeadStores,
    inline,
    fold,
    "tabulate-values": tabulateValues,
    "fold-filters": foldFilters,
    "flatten-choices": flattenChoices,
    fuse,
  },
  // Nothing may follow this, since rows record their picks in a form of their own.
  { "tabulate-templates": tabulateTemplates },
];

function run(original: Tree, stages: Pass[][]): Tree {
  const tree = copyTree(original);
  let routines = routinesOf(tree);
  const budget = new Budget(routines);
  for (const passes of stages) {
    applyPasses(tree, routines, passes, budget);
    // Only these two change which routines call which in a way that a later stage must know.
    if (passes.includes(inline) || passes.includes(foldFilters)) routines = routinesOf(tree);
  }
  return tree;
}

export const optimize = (tree: Tree): Tree => run(tree, STAGES.map(Object.values));

/** Each pass alone, for tests. */
export const PASSES = Object.entries<Pass>(Object.assign({}, ...STAGES)).map(([name, pass]) => ({
  name,
  run: (tree: Tree): Tree => run(tree, [[pass]]),
}));
