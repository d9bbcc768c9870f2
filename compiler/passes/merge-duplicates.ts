/**
 * Turns repeated templates into a weight. Tracery has no other way to say one.
 *
 *   (#a | #a | #b)  →  (^2 #a | #b)
 */
import type { Alternative, Routine, Step } from "../tree/nodes.js";
import { normalised } from "../tree/options.js";
import { isTable } from "../tree/walk.js";
import type { Pass } from "./pass.js";

/** Nobody writes weights by repetition among more, and comparing them all is slow. */
const MOST_OPTIONS = 10_000;

/** Among this few, comparing each pair is quicker than making keys. */
const FEW_OPTIONS = 16;

/** False for most steps that differ, and never for two that have one key. */
function mayBeAlike(one: Step, other: Step): boolean {
  if (one.kind === "text") return other.kind === "text" && one.text === other.text;
  if (one.kind === "call") return other.kind === "call" && one.routine === other.routine;
  if (one.kind !== "sequence" || other.kind !== "sequence" || one.items.length !== other.items.length) return false;
  return one.items.every((item, i) => mayBeAlike(item, other.items[i]));
}

function mayRepeat(options: Alternative[]): boolean {
  if (options.length > FEW_OPTIONS) return true;
  for (let i = 1; i < options.length; i++)
    for (let earlier = 0; earlier < i; earlier++) if (mayBeAlike(options[i].body, options[earlier].body)) return true;
  return false;
}

export const mergeDuplicates: Pass = () => {
  const numbers = new Map<Routine, number>();
  const numberOf = (routine: Routine) => numbers.get(routine) ?? numbers.set(routine, numbers.size).size - 1;

  /** Equal for steps that are written alike, and so have the same spans too. Absent for all but the simplest. */
  const keyOf = (step: Step): string | undefined => {
    if (step.kind === "text") return JSON.stringify(step.text);
    if (step.kind === "call" && step.args.length === 0) return `#${numberOf(step.routine)}`;
    const keys = step.kind === "sequence" ? step.items.map(keyOf) : [undefined];
    return keys.includes(undefined) ? undefined : keys.join();
  };

  return (node) => {
    // A table draws fastest when its weights are equal, so it keeps its repeats.
    if (node.kind !== "choice" || node.options.length > MOST_OPTIONS || isTable(node) || !mayRepeat(node.options))
      return node;
    const merged = new Map<string | Alternative, Alternative>();
    for (const option of normalised(node.options)) {
      const key = keyOf(option.body) ?? option;
      const first = merged.get(key);
      if (first) first.weight += option.weight;
      else merged.set(key, option);
    }
    // A choice of one must stay a choice, since a trace expects its decision.
    return merged.size > 1 && merged.size < node.options.length ? { ...node, options: [...merged.values()] } : node;
  };
};
