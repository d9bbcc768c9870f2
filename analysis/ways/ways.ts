/** Counts and lists the ways in which a program can run. */
import type { Fault } from "../../runtime-lib/fault.js";
import { misuse } from "../../vm/errors.js";
import type { Program } from "../../vm/program.js";
import { Guided, Route } from "../guided.js";
import { type AnalysisOptions, type Preparation, Subject } from "../subject.js";
import { Endless, termOf } from "./count.js";
import { Permutation } from "./permutation.js";
import { SMALL, type Term, Unranker } from "./terms.js";

export interface ListOptions extends AnalysisOptions {
  /** The position of the first way to give. The default is 0. */
  start?: number | bigint;
  /** Gives the ways in an order that `seed` decides. */
  shuffle?: boolean;
}

/** The number of ways in which the program can run. Two ways can give one text. Throws `RunError`. */
export function countWays(program: Program, options: AnalysisOptions = {}): bigint | "infinite" {
  const term = termOf(new Subject(program, options));
  return term instanceof Endless ? "infinite" : term.count;
}

/** The ways of a program from some position on, each reached directly. */
export class Ways {
  readonly guided: Guided;
  readonly start: bigint;
  /** How many there are from `start` on. */
  readonly count: bigint;
  private readonly term: Term;
  private readonly nearStart: number;
  private readonly permutation?: Permutation;
  private readonly unranker = new Unranker();
  private readonly route = new Route(this.unranker.ranks);

  constructor(program: Program, options: ListOptions, prepare?: Preparation) {
    const { start = 0, shuffle } = options;
    if (!(typeof start === "bigint" || Number.isSafeInteger(start)) || start < 0)
      throw misuse("INVALID_OPTION", "start is a safe integer or a bigint, from 0 up");
    const subject = new Subject(program, options, prepare);
    const term = termOf(subject);
    if (term instanceof Endless) throw term.error;
    this.term = term;
    this.guided = new Guided(subject);
    this.start = BigInt(start);
    this.nearStart = Number(start);
    this.count = term.count > this.start ? term.count - this.start : 0n;
    if (shuffle && this.count > 0n) this.permutation = new Permutation(term.count, subject.runner.seed);
  }

  /** Runs the way that comes `offset` places after `start`, which leaves its text in `guided`. */
  run(offset: number): Fault | undefined {
    const near = this.nearStart + offset;
    const position = near < SMALL ? near : this.start + BigInt(offset);
    this.unranker.unrank(this.term, this.permutation ? this.permutation.at(position) : position);
    this.route.next = 0;
    return this.guided.run(this.route);
  }
}

function* textsOf(ways: Ways): IterableIterator<string> {
  for (let offset = 0, count = Number(ways.count); offset < count; offset++) {
    const fault = ways.run(offset);
    if (fault) throw ways.guided.explain(fault, Number(ways.start) + offset);
    yield ways.guided.text();
  }
}

/** The text of each way, once. Throws `RunError` at once if they cannot be listed, and later at a way that fails. */
export const listWays = (program: Program, options: ListOptions = {}): IterableIterator<string> =>
  textsOf(new Ways(program, options));
