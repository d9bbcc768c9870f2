/** Lowers calls of the functions for numbers and text. */
import type { Node } from "../genson/nodes.js";
import { builtin } from "../tree/build.js";
import type { Expression } from "../tree/nodes.js";
import type { Lowering } from "./lowering.js";

/** A call of a member of `NEW_FUNCTIONS`, as a function or as a filter. The arguments are values, and as many as it takes. */
export function lowerFunction(lowering: Lowering, name: string, args: Expression[], node: Node): Expression {
  return builtin(name, args, lowering.site(node));
}
