/**
 * Joins neighbouring texts and small tables into one, so that one draw and one copy do the work of several.
 *
 *   (a | b) - (x | y)  →  (a-x | a-y | b-x | b-y)
 */
import { sequence, text } from "../tree/build.js";
import type { Alternative, Step, StepOf } from "../tree/nodes.js";
import { both, joinPicks, NO_PICKS, normalised, RAREST_BY_ONE_DRAW } from "../tree/options.js";
import { type Budget, type Extent, extentOf, footprint, isLiteral, worthOf } from "./budget.js";
import type { Pass } from "./pass.js";

/** Steps that are to become one. It has no extent when it is a single step that cannot be fused. */
interface Group {
  steps: Step[];
  extent?: Extent;
}

/** Taking in plain text saves a copy but no draw, so it is worth only this share of the usual size. */
const TEXT_SHARE = 1 / 6;

/** Longer texts stay apart. Copying dominates their cost, and joining them could double them at each level. */
const LONGEST_TEXT = 2048;

const product = (one: Extent, other: Extent): Extent => ({
  count: one.count * other.count,
  bytes: one.bytes * other.count + other.bytes * one.count,
  rarest: one.rarest * other.rarest,
});

/** Whether one draw can do the work of all these. Text beside a table leaves its weights as they are. */
function resolves(extents: Extent[]): boolean {
  return extents.reduce(product).rarest >= Math.min(RAREST_BY_ONE_DRAW, ...extents.map(({ rarest }) => rarest));
}

/** Merges each run of groups that `pattern` describes, by whether each is a table, if the result is small enough. */
function mergeRuns(groups: Group[], pattern: boolean[], largest: number): Group[] {
  const merged: Group[] = [];
  for (const group of groups) {
    merged.push(group);
    const run = merged.slice(-pattern.length);
    const extents = run.map(({ extent }) => extent).filter((extent) => extent !== undefined);
    if (extents.length < pattern.length || extents.some(({ count }, i) => count > 1 !== pattern[i])) continue;
    const extent = extents.reduce(product);
    if (footprint(extent) > largest || !resolves(extents)) continue;
    const { steps } = run[0];
    for (const later of run.slice(1)) for (const step of later.steps) steps.push(step);
    merged.splice(-run.length, run.length, { steps, extent });
  }
  return merged;
}

function plan(items: Step[], largest: number): Group[] {
  let groups: Group[] = items.map((step) => ({ steps: [step], extent: isLiteral(step) ? extentOf(step) : undefined }));
  groups = mergeRuns(groups, [false, false], LONGEST_TEXT);
  // Small products come first, since each leaves the most room for the next.
  for (const limit of [largest / 32, largest]) {
    groups = mergeRuns(groups, [true, true], limit);
    groups = mergeRuns(groups, [true, false, true], limit);
  }
  groups = mergeRuns(groups, [true, false], largest * TEXT_SHARE);
  return mergeRuns(groups, [false, true], largest * TEXT_SHARE);
}

const textOf = ({ body }: Alternative): string => (body as StepOf<"text">).text;

/** The one table, or text, that gives what these give in a row. They stay apart if one draw is too coarse for it. */
export function fuseAll(steps: Step[]): Step {
  if (!resolves(steps.map(extentOf).filter(({ count }, i) => i === 0 || count > 1))) return sequence(steps);
  let options = [{ weight: 1, text: "", picks: NO_PICKS as Required<Alternative>["picks"] }];
  for (const step of steps) {
    const next = step.kind === "choice" ? normalised(step.options) : [{ weight: 1, body: step, picks: NO_PICKS }];
    options = options.flatMap((first) =>
      next.map((second) => ({
        weight: both(first.weight, second.weight),
        text: first.text + textOf(second),
        picks: joinPicks(first.picks, second.picks),
      })),
    );
  }
  if (options.length === 1) return text(options[0].text);
  return {
    kind: "choice",
    options: options.map(({ weight, picks, text: joined }) => ({ weight, picks, body: text(joined) })),
  };
}

/** Remembers its tables, so that the same neighbours elsewhere share one. */
class Fuser {
  private readonly numbers = new Map<Step, number>();
  private readonly made = new Map<string, Step>();

  constructor(private readonly budget: Budget) {}

  private keyOf(step: Step): string | number {
    if (step.kind === "text") return step.text;
    if (!this.numbers.has(step)) this.numbers.set(step, this.numbers.size);
    return this.numbers.get(step) as number;
  }

  stepsFor({ steps, extent }: Group): Step[] {
    if (steps.length === 1 || !extent) return steps;
    const key = JSON.stringify(steps.map((step) => this.keyOf(step)));
    if (!this.made.has(key) && this.budget.spendBytes(footprint(extent))) this.made.set(key, fuseAll(steps));
    const fused = this.made.get(key);
    return fused ? [fused] : steps;
  }
}

export const fuse: Pass = ({ budget }) => {
  const fuser = new Fuser(budget);
  return (node, heat) => {
    if (node.kind !== "sequence" || !budget.repays(heat)) return node;
    const groups = plan(node.items, worthOf(heat));
    return groups.length === node.items.length ? node : sequence(groups.flatMap((group) => fuser.stepsFor(group)));
  };
};
