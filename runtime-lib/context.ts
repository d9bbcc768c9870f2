import type { Value } from "./values.js";

/** What a built-in function may ask of the sample that calls it. */
export interface Context {
  /** The most bytes that one value may take. A function checks it before it builds something large. */
  readonly maxOutput: number;
  /** A whole number from 0 up to but not including `bound`, a positive safe integer. Each is equally likely. */
  below(bound: number): number;
  /** A number from 0 up to but not including 1. */
  fraction(): number;
  /** Counts work on this many characters or members against the step limit, so that large values cannot stall. */
  charge(size: number): void;
}

export interface Builtin {
  /** The fewest and the most arguments. */
  arity: [number, number];
  /** Set when it draws random numbers, so that the optimiser leaves the call alone. */
  random?: boolean;
  /** Set when it neither keeps nor returns its first argument itself, so that a list need not be copied afterwards. */
  borrows?: boolean;
  /** Throws only `Fault`, whatever the arguments are. It changes none of them. */
  run(args: Value[], context: Context): Value;
}

/** A rewrite of generated text. */
export interface Filter {
  /** How many constant text arguments it takes. */
  arity: number;
  apply(text: string, args: string[], context: Context): string;
  /**
   * The part of a text that decides the result, so that the optimiser can move the filter onto that piece:
   *
   * - `each`: apply(a + b) = apply(a) + apply(b)
   * - `first`: apply(a + b) = apply(a) + b, whenever `settles(a)`
   * - `last`: apply(a + b) = a + apply(b), whenever `settles(b)`
   * - `whole`: none of these
   */
  reach: "each" | "first" | "last" | "whole";
  /** If it holds for a piece, it holds for any text that starts (`first`) or ends (`last`) with that piece. */
  settles?(piece: string): boolean;
}
