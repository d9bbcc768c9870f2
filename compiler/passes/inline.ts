/**
 * Replaces a call with what it calls, so that the other passes can work across generators. Recursive routines stay,
 * which keeps the depth limit exact.
 *
 *   #name  where name = (Ann | Bo)   →   (Ann | Bo)
 */
import { assign, read, sequence } from "../tree/build.js";
import type { Expression, Routine, Step, StepOf, Variable } from "../tree/nodes.js";
import { depthOf, sizeOf } from "../tree/walk.js";
import type { Pass } from "./pass.js";

/** In nodes. Anything this small is inlined, and larger routines where they run often. */
const SMALL = 6;
const NODES_PER_HEAT = 1500;
const LARGEST = 400;

/** WebAssembly compiles large functions slowly, and the compiler's own walks recurse. */
const MOST_GROWTH = 1200;
const DEEPEST = 60;

/**
 * A call works out all its arguments before it sets any parameter. So each value waits in a variable of its own while
 * anything is left to run, since that may use the same parameters.
 */
function passArguments({ routine: { parameters }, args }: StepOf<"call">, caller: Routine): Step[] {
  const isInert = (argument: Expression) =>
    argument.kind === "constant" || (argument.kind === "read" && !parameters.includes(argument.variable));
  const lastToRun = args.findLastIndex((argument) => !isInert(argument));
  const waiting = args.slice(0, Math.max(lastToRun, 0)).map((): Variable => ({ name: "", lifetime: "local" }));
  // A recursive caller saves its locals.
  caller.locals.push(...waiting);
  return [
    ...args.map((argument, i) => assign(waiting[i] ?? parameters[i], argument)),
    ...waiting.map((variable, i) => assign(parameters[i], read(variable))),
  ];
}

export const inline: Pass = ({ budget }) => {
  const sizes = new Map<Step, number>();
  const growth = new Map<Routine, number>();
  const inlinableSize = (body: Step): number => {
    const size = sizes.get(body) ?? (depthOf(body) > DEEPEST ? Infinity : sizeOf(body));
    sizes.set(body, size);
    return size;
  };

  return (node, heat, caller) => {
    if (node.kind !== "call" || node.routine.recursive || node.routine.isShared) return node;
    const { body } = node.routine;
    const added = inlinableSize(body) - 1;
    const grown = (growth.get(caller) ?? 0) + added;
    if (added > 0) {
      if (added > Math.min(SMALL + NODES_PER_HEAT * heat, LARGEST) || grown > MOST_GROWTH) return node;
      if (!budget.repays(heat) || !budget.spendNodes(added)) return node;
    }
    growth.set(caller, grown);
    return node.args.length > 0 ? sequence([...passArguments(node, caller), body]) : body;
  };
};
