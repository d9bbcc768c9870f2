import type { Context } from "../../runtime-lib/context.js";
import { Fault } from "../../runtime-lib/fault.js";

function refuse(): never {
  throw new Fault("RUN_TIME_ONLY", "a random draw has to wait for the sample");
}

/** Small, so that values cannot grow without bound from one fold to the next. */
const CONTEXT: Context = { maxOutput: 4096, below: refuse, fraction: refuse, charge: () => {} };

/** Gives nothing if the work fails, draws or makes something large. It is then left for the sample to do. */
export function atCompileTime<Result>(work: (context: Context) => Result): Result | undefined {
  try {
    return work(CONTEXT);
  } catch (thrown) {
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}
