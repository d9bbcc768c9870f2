/** What a rule selects, as code that takes one event. */
import type { Node } from "../../../genson/nodes.js";
import { readOf } from "../../go-json/body.js";
import { Code } from "../../go-json/code.js";
import type { RuleSelect } from "../ast.js";
import { condition } from "../expressions.js";
import type { RulesBody } from "../unit.js";

export interface Selection {
  /** The domain and type of each event that the rule sees. Without them it sees every event. */
  events?: [domain: string, type: string][];
  /** Takes the event in hand, and is true if the rule is to run. The names that it binds are then set. */
  matches: Node;
}

/** Declares in `body` the names that the selection binds. `rule` is the name under which its progress is kept. */
export function selection(body: RulesBody, _rule: string, syntax: RuleSelect): Selection {
  const code = new Code(syntax.loc);
  if (syntax.kind === "where") return { matches: condition(body, syntax.expression) };
  const { event } = syntax;
  if (event.type !== "EventExpression") return { events: [], matches: body.unit.unsupported(code, "this selection") };
  const steps = event.setting.map(({ value }) => code.set(readOf(code, body.provide(value)), null));
  const matches = code.run(steps, event.where ? condition(body, event.where) : true);
  return { events: [[event.event_domain.value, event.event_type.value]], matches };
}
