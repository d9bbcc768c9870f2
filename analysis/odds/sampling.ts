/** Odds from samples, for what cannot be worked out. */
import { sampleKey, startStream } from "../../runtime-lib/random.js";
import type { Executable } from "../../vm/engine/executable.js";
import { runFunction } from "../../vm/engine/interpreter.js";
import { Word } from "../../vm/engine/layout.js";
import type { Machine } from "../../vm/engine/machine.js";
import { attempt } from "../../vm/replay/replay.js";
import { Budget, type Subject } from "../subject.js";
import type { OddsRow } from "./rows.js";

/** The costs of a sample and of a failure, in steps of the budget. */
const SAMPLE_STEPS = 50;
const FAILURE_STEPS = 200;

/** Draws first samples, each as if from a new sampler, while the budget lasts. */
export class Sampling {
  readonly machine: Machine;
  readonly budget: Budget;
  count = 0;
  failures = 0;
  private readonly key: Int32Array;

  constructor(
    private readonly subject: Subject,
    unit: Executable,
  ) {
    this.machine = subject.newMachine(unit);
    this.budget = new Budget(subject.budget);
    this.key = sampleKey(subject.runner.seed, 0);
  }

  /** Whether the sample succeeded. */
  next(run = runFunction): boolean {
    const { machine, subject } = this;
    const { words } = machine;
    machine.loadState(subject.state, machine.limits);
    startStream(words, this.key, this.count++);
    const fault = attempt(machine, subject.entry, run);
    const steps = words[Word.maxSteps] - words[Word.steps];
    this.budget.spend((fault ? FAILURE_STEPS : SAMPLE_STEPS) + 2 * steps + machine.out);
    if (fault) this.failures++;
    return !fault;
  }
}

/**
 * Rows from counts. The likeliest rows of a sample are those that were lucky, so the Wilson interval is made wide
 * enough to hold for all rows at once.
 */
export function estimate(counts: Iterable<[string, number]>, kinds: number, total: number): OddsRow[] {
  const squared = 2 * Math.log((2 * kinds) / 0.05);
  return Array.from(counts, ([text, count]) => {
    const p = count / total;
    const centre = (count + squared / 2) / (total + squared);
    const radius = Math.sqrt(squared * (count * (1 - p) + squared / 4)) / (total + squared);
    return { text, p, error: Math.abs(centre - p) + radius };
  });
}
