/** KRL's expressions as Genson. */
import type { Node } from "../../genson/nodes.js";
import { readOf } from "../go-json/body.js";
import { Code, kindOfNode, known } from "../go-json/code.js";
import type { Expression, Identifier, InfixOperator, MemberExpression } from "./ast.js";
import { application, domainValue } from "./calls.js";
import { closure } from "./functions.js";
import { globalValue } from "./globals.js";
import { LIBRARY, memberValue } from "./library.js";
import { patternLiteral } from "./patterns.js";
import type { RulesBody } from "./unit.js";

/** `true` or `false`, by KRL's rule. */
export const truth = (code: Code, node: Node): Node =>
  kindOfNode(node) === "bool" ? node : known("bool", code.krl("truth", node));

export const condition = (body: RulesBody, syntax: Expression): Node =>
  truth(new Code(syntax.loc), expression(body, syntax));

export function whereCondition(body: RulesBody, syntax: Expression): Node {
  body.isInWhere = true;
  const test = condition(body, syntax);
  body.isInWhere = false;
  return test;
}

function nameValue(body: RulesBody, code: Code, { value: name, loc }: Identifier): Node {
  const { unit } = body;
  const binding = body.find(name);
  if (binding) return readOf(code, binding);
  if (unit.globals.has(name)) return globalValue(code, name);
  const member = LIBRARY.get(name);
  if (member) return memberValue(body, code, name, member);
  const hint = unit.suggest(name, [...body.visibleNames(), ...unit.globals.keys()]);
  if (body.isInWhere) {
    const message = `nothing is named "${name}", so it is taken for an attribute, as in older KRL`;
    unit.reporter.warning("UNDECLARED_VARIABLE", message, loc, hint ?? `write event:attrs{"${name}"}`);
    return code.krl("op.get", code.krl("event.attrs"), code.list([name]));
  }
  unit.error("UNDEFINED_NAME", `nothing is named "${name}"`, loc, hint ?? `an attribute is event:attrs{"${name}"}`);
  return code.node(null);
}

const SYNONYMS = new Map([
  ["eq", "=="],
  ["neq", "!="],
]);

function infix(body: RulesBody, code: Code, { op, left, right }: InfixOperator): Node {
  const [first, second] = [left, right].map((operand) => expression(body, operand));
  if (op !== "&&" && op !== "||") return code.krl(SYNONYMS.get(op) ?? op, first, second);
  // Both give one of their operands, as in JavaScript.
  const kept = body.temporary(code);
  const [yes, no] = op === "&&" ? [second, kept] : [kept, second];
  return code.run([code.set(kept, first)], code.when(truth(code, kept), yes, no));
}

function member(body: RulesBody, code: Code, { object, property, method }: MemberExpression): Node {
  const whole = expression(body, object);
  if (method === "dot") return code.krl("op.get", whole, code.list([property.value]));
  const key = expression(body, property);
  return code.krl("op.get", whole, method === "index" ? code.list([key]) : key);
}

/** `name` is what a function is being bound to. */
export function expression(body: RulesBody, syntax: Expression, name?: string): Node {
  const code = new Code(syntax.loc);
  switch (syntax.type) {
    case "String":
    case "Number":
    case "Boolean":
      return code.node(syntax.value);
    case "Null":
      return code.node(null);
    case "RegExp":
      return patternLiteral(body, code, syntax.value);
    case "Chevron":
      return code.krl("text", "", ...syntax.value.map((part) => expression(body, part)));
    case "Array":
      return code.list(syntax.value.map((item) => expression(body, item)));
    case "Map":
      return code.map(syntax.value.map(({ key, value }) => [key.value, expression(body, value)]));
    case "Identifier":
      return nameValue(body, code, syntax);
    case "DomainIdentifier":
      return domainValue(body, syntax);
    case "UnaryOperator":
      if (syntax.op === "not") return known("bool", code.builtin("not", condition(body, syntax.arg)));
      return code.krl(syntax.op === "-" ? "negate" : "number", expression(body, syntax.arg));
    case "InfixOperator":
      return infix(body, code, syntax);
    case "ConditionalExpression":
      return code.when(
        condition(body, syntax.test),
        expression(body, syntax.consequent),
        expression(body, syntax.alternate),
      );
    case "MemberExpression":
      return member(body, code, syntax);
    case "Application":
      return application(body, syntax);
    case "Function":
    case "DefAction":
      return closure(body, syntax, name);
  }
}
