/** The order of the passes. None of them changes a distribution. */

import { type Component, components, copyTree, routinesIn } from "../tree/calls.js";
import type { Routine, Tree } from "../tree/nodes.js";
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
import { followPicks, propagateValues } from "./propagate-values.js";
import { settlePicks } from "./settle-picks.js";
import { specializeGoJson } from "./specialize-go-json.js";
import { splitCaptures } from "./split-captures.js";
import { splitUpdates } from "./split-updates.js";
import { tabulateTemplates } from "./tabulate-templates.js";
import { tabulateValues } from "./tabulate-values.js";
import { unroll } from "./unroll.js";
import { hasVariables } from "./variables.js";

const TABLES = {
  "tabulate-values": tabulateValues,
  "fold-filters": foldFilters,
  "flatten-choices": flattenChoices,
  fuse,
};

/** The passes of one stage share a walk, so that each node is simplified as far as it goes before its parent is seen. */
const STAGES: Record<string, Pass>[] = [
  // This comes first, since it relies on the form that the resolver gives go-json's counters.
  { "specialize-go-json": specializeGoJson },
  { "drop-spans": dropSpans, "merge-duplicates": mergeDuplicates, fold },
  { "propagate-values": propagateValues, fold, unroll },
  { "drop-dead-stores": dropDeadStores, inline, fold, ...TABLES },
  { "follow-picks": followPicks },
  { "drop-dead-stores": dropDeadStores, fold },
  { "split-captures": splitCaptures },
  // This round joins the branches that held a store before.
  { "follow-picks": followPicks },
  { "drop-dead-stores": dropDeadStores, fold },
  { "settle-picks": settlePicks, fold, ...TABLES },
  { "split-updates": splitUpdates },
  // Nothing may follow this, since rows record their picks in a form of their own.
  { "tabulate-templates": tabulateTemplates },
];

/** `"size"` is for the smallest file. */
export type Goal = "speed" | "size";

/** These trade bytes for speed without asking the budget, since weights and copies of functions take room. */
const FOR_SPEED_ONLY = new Set([specializeGoJson, mergeDuplicates, flattenChoices, splitCaptures, splitUpdates]);

/** These learn nothing from a routine that only prints and chooses, and leave it as it is. */
const FOR_VALUES_ONLY = new Set([
  propagateValues,
  followPicks,
  settlePicks,
  fold,
  unroll,
  dropDeadStores,
  splitCaptures,
  splitUpdates,
]);

/** A stage with one of these is of no use to a program without variables. */
const FOR_VARIABLES_ONLY = new Set([followPicks, settlePicks, splitCaptures, splitUpdates]);

/** The seldom run routines of a large program in which a stage can find work, if that is not all of them. */
function coldOnesFor(passes: Pass[], computing: Routine[]): Set<Routine> | undefined {
  if (passes.every((pass) => pass === tabulateTemplates)) return new Set();
  // The other routines are as the first round of tables left them.
  return passes.includes(settlePicks) && passes.includes(fuse) ? new Set(computing) : undefined;
}

/** Rewrites the tree's own routines, and gives their components afterwards. */
function rewrite(tree: Tree, original: Component[], stages: Pass[][], goal: Goal): Component[] {
  let ordered = original;
  let routines = routinesIn(ordered);
  const budget = new Budget(routines, goal === "speed");
  for (const passes of stages) {
    if (passes.includes(specializeGoJson) && !routines.some(({ goJson }) => goJson)) continue;
    const computing = routinesIn(ordered, "computing");
    if (passes.some((pass) => FOR_VARIABLES_ONLY.has(pass)) && !hasVariables(tree, computing)) continue;
    const narrowed = passes.map(
      (pass): Pass =>
        FOR_VALUES_ONLY.has(pass)
          ? (program) => pass({ ...program, routines: computing, everyRoutine: routines })
          : pass,
    );
    const visited = passes.every((pass) => FOR_VALUES_ONLY.has(pass)) ? computing : routines;
    applyPasses(tree, visited, narrowed, budget, coldOnesFor(passes, computing));
    // Only these change which routines call which in a way that a later stage must know.
    if ([specializeGoJson, inline, foldFilters].some((pass) => passes.includes(pass))) {
      ordered = components(tree);
      routines = routinesIn(ordered);
    }
  }
  return ordered;
}

const stagesFor = (goal: Goal): Pass[][] =>
  STAGES.map((stage) => Object.values(stage).filter((pass) => goal === "speed" || !FOR_SPEED_ONLY.has(pass)));

/** For routines that are a copy, or borrowed. `ordered` is the tree's components, and the result is the new ones. */
export const optimizeInPlace = (tree: Tree, ordered: Component[], goal: Goal): Component[] =>
  rewrite(tree, ordered, stagesFor(goal), goal);

function run(original: Tree, stages: Pass[][]): Tree {
  const tree = copyTree(original);
  rewrite(tree, components(tree), stages, "speed");
  return tree;
}

export const optimize = (tree: Tree): Tree => run(tree, stagesFor("speed"));

/** Each pass alone, for tests. */
export const PASSES = Object.entries<Pass>(Object.assign({}, ...STAGES)).map(([name, pass]) => ({
  name,
  run: (tree: Tree): Tree => run(tree, [[pass]]),
}));
