/** Walks a routine in the order in which it runs, and rewrites each node by what the variables hold there. */
import { isTruthy } from "../../runtime-lib/operators.js";
import { sequence } from "../tree/build.js";
import { column, columnOf } from "../tree/columns.js";
import type { Expression, ExpressionOf, Step, StepOf, Variable } from "../tree/nodes.js";
import { isTable, mapChildren, type TreeNode } from "../tree/walk.js";
import { type Columns, expressionOf } from "./columns.js";
import { type Facts, forget, learn, meet, NO_FACTS } from "./facts.js";
import { foldNode } from "./fold.js";
import { isSpread, lookInto, spread } from "./literals.js";
import { splitWeights } from "./split-weights.js";
import type { Writes } from "./variables.js";

/** A rewritten condition, and the facts after each of its outcomes. */
interface Test {
  node: Expression;
  yes: Facts;
  no: Facts;
}

export class ForwardWalk {
  facts = NO_FACTS;
  /** The facts that hold from here to the end of the sample. */
  readonly lasting = new Map<Variable, Expression>();
  /** The variables that it has made for the members of lists and maps. */
  readonly made = new Set<Variable>();
  private readonly exits = new Map<symbol, Facts>();

  /** Without `tables`, it follows only constants and copies, and the program does not grow. */
  constructor(
    private readonly writes: Writes,
    private readonly tables?: { columns: Columns; heats: Map<TreeNode, number> },
  ) {}

  rewrite<Node extends TreeNode>(node: Node): Node extends Step ? Step : Expression;
  rewrite(node: TreeNode): TreeNode {
    if (!this.facts || node.kind === "text" || node.kind === "constant" || isTable(node)) return node;
    if (!this.tables) return this.visit(node);
    const { columns, heats } = this.tables;
    const outer = columns.heat;
    columns.heat = heats.get(node) ?? 0;
    const result = this.visit(node);
    columns.heat = outer;
    return result;
  }

  private factOf = (variable: Variable) => this.facts?.get(variable) ?? this.lasting.get(variable);

  private children = <Node extends TreeNode>(node: Node): Node => mapChildren(node, (child) => this.rewrite(child));

  private fold(node: TreeNode): TreeNode {
    const folded = foldNode(node);
    if (!this.tables) return folded;
    return folded.kind === "weighted" ? splitWeights(folded, this.tables.columns) : this.tables.columns.fold(folded);
  }

  private from<Result>(facts: Facts, work: () => Result): Result {
    this.facts = facts;
    return work();
  }

  private visit(node: TreeNode): TreeNode {
    switch (node.kind) {
      case "read":
        return this.read(node);
      case "assign":
        return this.assign(node);
      case "builtin":
        return this.builtin(this.children(node));
      case "if":
      case "conditional":
        return this.branch(node);
      case "choice":
      case "weighted":
        return this.choose(node);
      case "call":
      case "generate":
      case "update": {
        const result = this.children(node);
        this.facts = forget(this.facts, this.writes.by(node));
        return result;
      }
      case "repeat":
      case "loop": {
        const counted = node.kind === "repeat" ? { ...node, count: this.rewrite(node.count) } : node;
        const head = forget(this.facts, this.writes.within(node));
        const body = this.from(head, () => this.rewrite(node.body));
        this.facts = node.kind === "repeat" ? head : undefined;
        return { ...counted, body };
      }
      case "block": {
        const result = this.children(node);
        this.facts = meet(this.facts, this.exits.get(node.label));
        this.exits.delete(node.label);
        return result;
      }
      case "exit":
        this.exits.set(node.label, meet(this.exits.get(node.label), this.facts));
        this.facts = undefined;
        return node;
      case "try": {
        // The body may fail at any point.
        const caught = forget(this.facts, this.writes.within(node));
        const body = this.rewrite(node.body);
        const passed = this.facts;
        const handler = this.from(caught, () => this.rewrite(node.handler));
        this.facts = meet(passed, this.facts);
        return this.fold({ ...node, body, handler });
      }
      case "sequence": {
        const result = this.children(node);
        return this.fold(result === node ? node : sequence(result.items));
      }
      default:
        return this.fold(this.children(node));
    }
  }

