/** What the parameters of a generator ask of those who run it. */
import type { Node, Option, Roulette, Var } from "../genson/nodes.js";
import { variableName } from "../genson/path.js";
import type { Scope, VariableBinding } from "../genson/scope.js";

const NONE: never[] = [];

const declaredIn = ({ layer }: Scope): Var[] => (layer?.type === "layer" && layer.params) || NONE;

export function parametersIn(scope: Scope): VariableBinding[] {
  const declared = declaredIn(scope);
  return declared.length > 0 ? declared.flatMap(({ name }) => scope.variables.get(variableName(name)) ?? []) : NONE;
}

export const isParameter = ({ declaration, owner }: VariableBinding): boolean =>
  declaration !== undefined && declaredIn(owner).includes(declaration);

/** Arguments go by position, so a call must reach the last parameter that has no default. */
export function argumentRange(scope: Scope): [fewest: number, most: number] {
  const declared = declaredIn(scope);
  return [declared.findLastIndex(({ value }) => !value) + 1, declared.length];
}

/** Whether a line is a generator that cannot run without arguments. It is then only a name, and never an option. */
export const needsArguments = (node: Node): boolean =>
  node.type === "layer" && node.params !== undefined && node.params.some(({ value }) => !value);

/** A choice without the lines that are only names. */
export function drawable(node: Option | Roulette): Option | Roulette {
  if (node.type === "roulette") return { ...node, items: node.items.filter(({ value }) => !needsArguments(value)) };
  return node.items.some(needsArguments)
    ? { ...node, items: node.items.filter((item) => !needsArguments(item)) }
    : node;
}

/** Such as `greet($who, $title)`. */
export const signature = (name: string, scope: Scope): string =>
  `${name}(${declaredIn(scope)
    .map((parameter) => `$${variableName(parameter.name)}`)
    .join(", ")})`;
