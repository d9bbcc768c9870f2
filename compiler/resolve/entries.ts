/** Settles what a module runs when no generator is named, and what a caller may name. */
import { checkpoint } from "../checkpoint.js";
import { lookUp } from "../genson/lookup.js";
import type { Item } from "../genson/nodes.js";
import { normalName, parsePath } from "../genson/path.js";
import type { GeneratorBinding, Scope } from "../genson/scope.js";
import { didYouMean } from "../suggest.js";
import { NOTHING } from "../tree/build.js";
import type { Step, Tree } from "../tree/nodes.js";
import { type Candidate, choose, lowerChoice } from "./choices.js";
import { canRun, type Facts, type Generating, generatorOf, routeOf } from "./facts.js";
import { generate, orElse, standalone } from "./generators.js";
import type { Lowering } from "./lowering.js";
import { step } from "./steps.js";

function topLevel(top: Scope, name: string): GeneratorBinding | undefined {
  const binding = top.generators.get(normalName(name));
  return binding?.kind === "generator" ? binding : undefined;
}

/** The generator that a module runs by its own word, or by the name `main`. */
export function statedEntry(top: Scope): GeneratorBinding | undefined {
  const { entry, default: fallback } = top.scopes.module;
  return entry === undefined && fallback ? undefined : topLevel(top, entry ?? "main");
}

export function generatorOfItem(top: Scope, item: Item): GeneratorBinding | undefined {
  const name = item.name ?? (item.value.type === "layer" ? item.value.name : undefined);
  return name === undefined ? undefined : topLevel(top, name);
}

/** The items that nothing mentions. A module that states no entry picks among them. */
export const freeItems = (facts: Facts, top: Scope): Item[] =>
  top.scopes.module.items.filter((item) => !facts.mentioned.has(generatorOfItem(top, item) as GeneratorBinding));

export function defaultEntry(lowering: Lowering, top: Scope): Step {
  const { module } = top.scopes;
  const { items, default: fallback } = module;
  const stated = statedEntry(top);
  if (stated) return generate(lowering, generatorOf(stated), stated);
  if (fallback?.type === "option" || fallback?.type === "roulette") return lowerChoice(lowering, fallback, top);
  if (fallback) return step(lowering, fallback);

  const candidate = (item: Item): Candidate => {
    const { weight, value } = item;
    const generator = generatorOfItem(top, item);
    if (generator?.scope) {
      return { weight, value, name: generator.name, lower: () => generate(lowering, generatorOf(generator), item) };
    }
    return item.else ? { weight, value, lower: () => orElse(lowering, step(lowering, value), item) } : item;
  };
  const free = freeItems(lowering.facts, top);
  if (free.length > 0) return choose(lowering, free.map(candidate), module, top);
  return items.length > 0 ? choose(lowering, [{ ...candidate(items[0]), weight: undefined }], module) : NOTHING;
}

/** Finds the entries that are to be kept. A name may be a path, such as `hero.title`. */
export function findEntries(facts: Facts, names: string[]): Map<string, Generating> {
  const top = facts.root;
  const entries = new Map<string, Generating>();
  for (const name of names) {
    const binding = topLevel(top, name);
    const found = binding ? undefined : lookUp(top, parsePath(name).steps, "generator");
    const generator = binding ? generatorOf(binding) : found?.rest.length === 0 ? routeOf(found.trail) : undefined;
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

/** With `kept`, only those remain, and the first is the default unless the module's own is among them. */
export function lowerEntries(lowering: Lowering, kept: Map<string, Generating>): Pick<Tree, "main" | "entries"> {
  const top = lowering.facts.root;
  const stated = statedEntry(top);
  if (kept.size > 0) {
    const entries = [...kept].map(([name, generator]) => ({ name, routine: standalone(lowering, generator) }));
    return { main: (entries.find(({ name }) => name === stated?.name) ?? entries[0]).routine, entries };
  }
  const entries = [...top.generators.values()].flatMap((binding) => {
    checkpoint();
    if (binding.kind !== "generator") return [];
    const { name, scope, item } = binding;
    return scope || item?.name !== name ? { name, routine: standalone(lowering, generatorOf(binding)) } : { name };
  });
  if (stated) return { main: standalone(lowering, generatorOf(stated)), entries };
  if (!canRun(top.scopes.module)) return { entries };
  return { main: standalone(lowering, { kind: "generator", scope: top, gates: [] }), entries };
}
