/**
 * Turns the printing of a value with few possible outcomes into a table of their texts, which can then be fused.
 *
 *   #[randint(1, 3) * 10]  →  (10 | 20 | 30)          #[choose(["a", "b"])]  →  (a | b)
 */

import { fromGenerated, print } from "../../runtime-lib/printing.js";
import type { Value } from "../../runtime-lib/values.js";
import { BUILTINS } from "../callables.js";
import { text } from "../tree/build.js";
import type { Expression, ExpressionOf, Picks, Step } from "../tree/nodes.js";
import { both, joinPicks, NO_PICKS, normalised, RAREST_BY_ONE_DRAW } from "../tree/options.js";
import { isTable, textsOf } from "../tree/walk.js";
import { extentOf, footprint } from "./budget.js";
import { atCompileTime } from "./compile-time.js";
import type { Pass } from "./pass.js";
import { drawnAmong, mostOutcomes } from "./picks.js";

interface Outcome<Result = Value> {
  weight: number;
  picks: Picks;
  value: Result;
}

const MOST_ARGUMENTS = 8;

/** The heat from which a table of any length is worth working through. */
const OFTEN = 0.1;

function outcomesOfCall({ name, args }: ExpressionOf<"builtin">, most: number): Outcome[] | undefined {
  const builtin = BUILTINS.get(name);
  if (!builtin || args.length > MOST_ARGUMENTS) return undefined;
  let calls: Outcome<Value[]>[] = [{ weight: 1, picks: NO_PICKS, value: [] }];
  for (const argument of args) {
    const outcomes = outcomesOf(argument, most / calls.length);
    if (!outcomes) return undefined;
    calls = calls.flatMap((call) =>
      outcomes.map(({ weight, picks, value }) => ({
        weight: both(call.weight, weight),
        picks: joinPicks(call.picks, picks),
        value: [...call.value, value],
      })),
    );
  }
  if (builtin.random) {
    const values = calls.length === 1 ? drawnAmong(name, calls[0].value, most)?.items : undefined;
    if (!values || values.length < 2 || values.length > most) return undefined;
    return values.map((value, index) => ({ weight: 1 / values.length, picks: index, value }));
  }
  const results = calls.map((call) => ({
    ...call,
    value: atCompileTime((context) => builtin.run(call.value, context)),
  }));
  return results.every((result): result is Outcome => result.value !== undefined) ? results : undefined;
}

/** Gives nothing if there may be more than `most`, or if one of them fails. */
function outcomesOf(expression: Expression, most: number): Outcome[] | undefined {
  if (expression.kind === "constant") return [{ weight: 1, picks: NO_PICKS, value: expression.value }];
  if (expression.kind === "builtin") return outcomesOfCall(expression, most);
  if (expression.kind !== "capture") return undefined;
  const { body, numeric } = expression;
  if (body.kind !== "choice" || body.options.length > most || !isTable(body)) return undefined;
  const texts = textsOf(body.options) as string[];
  return normalised(body.options).map(({ weight, picks }, i) => ({
    weight,
    picks,
    value: numeric ? fromGenerated(texts[i]) : texts[i],
  }));
}

/** The size of the largest table among the arguments. A result of that size only replaces it, and so adds nothing. */
function tableSizeIn(expression: Expression): number {
  if (expression.kind === "builtin") return Math.max(0, ...expression.args.slice(0, MOST_ARGUMENTS).map(tableSizeIn));
  return expression.kind === "capture" && expression.body.kind === "choice" ? expression.body.options.length : 0;
}

export const tabulateValues: Pass = ({ budget }) => {
  return (node, heat) => {
    if (node.kind !== "print" || node.value.kind !== "builtin") return node;
    const ownSize = budget.repays(heat) && heat >= OFTEN ? tableSizeIn(node.value) : 0;
    const outcomes = outcomesOf(node.value, Math.max(mostOutcomes(heat), ownSize));
    const texts = outcomes?.map(({ value }) => atCompileTime((context) => print(value, context)));
    if (!outcomes || outcomes.length < 2 || texts?.includes(undefined)) return node;
    if (outcomes.some(({ weight }) => weight < RAREST_BY_ONE_DRAW)) return node;
    const options = outcomes.map(({ weight, picks }, i) => ({ weight, picks, body: text(texts?.[i] as string) }));
    const table: Step = { kind: "choice", options };
    return budget.spendBytes(footprint(extentOf(table))) ? table : node;
  };
};
