/** What a choice becomes at or past the figure. */
import { anyOf, conditional, FALSE } from "../resolve/shapes.js";
import { assign, builtin, choice, constant, NOTHING, read, sequence } from "../tree/build.js";
import type { Expression, Step, StepOf, Variable } from "../tree/nodes.js";
import { isTable, type TreeNode } from "../tree/walk.js";
import { isAlwaysPositive, lowest, ranking } from "./levels.js";
import type { Recursion } from "./recursion.js";

const ZERO = constant(0);

/** As a choice weighs a value. Any text weighs 1, even `"0"`, which the `weight` function would read as a number. */
const isPositive = (weight: Expression): Expression =>
  anyOf([builtin(">", [builtin("weight", [weight]), ZERO]), builtin("isText", [weight])]);

export class Narrower {
  readonly rankOf: (node: TreeNode) => number;

  constructor(private readonly recursion: Recursion) {
    this.rankOf = ranking(recursion);
  }

  /** Whether finishing takes any of its options away. */
  narrows(node: TreeNode): boolean {
    if (node.kind === "repeat") return (this.recursion.fewestPasses(node) ?? 1) < 1 && this.rankOf(node.body) > 0;
    if (node.kind !== "weighted" && (node.kind !== "choice" || isTable(node))) return false;
    return node.options.some(({ body }) => this.rankOf(body) !== this.rankOf(node.options[0].body));
  }

  /** For a node that `narrows`. Its parts are left as they are. */
  narrow(node: TreeNode, temporary: () => Variable): Step {
    if (node.kind === "weighted") return this.narrowWeighted(node, temporary);
    // A count that may be drawn as 0 is a choice too, and that is its shortest option.
    if (node.kind !== "choice") return NOTHING;
    const fewest = lowest(node.options.map(({ body }) => this.rankOf(body)));
    const kept = node.options.filter(({ body }) => this.rankOf(body) === fewest);
    return choice(kept, node.at);
  }

  /**
   * Works out every weight as usual, and then takes as 0 those of the options that are longer than one that can be drawn.
   * The options keep their places, which a deck knows them by.
   */
  private narrowWeighted(node: StepOf<"weighted">, temporary: () => Variable): Step {
    const { deck } = node;
    const runsOut = deck?.mode === "unique";
    const ranks = node.options.map(({ body }) => this.rankOf(body));
    const certain = ranks.filter((_, i) => !runsOut && isAlwaysPositive(node.options[i].weight));
    const longest = lowest(certain);
    const steps: Step[] = [];
    const keep = (value: Expression): Expression => {
      const kept = temporary();
      steps.push(assign(kept, value, value.at));
      return read(kept);
    };
    const weights = node.options.map(({ weight }) => (weight.kind === "constant" ? weight : keep(weight)));

    const canDraw = (rank: number): Expression => {
      const own = weights.map((weight, i) => (ranks[i] === rank ? weight : ZERO));
      if (runsOut) return builtin(">", [{ kind: "available", deck, size: own.length, weights: own }, ZERO]);
      return anyOf(own.filter((weight) => weight !== ZERO).map(isPositive));
    };
    // For each rank but the lowest, whether an option of a lower one can be drawn.
    const outranked = new Map<number, Expression>();
    const possible = [...new Set(ranks)].filter((rank) => rank <= longest).sort((one, other) => one - other);
    for (const [place, rank] of possible.slice(1).entries()) {
      const below = possible[place];
      outranked.set(rank, keep(anyOf([outranked.get(below) ?? FALSE, canDraw(below)])));
    }

    const options = node.options.map((option, i) => {
      if (ranks[i] > longest) return { ...option, weight: ZERO, body: NOTHING };
      const isOutranked = outranked.get(ranks[i]);
      return { ...option, weight: isOutranked ? conditional(isOutranked, ZERO, weights[i]) : weights[i] };
    });
    return sequence([...steps, { ...node, options }]);
  }
}
