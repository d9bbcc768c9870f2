/** Constructors for the resolved tree. They keep it in the simple form that the passes expect. */
import type { Value } from "../../runtime-lib/values.js";
import type { Site } from "../source.js";
import type { Alternative, Expression, Step, Variable } from "./nodes.js";

export const text = (text: string): Step => ({ kind: "text", text });

export const NOTHING = text("");

export const isNothing = (step: Step): boolean => step.kind === "text" && step.text === "";

/** Splices in nested sequences and drops empty text. */
export function sequence(steps: Step[]): Step {
  const items: Step[] = [];
  for (const step of steps) {
    if (step.kind === "sequence") for (const item of step.items) items.push(item);
    else if (!isNothing(step)) items.push(step);
  }
  // An array that grew by `push` holds spare room, and its copy holds none.
  return items.length > 1 ? { kind: "sequence", items: items.slice() } : (items[0] ?? NOTHING);
}

/** Drops the options that can never be drawn. Fewer than two are no choice at all. */
export function choice(all: Alternative[], at?: Site): Step {
  const isPossible = (option: Alternative) => option.weight > 0;
  const options = all.every(isPossible) ? all : all.filter(isPossible);
  return options.length > 1 ? { kind: "choice", options, at } : (options[0]?.body ?? NOTHING);
}

export const assign = (variable: Variable, value: Expression, at?: Site): Step => ({
  kind: "assign",
  variable,
  value,
  at,
});

export const constant = (value: Value): Expression => ({ kind: "constant", value });

export const read = (variable: Variable): Expression => ({ kind: "read", variable });

export const builtin = (name: string, args: Expression[], at?: Site): Expression => ({
  kind: "builtin",
  name,
  args,
  at,
});

export function after(steps: Step[], value: Expression): Expression {
  const step = sequence(steps);
  return isNothing(step) ? value : { kind: "after", step, value };
}

export const itemsOf = (step: Step): Step[] => (step.kind === "sequence" ? step.items : [step]);
