/** Matches a sequence against runs of patterns with gaps between them: `[1 ... 4 5]` and `[1, *..., 4, 5]`. */
import { type Bindings, inTurn, keyOf, type Search, UNBOUND } from "./search.js";

/** Below this, trying every member of a pool is quicker than probing. */
const SMALL_POOL = 16;

/** Splits patterns at their gaps. A gap at either end leaves an empty run there. */
export function splitAtGaps<Pattern>(patterns: Pattern[], isGap: (pattern: Pattern) => boolean): Pattern[][] {
  const runs: Pattern[][] = [[]];
  for (const pattern of patterns) {
    if (isGap(pattern)) runs.push([]);
    else runs[runs.length - 1].push(pattern);
  }
  return runs;
}

/** Whether a sequence of this length has room for the runs, and no item to spare unless they have a gap. */
export function fitsLength(runs: unknown[][], length: number): boolean {
  const least = runs.reduce((sum, run) => sum + run.length, 0);
  return runs.length === 1 ? length === least : length >= least;
}

/** The ways that have reached a gap, indexed so that finding a repeated value takes linear time. */
class Pool {
  private readonly members: Bindings[] = [];
  private readonly byName = new Map<string, { count: number; byValue: Map<number, Bindings[]> }>();

  add(way: Bindings): void {
    this.members.push(way);
    for (const [name, value] of way) {
      const index = this.byName.get(name) ?? { count: 0, byValue: new Map() };
      this.byName.set(name, index);
      index.count += 1;
      if (!index.byValue.get(value)?.push(way)) index.byValue.set(value, [way]);
    }
  }

  /** Every member that `match` could accept, and few others. */
  candidates(search: Search, match: (way: Bindings) => Bindings[]): Bindings[] {
    if (this.members.length <= SMALL_POOL) return this.members;
    const names = [...this.byName].filter(([, { count }]) => count === this.members.length).map(([name]) => name);
    if (names.length === 0) return this.members;
    const found = new Set<Bindings>();
    for (const probed of search.probe(names, () => match(UNBOUND))) {
      const name = names.find((name) => probed.has(name));
      if (name === undefined) return this.members;
      for (const way of this.byName.get(name)?.byValue.get(probed.get(name) as number) ?? []) found.add(way);
    }
    return [...found];
  }
}

/**
 * Of all places where a run can end with the same bindings only the earliest matters, since a gap follows it.
 * So each run passes over the items once, and nothing is tried again.
 */
export function matchSequence<Pattern, Item>(
  search: Search,
  runs: Pattern[][],
  items: readonly Item[],
  bindings: Bindings,
  matchItem: (pattern: Pattern, item: Item, bindings: Bindings) => Bindings[],
): Bindings[] {
  if (!fitsLength(runs, items.length)) return [];
  let arrivals = [{ way: bindings, position: 0 }];
  for (const [index, run] of runs.entries()) {
    if (arrivals.length === 0) break;
    if (run.length === 0) continue;
    const latest = index === 0 ? 0 : items.length - run.length;
    const earliest = index === runs.length - 1 ? latest : 0;
    const pool = new Pool();
    const reached = new Map<string, { way: Bindings; position: number }>();
    let waiting = 0;
    // A way that binds nothing leaves every choice open, so no later one can do better.
    for (let start = Math.max(earliest, arrivals[0].position); start <= latest && !reached.has(""); start++) {
      while (waiting < arrivals.length && arrivals[waiting].position <= start) pool.add(arrivals[waiting++].way);
      const matchRun = (first: Bindings) =>
        inTurn(run, first, (part, way, i) => matchItem(part, items[start + i], way));
      for (const way of pool.candidates(search, matchRun).flatMap(matchRun)) {
        const key = keyOf(way);
        if (!reached.has(key)) reached.set(key, { way, position: start + run.length });
      }
    }
    arrivals = [...reached.values()];
  }
  return arrivals.map(({ way }) => way);
}
