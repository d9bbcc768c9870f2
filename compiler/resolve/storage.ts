/** Decides where each variable and deck lives, and by what name the host and saved state know it. */
import { type Domain, DomainValue } from "../../runtime-lib/values.js";
import type { Picking } from "../genson/nodes.js";
import type { DomainBinding, Scope, VariableBinding } from "../genson/scope.js";
import type { Deck, Variable } from "../tree/nodes.js";
import { cached, type Facts } from "./facts.js";
import { type Paths, UniqueNames } from "./paths.js";

export interface Stored {
  value: Variable;
  /** A reference to the generator that the variable holds, or nil while it holds a value. */
  held?: Variable;
  /** What the host has set. An undeclared variable that never changes is its own input. */
  input?: Variable;
}

export class Storage {
  /** Every variable that is not local. */
  readonly variables: Variable[] = [];
  private readonly stored = new Map<VariableBinding, Stored>();
  private readonly inputs = new Map<string, Variable>();
  private readonly domains = new Map<DomainBinding, DomainValue>();
  private readonly decks = new Map<object, Deck>();
  private readonly claimed = new Set<VariableBinding>();
  private readonly names = new UniqueNames();
  private readonly deckNames = new UniqueNames();
  private readonly domainNames = new UniqueNames();

  /** Names are given in source order, the root first, so that they do not depend on what runs what. */
  constructor(
    private readonly facts: Facts,
    private readonly paths: Paths,
  ) {
    for (const { scopes } of facts.units.toReversed()) {
      for (const scope of scopes.all.values()) {
        const pick = scope.layer?.pick;
        if (pick) this.deckFor(scope, paths.of(scope), pick);
        for (const binding of scope.functions.values()) if (binding.kind === "domain") this.lowest(binding);
        for (const variable of scope.variables.values()) this.of(variable);
      }
    }
    for (const variable of facts.undeclared) this.of(variable);
  }

  of(variable: VariableBinding): Stored {
    return cached(this.stored, variable, () => this.allocate(variable));
  }

  deck(scope: Scope): Deck | undefined {
    return this.decks.get(scope);
  }

  /** The deck of whatever holds a `#pick`, such as a scope or a table. `best` alone has no state, and so no deck. */
  deckFor(holder: object, name: string, { mode, count = 1, once = false }: Picking): Deck | undefined {
    if (!mode) return undefined;
    const more = mode === "fresh" && count > 1 && { count };
    return cached(this.decks, holder, () => ({ name: this.deckNames.claim(name), mode, once, ...more }));
  }

  /** What the host supplies has one name in the whole program, wherever it is declared. */
  input(name: string, traits?: Pick<Variable, "type" | "at">): Variable {
    return cached(this.inputs, name, () => this.add({ name, lifetime: "input", ...traits }));
  }

  /** What carries the host's value for a parameter. All entries share it, so it has no type. */
  parameter(name: string): Variable {
    return this.input(`(${name})`);
  }

  /** A variable of the resolver's own that outlives a call. */
  unnamed(): Variable {
    return this.add({ name: "", lifetime: "sample" });
  }

  /** The locals that a variable takes up, the first time that a routine asks for them. */
  claim(variable: VariableBinding): Variable[] {
    const isNew = !this.claimed.has(variable);
    this.claimed.add(variable);
    return isNew ? this.locals(variable) : [];
  }

  locals(variable: VariableBinding): Variable[] {
    const { value, held } = this.of(variable);
    return value.lifetime !== "local" ? [] : held ? [value, held] : [value];
  }

  /** The lowest value of a domain, which is the default of its variables and stands for the domain in calls. */
  lowest(binding: DomainBinding): DomainValue {
    return cached(this.domains, binding, () => {
      const domain: Domain = {
        name: this.domainNames.claim(this.paths.prefix(binding.owner) + binding.name),
        ranges: binding.node.branch.flatMap(({ string, range }) =>
          range.map(([low, high]) => ({ low, high, label: string })),
        ),
      };
      const lowest = domain.ranges.reduce((least, { low }) => Math.min(least, low), domain.ranges[0]?.low ?? 0);
      return new DomainValue(domain, lowest);
    });
  }

  private add(variable: Variable): Variable {
    if (variable.lifetime !== "local") this.variables.push(variable);
    return variable;
  }

  private allocate(variable: VariableBinding): Stored {
    const { facts } = this;
    const { declaration, owner } = variable;
    const { type: declared, holds, writes } = facts.variable(variable);
    const type = typeof declared === "object" ? this.lowest(declared).domain : declared;
    const at = facts.site(owner, variable.loc);
    const path = this.paths.prefix(owner) + variable.name;
    const isUndeclared = facts.undeclared.has(variable);

    const inputName = isUndeclared ? variable.name : this.paths.ofInput(variable);
    const input = facts.isInput(variable) ? this.input(inputName, { type, at }) : undefined;
    if (input && isUndeclared && writes.length === 0) return { value: input, input };

    const lifetime = declaration?.once ? "sampler" : declaration?.public || !owner.parent ? "sample" : "local";
    const name = lifetime === "local" ? variable.name : this.names.claim(path);
    const value = this.add({ name, lifetime, type, public: declaration?.public, at });
    if (!holds || facts.alwaysHeld(variable)) return { value, input };
    return { value, input, held: this.add({ name: lifetime === "sampler" ? `*${name}` : "", lifetime }) };
  }
}
