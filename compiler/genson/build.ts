/** Short ways to build common Genson nodes. */
import type { Assignment, BinaryOperator, Expression, Literal, Loc, Node, Ref, Text, Var } from "./nodes.js";
import { escapeName } from "./path.js";

export const text = (text: string, loc: Loc): Text => ({ type: "text", text, loc });

export const literal = (value: Literal["value"], loc: Loc): Literal => ({ type: "literal", value, loc });

export const ref = (to: string, loc: Loc): Ref => ({ type: "ref", to, loc });

export const variable = (name: string, value: Node, loc: Loc): Var => ({ type: "var", name, value, loc });

export const assign = (path: string, value: Node, loc: Loc): Assignment => ({ type: "set", path, value, loc });

export function binary(op: BinaryOperator, left: Node, right: Node, loc: Loc): Expression {
  return { type: "expression", op, left, right, loc };
}

/** The nodes as one, for a place where they print. */
export function concatenation(items: Node[], loc: Loc): Node {
  if (items.length === 0) return text("", loc);
  return items.length === 1 ? items[0] : { type: "sequence", items, loc };
}

/** A reference to the generator with just this name, whatever characters it has. */
export const generatorRef = (name: string, loc: Loc): Ref => ({
  type: "ref",
  to: escapeName(name),
  generator: true,
  loc,
});
