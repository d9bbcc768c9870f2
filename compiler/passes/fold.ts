/**
 * Works out now what does not depend on the sample.
 *
 *   #[1 + 2]  →  3          (^[1 + 1] a | b)  →  (^2 a | b)          #[randint(1, 2)]  →  (1 | 2)
 */
import { BUILTINS } from "../../runtime-lib/builtins.js";
import { isTruthy, weightOf } from "../../runtime-lib/operators.js";
import { fromGenerated, print } from "../../runtime-lib/printing.js";
import type { Value } from "../../runtime-lib/values.js";
import { choice, constant, isNothing, NOTHING, sequence, text } from "../tree/build.js";
import type { Expression, ExpressionOf, Step, StepOf } from "../tree/nodes.js";
import type { TreeNode } from "../tree/walk.js";
import { ENTRY_BYTES, worthOf } from "./budget.js";
import { atCompileTime } from "./compile-time.js";
import type { Pass } from "./pass.js";

function valuesOf(expressions: Expression[]): Value[] | undefined {
  const values = expressions.map((expression) => (expression.kind === "constant" ? expression.value : undefined));
  return values.includes(undefined) ? undefined : (values as Value[]);
}

function foldBuiltin(node: ExpressionOf<"builtin">): Expression {
  const builtin = BUILTINS.get(node.name);
  const args = valuesOf(node.args);
  const result = builtin && args && atCompileTime((context) => builtin.run(args, context));
  return result === undefined ? node : constant(result);
}

function foldCondition(node: StepOf<"if"> | ExpressionOf<"conditional">): TreeNode {
  const { condition } = node;
  if (condition.kind === "constant") return isTruthy(condition.value) ? node.yes : node.no;
  if (condition.kind !== "after") return node;
  const rest = foldCondition({ ...node, condition: condition.value });
  if (node.kind === "if") return sequence([condition.step, rest as Step]);
  return { kind: "after", step: condition.step, value: rest as Expression };
}

function foldWeights(node: StepOf<"weighted">): Step {
  const weights = valuesOf(node.options.map(({ weight }) => weight));
  if (!weights || node.deck) return node;
  return choice(node.options.map(({ body }, i) => ({ weight: weightOf(weights[i]), body, picks: i })));
}

/** The options of a printed `randint` with small, known bounds. */
function numerals(value: Expression, most: number): string[] | undefined {
  if (value.kind !== "builtin" || BUILTINS.get(value.name) !== BUILTINS.get("randint")) return undefined;
  const [low, high] = (valuesOf(value.args) ?? []) as number[];
  if (!Number.isSafeInteger(low) || !Number.isSafeInteger(high) || high <= low || high - low >= most) return undefined;
  return Array.from({ length: high - low + 1 }, (_, i) => `${low + i}`);
}

export const fold: Pass = ({ budget }) => {
  function foldPrint(node: StepOf<"print">, heat: number): Step {
    const { value } = node;
    if (value.kind === "capture") return value.body;
    if (value.kind === "after") return sequence([value.step, foldPrint({ ...node, value: value.value }, heat)]);
    if (value.kind === "conditional") {
      const [yes, no] = [value.yes, value.no].map((branch) => foldPrint({ ...node, value: branch }, heat / 2));
      return { kind: "if", condition: value.condition, yes, no };
    }
    if (value.kind === "constant") {
      const printed =
        typeof value.value === "string" ? value.value : atCompileTime((context) => print(value.value, context));
      return printed === undefined ? node : text(printed);
    }
    const options = numerals(value, Math.min(worthOf(heat) / (2 * ENTRY_BYTES), 1000));
    if (!options || !budget.spendBytes(options.length * 2 * ENTRY_BYTES)) return node;
    return choice(options.map((numeral) => ({ weight: 1, body: text(numeral) })));
  }

  return (node, heat): TreeNode => {
    switch (node.kind) {
      case "builtin":
        return foldBuiltin(node);
      case "if":
      case "conditional":
        return foldCondition(node);
      case "capture":
        if (node.body.kind !== "text") return node;
        return constant(node.numeric ? fromGenerated(node.body.text) : node.body.text);
      case "after":
        return isNothing(node.step) ? node.value : node;
      case "evaluate":
        if (node.value.kind === "after") return sequence([node.value.step, { ...node, value: node.value.value }]);
        return node.value.kind === "constant" || node.value.kind === "read" ? NOTHING : node;
      case "print":
        return foldPrint(node, heat);
      case "weighted":
        return foldWeights(node);
      case "try":
        return node.body.kind === "text" ? node.body : node;
      default:
        return node;
    }
  };
};
