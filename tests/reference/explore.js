/** Finds an exact distribution by running a program once for every way in which its draws can fall. */
import { Fault } from "../../runtime-lib/fault.js";

const DEFAULTS = {
  /** Which sample of a sampler to describe. The earlier ones run first, for the state that they leave. */
  index: 0,
  /** Ways that are rarer than this, or that come after this many runs, are left unexplored. */
  rarest: 1e-12,
  maxRuns: 100_000,
  /** An evaluator recurses and is slow, so it gives up sooner than an engine does. */
  maxDepth: 250,
  maxSteps: 100_000,
  maxOutput: 50_000_000,
};

const ABANDONED = Symbol("abandoned");

/** One way. It is also the `Context` of built-in functions. */
class Way {
  probability = 1;
  position = 0;

  /** What the seed settles for all samples, by key: rows, streams and permutations. */
  keyed = new Map();

  constructor(picks, settings, pending) {
    Object.assign(this, { picks, settings, pending, maxOutput: settings.maxOutput });
  }

  /** What `make` gave when this key was first asked for. */
  settled(key, make) {
    if (!this.keyed.has(key)) this.keyed.set(key, make());
    return this.keyed.get(key);
  }

  /** From now on the draws are those of a keyed stream, which repeats itself whenever it is started. */
  restart(key) {
    this.stream = { drawn: this.settled(key, () => []), position: 0 };
  }

  /** An index drawn by weight, or -1 if no weight is positive. */
  pick(weights) {
    const { stream } = this;
    if (!stream) return this.pickAfresh(weights);
    stream.drawn[stream.position] ??= this.pickAfresh(weights);
    return stream.drawn[stream.position++];
  }

  pickAfresh(weights) {
    const possible = [...weights.keys()].filter((index) => weights[index] > 0);
    if (possible.length < 2) return possible[0] ?? -1;
    // Scaling keeps the sum of huge weights finite.
    const heaviest = possible.reduce((most, index) => Math.max(most, weights[index]), 0);
    const total = possible.reduce((sum, index) => sum + weights[index] / heaviest, 0);
    const chance = (index) => this.probability * (weights[index] / heaviest / total);
    if (this.position === this.picks.length) {
      if (this.probability < this.settings.rarest) throw ABANDONED;
      for (const index of possible.slice(1))
        this.pending.push({ picks: [...this.picks, index], chance: chance(index) });
      this.picks.push(possible[0]);
    }
    const index = this.picks[this.position++];
    this.probability = chance(index);
    return index;
  }

  below(bound) {
    if (bound > this.settings.maxRuns) throw ABANDONED;
    return this.pick(Array(bound).fill(1));
  }

  fraction() {
    throw ABANDONED;
  }

  charge() {}

  /** Counts a call or a pass of a loop. */
  step() {
    if (++this.steps > this.settings.maxSteps) throw new Fault("STEP_LIMIT", "too many steps");
  }

  call(action) {
    this.step();
    try {
      if (++this.depth > this.settings.maxDepth) throw new Fault("DEPTH_LIMIT", "too deep");
      return action();
    } finally {
      this.depth--;
    }
  }

  /** Text so far and more text, within the limit on output. */
  append(text, more) {
    if (text.length + more.length > this.maxOutput) throw new Fault("OUTPUT_SIZE_LIMIT", "too much text");
    return text + more;
  }
}

/** What `action` gives, or else what `handler` makes of its fault. A limit is never caught. */
export function recover(action, handler) {
  try {
    return action();
  } catch (error) {
    if (error instanceof Fault && !error.isLimit) return handler(error);
    throw error;
  }
}

/**
 * `runSample(way, kept)` gives the text of one sample, where `kept` is a Map that lasts from sample to sample.
 * The result holds the probability of each of the `texts`, and of each code among the `errors`, the number of `ways`,
 * and the probability that is `unexplored`: 0, unless the program has too many ways or calls `random()`.
 * It `isKeyed` if the program asks for an index. The probabilities are then over seeds, at the one index.
 */
export function explore(runSample, options = {}) {
  const settings = { ...DEFAULTS, ...options };
  const result = { texts: new Map(), errors: new Map(), ways: 0, unexplored: 0 };
  const pending = [{ picks: [], chance: 1 }];
  for (const [turn, { picks, chance }] of pending.entries()) {
    if (turn >= settings.maxRuns) {
      result.unexplored += chance;
      continue;
    }
    const way = new Way(picks, settings, pending);
    try {
      const [table, key] = lastOutcome(runSample, way, result);
      table.set(key, (table.get(key) ?? 0) + way.probability);
      result.ways++;
      if (way.keyed.size > 0) result.isKeyed = true;
    } catch (error) {
      if (error !== ABANDONED) throw error;
      result.unexplored += way.probability;
    }
  }
  return result;
}

function lastOutcome(runSample, way, { texts, errors }) {
  const kept = new Map();
  let outcome;
  for (let index = 0; index <= way.settings.index; index++) {
    Object.assign(way, { steps: 0, depth: 0, index, stream: undefined });
    try {
      outcome = [texts, runSample(way, kept)];
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      outcome = [errors, error.code];
    }
  }
  return outcome;
}

/** The outcomes on which two distributions disagree by more than rounding and their unexplored parts can explain. */
export function differences(left, right) {
  const found = [];
  for (const kind of ["texts", "errors"]) {
    for (const outcome of new Set([...left[kind].keys(), ...right[kind].keys()])) {
      const [one, other] = [left, right].map((side) => side[kind].get(outcome) ?? 0);
      const rounding = 1e-9 * Math.max(one, other);
      if (one - other > right.unexplored + rounding || other - one > left.unexplored + rounding) {
        found.push(`${kind === "texts" ? JSON.stringify(outcome) : outcome}: ${one} against ${other}`);
      }
    }
  }
  return found;
}
