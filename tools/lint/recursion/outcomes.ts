/** The odds of the simple expressions that steer a recursion, such as `randint(0, 3)` and `random() < 0.4`. */

import { BUILTINS } from "../../../compiler/callables.js";
import { atCompileTime } from "../../../compiler/passes/compile-time.js";
import type { Expression, ExpressionOf, Step, Variable } from "../../../compiler/tree/nodes.js";
import { probabilities, weightsOf } from "../../../compiler/tree/options.js";
import { textsOf } from "../../../compiler/tree/walk.js";
import { isTruthy } from "../../../runtime-lib/operators.js";
import { fromGenerated } from "../../../runtime-lib/printing.js";
import type { Value } from "../../../runtime-lib/values.js";

export interface Outcome {
  value: Value;
  chance: number;
}

const MOST_OUTCOMES = 256;

/** The texts of a plain table, such as the faces of a die, or of a generator that is one. */
function faces(step: Step, mayCall: boolean): Outcome[] | undefined {
  if (step.kind === "span") return faces(step.body, mayCall);
  if (step.kind === "call") return mayCall ? faces(step.routine.body, false) : undefined;
  if (step.kind === "text") return [{ value: step.text, chance: 1 }];
  if (step.kind !== "choice" || step.options.length > MOST_OUTCOMES) return undefined;
  const chances = probabilities(weightsOf(step.options));
  return textsOf(step.options)?.map((value, i) => ({ value, chance: chances[i] }));
}

function compareRandom({ name, args: [left, right] }: ExpressionOf<"builtin">): Outcome[] | undefined {
  if (!/^[<>]=?$/.test(name) || left.kind !== "builtin" || left.name !== "random") return undefined;
  if (right.kind !== "constant" || typeof right.value !== "number") return undefined;
  const below = Math.min(Math.max(right.value, 0), 1);
  const outcomes = [below, 1 - below].map((chance, i) => ({ value: (i === 0) === name.startsWith("<"), chance }));
  return outcomes.filter(({ chance }) => chance > 0);
}

function apply(name: string, args: Value[]): Outcome[] | undefined {
  if (name === "randint") {
    const [low, high] = args as number[];
    const count = high - low + 1;
    if (!args.every(Number.isSafeInteger) || count < 1 || count > MOST_OUTCOMES) return undefined;
    return Array.from({ length: count }, (_, i) => ({ value: low + i, chance: 1 / count }));
  }
  const value = atCompileTime((context) => BUILTINS.get(name)?.run(args, context));
  return value === undefined ? undefined : [{ value, chance: 1 }];
}

function ofBuiltin(node: ExpressionOf<"builtin">, fixed: Map<Variable, Value>): Outcome[] | undefined {
  let cases = [{ args: [] as Value[], chance: 1 }];
  for (const arg of node.args) {
    const outcomes = outcomesOf(arg, fixed);
    if (!outcomes || cases.length * outcomes.length * node.args.length > 2 * MOST_OUTCOMES) return undefined;
    cases = cases.flatMap(({ args, chance }) =>
      outcomes.map((outcome) => ({ args: [...args, outcome.value], chance: chance * outcome.chance })),
    );
  }
  const all: Outcome[] = [];
  for (const { args, chance } of cases) {
    const outcomes = apply(node.name, args);
    if (!outcomes || all.length > MOST_OUTCOMES) return undefined;
    for (const outcome of outcomes) all.push({ value: outcome.value, chance: chance * outcome.chance });
  }
  return all;
}

/** Every value that an expression may have, with its chance. Nothing when it depends on the state or on the host. */
export function outcomesOf(node: Expression, fixed: Map<Variable, Value>): Outcome[] | undefined {
  switch (node.kind) {
    case "constant":
      return [{ value: node.value, chance: 1 }];
    case "read":
      return fixed.has(node.variable) ? [{ value: fixed.get(node.variable) as Value, chance: 1 }] : undefined;
    case "capture": {
      const texts = faces(node.body, true);
      return node.numeric
        ? texts?.map(({ value, chance }) => ({ value: fromGenerated(value as string), chance }))
        : texts;
    }
    case "after":
      return outcomesOf(node.value, fixed);
    case "conditional": {
      const [only, other] = outcomesOf(node.condition, fixed) ?? [];
      return only && !other ? outcomesOf(isTruthy(only.value) ? node.yes : node.no, fixed) : undefined;
    }
    case "builtin":
      return compareRandom(node) ?? ofBuiltin(node, fixed);
    case "isSet":
    case "available":
    case "host":
      return undefined;
  }
}
