/** Gives each generator its routine, and lowers the ways to reach one: by name, by path and by reference. */
import { Reference } from "../../runtime-lib/values.js";
import type { Item, Layer, Loc, Node, Expression as Operation } from "../genson/nodes.js";
import type { GeneratorBinding, Scope } from "../genson/scope.js";
import { builtin, constant, isNothing, read, sequence, text } from "../tree/build.js";
import type { Expression, Routine, Step, Variable } from "../tree/nodes.js";
import { lowerChoice } from "./choices.js";
import { defaultEntry } from "./entries.js";
import { constantOf, type Generating, generatorOf, isGenerating, type Route } from "./facts.js";
import { type Lowering, newLocal } from "./lowering.js";
import { select } from "./shapes.js";
import { attempt, print, step } from "./steps.js";
import { isOnly, REFERENCE } from "./types.js";
import { sharedValue, value } from "./values.js";
import { enter } from "./variables.js";

export function generate(lowering: Lowering, generator: Generating, node: { loc: Loc }): Step {
  return generator.kind === "plain" ? text(plainText(generator.binding)) : follow(lowering, generator, node);
}

/** Most calls share this, to save memory. */
const NO_ARGUMENTS: Expression[] = [];

const plainText = ({ item, name }: GeneratorBinding): string => item?.name ?? name;

/**
 * `#a.b` has to set up the variables of `a`, perhaps while `a` is already running. So it calls the routine of `a`, and
 * says which door to take after that. Door 0 is the generator's own options.
 */
function follow(lowering: Lowering, { scope, gates }: Route, node: { loc: Loc }): Step {
  const first = gates[0] ?? scope;
  const doors = lowering.facts.doors.get(first);
  const args = doors ? [constant(doors.get(scope)?.number ?? 0)] : NO_ARGUMENTS;
  return { kind: "call", routine: routineOf(lowering, first), args, at: lowering.site(node) };
}

function routineOf(lowering: Lowering, scope: Scope): Routine {
  return lowering.once("scope", scope, () => {
    const door = lowering.facts.doors.has(scope) ? newLocal() : undefined;
    const name = lowering.paths.of(scope);
    const body = () => (scope.parent ? scopeBody(lowering, scope, door) : defaultEntry(lowering, scope));
    return lowering.routine(name, scope, (scope.generator ?? scope.node).loc, body, door ? [door] : []);
  });
}

function scopeBody(lowering: Lowering, scope: Scope, door?: Variable): Step {
  const { generator } = scope;
  const setup = enter(lowering, scope);
  let body = options(lowering, scope);
  if (door) {
    const routes = [...(lowering.facts.doors.get(scope)?.values() ?? [])];
    body = select(read(door), [body, ...routes.map((route) => follow(lowering, route, scope.node))]);
  }
  if (!isNothing(setup)) body = sequence([setup, body]);
  if (!generator) return body;
  const at = lowering.site(generator);
  return { kind: "span", name: lowering.paths.of(scope), body: orElse(lowering, body, generator.item), at };
}

function options(lowering: Lowering, scope: Scope): Step {
  const data = constantOf(scope);
  if (data) return print(lowering, sharedValue(lowering, data, scope), data);
  const node = scope.layer ? (scope.node as Layer).items : (scope.node as Item).value;
  return node.type === "option" || node.type === "roulette" ? lowerChoice(lowering, node, scope) : step(lowering, node);
}

export function orElse(lowering: Lowering, body: Step, item: Item | undefined): Step {
  return item?.else ? attempt(lowering, body, step(lowering, item.else), item.else) : body;
}

/** A line without a name is part of the routine around it, unless something calls it. */
export function layerStep(lowering: Lowering, layer: Layer): Step {
  const scope = lowering.scope.scopes.of(layer);
  const isCalled = scope.generator || lowering.facts.calledLines.has(scope);
  return isCalled ? follow(lowering, { scope, gates: [] }, layer) : scopeBody(lowering, scope);
}

/** A routine without parameters that runs a generator, as an entry or a reference needs. */
export function standalone(lowering: Lowering, generator: Generating): Routine {
  if (generator.kind === "plain") {
    const { binding } = generator;
    const make = () =>
      lowering.routine(pathOf(lowering, generator), binding.owner, binding.loc, () => text(plainText(binding)));
    return lowering.once("plain", binding, make);
  }
  const { scope, gates } = generator;
  if (gates.length === 0 && !lowering.facts.doors.has(scope)) return routineOf(lowering, scope);
  const make = () =>
    lowering.routine(pathOf(lowering, generator), scope, scope.node.loc, () => follow(lowering, generator, scope.node));
  return lowering.once(`through ${gates.length}`, scope, make);
}

const pathOf = ({ paths }: Lowering, generator: Generating): string =>
  generator.kind === "plain" ? paths.ofGenerator(generator.binding) : paths.of(generator.scope);

export function reference(lowering: Lowering, generator: Generating): Expression {
  const routine = standalone(lowering, generator);
  return lowering.once("reference", routine, () => {
    const name = lowering.referenceNames.claim(pathOf(lowering, generator));
    lowering.references.set(name, routine);
    return constant(new Reference(name));
  });
}

/** Lets `&x` name any top-level generator of a module. It comes first, so that these get their own names. */
export function exposeByName(lowering: Lowering, top: Scope): void {
  for (const binding of top.generators.values())
    if (binding.kind === "generator") reference(lowering, generatorOf(binding));
}

export function dereference(lowering: Lowering, node: Operation & { left: Node }): Step {
  const named = lowering.facts.meanings.get(node);
  if (named && isGenerating(named)) return generate(lowering, named, node);
  const at = lowering.site(node);
  const given = value(lowering, node.left);
  const prefix = constant(lowering.paths.prefix(lowering.scope.scopes.top));
  const target = isOnly(lowering.types.of(node.left), REFERENCE) ? given : builtin("qualify", [given, prefix], at);
  return { kind: "generate", target, at };
}
