/** How a program uses its variables. */
import type { Routine, StepOf, Tree, Variable } from "../tree/nodes.js";
import { eachNode, type TreeNode } from "../tree/walk.js";

export function writtenBy(node: TreeNode): Variable | undefined {
  if (node.kind === "assign" || node.kind === "update") return node.variable;
  if (node.kind === "repeat") return node.index;
  return node.kind === "try" ? node.error : undefined;
}

export function countWrites(routines: Routine[]): Map<Variable, number> {
  const writes = new Map<Variable, number>();
  const count = (variable: Variable | undefined) => variable && writes.set(variable, (writes.get(variable) ?? 0) + 1);
  for (const { parameters, body } of routines) {
    parameters.forEach(count);
    eachNode(body, (node) => count(writtenBy(node)));
  }
  return writes;
}

/** Whether the program has any variable. One that has none gains nothing from the passes on values. */
export const hasVariables = (tree: Tree, routines: Routine[]): boolean =>
  tree.variables.length > 0 || routines.some(({ parameters, locals }) => parameters.length + locals.length > 0);

type Test = (variable: Variable) => boolean;

/** Past this many variables, a routine is taken to write them all. That keeps long chains of calls linear. */
const MOST_WRITTEN = 128;

/** Which variables some code may write, through any calls. */
export class Writes {
  /** A routine that may write anything is absent, as each in a cycle is. */
  private readonly ofRoutines = new Map<Routine, Set<Variable>>();

  /** The routines come callees first. */
  constructor(routines: Routine[]) {
    for (const routine of routines) {
      const written = this.collect(routine.body, new Set(routine.parameters));
      if (written && written.size <= MOST_WRITTEN) this.ofRoutines.set(routine, written);
    }
  }

  private collect(root: TreeNode, written: Set<Variable>): Set<Variable> | undefined {
    let isKnown = true;
    eachNode(root, (node) => {
      const variable = writtenBy(node);
      if (variable) written.add(variable);
      if (node.kind !== "call" && node.kind !== "generate") return;
      const called = node.kind === "call" ? this.ofRoutines.get(node.routine) : undefined;
      if (called) for (const each of called) written.add(each);
      else isKnown = false;
    });
    return isKnown ? written : undefined;
  }

  /** By a step itself, once its arguments have run. */
  by(step: StepOf<"call" | "generate" | "update">): Test {
    if (step.kind === "update") return (variable) => variable === step.variable;
    const written = step.kind === "call" ? this.ofRoutines.get(step.routine) : undefined;
    return (variable) => written?.has(variable) ?? true;
  }

  within(node: TreeNode): Test {
    const written = this.collect(node, new Set());
    return (variable) => written?.has(variable) ?? true;
  }
}
