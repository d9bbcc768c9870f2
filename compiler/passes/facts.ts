/**
 * What variables are known to hold at one point of a routine. A fact is an expression that gives the same value: a
 * constant, a read of another variable, a column, or a list or map of such. Facts never change, so branches share them.
 */
import { columnOf } from "../tree/columns.js";
import type { Expression, Variable } from "../tree/nodes.js";

/** It is `undefined` at a point that nothing reaches. */
export type Facts = ReadonlyMap<Variable, Expression> | undefined;

export const NO_FACTS: Facts = new Map();

/** The oldest facts are forgotten past this many, which keeps the work linear. */
const MOST_FACTS = 64;

/** Whether the fact reads a variable that passes the test. */
export function relies(fact: Expression, test: (variable: Variable) => boolean): boolean {
  if (fact.kind === "read") return test(fact.variable);
  return fact.kind === "builtin" && fact.args.some((argument) => relies(argument, test));
}

export function forget(facts: Facts, isWritten: (variable: Variable) => boolean): Facts {
  let kept: Map<Variable, Expression> | undefined;
  for (const [variable, fact] of facts ?? []) {
    if (!isWritten(variable) && !relies(fact, isWritten)) continue;
    kept ??= new Map(facts);
    kept.delete(variable);
  }
  return kept ?? facts;
}

export function learn(facts: Facts, variable: Variable, fact: Expression | undefined): Facts {
  const isWritten = (other: Variable) => other === variable;
  const kept = forget(facts, isWritten);
  if (!kept || !fact || relies(fact, isWritten)) return kept;
  const more = new Map(kept).set(variable, fact);
  if (more.size > MOST_FACTS) more.delete(more.keys().next().value as Variable);
  return more;
}

function areSame(one: Expression, other: Expression): boolean {
  if (one.kind === "constant" && other.kind === "constant") return Object.is(one.value, other.value);
  if (one.kind === "read" && other.kind === "read") return one.variable === other.variable;
  const [first, second] = [columnOf(one), columnOf(other)];
  return first && second ? first.index === second.index && first.list === second.list : one === other;
}

/** What holds where two paths meet. `merge` may make one fact of two that differ. */
export function meet(one: Facts, other: Facts, merge?: (one: Expression, other: Expression) => Expression | undefined) {
  if (!one || !other || one === other) return one ?? other;
  const shared = new Map<Variable, Expression>();
  for (const [variable, fact] of one) {
    const second = other.get(variable);
    const both = second && (areSame(fact, second) ? fact : merge?.(fact, second));
    if (both) shared.set(variable, both);
  }
  return shared as Facts;
}
