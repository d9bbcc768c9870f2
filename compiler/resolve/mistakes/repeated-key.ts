/** `unique_int` gives one value for a whole row, so all the lines of an order would get the same. */
import type { AnyNode, Node } from "../../genson/nodes.js";
import type { Scope } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import type { Facts } from "../facts.js";
import type { ColumnLine } from "./column-values.js";

/** Visits the nodes that a value runs within its own row, and those of each generator once. */
function walkRun(facts: Facts, root: AnyNode, visit: (node: AnyNode) => void): void {
  const roots = new Set<AnyNode | Scope["node"]>([root]);
  for (const next of roots)
    if ("type" in next)
      walk(next, (node) => {
        visit(node);
        const meaning = facts.meanings.get(node as Node) ?? facts.applications.get(node as Node)?.callee;
        if (meaning?.kind === "generator" && meaning.scope.layer) roots.add(meaning.scope.layer);
        return meaning?.kind !== "at";
      });
}

export function warnOfRepeatedKeys(facts: Facts, { variable, value }: ColumnLine): void {
  if (facts.uniqueRanges.length === 0) return;
  const bodies: Node[] = [];
  walkRun(facts, value, (node) => node.type === "repetition" && bodies.push(node.value));
  let repeats = false;
  walkRun(facts, { type: "sequence", items: bodies, loc: value.loc }, (node) => {
    const callee = facts.applications.get(node as Node)?.callee;
    repeats ||= callee?.kind === "library" && callee.name === "unique_int";
  });
  if (!repeats) return;
  const message = "this repeats a unique_int, which gives the same number each time within a row";
  const hint = "number the passes with row() * 100 + i, or use uuid()";
  facts.reporter(variable.owner).warning("REPEATED_KEY", message, value.loc, hint);
}
