/**
 * Finds the likeliest texts by their beginnings. No text is likelier than all the runs that begin as it does, so once a
 * finished text outweighs every open beginning, both its probability and its place are certain.
 */
import type { Director, Weights } from "../../vm/engine/machine.js";
import { Guided } from "../guided.js";
import { Budget, type Subject } from "../subject.js";
import { totalOf } from "../weights.js";
import { Heap } from "./heap.js";
import type { Finding, OddsRow } from "./rows.js";

/** A run, as far as its next decision. */
interface Run {
  parent?: Run;
  option: number;
  p: number;
  /** What is settled of its text. */
  text: string;
  /** The options of the next decision, or 0 if the run is over. */
  count: number;
  weights: Weights;
}

/** The runs whose texts share their first `length` units. Without runs, it is a finished text. */
interface Beginning {
  p: number;
  length: number;
  runs: Run[];
  text?: string;
}

/** What keeping a run costs, in steps of the budget. */
const RUN_STEPS = 40;

class Search implements Director {
  readonly budget: Budget;
  failing = 0;
  private readonly guided: Guided;
  private readonly options: number[] = [];
  private current!: Run;

  constructor(subject: Subject) {
    this.budget = new Budget(subject.budget);
    this.guided = new Guided(subject);
  }

  choose(count: number, weights: Weights): number {
    const { guided, current } = this;
    this.budget.spend(Array.isArray(weights) ? count : 0);
    const option = this.options.pop();
    if (option !== undefined) return option;
    if (!guided.isHalted) {
      current.count = count;
      current.weights = weights;
      current.text = guided.text(guided.settled);
    }
    guided.halt();
    return 0;
  }

  below(bound: number): number {
    return this.choose(bound, undefined);
  }

  fraction(): number {
    return this.choose(Infinity, undefined);
  }

  /** Runs from the start, since that is cheaper than copying a machine. A run that fails is left out. */
  follow(parent: Run | undefined, option: number, p: number, into: Run[]): void {
    const { guided } = this;
    const run: Run = { parent, option, p, text: "", count: 0, weights: undefined };
    this.current = run;
    this.options.length = 0;
    for (let earlier = run; earlier.parent; earlier = earlier.parent) this.options.push(earlier.option);
    const fault = guided.run(this);
    this.budget.spend(RUN_STEPS + guided.work + guided.machine.out / 4);
    if (fault && !guided.isHalted) this.failing += p;
    else into.push(run);
    if (!fault && !guided.isHalted) run.text = guided.text();
  }

  /** Splits a beginning by the unit that comes next. */
  split({ runs, length }: Beginning, heap: Heap<Beginning>): void {
    const longer = new Map<number, Beginning>();
    const finished: Beginning = { p: 0, length, runs: [] };
    for (let next = 0; next < runs.length && !this.budget.isSpent; next++) {
      const run = runs[next];
      const { text, count, weights, p } = run;
      this.budget.spend(1);
      if (text.length > length) {
        const unit = text.charCodeAt(length);
        let beginning = longer.get(unit);
        if (!beginning) {
          beginning = { p: 0, length: length + 1, runs: [] };
          longer.set(unit, beginning);
        }
        beginning.p += p;
        beginning.runs.push(run);
      } else if (count === 0) {
        finished.p += p;
        finished.text = text;
      } else if (count * RUN_STEPS > this.budget.left) this.budget.spend(Infinity);
      else {
        const total = totalOf(count, weights);
        for (let option = 0; option < count && !this.budget.isSpent; option++)
          if (weights?.[option] !== 0) this.follow(run, option, p * ((weights?.[option] ?? 1) / total), runs);
      }
    }
    if (finished.text !== undefined) heap.push(finished);
    for (const beginning of longer.values()) {
      beginning.length = sharedLength(beginning.runs, beginning.length);
      heap.push(beginning);
    }
  }
}

/** How far the texts of all runs agree, given that they do as far as `known`. */
function sharedLength(runs: Run[], known: number): number {
  const [{ text: first }] = runs;
  let length = first.length;
  for (let i = 1; i < runs.length && length > known; i++) {
    let agreed = known;
    while (agreed < length && runs[i].text.charCodeAt(agreed) === first.charCodeAt(agreed)) agreed++;
    length = agreed;
  }
  return length;
}

/** The likeliest texts in order: `top` of them, or all, or as many as the budget allows. */
export function searchTexts(subject: Subject, top: number): Finding {
  const search = new Search(subject);
  const heap = new Heap<Beginning>();
  const rows: OddsRow[] = [];
  let next: Beginning | undefined = { p: 1, length: 0, runs: [] };
  search.follow(undefined, 0, 1, next.runs);
  for (; next && rows.length < top; next = heap.pop()) {
    if (next.text !== undefined) rows.push({ text: next.text, p: next.p });
    else search.split(next, heap);
    if (search.budget.isSpent) break;
  }
  return { rows, failing: search.failing, isWhole: !next };
}
