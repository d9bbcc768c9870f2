/** Reports the uses of a generator that give it no arguments, when it needs some. */

import { lookUp } from "../genson/lookup.js";
import type { AnyNode, Loc, Node, Ref } from "../genson/nodes.js";
import { parsePath } from "../genson/path.js";
import type { Scope, VariableBinding } from "../genson/scope.js";
import { walk } from "../genson/walk.js";
import { entryWithParameters, statedEntry } from "./entries.js";
import type { Facts, Meaning, Route } from "./facts.js";
import { dotted } from "./found.js";
import { argumentRange, isParameter, signature } from "./parameters.js";
import { checkSupplied } from "./supplied.js";

/** A path gives no arguments to the generators that it passes through. */
export function checkGates(facts: Facts, { scope: end, gates }: Route, from: Scope, loc: Loc): void {
  const closed = gates.find((gate) => argumentRange(gate)[0] > 0);
  if (!closed) return;
  const outer = signature(closed.generator?.name ?? "", closed);
  const name = end.generator?.name ?? "";
  const isInSight = lookUp(from, [{ name, navigates: false }], "generator")?.trail[0] === end.generator;
  const hint = isInSight ? `write just #${name}` : `move "${name}" out of it, or give each parameter a default`;
  facts
    .reporter(from)
    .error("ARGUMENT_COUNT", `this path passes through ${outer}, but gives it no arguments`, loc, hint);
}

/** Checks a name that runs a generator, or makes a reference to it, and so gives it no arguments. */
export function checkBareUse(facts: Facts, meaning: Meaning, { to, loc }: Ref, from: Scope, isReference = false): void {
  if (meaning.kind !== "generator") return;
  checkGates(facts, meaning, from, loc);
  checkSupplied(facts, meaning.scope, [], from, loc);
  let { scope } = meaning;
  let name = dotted(parsePath(to).steps);
  if (!scope.parent) {
    // What a module starts from is settled only once all of it is bound.
    const start = scope === from.scopes.top ? statedEntry(scope) : entryWithParameters(facts, scope);
    if (!start?.scope) return;
    [scope, name] = [start.scope, `${name}.${start.name}`];
  }
  const [fewest] = argumentRange(scope);
  if (fewest === 0) return;
  const needs = `"${name}" needs ${fewest} argument${fewest === 1 ? "" : "s"}`;
  const [message, hint] = isReference
    ? [`${needs}, and a reference gives none`, "give each parameter a default, or refer to a generator that calls it"]
    : [`${needs}, but has none`, `write #${signature(name, scope)}`];
  facts.reporter(from).error("ARGUMENT_COUNT", message, loc, hint);
}

/** The weights of a generator's options, and the conditions of those that are `#if` chains. */
function weightsOf(items: Node): Node[] {
  const options =
    items.type === "roulette" ? items.items.map(({ value }) => value) : items.type === "option" ? items.items : [items];
  const conditions = options.flatMap((option) =>
    option.type === "if" ? option.branch.flatMap(({ cond }) => cond ?? []) : [],
  );
  return items.type === "roulette" ? [...items.items.map(({ weight }) => weight), ...conditions] : conditions;
}

/** A parameter without a default that the weights of a generator depend on, through any of its variables. */
function weighedParameter(facts: Facts, scope: Scope): VariableBinding | undefined {
  const { layer } = scope;
  if (layer?.type !== "layer") return undefined;
  const pending = new Set<AnyNode>(weightsOf(layer.items));
  let found: VariableBinding | undefined;
  for (const root of pending) {
    walk(root, (node) => {
      const meaning = facts.meanings.get(node as Node) ?? facts.applications.get(node as Node)?.callee;
      if (meaning?.kind === "generator" && meaning.scope.parent === scope && meaning.scope.layer)
        pending.add(meaning.scope.layer);
      if (meaning?.kind !== "variable" || meaning.variable.owner !== scope) return;
      const { variable } = meaning;
      if (variable.declaration?.value) pending.add(variable.declaration.value);
      else if (isParameter(variable)) found ??= variable;
      for (const write of facts.variable(variable).writes) if (layer.before?.includes(write)) pending.add(write);
    });
  }
  return found;
}

/** `available(name)` gives no arguments, which matters only when the weights read them. It needs every name bound. */
export function checkCounts(facts: Facts): void {
  for (const { route, from, loc } of facts.counted) {
    if (facts.suppliers.has(route.scope.scopes))
      facts.reporter(from).error("TYPE_MISMATCH", '"available" cannot count the options of Faker\'s generators', loc);
    const parameter = argumentRange(route.scope)[0] > 0 && weighedParameter(facts, route.scope);
    if (!parameter) continue;
    const message = `the weights of "${route.scope.generator?.name}" read $${parameter.name}, which available does not give`;
    facts
      .reporter(from)
      .error("ARGUMENT_COUNT", message, loc, "give it a default, or let the weights read a top-level variable");
  }
}
