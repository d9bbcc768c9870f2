/** Builds the Genson that go-json turns into, and remembers what kind of value a node is sure to give. */
import { type Kind, kindOf } from "../../../runtime-lib/go-json/objects.js";
import { assign, literal, ref, text } from "../../genson/build.js";
import type { Loc, Node, Ref } from "../../genson/nodes.js";
import { escapeName } from "../../genson/path.js";
import type { Invoke, SharedName } from "../../genson/procedures.js";

/** A node, or a constant that stands for one. */
export type Operand = Node | string | number | boolean | null;

const kinds = new WeakMap<Node, Kind>();

export function known<Result extends Node>(kind: Kind | undefined, node: Result): Result {
  if (kind) kinds.set(node, kind);
  return node;
}

export function kindOfNode(node: Node): Kind | undefined {
  if (node.type === "literal") return kindOf(node.value);
  if (node.type === "block" && node.value) return kindOfNode(node.value);
  return node.type === "text" ? "string" : kinds.get(node);
}

/** Gives every node that it builds one place. */
export class Code {
  constructor(readonly loc: Loc) {}

  node(operand: Operand): Node {
    if (typeof operand === "string") return text(operand, this.loc);
    return typeof operand === "object" && operand ? operand : literal(operand, this.loc);
  }

  variable(name: string): Ref {
    return ref(`$${escapeName(name)}`, this.loc);
  }

  shared(name: SharedName): Ref {
    return this.variable(name);
  }

  set(variable: Ref, value: Operand): Node {
    return assign(variable.to, this.node(value), this.loc);
  }

  setMember(variable: Ref, key: Node, value: Node): Node {
    return { ...assign(variable.to, value, this.loc), index: [key] };
  }

  increment(variable: Ref): Node {
    return this.set(variable, this.builtin("+", variable, 1));
  }

  append(list: Ref, value: Node): Node {
    return {
      type: "expression",
      op: "match",
      left: list,
      right: ref("append", this.loc),
      args: [value],
      loc: this.loc,
    };
  }

  list(items: Operand[]): Node {
    return known("array", { type: "vec", items: items.map((item) => this.node(item)), loc: this.loc });
  }

  map(entries: [string, Operand][]): Node {
    const items = entries.map(([key, value]) => ({ key, value: this.node(value), loc: this.loc }));
    return known("map", { type: "map", items, loc: this.loc });
  }

  invoke(kind: Invoke["kind"], path: string, args: Operand[]): Node {
    return { type: "invoke", kind, path, args: args.map((argument) => this.node(argument)), loc: this.loc };
  }

  builtin(name: string, ...args: Operand[]): Node {
    return this.invoke("builtin", name, args);
  }

  library(name: string, ...args: Operand[]): Node {
    return this.invoke("library", name, args);
  }

  krl(name: string, ...args: Operand[]): Node {
    return this.invoke("krl", name, args);
  }

  host(path: string[], args: Operand[]): Node {
    return this.invoke("host", path.map(escapeName).join("."), args);
  }

  /** Calls a closure with a list or a map of arguments. */
  apply(closure: Node, args: Node): Node {
    return this.invoke("closure", "", [closure, args]);
  }

  /** `true` or `false`, by go-json's rule. */
  truth(node: Node): Node {
    return kindOfNode(node) === "bool" ? node : known("bool", this.library("bool", node));
  }

  not(node: Node): Node {
    return known("bool", this.builtin("not", this.truth(node)));
  }

  /** The first branch whose condition holds, or else `otherwise`. */
  first(branches: [Node, Operand][], otherwise?: Operand): Node {
    const { loc } = this;
    const branch = branches.map(([cond, value]) => ({ cond: cond as Node | undefined, value: this.node(value), loc }));
    if (otherwise === undefined) return { type: "if", branch, loc };
    const last = { value: this.node(otherwise), loc };
    const kind = kindOfNode(last.value);
    const isUniform = branch.every(({ value }) => kindOfNode(value) === kind);
    return known(isUniform ? kind : undefined, { type: "if", branch: [...branch, last], loc });
  }

  /** Whether one of the conditions holds. There must be some. */
  any(conditions: Node[]): Node {
    if (conditions.length === 1) return conditions[0];
    const half = conditions.length >> 1;
    return this.when(this.any(conditions.slice(0, half)), true, this.any(conditions.slice(half)));
  }

  when(condition: Node, yes: Operand, no?: Operand): Node {
    return this.first([[condition, yes]], no);
  }

  /** Runs the items, then gives the value. */
  run(items: Node[], value?: Operand): Node {
    if (value === undefined) return items.length === 1 ? items[0] : { type: "block", items, loc: this.loc };
    return items.length === 0 ? this.node(value) : { type: "block", items, value: this.node(value), loc: this.loc };
  }

  block(label: string, items: Node[]): Node {
    return { type: "block", label, items, loc: this.loc };
  }

  /** Runs the items for as long as the condition holds, or until they leave by the label. */
  loop(label: string, condition: Node, items: Node[]): Node {
    const test = this.when(this.builtin("not", condition), this.exit(label));
    return { type: "block", label, repeat: true, items: [test, ...items], loc: this.loc };
  }

  exit(label: string): Node {
    return { type: "exit", label, loc: this.loc };
  }

  attempt(value: Node, error: Ref, handler: Node): Node {
    return { type: "try", value, as: error.to, else: handler, loc: this.loc };
  }
}
