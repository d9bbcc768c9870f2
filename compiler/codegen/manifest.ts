/** Numbers what both units of a file must agree on: the variables that outlive a routine, the decks and the domains. */
import { type Manifest, Root, type StoredDeck, type StoredVariable } from "../../bytecode/format.js";
import { MAX_OPERAND } from "../../bytecode/opcodes.js";
import type { Domain } from "../../runtime-lib/values.js";
import type { Deck, Entry, Routine, StepOf, Tree, Variable, VariableType } from "../tree/nodes.js";
import { eachNode, type TreeNode } from "../tree/walk.js";

/** Repeated names get a number, so that saved state can tell the options apart. */
function optionNames({ options }: StepOf<"weighted">): string[] {
  const seen = new Map<string, number>();
  return options.map(({ name = "" }) => {
    const earlier = seen.get(name) ?? 0;
    seen.set(name, earlier + 1);
    return earlier > 0 ? `${name}\n${earlier}` : name;
  });
}

function storeDeck({ name, mode, count }: Deck, size: number, options?: string[]): StoredDeck {
  return { name, mode: count ? "recent" : mode, count: count && Math.min(count, MAX_OPERAND), size, options };
}

/** The default entry and then the others, as they stand in `roots`. */
export function startsOf(tree: Tree): Pick<Entry, "parameters" | "available" | "columns">[] {
  return [(tree.main && tree.entries.find(({ routine }) => routine === tree.main)) ?? tree, ...tree.entries];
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

    const stored = new Map<Deck, StoredDeck>();
    const note = (node: TreeNode) => {
      if (node.kind === "weighted" && node.deck)
        stored.set(
          node.deck,
          storeDeck(node.deck, node.options.length, node.deck.once ? optionNames(node) : undefined),
        );
      // A deck that is counted and never dealt has nothing to keep.
      if (node.kind === "available" && node.weights.length > 0 && !stored.has(node.deck))
        stored.set(node.deck, storeDeck(node.deck, node.size));
    };
    for (const { body } of computing) eachNode(body, note);
    const decks = [...stored].sort(([, one], [, other]) => Number(!one.options) - Number(!other.options));
    this.decks = new Map(decks.map(([deck], i) => [deck, i]));
    this.storedDecks = decks.map(([, deck]) => deck);
    for (const { type } of variables) if (typeof type === "object") this.domain(type);
  }

  domain = (domain: Domain): number => {
    if (!this.domains.has(domain)) this.domains.set(domain, this.domains.size);
    return this.domains.get(domain) as number;
  };

  /** Call it last, when the code has named all its domains. */
  manifest(): Manifest {
    const { entries, references } = this.tree;
    const storeType = (type?: VariableType) => (typeof type === "object" ? this.domain(type) : type);
    const starts = startsOf(this.tree);
    const parameters = starts.flatMap((start, i) =>
      (start.parameters ?? []).map(({ name, type, required, input }) => ({
        root: Root.main + i,
        name,
        type: storeType(type),
        required: required || undefined,
        register: this.variables.get(input) as number,
      })),
    );
    const records = starts.flatMap(({ columns }, i) => (columns ? { root: Root.main + i, columns } : []));
    let nextRoot = Root.entries + entries.length + references.size;
    const stored = (variable: Variable): StoredVariable => ({
      name: variable.name,
      lifetime: variable.lifetime as StoredVariable["lifetime"],
      type: storeType(variable.type),
      public: variable.public || undefined,
    });
    return {
      entries: entries.map(({ name }) => name),
      references: [...references.keys()],
      parameters: parameters.length > 0 ? parameters : undefined,
      records: records.length > 0 ? records : undefined,
      available: starts.map(({ available = 1 }) => (typeof available === "number" ? available : -nextRoot++)),
      variables: [...this.variables.keys()].map(stored),
      decks: this.storedDecks,
      domains: [...this.domains.keys()],
      limits: this.tree.limits ?? {},
    };
  }
}
