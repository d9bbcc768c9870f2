/** The modes of `#pick`. A deck's `state` starts as an empty object, and lists the options that are `used`, oldest first. */
import { wantedBy } from "./scopes.js";

const isPositive = (weight) => weight > 0;

/** The weights, with 0 for each option that cannot be drawn now, and whether a `deck` must be refilled for that. */
function openOptions({ used = [] }, { mode, count = 1 }, weights) {
  const without = (spent) => weights.map((weight, index) => (spent.includes(index) ? 0 : weight));
  const only = (place) => weights.map((weight, index) => (index === place ? weight : 0));
  if (mode === "cycle") {
    const next = weights.findIndex((weight, index) => weight > 0 && index > (used.at(-1) ?? -1));
    return { open: only(next >= 0 ? next : weights.findIndex(isPositive)) };
  }
  const open = without(mode === "fresh" ? used.slice(-count) : mode ? used : []);
  if (open.some(isPositive) || mode === "unique") return { open };
  if (mode !== "fresh") return { open: weights, refills: true };
  return { open: only(used.find((index, turn) => weights[index] > 0 && turn === used.lastIndexOf(index))) };
}

/** The index of the option that is drawn, or -1. */
export function deal(way, state, pick, weights) {
  const { open, refills } = openOptions(state, pick, weights);
  const index = way.pick(open);
  if (index >= 0) state.used = [...((!refills && state.used) || []), index];
  return index;
}

export const countOpen = (state, pick, weights) => openOptions(state, pick, weights).open.filter(isPositive).length;

/** The weights, with 0 for all but those positive ones that have the lowest rank. */
export function lowestRanked(weights, ranks) {
  const lowest = Math.min(...ranks.filter((_, index) => weights[index] > 0));
  return weights.map((weight, index) => (ranks[index] === lowest ? weight : 0));
}

const isConstant = (node) =>
  node.type === "expression"
    ? [node.cond, node.then, node.else, node.left, node.right ?? [], node.args ?? []]
        .flat()
        .every((part) => !part || isConstant(part))
    : ["literal", "text"].includes(node.type);

const termsOf = (node) => (node.op === "and" ? termsOf(node.left) + termsOf(node.right) : 1);

const specificityOf = (node) => (!node || isConstant(node) ? 0 : termsOf(node));

/** Numbers and numeric `const`s, with arithmetic between them. */
function isAmount(node, frame) {
  if (["+", "-", "*", "/"].includes(node?.op)) return isAmount(node.left, frame) && isAmount(node.right, frame);
  const { declaration = {} } = (node?.type === "ref" && frame.lookUp(node.to, wantedBy(node)).target) || {};
  const given = declaration.const && !declaration.extern && !declaration.public ? declaration.value : node;
  return given?.type === "literal" && typeof given.value === "number";
}

/** An `if` with no `else` weighs nothing unless a condition holds. */
export const isChain = (node) => node.type === "if" && node.branch.every(({ cond }) => cond);

/** The weights that `best` leaves. */
export function mostSpecific(options, weights, frame) {
  const ofChain = (value) => (isChain(value) ? Math.min(...value.branch.map(({ cond }) => specificityOf(cond))) : 0);
  return lowestRanked(
    weights,
    options.map(({ weight, value }) => -((isAmount(weight, frame) ? 0 : specificityOf(weight)) + ofChain(value))),
  );
}
