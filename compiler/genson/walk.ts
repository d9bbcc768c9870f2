import type { AnyNode, Expression, Layer, Module, Node } from "./nodes.js";

const NO_NODES: readonly AnyNode[] = [];

const present = (nodes: (AnyNode | undefined)[]): AnyNode[] => nodes.filter((node) => node !== undefined);

const declared = (node: Module | Layer): AnyNode[] => [
  ...Object.values(node.prop ?? {}),
  ...Object.values(node.decl ?? {}),
  ...(node.before ?? []),
];

function operands(node: Expression): Node[] {
  if (node.op === "?:") return [node.cond, node.then, node.else];
  if (node.op === "|") return [node.left, ...node.right];
  if ("args" in node) return [node.left, node.right, ...node.args];
  return "right" in node ? [node.left, node.right] : [node.left];
}

/** The nodes directly within a node: its declarations first, then the rest from left to right. */
export function children(node: AnyNode): readonly AnyNode[] {
  switch (node.type) {
    case "text":
    case "literal":
    case "ref":
    case "found":
    case "domain":
    case "import":
    case "table":
    case "exit":
      return NO_NODES;
    case "sequence":
    case "option":
    case "effect":
      return node.items;
    case "module": {
      const nodes = present([...declared(node), node.default]);
      for (const item of node.items) {
        if (item.weight) nodes.push(item.weight);
        nodes.push(item.value);
        if (item.else) nodes.push(item.else);
      }
      return nodes;
    }
    case "layer":
      return [...(node.params ?? []), ...declared(node), node.items];
    case "var":
    case "function":
    case "step":
      return present([node.value]);
    case "roulette": {
      const nodes: AnyNode[] = [];
      for (const { weight, value } of node.items) nodes.push(weight, value);
      return nodes;
    }
    case "if":
      return present(node.branch.flatMap((branch) => [branch.cond, branch.value]));
    case "repetition": {
      const times = typeof node.times === "number" ? undefined : node.times;
      return present([times, node.value, node.separator, node.lastSeparator]);
    }
    case "delegate":
      return present([node.weight, node.value, node.separator]);
    case "expression":
      return operands(node);
    case "member":
      return present([node.of, node.value, node.else]);
    case "block":
      return present([...node.items, node.value]);
    case "try":
      return [node.value, node.else];
    case "call":
    case "invoke":
      return node.args;
    case "draw":
      return node.where.map((condition) => condition.value);
    case "vec":
      return present([...node.items, node.else]);
    case "map":
      return node.items.map((item) => item.value);
    case "set":
      return [...(node.index ?? []), node.value];
    case "match":
      return present(node.branch.flatMap((branch) => [...branch.req, branch.guard, branch.to]));
    case "pattern":
      return present([
        node.expr?.[1],
        ...(node.any ?? []),
        ...(node.items ?? []),
        ...(node.entries ?? []).map((entry) => entry.value),
      ]);
  }
}

/** Visits a node and all within it, parents first and without recursion. `visit` returns false to skip the children. */
export function walk(root: AnyNode, visit: (node: AnyNode) => unknown): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const inner = children(node);
    for (let i = inner.length - 1; i >= 0; i--) pending.push(inner[i]);
  }
}

/** Turns a node into another where it stands, so that whatever holds it need not be known. */
export function replace(node: Node, replacement: Node): void {
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, replacement);
}
