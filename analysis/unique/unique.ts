/**
 * Samples without replacement: each text is drawn by the author's weights from those that have not come yet.
 *
 * That is just what the first occurrences in an ordinary run are, so it starts with one, at the engines' speed. Once
 * that run yields mostly repeats, it draws from an urn out of which each repeated way is taken. If the ways turn out to
 * be far more than the texts, it works out the odds of every text and deals the rest. All three give one distribution.
 * When it moves on depends only on the samples so far, so a longer run starts with a shorter one.
 */

import { fraction, sampleKey, startStream } from "../../runtime-lib/random.js";
import { MAX_ENDS } from "../../vm/engine/layout.js";
import type { Director } from "../../vm/engine/machine.js";
import { misuse, type RunError } from "../../vm/errors.js";
import type { Program } from "../../vm/program.js";
import type { History } from "../../vm/replay/history.js";
import { chancesOf, routeTo } from "../graph/chances.js";
import { Graph, type Node } from "../graph/graph.js";
import { followsDecisions } from "../graph/outline.js";
import { Guided, Route } from "../guided.js";
import { type AnalysisOptions, type Preparation, Subject } from "../subject.js";
import { TextSet } from "./text-set.js";
import { Urn } from "./urn.js";

/** Gets each new text. The view is overwritten afterwards. */
export type Sink = (view: DataView, start: number, end: number) => void;

/** Is told how each text came about, before the sink gets it. */
export interface Witness {
  sampled(history: History, index: number): void;
  failed(history: History, index: number): void;
  /** The next text comes from the decisions of this director. Gives the one to use in its place. */
  watch(director: Director): Director;
}

// Effort is counted in short samples. These numbers decide the texts of a seed, so they may never change.
/** A draw from the urn takes as long as this many ordinary samples, so each new text pays for that many repeats. */
const URN_EFFORT = 32;
const FAILURE_EFFORT = 200;
const BYTES_PER_EFFORT = 128;
const STEPS_PER_EFFORT = 8;
const COLUMNS_PER_EFFORT = 4;
/** The unpaid effort at which the ordinary run ends. */
const MOST_DEBT = 2_000;
/** If each text had one way, the urn would waste one draw on it at most. Far beyond that, the odds are tried. */
const WASTE_ALLOWED = 200_000;
const WASTE_PER_TEXT = 20 * URN_EFFORT;
/** With more texts than this, their odds would not fit the budget. */
const MOST_TEXTS_FOR_ODDS = 300_000;
/** The effort with no new text after which it gives up, if nothing can prove that there are no more. */
const PATIENCE = { withWays: 50_000_000, without: 10_000_000 };

/** The effort and the bytes of one call to `fill`, which keeps its output in the cache and Ctrl-C prompt. */
const SLICE = 200_000;

export class UniqueTexts {
  /** Set once no further text will come. */
  shortfall?: RunError;
  /** Set when a sample has failed. Unless failures are skipped, that is the end. */
  firstFailure?: RunError;
  failures = 0;

  private readonly subject: Subject;
  private readonly seen = new TextSet();
  private readonly random = new Int32Array(4);
  /** Ways stand for samples only if no sample depends on an earlier one, on the host or on its index. */
  private readonly hasWays: boolean;
  private index = 0;
  private debt = 0;
  private waste = 0;
  /** The effort since the last new text. */
  private drought = 0;
  private slice = 0;
  private guided?: Guided;
  private urn?: Urn;
  private hasTriedOdds = false;
  /** The outcomes that are left, the next one last. */
  private outcomes?: Node[];

  constructor(
    program: Program,
    options: AnalysisOptions,
    private readonly skipsFailures: boolean,
    private readonly witness?: Witness,
    prepare?: Preparation,
  ) {
    this.subject = new Subject(program, options, prepare);
    this.hasWays = !this.subject.unit.isStateful && followsDecisions(this.subject);
    startStream(this.random, sampleKey(this.subject.runner.seed, -1), 0);
  }

  get found(): number {
    return this.seen.size;
  }

  get isOver(): boolean {
    return this.shortfall !== undefined || (this.firstFailure !== undefined && !this.skipsFailures);
  }

  /** Works for a moment, or until `total` texts have been found in all. */
  fill(total: number, sink: Sink): void {
    for (this.slice = SLICE; this.slice > 0 && this.found < total && !this.isOver; ) {
      if (this.outcomes) this.deal(this.outcomes, sink);
      else if (this.drought > this.patience) this.giveUp();
      else if (this.isOrdinary) this.sample(total, sink);
      else this.drawWay(sink);
    }
  }

  private get patience(): number {
    return (this.hasWays ? PATIENCE.withWays : PATIENCE.without) + this.found * URN_EFFORT;
  }

