/**
 * Writes go-json functions again for the arguments that they are called with. Checks that must pass are dropped, and
 * GenLang's own operators stand in for the library's where the two agree. Where a kind is not known, a cheap test
 * keeps the library's call for the rare case, so every error is still the library's own.
 *
 *   #[rules.double(randint(1, 6)) else 0]  →  #[randint(1, 6) * 2]
 */
import { assign, read, sequence } from "../tree/build.js";
import type { Expression, ExpressionOf, Routine, Step, StepOf } from "../tree/nodes.js";
import type { TreeNode } from "../tree/walk.js";
import { Captures } from "./go-json/captures.js";
import { outcomeOf } from "./go-json/core.js";
import { ABSENT, ANY, either, type Fact, may, NIL, NUMBER, ofKinds, ofValue, TEXT } from "./go-json/facts.js";
import { mayHaveForeign } from "./go-json/reach.js";
import { Variants } from "./go-json/variants.js";
import { isAbsence, isInert } from "./go-json/writer.js";
import type { Pass } from "./pass.js";

interface Known {
  fact: Fact;
  mayFault: boolean;
}

const UNKNOWN: Known = { fact: ANY, mayFault: true };

const isSpecializable = ({ goJson }: Routine): boolean => goJson !== undefined && !goJson.isForeign;

class CallSites {
  /** The calls that have been rewritten. */
  private readonly calls = new Map<Expression, Known>();
  private readonly captures = new Captures();

  constructor(private readonly variants: Variants) {}

  /** What a GenLang expression gives, wherever it stands. */
  private study(expression: Expression): Known {
    switch (expression.kind) {
      case "constant":
        return { fact: ofValue(expression.value), mayFault: false };
      case "read":
        return { fact: ANY, mayFault: false };
      case "capture": {
        const fact = this.captures.factOf(expression);
        return { fact: fact ?? ofKinds(expression.numeric ? TEXT | NUMBER : TEXT), mayFault: !fact };
      }
      case "conditional": {
        const parts = [expression.condition, expression.yes, expression.no].map((part) => this.study(part));
        return { fact: either(parts[1].fact, parts[2].fact), mayFault: parts.some(({ mayFault }) => mayFault) };
      }
      case "builtin": {
        if (isAbsence(expression)) return { fact: ofKinds(ABSENT), mayFault: false };
        const args = expression.args.map((argument) => this.study(argument));
        const facts = args.map(({ fact }) => fact);
        const { fact, risk } = outcomeOf(expression.name, facts);
        return { fact, mayFault: risk === "fault" || args.some(({ mayFault }) => mayFault) };
      }
      default:
        return this.calls.get(expression) ?? UNKNOWN;
    }
  }

  /** Each argument's conversion moves into the callee, where what is known of the argument can remove it. */
  call(node: ExpressionOf<"after">, call: StepOf<"call">): Expression {
    const { parameters } = call.routine;
    const conversions: Step[] = [];
    const given = call.args.map((argument, index) => {
      if (argument.kind !== "builtin" || isAbsence(argument)) return argument;
      const [value, type] = argument.args;
      conversions.push(assign(parameters[index], { ...argument, args: [read(parameters[index]), type] }));
      return value;
    });
    const known = given.map((argument) => this.study(argument));
    const facts = known.map(({ fact }) => fact);
    const mustRun = given.map((argument) => !isInert(argument) && !isAbsence(argument));
    const variant = this.variants.ofRoot(call.routine, facts, { conversions: sequence(conversions), mustRun });
    if (!variant) return node;

    const args = given.filter((_, index) => variant.takes[index]);
    const rewritten = { ...node, step: { ...call, routine: variant.routine, args } };
    this.calls.set(rewritten, {
      fact: variant.result.kinds === 0 ? ANY : variant.result,
      mayFault: variant.mayFault || known.some(({ mayFault }) => mayFault),
    });
    return rewritten;
  }

  /** The call that `step` stores in the variable that `value` reads, if it needs no `try` that it has. */
  private storedCall(step: Step, value: Expression): Expression | undefined {
    const store = step.kind === "try" ? step.body : step;
    if (store.kind !== "assign" || value.kind !== "read" || value.variable !== store.variable) return undefined;
    const known = this.calls.get(store.value);
    return known && !(step.kind === "try" && known.mayFault) ? store.value : undefined;
  }

  /** Whether `condition` asks if the call that `step` stores gave nil, which it cannot. */
  private asksInVain(step: Step | undefined, condition: Expression): boolean {
    const isNilTest = step?.kind === "assign" && condition.kind === "builtin" && condition.name === "isNil";
    const call = isNilTest && this.storedCall(step, condition.args[0]);
    return !!call && !may(this.study(call).fact, NIL);
  }

  /** Removes the parts of an `else` that its call cannot need. */
  withoutElse(node: TreeNode): TreeNode {
    if (this.calls.size === 0) return node;
    if (node.kind === "sequence") {
      const items = node.items.map((item, index) =>
        item.kind === "if" && this.asksInVain(node.items[index - 1], item.condition) ? item.no : item,
      );
      return items.some((item, index) => item !== node.items[index]) ? sequence(items) : node;
    }
    if (node.kind !== "after") return node;
    const { step, value } = node;
    if (value.kind === "conditional" && this.asksInVain(step, value.condition)) return { ...node, value: value.no };
    return (step.kind === "try" && this.storedCall(step, value)) || node;
  }
}

export const specializeGoJson: Pass = ({ tree, routines }) => {
  const variants = new Variants(routines.filter(isSpecializable), mayHaveForeign(tree, routines));
  const sites = new CallSites(variants);
  for (const routine of tree.references.values()) {
    const variant = isSpecializable(routine) && variants.ofRoot(routine, []);
    if (variant) Object.assign(routine, { body: variant.routine.body, locals: variant.routine.locals });
  }
  return (node) =>
    node.kind === "after" &&
    node.step.kind === "call" &&
    node.step.routine.goJson?.limits &&
    isSpecializable(node.step.routine)
      ? sites.call(node, node.step)
      : sites.withoutElse(node);
};
