/** One rule, from its selection to its postlude. */
import type { Node } from "../../genson/nodes.js";
import { readOf } from "../go-json/body.js";
import { Code } from "../go-json/code.js";
import { actionBlock } from "./actions.js";
import type { PostludeStatement, Rule, RuleForEach, RuleSelect } from "./ast.js";
import { expression } from "./expressions.js";
import { postludeStatement } from "./postlude.js";
import { type Selection, selection } from "./select/index.js";
import { statements } from "./statements.js";
import { RulesBody, type RulesUnit } from "./unit.js";

export interface LoweredRule extends Pick<Selection, "events"> {
  /** Takes the event in hand, and runs the rule if it is selected. */
  step: Node;
}

function pass(body: RulesBody, code: Code, { prelude, action_block: block, postlude }: Rule): Node[] {
  const steps = statements(body, prelude, [...body.visibleNames()]);
  const { steps: actions = [], fired = code.node(true) } = block ? actionBlock(body, block) : {};
  const run = (section: PostludeStatement[] | null | undefined) =>
    code.run([...body.scoped(() => (section ?? []).map((each) => postludeStatement(body, each))), code.node(null)]);
  if (!postlude) return [...steps, ...actions];
  const either = code.when(fired, run(postlude.fired), run(postlude.notfired));
  // Unlike a declaration, the `setting` of a `schedule` reaches `finally`.
  const cleared = [...body.scheduled].map(([name, binding]) =>
    code.set(readOf(code, body.provide(name, binding)), null),
  );
  return [...steps, ...actions, ...cleared, either, run(postlude.always)];
}

/** Repeats the rest of the rule for each member, and for each further `foreach` within that. */
function repeated(body: RulesBody, rule: Rule, [loop, ...inner]: RuleForEach[]): Node[] {
  if (!loop) return pass(body, new Code(rule.loc), rule);
  const code = new Code(loop.loc);
  const [pairs, index] = [body.temporary(code), body.temporary(code)];
  const setup = [code.set(pairs, code.krl("pairs", expression(body, loop.expression))), code.set(index, 0)];
  const part = (place: number) =>
    place < 0 ? null : code.builtin("index", code.builtin("index", pairs, index), place);
  const bound = loop.setting.map(({ value }, i) => code.set(readOf(code, body.provide(value)), part(1 - i)));
  const isLast = code.builtin("==", index, code.builtin("-", code.builtin("len", pairs), 1));
  body.isFinal = body.isFinal ? code.when(body.isFinal, isLast, false) : isLast;
  const items = [...bound, ...repeated(body, rule, inner), code.increment(index)];
  return [...setup, code.loop(body.target("each").label, code.builtin("<", index, code.builtin("len", pairs)), items)];
}

export function lowerRule(unit: RulesUnit, rule: Rule, select: RuleSelect): LoweredRule {
  const code = new Code(rule.name.loc);
  const body = new RulesBody(unit);
  const name = rule.name.value;
  body.ruleLabel = body.target("rule").label;
  const { events, matches } = selection(body, name, select);
  const run = code.block(body.ruleLabel, [code.krl("rule.enter", name), ...repeated(body, rule, rule.foreach)]);
  return { events, step: code.when(matches, run) };
}
