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

const splice = ({ weight, body, picks }: Option): Option[] =>
  body.kind === "choice"
    ? normalised(body.options).map((inner) => ({
        weight: both(weight, inner.weight),
        body: inner.body,
        picks: joinPicks(picks, inner.picks),
      }))
    : [{ weight, body, picks }];

const choiceOf = (options: Alternative[]): Step => ({ kind: "choice", options });

/** Removing a jump that no processor can predict is worth this many saved draws. */
const DRAWS_PER_JUMP = 2;

export const flattenChoices: Pass = ({ budget }) => {
  return (node, heat) => {
    if (node.kind !== "choice" || isTable(node)) return node;
    const nested = node.options.filter(({ body }) => body.kind === "choice");
    if (nested.every(({ body }) => isTable(body)) && node.options.filter(({ body }) => isLiteral(body)).length < 2)
      return node;

    const options = normalised(node.options).flatMap((option) =>
      isTable(option.body) || isTooRare(option) ? option : splice(option),
    );
    const copied = options.reduce((sum, { body }) => sum + (isTable(body) ? footprint(extentOf(body)) : 0), 0);
    const takesTables = budget.repays(heat) && copied <= DRAWS_PER_JUMP * worthOf(heat) && budget.spendBytes(copied);
    const isGathered = (option: Option) =>
      takesTables ? isLiteral(option.body) && !isTooRare(option) : option.body.kind === "text";
    const gathered = options.filter(isGathered);
    if (gathered.length < 2) return choiceOf(options);

    const table = choiceOf(gathered.flatMap(splice));
    if (gathered.length === options.length) return table;
    const weight = gathered.reduce((sum, option) => sum + option.weight, 0);
    return choiceOf([{ weight, body: table, picks: NO_PICKS }, ...options.filter((option) => !isGathered(option))]);
  };
};
