/**
 * A program as a branching process: only its calls, and the odds of making them. Where the odds depend on the state or
 * on the host, the model takes the way that is likeliest to end. So what goes wrong in the model goes wrong for certain.
 */

import { Budget } from "../../../compiler/passes/budget.js";
import { atCompileTime } from "../../../compiler/passes/compile-time.js";
import { fold } from "../../../compiler/passes/fold.js";
import { applyPasses } from "../../../compiler/passes/pass.js";
import { propagateValues } from "../../../compiler/passes/propagate-values.js";
import { cached, known } from "../../../compiler/resolve/facts.js";
import { isDoor } from "../../../compiler/resolve/lowering.js";
import { type Component, components, copyTree } from "../../../compiler/tree/calls.js";
import type { Alternative, Expression, Routine, StepOf, Tree, Variable } from "../../../compiler/tree/nodes.js";
import { probabilities, weightsOf } from "../../../compiler/tree/options.js";
import { eachChild, type TreeNode } from "../../../compiler/tree/walk.js";
import { countOf, isTruthy, weightOf } from "../../../runtime-lib/operators.js";
import type { Value } from "../../../runtime-lib/values.js";
import { outcomesOf } from "./outcomes.js";

/**
 * A piece of a routine that may lead to recursion.
 *
 * - `all`: runs each part, as many times as its factor
 * - `pick`: runs one part, with its factor as the chance
 * - `either`: runs one part, and which is unknown
 * - `call`: runs `callee`
 */
export interface Term {
  kind: "all" | "pick" | "either" | "call";
  parts: Term[];
  factors: number[];
  callee?: Process;
  /** Its position in `Model.terms`. */
  index: number;
}

/** A routine, or one of the ways through a generator that paths such as `#a.b` reach into. */
export interface Process {
  routine: Routine;
  /** The routines that it is in a cycle with. */
  component: Component;
  body: Term;
  /** Each comes after its parts. */
  terms: Term[];
  /** Whether the routine may run within what `else` or `try` guards, where a failure is a way to end. */
  isGuarded: boolean;
}

export interface Model {
  terms: Term[];
  /** Callees come before their callers, but for cycles. */
  processes: Process[];
  /** What a sample runs when the caller names no entry. */
  sample: Process[];
}

/** What makes no recursive call. It is the first term of every model. */
const ENDS: Term = { kind: "all", parts: [], factors: [], index: 0 };

class Builder {
  readonly terms = [ENDS];
  readonly processes: (Process & { door: number })[] = [];
  private readonly byDoor = new Map<Routine, Map<number, Process>>();
  /** Of the routines that can reach a cycle. */
  private readonly components = new Map<Routine, Component>();
  private readonly guarded = new Set<Process>();
  private own: Term[] = [];
  private fixed = new Map<Variable, Value>();
  private guards = 0;
  /** The labels of the exits that have been met, and whose blocks are still open. */
  private readonly exits: symbol[] = [];

  constructor(ordered: Component[]) {
    const leading = new Set<Component>();
    for (const component of ordered) {
      if (!component.isCycle && !component.callees.some((callee) => leading.has(callee))) continue;
      leading.add(component);
      for (const routine of component.routines) this.components.set(routine, component);
    }
  }

  processOf(routine: Routine, door = 0): Process | undefined {
    const component = this.components.get(routine);
    if (!component) return undefined;
    return cached(
      cached(this.byDoor, routine, () => new Map()),
      door,
      () => {
        const process = { routine, component, door, body: ENDS, terms: [], isGuarded: false };
        this.processes.push(process);
        return process;
      },
    );
  }

  /** Bodies are built from a list, so that a long chain of generators needs no deep stack. */
  finish(): void {
    for (const routine of this.components.keys()) this.processOf(routine);
    for (const process of this.processes) {
      const { routine, door } = process;
      this.own = process.terms;
      this.fixed = new Map(hasDoors(routine) ? [[routine.parameters[0], door]] : []);
      process.body = this.termOf(routine.body);
    }
    for (const process of this.guarded) {
      process.isGuarded = true;
      for (const { callee } of process.terms) if (callee) this.guarded.add(callee);
    }
  }

  private add(kind: Term["kind"], parts: Term[], factors = parts.map(() => 1), callee?: Process): Term {
    const term = { kind, parts, factors, callee, index: this.terms.length };
    this.terms.push(term);
    this.own.push(term);
    return term;
  }

  private all(all: Term[]): Term {
    const parts = all.filter((part) => part !== ENDS);
    return parts.length > 1 ? this.add("all", parts) : (parts[0] ?? ENDS);
  }

  /** Without chances, which part runs is unknown. */
  private oneOf(parts: Term[], chances?: number[]): Term {
    if (parts.length === 1) return parts[0];
    if (parts.every((part) => part === ENDS)) return ENDS;
    const merged = new Map<Term, number>();
    for (const [i, part] of parts.entries()) merged.set(part, (merged.get(part) ?? 0) + (chances?.[i] ?? 0));
    return this.add(chances ? "pick" : "either", [...merged.keys()], [...merged.values()]);
  }

  /** The part runs once, and perhaps again. */
  private atLeast(part: Term): Term {
    return part === ENDS ? ENDS : this.add("either", [part]);
  }

