/**
 * Works out the slug of a kept text in each branch of the choice that made the text. Where a branch is one table,
 * `followPicks` then makes a column of it, and only the other branches spell their text while a sample runs.
 *
 *   $x = #(^19 #name | #name-#name) … $x|slug  →  (^19 x = #name; y = slug(x) | x = #name-#name; y = slug(x)) … $y
 */
import { assign, read, sequence } from "../tree/build.js";
import type { Expression, ExpressionOf, Step, StepOf, Variable } from "../tree/nodes.js";
import { normalised } from "../tree/options.js";
import { isTable, type TreeNode, transform } from "../tree/walk.js";
import { isLiteral } from "./budget.js";
import type { Pass } from "./pass.js";
import { Writes } from "./variables.js";

/** These take long for each character and cannot fail, so they may run earlier than the author asked. */
const SPELLINGS = new Set(["slug", "ascii", "tidy", "translate"]);

/** Each branch gets a copy of the calls, and a long sequence is searched only this far, which keeps the work linear. */
const MOST_BRANCHES = 8;
const FARTHEST_USE = 64;

const isShortText = (step: Step): boolean =>
  isLiteral(step) || (step.kind === "sequence" && step.items.length <= MOST_BRANCHES && step.items.every(isLiteral));

/** The choice whose text a step keeps, if it is mostly a draw from one table. */
function keptChoice({ value }: StepOf<"assign">): StepOf<"choice"> | undefined {
  const body = value.kind === "capture" ? value.body : undefined;
  if (body?.kind !== "choice" || body.options.length > MOST_BRANCHES || isTable(body)) return undefined;
  const isMostlyTable = normalised(body.options).some((option) => option.weight >= 0.5 && isTable(option.body));
  return isMostlyTable && body.options.every((option) => isShortText(option.body)) ? body : undefined;
}

function isSpellingOf(node: TreeNode, variable: Variable): node is ExpressionOf<"builtin"> {
  if (node.kind !== "builtin" || !SPELLINGS.has(node.name)) return false;
  const [text, ...settings] = node.args;
  return text.kind === "read" && text.variable === variable && settings.every(({ kind }) => kind === "constant");
}

export const splitCaptures: Pass = ({ budget, routines, everyRoutine = routines }) => {
  let writes: Writes | undefined;

  return (node, heat, routine) => {
    if (node.kind !== "sequence" || !budget.repays(heat)) return node;
    let { items } = node;
    for (const [at, kept] of node.items.entries()) {
      const choice = kept.kind === "assign" && keptChoice(kept);
      if (!choice) continue;
      writes ??= new Writes(everyRoutine);
      const { variable, value } = kept;
      const early: Step[] = [];
      const hoist = (inner: TreeNode): TreeNode => {
        if (!isSpellingOf(inner, variable) || !budget.spendNodes(3 * choice.options.length)) return inner;
        const result: Variable = { name: "", lifetime: "local" };
        routine.locals = [...routine.locals, result];
        early.push(assign(result, inner));
        return read(result);
      };
      const later: Step[] = [];
      for (const item of items.slice(at + 1, at + 1 + FARTHEST_USE)) {
        if (writes.within(item)(variable)) break;
        later.push(transform(item, hoist));
      }
      if (early.length === 0) continue;
      const keep = (body: Step): Step => ({ ...kept, value: { ...value, body } as Expression });
      const options = choice.options.map((option) => ({ ...option, body: sequence([keep(option.body), ...early]) }));
      items = items.toSpliced(at, 1 + later.length, { ...choice, options }, ...later);
    }
    return items === node.items ? node : sequence(items);
  };
};
