/** Lists and maps that are written out, whose members can stay in variables of their own. */
import { assign, constant, read, sequence } from "../tree/build.js";
import { columnOf } from "../tree/columns.js";
import type { Expression, ExpressionOf, Step, StepOf, Variable } from "../tree/nodes.js";

const MOST_PARTS = 32;

const isAtom = (part: Expression): boolean => part.kind === "constant" || part.kind === "read" || !!columnOf(part);

const stringIn = (part: Expression): string | undefined =>
  part.kind === "constant" && typeof part.value === "string" ? part.value : undefined;

function isLiteral(value: Expression): value is ExpressionOf<"builtin"> {
  if (value.kind !== "builtin" || value.args.length > MOST_PARTS) return false;
  if (value.name !== "map") return value.name === "list";
  return value.args.length % 2 === 0 && value.args.every((part, i) => i % 2 === 1 || stringIn(part) !== undefined);
}

/** Whether it is a list or map whose members can be read again at no cost. */
export const isSpread = (value: Expression): value is ExpressionOf<"builtin"> =>
  isLiteral(value) && value.args.every(isAtom);

/** Gives each member of an assigned list or map a variable, if any has to be worked out. */
export function spread(step: StepOf<"assign">, newVariable: () => Variable): Step | undefined {
  const { value } = step;
  if (!isLiteral(value) || value.args.every(isAtom)) return undefined;
  const steps: Step[] = [];
  const args = value.args.map((part) => {
    if (part.kind === "constant") return part;
    const variable = newVariable();
    steps.push(assign(variable, part));
    return read(variable);
  });
  return sequence([...steps, { ...step, value: { ...value, args } }]);
}

/** What a call gives when its first argument is this list or map, if that is plain without making it. */
export function lookInto(literal: ExpressionOf<"builtin">, call: ExpressionOf<"builtin">): Expression | undefined {
  const rest = call.args.slice(1);
  if (!rest.every((argument) => argument.kind === "constant")) return undefined;
  const { args } = literal;
  const keys = rest.map(({ value }) => value);
  const isMap = literal.name === "map";
  const members = new Map<unknown, Expression>(
    isMap ? args.flatMap((key, i) => (i % 2 === 0 ? [[stringIn(key), args[i + 1]] as const] : [])) : args.entries(),
  );
  switch (call.name) {
    case "index":
      return members.get(keys[0]);
    case "len":
      return constant(members.size);
    case "isNil":
      return constant(false);
    case "hasKeys":
      return constant(isMap && keys.every((key) => members.has(key)));
    case "hasLength":
      return constant(!isMap && keys[0] === members.size);
    default:
      return undefined;
  }
}
