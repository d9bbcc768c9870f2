/** Writes the new body of one routine, and keeps what is known at the point that it has reached. */
import type { GoJsonLimits } from "../../../runtime-lib/go-json/limits.js";
import { isTruthy } from "../../../runtime-lib/operators.js";
import { Dict, type Value } from "../../../runtime-lib/values.js";
import { assign, builtin, constant, isNothing, NOTHING, read, sequence } from "../../tree/build.js";
import type { Expression, GoJsonVariables, Step, Variable } from "../../tree/nodes.js";
import { someNode } from "../../tree/walk.js";
import { KIND_TESTS, outcomeOf, type Risk } from "./core.js";
import { ALL, ANY, BOOL, either, type Fact, ofKinds, ofValue, only } from "./facts.js";

/** An expression that has yet to run, after the steps written so far. */
export interface Term {
  code: Expression;
  fact: Fact;
}

/** How one call from GenLang runs. */
export interface Execution {
  shared: GoJsonVariables;
  /** Set when nothing in it can look at a frame. A frame is then only a number, the depth. */
  limits?: GoJsonLimits;
  /** Whether the writer counts its steps. Not if they cannot reach the limit, or if its frames are real. */
  counts: boolean;
  /** Whether it may go on after a fault, so that the count must be right at every step. */
  catches: boolean;
  /** Whether a list or a map from GenLang must be copied. */
  copiesArguments: boolean;
}

export interface State {
  facts: Map<Variable, Fact>;
  /** Steps that have been taken, and not yet added to the count. */
  owed: number;
  /** Whether the count may have passed the limit unnoticed. */
  isUnchecked: boolean;
  isReached: boolean;
}

/** Code that was written aside, with the state at its end. */
export interface Path<Result> {
  steps: Step[];
  state: State;
  result: Result;
}

export const literal = (value: Value): Term => ({ code: constant(value), fact: ofValue(value) });

/** The term, for use where it is known to have one of these kinds. */
export const taken = ({ code, fact }: Term, kinds: number): Term => ({ code, fact: only(fact, kinds) });

export const isInert = (code: Expression): boolean => code.kind === "constant" || code.kind === "read";

export const isAbsence = (code: Expression): boolean => code.kind === "builtin" && code.name === "go-json:call.absent";

const after = (steps: Step[], value: Expression): Expression =>
  steps.length > 0 ? { kind: "after", step: sequence(steps), value } : value;

const truthOf = ({ code }: Term): boolean | undefined => (code.kind === "constant" ? isTruthy(code.value) : undefined);

function connect(tests: Term[], decisive: boolean): Term {
  if (tests.some((test) => truthOf(test) === decisive)) return literal(decisive);
  const open = tests.filter((test) => truthOf(test) === undefined).map(({ code }) => code);
  if (open.length === 0) return literal(!decisive);
  const code = open.reduceRight((rest, condition) => {
    const [yes, no] = decisive ? [constant(true), rest] : [rest, constant(false)];
    return { kind: "conditional", condition, yes, no };
  });
  return { code, fact: ofKinds(BOOL) };
}

/** The tests must have no effects. Each runs only if those before it leave the answer open. */
export const allOf = (...tests: Term[]): Term => connect(tests, false);
export const anyOf = (...tests: Term[]): Term => connect(tests, true);

/** What holds after any one of these. Those that are reached must owe the same. */
export function merged(states: State[]): State {
  const [first = states[0], ...others] = states.filter(({ isReached }) => isReached);
  const facts = new Map(first.facts);
  for (const other of others)
    for (const [variable, fact] of facts) facts.set(variable, either(fact, other.facts.get(variable) ?? ANY));
  return { ...first, facts, isUnchecked: first.isUnchecked || others.some((state) => state.isUnchecked) };
}

export class Writer {
  steps: Step[] = [];
  state: State = { facts: new Map(), owed: 0, isUnchecked: true, isReached: true };
  /** Whether anything written can fail other than by a limit. */
  mayFault = false;
  /** The temporaries that no call can come between the setting and the use of. */
  readonly fleeting = new Set<Variable>();
  /** For each open `try`, what may be in the variables when its handler starts. */
  readonly handlers: Map<Variable, Fact>[] = [];

  /** `spend` is told of the work done. */
  constructor(
    readonly execution: Execution,
    private readonly spend: (work: number) => void,
  ) {}

  emit(step: Step): void {
    if (!isNothing(step)) this.steps.push(step);
  }

  /** Notes a variable's new value. Any routine may change those that are shared, so only the result is followed. */
  learn(variable: Variable, fact: Fact): void {
    if (variable.lifetime !== "local" && variable !== this.execution.shared.result) return;
    this.state.facts.set(variable, fact);
    for (const facts of this.handlers) facts.set(variable, either(facts.get(variable) ?? ANY, fact));
  }

