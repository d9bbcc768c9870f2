/** A finite set of ways as sums and products, which gives its size and its i-th member. */

const Kind = { nothing: 0, rank: 1, digit: 2, product: 3, sum: 4 } as const;

/** Below this, indexes divide exactly as numbers, which is far faster than as big integers. */
export const SMALL = 2 ** 52;
const BIG_SMALL = BigInt(SMALL);

const NO_PARTS: Term[] = [];
const NO_STARTS: bigint[] = [];
const NO_NEAR_STARTS: number[] = [];

export class Term {
  /** The count as a number. It is exact as far as it is ever compared with a small index. */
  readonly size: number;
  readonly nearStarts: number[];

  constructor(
    readonly kind: number,
    readonly count: bigint,
    readonly parts = NO_PARTS,
    /** In a sum, the index of the first way of each part. */
    readonly starts = NO_STARTS,
    readonly rank = 0,
  ) {
    this.size = Number(count);
    this.nearStarts = starts === NO_STARTS ? NO_NEAR_STARTS : starts.map(Number);
  }
}

/** One way, with no decision. */
export const NOTHING = new Term(Kind.nothing, 1n);

/** One way, with one decision. */
export const fixed = (rank: number): Term => new Term(Kind.rank, 1n, NO_PARTS, NO_STARTS, rank);

/** One decision, which may fall in any of `count` ways. */
export const digit = (count: number): Term => new Term(Kind.digit, BigInt(count));

/** One after the other, the last changing fastest. The tree is balanced, so that few of its counts are large. */
export function product(factors: Term[]): Term {
  const real = factors.filter((factor) => factor !== NOTHING);
  const join = (from: number, to: number): Term => {
    if (to - from <= 1) return real[from] ?? NOTHING;
    const middle = (from + to) >> 1;
    const parts = [join(from, middle), join(middle, to)];
    return new Term(Kind.product, parts[0].count * parts[1].count, parts);
  };
  return join(0, real.length);
}

export function sum(parts: Term[]): Term {
  if (parts.length === 1) return parts[0];
  let count = 0n;
  const starts = parts.map((part) => {
    const start = count;
    count += part.count;
    return start;
  });
  return new Term(Kind.sum, count, parts, starts);
}

function lastNotAbove<Index extends number | bigint>(starts: Index[], index: Index): number {
  let low = 0;
  for (let high = starts.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= index) low = middle;
    else high = middle;
  }
  return low;
}

/** Turns an index into the rank of each decision. Its stacks are its own, since terms can be very deep. */
export class Unranker {
  /** The result, which the next call overwrites. */
  readonly ranks: number[] = [];
  private length = 0;
  private readonly terms: Term[] = [];
  private readonly indexes: number[] = [];

  unrank(root: Term, index: number | bigint): void {
    this.length = 0;
    if (typeof index === "number") this.unrankSmall(root, index);
    else this.unrankBig(root, index);
  }

  private unrankBig(root: Term, first: bigint): void {
    for (const pending: [Term, bigint][] = [[root, first]]; pending.length > 0; ) {
      const [term, index] = pending.pop() as [Term, bigint];
      const { kind, parts, starts } = term;
      if (index < BIG_SMALL || kind === Kind.digit) this.unrankSmall(term, Number(index));
      else if (kind === Kind.product) {
        const quotient = index / parts[1].count;
        pending.push([parts[1], index - quotient * parts[1].count], [parts[0], quotient]);
      } else {
        const part = lastNotAbove(starts, index);
        pending.push([parts[part], index - starts[part]]);
      }
    }
  }

  private unrankSmall(root: Term, first: number): void {
    const { terms, indexes, ranks } = this;
    let term = root;
    let index = first;
    for (let waiting = 0; ; ) {
      const { kind, parts } = term;
      if (kind === Kind.product) {
        const { size } = parts[1];
        const quotient = index < size ? 0 : Math.floor(index / size);
        terms[waiting] = parts[1];
        indexes[waiting++] = quotient === 0 ? index : index - quotient * size;
        term = parts[0];
        index = quotient;
      } else if (kind === Kind.sum) {
        const part = lastNotAbove(term.nearStarts, index);
        index -= term.nearStarts[part];
        term = parts[part];
      } else {
        if (kind !== Kind.nothing) ranks[this.length++] = kind === Kind.digit ? index : term.rank;
        if (waiting === 0) return;
        term = terms[--waiting];
        index = indexes[waiting];
      }
    }
  }
}
