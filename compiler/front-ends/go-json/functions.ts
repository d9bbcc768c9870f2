/** Functions, structs with their methods, and the top-level steps. Each becomes a Genson `function`. */

import type { Node } from "../../genson/nodes.js";
import type { FunctionNode, Parameter } from "../../genson/procedures.js";
import { type Json, type JsonMember, type JsonObject, member } from "../../json/parse.js";
import { type Binding, Body, readOf } from "./body.js";
import { closureOf } from "./closures.js";
import { Code, known } from "./code.js";
import { expression } from "./expressions.js";
import { readReturning } from "./steps.js";
import type { Word } from "./syntax.js";
import { ANY, adopted, allowsNil, kindOfType, mayHaveMembers, readType } from "./types.js";
import type { Type } from "./unit.js";
import { type Callee, type Unit, wordFrom } from "./unit.js";

/** A parameter, a struct's field or an input. */
export interface Slot extends Word {
  type: Type;
  fallback?: Json;
}

/** The name of the function that holds the top-level steps. No program can spell it. */
export const MAIN = "the program";

export function readSlots(unit: Unit, entries: JsonMember[], areFields = false): Slot[] {
  const slots = new Map<string, Slot>();
  for (const { key, value } of entries) {
    const isLong = value.kind === "object";
    const type = readType(unit, isLong ? member(value, "type") : value, areFields) ?? ANY;
    if (slots.has(key.value)) unit.error("DUPLICATE_NAME", `"${key.value}" is declared twice`, key.loc);
    slots.set(key.value, { ...wordFrom(key), type, fallback: isLong ? member(value, "default") : undefined });
  }
  return [...slots.values()];
}

export const parameterOf = ({ name, type, fallback, loc }: Slot): Parameter => ({
  name: `$${name}`,
  varType: type.text,
  ...((fallback || allowsNil(type.text)) && { optional: true }),
  loc,
});

/** The argument, or the default if it was left out. */
function supplied(body: Body, code: Code, given: Node, { type, fallback }: Slot): Node {
  const otherwise = fallback && expression(body, body.unit.syntax(fallback));
  return adopted(
    body,
    code,
    otherwise ? code.when(code.library("call.isAbsent", given), otherwise, given) : given,
    type,
  );
}

/** Declares parameters, and gives the steps that fill in and check them. A default sees the parameters before it. */
function parameters(body: Body, slots: Slot[], owner: string): [Binding[], Node[]] {
  const bindings = slots.map(({ name, type }) => body.reserve(name, { type, kind: kindOfType(type.text) }));
  const checks = slots.map((slot, index) => {
    const code = new Code(slot.loc);
    const binding = bindings[index];
    const value = supplied(body, code, code.variable(binding.variable), slot);
    const what = `the parameter "${slot.name}" of ${owner}`;
    bindings[index] = body.declare(slot, binding);
    return code.set(readOf(code, binding), code.library("type.check", value, slot.type.text, what));
  });
  return [bindings, checks];
}

/** A parameter, or `self`, within which a change is the caller's too. */
interface Loan {
  position: number | null;
  binding: Binding;
}

function loansOf(body: Body, code: Code, bindings: Binding[]): Loan[] {
  return bindings.flatMap((binding, position) => {
    if (!mayHaveMembers(binding.kind)) return [];
    binding.former = body.temporary(code);
    return [{ position, binding }];
  });
}

/** Runs the steps, and gives their result together with whatever they changed that is the caller's. */
function outcomeOf(body: Body, code: Code, loans: Loan[], [steps, result]: [Node[], Node]): [Node[], Node] {
  const setup: Node[] = [];
  const mayDiffer: Node[] = [];
  const parts = loans.flatMap(({ position, binding }) => {
    const { name, former } = binding;
    if (!binding.isChanged) {
      if (former) setup.push(code.set(former, null));
      return [];
    }
    const [variable, original] = [readOf(code, binding), body.temporary(code)];
    setup.push(code.set(original, variable));
    if (former) setup.push(code.set(former, code.library("call.absent")));
    const argument = former ? code.when(code.library("call.isAbsent", former), variable, former) : variable;
    for (const test of ["isList", "hasKeys"]) mayDiffer.push(code.builtin(test, original));
    return [name, position, argument, original].map((part) => code.node(part));
  });
  if (parts.length === 0) return [[...setup, ...steps], result];
  // Only an argument with members can have changed.
  const finished = code.invoke("library", "call.finish", [result, ...parts]);
  return [[...setup, ...steps], code.when(code.any(mayDiffer), finished, result)];
}

/** A method that declares no result and returns none gives `self`, so that calls can chain. */
function stepsOf(body: Body, json: JsonObject, path: string, self?: Node): [Node[], Node] {
  const { unit } = body;
  const type = readType(unit, member(json, "returns"));
  unit.warnOfStrays(json, ["params", "returns", "steps", "description"], "a function");
  return readReturning(
    body,
    new Code(json.loc),
    unit.required(json, "steps"),
    `${path}.steps`,
    type,
    type ? undefined : self,
  );
}

