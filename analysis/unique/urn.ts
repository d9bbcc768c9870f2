/**
 * Draws ways by their weights, less those that were taken out. Each decision is made as a series of halvings, and a
 * binary tree holds the share that is left below each halving. Nothing is ever subtracted, so a way of weight 1e-12 is
 * drawn as exactly as any other once the heavy ones are gone.
 */
import { draw, fraction, TWO_TO_32 } from "../../runtime-lib/random.js";
import type { Director, Weights } from "../../vm/engine/machine.js";

/** What stands in place of a node. */
const WHOLE = 0;
const EMPTY = -1;

/** The node above the tree, whose first child is the root. */
const TOP = 1;

/** At 16 bytes each. Memory that is never touched costs nothing. */
const MOST_NODES = 9_000_000;

/** A heap of partial sums: the children of `i` are `2i` and `2i + 1`, and the weights are the second half. */
function sumsOf(weights: ArrayLike<number>): Float64Array {
  const leaves = 2 ** Math.ceil(Math.log2(weights.length));
  const sums = new Float64Array(2 * leaves);
  sums.set(weights, leaves);
  for (let i = leaves - 1; i > 0; i--) sums[i] = sums[2 * i] + sums[2 * i + 1];
  return sums;
}

export class Urn implements Director {
  private readonly children = new Int32Array(2 * MOST_NODES);
  /** For a free node, the next free one. */
  private readonly shares = new Float64Array(MOST_NODES);
  private firstFree = 0;
  private unused = TOP + 1;
  private room = MOST_NODES - this.unused;
  private readonly tableSums = new Map<Weights, Float64Array>();

  /** The halvings of the way in hand: the side taken, and the chances of the lower and the upper side. */
  private readonly sides: number[] = [];
  private readonly chances: number[] = [];
  private readonly path: number[] = [];
  private depth = 0;
  private node = WHOLE;
  private canRemove = true;

  constructor(private readonly random: Int32Array) {}

  get isEmpty(): boolean {
    return this.children[2 * TOP] === EMPTY;
  }

  begin(): void {
    this.node = this.children[2 * TOP];
    this.depth = 0;
    this.canRemove = true;
  }

  /** A side that is not empty keeps some weight, however small. */
  private weightOf(node: number, chance: number): number {
    if (node === EMPTY) return 0;
    return Math.max(node === WHOLE ? chance : chance * this.shares[node], Number.MIN_VALUE);
  }

  private halve(lowWeight: number, highWeight: number): number {
    const { node, children, chances } = this;
    const total = lowWeight + highWeight;
    chances[2 * this.depth] = lowWeight / total;
    chances[2 * this.depth + 1] = highWeight / total;
    const low = this.weightOf(children[2 * node], chances[2 * this.depth]);
    const high = this.weightOf(children[2 * node + 1], chances[2 * this.depth + 1]);
    const side = Number((draw(this.random) >>> 0) / TWO_TO_32 >= low / (low + high));
    this.sides[this.depth++] = side;
    this.node = children[2 * node + side];
    return side;
  }

  choose(count: number, weights: Weights): number {
    if (!weights) return this.below(count);
    const sums = this.tableSums.get(weights) ?? sumsOf(weights);
    if (!Array.isArray(weights)) this.tableSums.set(weights, sums);
    let at = 1;
    while (2 * at < sums.length) {
      const [low, high] = [sums[2 * at], sums[2 * at + 1]];
      at = 2 * at + (low === 0 ? 1 : high === 0 ? 0 : this.halve(low, high));
    }
    return at - sums.length / 2;
  }

  below(bound: number): number {
    let first = 0;
    for (let count = bound; count > 1; ) {
      const half = Math.floor(count / 2);
      const side = this.halve(half, count - half);
      first += side * half;
      count = side === 0 ? half : count - half;
    }
    return first;
  }

  fraction(): number {
    this.canRemove = false;
    this.node = WHOLE;
    return fraction(this.random);
  }

  private allocate(): number {
    const node = this.firstFree || this.unused++;
    this.firstFree &&= this.shares[node];
    this.children.fill(WHOLE, 2 * node, 2 * node + 2);
    this.room--;
    return node;
  }

  /** Takes out the way that was just drawn, if it has no fraction in it and there is room. */
  remove(): void {
    const { children, shares, sides, chances, path, depth } = this;
    if (!this.canRemove || depth > this.room) return;
    let link = 2 * TOP;
    for (let i = 0; i < depth; i++) {
      path[i] = link;
      if (children[link] === WHOLE) children[link] = this.allocate();
      link = 2 * children[link] + sides[i];
    }
    children[link] = EMPTY;
    for (let i = depth - 1; i >= 0; i--) {
      const node = children[path[i]];
      const low = this.weightOf(children[2 * node], chances[2 * i]);
      shares[node] = low + this.weightOf(children[2 * node + 1], chances[2 * i + 1]);
      if (shares[node] > 0) continue;
      children[path[i]] = EMPTY;
      shares[node] = this.firstFree;
      this.firstFree = node;
      this.room++;
    }
  }
}
