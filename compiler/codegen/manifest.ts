/** Numbers what both units of a file must agree on: the variables that outlive a routine, the decks and the domains. */
import type { Manifest, StoredDeck, StoredVariable } from "../../bytecode/format.js";
import type { Domain } from "../../runtime-lib/values.js";
import type { Deck, Routine, StepOf, Tree, Variable } from "../tree/nodes.js";
import { eachNode } from "../tree/walk.js";

/** Repeated names get a number, so that saved state can tell the options apart. */
function optionNames({ options }: StepOf<"weighted">): string[] {
  const seen = new Map<string, number>();
  return options.map(({ name = "" }) => {
    const earlier = seen.get(name) ?? 0;
    seen.set(name, earlier + 1);
    return earlier > 0 ? `${name}\n${earlier}` : name;
  });
}

export class Numbering {
  readonly variables: Map<Variable, number>;
  readonly decks: Map<Deck, number>;
  private readonly domains = new Map<Domain, number>();
  private readonly storedDecks: StoredDeck[];

  /** `computing` holds every routine that may have a deck. */
  constructor(
    private readonly tree: Tree,
    computing: Routine[],
  ) {
    const outlivesSample = ({ lifetime }: Variable) => Number(lifetime !== "sample");
    const variables = tree.variables.toSorted((one, other) => outlivesSample(other) - outlivesSample(one));
    this.variables = new Map(variables.map((variable, i) => [variable, i]));

    const draws = new Map<Deck, StepOf<"weighted">>();
    for (const { body } of computing)
      eachNode(body, (node) => node.kind === "weighted" && node.deck && draws.set(node.deck, node));
    const decks = [...draws].sort(([one], [other]) => Number(other.once) - Number(one.once));
    this.decks = new Map(decks.map(([deck], i) => [deck, i]));
    this.storedDecks = decks.map(([{ name, mode, once }, draw]) => ({
      name,
      mode,
      size: draw.options.length,
      options: once ? optionNames(draw) : undefined,
    }));
    for (const { type } of variables) if (typeof type === "object") this.domain(type);
  }

  domain = (domain: Domain): number => {
    if (!this.domains.has(domain)) this.domains.set(domain, this.domains.size);
    return this.domains.get(domain) as number;
  };

  /** Call it last, when the code has named all its domains. */
  manifest(): Manifest {
    const stored = (variable: Variable): StoredVariable => ({
      name: variable.name,
      lifetime: variable.lifetime as StoredVariable["lifetime"],
      type: typeof variable.type === "object" ? this.domain(variable.type) : variable.type,
      public: variable.public || undefined,
    });
    return {
      entries: this.tree.entries.map(({ name }) => name),
      references: [...this.tree.references.keys()],
      variables: [...this.variables.keys()].map(stored),
      decks: this.storedDecks,
      domains: [...this.domains.keys()],
      limits: this.tree.limits ?? {},
    };
  }
}
