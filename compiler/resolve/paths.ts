import type { GeneratorBinding, Scope, ScopeNode, Scopes, VariableBinding } from "../genson/scope.js";
import { cached, type Facts, known } from "./facts.js";

/** Hands out each name once. A repeat gets a number, as in `main.inner#2`. */
export class UniqueNames {
  private readonly counts = new Map<string, number>();

  claim(name: string): string {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return count === 1 ? name : this.claim(`${name}#${count}`);
  }
}

/** The dotted paths by which spans, references and saved state know things. They come from names alone. */
export class Paths {
  private readonly prefixes = new Map<Scopes, string>();
  private readonly paths = new Map<Scope, string>();
  /** The matcher that each arm belongs to, if that is `scoped`. */
  private readonly matchers = new Map<ScopeNode, string>();

  /** A module goes by the aliases of the shortest chain of imports that leads to it. */
  constructor({ root, units }: Facts) {
    for (const { scopes } of units) {
      for (const scope of scopes.all.values()) {
        for (const binding of scope.functions.values())
          if (binding.kind === "matcher" && binding.node.scoped)
            for (const arm of binding.node.branch) this.matchers.set(arm, binding.name);
      }
    }
    this.prefixes.set(root.scopes, "");
    const taken = new UniqueNames();
    for (const [scopes, prefix] of this.prefixes) {
      for (const { module, name } of scopes.imports) {
        if (module) cached(this.prefixes, module.scopes, () => `${taken.claim(prefix + name)}.`);
      }
    }
  }

  /** What goes before the names that are declared in a scope. A line without a name adds nothing to it. */
  prefix(scope: Scope): string {
    if (!scope.parent) return known(this.prefixes, scope.scopes);
    if (scope.generator) return `${this.of(scope)}.`;
    const matcher = this.matchers.get(scope.node);
    return this.prefix(scope.parent) + (matcher === undefined ? "" : `${matcher}.`);
  }

  of(scope: Scope): string {
    const { generator } = scope;
    if (generator && !generator.owner.parent) return this.ofGenerator(generator);
    if (generator) return cached(this.paths, scope, () => this.ofGenerator(generator));
    return this.prefix(scope).slice(0, -1) || "~";
  }

  /** The name by which the host sets a declared variable. An `extern` one has the same name wherever it stands. */
  ofInput({ owner, name, declaration }: VariableBinding): string {
    return declaration?.extern && !declaration.public ? name : this.prefix(owner) + name;
  }

  ofGenerator({ owner, name }: GeneratorBinding): string {
    return this.prefix(owner) + name;
  }
}
