import type { Item } from "../genson/nodes.js";
import type { GeneratorBinding, Scope } from "../genson/scope.js";
import { cached, type Facts } from "./facts.js";

/** Who mentions which generator. That settles the default entry, and which inner items a template can reach. */
export class Mentions {
  /** The top-level item that is being bound. */
  item?: Item;
  /** The inner items of templates, by what mentions them: the template itself, or another of its inner items. */
  private readonly inner = new Map<Scope, GeneratorBinding[]>();

  constructor(private readonly facts: Facts) {}

  add(generator: GeneratorBinding, from: Scope): void {
    const { owner } = generator;
    if (!owner.parent) {
      if (owner === from.scopes.top && generator.item !== this.item) this.facts.mentioned.add(generator);
      return;
    }
    if (owner.generator) return;
    let child = from;
    while (child.parent && child !== owner && child.parent !== owner) child = child.parent;
    const source = child.parent === owner && child.generator ? child : owner;
    cached(this.inner, source, () => []).push(generator);
  }

  warnOfUnreachable(template: Scope): void {
    const reached = new Set(this.inner.get(template));
    for (const { scope } of reached) for (const next of (scope && this.inner.get(scope)) ?? []) reached.add(next);
    for (const node of Object.values(template.layer?.decl ?? {})) {
      const generator = node.type === "layer" ? template.scopes.of(node).generator : undefined;
      if (!generator || reached.has(generator) || template.generators.get(generator.name) !== generator) continue;
      const message = `the line above never uses "${generator.name}", and nothing else can see it`;
      const hint = "a line with markup picks none of its children; it can only refer to them";
      this.facts.reporter(template).warning("UNREACHABLE", message, generator.loc, hint);
    }
  }
}
