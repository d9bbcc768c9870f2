/** Settles what a module runs when no generator is named, and what a caller may name. */

import { checkpoint } from "../checkpoint.js";
import { lookUp } from "../genson/lookup.js";
import type { Item } from "../genson/nodes.js";
import { normalName, parsePath } from "../genson/path.js";
import { columnsOf, isRecord } from "../genson/records.js";
import type { GeneratorBinding, Scope } from "../genson/scope.js";
import { didYouMean } from "../suggest.js";
import { NOTHING } from "../tree/build.js";
import type { Entry, Step, Tree } from "../tree/nodes.js";
import { describeParameters } from "./arguments.js";
import { availableToHost } from "./available.js";
import { drawingOf } from "./bind-draws.js";
import { type Candidate, choose, lowerChoice } from "./choices.js";
import { canRun, type Facts, type Generating, generatorOf, type Runnable, routeOf } from "./facts.js";
import { last } from "./found.js";
import { entryRoutine, generate, orElse, standalone } from "./generators.js";
import type { Lowering } from "./lowering.js";
import { argumentRange, drawable, needsArguments, parametersIn, signature } from "./parameters.js";
import { storedColumns } from "./records/columns.js";
import { step } from "./steps.js";
import { refusalOf } from "./supplied.js";
import { drawableRows } from "./tables.js";

function topLevel(top: Scope, name: string): GeneratorBinding | undefined {
  const binding = top.generators.get(normalName(name));
  return binding?.kind === "generator" ? binding : undefined;
}

/** The generator that a module runs by its own word, or by the name `main`. */
export function statedEntry(top: Scope): GeneratorBinding | undefined {
  const { entry, default: fallback } = top.scopes.module;
  return entry === undefined && fallback ? undefined : topLevel(top, entry ?? "main");
}

const isRecordItem = ({ value }: Item): boolean => value.type === "layer" && value.record === true;

/** The records that a module would start from: its only one, or those that nothing mentions. */
export function startingRecords(facts: Facts, top: Scope): GeneratorBinding[] {
  const { items, default: fallback } = top.scopes.module;
  if (facts.records.length === 0 || fallback || statedEntry(top)) return [];
  const records = items.filter(isRecordItem);
  const free = unmentioned(facts, top).filter(isRecordItem);
  return (free.length > 0 ? free : records).flatMap((item) => generatorOfItem(top, item) ?? []);
}

export function generatorOfItem(top: Scope, item: Item): GeneratorBinding | undefined {
  const name = item.name ?? (item.value.type === "layer" ? item.value.name : undefined);
  return name === undefined ? undefined : topLevel(top, name);
}

export const unmentioned = (facts: Facts, top: Scope): Item[] =>
  top.scopes.module.items.filter((item) => !facts.mentioned.has(generatorOfItem(top, item) as GeneratorBinding));

/** The items that nothing mentions and that need no arguments. A module that states no entry picks among them. */
export const freeItems = (facts: Facts, top: Scope): Item[] =>
  unmentioned(facts, top).filter(({ value }) => !needsArguments(value));

/** The generator with parameters that a module always starts from, if there is one. The host then gives them. */
export function entryWithParameters(facts: Facts, top: Scope): GeneratorBinding | undefined {
  const { items, default: fallback } = top.scopes.module;
  let start = statedEntry(top);
  if (!start && !fallback && items.some(({ value }) => value.type === "layer" && value.params?.length)) {
    const free = freeItems(facts, top);
    const isPicked = free.length > 1 || free[0]?.weight;
    start = isPicked ? undefined : generatorOfItem(top, free[0] ?? unmentioned(facts, top)[0] ?? items[0]);
  }
  return start?.scope && parametersIn(start.scope).length > 0 ? start : undefined;
}

export function defaultEntry(lowering: Lowering, top: Scope): Step {
  const { module } = top.scopes;
  const { items, default: fallback } = module;
  const records = startingRecords(lowering.facts, top);
  const stated = records.length === 1 ? records[0] : statedEntry(top);
  if (stated) return generate(lowering, generatorOf(stated), stated);
  if (fallback?.type === "option" || fallback?.type === "roulette")
    return lowerChoice(lowering, drawable(fallback), top);
  if (fallback) return step(lowering, fallback);

  const free = freeItems(lowering.facts, top).map((item) => candidateOf(lowering, top, item));
  if (free.length > 0) return choose(lowering, free, module, top);
  if (items.length === 0) return NOTHING;
  return choose(lowering, [{ ...candidateOf(lowering, top, items[0]), weight: undefined }], module);
}

export function candidateOf(lowering: Lowering, top: Scope, item: Item): Candidate {
  const { weight, value } = item;
  const generator = generatorOfItem(top, item);
  if (generator?.scope) {
    return { weight, value, name: generator.name, lower: () => generate(lowering, generatorOf(generator), item) };
  }
  return item.else ? { weight, value, lower: () => orElse(lowering, step(lowering, value), item) } : item;
}

