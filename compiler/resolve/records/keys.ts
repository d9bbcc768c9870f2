/** Lowers `row()` and `unique_int`, and checks that the range of the latter is the same in every row. */
import { sampleKey } from "../../../runtime-lib/random.js";
import { BUILTINS } from "../../callables.js";
import type { Node } from "../../genson/nodes.js";
import type { VariableBinding } from "../../genson/scope.js";
import { children } from "../../genson/walk.js";
import type { Site } from "../../source.js";
import { builtin, constant, read } from "../../tree/build.js";
import type { Expression, Variable } from "../../tree/nodes.js";
import { cached, constantOf, type Facts } from "../facts.js";
import type { Lowering } from "../lowering.js";

/** The index of the row that `at` is making. It is nil in the sample's own. */
export const soughtRow = (lowering: Lowering): Variable =>
  lowering.once("sought row", lowering, () => lowering.storage.unnamed());

export const rowIndex = (lowering: Lowering, at?: Site): Expression =>
  builtin("sampleIndex", [read(soughtRow(lowering))], at);

/** What sets one stream or permutation apart from the others of a seed. */
export const saltOf = (name: string): Expression => constant(sampleKey(name, 0)[0] >>> 0);

/** Its key comes from the generator that it stands in and its turn there, so an edit elsewhere leaves it alone. */
export function uniqueInt(lowering: Lowering, bounds: Expression[], node: Node): Expression {
  const at = lowering.site(node);
  const path = lowering.paths.of(lowering.scope);
  // Lines without a name share a path.
  const byPath = lowering.once("unique places", lowering, () => new Map<string, Map<Node, number>>());
  const places = cached(byPath, path, () => new Map<Node, number>());
  if (!places.has(node)) places.set(node, places.size);
  const salt = saltOf(`${path}\n${places.get(node)}`);
  return builtin("row.unique", [...bounds, rowIndex(lowering, at), salt], at);
}

function isSteady(facts: Facts, node: Node, open: Set<VariableBinding>): boolean {
  const meaning = facts.meanings.get(node);
  if (meaning?.kind === "variable") {
    const { variable } = meaning;
    const { declaration } = variable;
    const { writes, arguments: passed } = facts.variable(variable);
    if (writes.length > 0 || open.has(variable)) return false;
    const sources = declaration?.value ? [declaration.value, ...passed] : passed;
    return sources.every((source) => isSteady(facts, source, new Set(open).add(variable)));
  }
  if (meaning) return meaning.kind === "generator" && constantOf(meaning.scope)?.type === "literal";
  const application = facts.applications.get(node);
  if (application) {
    const { callee, args } = application;
    const name = callee.kind === "builtin" || callee.kind === "library" ? callee.name : undefined;
    const isPure = name !== undefined && BUILTINS.has(name) && !BUILTINS.get(name)?.random;
    return isPure && args.every((argument) => isSteady(facts, argument, open));
  }
  const isPlain = ["literal", "text", "expression", "vec", "map"].includes(node.type);
  return isPlain && children(node).every((child) => isSteady(facts, child as Node, open));
}

export function checkUniqueRanges(facts: Facts): void {
  for (const { bounds, scope } of facts.uniqueRanges) {
    const varying = bounds.find((bound) => !isSteady(facts, bound, new Set()));
    if (!varying) continue;
    const message = "this end of unique_int may differ from row to row, and then its values could repeat";
    facts.reporter(scope).error("INVALID_ARGUMENT", message, varying.loc, "give it numbers, constants or inputs");
  }
}