  private read(node: ExpressionOf<"read">): Expression {
    const fact = this.factOf(node.variable);
    if (fact?.kind === "constant") return fact;
    if (fact?.kind === "read") return this.read(fact);
    const found = fact && columnOf(fact);
    return (found && this.tables?.columns.standIn(node, { effects: [], ...found })) || node;
  }

  private builtin(node: ExpressionOf<"builtin">): TreeNode {
    const [first] = node.args;
    const literal = first?.kind === "read" ? this.factOf(first.variable) : undefined;
    const member = literal && isSpread(literal) && lookInto(literal, node);
    return member ? this.rewrite(member) : this.fold(node);
  }

  private assign(step: StepOf<"assign">): Step {
    const { variable } = step;
    if (variable.below) return step;
    const apart = this.tables && spread(step, this.newVariable);
    if (apart) return this.rewrite(apart);

    let value = this.rewrite(step.value);
    const known = this.tables?.columns.of(value);
    if (known && known.effects.length > 0) value = expressionOf(known);
    let last = value;
    while (last.kind === "after") last = last.value;
    const isFact = last.kind === "constant" || last.kind === "read" || isSpread(last);
    const fact = known?.index ? column({ index: known.index, list: known.list }) : isFact ? last : undefined;
    this.facts = learn(this.facts, variable, fact);
    return foldNode(value === step.value ? step : { ...step, value }) as Step;
  }

  private newVariable = (): Variable => {
    const variable: Variable = { name: "", lifetime: "local" };
    this.made.add(variable);
    return variable;
  };

  /** A pattern binds its names only on the way to a match, so each outcome of a condition has facts of its own. */
  private test(condition: Expression): Test {
    if (this.facts && condition.kind === "after") {
      const step = this.rewrite(condition.step);
      const rest = this.test(condition.value);
      return { ...rest, node: this.fold({ ...condition, step, value: rest.node }) as Expression };
    }
    if (this.facts && condition.kind === "conditional") {
      const first = this.test(condition.condition);
      const yes = this.from(first.yes, () => this.test(condition.yes));
      const no = this.from(first.no, () => this.test(condition.no));
      const node = this.fold({ ...condition, condition: first.node, yes: yes.node, no: no.node }) as Expression;
      return { node, yes: meet(yes.yes, no.yes), no: meet(yes.no, no.no) };
    }
    const node = this.rewrite(condition);
    const outcome = node.kind === "constant" ? isTruthy(node.value) : undefined;
    return { node, yes: outcome === false ? undefined : this.facts, no: outcome ? undefined : this.facts };
  }

  private branch(node: StepOf<"if"> | ExpressionOf<"conditional">): TreeNode {
    const test = this.test(node.condition);
    const yes = this.from(test.yes, () => this.rewrite(node.yes));
    const afterYes = this.facts;
    const no = this.from(test.no, () => this.rewrite(node.no));
    const columns = this.tables?.columns;
    const decided = columns?.of(test.node);
    this.facts = meet(afterYes, this.facts, (one, other) => {
      // The condition's own draw may never be given an index.
      const merged = decided?.effects.length === 0 && columns?.either(decided, columns.of(one), columns.of(other));
      return merged ? expressionOf(merged) : undefined;
    });
    return this.fold({ ...node, condition: test.node, yes, no } as TreeNode);
  }

  private choose(node: StepOf<"choice" | "weighted">): TreeNode {
    const weighed =
      node.kind === "choice"
        ? node
        : { ...node, options: node.options.map((option) => ({ ...option, weight: this.rewrite(option.weight) })) };
    const before = this.facts;
    // When no weight is positive, no option runs.
    let merged = node.kind === "weighted" ? before : undefined;
    const bodies = node.options.map(({ body }) => {
      const result = this.from(before, () => this.rewrite(body));
      merged = meet(merged, this.facts);
      return result;
    });
    this.facts = merged;
    const isSame = node.options.every(
      ({ weight, body }, i) => weight === weighed.options[i].weight && body === bodies[i],
    );
    if (isSame) return this.fold(node);
    return this.fold({
      ...node,
      options: weighed.options.map((option, i) => ({ ...option, body: bodies[i] })),
    } as Step);
  }
}
