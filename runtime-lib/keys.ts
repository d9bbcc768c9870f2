/** What lets a sample know its index, and reach the rows of records by theirs. None of it may ever change. */
import type { Builtin, Context } from "./context.js";
import { Fault } from "./fault.js";
import { toNumber } from "./operators.js";
import { INDEX_STRIDES, startStream, TWO_TO_32 } from "./random.js";
import type { Value } from "./values.js";

/** The context of a running sample. */
export interface SampleContext extends Context {
  /** The first four are the random state. */
  readonly words: Int32Array;
  /** The key of the seed's first block. */
  readonly seedKey: Int32Array;
  readonly index: number;
  /** Gives the decks of this sample as a value, and puts these in their place, or else fresh ones. */
  swapDecks(saved: Value): Value;
}

/** Nil stands for the sample's own index. */
const indexOf = (given: Value, { index }: SampleContext): number => (given === null ? index : toNumber(given));

/** Starts the stream that belongs to the seed, the low 32 bits of a salt, and an index. */
function startKeyed(state: Int32Array, [salt, given]: Value[], context: SampleContext): number {
  const index = indexOf(given, context);
  startStream(state, context.seedKey, toNumber(salt) + Math.imul(index / TWO_TO_32, INDEX_STRIDES[0]));
  startStream(state, state, index);
  return state[0] >>> 0;
}

const inSample = (count: number, run: (args: Value[], context: SampleContext) => Value): Builtin => ({
  arity: [count, count],
  random: true,
  run(args, context) {
    if (!("seedKey" in context)) throw new Fault("RUN_TIME_ONLY", "only a sample has an index");
    return run(args, context as SampleContext);
  },
});

export const KEYS: Record<string, Builtin> = {
  sampleIndex: inSample(1, ([given], context) => indexOf(given, context)),
  /** The sample goes on in that stream. It gives the same as `keyedBits`. */
  restartStream: inSample(2, (args, context) => startKeyed(context.words, args, context)),
  /** The first word of that stream's state: a hash of 32 bits. */
  keyedBits: inSample(2, (args, context) => startKeyed(new Int32Array(4), args, context)),
  swapDecks: inSample(1, ([saved], context) => context.swapDecks(saved)),
};
