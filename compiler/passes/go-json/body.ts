/** Goes through the body of a go-json routine in the order in which it runs, and writes it again for what is known. */
import { sequence } from "../../tree/build.js";
import type { Expression, ExpressionOf, Routine, Step, StepOf, Variable } from "../../tree/nodes.js";
import { ANY, type Fact, LIST, MAP, ofKinds, widened } from "./facts.js";
import { frameCall } from "./frames.js";
import { libraryCall } from "./library.js";
import { literal, merged, type State, type Term, type Writer } from "./writer.js";

/** A routine, written again for some kinds of argument. */
export interface Variant {
  routine: Routine;
  /** Which of the original's parameters it takes. */
  takes: boolean[];
  result: Fact;
  mayFault: boolean;
}

export interface Surroundings {
  variantOf(routine: Routine, args: Fact[]): Variant;
  /** Does work on a part of a node, or gives up on the whole call if that has gone too far. */
  descend<Result>(work: () => Result): Result;
  giveUp(): never;
}

const LIBRARY = "go-json:";

export class BodyRewriter {
  /** Each variant has its own variables, since one may call another. */
  readonly variables = new Map<Variable, Variable>();
  /** The states in which each open block is left. */
  private readonly exits = new Map<symbol, { label: symbol; states: State[] }>();

  constructor(
    private readonly writer: Writer,
    private readonly surroundings: Surroundings,
  ) {}

  own(variable: Variable): Variable {
    if (variable.lifetime !== "local") return variable;
    const copy = this.variables.get(variable) ?? { ...variable };
    this.variables.set(variable, copy);
    return copy;
  }

  step(step: Step): void {
    if (this.writer.state.isReached) this.surroundings.descend(() => this.write(step));
  }

  private write(step: Step): unknown {
    const { writer } = this;
    switch (step.kind) {
      case "text":
        return writer.emit(step);
      case "sequence":
        for (const item of step.items) this.step(item);
        return;
      case "evaluate":
        return writer.discard(this.value(step.value));
      case "assign":
        return this.assign(step);
      case "update": {
        const codes = this.values([...step.path, ...step.args]).map(({ code }) => code);
        const variable = this.own(step.variable);
        writer.risk("fault");
        writer.emit({ ...step, variable, path: codes.slice(0, step.path.length), args: codes.slice(step.path.length) });
        const { kinds } = writer.read(variable).fact;
        return writer.learn(variable, kinds === LIST || kinds === MAP ? ofKinds(kinds) : ANY);
      }
      case "if":
        if (this.testsSteps(step.condition)) return;
        return writer.when(
          this.value(step.condition),
          () => this.step(step.yes),
          () => this.step(step.no),
        );
      case "block":
        return this.block(step);
      case "exit": {
        const { label, states } = this.exits.get(step.label) ?? this.surroundings.giveUp();
        writer.addSteps();
        writer.emit({ ...step, label });
        states.push(writer.snapshot());
        writer.state.isReached = false;
        return;
      }
      case "loop":
        return this.loop(step);
      case "try":
        return this.attempt(step);
      case "call":
        return this.call(step);
      case "generate": {
        const target = this.value(step.target).code;
        writer.risk("fault");
        writer.emit({ ...step, target });
        return writer.learn(writer.execution.shared.result, ANY);
      }
      default:
        return this.surroundings.giveUp();
    }
  }

  /** Whether this is the test that opens each step, in an execution whose steps the writer sees to. */
  private testsSteps(condition: Expression): boolean {
    const { limits, shared } = this.writer.execution;
    const count = limits && condition.kind === "builtin" ? condition.args[0] : undefined;
    return count?.kind === "read" && count.variable === shared.steps;
  }

  private assign({ variable, value }: StepOf<"assign">): void {
    const { writer } = this;
    const { limits, shared } = writer.execution;
    if (limits && variable === shared.steps) {
      if (value.kind !== "constant") writer.takeStep();
      else if (writer.execution.counts) writer.assign(variable, literal(value.value));
    } else if (!limits || (variable !== shared.frame && variable !== shared.step)) {
      writer.assign(this.own(variable), this.value(value));
    }
  }

  private block(step: StepOf<"block">): void {
    const { writer } = this;
    const exits = { label: Symbol(step.label.description), states: [] };
    this.exits.set(step.label, exits);
    const { steps, state } = writer.fork(() => {
      this.step(step.body);
      if (exits.states.length > 0 && writer.state.isReached) writer.addSteps();
    });
    const body = sequence(steps);
    writer.emit(exits.states.length > 0 ? { ...step, label: exits.label, body } : body);
    writer.state = merged([state, ...exits.states]);
  }

