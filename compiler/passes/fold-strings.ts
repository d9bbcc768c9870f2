/**
 * Makes strings in the output, where filters fold and no string is built on the way.
 *
 *   lower(x)  →  #[x]|lower          #[x + "!"]  →  #[x]!          #a + " " + #b  →  one capture
 */
import { FILTERS } from "../callables.js";
import { sequence } from "../tree/build.js";
import { columnOf, stringsOf } from "../tree/columns.js";
import type { Expression, ExpressionOf, Step } from "../tree/nodes.js";
import { mayExit } from "./effects.js";

type Print = (value: Expression) => Step;

function isString(value: Expression): boolean {
  if (value.kind === "constant") return typeof value.value === "string";
  if (value.kind === "capture") return !value.numeric;
  if (value.kind !== "builtin") return false;
  if (value.name === "+") return isString(value.args[1]) || isString(value.args[0]);
  const found = columnOf(value);
  return found ? stringsOf(found.list) !== undefined : value.name === "str" || value.name === "join";
}

/** The values that a call only prints one after the other, if it is such a call. */
export function piecesOf(call: ExpressionOf<"builtin">): Expression[] | undefined {
  if (call.name === "str") return call.args;
  if (call.name !== "+" || !isString(call) || mayExit(call)) return undefined;
  const pieces: Expression[] = [];
  let rest: Expression = call;
  // Each sum on the left that has a string to its right is a join as well.
  do {
    pieces.push(rest.args[1]);
    rest = rest.args[0];
  } while (rest.kind === "builtin" && rest.name === "+" && isString(rest));
  return [rest, ...pieces.reverse()];
}

/** A variable is never copied just to be joined, or a loop that appends to one would take quadratic time. */
export function asCapture(call: ExpressionOf<"builtin">, print: Print): Expression | undefined {
  const { name, args, at } = call;
  const isFresh = ({ kind }: Expression) => kind === "capture" || kind === "constant";
  if (name === "+" || name === "str") {
    const pieces = args.every(isFresh) ? piecesOf(call) : undefined;
    return pieces && { kind: "capture", body: sequence(pieces.map(print)), numeric: false, at };
  }
  if (FILTERS.get(name)?.arity !== args.length - 1 || mayExit(call)) return undefined;
  const texts = args.slice(1).flatMap((rest) => (rest.kind === "constant" && isString(rest) ? `${rest.value}` : []));
  if (texts.length < args.length - 1) return undefined;
  return { kind: "capture", body: { kind: "filter", name, args: texts, body: print(args[0]), at }, numeric: false, at };
}
