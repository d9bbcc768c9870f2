/** The action block of a rule or of a `defaction`. */
import type { Node } from "../../genson/nodes.js";
import { readOf } from "../go-json/body.js";
import { Code } from "../go-json/code.js";
import type { Action, ActionBlock } from "./ast.js";
import { argumentsOf, call } from "./calls.js";
import { condition, expression } from "./expressions.js";
import { warnOfLostLine } from "./modules.js";
import type { RulesBody } from "./unit.js";

/** The old `send_directive("say") with text = "Hi"` gives the options one by one. */
function withOptions(body: RulesBody, code: Code, { action, args, with: more }: Action) {
  const given = argumentsOf(body, args, more);
  const isOld = action.type === "Identifier" && action.value === "send_directive" && more.length > 0;
  return isOld && given.positional.length === 1
    ? { positional: [...given.positional, code.map(given.named)], named: [] }
    : given;
}

/** `cleared` takes the steps that make the names of `setting` null, for when the action does not run. */
function action(body: RulesBody, syntax: Action, cleared: Node[]): Node {
  const code = new Code(syntax.loc);
  warnOfLostLine(body.unit, syntax);
  const value = call(body, code, syntax.action, withOptions(body, code, syntax), "action");
  const variables = (syntax.setting ?? []).map(({ value: name }) => readOf(code, body.provide(name)));
  cleared.push(...variables.map((variable) => code.set(variable, null)));
  if (variables.length <= 1) return variables[0] ? code.set(variables[0], value) : value;
  const results = body.temporary(code);
  const parts = variables.map((variable, i) => code.set(variable, code.krl("op.get", results, code.list([i]))));
  return code.run([code.set(results, value), ...parts]);
}

/** Runs the one action whose key equals the selector. */
function oneOf(body: RulesBody, code: Code, selector: Node, arms: [key: string | number, Node][]): Node {
  const kept = body.temporary(code);
  return code.run([
    code.set(kept, selector),
    code.first(arms.map(([key, run]) => [code.builtin("==", kept, key), run])),
  ]);
}

/** The steps, and what then tells whether the block fired. The `if` alone decides that. */
export function actionBlock(body: RulesBody, syntax: ActionBlock): { steps: Node[]; fired: Node } {
  const code = new Code(syntax.loc);
  const { block_type: type, discriminant } = syntax;
  const test = type === "choose" && !discriminant ? null : syntax.condition;
  const fired = body.temporary(code, "bool");
  const steps = [code.set(fired, test ? condition(body, test) : true)];
  const label = type === "choose" ? (discriminant ?? syntax.condition) : null;
  const selector = label && code.krl("text", expression(body, label));
  const actions = syntax.actions.map((each) => action(body, each, steps));
  let run = code.run([...actions, code.node(null)]);
  if (type === "sample" && actions.length > 1)
    run = oneOf(body, code, code.builtin("randint", 0, actions.length - 1), [...actions.entries()]);
  if (selector) {
    for (const { label, loc } of syntax.actions)
      if (!label) body.unit.error("SYNTAX", 'an action under "choose" needs a label', loc, "write label => before it");
    run = oneOf(
      body,
      code,
      selector,
      syntax.actions.map(({ label }, i) => [label?.value ?? "", actions[i]]),
    );
  }
  return { steps: [...steps, code.when(fired, run)], fired };
}
