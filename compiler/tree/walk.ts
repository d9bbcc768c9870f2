import { checkpoint } from "../checkpoint.js";
import type { Alternative, Expression, Step, StepOf } from "./nodes.js";

export type TreeNode = Step | Expression;

/** The fields of each kind that hold nodes, in the order in which they run. Options are handled apart. */
const CHILDREN: { [Kind in TreeNode["kind"]]: (keyof Extract<TreeNode, { kind: Kind }>)[] } = {
  text: [],
  sequence: ["items"],
  choice: [],
  weighted: [],
  call: ["args"],
  generate: ["target"],
  span: ["body"],
  filter: ["body"],
  print: ["value"],
  evaluate: ["value"],
  assign: ["value"],
  update: ["path", "args"],
  if: ["condition", "yes", "no"],
  repeat: ["count", "body"],
  loop: ["body"],
  block: ["body"],
  exit: [],
  try: ["body", "handler"],
  constant: [],
  read: [],
  isSet: [],
  capture: ["body"],
  after: ["step", "value"],
  conditional: ["condition", "yes", "no"],
  builtin: ["args"],
  available: ["weights"],
  host: ["args"],
};

type Fields = Record<string, TreeNode | TreeNode[]>;

const LONG_LIST = 32;
const longTables = new WeakMap<Alternative[], boolean>();

/** Whether it is a choice among plain texts. One instruction draws from that, and walks do not look inside. */
export function isTable(node: TreeNode): boolean {
  if (node.kind !== "choice") return false;
  const { options } = node;
  if (options.length <= LONG_LIST) return options.every(holdsText);
  let isAllText = longTables.get(options);
  if (isAllText === undefined) {
    isAllText = options.every(holdsText);
    longTables.set(options, isAllText);
  }
  return isAllText;
}

const holdsText = (option: { body: Step }): boolean => option.body.kind === "text";

export const textsOf = (options: { body: Step }[]): string[] | undefined =>
  options.every(holdsText) ? options.map(({ body }) => (body as StepOf<"text">).text) : undefined;

export function eachChild(node: TreeNode, visit: (child: TreeNode) => void): void {
  checkpoint();
  // Most nodes are of these kinds, and naming their fields is much faster than looking them up.
  switch (node.kind) {
    case "text":
      return;
    case "span":
      visit(node.body);
      return;
    case "sequence":
      for (const item of node.items) visit(item);
      return;
    case "call":
      for (const argument of node.args) visit(argument);
      return;
    case "choice":
      if (!isTable(node)) for (const option of node.options) visit(option.body);
      return;
    case "weighted":
      for (const option of node.options) visit(option.weight);
      for (const option of node.options) visit(option.body);
      return;
    default:
      for (const field of CHILDREN[node.kind]) {
        const child = (node as unknown as Fields)[field];
        if (Array.isArray(child)) for (const member of child) visit(member);
        else visit(child);
      }
  }
}

export function eachNode(node: TreeNode, visit: (node: TreeNode) => void): void {
  const descend = (next: TreeNode): void => {
    visit(next);
    eachChild(next, descend);
  };
  descend(node);
}

export function someNode(node: TreeNode, holds: (node: TreeNode) => boolean): boolean {
  let found = holds(node);
  eachChild(node, (child) => {
    found ||= someNode(child, holds);
  });
  return found;
}

/** Gives the same array when no member changes. */
function mapList<Member>(list: Member[], change: (member: Member) => Member): Member[] {
  let changed = list;
  for (let i = 0; i < list.length; i++) {
    const member = change(list[i]);
    if (member === list[i]) continue;
    if (changed === list) changed = list.slice();
    changed[i] = member;
  }
  return changed;
}

/** Gives the same node when no child changes. `change` must turn steps into steps and expressions into expressions. */
export function mapChildren<Node extends TreeNode>(node: Node, change: (child: TreeNode) => TreeNode): Node {
  checkpoint();
  if (node.kind === "text" || (node.kind === "call" && node.args.length === 0)) return node;
  if (node.kind === "sequence") {
    const items = mapList<TreeNode>(node.items, change);
    return items === node.items ? node : { ...node, items };
  }
  if (node.kind === "weighted" || (node.kind === "choice" && !isTable(node))) {
    const options = mapList<Alternative<number | Expression>>(node.options, (option) => {
      const weight = typeof option.weight === "number" ? option.weight : (change(option.weight) as Expression);
      const body = change(option.body) as Step;
      return weight === option.weight && body === option.body ? option : { ...option, weight, body };
    });
    return options === node.options ? node : { ...node, options };
  }
  let changed = node;
  for (const field of CHILDREN[node.kind]) {
    const before = (node as unknown as Fields)[field];
    const after = Array.isArray(before) ? mapList(before, change) : change(before);
    if (after !== before) changed = { ...changed, [field]: after };
  }
  return changed;
}

/** Rewrites from the leaves up. */
export function transform<Node extends TreeNode>(node: Node, rule: (node: TreeNode) => TreeNode): Node {
  return rule(mapChildren(node, (child) => transform(child, rule))) as Node;
}

/** The nodes in it, which is about the instructions that it becomes. */
export function sizeOf(node: TreeNode): number {
  let size = 1;
  eachChild(node, (child) => {
    size += sizeOf(child);
  });
  return size;
}

export function depthOf(node: TreeNode): number {
  let deepest = 0;
  eachChild(node, (child) => {
    deepest = Math.max(deepest, depthOf(child));
  });
  return deepest + 1;
}
