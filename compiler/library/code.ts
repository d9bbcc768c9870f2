/**
 * Writes library code as a tree. Operations on constants are worked out as they are written, and a branch on a constant
 * writes only its side, so a definition becomes shorter for each argument that is known.
 */
import { BUILTINS } from "../../runtime-lib/builtins.js";
import type { Context } from "../../runtime-lib/context.js";
import { isTruthy } from "../../runtime-lib/operators.js";
import { Dict, List, type Value } from "../../runtime-lib/values.js";
import { atCompileTime } from "../passes/compile-time.js";
import { assign, builtin, constant, read, sequence, text } from "../tree/build.js";
import type { Expression, ExpressionOf, Step, Variable } from "../tree/nodes.js";

export type Term = Expression | number | string | boolean | null | List | Dict;

/** A function of the library. It cannot reach itself. */
export interface Definition {
  /** `"text"` is what the code prints, and `"value"` is what it passes to `give`. */
  gives: "text" | "value";
  /** The places of the arguments for whose constants a copy of the code is written. */
  settings?: number[];
  /** Whether its copies are so much smaller than its general form that there may be any number of them. */
  isSmall?: boolean;
  /** Whether it draws. Every copy must then make the same decisions, since a trace replays them on another. */
  draws?: boolean;
  /** An argument that the call leaves out is undefined. */
  write(code: Code, ...args: Term[]): void;
}

const expressionOf = (term: Term): Expression =>
  typeof term === "object" && term !== null && !(term instanceof List || term instanceof Dict) ? term : constant(term);

/** The term's value, if it is known while the code is written. */
export function knownValue(term: Term): Value | undefined {
  const expression = expressionOf(term);
  return expression.kind === "constant" ? expression.value : undefined;
}

/** A call of a built-in function, an operator or another definition. */
export function call(name: string, ...terms: Term[]): Expression {
  const values = terms.map(knownValue);
  const known = values.includes(undefined) ? undefined : BUILTINS.get(name);
  const result = known && atCompileTime((context) => known.run(values as Value[], context));
  return result === undefined ? builtin(name, terms.map(expressionOf)) : constant(result);
}

const operator =
  (name: string) =>
  (...terms: Term[]): Expression =>
    expressionOf(terms.reduce((left, right) => call(name, left, right)));

/** Each takes two terms or more, from the left. */
export const [plus, minus, times, over] = ["+", "-", "*", "/"].map(operator);
export const [less, atMost, greater, atLeast, equal, unequal] = ["<", "<=", ">", ">=", "==", "!="].map(operator);
export const floor = (term: Term): Expression => call("floor", term);
export const not = (term: Term): Expression => call("not", term);

export function either(condition: Term, yes: Term, no: Term): Expression {
  const known = knownValue(condition);
  if (known !== undefined) return expressionOf(isTruthy(known) ? yes : no);
  return { kind: "conditional", condition: expressionOf(condition), yes: expressionOf(yes), no: expressionOf(no) };
}

export const all = (...tests: Term[]): Term => tests.reduceRight((rest, test) => either(test, rest, false));
export const any = (...tests: Term[]): Term => tests.reduceRight((rest, test) => either(test, true, rest));

/** A number, from anything that arithmetic takes for one. */
export const numberOf = (term: Term): Expression => times(term, 1);

export const listOf = (count: number, member: (index: number) => Value): List =>
  new List(Array.from({ length: count }, (_, index) => member(index)));

export type Local = ExpressionOf<"read">;

/** Calls a function of the library in the compiler. */
export type Evaluate = (name: string, args: Value[], context: Context) => Value;

export class Code {
  readonly locals: Variable[] = [];
  /** Holds what `give` was passed. */
  readonly result = this.newVariable();
  private readonly end = Symbol();
  private steps: Step[] = [];

  constructor(private readonly evaluate: Evaluate) {}

