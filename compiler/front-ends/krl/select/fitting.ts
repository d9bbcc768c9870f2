/** Whether the event in hand fits one event of an expression, and the names that this binds. */
import type { Node, Ref } from "../../../genson/nodes.js";
import { type Binding, readOf } from "../../go-json/body.js";
import { Code } from "../../go-json/code.js";
import type { EventExpression } from "../ast.js";
import { expression, whereCondition } from "../expressions.js";
import type { RulesBody } from "../unit.js";

export interface Fitting {
  /** True or false. The event's domain and type are taken to be right. */
  test: Node;
  /** Once the test has passed: the capture in this place, or null. */
  capture(place: number): Node;
  /** The names after `setting`, which the test sets. */
  bound: Binding[];
}

export const isSet = (code: Code, value: Node): Node => code.builtin("not", code.builtin("isNil", value));

/** Declares in `body` the names after `setting`. */
export function fitting(body: RulesBody, syntax: EventExpression): Fitting {
  const code = new Code(syntax.loc);
  const captures: Ref | undefined = syntax.event_attrs.length > 0 ? body.temporary(code) : undefined;
  const capture = (place: number) => (captures ? code.krl("select.member", captures, place) : code.node(null));
  const bound = syntax.setting.map(({ value }) => body.provide(value));
  const steps = bound.map((binding, i) => code.set(readOf(code, binding), capture(i)));
  const rest = code.run(steps, syntax.where ? whereCondition(body, syntax.where) : true);
  if (!captures) return { test: rest, capture, bound };
  const matching = syntax.event_attrs.map(({ key, value, loc }, i) => {
    const at = new Code(loc);
    const found = at.krl("captures", at.krl("select.attribute", key.value), expression(body, value));
    return i === 0
      ? at.set(captures, found)
      : at.when(isSet(at, captures), at.set(captures, at.krl("select.join", captures, found)));
  });
  return { test: code.run(matching, code.when(isSet(code, captures), rest, false)), capture, bound };
}
