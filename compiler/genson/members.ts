/** The parts of a `member` node. */
import { MAX_NESTING } from "../../runtime-lib/limits.js";
import { IN_TEXT } from "./boundary.js";
import type { Found, Member, Node } from "./nodes.js";
import { normalName } from "./path.js";

/** A key that text follows with no space is sought only up to this length, since each length costs a look-up. */
const LONGEST_CUT_KEY = 64;

/** The stretches of a path between its dots. No value nests deep enough to have the later ones. */
export const stepsOf = ({ path }: Member): string[] => path.split(".", MAX_NESTING + 1);

/** The keys that one step may start with, longest first. A key ends as a name does, so `name-like` may hold `name`. */
export function keysOf(step: string): { key: string; length: number }[] {
  const lengths = [step.length];
  for (let end = Math.min(step.length - 1, LONGEST_CUT_KEY); end > 0; end--) if (IN_TEXT(step, end)) lengths.push(end);
  return lengths.map((length) => ({ key: normalName(step.slice(0, length)), length }));
}

function leftOf(node: Node): Node | undefined {
  if (node.type === "member") return node.of;
  return node.type === "expression" && "left" in node ? node.left : undefined;
}

/** The leftmost operand of a member's `value`, if it is a `found`. */
export function foundIn({ value }: Member): Found | undefined {
  let node = value;
  while (node && node.type !== "found") node = leftOf(node);
  return node;
}
