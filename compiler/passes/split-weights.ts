/**
 * Turns a choice whose weights come in few sets into tests, with a choice of fixed weights behind each.
 *
 *   (^[hurt ? 3 : 0] ow | hi)  →  if hurt (^3 ow | hi) else hi
 */
import { weightOf } from "../../runtime-lib/operators.js";
import { choice } from "../tree/build.js";
import type { Expression, Step, StepOf } from "../tree/nodes.js";
import { sizeOf } from "../tree/walk.js";
import { type Columns, expressionOf } from "./columns.js";
import { foldNode } from "./fold.js";

type Weighted = StepOf<"weighted">;

const MOST_SETS = 8;
const MOST_ADDED_NODES = 200;

/** For weights that all follow from one pick. */
function byEntry({ options }: Weighted, columns: Columns): Step | undefined {
  const weights = options.map(({ weight }) => columns.of(weight));
  if (weights.some((weight) => weight?.effects.length !== 0)) return undefined;
  const sets = columns.combine(weights, (values) => JSON.stringify(values.map(weightOf)));
  const distinct = [...new Set(sets?.list.items as string[] | undefined)];
  if (distinct.length > MOST_SETS) return undefined;
  let result: Step | undefined;
  for (const set of distinct.toReversed()) {
    const fixed: number[] = JSON.parse(set);
    const yes = choice(options.map(({ body }, i) => ({ weight: fixed[i], body, picks: i })));
    const test = result && columns.combine([sets], ([other]) => other === set);
    if (result && !test) return undefined;
    result =
      result && test ? (columns.fold({ kind: "if", condition: expressionOf(test), yes, no: result }) as Step) : yes;
  }
  return result;
}

/** How many constants a weight chooses among by its conditions. */
function outcomesOf(weight: Expression): number {
  if (weight.kind === "conditional") return outcomesOf(weight.yes) + outcomesOf(weight.no);
  return weight.kind === "constant" ? 1 : Infinity;
}

/** The conditions still run in the order of their options. */
function byCondition(step: Weighted): Step {
  const { options } = step;
  const at = options.findIndex(({ weight }) => weight.kind === "conditional");
  const open = options[at]?.weight;
  if (open?.kind !== "conditional") return foldNode(step) as Step;
  const [yes, no] = [open.yes, open.no].map((weight) =>
    byCondition({ ...step, options: options.with(at, { ...options[at], weight }) }),
  );
  return { kind: "if", condition: open.condition, yes, no };
}

export function splitWeights(step: Weighted, columns: Columns): Step {
  const { budget, heat } = columns;
  if (step.deck || !budget.repays(heat)) return step;
  const sets = step.options.reduce((count, { weight }) => count * outcomesOf(weight), 1);
  const split = byEntry(step, columns) ?? (sets <= MOST_SETS ? byCondition(step) : step);
  const added = Math.max(sizeOf(split) - sizeOf(step), 0);
  return added <= MOST_ADDED_NODES && budget.spendNodes(added) ? split : step;
}