  read(variable: Variable): Term {
    const fact = this.state.facts.get(variable) ?? ANY;
    return fact.value === undefined ? { code: read(variable), fact } : literal(fact.value);
  }

  assign(variable: Variable, { code, fact }: Term): void {
    if (code.kind !== "read" || code.variable !== variable) this.emit(assign(variable, code));
    this.learn(variable, fact);
  }

  discard({ code }: Term): void {
    if (!isInert(code) && !isAbsence(code)) this.emit({ kind: "evaluate", value: code });
  }

  /** Runs the term now, and gives one that may be used many times. */
  keep(term: Term): Term {
    return isInert(term.code) ? term : this.copy(term);
  }

  private copy({ code, fact }: Term): Term {
    const variable: Variable = { name: "", lifetime: "local" };
    this.fleeting.add(variable);
    this.emit(assign(variable, code));
    return fact.value === undefined ? { code: read(variable), fact } : literal(fact.value);
  }

  /** Notes that a term which was kept has turned out to have one of these kinds. */
  narrow(term: Term, kinds: number): Term {
    const { code } = term;
    const known = code.kind === "read" && this.state.facts.get(code.variable);
    if (known) this.state.facts.set(code.variable, only(known, kinds));
    return taken(term, kinds);
  }

  /** Notes that a term which was kept is a whole number that has turned out to be at most `high`. */
  bound({ code, fact }: Term, high: number): void {
    if (code.kind === "read" && this.state.facts.has(code.variable) && fact.low <= high && high < fact.high)
      this.state.facts.set(code.variable, { ...fact, high });
  }

  private aside<Result>(write: () => Result): [Step[], Result] {
    const outer = this.steps;
    const steps: Step[] = [];
    this.steps = steps;
    const result = write();
    this.steps = outer;
    return [steps, result];
  }

  /** Writes code that may not run, and leaves the state as it was. */
  fork<Result>(write: () => Result): Path<Result> {
    const before = this.state;
    this.state = this.snapshot();
    const [steps, result] = this.aside(write);
    const { state } = this;
    this.state = before;
    return { steps, state, result };
  }

  snapshot(): State {
    this.spend(this.state.facts.size / 8);
    return { ...this.state, facts: new Map(this.state.facts) };
  }

  /** Goes on from the end of any of the paths. */
  join(paths: Path<unknown>[]): void {
    const reached = paths.filter(({ state }) => state.isReached);
    const owed = Math.min(...reached.map(({ state }) => state.owed));
    for (const { steps, state } of reached) {
      if (state.owed > owed) steps.push(this.addition(state.owed - owed));
      state.owed = owed;
    }
    this.state = merged(paths.map(({ state }) => state));
  }

  /** Terms that run in order. One that the steps of a later one could disturb is run before those. */
  inOrder(makers: (() => Term)[]): Term[] {
    const parts = makers.map((make) => this.aside(make));
    const lastWithSteps = parts.findLastIndex(([steps]) => steps.length > 0);
    return parts.map(([steps, term], index) => {
      for (const step of steps) this.emit(step);
      if (index >= lastWithSteps || term.code.kind === "constant") return term;
      const later = sequence(parts.slice(index + 1).flatMap(([steps]) => steps));
      const variable = term.code.kind === "read" && term.code.variable.lifetime === "local" && term.code.variable;
      const changes = someNode(later, (node) => {
        this.spend(1 / 8);
        return (
          node.kind === "try" || ((node.kind === "assign" || node.kind === "update") && node.variable === variable)
        );
      });
      const kept = variable && !changes ? term : this.copy(term);
      const calls = someNode(later, ({ kind }) => kind === "call" || kind === "generate");
      if (calls && kept.code.kind === "read") this.fleeting.delete(kept.code.variable);
      return kept;
    });
  }

  /** Both ways on from a condition, or the only one. Each knows what the condition says of a variable's kind. */
  branches<Result>(condition: Term, yes: () => Result, no: () => Result): Path<Result>[] {
    const truth = truthOf(condition);
    if (truth !== undefined) return [this.fork(truth ? yes : no)];
    return [yes, no].map((write, index) =>
      this.fork(() => {
        this.assume(condition.code, index === 0);
        return write();
      }),
    );
  }

  private assume(code: Expression, holds: boolean): void {
    if (code.kind !== "builtin") return;
    const kinds = KIND_TESTS.get(code.name);
    if (code.name === "not") this.assume(code.args[0], !holds);
    else if (kinds) this.narrow({ code: code.args[0], fact: ANY }, holds ? kinds : ALL & ~kinds);
  }

