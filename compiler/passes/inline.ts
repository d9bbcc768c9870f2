/**
 * Replaces a call with what it calls, so that the other passes can work across generators. Recursive routines stay,
 * which keeps the depth limit exact.
 *
 *   #name  where name = (Ann | Bo)   →   (Ann | Bo)
 */
import { assign, sequence } from "../tree/build.js";
import type { Expression, Routine, Step } from "../tree/nodes.js";
import { depthOf, sizeOf, someNode } from "../tree/walk.js";
import type { Pass } from "./pass.js";

/** In nodes. Anything this small is inlined, and larger routines where they run often. */
const SMALL = 6;
const NODES_PER_HEAT = 1500;
const LARGEST = 400;

/** WebAssembly compiles large functions slowly, and the compiler's own walks recurse. */
const MOST_GROWTH = 1200;
const DEEPEST = 60;

/** Arguments go straight into the parameters, which is wrong if working out a later one runs the routine too. */
const mayCall = (argument: Expression): boolean =>
  someNode(argument, (node) => node.kind === "call" || node.kind === "generate");

export const inline: Pass = ({ budget }) => {
  const sizes = new Map<Step, number>();
  const growth = new Map<Routine, number>();
  const inlinableSize = (body: Step): number => {
    const size = sizes.get(body) ?? (depthOf(body) > DEEPEST ? Infinity : sizeOf(body));
    sizes.set(body, size);
    return size;
  };

  return (node, heat, caller) => {
    if (node.kind !== "call" || node.routine.recursive || node.args.slice(1).some(mayCall)) return node;
    const { body, parameters } = node.routine;
    const added = inlinableSize(body) - 1;
    const grown = (growth.get(caller) ?? 0) + added;
    if (added > 0) {
      if (added > Math.min(SMALL + NODES_PER_HEAT * heat, LARGEST) || grown > MOST_GROWTH) return node;
      if (!budget.repays(heat) || !budget.spendNodes(added)) return node;
    }
    growth.set(caller, grown);
    return parameters.length > 0 ? sequence([...parameters.map((name, i) => assign(name, node.args[i])), body]) : body;
  };
};
