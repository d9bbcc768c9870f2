/** Operators. Where both sides are known to be numbers, GenLang's own mean the same, and the VM runs those inline. */
import type { Node } from "../../genson/nodes.js";
import type { Body } from "./body.js";
import { type Code, kindOfNode, known } from "./code.js";
import { condition, expression } from "./expressions.js";
import { type Syntax, type SyntaxOf, spanning } from "./syntax.js";

const ARITHMETIC = new Set(["+", "-", "*", "/", "%"]);
const ORDERINGS = new Set(["<", "<=", ">", ">="]);

export const asNumber = (code: Code, node: Node): Node =>
  kindOfNode(node) === "number" ? node : known("number", code.library("as.number", node));

export function unary(body: Body, code: Code, { operator, operand }: SyntaxOf<"unary">): Node {
  const value = expression(body, operand);
  if (operator === "!") return code.not(value);
  if (operator === "+") return asNumber(code, value);
  if (value.type === "literal" && typeof value.value === "number") return code.node(0 - value.value);
  return known("number", code.builtin("neg", asNumber(code, value)));
}

function operate(code: Code, operator: string, left: Node, right: Node): Node {
  const kinds = [kindOfNode(left), kindOfNode(right)];
  const isShared = ARITHMETIC.has(operator) || ORDERINGS.has(operator) || operator === "==" || operator === "!=";
  const isInline = isShared && kinds.every((kind) => kind === "number");
  const node = code.invoke(isInline ? "builtin" : "library", operator, [left, right]);
  // A sum has the kind of either side, or else it fails.
  if (operator === "+")
    return known(
      kinds.find((kind) => kind === "number" || kind === "string"),
      node,
    );
  if (operator === "..") return known("array", node);
  return known(ARITHMETIC.has(operator) || operator === "**" ? "number" : "bool", node);
}

/** `a < b < c` is `a < b and b < c`, with `b` evaluated once. */
function orderings(body: Body, code: Code, syntax: SyntaxOf<"binary">): Node {
  const links: SyntaxOf<"binary">[] = [];
  let first: Syntax = syntax;
  for (; first.kind === "binary" && ORDERINGS.has(first.operator); first = first.left) links.push(first);
  let left = expression(body, first);
  const failures: [Node, boolean][] = [];
  for (const link of links.slice(1).reverse()) {
    const right = expression(body, link.right);
    const middle = body.temporary(code, kindOfNode(right));
    failures.push([code.not(operate(code, link.operator, left, code.run([code.set(middle, right)], middle))), false]);
    left = middle;
  }
  const last = operate(code, syntax.operator, left, expression(body, syntax.right));
  return failures.length === 0 ? last : code.first(failures, last);
}

/** Makes `value` the first argument of the call that `into` starts with, so `x | len() > 0` compares the length. */
function piped(value: Syntax, into: Syntax): Syntax | undefined {
  if (into.kind === "name") return { kind: "call", callee: into, args: [value], loc: into.loc };
  if (into.kind === "call" && !startsWithCall(into.callee)) return { ...into, args: [value, ...into.args] };
  const key = into.kind === "binary" ? "left" : into.kind === "call" ? "callee" : "holder";
  const inner = key in into && startsWithCall(into) ? piped(value, (into as never)[key]) : undefined;
  return inner && { ...into, [key]: inner, loc: spanning(value, into) };
}

function startsWithCall(syntax: Syntax): boolean {
  if (syntax.kind === "binary") return startsWithCall(syntax.left);
  return syntax.kind === "member" || syntax.kind === "slice" ? startsWithCall(syntax.holder) : syntax.kind === "call";
}

export function binary(body: Body, code: Code, syntax: SyntaxOf<"binary">): Node {
  const { operator, left, right } = syntax;
  if (ORDERINGS.has(operator)) return orderings(body, code, syntax);
  if (operator === "and") return code.when(condition(body, left), condition(body, right), false);
  if (operator === "or") return code.when(condition(body, left), true, condition(body, right));
  if (operator === "|") {
    const call = piped(left, right);
    if (!call) body.unit.error("SYNTAX", "a pipe must lead into a call", right.loc, "for example: names | sort()");
    return expression(body, call ?? left);
  }
  if (operator !== "??" && operator !== "?:") {
    return operate(code, operator, expression(body, left), expression(body, right));
  }
  const first = body.temporary(code);
  const isLacking = operator === "??" ? code.builtin("isNil", first) : code.not(first);
  return code.when(code.run([code.set(first, expression(body, left))], isLacking), expression(body, right), first);
}
