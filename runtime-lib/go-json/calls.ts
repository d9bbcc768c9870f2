/** Calls whose target is known only at run time: lambdas and methods. */
import type { Context } from "../context.js";
import { Fault } from "../fault.js";
import { checkCollection } from "../sizes.js";
import { List, type Value } from "../values.js";
import {
  asEntries,
  asItems,
  asMap,
  asString,
  describeValue,
  expected,
  type Functions,
  fieldOf,
  MANY,
  quick,
} from "./define.js";
import { ABSENT, Closure, Instance, kindOf, Opaque } from "./objects.js";

/** What a call gives back when it has changed `self` or an argument. The caller stores each where it came from. */
class Change extends Opaque {
  constructor(
    readonly result: Value,
    /** Each under its parameter's name, and under its position too. */
    readonly changed: Map<Value, Value>,
  ) {
    super();
  }
}

/** After the result come four values for each parameter: its name, its position, its value now, and at first. */
function finish([result, ...parameters]: Value[]): Value {
  const changed = new Map<Value, Value>();
  for (let start = 0; start < parameters.length; start += 4) {
    const [name, position = null, value = null, original = null] = parameters.slice(start, start + 4);
    if (value !== original) changed.set(name, value).set(position, value);
  }
  return changed.size === 0 ? result : new Change(result, changed);
}

function asClosure(value: Value): Closure {
  if (value instanceof Closure) return value;
  throw expected("a function", value);
}

const nameOf = (closure: Closure): string => asString(fieldOf(closure.signature, "name"));

const parametersOf = (closure: Closure): Value[] => asItems(fieldOf(closure.signature, "params"));

/** A struct's method, or else a lambda that a map holds. */
function methodOf([receiver, name]: Value[]): Closure {
  const key = asString(name);
  const signature = receiver instanceof Instance ? fieldOf(fieldOf(receiver.shape, "methods"), key) : null;
  if (signature !== null) return new Closure(asMap(signature), [receiver], true);
  const member = kindOf(receiver) === "map" ? fieldOf(receiver, key) : null;
  if (member instanceof Closure) return member;
  const code = receiver === null ? "NIL_ACCESS" : "METHOD_NOT_FOUND";
  throw new Fault(code, `${describeValue(receiver)} has no method ${describeValue(name)}`);
}

/** What the closure's code starts with: the closure, its captures, and a value for each parameter. */
function bind([callee, given]: Value[], context: Context): List {
  const closure = asClosure(callee);
  const names = parametersOf(closure);
  context.charge(names.length * (given instanceof List ? 1 : names.length) + closure.captures.length);
  if (!(given instanceof List)) {
    const unknown = [...asEntries(given).keys()].find((name) => !names.includes(name));
    if (unknown) throw new Fault("UNDEFINED_NAME", `${nameOf(closure)} has no parameter ${describeValue(unknown)}`);
  } else if (closure.isMethod && given.items.length > names.length) {
    throw new Fault("ARGUMENT_COUNT", `${nameOf(closure)} takes ${names.length} arguments, not ${given.items.length}`);
  }
  const values = names.map((name, index) => {
    const value = given instanceof List ? given.items[index] : asEntries(given).get(asString(name));
    if (value !== undefined) return value;
    return closure.isMethod ? ABSENT : null;
  });
  return new List([closure as Value].concat(closure.captures, values));
}

export const CALL_SUPPORT: Functions = {
  "call.absent": quick(0, 0, () => ABSENT),
  "call.isAbsent": quick(1, 1, ([value]) => value === ABSENT),
  "call.closure": quick(1, MANY, ([signature, ...captures], context) =>
    checkCollection(new Closure(asMap(signature), captures, false), context),
  ),
  "call.isClosure": quick(1, 1, ([value]) => value instanceof Closure),
  "call.arity": quick(1, 1, ([callee]) => parametersOf(asClosure(callee)).length),
  "call.name": quick(1, 1, ([callee]) => nameOf(asClosure(callee))),
  "call.code": quick(1, 1, ([callee]) => fieldOf(asClosure(callee).signature, "code")),
  "call.bind": quick(2, 2, bind),
  "call.method": quick(2, 2, methodOf),
  "call.same": quick(2, 2, ([left, right]) => typeof left === "object" && left === right),
  "call.finish": quick(1, MANY, finish),
  "call.changed": quick(2, 2, ([outcome, key]) =>
    outcome instanceof Change ? (outcome.changed.get(key) ?? null) : null,
  ),
  "call.result": quick(1, 1, ([outcome]) => (outcome instanceof Change ? outcome.result : outcome)),
};