export function readFunction(unit: Unit, { name, loc }: Word, slots: Slot[], json: JsonObject): FunctionNode {
  const body = new Body(unit);
  const code = new Code(json.loc);
  const [bindings, checks] = parameters(body, slots, name);
  const [steps, outcome] = outcomeOf(
    body,
    code,
    loansOf(body, code, bindings),
    stepsOf(body, json, `functions.${name}`),
  );
  const value = code.run([...checks, ...steps], outcome);
  return { type: "function", name, params: slots.map(parameterOf), value, loc };
}

function readMethod(unit: Unit, struct: string, isFrozen: boolean, key: string, json: JsonObject): Node {
  const body = new Body(unit);
  const code = new Code(json.loc);
  const name = `${struct}.${key}`;
  const hidden = [body.provide(""), body.provide("self", { kind: "map", guard: isFrozen ? "frozen self" : "self" })];
  const [bindings, checks] = parameters(body, readSlots(unit, unit.entries(json, "params")), name);
  const loans = [{ position: null, binding: hidden[1] }, ...loansOf(body, code, bindings)];
  const run = stepsOf(body, json, `structs.${struct}.methods.${key}`, readOf(code, hidden[1]));
  const [steps, outcome] = outcomeOf(body, code, loans, run);
  return closureOf(unit, code, { name, hidden, bindings, value: code.run([...checks, ...steps], outcome) });
}

/** A struct is the function that makes its instances. */
export function readStruct(unit: Unit, { name, loc }: Word, slots: Slot[], json: JsonObject): FunctionNode {
  const body = new Body(unit);
  const code = new Code(loc);
  const frozen = unit.optional("boolean", json, "frozen")?.value ?? false;
  unit.warnOfStrays(json, ["fields", "methods", "frozen", "description"], "a struct");
  const methods = unit.entries(json, "methods").flatMap(({ key, value }): [string, Node][] => {
    const method = unit.expect("object", value, "a method");
    return method ? [[key.value, readMethod(unit, name, frozen, key.value, method)]] : [];
  });
  const fields = code.map(slots.map((slot) => [slot.name, slot.type.text]));
  const shape = code.map(Object.entries({ name, frozen, fields, methods: code.map(methods) }));
  const variables = slots.map((slot) => readOf(code, body.reserve(slot.name)));
  const values = slots.map((slot, index) => supplied(body, new Code(slot.loc), variables[index], slot));
  const value = code.invoke("library", "struct.new", [shape, ...values]);
  return { type: "function", name, role: "struct", params: slots.map(parameterOf), returns: name, value, loc };
}

/** A struct of another file, exported again under this name. */
export function aliasOf({ name, loc }: Word, { path, signature }: Callee): FunctionNode {
  const code = new Code(loc);
  const params = signature.params.map((param) => ({ ...param, loc }));
  const args = params.map((param) => code.variable(param.name.slice(1)));
  const value = code.invoke("function", path, args);
  return { type: "function", name, role: "struct", params, returns: signature.returns, value, loc };
}

/** A declared input is checked if it is given, takes its default if not, and can be read by its bare name. */
function inputs(body: Body, code: Code, root: JsonObject): Node[] {
  const { unit } = body;
  const input = readOf(code, body.provide("input", { kind: "map" }));
  const given = code.shared("@input");
  const whole = code.when(
    code.builtin("isNil", given),
    code.map([]),
    code.library("type.check", given, "map", "the input"),
  );
  const fields = readSlots(unit, unit.entries(root, "input")).flatMap((slot) => {
    const code = new Code(slot.loc);
    const isGiven = code.library("has", input, slot.name);
    const value = supplied(body, code, code.library("struct.given", input, slot.name), slot);
    const fitted = code.library("type.check", value, slot.type.text, `the input "${slot.name}"`);
    const update = code.set(input, code.library("path.set", fitted, input, slot.name));
    const isFree = slot.name !== "input" && !unit.constants.has(slot.name);
    const bare = isFree
      ? [code.set(readOf(code, body.provide(slot.name)), code.builtin("index", input, slot.name))]
      : [];
    return [slot.fallback ? update : code.when(isGiven, update), ...bare];
  });
  return [code.set(input, whole), ...fields];
}

/** It gives what the steps return, as the text to print. */
export function readMain(unit: Unit, root: JsonObject, json: Json): FunctionNode {
  const body = new Body(unit);
  const code = new Code(json.loc);
  const setup = inputs(body, code, root);
  const [steps, result] = readReturning(body, code, json, "steps");
  const value = code.run([...setup, ...steps], known("string", code.library("as.output", result)));
  return { type: "function", name: MAIN, role: "program", params: [], value, loc: json.loc };
}
