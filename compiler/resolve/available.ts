/** Lowers `available(name)`, and what `sampler.available(entry)` runs. */
import type { Item, Layer, Loc, Node } from "../genson/nodes.js";
import type { Scope, VariableBinding } from "../genson/scope.js";
import { writtenBy } from "../passes/variables.js";
import { after, assign, constant, itemsOf, NOTHING, read, sequence } from "../tree/build.js";
import type { Expression, Routine, Step, Variable } from "../tree/nodes.js";
import { eachNode, someNode, type TreeNode, transform } from "../tree/walk.js";
import { type Candidate, candidatesOf, countOptions, hasFixedWeights } from "./choices.js";
import { candidateOf, freeItems, generatorOfItem, statedEntry } from "./entries.js";
import { type Generating, isHoisted, type Route } from "./facts.js";
import { routineOf } from "./generators.js";
import type { Lowering } from "./lowering.js";
import { drawable, isParameter } from "./parameters.js";
import { when } from "./shapes.js";
import { ANY } from "./types.js";
import { before, clear, initialize, store } from "./variables.js";

/** How many options of a generator could be drawn now. Its parameters take their defaults. */
export function available(lowering: Lowering, generator: Generating, node: { loc: Loc }): Expression {
  if (generator.kind === "plain") return constant(1);
  const { route, candidates } = optionsOf(lowering, generator);
  if (hasFixedWeights(candidates)) return countOptions(lowering, candidates, route.scope, []);
  const result = lowering.once("count", lowering, () => lowering.storage.unnamed());
  const routine = lowering.once(`count through ${route.gates.length}`, route.scope, () =>
    counter(lowering, route, candidates, result),
  );
  return after([{ kind: "call", routine, args: [], at: lowering.site(node) }], read(result));
}

/** The same for an entry, whose parameters the host may give: the number, or else a routine that prints it. */
export function availableToHost(lowering: Lowering, generator: Generating): number | Routine {
  if (generator.kind === "plain") return 1;
  const { route, candidates } = optionsOf(lowering, generator);
  const fixed = hasFixedWeights(candidates) ? countOptions(lowering, candidates, route.scope, []) : undefined;
  return fixed?.kind === "constant" ? (fixed.value as number) : counter(lowering, route, candidates);
}

/** A module has the options of the generator that it runs, or else its own. */
function optionsOf(lowering: Lowering, route: Route): { route: Route; candidates: Candidate[] } {
  const { scope } = route;
  const own = (node: Node) => ({
    route,
    candidates: candidatesOf(node.type === "option" || node.type === "roulette" ? drawable(node) : node),
  });
  if (scope.parent) return own(scope.layer ? (scope.node as Layer).items : (scope.node as Item).value);
  const { default: fallback, items, loc } = scope.scopes.module;
  if (fallback && !statedEntry(scope)) return own(fallback);
  const free = freeItems(lowering.facts, scope);
  const isChoice = free.length > 1 || free[0]?.weight || (free[0] && scope.layer?.pick);
  const first = free[0] ?? items[0];
  const only = statedEntry(scope) ?? (isChoice || !first ? undefined : generatorOfItem(scope, first));
  if (only?.scope) return optionsOf(lowering, { scope: only.scope, gates: [] });
  if (only || !isChoice) return own({ type: "text", text: "", loc });
  return { route, candidates: free.map((item) => candidateOf(lowering, scope, item)) };
}

function setUp(lowering: Lowering, variable: VariableBinding, isHosted: boolean): Step {
  if (!variable.declaration) return NOTHING;
  const fallback = initialize(lowering, variable);
  if (!isHosted || !isParameter(variable)) return fallback;
  const input = lowering.storage.parameter(variable.name);
  return when({ kind: "isSet", variable: input }, store(lowering, variable, read(input), ANY, variable), fallback);
}

/** A routine that sets up what the weights need, and counts. It puts the count in `result`, or prints it for the host. */
function counter(lowering: Lowering, { scope, gates }: Route, candidates: Candidate[], result?: Variable): Routine {
  const scopes = [...gates, scope].filter(({ parent }) => parent);
  const variablesOf = (own: Scope) => [...own.variables.values()].filter((variable) => !isHoisted(variable));
  // The generators' own routines are lowered first, so that their locals belong to them.
  for (const own of [...gates, scope]) routineOf(lowering, own);
  return lowering.routine(`available(${lowering.paths.of(scope)})`, scope, scope.node.loc, () => {
    const setup = scopes.flatMap((own) => [
      ...variablesOf(own).map((variable) => clear(lowering, variable)),
      ...variablesOf(own).map((variable) => setUp(lowering, variable, !result && own === scope)),
      ...itemsOf(before(lowering, own)),
    ]);
    const steps: Step[] = [];
    const count = countOptions(lowering, candidates, scope, steps);
    steps.push(result ? assign(result, count) : { kind: "print", value: count });
    const prefixes = scopes.map((own) => lowering.paths.prefix(own));
    const callsInner = (node: TreeNode) =>
      node.kind === "generate" || (node.kind === "call" && prefixes.some((path) => node.routine.name.startsWith(path)));
    const body = withNeeded(setup, sequence(steps), callsInner);
    const locals = scopes.flatMap(variablesOf).flatMap((variable) => lowering.storage.locals(variable));
    return withoutTrace(lowering, body, locals, someNode(body, callsInner));
  });
}

/** Puts before `body` only the steps of the setup that it depends on, so that nothing else is drawn or changed. */
function withNeeded(setup: Step[], body: Step, readsAny: (node: TreeNode) => boolean): Step {
  const needed = new Set<Variable | undefined>();
  const steps: Step[] = [];
  let needsAll = false;
  for (const step of [body, ...setup.toReversed()]) {
    if (step !== body && !someNode(step, (node) => needed.has(writtenBy(node)) || (needsAll && !!writtenBy(node))))
      continue;
    steps.push(step);
    eachNode(step, (node) => {
      if (node.kind === "read" || node.kind === "isSet" || node.kind === "update") needed.add(node.variable);
      needsAll ||= readsAny(node);
    });
  }
  return sequence(steps.reverse());
}

/**
 * The generator may be running, and a count changes nothing. So `body` works on copies of the locals, and of the other
 * variables that it changes. Inner generators know only the real locals, which for them are put back afterwards instead.
 */
function withoutTrace(lowering: Lowering, body: Step, locals: Variable[], callsInner: boolean): Step {
  const copies = new Map(callsInner ? [] : locals.map((local) => [local, lowering.temporary()]));
  const prologue: Step[] = [];
  eachNode(body, (node) => {
    const variable = writtenBy(node);
    if (!variable?.name || variable.lifetime === "local" || copies.has(variable)) return;
    const copy = lowering.temporary();
    copies.set(variable, copy);
    prologue.push(assign(copy, read(variable)));
  });
  const renamed = transform(body, (node) => {
    const copy = "variable" in node && node.kind !== "isSet" && copies.get(node.variable);
    return copy ? { ...node, variable: copy } : node;
  });
  const restores = callsInner ? locals.map((local) => assign(local, lowering.keep(read(local), prologue))) : [];
  return sequence([...prologue, renamed, ...restores]);
}
