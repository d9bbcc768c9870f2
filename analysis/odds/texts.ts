/** The odds of a program's texts, by the first method that reaches them. */
import { NO_FUNCTION } from "../../bytecode/format.js";
import { chancesOf } from "../graph/chances.js";
import { Graph } from "../graph/graph.js";
import { followsDecisions } from "../graph/outline.js";
import type { Subject } from "../subject.js";
import type { Finding } from "./rows.js";
import { estimate, Sampling } from "./sampling.js";
import { searchTexts } from "./search.js";

/** How many rows there are when the caller names no number and the texts are too many to give them all. */
const SOME_ROWS = 20;

/** If this many samples all differ, the texts are millions, and so too many to merge. */
const TRIAL_SAMPLES = 5_000;

/** Reaches programs with few texts and very many ways, such as the sum of a hundred dice. */
function mergeTexts(subject: Subject): Finding | undefined {
  const graph = new Graph(subject, { wantsOutcome: true });
  const chances = chancesOf(graph);
  if (!chances) return undefined;
  const { unit, entry } = subject;
  const name = unit.roots[entry.root] === NO_FUNCTION ? entry.name : "";
  const finished = graph.sample.exits.filter(({ fault }) => !fault);
  const rows = finished.map(({ id, contents }) => ({ text: `${contents[0]}${name}`, p: chances[id] }));
  // A run that never ends has no exit, and fails by a limit.
  const failing = 1 - rows.reduce((sum, { p }) => sum + p, 0);
  return { rows, failing: failing < 1e-9 ? 0 : failing, isWhole: true };
}

class TextSampling extends Sampling {
  private readonly counts = new Map<string, number>();

  /** Goes on to `total` samples, or to the end of the budget. */
  private drawUpTo(total: number): void {
    const { counts, machine } = this;
    while (this.count < total && !this.budget.isSpent) {
      if (!this.next()) continue;
      const text = machine.textBetween(0);
      counts.set(text, (counts.get(text) ?? 0) + 1);
    }
  }

  hasManyTexts(): boolean {
    this.drawUpTo(TRIAL_SAMPLES);
    return this.counts.size === TRIAL_SAMPLES;
  }

  finding(wanted: number): Finding {
    this.drawUpTo(Infinity);
    const { counts, count: samples, failures } = this;
    const likeliest = [...counts].sort((one, other) => other[1] - one[1]).slice(0, wanted);
    return { rows: estimate(likeliest, counts.size, samples), failing: failures / samples, isWhole: false, samples };
  }
}

export function textOdds(subject: Subject, top: number | undefined): Finding {
  const wanted = top ?? SOME_ROWS;
  const sampling = new TextSampling(subject, subject.runner.image.fast);
  if (!followsDecisions(subject)) return sampling.finding(wanted);
  const found = searchTexts(subject, top ?? Infinity);
  if (found.isWhole || found.rows.length === top) return found;
  const merged = sampling.hasManyTexts() ? undefined : mergeTexts(subject);
  if (merged) return merged;
  return found.rows.length >= wanted ? { ...found, rows: found.rows.slice(0, wanted) } : sampling.finding(wanted);
}
