/** What an execution that starts in each routine may go on to do. */
import { Dict, DomainValue, List, Reference, type Value } from "../../../runtime-lib/values.js";
import type { GoJsonRoutine, Routine, Tree } from "../../tree/nodes.js";
import { eachChild, someNode, type TreeNode } from "../../tree/walk.js";

export class Reach {
  readonly mostSteps = new Map<Routine, number>();
  readonly needingFrames: Set<Routine>;
  readonly catching: Set<Routine>;
  /** Those that may change a member, and so could tell a list or a map from its copy. */
  readonly changing: Set<Routine>;
  private readonly callers: Map<Routine, Routine[]>;

  /** `routines` are those of go-json, callees first. */
  constructor(private readonly routines: Routine[]) {
    this.callers = new Map(routines.map((routine) => [routine, []]));
    for (const routine of routines) this.mostSteps.set(routine, this.stepsIn(routine.body, routine));
    this.needingFrames = this.leadingTo(({ goJson }) => !!goJson?.needsFrames);
    this.catching = this.leadingTo(({ body }) => someNode(body, ({ kind }) => kind === "try"));
    this.changing = this.leadingTo(({ body }) => someNode(body, mayChangeMember));
  }

  private stepsIn(node: TreeNode, routine: Routine): number {
    const { shared } = routine.goJson as GoJsonRoutine;
    let steps = Number(node.kind === "assign" && node.variable === shared.steps && node.value.kind !== "constant");
    eachChild(node, (child) => {
      steps += this.stepsIn(child, routine);
    });
    if (node.kind !== "call") return node.kind === "loop" && steps > 0 ? Infinity : steps;
    this.callers.get(node.routine)?.push(routine);
    return steps + (this.mostSteps.get(node.routine) ?? Infinity);
  }

  private leadingTo(holds: (routine: Routine) => boolean): Set<Routine> {
    const found = new Set(this.routines.filter(holds));
    for (const routine of found) for (const caller of this.callers.get(routine) ?? []) found.add(caller);
    return found;
  }
}

const mayChangeMember = (node: TreeNode): boolean =>
  node.kind === "generate" || (node.kind === "builtin" && node.name === "go-json:path.set");

function holdsForeign(value: Value): boolean {
  if (value instanceof List) return value.items.some(holdsForeign);
  if (value instanceof Dict) return [...value.entries.values()].some(holdsForeign);
  return value instanceof DomainValue || value instanceof Reference;
}

/** Whether GenLang may have a domain value or a reference. Each comes from a constant, an input or saved state. */
export function mayHaveForeign(tree: Tree, routines: Routine[]): boolean {
  const isForeign = (node: TreeNode) => node.kind === "constant" && holdsForeign(node.value);
  return (
    tree.variables.some(({ lifetime, type }) => lifetime === "sampler" || typeof type === "object") ||
    routines.some(({ body, goJson }) => !goJson && someNode(body, isForeign))
  );
}
