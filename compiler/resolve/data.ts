/** Lists and maps that are written out in full. */
import type { Value } from "../../runtime-lib/values.js";
import { collectionOf, LARGEST_FOLDED } from "../passes/compile-time.js";
import type { Site } from "../source.js";
import { builtin, constant } from "../tree/build.js";
import type { Expression } from "../tree/nodes.js";

/** The values of the small ones, which may turn out to be members of a large one. */
const small = new WeakMap<Expression, Value>();

function dataIn(part: Expression): Value | undefined {
  if (part.kind === "constant") return part.value;
  const negated = part.kind === "builtin" && part.name === "neg" ? dataIn(part.args[0]) : undefined;
  return typeof negated === "number" ? -negated : small.get(part);
}

/** Large data is one constant even without the optimiser, so that no trace or error has to build it. */
export function collection(name: "list" | "map", parts: Expression[], at: Site): Expression {
  const call = builtin(name, parts, at);
  const members = parts.map(dataIn);
  const made = members.includes(undefined) ? undefined : collectionOf(name, members as Value[]);
  if (made && made.size > LARGEST_FOLDED) return constant(made);
  if (made) small.set(call, made);
  return call;
}
