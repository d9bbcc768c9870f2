/** Lowers `#pick best` to weights, and counts the options that a choice could draw. */
import { weightOf } from "../../runtime-lib/operators.js";
import type { Node } from "../genson/nodes.js";
import { walk } from "../genson/walk.js";
import { builtin, constant } from "../tree/build.js";
import type { Deck, Expression, Step } from "../tree/nodes.js";
import { cached, type Facts } from "./facts.js";
import type { Lowering } from "./lowering.js";
import { anyOf, conditional, FALSE, TRUE } from "./shapes.js";
import { BOOL, isOnly, NUM, type Type } from "./types.js";

export interface Weight {
  value: Expression;
  type: Type;
  specificity: number;
}

const ZERO = constant(0);
const ONE = constant(1);

/** The terms that `and` joins at the top of a weight or a condition. A constant has none. */
export function specificityOf(node: Node): number {
  let isConstant = true;
  walk(node, ({ type }) => {
    isConstant &&= type === "literal" || type === "expression" || type === "text";
    return isConstant;
  });
  return isConstant ? 0 : termsOf(node);
}

const ARITHMETIC = ["+", "-", "*", "/"];

/** Such as `RARE * 2`, where `RARE` is a `const` with a plain number. It tunes the odds, and asks nothing of the situation. */
export function isFixedAmount(facts: Facts, node: Node): boolean {
  if (node.type === "expression" && node.op !== "|" && "right" in node && ARITHMETIC.includes(node.op))
    return isFixedAmount(facts, node.left) && isFixedAmount(facts, node.right);
  const meaning = facts.meanings.get(node);
  const variable = meaning?.kind === "variable" && !facts.isInput(meaning.variable) ? meaning.variable : undefined;
  const given = variable?.declaration?.const ? variable.declaration.value : node;
  return given?.type === "literal" && typeof given.value === "number";
}

const termsOf = (node: Node): number =>
  node.type === "expression" && node.op === "and" ? termsOf(node.left) + termsOf(node.right) : 1;

/** As `weightOf(value) > 0`. The value may be evaluated more than once. */
function isPositive({ value, type }: Weight): Expression {
  if (value.kind === "constant") return weightOf(value.value) > 0 ? TRUE : FALSE;
  if (isOnly(type, BOOL)) return value;
  const isAboveZero = builtin(">", [value, ZERO]);
  if (isOnly(type, NUM)) return isAboveZero;
  const otherwise = conditional(builtin("comparable", [value, ZERO]), isAboveZero, value);
  return conditional(builtin("isText", [value]), TRUE, otherwise);
}

const kept = (lowering: Lowering, weights: Weight[], steps: Step[]): Weight[] =>
  weights.map((weight) => ({ ...weight, value: lowering.keep(weight.value, steps) }));

/** The weights with 0 for all but the most specific options that can be drawn. `steps` work out which those are. */
export function mostSpecific(lowering: Lowering, given: Weight[], deck: Deck | undefined, steps: Step[]): Weight[] {
  const levels = [...new Set(given.map(({ specificity }) => specificity))].sort((one, other) => one - other);
  if (levels.length < 2) return given;
  const weights = kept(lowering, given, steps);
  const canDraw = (level: number): Expression => {
    if (deck?.mode !== "unique")
      return anyOf(weights.filter(({ specificity }) => specificity === level).map(isPositive));
    const own = weights.map(({ value, specificity }) => (specificity === level ? value : ZERO));
    return { kind: "available", deck, size: own.length, weights: own };
  };
  const highest = (lower: Expression, level: number) => conditional(canDraw(level), constant(level), lower);
  const best = lowering.keep(levels.slice(1).reduce(highest, constant(levels[0])), steps);
  // Many general lines have one weight, which is then worked out once.
  const masked = new Map<unknown, Expression>();
  return weights.map(({ value, type, specificity }) => {
    const mask = () => conditional(builtin("==", [best, constant(specificity)]), value, ZERO);
    const key = value.kind === "constant" ? `${specificity} ${weightOf(value.value)}` : value;
    const once = cached(masked, key, () => lowering.keep(mask(), steps));
    return { value: once, type: isOnly(type, BOOL) ? type : type | NUM, specificity };
  });
}

function sumOf(terms: Expression[]): Expression {
  if (terms.length === 1) return terms[0];
  const half = terms.length >> 1;
  return builtin("+", [sumOf(terms.slice(0, half)), sumOf(terms.slice(half))]);
}

/** How many options with these weights could be drawn, once `steps` have run. */
export function countDrawable(
  lowering: Lowering,
  weights: Weight[],
  deck: Deck | undefined,
  steps: Step[],
): Expression {
  const varying = weights.filter(({ value }) => value.kind !== "constant");
  const certain = weights.filter((weight) => weight.value.kind === "constant" && isPositive(weight) === TRUE).length;
  if (deck && deck.mode !== "cycle" && certain + varying.length > 0) {
    const listed = certain === weights.length ? [] : weights.map(({ value }) => value);
    return { kind: "available", deck, size: weights.length, weights: listed };
  }
  if (varying.length === 0) return constant(deck ? Math.min(certain, 1) : certain);
  const counts = kept(lowering, varying, steps).map((weight) => conditional(isPositive(weight), ONE, ZERO));
  const count = sumOf(certain > 0 ? [constant(certain), ...counts] : counts);
  // A cycle has no choice about its next option.
  return deck ? builtin("min", [count, ONE]) : count;
}