  /** Writes the body again until what it takes to be known at its start also holds at its end. */
  private loop(step: StepOf<"loop">): void {
    const { writer } = this;
    writer.checkSteps();
    for (let isSettled = false; !isSettled; ) {
      const { steps, state } = writer.fork(() => {
        this.step(step.body);
        if (writer.state.isReached) writer.checkSteps();
      });
      isSettled = true;
      for (const [variable, fact] of state.isReached ? writer.state.facts : []) {
        const wider = widened(fact, state.facts.get(variable) ?? ANY);
        writer.state.facts.set(variable, wider);
        isSettled &&= wider === fact;
      }
      if (isSettled) writer.emit({ ...step, body: sequence(steps) });
    }
    writer.state.isReached = false;
  }

  private attempt(step: StepOf<"try">): void {
    const { writer } = this;
    const error = step.error && this.own(step.error);
    const { facts } = writer.snapshot();
    writer.handlers.push(facts);
    const body = writer.fork(() => this.step(step.body));
    writer.handlers.pop();
    const handler = writer.fork(() => {
      writer.state.facts = facts;
      writer.learn(writer.execution.shared.result, ANY);
      if (error) writer.learn(error, ofKinds(MAP));
      this.step(step.handler);
    });
    writer.join([body, handler]);
    writer.emit({ ...step, error, body: sequence(body.steps), handler: sequence(handler.steps) });
  }

  private call(step: StepOf<"call">): void {
    const { writer } = this;
    const given = this.values(step.args);
    if (!writer.state.isReached) {
      for (const term of given) writer.discard(term);
      return;
    }
    const facts = given.map(({ fact }) => fact);
    const { routine, takes, result, mayFault } = this.surroundings.variantOf(step.routine, facts);
    const args = writer.inOrder(
      given.map((term, index) => () => {
        if (takes[index]) return term;
        writer.discard(term);
        return literal(null);
      }),
    );
    // The host limits the depth of recursion too, and a test in each call keeps a runaway short.
    if (routine.recursive) writer.checkSteps();
    else writer.addSteps();
    writer.emit({ ...step, routine, args: args.filter((_, index) => takes[index]).map(({ code }) => code) });
    writer.mayFault ||= mayFault;
    writer.state.isUnchecked = !writer.execution.catches;
    writer.state.isReached = result.kinds !== 0;
    writer.learn(writer.execution.shared.result, result.kinds === 0 ? ANY : result);
  }

  private values(expressions: Expression[]): Term[] {
    return this.writer.inOrder(expressions.map((expression) => () => this.value(expression)));
  }

  private value(expression: Expression): Term {
    if (!this.writer.state.isReached) return literal(null);
    return this.surroundings.descend(() => this.termOf(expression));
  }

  private termOf(expression: Expression): Term {
    const { writer } = this;
    switch (expression.kind) {
      case "constant":
        return literal(expression.value);
      case "read":
        return writer.read(this.own(expression.variable));
      case "after": {
        const { owed } = writer.state;
        this.step(expression.step);
        if (writer.state.owed > owed) writer.addSteps();
        return this.value(expression.value);
      }
      case "conditional":
        return writer.choose(
          this.value(expression.condition),
          () => this.value(expression.yes),
          () => this.value(expression.no),
        );
      case "builtin":
        return this.builtin(expression);
      case "host": {
        const args = this.values(expression.args).map(({ code }) => code);
        writer.risk("fault");
        return { code: { ...expression, args }, fact: ANY };
      }
      default:
        return this.surroundings.giveUp();
    }
  }

  private builtin(call: ExpressionOf<"builtin">): Term {
    const { writer } = this;
    const { limits } = writer.execution;
    const args = this.values(call.args);
    if (!writer.state.isReached) {
      for (const term of args) writer.discard(term);
      return literal(null);
    }
    if (!call.name.startsWith(LIBRARY)) return writer.core(call.name, ...args);
    const name = call.name.slice(LIBRARY.length);
    if (limits && name === "frame.start") return literal(0);
    if (limits && name === "error.caught") return args[0];
    if (limits && name.startsWith("frame.")) return frameCall(writer, name, args, limits);
    const isChecked = name === "frame.hold" || name === "frame.output";
    if (!isChecked || args[0].code.kind !== "read") return libraryCall(writer, name, args);
    return args[1].fact.size === 0 ? args[1] : writer.library(name, args, args[1].fact);
  }
}