/** Finds the entries that are to be kept. A name may be a path, such as `hero.title`, or that of a table. */
export function findEntries(facts: Facts, names: string[]): Map<string, Runnable> {
  const top = facts.root;
  const entries = new Map<string, Runnable>();
  for (const name of names) {
    const binding = topLevel(top, name);
    const found = binding ? undefined : lookUp(top, parsePath(name).steps, "generator");
    const generator = binding
      ? generatorOf(binding)
      : found?.rest.length === 0
        ? (drawingOf(last(found)) ?? routeOf(found.trail))
        : undefined;
    const closed = generator?.kind === "generator" && generator.gates.find((gate) => argumentRange(gate)[0] > 0);
    if (closed) {
      const outer = signature(closed.generator?.name ?? "", closed);
      const message = `"${name}" lies within ${outer}, which needs arguments, so it cannot be an entry`;
      facts.reporter(top).error("ARGUMENT_COUNT", message, closed.node.loc, "move it to the top level");
      continue;
    }
    const refusal = generator?.kind === "generator" && refusalOf(facts, generator.scope);
    if (refusal) {
      const { code, message, hint } = refusal;
      facts.reporter(top).diagnostics.push({ code, severity: "error", message, ...(hint ? { hint } : {}) });
      continue;
    }
    if (generator) {
      facts.noteRoute(generator);
      entries.set(normalName(name), generator);
      continue;
    }
    const hint = didYouMean(name, top.generators.keys());
    const message = `there is no generator named "${name}"`;
    facts.reporter(top).diagnostics.push({ code: "NO_ENTRY", severity: "error", message, ...(hint ? { hint } : {}) });
  }
  return entries;
}

/** The generators whose parameters the host may give. */
export function hostedScopes({ root }: Facts, kept: Map<string, Runnable>): Set<Scope> {
  const all = kept.size > 0 ? kept.values() : root.generators.values();
  const hosted = new Set<Scope>();
  for (const each of all)
    if (each.kind === "generator" && each.scope && parametersIn(each.scope).length > 0) hosted.add(each.scope);
  return hosted;
}

function lowerEntry(lowering: Lowering, name: string, generator: Runnable): Entry {
  const routine = entryRoutine(lowering, generator);
  if (generator.kind === "table") {
    const { from } = generator;
    const count = (): Step => ({ kind: "print", value: drawableRows(lowering, generator, from) });
    return { name, routine, available: lowering.routine(`available(${name})`, from.owner, from.loc, count) };
  }
  if (generator.kind === "generator" && isRecord(generator.scope)) {
    const members = columnsOf(generator.scope).map((one) => ({
      name: one.name,
      type: lowering.facts.variable(one).column?.type,
    }));
    return { name, routine, columns: storedColumns(members) };
  }
  const parameters = generator.kind === "plain" ? [] : describeParameters(lowering, generator.scope);
  const isSupplied = generator.kind === "generator" && lowering.facts.suppliers.has(generator.scope.scopes);
  const available = isSupplied ? undefined : availableToHost(lowering, generator);
  return parameters.length > 0 ? { name, routine, available, parameters } : { name, routine, available };
}

/** With `kept`, only those remain, and the first is the default unless the module's own is among them. */
export function lowerEntries(
  lowering: Lowering,
  kept: Map<string, Runnable>,
): Pick<Tree, "main" | "entries" | "available"> {
  const top = lowering.facts.root;
  const stated = statedEntry(top);
  if (kept.size > 0) {
    const entries = [...kept].map(([name, generator]) => lowerEntry(lowering, name, generator));
    return { main: (entries.find(({ name }) => name === stated?.name) ?? entries[0]).routine, entries };
  }
  const entries = [...top.generators.values()].flatMap((binding) => {
    checkpoint();
    const drawing = drawingOf(binding);
    if (drawing) return lowerEntry(lowering, binding.name, drawing);
    if (binding.kind !== "generator") return [];
    const { name, scope, item } = binding;
    return scope || item?.name !== name ? lowerEntry(lowering, name, generatorOf(binding)) : { name };
  });
  // Rows of different records would make no table, so the caller has to choose.
  const records = startingRecords(lowering.facts, top);
  if (records.length > 1) return { entries };
  const start = stated ?? records[0] ?? entryWithParameters(lowering.facts, top);
  if (start) return { main: entryRoutine(lowering, generatorOf(start)), entries };
  if (!canRun(top.scopes.module)) return { entries };
  const whole: Generating = { kind: "generator", scope: top, gates: [] };
  return { main: standalone(lowering, whole), entries, available: availableToHost(lowering, whole) };
}
