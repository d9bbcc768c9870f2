/** Says what a node needs the values directly within it to be. */
import type { AnyNode, Expression, Match, Node, Pattern } from "../../genson/nodes.js";
import type { Facts } from "../facts.js";

/** An `addend` is a number only if `other` is one, and a `compared` value is meant to be of the kind of `other`. */
export interface Operand {
  value: Node;
  role: "condition" | "weight" | "number" | "addend" | "compared";
  other?: Node;
}

const NUMBER_OPERATORS = new Set(["-", "*", "/", "%", "<", "<=", ">", ">=", "neg"]);

/** The functions that compute with a number or format one. `num` is absent, since it says that text is expected. */
const NUMBER_FUNCTIONS = new Set(
  `abs floor ceil round min max randint sqrt pow exp log normal lognormal exponential poisson zipf
   fixed grouped pad words ordinal roman chinese`.split(/\s+/),
);

const allAs = (role: Operand["role"], values: (Node | undefined)[]): Operand[] =>
  values.flatMap((value) => (value ? { value, role } : []));

function ofExpression(node: Expression): Operand[] {
  if (node.op === "?:") return allAs("condition", [node.cond]);
  if (node.op === "|") return [];
  const sides = "right" in node ? [node.left, node.right] : [node.left];
  if (NUMBER_OPERATORS.has(node.op)) return allAs("number", sides);
  if (node.op === "and" || node.op === "or" || node.op === "not") return allAs("condition", sides);
  const role = node.op === "+" ? "addend" : node.op === "==" || node.op === "!=" ? "compared" : undefined;
  return role ? sides.map((value, i) => ({ value, role, other: sides[1 - i] })) : [];
}

function ofPattern(value: Node, { expr, range, any = [] }: Pattern): Operand[] {
  if (expr?.[0] === "eq" || expr?.[0] === "ne") return [{ value, role: "compared", other: expr[1] }];
  return expr || range ? [{ value, role: "number" }] : any.flatMap((each) => ofPattern(value, each));
}

const ofMatcher = ({ branch }: Match, args: Node[]): Operand[] =>
  branch.flatMap(({ req }) => req.flatMap((pattern, i) => (args[i] ? ofPattern(args[i], pattern) : [])));

/** `isCell` picks the calls of a matcher for which its arms, which may be many, are worth reading. */
export function operandsOf(facts: Facts, node: AnyNode, isCell: (value: Node) => boolean): Operand[] {
  const { callee, args = [] } = facts.applications.get(node as Node) ?? {};
  if (callee?.kind === "matcher") return args.some(isCell) ? ofMatcher(callee.binding.node, args) : [];
  if (callee?.kind === "builtin" || callee?.kind === "library") {
    if (callee.name === "quantity") return allAs("number", [args[1]]);
    return NUMBER_FUNCTIONS.has(callee.name) ? allAs("number", args.slice(0, 2)) : [];
  }
  if (node.type === "expression") return ofExpression(node);
  if (node.type === "if") return node.branch.flatMap(({ cond }) => allAs("condition", [cond]));
  if (node.type === "match") return node.branch.flatMap(({ guard }) => allAs("condition", [guard]));
  if (node.type === "module" || node.type === "roulette")
    return node.items.flatMap(({ weight }) => allAs("weight", [weight]));
  if (node.type === "delegate") return allAs("weight", [node.weight]);
  if (node.type === "repetition" && typeof node.times !== "number") return allAs("number", [node.times]);
  if (node.type !== "set" || !node.op) return [];
  const other = facts.places.get(node)?.variable.declaration?.value;
  return [{ value: node.value, role: node.op === "+" && other && !node.index?.length ? "addend" : "number", other }];
}