  /** As `call`, but another definition is worked out too if its arguments are known. */
  call(name: string, ...terms: Term[]): Term {
    const values = terms.map(knownValue);
    if (values.includes(undefined)) return call(name, ...terms);
    const result = atCompileTime((context) => this.evaluate(name, values as Value[], context));
    return result === undefined ? call(name, ...terms) : constant(result);
  }

  newVariable(): Variable {
    const variable: Variable = { name: "", lifetime: "local" };
    this.locals.push(variable);
    return variable;
  }

  /** The whole body that `write` writes. */
  body(write: () => void): Step {
    return { kind: "block", label: this.end, body: this.nested(write) };
  }

  private nested(write?: () => void): Step {
    const outer = this.steps;
    this.steps = [];
    write?.();
    const step = sequence(this.steps);
    this.steps = outer;
    return step;
  }

  /** A variable that `set` may change. */
  variable(first?: Term): Local {
    const local = read(this.newVariable()) as Local;
    if (first !== undefined) this.set(local, first);
    return local;
  }

  /** Works out a term once. */
  let(term: Term): Term {
    return knownValue(term) === undefined ? this.variable(term) : term;
  }

  set({ variable }: Local, term: Term): void {
    this.steps.push(assign(variable, expressionOf(term)));
  }

  print(...terms: Term[]): void {
    for (const term of terms) {
      const known = knownValue(term);
      this.steps.push(typeof known === "string" ? text(known) : { kind: "print", value: expressionOf(term) });
    }
  }

  /** Prints the text at a place that is sure to lie within the list, which the engines then read as a table. */
  printMember(texts: List, place: Term): void {
    const index = this.variable(place);
    index.variable.below = texts.items.length;
    this.print(call("index", texts, index));
  }

  if(condition: Term, yes: () => void, no?: () => void): void {
    const known = knownValue(condition);
    if (known !== undefined) (isTruthy(known) ? yes : no)?.();
    else {
      const branches = { yes: this.nested(yes), no: this.nested(no) };
      this.steps.push({ kind: "if", condition: expressionOf(condition), ...branches });
    }
  }

  while(condition: Term, body: () => void): void {
    const label = Symbol();
    const pass = this.nested(() => {
      this.if(not(condition), () => this.steps.push({ kind: "exit", label }));
      body();
    });
    this.steps.push({ kind: "block", label, body: { kind: "loop", body: pass } });
  }

  /** Ends the function. */
  stop(): void {
    this.steps.push({ kind: "exit", label: this.end });
  }

  /** Ends a function that gives a value. */
  give(term: Term): void {
    this.steps.push(assign(this.result, expressionOf(term)));
    this.stop();
  }

  /** Fails with `INVALID_ARGUMENT`, and the message `"<need>, but found <found>"`, unless the condition holds. */
  require(condition: Term, need: Term, found: Term): void {
    this.if(not(condition), () => this.steps.push({ kind: "evaluate", value: call("refuse", need, found) }));
  }

  fail(code: string, message: Term): void {
    this.steps.push({ kind: "evaluate", value: call("fail", code, message) });
  }

  /** Fails with `TYPE_MISMATCH`. */
  mismatch(expected: Term, found: Term): void {
    this.steps.push({ kind: "evaluate", value: call("refuse", plus("expected ", expected), found, true) });
  }

  /** An argument as a number, which must be whole and within the bounds. */
  wholeNumber(argument: Term, low: number, high: number, need: string): Term {
    const number = this.let(numberOf(argument));
    const fits = all(atLeast(number, low), atMost(number, high), equal(floor(number), number));
    this.require(fits, `${need} from ${low} to ${high}`, argument);
    return number;
  }

  /** The quotient and the remainder of a whole number from 0 to 2⁵³. */
  divide(number: Term, divisor: Term): [Term, Term] {
    const quotient = this.let(floor(over(number, divisor)));
    return [quotient, this.let(minus(number, times(quotient, divisor)))];
  }
}
