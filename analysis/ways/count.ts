/** Reads a graph as a term. */
import { decode } from "../../bytecode/opcodes.js";
import type { RunError } from "../../vm/errors.js";
import { type Edge, Graph, type Node } from "../graph/graph.js";
import { isOpenLoop, useOfIndex } from "../graph/outline.js";
import { postOrder } from "../graph/post-order.js";
import type { Subject } from "../subject.js";
import { digit, fixed, NOTHING, product, sum, type Term } from "./terms.js";

/** The ways from one node to one exit of its call. */
interface Rule {
  node: Node;
  steps: { edge: Edge; rest: Rule }[];
  /** How many steps lead here. */
  uses: number;
  term?: Term;
}

const STEP_COST = 10;

/** Keeping this many bits of a count costs one step of the budget. */
const BITS_PER_STEP = 64;

class Rules {
  private readonly byExit = new Map<Node, Rule>();
  /** An upper estimate of the bits of each count. */
  private readonly bits = new Map<Term, number>();

  constructor(private readonly graph: Graph) {}

  private spend(steps: number): void {
    this.graph.budget.spend(steps);
    if (this.graph.budget.isSpent) throw this.graph.obstacle ?? this.graph.tooLarge();
  }

  /** The rule of the call's entry. Walking back from the exit leaves out whatever cannot end there. */
  toExit(exit: Node): Rule {
    const known = this.byExit.get(exit);
    if (known) return known;
    const rules = new Map<Node, Rule>([[exit, { node: exit, steps: [], uses: 0 }]]);
    for (const rest of rules.values()) {
      this.spend(rest.node.incoming.length * STEP_COST);
      for (const edge of rest.node.incoming) {
        const rule = rules.get(edge.from) ?? { node: edge.from, steps: [], uses: 0 };
        rules.set(edge.from, rule);
        rule.steps.push({ edge, rest });
        rest.uses++;
      }
    }
    const entry = rules.get(exit.call.entry) as Rule;
    this.byExit.set(exit, entry);
    return entry;
  }

  readonly dependenciesOf = ({ steps }: Rule): Rule[] =>
    steps.flatMap(({ edge, rest }) => (edge.exit ? [rest, this.toExit(edge.exit)] : [rest]));

  /** A rule in the middle of a straight run gets no term of its own, so that the run is one balanced product. */
  build(rule: Rule): void {
    if (isInRun(rule)) return;
    const steps = rule.steps.sort((one, other) => one.edge.id - other.edge.id);
    const parts = steps.map((first) => {
      const factors: Term[] = [];
      for (let step = first; ; [step] = step.rest.steps) {
        const { exit, fan, ranks } = step.edge;
        if (exit) factors.push(this.toExit(exit).term as Term);
        else if (fan > 0) factors.push(digit(fan));
        else for (const rank of ranks) factors.push(fixed(rank));
        if (isInRun(step.rest)) continue;
        factors.push(step.rest.term as Term);
        const bits = factors.reduce((total, factor) => total + this.bitsOf(factor), 0);
        return this.measured(bits, () => product(factors));
      }
    });
    const widest = parts.reduce((most, part) => Math.max(most, this.bitsOf(part)), 0);
    rule.term =
      parts.length > 1 ? this.measured(widest + Math.log2(parts.length), () => sum(parts)) : (parts[0] ?? NOTHING);
  }

  private bitsOf(term: Term): number {
    return this.bits.get(term) ?? Math.log2(term.size);
  }

  /** Pays for a count before working it out, since one that doubles its digits at each level would fill the memory. */
  private measured(bits: number, make: () => Term): Term {
    this.spend((bits / BITS_PER_STEP) * (bits > 1e6 ? 64 : 1));
    const term = make();
    if (term.size === Infinity) this.bits.set(term, bits);
    return term;
  }
}

const isInRun = ({ uses, steps }: Rule): boolean => uses === 1 && steps.length === 1;

/** A program whose ways have no end. The error names the construct. */
export class Endless {
  constructor(readonly error: RunError) {}
}

function endless({ subject }: Graph, cycle: Rule[]): Endless {
  const isEntry = ({ node }: Rule) => node === node.call.entry;
  const isLoop = (rule: Rule) => !isEntry(rule) && isOpenLoop(decode(subject.unit.code, rule.node.pc));
  const recursion = cycle.findLast((_, i) => isEntry(cycle[(i + 1) % cycle.length]));
  const { pc } = (recursion ?? cycle.find(isLoop) ?? cycle[0]).node;
  const message = `this ${recursion ? "recursive reference" : "loop"} gives the program infinitely many ways`;
  const hint = "bound it with a counter, or take samples with run --unique";
  return new Endless(subject.errorAt(pc, "INFINITE_WAYS", message, hint));
}

/** Throws a `RunError` that names what stands in the way. */
export function termOf(subject: Subject): Term | Endless {
  subject.side("counting or listing");
  const indexed = useOfIndex(subject);
  if (indexed) {
    const message = "this depends on the index of a row, and not only on the choices that a sample makes";
    throw subject.errorAt(indexed.pc, "UNCOUNTABLE", message, "name an entry without row(), unique_int or at");
  }
  const graph = new Graph(subject);
  const [exit] = graph.sample.exits;
  // Even a part of the graph can prove that the ways have no end.
  graph.budget.left = subject.budget + graph.nodes.length * 4 * STEP_COST;
  const rules = new Rules(graph);
  const { order, cycle } = postOrder(exit ? [rules.toExit(exit)] : [], rules.dependenciesOf);
  if (cycle) return endless(graph, cycle);
  if (graph.obstacle) throw graph.obstacle;
  for (const rule of order) rules.build(rule);
  return order.at(-1)?.term ?? sum([]);
}
