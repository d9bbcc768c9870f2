/** Tells the kinds of step apart, and reads the simple ones. */

import type { Node, Ref } from "../../genson/nodes.js";
import { type Json, type JsonObject, member } from "../../json/parse.js";
import type { Body, Place } from "./body.js";
import { readIf, readMatch, readSwitch } from "./branches.js";
import { Code } from "./code.js";
import { expression } from "./expressions.js";
import { readAssert, readError, readParallel, readRetry, readTry, sleep } from "./failures.js";
import { readLimits } from "./limits.js";
import { readFor, readLoopExit, readWhile } from "./loops.js";
import { refuseUndefined } from "./names.js";
import { define, refuseConstant, store } from "./places.js";
import { Step } from "./step.js";
import type { Syntax, Word } from "./syntax.js";
import { allowsNil, checked, readType } from "./types.js";
import type { Type } from "./unit.js";
import { COMMENT } from "./unit.js";
import { computed, givenValue, pathOf, returnedValue, VALUE_KEYS } from "./values.js";

/** Past this length a step's name keeps only its end, so that long keys cannot multiply. */
const LONGEST_PATH = 200;

function readLet({ body, unit, code, json }: Step): Node {
  const word = unit.word(member(json, "let"), '"let"');
  const value = expression(body, givenValue(unit, json));
  return word ? define(body, code, word, value, readType(unit, member(json, "type"))) : value;
}

/** The variable that a `set` may change, or change within. */
export function settable(body: Body, word: Word, isWhole: boolean): Place["binding"] | undefined {
  const { unit } = body;
  const { name, loc } = word;
  const binding = body.find(name);
  if (!binding) return refuseConstant(body, word) ? undefined : refuseUndefined(body, word);
  if (binding.guard === "parent") {
    const hint = 'return a value from the branch, and take it from "into"';
    return unit.error("PARALLEL_WRITE", `a parallel branch cannot change the parent's variable "${name}"`, loc, hint);
  }
  if (binding.guard && isWhole) return unit.error("CONST_REASSIGN", "self cannot be replaced, only its fields", loc);
  if (binding.guard === "frozen self")
    return unit.error("FROZEN_STRUCT", "this struct is frozen, so it cannot change", loc);
  return binding;
}

function placeOf(body: Body, target: Syntax, isWhole: boolean): Place | undefined {
  if (target.kind === "name") {
    const binding = settable(body, target, isWhole);
    return binding && { binding, keys: [] };
  }
  if (target.kind === "data") return undefined;
  if (target.kind !== "member" || target.optional) {
    return body.unit.error("SYNTAX", "only a variable, or a member of one, can be set", target.loc);
  }
  const place = placeOf(body, target.holder, false);
  place?.keys.push(expression(body, target.key));
  return place;
}

function readSet({ body, unit, json }: Step): Node {
  const target = unit.optional("string", json, "set");
  const place = target && placeOf(body, pathOf(unit, target), true);
  const value = expression(body, givenValue(unit, json));
  return place ? store(body, new Code(target.loc), place, value) : value;
}

function readReturn({ body, unit, code, json }: Step): Node {
  const value = expression(body, returnedValue(unit, member(json, "return") as Json));
  if (!body.ending) return value;
  const { result, type } = body.ending;
  const fitted = type ? checked(body, new Code(value.loc), value, type, "the result") : value;
  return code.run([code.set(result, fitted), body.jump(code, body.ending)]);
}

function readLog(step: Step): Node {
  const { body, unit, code, json } = step;
  const given = member(json, "log");
  const entry = given?.kind === "object" ? step.part(given, "log", ["message", "level", "data"]) : undefined;
  const message = code.library("string", entry ? entry.value("message", "") : step.value("log"));
  const level = entry ? code.library("string", entry.value("level", "info")) : "info";
  const data = entry && member(entry.json, "data");
  return code.host(["log", "write"], [level, message, data ? expression(body, computed(unit, data)) : null]);
}

/** By the key that marks each kind, in the order in which they are tried: its other keys, and its reader. */
const KINDS: [string, string[], (step: Step) => Node][] = [
  ["let", [...VALUE_KEYS, "type"], readLet],
  ["set", VALUE_KEYS, readSet],
  ["if", ["then", "elif", "else"], (step) => readIf(step)],
  ["switch", ["cases"], (step) => readSwitch(step)],
  ["match", ["cases"], (step) => readMatch(step)],
  ["for", ["in", "range", "index", "steps"], (step) => readFor(step)],
  ["while", ["steps"], (step) => readWhile(step)],
  ["return", [], readReturn],
  ["call", ["with", "args"], ({ body, unit, json }) => expression(body, givenValue(unit, json))],
  ["try", ["catch", "finally"], (step) => readTry(step)],
  ["error", [], (step) => readError(step)],
  ["log", [], readLog],
  ["parallel", ["join", "on_error", "into"], (step) => readParallel(step)],
  ["break", [], (step) => readLoopExit(step, "break")],
  ["continue", [], (step) => readLoopExit(step, "continue")],
  ["sleep", [], (step) => sleep(step, step.value("sleep"))],
  ["retry", [], (step) => readRetry(step)],
  ["assert", ["message"], (step) => readAssert(step)],
];

function readStep(body: Body, json: JsonObject, path: string): Node | undefined {
  const { unit } = body;
  const kind = KINDS.find(([key]) => member(json, key));
  if (!kind) {
    const stranger = json.members.find(({ key }) => key.value !== COMMENT)?.key;
    if (!stranger)
      return json.members.length > 0 ? undefined : unit.error("UNKNOWN_STEP", "this step is empty", json.loc);
    const hint = unit.suggest(
      stranger.value,
      KINDS.map(([key]) => key),
    );
    return unit.error("UNKNOWN_STEP", `unknown step type "${stranger.value}"`, stranger.loc, hint);
  }
  const [key, others, read] = kind;
  const name = path.length > LONGEST_PATH ? `…${path.slice(-LONGEST_PATH)}` : path;
  const limits = member(json, "limits") && { limits: readLimits(unit, json) };
  unit.warnOfStrays(json, [key, ...others, "limits"], `this "${key}" step`);
  unit.count(1, json.loc);
  return { type: "step", name, ...limits, value: read(new Step(body, json, name)), loc: json.loc };
}

/** A list of steps, in a scope of its own. */
export function readSteps(body: Body, json: Json | undefined, path: string): Node[] {
  const items = body.unit.expect("array", json, "a list of steps")?.items ?? [];
  return body.scoped(() =>
    items.flatMap((item, index) => {
      const step = body.unit.expect("object", item, "a step");
      return (step && readStep(body, step, `${path}[${index}]`)) ?? [];
    }),
  );
}

/** The steps of a function or a branch. They leave what they return, or else `otherwise` or nil, in `result`. */
export function readReturning(
  body: Body,
  code: Code,
  json: Json | undefined,
  path: string,
  type?: Type,
  otherwise?: Node,
): [Node[], Ref] {
  const result = body.temporary(code);
  // Real programs return nil for "not found", whatever type they declare.
  const lenient = type && (allowsNil(type.text) ? type : { ...type, text: `?${type.text}` });
  const ending = { ...body.target("return"), result, type: lenient };
  body.ending = ending;
  const steps = readSteps(body, json, path);
  if (otherwise || !body.hasShield) steps.push(code.set(result, otherwise ?? null));
  return [[...(body.hasShield ? [code.set(result, null)] : []), code.block(ending.label, steps)], result];
}
