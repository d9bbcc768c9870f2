/**
 * Merges a choice into the choice that holds it, so that one draw does the work of two. Its plain texts then gather
 * in one table, which is drawn from without a jump.
 *
 *   (a | (b | c))  →  (^2 a | b | c)          (a | b | #x y)  →  (^2 (a | b) | #x y)
 */
import type { Alternative, Step } from "../tree/nodes.js";
import { both, joinPicks, NO_PICKS, normalised, RAREST_BY_ONE_DRAW } from "../tree/options.js";
import { isTable } from "../tree/walk.js";
import { extentOf, footprint, isLiteral, worthOf } from "./budget.js";
import type { Pass } from "./pass.js";

type Option = ReturnType<typeof normalised>[number];

const isTooRare = ({ weight, body }: Option): boolean =>
  body.kind === "choice" && weight * extentOf(body).rarest < RAREST_BY_ONE_DRAW;

/** Puts the options of each inner choice in its place, unless it `stays`. */
function splice(options: Option[], stays?: (option: Option) => boolean): Option[] {
  const spliced: Option[] = [];
  for (const option of options) {
    const { weight, body, picks } = option;
    if (body.kind !== "choice" || stays?.(option)) spliced.push(option);
    else
      for (const inner of normalised(body.options))
        spliced.push({ weight: both(weight, inner.weight), body: inner.body, picks: joinPicks(picks, inner.picks) });
  }
  return spliced;
}

function canGain(options: Alternative[]): boolean {
  let literals = 0;
  for (const { body } of options) if (isLiteral(body) ? ++literals > 1 : body.kind === "choice") return true;
  return false;
}

const choiceOf = (options: Alternative[]): Step => ({ kind: "choice", options });

/** Removing a jump that no processor can predict is worth this many saved draws. */
const DRAWS_PER_JUMP = 2;

export const flattenChoices: Pass = ({ budget }) => {
  return (node, heat) => {
    if (node.kind !== "choice" || isTable(node) || !canGain(node.options)) return node;

    const options = splice(normalised(node.options), (option) => isTable(option.body) || isTooRare(option));
    const copied = options.reduce((sum, { body }) => sum + (isTable(body) ? footprint(extentOf(body)) : 0), 0);
    const takesTables = budget.repays(heat) && copied <= DRAWS_PER_JUMP * worthOf(heat) && budget.spendBytes(copied);
    const isGathered = (option: Option) =>
      takesTables ? isLiteral(option.body) && !isTooRare(option) : option.body.kind === "text";
    const gathered = options.filter(isGathered);
    if (gathered.length < 2) return choiceOf(options);

    const table = choiceOf(splice(gathered));
    if (gathered.length === options.length) return table;
    const weight = gathered.reduce((sum, option) => sum + option.weight, 0);
    return choiceOf([{ weight, body: table, picks: NO_PICKS }, ...options.filter((option) => !isGathered(option))]);
  };
};
