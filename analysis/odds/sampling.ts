/** Odds from samples, for what cannot be worked out. */

import type { Executable } from "../../vm/engine/executable.js";
import { attempt } from "../../vm/engine/framing.js";
import type { Machine } from "../../vm/engine/machine.js";
import type { ObservedRun } from "../../vm/engine/observed-run.js";
import { seedSample } from "../../vm/replay/history.js";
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

  constructor(
    private readonly subject: Subject,
    unit: Executable,
  ) {
    this.machine = subject.newMachine(unit);
    this.budget = new Budget(subject.budget);
  }

  /** Draws a sample, on the register VM unless it is to be observed, and tells whether it succeeded. */
  next(observed?: ObservedRun): boolean {
    const { machine, subject } = this;
    machine.loadState(subject.state, machine.limits);
    seedSample(machine, subject.runner.seed, this.count++);
    const fault = observed ? observed.sample(subject.entry) : attempt(machine, subject.entry);
    const steps = machine.limits.maxSteps - machine.stepsLeft;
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
