/**
 * The cards that a large `unique` deck has dealt, as a binary tree that never changes once made. A draw copies one path,
 * so it takes logarithmic time whatever the weights, and keeping the state of a sampler takes none.
 *
 * Places are numbered as in a heap: the root is 1, the children of `p` are `2p` and `2p + 1`, and card `c` is the leaf
 * `size + c`. Only the paths to dealt cards exist.
 */
import type { Table } from "../../bytecode/format.js";
import type { Unit } from "../../bytecode/unit.js";

export interface Pile {
  low?: Pile;
  high?: Pile;
  /** The weight that is left below it, once that has been worked out from these sums. */
  weight: number;
  sums?: Float64Array;
}

const depthOf = (place: number): number => 31 - Math.clz32(place);

export function hasLeaf(root: Pile | undefined, leaf: number): boolean {
  let pile = root;
  for (let bit = depthOf(leaf); pile && bit-- > 0; ) pile = (leaf >> bit) & 1 ? pile.high : pile.low;
  return pile !== undefined;
}

export function withLeaf(pile: Pile | undefined, leaf: number, depth = depthOf(leaf)): Pile {
  const copy: Pile = { low: pile?.low, high: pile?.high, weight: 0, sums: undefined };
  if (depth === 0) return copy;
  if ((leaf >> (depth - 1)) & 1) copy.high = withLeaf(copy.high, leaf, depth - 1);
  else copy.low = withLeaf(copy.low, leaf, depth - 1);
  return copy;
}

const knownSums = new WeakMap<Table, Float64Array>();

/** For each place, the weight of all the cards below it. They are scaled so that no sum overflows. */
export function sumsOf(table: Table, { numbers }: Unit): Float64Array {
  let sums = knownSums.get(table);
  if (sums) return sums;
  const { count, weights } = table;
  sums = new Float64Array(2 * count).fill(1);
  if (weights >= 0)
    for (let card = 0; card < count; card++) sums[count + card] = numbers[weights + card] / 2 ** 32 || Number.MIN_VALUE;
  for (let place = count - 1; place > 0; place--) sums[place] = sums[2 * place] + sums[2 * place + 1];
  knownSums.set(table, sums);
  return sums;
}

/** Weights are added up and never taken away, so a light card keeps its odds when the heavy ones have gone. */
function weightLeft(pile: Pile | undefined, sums: Float64Array, place: number): number {
  if (!pile) return sums[place];
  if (pile.sums !== sums && 2 * place < sums.length)
    pile.weight = weightLeft(pile.low, sums, 2 * place) + weightLeft(pile.high, sums, 2 * place + 1);
  pile.sums = sums;
  return pile.weight;
}

/** The leaf that lies at this fraction of the weight that is left. */
export function drawLeaf(root: Pile | undefined, sums: Float64Array, fraction: number): number {
  let point = fraction * weightLeft(root, sums, 1);
  let place = 1;
  for (let pile = root; 2 * place < sums.length; ) {
    place *= 2;
    const low = weightLeft(pile?.low, sums, place);
    if (point < low || weightLeft(pile?.high, sums, place + 1) === 0) pile = pile?.low;
    else {
      point -= low;
      pile = pile?.high;
      place++;
    }
  }
  return place;
}
