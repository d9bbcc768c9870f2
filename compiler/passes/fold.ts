/**
 * Works out now what does not depend on the sample.
 *
 *   #[1 + 2]  →  3          (^[1 + 1] a | b)  →  (^2 a | b)
 */

import { isTruthy, weightOf } from "../../runtime-lib/operators.js";
import { fromGenerated, print } from "../../runtime-lib/printing.js";
import type { Value } from "../../runtime-lib/values.js";
import { BUILTINS } from "../callables.js";
import { choice, constant, isNothing, NOTHING, sequence, text } from "../tree/build.js";
import type { Expression, ExpressionOf, Step, StepOf } from "../tree/nodes.js";
import type { TreeNode } from "../tree/walk.js";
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

function foldPrint(node: StepOf<"print">): Step {
  const { value } = node;
  switch (value.kind) {
    case "capture":
      return value.body;
    case "after":
      return sequence([value.step, foldPrint({ ...node, value: value.value })]);
    case "conditional": {
      const [yes, no] = [value.yes, value.no].map((branch) => foldPrint({ ...node, value: branch }));
      return { kind: "if", condition: value.condition, yes, no };
    }
    case "constant": {
      const printed = atCompileTime((context) => print(value.value, context));
      return printed === undefined ? node : text(printed);
    }
    default:
      return node;
  }
}

export const fold: Pass = () => (node) => {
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
      return foldPrint(node);
    case "weighted":
      return foldWeights(node);
    case "try":
      return node.body.kind === "text" ? node.body : node;
    default:
      return node;
  }
};
