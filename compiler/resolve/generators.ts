/** Gives each generator its routine, and lowers the ways to reach one: by name, by path and by reference. */

import { Reference } from "../../runtime-lib/values.js";
import type { Item, Layer, Loc, Node, Expression as Operation } from "../genson/nodes.js";
import { isRecord } from "../genson/records.js";
import type { GeneratorBinding, Scope } from "../genson/scope.js";
import { builtin, constant, isNothing, NOTHING, read, sequence, text } from "../tree/build.js";
import type { Expression, Routine, Step, Variable } from "../tree/nodes.js";
import { type Argument, carrierCount, pass, passFromHost, receive } from "./arguments.js";
import { lowerChoice } from "./choices.js";
import { defaultEntry } from "./entries.js";
import { constantOf, generatorOf, isRunnable, type Route, type Runnable } from "./facts.js";
import { isDoor, type Lowering, newDoor, newLocal } from "./lowering.js";
import { argumentRange, drawable, needsArguments, parametersIn } from "./parameters.js";
import { recordsOf } from "./records/lower.js";
import { NIL_VALUE, select } from "./shapes.js";
import { attempt, print, step } from "./steps.js";
import { suppliedStep } from "./supplied.js";
import { drawStep } from "./tables.js";
import { isOnly, REFERENCE } from "./types.js";
import { sharedValue, value } from "./values.js";
import { enter } from "./variables.js";

export function generate(lowering: Lowering, generator: Runnable, node: { loc: Loc }): Step {
  if (generator.kind === "table") return drawStep(lowering, generator, node);
  return generator.kind === "plain" ? text(plainText(generator.binding)) : follow(lowering, generator, node);
}

export const callGenerator = (lowering: Lowering, route: Route, args: Argument[], node: Node): Step =>
  follow(lowering, route, node, pass(lowering, route.scope, args));

/** Most calls share this, to save memory. */
const NO_ARGUMENTS: Expression[] = [];

const plainText = ({ item, name }: GeneratorBinding): string => item?.name ?? name;

/**
 * `#a.b` has to set up the variables of `a`, perhaps while `a` is already running. So it calls the routine of `a`, and
 * says which door to take after that. Door 0 is the generator's own options. `passed` is for the carriers of `b`, and
 * travels after those of `a`.
 */
function follow(lowering: Lowering, { scope, gates }: Route, node: { loc: Loc }, passed?: Expression[]): Step {
  const supplied = suppliedStep(lowering, scope, passed ?? NO_ARGUMENTS, node);
  if (supplied) return supplied;
  const first = gates[0] ?? scope;
  const doors = lowering.facts.doors.get(first);
  const routine = routineOf(lowering, first);
  const at = lowering.site(node);
  if (routine.parameters.length === 0) return { kind: "call", routine, args: NO_ARGUMENTS, at };
  const given = [
    ...(doors ? [constant(doors.get(scope)?.number ?? 0)] : []),
    ...(first === scope ? [] : pass(lowering, first)),
    ...(passed ?? pass(lowering, scope)),
  ];
  return { kind: "call", routine, args: routine.parameters.map((_, i) => given[i] ?? NIL_VALUE), at };
}

export function routineOf(lowering: Lowering, scope: Scope): Routine {
  return lowering.once("scope", scope, () => {
    const parameters = routineParameters(lowering, scope);
    const name = lowering.paths.of(scope);
    const body = () => (scope.parent ? scopeBody(lowering, scope, parameters) : defaultEntry(lowering, scope));
    return lowering.routine(name, scope, (scope.generator ?? scope.node).loc, body, parameters);
  });
}

/** The door if there are any, the generator's own carriers, and then those that it passes on through a door. */
function routineParameters(lowering: Lowering, scope: Scope): Variable[] {
  const doors = lowering.facts.doors.get(scope);
  let passedOn = 0;
  for (const end of doors?.keys() ?? []) passedOn = Math.max(passedOn, carrierCount(lowering, end));
  const count = carrierCount(lowering, scope) + passedOn;
  const carriers = count > 0 ? Array.from({ length: count }, newLocal) : [];
  return doors ? [newDoor(), ...carriers] : carriers;
}

