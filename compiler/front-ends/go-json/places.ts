/** Stores into variables and into their members. */
import type { Node } from "../../genson/nodes.js";
import { type Binding, type Body, type Place, readOf } from "./body.js";
import { type Code, kindOfNode, known } from "./code.js";
import type { Word } from "./syntax.js";
import { checked, kindOfType, refuseNil } from "./types.js";
import type { Type } from "./unit.js";

/** The value, once it is known to be within `max_variable_size`. */
function held(code: Code, value: Node): Node {
  const kind = kindOfNode(value);
  if (kind === "number" || kind === "bool" || kind === "nil" || kind === "func") return value;
  return known(kind, code.library("frame.hold", code.shared("@frame"), value));
}

export function refuseConstant({ unit }: Body, { name, loc }: Word): boolean {
  const constant = unit.constants.get(name);
  if (!constant) return false;
  unit.error("CONST_REASSIGN", `"${name}" is ${constant.members ? "an enum" : "a constant"}, so it cannot change`, loc);
  return true;
}

/** Declares a variable. Without a type, it is locked to the kind of its value. */
export function define(body: Body, code: Code, word: Word, value: Node, type?: Type): Node {
  refuseConstant(body, word);
  const fitted = type ? checked(body, code, value, type, `"${word.name}"`) : value;
  const kind = type ? kindOfType(type.text) : kindOfNode(value);
  const binding = body.declare(word, { type, kind: kind === "nil" ? undefined : kind });
  return code.set(readOf(code, binding), held(code, fitted));
}

function fitted(body: Body, code: Code, binding: Binding, value: Node): Node {
  const { name, type, kind } = binding;
  if (type) return checked(body, code, value, type, `"${name}"`);
  if (kind) refuseNil(body.unit, value, { number: "float", array: "[]any" }[kind as string] ?? kind, `"${name}"`);
  if (kind && kind === kindOfNode(value)) return value;
  return known(kind, code.library("type.keep", value, readOf(code, binding), `"${name}"`));
}

export function store(body: Body, code: Code, { binding, keys }: Place, value: Node): Node {
  const variable = readOf(code, binding);
  if (keys.length === 0) {
    const { former } = binding;
    const whole = held(code, fitted(body, code, binding, value));
    if (!former) return code.set(variable, whole);
    // Working out the new value may still change the argument.
    const next = body.temporary(code);
    const putAside = code.when(code.library("call.isAbsent", former), code.set(former, variable));
    return code.run([code.set(next, whole), putAside, code.set(variable, next)]);
  }
  const isTypedList = binding.type?.text.includes("[]");
  const copying = (member: Node, path: Node[]) => {
    const changed = code.library("path.set", member, variable, ...path);
    return change(body, code, binding, isTypedList ? fitted(body, code, binding, changed) : changed);
  };
  if (keys.length > 1 || isTypedList || binding.home) return copying(value, keys);
  // GenLang's own update can work in place, which keeps a loop that fills a map linear.
  const [member, key] = [body.temporary(code), body.temporary(code)];
  const inPlace = [code.setMember(variable, key, member), code.library("frame.watch", variable, code.shared("@frame"))];
  return code.run([
    code.set(member, value),
    code.set(key, keys[0]),
    code.when(code.library("path.isPlain", variable, key), code.run(inPlace), copying(member, [key])),
  ]);
}

/** Replaces a variable's list or map by a changed copy, and with it the element that the variable stands for. */
function change(body: Body, code: Code, binding: Binding, changed: Node): Node {
  const variable = readOf(code, binding);
  const assignment = code.set(variable, held(code, changed));
  binding.isChanged = true;
  if (!binding.home) return assignment;
  const old = body.temporary(code);
  return code.run([code.set(old, variable), assignment, writeBack(body, code, binding.home, old, variable)]);
}

/** What a place holds now, or nil if it is gone. Its keys must be free of effects. */
export const peek = (code: Code, { binding, keys }: Place): Node =>
  keys.reduce((holder, key) => code.library("get", holder, key), code.variable(binding.variable));

/**
 * Stores `changed` in the place, if that still holds `old` itself. Lists, maps and structs are values, so this is how
 * a change within a call, or through a `for` variable, reaches the variable that it is meant for.
 */
export function writeBack(body: Body, code: Code, place: Place, old: Node, changed: Node): Node {
  const write =
    place.keys.length === 0 ? change(body, code, place.binding, changed) : store(body, code, place, changed);
  return code.when(code.library("call.same", peek(code, place), old), write);
}
