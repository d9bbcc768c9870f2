/** The loops over a list that functions which take a predicate become. */
import type { Node, Ref } from "../../genson/nodes.js";
import type { Body } from "./body.js";
import { type Code, known } from "./code.js";

/** A pass over a list. */
export class Walk {
  readonly list: Ref;
  readonly length: Ref;
  readonly index: Ref;
  readonly label: string;
  /** Evaluates the list, and stands on its first element. */
  readonly setup: Node[];

  constructor(
    protected readonly body: Body,
    protected readonly code: Code,
    list: Node,
  ) {
    this.list = body.temporary(code);
    this.length = body.temporary(code, "number");
    this.index = body.temporary(code, "number");
    this.label = body.target("each").label;
    this.setup = [
      code.set(this.list, list),
      code.set(this.length, code.library("as.length", this.list)),
      code.set(this.index, 0),
    ];
  }

  element(index: Node = this.index): Node {
    return this.code.builtin("index", this.list, index);
  }

  hasElement(): Node {
    return known("bool", this.code.builtin("<", this.index, this.length));
  }

  forwards(items: Node[]): Node {
    return this.code.loop(this.label, this.hasElement(), [...items, this.code.increment(this.index)]);
  }

  /** A stable merge sort, which leaves its result in `list`. `overtakes` says whether the later element goes first. */
  sort(overtakes: (earlier: () => Node, later: () => Node) => Node): Node[] {
    const { body, code, list, length } = this;
    const [merged, width, left, middle, right, end] = Array.from({ length: 6 }, () => body.temporary(code));
    const below = (low: Node, high: Node) => code.builtin("<", low, high);
    const runEnd = (start: Ref) => code.builtin("min", code.builtin("+", start, width), length);
    const loop = (condition: Node, steps: Node[]) => code.loop(body.target("sort").label, condition, steps);
    const take = (index: Ref) => code.run([code.append(merged, this.element(index)), code.increment(index)]);
    const goesFirst = overtakes(
      () => this.element(left),
      () => this.element(right),
    );
    const takesRight = code.when(below(left, middle), code.when(below(right, end), goesFirst, false), true);
    const mergeRuns = [
      code.set(left, end),
      code.set(middle, runEnd(left)),
      code.set(right, middle),
      code.set(end, runEnd(middle)),
      loop(code.when(below(left, middle), true, below(right, end)), [code.when(takesRight, take(right), take(left))]),
    ];
    const passes = loop(below(width, length), [
      code.set(merged, code.list([])),
      code.set(end, 0),
      loop(below(end, length), mergeRuns),
      code.set(list, merged),
      code.set(width, code.builtin("*", width, 2)),
    ]);
    return [code.set(width, 1), passes];
  }
}
