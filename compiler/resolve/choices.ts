/** Lowers options, weights, `#if` chains and `#pick`. */

import { weightOf } from "../../runtime-lib/operators.js";
import { checkpoint } from "../checkpoint.js";
import type { If, Loc, Node, Text } from "../genson/nodes.js";
import type { Scope } from "../genson/scope.js";
import { walk } from "../genson/walk.js";
import { assign, builtin, choice, constant, NOTHING, read, sequence } from "../tree/build.js";
import type { Alternative, Deck, Expression, ExpressionOf, Step } from "../tree/nodes.js";
import { countDrawable, isFixedAmount, mostSpecific, specificityOf, type Weight } from "./best.js";
import type { Lowering } from "./lowering.js";
import { UniqueNames } from "./paths.js";
import { after, anyOf, conditional, firstOf, select, TRUE } from "./shapes.js";
import { step } from "./steps.js";
import { NUM } from "./types.js";
import { condition, value } from "./values.js";

/** One option of a choice. `lower` makes its body, when that is not simply its value. */
export interface Candidate {
  weight?: Node;
  value: Node;
  name?: string;
  lower?(): Step;
}

const LONGEST_LABEL = 200;

const MOST_SHORT_LIST = 256;

const ONE = constant(1);

/** The options of a choice. Anything else is one option. */
export function candidatesOf(node: Node): Candidate[] {
  if (node.type === "option") return node.items.map((value) => ({ value }));
  return node.type === "roulette" ? node.items : [{ value: node }];
}

/** `scope` is the layer whose own options these are, and whose `#pick` they follow. */
export const lowerChoice = (lowering: Lowering, node: Node, scope?: Scope): Step =>
  choose(lowering, candidatesOf(node), node, scope);

export function choose(lowering: Lowering, all: Candidate[], node: { loc: Loc }, scope?: Scope): Step {
  const at = lowering.site(node);
  const deck = scope && lowering.storage.deck(scope);
  const candidates = cardsOf(all, deck);
  const [only] = candidates;
  if (candidates.length === 1 && !only.weight && deck?.mode !== "unique")
    return only.lower?.() ?? step(lowering, only.value);

  // A list of words may be very long, and this way makes only one object for each.
  if (!deck && candidates.length > 1 && candidates.every(isPlainWord))
    return { kind: "choice", options: candidates.map((word) => plainOption(lowering, word)), at };

  const names = deck?.once ? new UniqueNames() : undefined;
  const options = candidates.map((candidate): Alternative<Expression> => {
    checkpoint();
    const { value: option } = candidate;
    const weight = candidate.weight ? value(lowering, candidate.weight) : ONE;
    const given = candidate.name ?? (option.type === "layer" ? option.name : undefined);
    const name = names?.claim(given ?? outline(option)) ?? given ?? sourceLabel(at.file.text, option);
    const chain = chainOf(candidate);
    if (chain) return { ...conditionalOption(lowering, chain, weight), name };
    return { weight, body: candidate.lower?.() ?? step(lowering, option), name };
  });
  if (!scope?.layer?.pick?.best) return drawn(options, deck, at);
  const steps: Step[] = [];
  const given = options.map(({ weight }, i) => describeWeight(lowering, candidates[i], weight));
  const weights = mostSpecific(lowering, given, deck, steps);
  const narrowed = options.map((option, i) => ({ ...option, weight: weights[i].value }));
  return sequence([...steps, drawn(narrowed, deck, at)]);
}

/** The `#if` chain that an option is, if it has no `#else` and so may weigh nothing. */
const chainOf = ({ value, lower }: Candidate): If | undefined =>
  value.type === "if" && !lower && value.branch.every((branch) => branch.cond) ? value : undefined;

const isNever = ({ weight }: Candidate): boolean => weight?.type === "literal" && weightOf(weight.value) === 0;

/** One weight of 0 would make each draw from a long `unique` list go through all its weights. */
const cardsOf = (candidates: Candidate[], deck: Deck | undefined): Candidate[] =>
  deck?.mode === "unique" && candidates.length > MOST_SHORT_LIST
    ? candidates.filter((one) => !isNever(one))
    : candidates;

/** The condition of a chain counts towards specificity as a weight does. Of several, the least specific counts. */
function describeWeight(lowering: Lowering, candidate: Candidate, value: Expression): Weight {
  const { weight } = candidate;
  const conditions = chainOf(candidate)?.branch.map(({ cond }) => specificityOf(cond as Node)) ?? [];
  const ofChain = conditions.reduce((least, terms) => Math.min(least, terms), conditions[0] ?? 0);
  const type = (weight ? lowering.types.of(weight) : NUM) | (chainOf(candidate) ? NUM : 0);
  const own = weight && !isFixedAmount(lowering.facts, weight) ? specificityOf(weight) : 0;
  return { value, type, specificity: own + ofChain };
}