  private termOf(node: TreeNode): Term {
    switch (node.kind) {
      case "choice":
        return this.pick(node.options);
      case "weighted":
        return this.all([...node.options.map(({ weight }) => this.termOf(weight)), this.weighted(node)]);
      case "call":
        return this.all([...node.args.map((arg) => this.termOf(arg)), this.call(node)]);
      case "generate":
        return this.all([this.termOf(node.target), this.add("either", [ENDS])]);
      case "if":
      case "conditional":
        return this.all([this.termOf(node.condition), this.branch(node.condition, node.yes, node.no)]);
      case "repeat":
        return this.all([this.termOf(node.count), this.repeat(node)]);
      case "loop":
        return this.atLeast(this.termOf(node.body));
      case "try": {
        this.guards++;
        const body = this.termOf(node.body);
        this.guards--;
        return this.oneOf([body, this.termOf(node.handler)]);
      }
      case "exit":
        this.exits.push(node.label);
        return ENDS;
      case "block": {
        const before = this.exits.length;
        const body = this.termOf(node.body);
        for (const label of this.exits.splice(before)) if (label !== node.label) this.exits.push(label);
        return body;
      }
      case "text":
      case "sequence":
      case "span":
      case "filter":
      case "print":
      case "evaluate":
      case "assign":
      case "update":
      case "constant":
      case "read":
      case "isSet":
      case "capture":
      case "after":
      case "builtin":
      case "available":
      case "host":
        return this.inOrder(node);
    }
  }

  /** What follows an exit may not run. */
  private inOrder(node: TreeNode): Term {
    const before = this.exits.length;
    const certain: Term[] = [];
    const doubtful: Term[] = [];
    eachChild(node, (child) => (this.exits.length > before ? doubtful : certain).push(this.termOf(child)));
    return this.all([...certain, this.oneOf([this.all(doubtful), ENDS])]);
  }

  private pick(options: Alternative[]): Term {
    return this.oneOf(
      options.map(({ body }) => this.termOf(body)),
      probabilities(weightsOf(options)),
    );
  }

  /** Options of fixed weight keep their odds among themselves. Any other may outweigh them, or weigh nothing. */
  private weighted({ options, deck }: StepOf<"weighted">): Term {
    const steady: Alternative[] = [];
    const parts: Term[] = [];
    for (const { weight, body } of options) {
      if (weight.kind !== "constant") parts.push(this.termOf(body));
      else if (weightOf(weight.value) > 0) steady.push({ weight: weightOf(weight.value), body });
    }
    // A `unique` choice is spent at last, and then runs nothing.
    if (steady.length === 0 || deck?.mode === "unique") parts.push(ENDS);
    else if (deck) for (const { body } of steady) parts.push(this.termOf(body));
    else parts.push(this.pick(steady));
    return this.oneOf(parts);
  }

  private call({ routine, args: [first] }: StepOf<"call">): Term {
    const door = (hasDoors(routine) && (outcomesOf(first, this.fixed)?.[0].value as number)) || 0;
    const callee = this.processOf(routine, door);
    if (callee && this.guards > 0) this.guarded.add(callee);
    return callee ? this.add("call", [], [], callee) : ENDS;
  }

  private branch(condition: Expression, yes: TreeNode, no: TreeNode): Term {
    const outcomes = outcomesOf(condition, this.fixed);
    if (!outcomes) return this.oneOf([this.termOf(yes), this.termOf(no)]);
    const terms = new Map<TreeNode, Term>();
    const taken = outcomes.map(({ value }) => (isTruthy(value) ? yes : no));
    const parts = taken.map((node) => cached(terms, node, () => this.termOf(node)));
    return this.oneOf(
      parts,
      outcomes.map(({ chance }) => chance),
    );
  }

  private repeat({ count, body }: StepOf<"repeat">): Term {
    const pass = this.termOf(body);
    if (pass === ENDS) return ENDS;
    const outcomes = outcomesOf(count, this.fixed);
    if (!outcomes) return this.oneOf([pass, ENDS]);
    const counts = outcomes.map(({ value }) => atCompileTime(() => countOf(value)) ?? 0);
    const parts = counts.map((times) => (times > 0 ? this.add("all", [pass], [times]) : ENDS));
    return this.oneOf(
      parts,
      outcomes.map(({ chance }) => chance),
    );
  }
}

const hasDoors = ({ parameters }: Routine): boolean => isDoor(parameters[0]);

export function buildModel(resolved: Tree): Model {
  if (!components(resolved).some(({ isCycle }) => isCycle)) return { terms: [ENDS], processes: [], sample: [] };
  const tree = copyTree(resolved);
  // The cycles are taken before folding can break one, since it is those as written that count towards the limit.
  const ordered = components(tree);
  const routines = ordered.flatMap((component) => component.routines);
  const budget = new Budget(routines);
  for (const passes of [[fold], [propagateValues, fold]]) applyPasses(tree, routines, passes, budget);

  const builder = new Builder(ordered);
  const sample = [tree.setup, tree.main].flatMap((routine) => (routine && builder.processOf(routine)) ?? []);
  builder.finish();
  const ranks = new Map(ordered.map((component, rank) => [component, rank]));
  const processes = builder.processes.sort((a, b) => known(ranks, a.component) - known(ranks, b.component));
  return { terms: builder.terms, processes, sample };
}
