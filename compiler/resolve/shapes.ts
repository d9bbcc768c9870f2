/** Small shapes of tree that lowering needs in many places. None grows deep, however many parts it has. */
import { builtin, constant, NOTHING, sequence } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";

export interface Case {
  condition: Expression;
  body: Step;
}

export const TRUE = constant(true);
export const FALSE = constant(false);
export const NIL_VALUE = constant(null);

export const when = (condition: Expression, yes: Step, no = NOTHING): Step => ({ kind: "if", condition, yes, no });

export const conditional = (condition: Expression, yes: Expression, no: Expression): Expression => ({
  kind: "conditional",
  condition,
  yes,
  no,
});

export { after } from "../tree/build.js";

export const capture = (body: Step, numeric: boolean): Expression => ({ kind: "capture", body, numeric });

function balanced(conditions: Expression[], join: (left: Expression, right: Expression) => Expression): Expression {
  if (conditions.length === 1) return conditions[0];
  const half = conditions.length >> 1;
  return join(balanced(conditions.slice(0, half), join), balanced(conditions.slice(half), join));
}

export function allOf(conditions: Expression[]): Expression {
  const needed = conditions.filter((condition) => condition !== TRUE);
  return needed.length > 0 ? balanced(needed, (left, right) => conditional(left, right, FALSE)) : TRUE;
}

export const anyOf = (conditions: Expression[]): Expression =>
  conditions.length > 0 ? balanced(conditions, (left, right) => conditional(left, TRUE, right)) : FALSE;

const LONGEST_NESTED_CHAIN = 32;

/** Runs the first case whose condition holds. Those after one that always holds are dropped. */
export function firstOf(all: Case[], fallback = NOTHING): Step {
  const certain = all.findIndex(({ condition }) => condition === TRUE);
  const cases = certain < 0 ? all : all.slice(0, certain);
  const otherwise = all[certain]?.body ?? fallback;
  if (cases.length <= LONGEST_NESTED_CHAIN) {
    return cases.reduceRight((no, { condition, body }) => when(condition, body, no), otherwise);
  }
  const label = Symbol("first");
  const steps = cases.map(({ condition, body }) => when(condition, sequence([body, { kind: "exit", label }])));
  return { kind: "block", label, body: sequence([...steps, otherwise]) };
}

/** Runs the step whose position is `selector`, found by halving. The first has the position `first`. */
export function select(selector: Expression, steps: Step[], first = 0): Step {
  if (steps.length === 1) return steps[0];
  const half = steps.length >> 1;
  return when(
    builtin("<", [selector, constant(first + half)]),
    select(selector, steps.slice(0, half), first),
    select(selector, steps.slice(half), first + half),
  );
}
