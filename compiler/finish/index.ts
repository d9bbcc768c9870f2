/**
 * Rewrites a resolved tree so that its recursion ends, as `#finish` asks.
 *
 * Whatever runs within a choice that is past a figure is past it too. So each routine gets a finishing copy, whose choices
 * are narrowed and which tests nothing. A small grammar also gets a copy for each depth below the figure, and then needs no
 * counter of depth. Copies count towards the depth limit just as their originals do.
 */
import type { Module } from "../genson/nodes.js";
import { anyOf } from "../resolve/shapes.js";
import { after, assign, builtin, constant, read, sequence } from "../tree/build.js";
import { mapRoots } from "../tree/calls.js";
import type { Expression, Routine, Step, StepOf, Tree, Variable } from "../tree/nodes.js";
import { mapChildren, sizeOf, someNode, type TreeNode } from "../tree/walk.js";
import { Narrower } from "./narrow.js";
import { type NamingVariables, Recursion, VARIABLE_FIELDS } from "./recursion.js";

export type Finish = NonNullable<Module["finish"]>;

/** What a copy knows of its place: its depth, or that it is past a figure. Where a counter holds the depth, it is 0. */
type Stage = number | "finishing";

/** Copies for each depth may add this many nodes, and go this deep. */
const MOST_NODES = 12_000;
const MOST_DEPTHS = 64;

/** A copy whose body is being written, and its own locals in place of the original's. */
interface Draft {
  copy: Routine;
  stage: Stage;
  renamed: Map<Variable, Variable>;
}

/** A variable that counts calls, and the figure that it is compared with. */
interface Counter {
  variable: Variable;
  figure: number;
}

const counter = (figure: number | undefined): Counter | undefined =>
  figure === undefined ? undefined : { variable: { name: "", lifetime: "sample" }, figure };

const add = ({ variable }: Counter, amount: number): Step =>
  assign(variable, builtin("+", [read(variable), constant(amount)]));

function temporary({ copy }: Draft): Variable {
  const variable: Variable = { name: "", lifetime: "local" };
  copy.locals.push(variable);
  return variable;
}

function hasRoomForDepths(recursion: Recursion, depth: number): boolean {
  const routines = [...recursion.leading];
  if (depth > MOST_DEPTHS || recursion.hasGenerate || !routines.every((each) => recursion.canCopy(each))) return false;
  return depth * routines.reduce((sum, { body }) => sum + sizeOf(body), 0) <= MOST_NODES;
}

class Finisher {
  private readonly copies = new Map<Routine, Map<Stage, Routine>>();
  private readonly drafts: Draft[] = [];
  /** The figure for depth, when there is a copy for each depth below it. */
  private readonly depths?: number;
  private readonly open?: Counter;
  private readonly begun?: Counter;
  private readonly counters: Counter[];

  constructor(
    private readonly recursion: Recursion,
    private readonly narrower: Narrower,
    { depth, calls }: Finish,
  ) {
    if (depth !== undefined && hasRoomForDepths(recursion, depth)) this.depths = depth;
    else this.open = counter(depth);
    this.begun = counter(calls);
    this.counters = [this.open ?? [], this.begun ?? []].flat();
  }

  tree(): Tree {
    // The depth limit does not count the call of an entry.
    const tree = mapRoots(this.recursion.tree, (routine) => this.copyOf(routine, 0));
    for (const draft of this.drafts) draft.copy.body = this.rewrite(draft.copy.body, draft.stage, draft) as Step;
    const variables = this.counters.map(({ variable }) => variable);
    const body = sequence([...variables.map((variable) => assign(variable, constant(0))), tree.setup.body]);
    return { ...tree, setup: { ...tree.setup, body }, variables: [...tree.variables, ...variables] };
  }

  private stageOf(routine: Routine, wanted: Stage): Stage {
    if (this.depths !== undefined) return wanted !== "finishing" && wanted < this.depths ? wanted : "finishing";
    // The copy that reads the counters is right everywhere. With only that one, an endless cycle is reported once.
    const hasTwo = this.recursion.canCopy(routine) && this.narrower.rankOf(routine.body) < Infinity;
    return wanted === "finishing" && hasTwo ? wanted : 0;
  }

  private copyOf(routine: Routine, wanted: Stage): Routine {
    const { recursion } = this;
    if (!recursion.leading.has(routine)) return routine;
    const stage = this.stageOf(routine, wanted);
    const copies = this.copies.get(routine) ?? new Map<Stage, Routine>();
    let copy = copies.get(stage);
    if (copy) return copy;
    const own = copies.size > 0 ? [...routine.parameters, ...routine.locals] : [];
    const renamed = new Map(own.map((variable) => [variable, { ...variable }]));
    const [parameters, locals] = [routine.parameters, routine.locals].map((list) =>
      list.map((variable) => renamed.get(variable) ?? variable),
    );
    copy = { ...routine, parameters, locals, recursive: recursion.counted.has(routine) };
    this.copies.set(routine, copies.set(stage, copy));
    this.drafts.push({ copy, stage, renamed });
    return copy;
  }

