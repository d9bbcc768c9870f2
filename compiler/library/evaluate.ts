/** Runs library code in the compiler, so that folding a call and running it follow one definition. */
import { BUILTINS } from "../../runtime-lib/builtins.js";
import type { Builtin, Context } from "../../runtime-lib/context.js";
import { isTruthy } from "../../runtime-lib/operators.js";
import { print } from "../../runtime-lib/printing.js";
import { concatenate } from "../../runtime-lib/sizes.js";
import type { Value } from "../../runtime-lib/values.js";
import type { Expression, Step, Variable } from "../tree/nodes.js";
import type { Definition } from "./code.js";
import { definitionOf, type Written, write } from "./definitions.js";

/** One call. It knows only the kinds of node that `Code` writes. */
class Evaluation {
  readonly variables = new Map<Variable, Value>();
  printed = "";

  constructor(private readonly context: Context) {}

  value(node: Expression): Value {
    if (node.kind === "constant") return node.value;
    if (node.kind === "read") return this.variables.get(node.variable) ?? null;
    if (node.kind === "conditional") return this.value(isTruthy(this.value(node.condition)) ? node.yes : node.no);
    if (node.kind !== "builtin") throw new Error(`library code cannot hold a ${node.kind}`);
    const args = node.args.map((argument) => this.value(argument));
    return evaluate(node.name, args, this.context);
  }

  /** Gives the label of the block that the step leaves, if it leaves one. */
  run(step: Step): symbol | undefined {
    const { context } = this;
    let left: symbol | undefined;
    if (step.kind === "assign") this.variables.set(step.variable, this.value(step.value));
    else if (step.kind === "if") left = this.run(isTruthy(this.value(step.condition)) ? step.yes : step.no);
    else if (step.kind === "sequence")
      for (let i = 0; !left && i < step.items.length; i++) left = this.run(step.items[i]);
    else if (step.kind === "text") this.printed = concatenate(this.printed, step.text, context);
    else if (step.kind === "print")
      this.printed = concatenate(this.printed, print(this.value(step.value), context), context);
    else if (step.kind === "evaluate") this.value(step.value);
    else if (step.kind === "exit") left = step.label;
    else if (step.kind === "loop") while (!left) left = this.run(step.body);
    else if (step.kind === "block") left = this.run(step.body);
    else throw new Error(`library code cannot hold a ${step.kind}`);
    return step.kind === "block" && left === step.label ? undefined : left;
  }
}

/** By the number of arguments. */
const general = new Map<Definition, Written[]>();

/** Calls a function of the library, or else one of the engines. */
export function evaluate(name: string, args: Value[], context: Context): Value {
  const definition = definitionOf(name, args.length);
  if (!definition) return (BUILTINS.get(name) as Builtin).run(args, context);
  const forms = general.get(definition) ?? [];
  forms[args.length] ??= write(definition, Array(args.length).fill(undefined), evaluate);
  general.set(definition, forms);
  const { parameters, body, result } = forms[args.length];
  const evaluation = new Evaluation(context);
  for (const [i, parameter] of parameters.entries()) evaluation.variables.set(parameter, args[i]);
  evaluation.run(body);
  return definition.gives === "text" ? evaluation.printed : (evaluation.variables.get(result) ?? null);
}
