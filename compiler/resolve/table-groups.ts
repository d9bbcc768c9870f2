/** Draws a row by its position, among fixed rows or in a group that is found at run time. Neither looks at each row. */
import { Dict, List, type Value } from "../../runtime-lib/values.js";
import { builtin, constant, text } from "../tree/build.js";
import type { Expression } from "../tree/nodes.js";
import { cached } from "./facts.js";
import { capture, conditional } from "./shapes.js";
import { type Grouping, Rows } from "./table-rows.js";

export const memberAt = (collection: Value, index: Expression): Expression =>
  builtin("index", [constant(collection), index]);

/** A number from 0, drawn by two or more weights. The optimiser knows this form as the index of a pick. */
export const drawByWeight = (weights: number[]): Expression =>
  capture({ kind: "choice", options: weights.map((weight, i) => ({ weight, body: text(`${i}`) })) }, true);

/** The groups of a table, numbered, with their rows laid end to end. */
export class Groups {
  /** The number of the group that has each key. */
  readonly numbers: Dict;
  readonly rows: Rows;
  private readonly firsts: List;
  private readonly lasts: List;
  /** Groups with the same weights share a draw. The number of each group's, or 0 if its weights are all equal. */
  private readonly patterns: List;
  private readonly draws: Expression[] = [];
  private order?: List;

  constructor(
    private readonly all: Rows,
    { groups }: Grouping,
  ) {
    const members = [...groups.values()];
    this.numbers = new Dict(new Map([...groups.keys()].map((key, i) => [key, i])));
    this.rows = new Rows(
      all.table,
      members.flatMap(({ positions }) => positions),
    );
    let end = 0;
    const ends = members.map(({ positions }) => (end += positions.length));
    this.firsts = new List([0, ...ends.slice(0, -1)]);
    this.lasts = new List(ends.map((next) => next - 1));
    const known = new Map<string, number>();
    const patternOf = ({ weights }: Rows) =>
      cached(known, weights.join(), () => this.draws.push(drawByWeight(weights)));
    this.patterns = new List(members.map((group) => (group.isUniform ? 0 : patternOf(group))));
  }

  /** Draws a row of a group, and gives it or one of its cells. `group` may be evaluated more than once. */
  draw(group: Expression, column?: number): Expression {
    const place = this.place(group);
    if (column !== undefined) return memberAt(this.rows.list(column), place);
    // Rows are large, so all draws share one list of them.
    if (!this.order) {
      const places = new Map(this.all.positions.map((position, i) => [position, i]));
      this.order = new List(this.rows.positions.map((position) => places.get(position) as number));
    }
    return memberAt(
      this.all.list(),
      this.order.items.every((item, i) => item === i) ? place : memberAt(this.order, place),
    );
  }

  private place(group: Expression): Expression {
    if (this.firsts.items.length === this.rows.positions.length) return group;
    const first = memberAt(this.firsts, group);
    const pattern = memberAt(this.patterns, group);
    const between = (low: number, high: number): Expression => {
      if (high === 0) return builtin("randint", [first, memberAt(this.lasts, group)]);
      if (low === high) return builtin("+", [first, this.draws[low - 1]]);
      const half = (low + high + 1) >> 1;
      return conditional(builtin("<", [pattern, constant(half)]), between(low, half - 1), between(half, high));
    };
    return between(this.patterns.items.includes(0) ? 0 : 1, this.draws.length);
  }
}
