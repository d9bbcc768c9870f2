export interface OddsRow {
  text: string;
  p: number;
  /** Present when `p` is an estimate. With 95% confidence, every row is within its error of the truth. */
  error?: number;
}

export interface Odds {
  /** The most likely first. */
  rows: OddsRow[];
  /** Whether the probabilities and their order were worked out rather than estimated. */
  exact: boolean;
  /** How many samples the estimate comes from, or 0. */
  samples: number;
  /** The probability of all that has no row, failures included. */
  rest: number;
  /** The probability that a sample fails. When texts are left out, it may be more. */
  failing: number;
}

/** What one method found. */
export interface Finding {
  rows: OddsRow[];
  failing: number;
  /** Whether every possible outcome has a row. */
  isWhole: boolean;
  samples?: number;
}

/** Sums in a different order differ in their last digits, which would split ties and print as 0.30000000000000004. */
export const tidy = (p: number): number => {
  const rounded = Number(p.toPrecision(12));
  return Math.abs(rounded - p) <= p * 1e-15 ? rounded : p;
};