  when(condition: Term, yes: () => void, no: () => void = () => {}): void {
    const paths = this.branches(condition, yes, no);
    this.join(paths);
    const [first, second] = paths.map(({ steps }) => sequence(steps));
    if (!second) this.emit(first);
    else if (isNothing(first) && isNothing(second)) this.discard(condition);
    else if (!isNothing(first)) this.emit({ kind: "if", condition: condition.code, yes: first, no: second });
    else this.emit({ kind: "if", condition: builtin("not", [condition.code]), yes: second, no: NOTHING });
  }

  choose(condition: Term, yes: () => Term, no: () => Term): Term {
    const paths = this.branches(condition, yes, no);
    this.join(paths);
    if (paths.length === 1) {
      for (const step of paths[0].steps) this.emit(step);
      return paths[0].result;
    }
    const [first, second] = paths.map(({ steps, result }) => after(steps, result.code));
    const facts = paths.filter(({ state }) => state.isReached).map(({ result }) => result.fact);
    const fact = facts.length > 0 ? facts.reduce(either) : ANY;
    const choice: Term = { code: { kind: "conditional", condition: condition.code, yes: first, no: second }, fact };
    // What the state says of the steps within must be so before anything else is written.
    return paths.some(({ steps }) => steps.length > 0) ? this.copy(choice) : choice;
  }

  /** Writes a path that is seldom taken. It tests the step limit for itself, so that the usual path need not. */
  rarely<Result>(write: () => Result): Result {
    const { owed, isUnchecked } = this.state;
    this.testSteps();
    Object.assign(this.state, { owed: 0, isUnchecked: false });
    const result = write();
    Object.assign(this.state, { owed, isUnchecked });
    return result;
  }

  /** Goes on only if the test holds. Otherwise `failure` runs, which must fail. */
  demand(test: Term, failure: () => Term): void {
    const fail = () => {
      this.rarely(() => this.discard(failure()));
      this.state.isReached = false;
    };
    this.when(test, () => {}, fail);
  }

  /** `fast` where the test holds, and otherwise `slow`. */
  shortCut(test: Term, fast: () => Term, slow: () => Term): Term {
    return this.choose(test, fast, truthOf(test) === false ? slow : () => this.rarely(slow));
  }

  /** Call this before writing what may fail or be seen from outside, since the step limit would have come first. */
  risk(risk: Risk): void {
    if (risk !== "none") this.checkSteps();
    this.mayFault ||= risk === "fault";
  }

  core(name: string, ...args: Term[]): Term {
    return this.coreAtRisk(undefined, name, args);
  }

  /** A call that a test has shown cannot fail. */
  proven(name: string, ...args: Term[]): Term {
    return this.coreAtRisk("none", name, args);
  }

  private coreAtRisk(risk: Risk | undefined, name: string, args: Term[]): Term {
    const outcome = outcomeOf(
      name,
      args.map(({ fact }) => fact),
    );
    const { fact } = outcome;
    const codes = args.map(({ code }) => code);
    if (fact.value !== undefined && outcome.risk === "none" && codes.every(isInert)) return literal(fact.value);
    this.risk(risk ?? outcome.risk);
    return { code: builtin(name, codes), fact };
  }

  library(name: string, args: Term[], fact: Fact, risk: Risk = "fault"): Term {
    this.risk(risk);
    const codes = args.map(({ code }) => code);
    return { code: builtin(`go-json:${name}`, codes), fact };
  }

  /** A real frame with the execution's limits, for the library to word an error with. */
  newFrame(): Term {
    const limits = new Dict(new Map(Object.entries(this.execution.limits ?? {})));
    return this.library("frame.start", [literal(limits)], ANY, "none");
  }

  takeStep(): void {
    if (!this.execution.counts) return;
    this.state.owed++;
    this.state.isUnchecked = true;
    if (this.execution.catches) this.checkSteps();
  }

  private addition(more: number): Step {
    const { steps } = this.execution.shared;
    return assign(steps, builtin("+", [read(steps), constant(more)]));
  }

  addSteps(): void {
    if (this.state.owed > 0) this.emit(this.addition(this.state.owed));
    this.state.owed = 0;
  }

  private testSteps(): void {
    const { limits, counts, shared } = this.execution;
    if (!limits || !counts || !this.state.isUnchecked) return;
    const condition = builtin(">", [read(shared.steps), constant(limits.max_steps - this.state.owed)]);
    const value = this.library("frame.overrun", [this.newFrame()], ANY, "none").code;
    this.emit({ kind: "if", condition, yes: { kind: "evaluate", value }, no: NOTHING });
  }

  checkSteps(): void {
    this.addSteps();
    this.testSteps();
    this.state.isUnchecked = false;
  }
}
