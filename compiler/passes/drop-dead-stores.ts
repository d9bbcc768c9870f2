/**
 * Removes assignments that neither the program nor its host can read, by walking each routine backwards. Routines that
 * nothing can reach need no pass, since every walk starts from the entries.
 *
 *   #{unused = 1}  →          #{x = 1}#{x = 2}$x  →  #{x = 2}$x
 */
import { NOTHING, sequence } from "../tree/build.js";
import type { Routine, StepOf, Variable } from "../tree/nodes.js";
import { eachChild, isTable, mapChildren, type TreeNode } from "../tree/walk.js";
import { isPure } from "./effects.js";
import { keep, type Pass } from "./pass.js";
import { hasVariables, Writes } from "./variables.js";

/** The variables whose present values may yet be read. A set never changes, so branches share them. */
type Live = ReadonlySet<Variable>;

const NONE: Live = new Set();

/** When more than this many are live they all keep their stores, which keeps the work linear. */
const MOST_LIVE = 128;

const union = (one: Live, other: Live): Live =>
  one === other || [...other].every((variable) => one.has(variable)) ? one : new Set([...one, ...other]);

class BackwardWalk {
  /** The first walk only finds the variables that are `shared`. */
  removes = false;
  /** Those whose values pass from one routine to another. They keep all their stores. */
  private readonly shared = new Set<Variable>();
  private live = NONE;
  /** What the handlers around this point read. A fault may lead there at any time. */
  private caught = NONE;
  private readonly exits = new Map<symbol, Live>();
  /** Set while a loop's body is walked only to learn what it reads. */
  private isTrial = false;

  constructor(private readonly writes: Writes) {}

  routine(routine: Routine): void {
    this.live = NONE;
    routine.body = this.back(routine.body) as Routine["body"];
    for (const variable of this.live) if (!routine.parameters.includes(variable)) this.shared.add(variable);
  }

  private follows(variable: Variable): boolean {
    const { lifetime, name } = variable;
    return (lifetime === "local" || (lifetime === "sample" && !name)) && !this.shared.has(variable);
  }

  private use(variable: Variable): void {
    if (this.live.has(variable) || !this.follows(variable)) return;
    this.live = new Set(this.live).add(variable);
    if (this.removes || this.live.size <= MOST_LIVE) return;
    for (const each of this.live) this.shared.add(each);
    this.live = NONE;
  }

  /** Walks the children from last to first. Those from `firstBranch` on are alternatives, of which one runs. */
  private children(node: TreeNode, firstBranch = Infinity): TreeNode {
    const children: TreeNode[] = [];
    eachChild(node, (child) => children.push(child));
    const after = this.live;
    // When no weight is positive, no option runs.
    let merged = node.kind === "weighted" ? after : NONE;
    for (let i = children.length - 1; i >= 0; i--) {
      if (i >= firstBranch) this.live = after;
      children[i] = this.back(children[i]);
      if (i >= firstBranch) this.live = merged = union(this.live, merged);
    }
    let next = 0;
    // The weights all run first, but each is stored beside its option.
    const place = () => (node.kind === "weighted" ? (next >> 1) + (next++ & 1) * firstBranch : next++);
    const result = mapChildren(node, () => children[place()]);
    return result !== node && result.kind === "sequence" ? sequence(result.items) : result;
  }

  private back(node: TreeNode): TreeNode {
    switch (node.kind) {
      case "text":
      case "constant":
        return node;
      case "read":
      case "isSet":
      case "update":
        this.use(node.variable);
        return this.children(node);
      case "assign":
        return this.assign(node);
      case "call":
      case "generate":
        for (const variable of union(this.live, this.caught))
          if (this.writes.by(node)(variable)) this.shared.add(variable);
        return this.children(node);
      case "if":
      case "conditional":
        return this.children(node, 1);
      case "choice":
        return isTable(node) ? node : this.children(node, 0);
      case "weighted":
        return this.children(node, node.options.length);
      case "repeat":
      case "loop":
        return this.loop(node);
      case "block":
        this.exits.set(node.label, this.live);
        return this.children(node);
      case "exit":
        this.live = this.exits.get(node.label) ?? NONE;
        return node;
      case "try":
        return this.attempt(node);
      default:
        return this.children(node);
    }
  }

  private assign(step: StepOf<"assign">): TreeNode {
    const { variable, value } = step;
    if (this.live.has(variable)) this.live = new Set([...this.live].filter((other) => other !== variable));
    else if (this.removes && !this.isTrial && this.follows(variable) && !this.caught.has(variable))
      return isPure(value) ? NOTHING : this.children({ kind: "evaluate", value });
    return this.children(step);
  }

  private loop(step: StepOf<"repeat" | "loop">): TreeNode {
    if (step.kind === "repeat") this.use(step.index);
    const { live: after, isTrial } = this;
    this.isTrial = true;
    this.back(step.body);
    this.isTrial = isTrial;
    const head = union(after, this.live);
    this.live = head;
    const body = isTrial ? step.body : this.back(step.body);
    this.live = head;
    return { ...step, body, ...(step.kind === "repeat" && { count: this.back(step.count) }) } as TreeNode;
  }

  private attempt(step: StepOf<"try">): TreeNode {
    const { live: after, caught } = this;
    const handler = this.back(step.handler);
    const handled = this.live;
    this.caught = union(caught, handled);
    this.live = after;
    const body = this.back(step.body);
    this.caught = caught;
    this.live = union(this.live, handled);
    return { ...step, body, handler } as TreeNode;
  }
}

export const dropDeadStores: Pass = ({ tree, routines, everyRoutine = routines }) => {
  if (!hasVariables(tree, routines)) return keep;
  const walk = new BackwardWalk(new Writes(everyRoutine));
  for (const routine of routines) walk.routine(routine);
  walk.removes = true;
  for (const routine of routines) walk.routine(routine);
  return keep;
};