  private get isOrdinary(): boolean {
    return !this.hasWays || this.debt <= MOST_DEBT;
  }

  /** The bytes and steps of a record depend on its format, which must not change the rows that come. */
  private effortOf(bytes: number, steps: number): number {
    const { columns } = this.subject.entry;
    return Math.floor(
      columns ? columns.length / COLUMNS_PER_EFFORT : steps / STEPS_PER_EFFORT + bytes / BYTES_PER_EFFORT,
    );
  }

  /** Whether one of the texts that `seen` has in hand is new. */
  private offer(text: number, length: number, effort: number): boolean {
    const isNew = this.seen.add(text);
    this.drought = isNew ? 0 : this.drought + effort;
    this.slice -= isNew ? effort + length : effort;
    return isNew;
  }

  private fail(explain: () => RunError, effort: number): void {
    this.firstFailure ??= explain();
    this.failures++;
    this.drought += effort;
    this.slice -= effort;
  }

  private sample(total: number, sink: Sink): void {
    const { runner, options } = this.subject;
    // A sample that is made and not looked at must leave no trace.
    const wanted = Math.max(total - this.found, this.hasWays ? Math.min(this.index, MAX_ENDS) : 0);
    const { bytes, ends, count, history, failure } = runner.fill(options.entry, this.index, wanted, "raw");
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.seen.prepare(view, ends, count);
    for (let i = 0, start = 0; i < count; start = ends[i++]) {
      const effort = 1 + this.effortOf(ends[i] - start, 0);
      const isNew = this.offer(i, ends[i] - start, effort);
      this.witness?.sampled(history, this.index);
      if (isNew) sink(view, start, ends[i]);
      this.debt = isNew ? Math.max(0, this.debt - URN_EFFORT * effort) : this.debt + effort;
      this.index++;
      if (this.found === total || !this.isOrdinary) return;
    }
    if (!failure) return;
    this.witness?.failed(history, this.index);
    this.fail(failure, FAILURE_EFFORT);
    this.debt++;
    this.index++;
  }

  /** Runs a way, and tells whether it gave a new text. */
  private take(guided: Guided, director: Director, sink: Sink): boolean {
    const fault = guided.run(this.witness?.watch(director) ?? director);
    const { outputView, out } = guided.machine;
    const effort = URN_EFFORT + this.effortOf(out, guided.work);
    if (fault) this.fail(() => guided.explain(fault), effort);
    else this.seen.prepare(outputView, [out], 1);
    const isNew = !fault && this.offer(0, out, effort);
    if (isNew) sink(outputView, 0, out);
    else this.waste += effort;
    return isNew;
  }

  private drawWay(sink: Sink): void {
    this.guided ??= new Guided(this.subject);
    this.urn ??= new Urn(this.random);
    const { guided, urn } = this;
    if (urn.isEmpty) this.finish();
    else if (this.waste > WASTE_ALLOWED + this.found * WASTE_PER_TEXT && !this.hasTriedOdds) this.tryOdds();
    else {
      urn.begin();
      // A way that is new is rarely drawn again, so it takes no memory until it is.
      if (!this.take(guided, urn, sink)) urn.remove();
    }
  }

  /** Each outcome waits for a random time whose rate is its probability. They come in the order of those times. */
  private tryOdds(): void {
    this.hasTriedOdds = true;
    if (this.found > MOST_TEXTS_FOR_ODDS) return;
    const graph = new Graph(this.subject, { wantsOutcome: true });
    const chances = chancesOf(graph);
    if (!chances) return;
    const waits = graph.sample.exits.map((exit) => {
      const wait = -Math.log1p(-fraction(this.random));
      return { exit, time: Math.log(wait) - Math.log(Math.max(chances[exit.id], Number.MIN_VALUE)) };
    });
    this.outcomes = waits.sort((one, other) => other.time - one.time).map(({ exit }) => exit);
  }

  private deal(outcomes: Node[], sink: Sink): void {
    const guided = this.guided as Guided;
    const exit = outcomes.pop();
    if (exit) this.take(guided, new Route(routeTo(exit)), sink);
    else this.finish();
  }

  private get tally(): string {
    return `${this.found} different ${this.found === 1 ? "text" : "texts"}`;
  }

  private finish(): void {
    this.shortfall = misuse("TOO_FEW_TEXTS", `the program has only ${this.tally}`, "ask for fewer, or add options");
  }

  private giveUp(): void {
    const hint = "there may be more, too rare to find: only a program whose ways can be counted is searched to its end";
    this.shortfall = misuse(
      "TOO_FEW_TEXTS",
      `the program gave ${this.tally}, and then no new one for a long time`,
      hint,
    );
  }
}