/** Whether counting a generator's options needs nothing of the run but the state of its deck. */
export const hasFixedWeights = (candidates: Candidate[]): boolean =>
  candidates.every((candidate) => (candidate.weight?.type ?? "literal") === "literal" && !chainOf(candidate));

/** How many of a scope's own options could be drawn, once `steps` have run. */
export function countOptions(lowering: Lowering, all: Candidate[], scope: Scope, steps: Step[]): Expression {
  const deck = lowering.storage.deck(scope);
  if (!deck && hasFixedWeights(all)) return constant(all.reduce((count, one) => count + Number(!isNever(one)), 0));
  const given = cardsOf(all, deck).map((candidate) => {
    const { weight } = candidate;
    const own = weight?.type === "literal" ? constant(weight.value) : weight ? value(lowering, weight) : ONE;
    const conditions = chainOf(candidate)?.branch.map(({ cond }) => condition(lowering, cond as Node));
    return describeWeight(lowering, candidate, conditions ? conditional(anyOf(conditions), own, constant(0)) : own);
  });
  const weights = scope.layer?.pick?.best ? mostSpecific(lowering, given, deck, steps) : given;
  return countDrawable(lowering, weights, deck, steps);
}

const isPlainWord = ({ weight, value, lower }: Candidate): boolean => !weight && !lower && value.type === "text";

const plainOption = (lowering: Lowering, { name, value }: Candidate): Alternative => ({
  weight: 1,
  body: step(lowering, value),
  name: name ?? (value as Text).text,
});

function drawn(options: Alternative<Expression>[], deck: Deck | undefined, at: Step["at"]): Step {
  if (options.length === 0) return NOTHING;
  if (deck || options.some(({ weight }) => weight.kind !== "constant")) return { kind: "weighted", options, deck, at };
  const fixed = options.map(({ weight, body, name }) => ({
    weight: weightOf((weight as ExpressionOf<"constant">).value),
    body,
    name,
  }));
  return choice(fixed, at);
}

export function branches(lowering: Lowering, { branch }: If): Step {
  return firstOf(
    branch.map(({ cond, value }) => ({
      condition: cond ? condition(lowering, cond) : TRUE,
      body: step(lowering, value),
    })),
  );
}

/** A chain without `#else` weighs 0 when no branch holds. Its weight notes which does, so no condition runs twice. */
function conditionalOption(lowering: Lowering, { branch }: If, weight: Expression): Alternative<Expression> {
  const conditions = branch.map(({ cond }) => condition(lowering, cond as Node));
  const bodies = branch.map(({ value }) => step(lowering, value));
  if (branch.length === 0) return { weight: constant(0), body: NOTHING };
  if (branch.length === 1) return { weight: conditional(conditions[0], weight, constant(0)), body: bodies[0] };
  const holding = lowering.temporary();
  const note = (position: number) => assign(holding, constant(position));
  const find = firstOf(
    conditions.map((condition, i) => ({ condition, body: note(i + 1) })),
    note(0),
  );
  return {
    weight: after([find], conditional(builtin(">", [read(holding), constant(0)]), weight, constant(0))),
    body: select(read(holding), bodies, 1),
  };
}

/** The first line of an option, as the author wrote it. */
function sourceLabel(source: string, option: Node): string {
  if (option.type === "text") return option.text;
  const { start, end } = option.loc;
  const written = source.slice(start, Math.min(end, start + LONGEST_LABEL));
  const lineEnd = written.search(/[\r\n]/);
  return lineEnd < 0 ? written : written.slice(0, lineEnd);
}

/** An option's texts and names. Saved state knows it by these, as they do not depend on how the source is spelt. */
function outline(option: Node): string {
  let label = "";
  walk(option, (node) => {
    if (node.type === "text") label += node.text;
    else if (node.type === "literal") label += String(node.value);
    else if (node.type === "ref") label += node.to.startsWith("$") ? node.to : `#${node.to}`;
    else if (node.type === "call") label += `${node.path}()`;
    else if (node.type === "member") label += `${outline(node.of)}.${node.path}${node.else ? outline(node.else) : ""}`;
    // The inner items of a template can be edited without making it another option.
    else if (node.type === "layer") label += node.name ?? outline(node.items);
    return node.type !== "layer" && node.type !== "member";
  });
  return label;
}
