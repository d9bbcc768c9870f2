/** The kinds of node in the resolved tree and the places that can hold each, read from the types that define them. */
import { readFileSync } from "node:fs";

const SOURCE = readFileSync(new URL("../../../compiler/tree/nodes.ts", import.meta.url), "utf8");

/** The members of the union `Step` or `Expression`, each with its fields that hold nodes, and which sort they hold. */
function membersOf(sort) {
  const [union] = new RegExp(`^export type ${sort} = .*?^\\);`, "ms").exec(SOURCE.replace(/\/\*.*?\*\//gs, ""));
  return Array.from(union.matchAll(/\{\s+kind: "(\w+)";([^}]*)\}/g), ([, kind, rest]) => {
    const fields = Array.from(rest.matchAll(/(\w+)\??: (Step|Expression)\b/g), ([, field, holds]) => [field, holds]);
    if (rest.includes("Alternative")) fields.push(["options.body", "Step"]);
    if (rest.includes("Alternative<Expression>")) fields.push(["options.weight", "Expression"]);
    return [kind, { sort, fields: new Map(fields) }];
  });
}

export const TREE_KINDS = new Map([...membersOf("Step"), ...membersOf("Expression")]);

export const PRINTING = ["text", "print", "filter"];

/** A loop ends by an exit, so it can stand only where an exit can. */
export const LEAVING = ["exit", "loop"];

/** No exit may cross these. */
export const BOUNDARIES = ["span.body", "filter.body", "capture.body", "try.body", "after.step"];

export function kindsAt(parent, field) {
  const path = `${parent}.${field}`;
  const sort = TREE_KINDS.get(parent).fields.get(field);
  return [...TREE_KINDS.keys()].filter((kind) => {
    if (TREE_KINDS.get(kind).sort !== sort || (BOUNDARIES.includes(path) && LEAVING.includes(kind))) return false;
    if (path === "after.step") return !PRINTING.includes(kind);
    if (path === "sequence.items") return kind !== "sequence";
    // The body of a loop must be able to leave it.
    const mayLeave = ([inner, holds]) => holds === "Step" && !BOUNDARIES.includes(`${kind}.${inner}`);
    return path !== "loop.body" || kind === "exit" || [...TREE_KINDS.get(kind).fields].some(mayLeave);
  });
}

export const POSITIONS = [...TREE_KINDS].flatMap(([parent, { fields }]) =>
  [...fields.keys()].flatMap((field) => kindsAt(parent, field).map((child) => ({ parent, field, child }))),
);

export const TREE_GOALS = POSITIONS.map(({ parent, field, child }) => `${parent}.${field} > ${child}`);

/** Notes the position of each node that `ran`. */
export function reachedIn(ran, note) {
  for (const node of ran) {
    for (const field of TREE_KINDS.get(node.kind).fields.keys()) {
      const children = field
        .split(".")
        .reduce((holders, key) => holders.flatMap((holder) => holder[key] ?? []), [node]);
      for (const child of children) if (ran.has(child)) note(`${node.kind}.${field} > ${child.kind}`);
    }
  }
}
