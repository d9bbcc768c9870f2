/**
 * Reads what a variable is known to hold in place of the variable. The variable stays, for the host.
 *
 *   $k = 3 … #[k + 1]  →  $k = 3 … 4
 *
 * `followPicks` also has a draw remember its entry, so that what depends only on that entry is a table as well. It
 * keeps the members of a list or map in variables too.
 *
 *   $x = #(ox | cat) … $x|plural  →  i = randint(0, 1); $x = ["ox", "cat"][i] … #[["oxen", "cats"][i]]
 */
import { itemsOf, sequence } from "../tree/build.js";
import type { Routine, Step, Tree, Variable } from "../tree/nodes.js";
import { eachNode } from "../tree/walk.js";
import { Columns } from "./columns.js";
import { NO_FACTS, relies } from "./facts.js";
import { ForwardWalk } from "./forward.js";
import { measureHeat } from "./heat.js";
import { keep, type Pass, type Rule } from "./pass.js";
import { countWrites, hasVariables, Writes, writtenBy } from "./variables.js";

/**
 * The routines that a step can lead to and that are not yet in `seen`, which takes them in. The first `generate` uses
 * up `references`, which keeps the work linear.
 */
function newlyReached(references: IterableIterator<Routine>, step: Step, seen: Set<Routine>): Routine[] {
  const reached: Routine[] = [];
  const search = (body: Step) =>
    eachNode(body, (node) => {
      const callees = node.kind === "generate" ? references : node.kind === "call" ? [node.routine] : [];
      for (const callee of callees) if (seen.size < seen.add(callee).size) reached.push(callee);
    });
  search(step);
  for (const { body } of reached) search(body);
  return reached;
}

function rewriteRoutine(walk: ForwardWalk, routine: Routine): void {
  walk.facts = NO_FACTS;
  routine.body = walk.rewrite(routine.body);
  // A recursive routine saves its locals, so the new variables must be among them.
  const locals = new Set(routine.locals);
  eachNode(routine.body, (node) => {
    if (node.kind === "assign" && (node.variable.below || walk.made.has(node.variable))) locals.add(node.variable);
  });
  routine.locals = [...locals];
}

/** A fact of the setup lasts once its variable has had its last write. A routine knows those from before it first runs. */
function propagate(tree: Tree, routines: Routine[], walk: ForwardWalk): Rule {
  const writesLeft = countWrites(routines);
  const owned = new Set(routines.flatMap(({ parameters, locals }) => [...parameters, ...locals]));
  const mayChange = (variable: Variable) => owned.has(variable) || (writesLeft.get(variable) ?? 0) > 0;
  const done = new Set([tree.setup]);
  const references = tree.references.values();
  const steps = itemsOf(tree.setup.body).map((step) => {
    const { facts } = walk;
    for (const routine of newlyReached(references, step, done)) rewriteRoutine(walk, routine);
    walk.facts = facts;
    const result = walk.rewrite(step);
    eachNode(step, (node) => {
      const variable = writtenBy(node);
      if (variable) writesLeft.set(variable, (writesLeft.get(variable) as number) - 1);
    });
    for (const [variable, fact] of walk.facts ?? [])
      if (!mayChange(variable) && !relies(fact, mayChange)) walk.lasting.set(variable, fact);
    return result;
  });
  tree.setup.body = sequence(steps);
  for (const routine of routines) if (!done.has(routine)) rewriteRoutine(walk, routine);
  return keep;
}

export const propagateValues: Pass = ({ tree, routines, everyRoutine = routines }) =>
  hasVariables(tree, routines) ? propagate(tree, routines, new ForwardWalk(new Writes(everyRoutine))) : keep;

export const followPicks: Pass = ({ tree, routines, everyRoutine = routines, budget }) => {
  if (!budget.repays(1)) return keep;
  const tables = { columns: new Columns(budget), heats: measureHeat(tree, everyRoutine, budget).nodes };
  return propagate(tree, routines, new ForwardWalk(new Writes(everyRoutine), tables));
};
