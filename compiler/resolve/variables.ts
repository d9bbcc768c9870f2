/** Lowers the setting up, reading and changing of variables. */
import { CONVERSIONS } from "../../runtime-lib/support.js";
import { List } from "../../runtime-lib/values.js";
import type { Assignment, Loc, Node } from "../genson/nodes.js";
import type { Scope, VariableBinding } from "../genson/scope.js";
import { assign, builtin, constant, NOTHING, read, sequence } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { type DeclaredType, isHoisted, known, type Place } from "./facts.js";
import { generate, reference } from "./generators.js";
import type { Lowering } from "./lowering.js";
import { columnValue, fit } from "./records/fit.js";
import { capture, conditional, NIL_VALUE, when } from "./shapes.js";
import { effect, print } from "./steps.js";
import { ANY, isOnly, type Type, typeOfDeclared } from "./types.js";
import { generatedValue, value, values } from "./values.js";

type Located = { loc: Loc };

const DEFAULTS = { num: 0, str: "", bool: false, list: new List([]) };

/** What a variable starts with when it is given nothing. */
export const emptyValue = ({ storage }: Lowering, type: DeclaredType | undefined): Expression =>
  constant(typeof type === "object" ? storage.lowest(type) : type ? DEFAULTS[type] : null);

/** Brings a value of type `from` to a declared type, or fails. */
export function convert(
  lowering: Lowering,
  given: Expression,
  from: Type,
  to: DeclaredType | undefined,
  node: Located,
): Expression {
  const at = lowering.site(node);
  if (typeof to === "object") return builtin("toDomain", [given, constant(lowering.storage.lowest(to))], at);
  if (!to || isOnly(from, typeOfDeclared(to))) return given;
  if (to === "str" && given.kind === "capture") return { ...given, numeric: false };
  return builtin(CONVERSIONS[to], [given], at);
}

/** Replaces all of a variable with a value of type `from`. */
export function store(
  lowering: Lowering,
  variable: VariableBinding,
  given: Expression,
  from: Type,
  node: Located,
): Step {
  const { value, held } = lowering.storage.of(variable);
  const { type, column } = lowering.facts.variable(variable);
  const converted =
    column && !type
      ? fit(given, from, column.type, variable.name, lowering.site(node))
      : convert(lowering, given, from, type, node);
  return sequence([assign(value, converted, lowering.site(node)), held ? assign(held, NIL_VALUE) : NOTHING]);
}

/** As `store`, but a bare generator is held rather than run. */
function storeNode(lowering: Lowering, variable: VariableBinding, given: Node, node: Located): Step {
  const fitted = columnValue(lowering, variable, given);
  if (fitted) return assign(lowering.storage.of(variable).value, fitted, lowering.site(node));
  const generator = lowering.facts.held(given);
  if (!generator) return store(lowering, variable, value(lowering, given), lowering.types.of(given), node);
  const { value: own, held } = lowering.storage.of(variable);
  return held ? sequence([assign(own, NIL_VALUE), assign(held, reference(lowering, generator))]) : NOTHING;
}

export function initialize(lowering: Lowering, variable: VariableBinding): Step {
  const { facts, storage } = lowering;
  const { value: own, input } = storage.of(variable);
  const { type } = facts.variable(variable);
  if (own === input || facts.alwaysHeld(variable)) return NOTHING;

  const given = variable.declaration?.value;
  let setup = given
    ? storeNode(lowering, variable, given, variable)
    : store(lowering, variable, emptyValue(lowering, type), 0, variable);
  if (input) {
    setup = when({ kind: "isSet", variable: input }, store(lowering, variable, read(input), ANY, variable), setup);
  }
  return own.lifetime === "sampler" ? when({ kind: "isSet", variable: own }, NOTHING, setup) : setup;
}

export const clear = (lowering: Lowering, variable: VariableBinding): Step =>
  sequence(lowering.storage.locals(variable).map((local) => assign(local, NIL_VALUE)));

export const before = (lowering: Lowering, scope: Scope): Step =>
  sequence((scope.layer?.before ?? []).map((statement) => effect(lowering, statement)));

/**
 * What runs on entry to a generator or a line: its variables are set up, and then its `#before` runs. `received` sets
 * up the parameters, which otherwise take their defaults.
 */
export function enter(lowering: Lowering, scope: Scope, received?: Map<VariableBinding, Step>): Step {
  if (scope.variables.size === 0) return before(lowering, scope);
  const variables = [...scope.variables.values()].filter((variable) => !isHoisted(variable));
  for (const variable of variables) lowering.own(variable);
  return sequence([
    ...variables.map((variable) => (lowering.facts.variable(variable).early ? clear(lowering, variable) : NOTHING)),
    ...variables.map(
      (variable) => received?.get(variable) ?? (variable.declaration ? initialize(lowering, variable) : NOTHING),
    ),
    before(lowering, scope),
  ]);
}

export function readVariable(lowering: Lowering, variable: VariableBinding, node: Node): Expression {
  const { type } = lowering.facts.variable(variable);
  const generator = lowering.facts.alwaysHeld(variable);
  if (generator) return convert(lowering, generatedValue(lowering, generator, node), ANY, type, node);
  const { value, held } = lowering.storage.of(variable);
  if (!held) return read(value);
  const generated = capture({ kind: "generate", target: read(held), at: lowering.site(node) }, true);
  return conditional(read(held), convert(lowering, generated, ANY, type, node), read(value));
}

export function printVariable(lowering: Lowering, variable: VariableBinding, node: Node): Step {
  if (lowering.facts.variable(variable).type) return print(lowering, readVariable(lowering, variable, node), node);
  const generator = lowering.facts.alwaysHeld(variable);
  if (generator) return generate(lowering, generator, node);
  const { value, held } = lowering.storage.of(variable);
  const printed = print(lowering, read(value), node);
  return held ? when(read(held), { kind: "generate", target: read(held), at: lowering.site(node) }, printed) : printed;
}

/** A place whose indexes have been evaluated once, by `steps`, so that it can be both read and changed. */
export function locate(lowering: Lowering, { variable, indexes }: Place, node: Node) {
  const steps: Step[] = [];
  const at = lowering.site(node);
  const path = values(lowering, indexes).map((index) => lowering.keep(index, steps));
  const whole = readVariable(lowering, variable, node);
  return { steps, path, current: path.reduce((target, index) => builtin("index", [target, index], at), whole) };
}

export function update(
  lowering: Lowering,
  { variable }: Place,
  name: string,
  path: Expression[],
  args: Expression[],
  node: Node,
): Step {
  return { kind: "update", variable: lowering.storage.of(variable).value, name, path, args, at: lowering.site(node) };
}

export function assignment(lowering: Lowering, node: Assignment): Step {
  const place = known(lowering.facts.places, node);
  const { variable, indexes } = place;
  if (!node.op) {
    if (indexes.length === 0) return storeNode(lowering, variable, node.value, node);
    return update(lowering, place, "set", values(lowering, indexes), [value(lowering, node.value)], node);
  }
  const { steps, path, current } = locate(lowering, place, node);
  const result = builtin(node.op, [current, value(lowering, node.value)], lowering.site(node));
  if (path.length > 0) return sequence([...steps, update(lowering, place, "set", path, [result], node)]);
  return store(lowering, variable, result, lowering.types.ofAssigned(node, variable), node);
}
