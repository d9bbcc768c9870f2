/** The usual way to run a grammar quickly in JavaScript: each node becomes a closure, and strings are joined. */

import { BUILTINS, FILTERS } from "../../compiler/callables.js";
import type { Deck, Expression, Routine, Step, StepOf, Tree, Variable } from "../../compiler/tree/nodes.js";
import type { Context } from "../../runtime-lib/context.js";
import { DEFAULT_LIMITS } from "../../runtime-lib/limits.js";
import { isTruthy, weightOf } from "../../runtime-lib/operators.js";
import { fromGenerated, print } from "../../runtime-lib/printing.js";
import type { Value } from "../../runtime-lib/values.js";

type Writer = () => string;
type Valuer = () => Value;

const below = (bound: number): number => Math.floor(Math.random() * bound);

const CONTEXT: Context = { maxOutput: DEFAULT_LIMITS.maxOutput, below, fraction: Math.random, charge() {} };

/** What two numbers give, without a trip through the general built-in. */
const ON_NUMBERS = new Map<string, (left: number, right: number) => Value>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["*", (left, right) => left * right],
  ["<", (left, right) => left < right],
  [">", (left, right) => left > right],
  ["==", (left, right) => left === right],
  ["randint", (low, high) => low + below(high - low + 1)],
]);

class Unsupported extends Error {}

function drawByWeight(weights: number[]): number {
  let point = Math.random() * weights.reduce((sum, weight) => sum + weight, 0);
  return weights.findIndex((weight) => {
    point -= weight;
    return point < 0;
  });
}

class Builder {
  readonly decks = new Map<Deck, Set<number>>();
  private readonly cells = new Map<Variable, { value: Value }>();
  private readonly routines = new Map<Routine, { run: Writer }>();

  private cell(variable: Variable): { value: Value } {
    const cell = this.cells.get(variable) ?? { value: null };
    this.cells.set(variable, cell);
    return cell;
  }

  routine(routine: Routine): Writer {
    const known = this.routines.get(routine);
    if (known) return () => known.run();
    const made = { run: () => "" };
    this.routines.set(routine, made);
    made.run = this.step(routine.body);
    return made.run;
  }

  private choice({ options }: StepOf<"choice">): Writer {
    const weights = options.map(({ weight }) => weight);
    const isUniform = weights.every((weight) => weight === weights[0]);
    if (isUniform && options.every(({ body }) => body.kind === "text")) {
      const texts = options.map(({ body }) => (body as StepOf<"text">).text);
      return () => texts[below(texts.length)];
    }
    const bodies = options.map(({ body }) => this.step(body));
    return isUniform ? () => bodies[below(bodies.length)]() : () => bodies[drawByWeight(weights)]();
  }

  private weighted({ options, deck }: StepOf<"weighted">): Writer {
    const weighers = options.map(({ weight }) => this.value(weight));
    const bodies = options.map(({ body }) => this.step(body));
    if (!deck) return () => bodies[drawByWeight(weighers.map((weigh) => weightOf(weigh())))]?.() ?? "";
    if (deck.mode === "cycle" || deck.once) throw new Unsupported();
    const gone = new Set<number>();
    this.decks.set(deck, gone);
    return () => {
      if (gone.size === bodies.length) gone.clear();
      const index = drawByWeight(weighers.map((weigh, i) => (gone.has(i) ? 0 : weightOf(weigh()))));
      if (deck.mode === "fresh") gone.clear();
      gone.add(index);
      return bodies[index]();
    };
  }

  private repeat(step: StepOf<"repeat">): Writer {
    const [count, index, body] = [this.value(step.count), this.cell(step.index), this.step(step.body)] as const;
    return () => {
      let text = "";
      for (let pass = 1, last = Number(count()); pass <= last; pass++) {
        index.value = pass;
        text += body();
      }
      return text;
    };
  }

  private step(step: Step): Writer {
    switch (step.kind) {
      case "text":
        return () => step.text;
      case "span":
        return this.step(step.body);
      case "sequence": {
        const items = step.items.map((item) => this.step(item));
        return () => {
          let text = "";
          for (const item of items) text += item();
          return text;
        };
      }
      case "choice":
        return this.choice(step);
      case "weighted":
        return this.weighted(step);
      case "repeat":
        return this.repeat(step);
      case "call":
        if (step.args.length > 0) throw new Unsupported();
        return this.routine(step.routine);
      case "filter": {
        const [filter, body] = [FILTERS.get(step.name), this.step(step.body)] as const;
        return () => filter?.apply(body(), step.args, CONTEXT) ?? "";
      }
      case "print": {
        const value = this.value(step.value);
        return () => print(value(), CONTEXT);
      }
      case "assign": {
        const [cell, value] = [this.cell(step.variable), this.value(step.value)] as const;
        return () => {
          cell.value = value();
          return "";
        };
      }
      case "if": {
        const [condition, yes, no] = [this.value(step.condition), this.step(step.yes), this.step(step.no)] as const;
        return () => (isTruthy(condition()) ? yes() : no());
      }
      default:
        throw new Unsupported();
    }
  }

  private value(expression: Expression): Valuer {
    switch (expression.kind) {
      case "constant":
        return () => expression.value;
      case "read": {
        const cell = this.cell(expression.variable);
        return () => cell.value;
      }
      case "capture": {
        const body = this.step(expression.body);
        return expression.numeric ? () => fromGenerated(body()) : body;
      }
      case "conditional": {
        const [condition, yes, no] = [expression.condition, expression.yes, expression.no].map((part) =>
          this.value(part),
        );
        return () => (isTruthy(condition()) ? yes() : no());
      }
      case "builtin": {
        const [builtin, onNumbers] = [BUILTINS.get(expression.name), ON_NUMBERS.get(expression.name)];
        const args = expression.args.map((argument) => this.value(argument));
        if (!builtin) throw new Unsupported();
        if (!onNumbers)
          return () =>
            builtin.run(
              args.map((argument) => argument()),
              CONTEXT,
            );
        return () => {
          const [left, right] = [args[0](), args[1]()];
          return typeof left === "number" && typeof right === "number"
            ? onNumbers(left, right)
            : builtin.run([left, right], CONTEXT);
        };
      }
      default:
        throw new Unsupported();
    }
  }
}

/** Gives nothing for a program that uses more of the language than this peer has. */
export function closureSampler({ setup, main }: Tree): (() => string) | undefined {
  const builder = new Builder();
  try {
    const [start, run] = [setup, main ?? setup].map((routine) => builder.routine(routine));
    const decks = [...builder.decks.values()];
    return () => {
      for (const gone of decks) gone.clear();
      start();
      return run();
    };
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
