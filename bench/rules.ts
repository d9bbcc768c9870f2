/** A grammar as weighted rules and nothing more, which every peer can express. */
import { isNothing } from "../compiler/tree/build.js";
import type { Routine, Step, Tree } from "../compiler/tree/nodes.js";

/** Text, or the index of a rule. */
export type Part = string | number;

export type Rule = { weight: number; parts: Part[] }[];

class NotPlain extends Error {}

/** Rule 0 is the entry. Gives nothing for a program with variables, filters or the like. */
export function plainRules(tree: Tree): Rule[] | undefined {
  const rules: Rule[] = [];
  const indexes = new Map<Routine | Step, number>();

  const ruleFor = (key: Routine | Step, step: Step): number => {
    if (step.kind === "span") return ruleFor(key, step.body);
    let index = indexes.get(key);
    if (index === undefined) {
      index = rules.push([]) - 1;
      indexes.set(key, index);
      const options = step.kind === "choice" ? step.options : [{ weight: 1, body: step }];
      rules[index] = options.map(({ weight, body }) => ({ weight, parts: partsOf(body) }));
    }
    return index;
  };
  const partsOf = (step: Step): Part[] => {
    if (step.kind === "text") return [step.text];
    if (step.kind === "sequence") return step.items.flatMap(partsOf);
    if (step.kind === "choice") return [ruleFor(step, step)];
    if (step.kind === "call" && step.args.length === 0) return [ruleFor(step.routine, step.routine.body)];
    throw new NotPlain();
  };

  try {
    if (!tree.main || !isNothing(tree.setup.body)) return undefined;
    ruleFor(tree.main, tree.main.body);
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
  return rules.every((rule) => rule.every(({ weight }) => Number.isInteger(weight) && weight <= 1000))
    ? rules
    : undefined;
}

/** Whole weights as repeats, which is the quickest way to draw by them. */
export const repeated = (rule: Rule): Part[][] =>
  rule.flatMap(({ weight, parts }) => Array<Part[]>(weight).fill(parts));
