/** The ways in which a step gives a value. Each is read as the expression that says the same. */

import type { Loc } from "../../genson/nodes.js";
import { type Json, type JsonObject, type JsonString, locWithin, member } from "../../json/parse.js";
import type { Syntax } from "./syntax.js";
import { type Unit, wordFrom } from "./unit.js";

export const VALUE_KEYS = ["value", "expr", "with", "call", "args", "new"];

const dataOf = (json: Json): Syntax => ({ kind: "data", json, loc: json.loc });

/** Stands in for a value that was refused. */
const placeholder = (loc: Loc): Syntax => ({ kind: "list", items: [], loc });

const isConstruction = (json: Json): boolean =>
  json.kind === "object" &&
  member(json, "new")?.kind === "string" &&
  json.members.every(({ key }) => key.value === "new" || key.value === "with");

/** What stands under `with`: every string in it is an expression. */
export function computed(unit: Unit, json: Json): Syntax {
  const { loc } = json;
  if (json.kind === "object" && isConstruction(json)) return givenValue(unit, json);
  if (json.kind === "array") return { kind: "list", items: json.items.map((item) => computed(unit, item)), loc };
  if (json.kind !== "object") return unit.syntax(json);
  const entries = json.members.map(({ key, value }) => ({ key: dataOf(key), value: computed(unit, value) }));
  return { kind: "map", entries, loc };
}

/** The target of a `set` or a `call`. Without brackets it is split at its dots, so a key may hold any character. */
export function pathOf(unit: Unit, string: JsonString): Syntax {
  if (!/^[^\s[(?.][^[(?]{0,999}$/.test(string.value)) return unit.syntax(string);
  const [name, ...keys] = string.value.split(".");
  let end = name.length;
  let path: Syntax = { kind: "name", name, loc: locWithin(string, 0, end) };
  for (const key of keys) {
    const loc = locWithin(string, end + 1, end + 1 + key.length);
    const value = /^\d{1,9}$/.test(key) && `${Number(key)}` === key ? Number(key) : key;
    end += 1 + key.length;
    path = { kind: "member", holder: path, key: { kind: "constant", value, loc }, loc: locWithin(string, 0, end) };
  }
  return path;
}

function callOf(unit: Unit, step: JsonObject, key: "call" | "new"): Syntax {
  const target = unit.optional("string", step, key);
  const given = member(step, "with");
  const literals = unit.optional("array", step, "args");
  if (given && literals) unit.error("SYNTAX", '"with" and "args" cannot both be given', literals.loc);
  if (!target) return placeholder(step.loc);
  const constructs = key === "new";
  const call = { kind: "call" as const, callee: pathOf(unit, target), constructs, loc: target.loc };
  // A list or a map that is given to a field is data, as in the reference implementation.
  const argument = (json: Json) => (constructs && !isConstruction(json) ? unit.syntax(json) : computed(unit, json));
  if (!given) return { ...call, args: literals?.items.map(dataOf) ?? [] };
  if (given.kind === "array") return { ...call, args: given.items.map(argument) };
  const members = unit.entries(step, "with");
  return { ...call, args: members.map(({ value }) => argument(value)), names: members.map(({ key }) => wordFrom(key)) };
}

export function givenValue(unit: Unit, step: JsonObject): Syntax {
  const has = (key: string) => member(step, key) !== undefined;
  const takesArguments = has("call") || has("new");
  const modes = (takesArguments ? ["call", "new", "value", "expr"] : ["value", "expr", "with"]).filter(has);
  if (modes.length !== 1) {
    const found = modes.length === 0 ? "none" : modes.map((mode) => `"${mode}"`).join(" and ");
    unit.error(
      "SYNTAX",
      `this needs just one of "value", "expr", "with", "call" and "new", but has ${found}`,
      step.loc,
    );
    return placeholder(step.loc);
  }
  const [mode] = modes;
  const json = member(step, mode) as Json;
  if (mode === "call" || mode === "new") return callOf(unit, step, mode);
  if (mode === "with") return computed(unit, json);
  return mode === "expr" ? unit.syntax(json) : dataOf(json);
}

/** An object is a value mode if it has only the keys of one, and is otherwise returned as it stands. */
export function returnedValue(unit: Unit, json: Json): Syntax {
  const keys = json.kind === "object" ? json.members.map(({ key }) => key.value).filter((key) => key !== "_c") : [];
  const isMode = keys.some((key) => key !== "args") && keys.every((key) => VALUE_KEYS.includes(key));
  return json.kind === "object" && isMode ? givenValue(unit, json) : unit.syntax(json);
}
