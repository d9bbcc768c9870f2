/** What one sample may use. */
export interface Limits {
  /** Recursive references and calls that are open at once. */
  maxDepth: number;
  /** Calls and loop passes. */
  maxSteps: number;
  /** Bytes of output, and of any one value. */
  maxOutput: number;
}

export const DEFAULT_LIMITS: Limits = { maxDepth: 1_000, maxSteps: 10_000_000, maxOutput: 50_000_000 };

/** The most that a host may ask for. */
export const HIGHEST_LIMITS: Limits = { maxDepth: 10_000, maxSteps: 2_000_000_000, maxOutput: 500_000_000 };

/** How deep source text, and lists and maps, may nest. */
export const MAX_NESTING = 200;

export const MAX_SOURCE_BYTES = 64_000_000;
