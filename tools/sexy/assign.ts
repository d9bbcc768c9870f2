/**
 * Gives each pattern of a set a different item, from among its candidates and outside `taken`, by augmenting paths.
 * Returns which pattern has each item, or the index of the first pattern that can get none.
 */
export function assignItems(candidates: number[][], taken: ReadonlySet<number>): Map<number, number> | number {
  const owners = new Map<number, number>();
  const owned: number[] = [];
  for (const newcomer of candidates.keys()) {
    const wantedBy = new Map<number, number>();
    const queue = [newcomer];
    let free: number | undefined;
    for (let i = 0; i < queue.length && free === undefined; i++) {
      for (const item of candidates[queue[i]]) {
        if (taken.has(item) || wantedBy.has(item)) continue;
        wantedBy.set(item, queue[i]);
        const owner = owners.get(item);
        if (owner === undefined) free ??= item;
        else queue.push(owner);
      }
    }
    if (free === undefined) return newcomer;
    while (free !== undefined) {
      const pattern = wantedBy.get(free) as number;
      owners.set(free, pattern);
      [owned[pattern], free] = [free, owned[pattern]];
    }
  }
  return owners;
}
