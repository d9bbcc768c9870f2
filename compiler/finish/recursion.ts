/** What finishing needs to know of a program's calls and variables. */
import { type Component, components } from "../tree/calls.js";
import type { Expression, Routine, StepOf, Tree, Variable } from "../tree/nodes.js";
import { eachNode, someNode, type TreeNode } from "../tree/walk.js";
import { leastOf } from "./counts.js";

/** The fields in which nodes name a variable. */
export const VARIABLE_FIELDS = ["variable", "index", "error"] as const;

export type NamingVariables = Partial<Record<(typeof VARIABLE_FIELDS)[number], Variable>>;

const generates = ({ body }: Routine): boolean => someNode(body, ({ kind }) => kind === "generate");

export class Recursion {
  /** The routines whose calls the depth limit counts. It counts every `generate` step too. */
  readonly counted = new Set<Routine>();
  /** The routines that can lead to a counted call. Finishing changes no other. */
  readonly leading = new Set<Routine>();
  readonly hasGenerate: boolean = false;
  /** The locals that more than one routine uses. */
  private readonly shared = new Set<Variable>();
  /** The counts of repetitions that the resolver keeps in a temporary, rounded down. */
  private readonly counts = new Map<Variable, Expression>();

  constructor(readonly tree: Tree) {
    const ordered = components(tree);
    const leading = new Set<Component>();
    for (const component of ordered) {
      // A go-json function is code with limits of its own, and has no options to narrow.
      if (component.routines.some(({ goJson }) => goJson)) continue;
      const hasGenerate = component.computing.some(generates);
      this.hasGenerate ||= hasGenerate;
      if (!component.isCycle && !hasGenerate && !component.callees.some((callee) => leading.has(callee))) continue;
      leading.add(component);
      for (const routine of component.routines) {
        this.leading.add(routine);
        if (component.isCycle) this.counted.add(routine);
      }
    }
    if (leading.size > 0) this.findVariables(ordered.flatMap(({ routines }) => routines));
  }

  private findVariables(routines: Routine[]): void {
    const users = new Map<Variable, Routine>();
    for (const routine of routines) {
      const use = (variable?: Variable): void => {
        if (variable?.lifetime !== "local") return;
        if ((users.get(variable) ?? routine) !== routine) this.shared.add(variable);
        users.set(variable, routine);
      };
      [...routine.parameters, ...routine.locals].forEach(use);
      eachNode(routine.body, (node: TreeNode) => {
        for (const field of VARIABLE_FIELDS) use((node as NamingVariables)[field]);
        if (node.kind !== "assign" || node.variable.name !== "") return;
        if (node.value.kind === "builtin" && node.value.name === "floor")
          this.counts.set(node.variable, node.value.args[0]);
      });
    }
  }

  /** Whether a copy of it can have locals of its own, as it cannot when an inner generator uses them. */
  canCopy({ parameters, locals }: Routine): boolean {
    return ![...parameters, ...locals].some((variable) => this.shared.has(variable));
  }

  /** For a count that is a number, or is drawn among numbers. */
  fewestPasses({ count }: StepOf<"repeat">): number | undefined {
    return leastOf((count.kind === "read" && this.counts.get(count.variable)) || count);
  }
}
