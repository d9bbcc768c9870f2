/**
 * What Sexy labels and ReizQL references share. A match takes the names bound so far and gives every way in which it
 * can extend them. A name is forgotten after its last mention, so ways that differ only in the past become one.
 */

/** Each name with the identity of its value. */
export type Bindings = ReadonlyMap<string, number>;

export const UNBOUND: Bindings = new Map();

const BASE_STEPS = 2_000_000;
const STEPS_PER_NODE = 40;

/** Thrown when names can be bound in too many ways. No method is quick for every pattern that has names. */
export class SearchLimit extends Error {
  readonly code = "PATTERN_LIMIT";
  readonly hint = "use fewer names at once, or say more about what each stands for";

  constructor() {
    super("the names in this pattern can be bound in too many ways");
  }
}

export const keyOf = (bindings: Bindings): string =>
  bindings.size === 0
    ? ""
    : Array.from(bindings, ([name, identity]) => `${name}=${identity}`)
        .sort()
        .join();

export const distinct = (ways: Bindings[]): Bindings[] =>
  ways.length < 2 ? ways : [...new Map(ways.map((way) => [keyOf(way), way])).values()];

export function bind(bindings: Bindings, name: string, identity: number): Bindings[] {
  const bound = bindings.get(name);
  if (bound === undefined) return [new Map(bindings).set(name, identity)];
  return bound === identity ? [bindings] : [];
}

/** Carries the bindings through one match after another. */
export function inTurn<Part>(
  parts: Part[],
  bindings: Bindings,
  match: (part: Part, way: Bindings, index: number) => Bindings[],
): Bindings[] {
  let ways = [bindings];
  for (let i = 0; i < parts.length && ways.length > 0; i++)
    ways = distinct(ways.flatMap((way) => match(parts[i], way, i)));
  return ways;
}

export class Search {
  private readonly identities = new Map<string, number>();
  private steps: number;
  private probed: string[] = [];

  /** `lastMentions` holds the offset in the pattern from which each name is no longer needed. */
  constructor(
    private readonly lastMentions: ReadonlyMap<string, number>,
    treeSize = 0,
  ) {
    this.steps = BASE_STEPS + STEPS_PER_NODE * treeSize;
  }

  /** True within `probe`, where a match may accept too much but never too little. */
  get probing(): boolean {
    return this.probed.length > 0;
  }

  /** One number for each different description. */
  identify(description: string): number {
    if (!this.identities.has(description)) this.identities.set(description, this.identities.size);
    return this.identities.get(description) as number;
  }

  /** Counts work that names caused. A match costs one step, and one for each name that is bound. */
  spend(steps: number): void {
    this.steps -= steps;
    if (this.steps < 0) throw new SearchLimit();
  }

  /** Runs a match only to learn which values it would give to `names`. */
  probe(names: string[], match: () => Bindings[]): Bindings[] {
    const outer = this.probed;
    this.probed = [...new Set([...outer, ...names])];
    const ways = match();
    this.probed = outer;
    return ways;
  }

  /** Forgets the names that the pattern does not mention after `offset`, and merges the ways that are then alike. */
  settle(ways: Bindings[], offset: number): Bindings[] {
    if (ways.length === 0 || (ways.length === 1 && ways[0].size === 0)) return ways;
    const forget = (way: Bindings): Bindings => {
      let kept: Map<string, number> | undefined;
      for (const name of way.keys()) {
        if ((this.lastMentions.get(name) ?? 0) > offset || this.probed.includes(name)) continue;
        kept ??= new Map(way);
        kept.delete(name);
      }
      return kept ?? way;
    };
    return distinct(ways.map(forget));
  }
}
