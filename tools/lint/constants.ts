/** Works out the values that are the same in every sample, whatever the host sets. */

import { BUILTINS } from "../../compiler/callables.js";
import type { Expression, Node } from "../../compiler/genson/nodes.js";
import type { VariableBinding } from "../../compiler/genson/scope.js";
import type { Analysis } from "../../compiler/link.js";
import { atCompileTime } from "../../compiler/passes/compile-time.js";
import { isParameter } from "../../compiler/resolve/parameters.js";
import { isTruthy, weightOf } from "../../runtime-lib/operators.js";
import type { Value } from "../../runtime-lib/values.js";
import type { Option } from "./choices.js";

const BASIC_TYPES: Record<string, string> = { number: "num", string: "str", boolean: "bool" };

export class Constants {
  private readonly variables = new Map<VariableBinding, Value | undefined>();

  constructor(private readonly analysis: Analysis) {
    // A faulty line may be the one that changes a variable.
    if (!analysis.tree) return;
    const { facts } = analysis;
    // Each is worked out from those before it alone, so a long chain of them needs no deep stack.
    for (const [variable, { writes, early, type }] of facts.variables) {
      const given = variable.declaration?.value;
      if (
        !given ||
        isParameter(variable) ||
        writes.length > 0 ||
        early ||
        facts.isInput(variable) ||
        facts.scope(variable.owner).escapes
      )
        continue;
      const value = this.of(given);
      if (!type || type === BASIC_TYPES[typeof value]) this.variables.set(variable, value);
    }
  }

  of(node: Node): Value | undefined {
    if (node.type === "text") return node.text;
    if (node.type === "literal") return node.value;
    if (node.type === "expression") return this.ofOperation(node);
    const meaning = this.analysis.facts.meanings.get(node);
    if (meaning?.kind === "variable" && meaning.members.length === 0) return this.variables.get(meaning.variable);
    const { callee, args } = this.analysis.facts.applications.get(node) ?? {};
    return callee?.kind === "builtin" && args ? this.apply(callee.name, args) : undefined;
  }

  /** Whether a condition holds, if that is certain. */
  truthOf(node: Node): boolean | undefined {
    const value = this.of(node);
    return value === undefined ? undefined : isTruthy(value);
  }

  /** What a weight comes to, if that is certain. */
  ofWeight(weight: Node | undefined): number | undefined {
    const given = weight ? this.of(weight) : 1;
    return given === undefined ? undefined : weightOf(given);
  }

  /** The weight of an option, if that is certain. An `#if` weighs 0 while none of its branches holds. */
  weightOf({ weight, value }: Option): number | undefined {
    const own = this.ofWeight(weight);
    if (own === 0 || value.type !== "if") return own;
    const truths = value.branch.map(({ cond }) => !cond || this.truthOf(cond));
    if (truths.includes(true)) return own;
    return truths.includes(undefined) ? undefined : 0;
  }

  private ofOperation(node: Expression): Value | undefined {
    switch (node.op) {
      case "hold":
        return this.of(node.left);
      case "and":
      case "or": {
        const truths = [this.truthOf(node.left), this.truthOf(node.right)];
        const decisive = node.op === "or";
        if (truths.includes(decisive)) return decisive;
        return truths.includes(undefined) ? undefined : !decisive;
      }
      case "?:": {
        const truth = this.truthOf(node.cond);
        return truth === undefined ? undefined : this.of(truth ? node.then : node.else);
      }
      case "not":
      case "neg":
        return this.apply(node.op, [node.left]);
      case "ref":
      case "deref":
      case "else":
      case "|":
      case "match":
      case "match_mut":
        return undefined;
      case "+":
      case "-":
      case "*":
      case "/":
      case "%":
      case "<":
      case "<=":
      case ">":
      case ">=":
      case "==":
      case "!=":
      case "index":
        return this.apply(node.op, [node.left, node.right]);
    }
  }

  private apply(name: string, operands: Node[]): Value | undefined {
    const builtin = BUILTINS.get(name);
    const args = operands.map((operand) => this.of(operand));
    if (!builtin || args.includes(undefined) || args.length < builtin.arity[0]) return undefined;
    return atCompileTime((context) => builtin.run(args as Value[], context));
  }
}
