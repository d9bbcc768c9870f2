/**
 * Writes out a short repetition with a fixed count, so that its passes can fold and fuse.
 *
 *   #*2{#i:#x}  →  1:#x2:#x
 */
import { assign, constant, sequence } from "../tree/build.js";
import type { Step, Variable } from "../tree/nodes.js";
import { sizeOf, transform } from "../tree/walk.js";
import type { Pass } from "./pass.js";
import { countWrites } from "./variables.js";

const MOST_PASSES = 16;
const MOST_NODES = 160;

/** The index is still assigned, for any generator that reads it from outside the body. */
function passOf(body: Step, index: Variable, number: number): Step[] {
  const value = constant(number);
  const numbered = transform(body, (node) => (node.kind === "read" && node.variable === index ? value : node));
  return [assign(index, value), numbered];
}

export const unroll: Pass = ({ routines, budget }) => {
  const writes = countWrites(routines);
  return (node) => {
    if (node.kind !== "repeat" || node.count.kind !== "constant" || typeof node.count.value !== "number") return node;
    const { index, body } = node;
    const count = Math.max(Math.floor(node.count.value), 0);
    if (!(count <= MOST_PASSES) || index.lifetime !== "local" || writes.get(index) !== 1) return node;
    const size = count * sizeOf(body);
    if (size > MOST_NODES || !budget.spendNodes(size)) return node;
    return sequence(Array.from({ length: count }, (_, i) => passOf(body, index, i + 1)).flat());
  };
};
