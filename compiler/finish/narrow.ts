/** What a choice becomes at or past the figure. */
import { assign, builtin, choice, constant, NOTHING, read, sequence } from "../tree/build.js";
import type { Expression, Step, StepOf, Variable } from "../tree/nodes.js";
import { isTable, type TreeNode } from "../tree/walk.js";
import { isAlwaysPositive, ranking } from "./levels.js";
import type { Recursion } from "./recursion.js";

const ZERO = constant(0);

/** As a choice weighs a value. Any text weighs 1, even `"0"`, which the `weight` function would read as a number. */
const isPositive = (weight: Expression): Expression => ({
  kind: "conditional",
  condition: builtin(">", [builtin("weight", [weight]), ZERO]),
  yes: constant(true),
  no: builtin("isText", [weight]),
});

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
    const fewest = node.options.reduce((least, { body }) => Math.min(least, this.rankOf(body)), Infinity);
    const kept = node.options.filter(({ body }) => this.rankOf(body) === fewest);
    return choice(kept, node.at);
  }

  /**
   * Works out every weight as usual, and then takes as 0 those of the options that are longer than one with a positive
   * weight. The options keep their places, which a deck knows them by.
   */
  private narrowWeighted(node: StepOf<"weighted">, temporary: () => Variable): Step {
    const ranks = node.options.map(({ body }) => this.rankOf(body));
    const longest = ranks.reduce(
      (least, rank, i) => (isAlwaysPositive(node.options[i].weight) ? Math.min(least, rank) : least),
      Infinity,
    );
    const steps: Step[] = [];
    const weights = node.options.map(({ weight }, i): Expression => {
      if (weight.kind === "constant") return ranks[i] > longest ? ZERO : weight;
      if (ranks[i] > longest) {
        steps.push({ kind: "evaluate", value: weight, at: weight.at });
        return ZERO;
      }
      const kept = temporary();
      steps.push(assign(kept, weight, weight.at));
      return read(kept);
    });

    const open = [...ranks.keys()].filter((i) => weights[i].kind !== "constant" || isAlwaysPositive(weights[i]));
    open.sort((one, other) => (ranks[one] === ranks[other] ? 0 : ranks[one] - ranks[other]));
    let hasShorter: Expression | undefined;
    let passed: Expression[] = [];
    const options = node.options.map((option) => ({ ...option, weight: ZERO, body: NOTHING }));
    for (const [place, i] of open.entries()) {
      if (place > 0 && ranks[i] !== ranks[open[place - 1]]) {
        const found = temporary();
        steps.push(assign(found, hasShorter ?? constant(false)));
        for (const weight of passed) {
          const yes = assign(found, constant(true));
          steps.push({ kind: "if", condition: isPositive(weight), yes, no: NOTHING });
        }
        [hasShorter, passed] = [read(found), []];
      }
      passed.push(weights[i]);
      const weight: Expression = hasShorter
        ? { kind: "conditional", condition: hasShorter, yes: ZERO, no: weights[i] }
        : weights[i];
      options[i] = { ...node.options[i], weight };
    }
    return sequence([...steps, { ...node, options }]);
  }
}
