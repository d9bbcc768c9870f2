/** How many more levels of recursion each part of a program needs in order to end, if every choice takes its shortest way. */
import { isTruthy, weightOf } from "../../runtime-lib/operators.js";
import { Reference } from "../../runtime-lib/values.js";
import { NOTHING } from "../tree/build.js";
import type { Expression, Routine, StepOf, Variable } from "../tree/nodes.js";
import { eachChild, isTable, type TreeNode } from "../tree/walk.js";
import type { Recursion } from "./recursion.js";

/**
 * Conditions, weights and counts are known only at run time. They are taken at their worst, then at their best, and last
 * with the hope that a choice may have no positive weight and so run nothing.
 */
const OUTLOOKS = ["worst", "best", "silent"] as const;

type Outlook = (typeof OUTLOOKS)[number];

/** A routine, or one of the ways through a generator that paths such as `#a.b` reach into. */
interface Way {
  routine: Routine;
  door?: { parameter: Variable; number: number };
  levels: number;
  callers: Set<Way>;
}

/** Stands for the target of a `generate` step that is not a constant. */
const ANY_REFERENCE: Routine = { name: "", parameters: [], locals: [], body: NOTHING };

export const isAlwaysPositive = (weight: Expression): boolean =>
  weight.kind === "constant" && weightOf(weight.value) > 0;

const highest = (levels: number[]): number => levels.reduce((most, next) => Math.max(most, next), 0);
export const lowest = (levels: number[]): number => levels.reduce((least, next) => Math.min(least, next), Infinity);

/** The least fixed point: every way starts as endless, and is looked at again when one that it calls gets shorter. */
class Estimate {
  private readonly ways = new Map<Routine, Map<number | undefined, Way>>();
  private readonly stale = new Set<Way>();
  private current?: Way;

  constructor(
    private readonly recursion: Recursion,
    private readonly outlook: Outlook,
  ) {}

  of(node: TreeNode): number {
    const levels = this.levelsOf(node);
    if (this.stale.size === 0) return levels;
    for (const way of this.stale) {
      this.stale.delete(way);
      this.current = way;
      const found = way.routine === ANY_REFERENCE ? this.anyReference() : this.levelsOf(way.routine.body);
      if (found >= way.levels) continue;
      way.levels = found;
      for (const caller of way.callers) this.stale.add(caller);
    }
    this.current = undefined;
    return this.levelsOf(node);
  }

  private unknown(levels: number[]): number {
    return this.outlook === "worst" ? highest(levels) : lowest(levels);
  }

  private anyReference(): number {
    return this.unknown([...this.recursion.tree.references.values()].map((routine) => this.through(routine)));
  }

  private through(routine: Routine, args: Expression[] = []): number {
    if (routine !== ANY_REFERENCE && !this.recursion.leading.has(routine)) return 0;
    const position = routine.body.kind === "span" ? routine.parameters.findIndex(({ name }) => name === "") : -1;
    const given = args[position];
    const number = given?.kind === "constant" && typeof given.value === "number" ? given.value : undefined;
    const byDoor = this.ways.get(routine) ?? new Map<number | undefined, Way>();
    let way = byDoor.get(number);
    if (!way) {
      const door = number === undefined ? undefined : { parameter: routine.parameters[position], number };
      way = { routine, door, levels: Infinity, callers: new Set() };
      this.ways.set(routine, byDoor.set(number, way));
      this.stale.add(way);
    }
    if (this.current) way.callers.add(this.current);
    return way.levels;
  }

  /** The value of a condition that is a constant, or that asks which door was taken. */
  private truthOf(condition: Expression): boolean | undefined {
    if (condition.kind === "constant") return isTruthy(condition.value);
    const door = this.current?.door;
    if (!door || condition.kind !== "builtin" || condition.name !== "<") return undefined;
    const [left, right] = condition.args;
    const isDoor = left.kind === "read" && left.variable === door.parameter;
    return isDoor && right.kind === "constant" ? door.number < (right.value as number) : undefined;
  }

  private weighted({ options }: StepOf<"weighted">): number {
    const bodies = options.map(({ body }) => this.levelsOf(body));
    const certain = bodies.filter((_, i) => isAlwaysPositive(options[i].weight));
    const doubtful = bodies.filter((_, i) => options[i].weight.kind !== "constant");
    const weights = highest(options.map(({ weight }) => this.levelsOf(weight)));
    if (certain.length > 0)
      return Math.max(weights, lowest(this.outlook === "worst" ? certain : [...certain, ...doubtful]));
    return this.outlook === "silent" || doubtful.length === 0 ? weights : Math.max(weights, this.unknown(doubtful));
  }

  private levelsOf(node: TreeNode): number {
    switch (node.kind) {
      case "choice":
        return isTable(node) ? 0 : lowest(node.options.map(({ body }) => this.levelsOf(body)));
      case "weighted":
        return this.weighted(node);
      case "call": {
        const own = Number(this.recursion.counted.has(node.routine));
        return Math.max(this.partsOf(node), own + this.through(node.routine, node.args));
      }
      case "generate": {
        const { target } = node;
        const name = target.kind === "constant" && target.value instanceof Reference ? target.value.name : "";
        const callee = this.recursion.tree.references.get(name) ?? ANY_REFERENCE;
        return Math.max(this.partsOf(node), 1 + this.through(callee));
      }
      case "if":
      case "conditional": {
        const truth = this.truthOf(node.condition);
        const branches = truth === undefined ? [node.yes, node.no] : [truth ? node.yes : node.no];
        return Math.max(this.levelsOf(node.condition), this.unknown(branches.map((branch) => this.levelsOf(branch))));
      }
      case "repeat": {
        const fewest = this.recursion.fewestPasses(node);
        if (fewest !== undefined) return fewest < 1 ? 0 : this.levelsOf(node.body);
        return Math.max(this.levelsOf(node.count), this.unknown([0, this.levelsOf(node.body)]));
      }
      case "block":
        return this.unknown([0, this.levelsOf(node.body)]);
      case "try":
        return this.outlook === "worst" ? this.partsOf(node) : this.levelsOf(node.body);
      default:
        return this.partsOf(node);
    }
  }

  private partsOf(node: TreeNode): number {
    let most = 0;
    eachChild(node, (child) => {
      most = Math.max(most, this.levelsOf(child));
    });
    return most;
  }
}

/** More levels than any program has routines. */
const UNSURE = 2 ** 40;

/**
 * Gives the order of preference among options: 0 for one that needs no further level, and Infinity for one that never
 * ends. What ends however its conditions turn out comes before what ends only if they allow it.
 */
export function ranking(recursion: Recursion): (node: TreeNode) => number {
  const estimates = OUTLOOKS.map((outlook) => new Estimate(recursion, outlook));
  const ranks = new Map<TreeNode, number>();
  return (node) => {
    if (node.kind === "text") return 0;
    let rank = ranks.get(node);
    if (rank === undefined) {
      rank = Infinity;
      for (let i = 0; i < estimates.length && rank === Infinity; i++) rank = i * UNSURE + estimates[i].of(node);
      ranks.set(node, rank);
    }
    return rank;
  };
}