function scopeBody(lowering: Lowering, scope: Scope, parameters: Variable[] = []): Step {
  if (isRecord(scope)) return recordsOf(lowering).print(scope);
  const { generator } = scope;
  const door = isDoor(parameters[0]) ? parameters[0] : undefined;
  const carriers = door ? parameters.slice(1) : parameters;
  const setup = enter(lowering, scope, carriers.length > 0 ? receive(lowering, scope, carriers) : undefined);
  let body = options(lowering, scope);
  if (door) {
    const routes = [...(lowering.facts.doors.get(scope)?.values() ?? [])];
    const passed = carriers.slice(carrierCount(lowering, scope)).map(read);
    const through = (route: Route) =>
      follow(lowering, route, scope.node, passed.slice(0, carrierCount(lowering, route.scope)));
    body = select(read(door), [body, ...routes.map(through)]);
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
  if (node.type === "option" || node.type === "roulette") return lowerChoice(lowering, drawable(node), scope);
  return scope.layer?.pick ? lowerChoice(lowering, node, scope) : step(lowering, node);
}

export function orElse(lowering: Lowering, body: Step, item: Item | undefined): Step {
  return item?.else ? attempt(lowering, body, step(lowering, item.else), item.else) : body;
}

/** A line without a name is part of the routine around it, unless something calls it. */
export function layerStep(lowering: Lowering, layer: Layer): Step {
  if (needsArguments(layer)) return NOTHING;
  const scope = lowering.scope.scopes.of(layer);
  const isCalled = scope.generator || layer.params?.length || lowering.facts.calledLines.has(scope);
  return isCalled ? follow(lowering, { scope, gates: [] }, layer) : scopeBody(lowering, scope);
}

/** A routine without parameters that runs a generator, as a reference needs. */
export function standalone(lowering: Lowering, generator: Runnable): Routine {
  if (generator.kind === "table") {
    const { from } = generator;
    const make = () =>
      lowering.routine(pathOf(lowering, generator), from.owner, from.loc, () => drawStep(lowering, generator, from));
    return lowering.once(`column ${generator.column}`, from, make);
  }
  if (generator.kind === "plain") {
    const { binding } = generator;
    const make = () =>
      lowering.routine(pathOf(lowering, generator), binding.owner, binding.loc, () => text(plainText(binding)));
    return lowering.once("plain", binding, make);
  }
  const { scope, gates } = generator;
  const own =
    gates.length === 0 && !lowering.facts.suppliers.has(scope.scopes) ? routineOf(lowering, scope) : undefined;
  if (own?.parameters.length === 0) return own;
  const make = () =>
    lowering.routine(pathOf(lowering, generator), scope, scope.node.loc, () => follow(lowering, generator, scope.node));
  return lowering.once(`through ${gates.length}`, scope, make);
}

/** As `standalone`, but the host gives the arguments. */
export function entryRoutine(lowering: Lowering, generator: Runnable): Routine {
  if (generator.kind === "generator" && isRecord(generator.scope)) return recordsOf(lowering).entry(generator.scope);
  if (generator.kind !== "generator" || parametersIn(generator.scope).length === 0)
    return standalone(lowering, generator);
  const { scope, gates } = generator;
  const body = () => follow(lowering, generator, scope.node, passFromHost(lowering, scope));
  const make = () => lowering.routine(pathOf(lowering, generator), scope, scope.node.loc, body);
  return lowering.once(`entry through ${gates.length}`, scope, make);
}

function pathOf({ paths }: Lowering, generator: Runnable): string {
  if (generator.kind === "plain") return paths.ofGenerator(generator.binding);
  if (generator.kind === "generator") return paths.of(generator.scope);
  const { table, from, column } = generator;
  return paths.prefix(from.owner) + from.name + (column === undefined ? "" : `.${table.node.columns[column]}`);
}

export function reference(lowering: Lowering, generator: Runnable): Expression {
  const routine = standalone(lowering, generator);
  return lowering.once("reference", routine, () => {
    const name = lowering.referenceNames.claim(pathOf(lowering, generator));
    lowering.references.set(name, routine);
    return constant(new Reference(name));
  });
}

/**
 * Lets `&x` name any top-level generator of a module that needs no arguments. It comes first, so that these get their
 * own names.
 */
export function exposeByName(lowering: Lowering, top: Scope): void {
  for (const binding of top.generators.values()) {
    if (binding.kind !== "generator" || (binding.scope && argumentRange(binding.scope)[0] > 0)) continue;
    reference(lowering, generatorOf(binding));
  }
}

export function dereference(lowering: Lowering, node: Operation & { left: Node }): Step {
  const named = lowering.facts.meanings.get(node);
  if (named && isRunnable(named)) return generate(lowering, named, node);
  const at = lowering.site(node);
  const given = value(lowering, node.left);
  const prefix = constant(lowering.paths.prefix(lowering.scope.scopes.top));
  const target = isOnly(lowering.types.of(node.left), REFERENCE) ? given : builtin("qualify", [given, prefix], at);
  return { kind: "generate", target, at };
}
