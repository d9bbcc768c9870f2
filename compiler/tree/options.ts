/** Arithmetic on the options of choices, and the picks that record what each stands for. */
import { checkpoint } from "../checkpoint.js";
import type { Alternative, Picks } from "./nodes.js";

/** For an option that the optimiser made up, which stands for no choice of the author's. */
export const NO_PICKS = -2;

export const picksOf = (option: Alternative<unknown>, index: number): Picks => option.picks ?? index;

export function joinPicks(first: Picks, second: Picks): Picks {
  if (first === NO_PICKS) return second;
  return second === NO_PICKS ? first : [first, second];
}

export function listPicks(picks: Picks): number[] {
  if (typeof picks === "number") return picks === NO_PICKS ? [] : [picks];
  const list: number[] = [];
  for (const pending: Picks[] = [picks]; pending.length > 0; ) {
    const next = pending.pop() as Picks;
    if (typeof next !== "number") pending.push(next[1], next[0]);
    else if (next !== NO_PICKS) list.push(next);
  }
  return list;
}

/** Rounding must not make a possible option impossible. */
export const both = (one: number, other: number): number => Math.max(one * other, Number.MIN_VALUE);

export function probabilities(weights: number[]): number[] {
  // Scaling first keeps the total finite.
  let heaviest = 0;
  for (let i = 0; i < weights.length; i++) heaviest = Math.max(heaviest, weights[i]);
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] / heaviest;
  return weights.map((weight) => Math.max(weight / heaviest / total, Number.MIN_VALUE));
}

export const weightsOf = (options: Alternative[]): number[] => options.map(({ weight }) => weight);

/** The options with weights that sum to 1, and with picks that survive a change of order. */
export function normalised(options: Alternative[]): Required<Omit<Alternative, "name">>[] {
  const shares = probabilities(weightsOf(options));
  return options.map((option, i) => {
    checkpoint();
    return { weight: shares[i], body: option.body, picks: picksOf(option, i) };
  });
}

/** Weights that differ only by the rounding of the optimiser's own products are equal. */
export function areEqual(weights: number[]): boolean {
  for (let i = 1; i < weights.length; i++) if (!(Math.abs(weights[i] - weights[0]) <= weights[0] * 1e-13)) return false;
  return true;
}

/** One draw of 32 bits gives an entry of this probability to within 0.1%. No pass multiplies weights below it. */
export const RAREST_BY_ONE_DRAW = 2 ** -22;

/** The probability of the least likely of these weights. */
export const rarestOf = (weights: number[]): number =>
  probabilities(weights).reduce((least, share) => Math.min(least, share), 1);
