/**
 * Lowers the passing of arguments to a generator. Its routine takes one carrier for each parameter, and copies it into
 * the parameter on entry, so that traces show it within the generator's span.
 *
 * A caller brings each argument to its declared type, since only the caller knows what type it has. The generator works
 * out a default, which may read the parameters before it. So such a parameter has a second carrier, which says whether
 * the first holds an argument.
 */
import type { Node } from "../genson/nodes.js";
import type { Scope, VariableBinding } from "../genson/scope.js";
import { assign, constant, read, sequence } from "../tree/build.js";
import type { EntryParameter, Expression, Step, Variable } from "../tree/nodes.js";
import type { Lowering } from "./lowering.js";
import { parametersIn } from "./parameters.js";
import { conditional, FALSE, NIL_VALUE, TRUE, when } from "./shapes.js";
import { ANY, isOnly, type Type, typeOfDeclared } from "./types.js";
import { convert, emptyValue, initialize } from "./variables.js";

export interface Argument {
  value: Expression;
  type: Type;
  node: Node;
}

/** What a caller passes in place of a missing argument, unless the generator has to work it out. */
function fixedDefault(lowering: Lowering, parameter: VariableBinding): Expression | undefined {
  const given = parameter.declaration?.value;
  const { type } = lowering.facts.variable(parameter);
  if (!given) return emptyValue(lowering, type);
  if (given.type !== "text" && given.type !== "literal") return undefined;
  const fits = !type || isOnly(lowering.types.of(given), typeOfDeclared(type));
  return fits ? constant(given.type === "text" ? given.text : given.value) : undefined;
}

export const carrierCount = (lowering: Lowering, scope: Scope): number =>
  parametersIn(scope).reduce((count, parameter) => count + (fixedDefault(lowering, parameter) ? 1 : 2), 0);

/** What a call puts in the carriers. */
export function pass(lowering: Lowering, scope: Scope, args: Argument[] = []): Expression[] {
  return parametersIn(scope).flatMap((parameter, position) => {
    const fixed = fixedDefault(lowering, parameter);
    if (position >= args.length) return fixed ?? [NIL_VALUE, FALSE];
    const { value, type, node } = args[position];
    const converted = convert(lowering, value, type, lowering.facts.variable(parameter).type, node);
    return fixed ? converted : [converted, TRUE];
  });
}

/** What an entry puts in the carriers. */
export function passFromHost(lowering: Lowering, scope: Scope): Expression[] {
  return parametersIn(scope).flatMap((parameter) => {
    const input = lowering.storage.parameter(parameter.name);
    const isGiven: Expression = { kind: "isSet", variable: input };
    const converted = convert(lowering, read(input), ANY, lowering.facts.variable(parameter).type, parameter);
    if (!parameter.declaration?.value) return converted;
    const fixed = fixedDefault(lowering, parameter);
    const value = conditional(isGiven, converted, fixed ?? NIL_VALUE);
    return fixed ? value : [value, isGiven];
  });
}

export const describeParameters = ({ storage }: Lowering, scope: Scope): EntryParameter[] =>
  parametersIn(scope).map((parameter) => ({
    name: parameter.name,
    type: storage.of(parameter).value.type,
    required: !parameter.declaration?.value,
    input: storage.parameter(parameter.name),
  }));

/** The step that sets up each parameter from the carriers. */
export function receive(lowering: Lowering, scope: Scope, carriers: Variable[]): Map<VariableBinding, Step> {
  let next = 0;
  return new Map(
    parametersIn(scope).map((parameter) => {
      const { value, held } = lowering.storage.of(parameter);
      const copy = assign(value, read(carriers[next++]), lowering.site(parameter));
      const taken = held ? sequence([copy, assign(held, NIL_VALUE)]) : copy;
      if (fixedDefault(lowering, parameter)) return [parameter, taken];
      return [parameter, when(read(carriers[next++]), taken, initialize(lowering, parameter))];
    }),
  );
}
