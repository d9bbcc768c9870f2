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
import type { Budget } from "./budget.js";
import { atCompileTime, collectionOf } from "./compile-time.js";
import { isHarmless, isPure, mayFail } from "./effects.js";
import { asCapture, piecesOf } from "./fold-strings.js";
import type { Pass } from "./pass.js";

function valuesOf(expressions: Expression[]): Value[] | undefined {
  const values = expressions.map((expression) => (expression.kind === "constant" ? expression.value : undefined));
  return values.includes(undefined) ? undefined : (values as Value[]);
}

function foldBuiltin(node: ExpressionOf<"builtin">): Expression {
  const builtin = BUILTINS.get(node.name);
  const args = valuesOf(node.args);
  const result = builtin && args && atCompileTime((context) => builtin.run(args, context));
  if (result !== undefined) return constant(result);
  const captured = asCapture(node, (value) => foldPrint({ kind: "print", value, at: node.at }));
  return captured ? (foldNode(captured) as Expression) : node;
}

/** A list or map may be larger than other results, since the sample would otherwise build it each time. */
function foldLarge(node: TreeNode, budget: Budget): TreeNode {
  if (node.kind !== "builtin" || (node.name !== "list" && node.name !== "map")) return node;
  const members = valuesOf(node.args);
  const made = members && collectionOf(node.name, members);
  return made && budget.spendBytes(made.size) ? constant(made) : node;
}

/** The outcome of an expression whose value is certain, though it may run steps first. */
function truthOf(condition: Expression): boolean | undefined {
  if (condition.kind === "after") return truthOf(condition.value);
  return condition.kind === "constant" ? isTruthy(condition.value) : undefined;
}

const evaluate = (value: Expression): Step => foldEvaluate({ kind: "evaluate", value });

function foldEvaluate(node: StepOf<"evaluate">): Step {
  const { value } = node;
  if (value.kind === "after") return sequence([value.step, evaluate(value.value)]);
  if (isPure(value)) return NOTHING;
  if (value.kind === "builtin" && isHarmless(value)) return sequence(value.args.map(evaluate));
  if (value.kind !== "conditional") return node;
  return foldCondition({
    kind: "if",
    condition: value.condition,
    yes: evaluate(value.yes),
    no: evaluate(value.no),
  }) as Step;
}

function foldCondition(node: StepOf<"if"> | ExpressionOf<"conditional">): TreeNode {
  const { condition } = node;
  if (condition.kind === "constant") return isTruthy(condition.value) ? node.yes : node.no;
  if (node.kind === "if" && isNothing(node.yes) && isNothing(node.no) && isPure(condition)) return NOTHING;
  if (
    node.kind === "if" &&
    condition.kind === "conditional" &&
    truthOf(condition.yes) &&
    truthOf(condition.no) === false
  ) {
    // A pattern that ends by binding its names is a plain test, and the names are bound in its branch.
    const yes = sequence([evaluate(condition.yes), node.yes]);
    return foldCondition({
      ...node,
      condition: condition.condition,
      yes,
      no: sequence([evaluate(condition.no), node.no]),
    });
  }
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
    case "builtin": {
      const pieces = piecesOf(value);
      return pieces ? sequence(pieces.map((piece) => foldPrint({ ...node, value: piece }))) : node;
    }
    default:
      return node;
  }
}

/** Rewrites a node whose children are done. */
export function foldNode(node: TreeNode): TreeNode {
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
      return foldEvaluate(node);
    case "assign":
      if (node.value.kind !== "after") return node;
      return sequence([node.value.step, foldNode({ ...node, value: node.value.value }) as Step]);
    case "print":
      return foldPrint(node);
    case "weighted":
      return foldWeights(node);
    case "try":
      return mayFail(node.body) ? node : node.body;
    default:
      return node;
  }
}

export const fold: Pass =
  ({ budget }) =>
  (node) =>
    foldLarge(foldNode(node), budget);
