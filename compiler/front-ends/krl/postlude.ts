/** The statements that follow a rule's actions. */
import type { Node } from "../../genson/nodes.js";
import { readOf } from "../go-json/body.js";
import { Code } from "../go-json/code.js";
import type {
  ErrorStatement,
  EventAttributes,
  EventName,
  Expression,
  GuardCondition,
  PostludeStatement,
} from "./ast.js";
import { entityName } from "./calls.js";
import { condition, expression } from "./expressions.js";
import { statement } from "./functions.js";
import { log } from "./library.js";
import type { RulesBody } from "./unit.js";

/** The domain, the type and the attributes, as the library takes them. */
function eventOf(body: RulesBody, code: Code, syntax: EventName & EventAttributes): Node[] {
  const name =
    "event_domain" in syntax
      ? [code.node(syntax.event_domain.value), expression(body, syntax.event_type)]
      : [code.node(null), expression(body, syntax.event_domainAndType)];
  const listed = code.map(syntax.with.map(({ left, right }) => [left.value, expression(body, right)]));
  return [...name, syntax.event_attrs ? expression(body, syntax.event_attrs) : listed];
}

/** It raises `system:error`. At the level `error` it also ends the rule and the event, and drops those that wait. */
function raiseError(body: RulesBody, code: Code, { level, expression: data }: ErrorStatement): Node {
  const attrs = code.map([
    ["level", level],
    ["data", expression(body, data)],
    ["rid", body.unit.name],
    ["rule_name", code.krl("rule.name")],
    ["genus", "user"],
  ]);
  const raise = code.krl("event.raise", "system", "error", attrs);
  if (level !== "error") return raise;
  return code.run([code.krl("turn.end"), code.krl("turn.dropRaised"), raise, code.exit(body.ruleLabel as string)]);
}

/** A name that a guarded statement declares is null when the guard fails. */
function guarded(body: RulesBody, code: Code, { condition: test, statement: inner }: GuardCondition): Node {
  const holds = test === "on final" ? (body.isFinal ?? code.node(true)) : condition(body, test);
  const step = postludeStatement(body, inner);
  const declares = step.type === "set" ? { ...step, value: code.node(null) } : undefined;
  return code.when(holds, step, declares);
}

export function postludeStatement(body: RulesBody, syntax: PostludeStatement): Node {
  const code = new Code(syntax.loc);
  const value = (part: Expression) => expression(body, part);
  switch (syntax.type) {
    case "Declaration":
    case "ExpressionStatement":
      return statement(body, syntax);
    case "PersistentVariableAssignment": {
      const name = entityName(body, syntax.left);
      const path = syntax.path_expression;
      const stored = path
        ? code.krl("op.set", code.krl("entity.get", name), value(path), value(syntax.right))
        : value(syntax.right);
      return code.krl("entity.set", name, stored);
    }
    case "ClearPersistentVariable": {
      const name = entityName(body, syntax.variable);
      const path = syntax.path_expression;
      return code.krl("entity.set", name, path && code.krl("op.delete", code.krl("entity.get", name), value(path)));
    }
    case "RaiseEventStatement": {
      const raise = code.krl("event.raise", ...eventOf(body, code, syntax));
      return syntax.for_rid ? code.when(code.krl("==", value(syntax.for_rid), body.unit.name), raise) : raise;
    }
    case "ScheduleEventStatement": {
      const [builtin, when] = "at" in syntax ? ["schedule.once", syntax.at] : ["schedule.repeating", syntax.timespec];
      const id = code.krl(builtin, value(when), ...eventOf(body, code, syntax));
      if (!syntax.setting) return id;
      const name = syntax.setting.value;
      const binding = body.provide(name, body.scheduled.get(name));
      body.scheduled.set(name, binding);
      return code.set(readOf(code, binding), code.krl("schedule.get", id));
    }
    case "LogStatement":
      return log(code, syntax.level, code.node(""), value(syntax.expression));
    case "ErrorStatement":
      return raiseError(body, code, syntax);
    case "LastStatement":
      return code.run([code.krl("turn.end"), code.exit(body.ruleLabel as string)]);
    case "GuardCondition":
      return guarded(body, code, syntax);
  }
}
