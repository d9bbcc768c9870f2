/** Bounds the depth of a tree, so that whatever walks it may recurse. */
import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { Refusal, tooDeep } from "../../refusal.js";
import type { Node } from "./ast.js";

/** A long sum or a long run of cases is a deep tree, but nobody would call it nested, so it has a limit of its own. */
export const MAX_CHAIN = 1000;

function earlierInChain(node: Node): Node | undefined {
  if (node.type === "InfixOperator") return node.left;
  if (node.type === "ConditionalExpression") return node.alternate;
  return node.type === "EventOperator" ? node.args[0] : undefined;
}

function visit(value: object, depth: number, chain: number): void {
  const node = "type" in value ? (value as Node) : undefined;
  if (node && depth > MAX_NESTING) throw tooDeep(node.loc);
  if (node && chain > MAX_CHAIN) {
    throw new Refusal("NESTING_LIMIT", `this has more than ${MAX_CHAIN} operators in a row`, node.loc, "split it up");
  }
  const link = node && earlierInChain(node);
  for (const field of Object.values(value)) {
    if (typeof field !== "object" || field === null || field === node?.loc) continue;
    for (const part of Array.isArray(field) ? field : [field]) {
      if (part === link) visit(part, depth, chain + 1);
      else visit(part, depth + 1, chain);
    }
  }
}

export const checkNesting = (tree: Node | Node[]): void => visit(tree, 0, 0);