  private rewrite(node: TreeNode, stage: Stage, draft: Draft): TreeNode {
    const isTested = stage !== "finishing";
    if ((isTested && this.counters.length === 0) || !this.narrower.narrows(node))
      return this.rewriteParts(node, stage, draft);
    const narrowed = this.narrower.narrow(node, () => temporary(draft));
    // A narrowed choice with weights holds itself as its last step, and must not be narrowed again.
    const steps = node.kind !== "weighted" ? undefined : narrowed.kind === "sequence" ? narrowed.items : [narrowed];
    const yes = steps
      ? sequence(steps.map((step) => this.rewriteParts(step, "finishing", draft) as Step))
      : (this.rewrite(narrowed, "finishing", draft) as Step);
    if (!isTested) return yes;
    return { kind: "if", condition: this.isPast(), yes, no: this.rewriteParts(node, stage, draft) as Step };
  }

  private isPast(): Expression {
    return anyOf(this.counters.map(({ variable, figure }) => builtin(">=", [read(variable), constant(figure)])));
  }

  private rewriteParts(original: TreeNode, stage: Stage, draft: Draft): TreeNode {
    let node = mapChildren(original, (child) => this.rewrite(child, stage, draft));
    for (const field of draft.renamed.size > 0 ? VARIABLE_FIELDS : []) {
      const own = draft.renamed.get((node as NamingVariables)[field] as Variable);
      if (own) node = { ...node, [field]: own };
    }
    if (node.kind === "sequence") return node === original ? node : sequence(node.items);
    if (node.kind === "span" && this.splits((original as typeof node).body)) return { ...node, isSplit: true };
    if (node.kind === "generate") return this.count(node, stage, draft);
    if (node.kind === "try") return this.keepDepth(node, stage, draft);
    if (node.kind !== "call") return node;
    if (!this.recursion.counted.has(node.routine)) return { ...node, routine: this.copyOf(node.routine, stage) };
    const routine = this.copyOf(node.routine, stage === "finishing" ? stage : stage + 1);
    return this.count({ ...node, routine }, stage, draft);
  }

  /** Whether the odds of the options in a generator's body may differ from one of its copies to another. */
  private splits(body: Step): boolean {
    if (body.kind === "sequence") return this.splits(body.items[body.items.length - 1]);
    if (body.kind === "try") return this.splits(body.body);
    if (body.kind === "if") return this.splits(body.yes);
    return body.kind === "weighted" || (body.kind === "choice" && this.narrower.narrows(body));
  }

  /** Past one figure, only the other's counter can still matter, and only the count of calls outlasts the call. */
  private count(call: StepOf<"call" | "generate">, stage: Stage, draft: Draft): Step {
    const isFinishing = stage === "finishing";
    const open = isFinishing ? undefined : this.open;
    const begun = isFinishing && !this.open && this.depths === undefined ? undefined : this.begun;
    const enter = [open ?? [], begun ?? []].flat().map((each) => add(each, 1));
    const leave = open ? [add(open, -1)] : [];
    const last = call.kind === "call" ? call.args.at(-1) : call.target;
    if (enter.length === 0 || !last) return sequence([...enter, call, ...leave]);
    // The arguments are worked out before the call begins.
    const kept = temporary(draft);
    const counting = after([assign(kept, last), ...enter], read(kept));
    const counted =
      call.kind === "call" ? { ...call, args: call.args.with(-1, counting) } : { ...call, target: counting };
    return sequence([counted, ...leave]);
  }

  /** The calls that a failure cuts short do not count themselves out. */
  private keepDepth(attempt: StepOf<"try">, stage: Stage, draft: Draft): Step {
    if (!this.open || stage === "finishing") return attempt;
    const [depth, kept] = [this.open.variable, temporary(draft)];
    const handler = sequence([assign(depth, read(kept)), attempt.handler]);
    return sequence([assign(kept, read(depth)), { ...attempt, handler }]);
  }
}

/** Gives the same tree when there is no figure, or nothing that finishing would change. */
export function finishRecursion(tree: Tree, finish: Finish): Tree {
  if (finish.depth === undefined && finish.calls === undefined) return tree;
  const recursion = new Recursion(tree);
  const narrower = new Narrower(recursion);
  const changes = [...recursion.leading].some(({ body }) => someNode(body, (node) => narrower.narrows(node)));
  return changes ? new Finisher(recursion, narrower, finish).tree() : tree;
}
