import { BUILTINS } from "../../runtime-lib/builtins.js";
import type { Context } from "../../runtime-lib/context.js";
import { Fault } from "../../runtime-lib/fault.js";
import { DEFAULT_LIMITS } from "../../runtime-lib/limits.js";
import type { Dict, List, Value } from "../../runtime-lib/values.js";

function refuse(): never {
  throw new Fault("RUN_TIME_ONLY", "a random draw has to wait for the sample");
}

/** Small, so that values cannot grow without bound from one fold to the next. */
export const LARGEST_FOLDED = 4096;

const CONTEXT: Context = { maxOutput: LARGEST_FOLDED, below: refuse, fraction: refuse, charge: () => {} };

/** Gives nothing if the work fails, draws or makes something large. It is then left for the sample to do. */
export function atCompileTime<Result>(work: (context: Context) => Result, context = CONTEXT): Result | undefined {
  try {
    return work(context);
  } catch (thrown) {
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}

const ROOMY: Context = { ...CONTEXT, maxOutput: DEFAULT_LIMITS.maxOutput };

/** The list or map with these parts, as large as a sample may make one. */
export const collectionOf = (name: "list" | "map", parts: Value[]) =>
  atCompileTime((context) => BUILTINS.get(name)?.run(parts, context), ROOMY) as List | Dict | undefined;
