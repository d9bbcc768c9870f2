/** Reads the value of one field of a Genson node, in each form that it may take. */

import { type Json, type JsonObject, member } from "../json/parse.js";
import { LARGEST_FIGURE } from "../keywords.js";
import { ref } from "./build.js";
import type { Node, Pattern, Picking } from "./nodes.js";
import { variableName } from "./path.js";
import { operatorNamed } from "./read-expression.js";
import { readPath } from "./read-path.js";
import { readBody, readDeclarations, readParameters, readVariables } from "./read-scope.js";
import { readCells, readWeights } from "./read-table.js";
import { isRecord, typeOf, withMember } from "./read-type.js";
import type { Reader } from "./reader.js";
import { COMPARISONS, type Holds, PICKING, type Shape } from "./shapes.js";

type Interval = [number, number];

const NUMBER = /^\s*[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|0x[\da-f]+|0b[01]+|0o[0-7]+)\s*$/i;
const COMPARISON_OPERATORS = ["==", "!=", "<", "<=", ">", ">="];

/** A list of one may be written without its brackets. */
export const listed = (json: Json): Json[] => (json.kind === "array" ? json.items : [json]);

/** The field's canonical value, or nothing after a fault. `subject` is its key, in quotes. */
export function readField(reader: Reader, holds: Holds, json: Json, subject: string): unknown {
  const refuse = (wanted: string) => void reader.mismatch(subject, wanted, json);
  if (typeof holds === "object") {
    if ("oneOf" in holds) return readChoice(reader, holds.oneOf, json, subject);
    if ("record" in holds)
      return json.kind === "object" ? reader.fields(json, holds.record, subject) : refuse("an object");
    if (json.kind !== "array") return refuse("a list");
    return json.items.flatMap((row) => readRow(reader, row, holds.rows, holds.bare, `this item of ${subject}`) ?? []);
  }
  switch (holds) {
    case "node":
      return reader.node(json);
    case "nodes":
      return json.kind === "array" || json.kind === "object" ? reader.nodes(listed(json)) : refuse("a list");
    case "weight":
      return readWeight(reader, json);
    case "count": {
      const count = readWeight(reader, json);
      const isBare = json.kind !== "object" && count.type === "literal" && isNatural(count.value);
      return isBare ? count.value : count;
    }
    case "operand":
      return readOperand(reader, json);
    case "operands":
      return json.kind === "array" ? json.items.map((item) => readOperand(reader, item)) : refuse("a list");
    case "function":
      return readFunction(reader, json);
    case "pipe": {
      const [first, ...rest] = isBareReference(json) ? [json] : listed(json);
      if (!first) return void reader.fault(`${subject} must start with the filter or matcher to apply`, json.loc);
      const name = readFunction(reader, first);
      return name && [name, ...rest.map((argument) => readOperand(reader, argument))];
    }
    case "body":
      return readBody(reader, json);
    case "variables":
      return readVariables(reader, json, subject);
    case "parameters":
      return json.kind === "array" ? readParameters(reader, json, subject) : refuse("a list");
    case "cells":
      return json.kind === "array" ? readCells(reader, json) : refuse("a list");
    case "weights":
      return json.kind === "array" ? readWeights(reader, json) : refuse("a list");
    case "declarations":
      return readDeclarations(reader, json, subject);
    case "pattern":
      return readPattern(reader, json);
    case "patterns":
      return json.kind === "array" ? json.items.flatMap((item) => readPattern(reader, item) ?? []) : refuse("a list");
    case "comparison":
      return readComparison(reader, json);
    case "interval":
      return readInterval(reader, json);
    case "intervals":
      return (isPair(json) ? [json] : listed(json)).map((item) => readInterval(reader, item) ?? [0, 0]);
    case "string":
      return json.kind === "string" ? json.value : refuse("a string");
    case "strings":
      if (json.kind !== "array") return refuse("a list");
      return json.items.flatMap((item) => readField(reader, "string", item, `each item of ${subject}`) ?? []);
    case "text":
      return json.kind === "string" || json.kind === "number" ? String(json.value) : refuse("a string");
    case "boolean":
      return json.kind === "boolean" ? json.value : refuse("true or false");
    case "natural":
      if (json.kind === "number" && isNatural(json.value)) return json.value;
      return void reader.fault(`${subject} must be a whole number, from 0`, json.loc);
    case "figure":
      if (json.kind === "number" && isNatural(json.value) && json.value >= 1 && json.value <= LARGEST_FIGURE)
        return json.value;
      return void reader.fault(`${subject} must be a whole number, from 1 to a billion`, json.loc);
    case "pick":
      return json.kind === "object" ? readPicking(reader, json, subject) : refuse("an object");
    case "constant":
      if (json.kind === "number") return reader.finite(json);
      return json.kind === "boolean" || json.kind === "null" ? json.value : refuse("a number, a boolean or null");
  }
}

const isNatural = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

function readPicking(reader: Reader, json: JsonObject, subject: string): Picking | undefined {
  const pick: Picking = reader.fields(json, PICKING, subject) ?? {};
  if (pick.count !== undefined && pick.mode !== "fresh")
    return void reader.fault('"count" goes only with the mode "fresh"', member(json, "count")?.loc ?? json.loc);
  if (pick.mode || pick.best) return pick;
  const mode = member(json, "mode");
  if (!mode || mode.kind === "null")
    reader.fault(`${subject} has no "mode"`, json.loc, 'give it a "mode", or "best": true');
  return undefined;
}

function readChoice(reader: Reader, choices: readonly string[], json: Json, subject: string): string | undefined {
  if (json.kind === "string" && choices.includes(json.value)) return json.value;
  const hint = json.kind === "string" ? reader.suggest(json.value, choices) : undefined;
  reader.fault(`${subject} must be one of ${choices.map((choice) => `"${choice}"`).join(", ")}`, json.loc, hint);
  return undefined;
}

export function readRow(reader: Reader, json: Json, shape: Shape, bare: string | undefined, subject: string) {
  const { loc } = json;
  const empty: JsonObject = { kind: "object", members: [], loc };
  const row = bare === undefined || isRecord(json) ? json : withMember(empty, bare, json);
  if (row.kind !== "object") return void reader.mismatch(subject, "an object", json);
  const fields = reader.fields(row, shape, subject);
  return fields && { ...fields, loc };
}

function readWeight(reader: Reader, json: Json): Node {
  if (json.kind !== "string" || !NUMBER.test(json.value)) return readOperand(reader, json);
  const size = Number(json.value.trim().replace(/^[+-]/, ""));
  return reader.node({ kind: "number", value: json.value.trim()[0] === "-" ? -size : size, loc: json.loc });
}

const isBareReference = (json: Json): boolean =>
  json.kind === "array" &&
  json.items.length === 2 &&
  json.items.every((item, i) => item.kind === "string" && (i > 0 || item.value === "ref"));

export function readOperand(reader: Reader, json: Json): Node {
  const path = isBareReference(json) ? listed(json)[1] : undefined;
  return path?.kind === "string" ? readPath(reader, path, json.loc) : reader.value(json);
}

function readFunction(reader: Reader, json: Json): Node | undefined {
  const name = json.kind === "string" ? ref(json.value, json.loc) : readOperand(reader, json);
  if (name.type === "ref") return name;
  reader.fault(
    "this must name a filter, a matcher or a domain",
    json.loc,
    'for example: {"type": "ref", "to": "upper"}',
  );
  return undefined;
}

function readPattern(reader: Reader, json: Json): Pattern | undefined {
  const { loc } = json;
  if (json.kind === "null") return { type: "pattern", loc };
  // An `expr` without a type is a comparison here, and no expression.
  const isPattern =
    json.kind === "object" && (typeOf(json) === "pattern" || !(member(json, "type") || member(json, "op")));
  if (!isPattern) {
    const expr = readComparison(reader, json);
    return expr && { type: "pattern", expr, loc };
  }
  const pattern = reader.within(json, () => reader.shaped("pattern", json));
  if (pattern?.bind !== undefined && !pattern.bind.startsWith("$")) pattern.bind = `$${variableName(pattern.bind)}`;
  return pattern;
}

/** `["lt", 3]`, or else a value that the argument must equal. */
function readComparison(reader: Reader, json: Json): Pattern["expr"] {
  const [first, second, third] = isBareReference(json) ? [json] : listed(json);
  if (first && !second) return ["eq", readOperand(reader, first)];
  const operator = first?.kind === "string" && !third ? operatorNamed(first.value) : "";
  const comparison = COMPARISONS[COMPARISON_OPERATORS.indexOf(operator)];
  if (comparison) return [comparison, readOperand(reader, second)];
  reader.fault(`a comparison is one of ${COMPARISONS.join(", ")}, then a value`, json.loc, 'for example: ["eq", 1]');
  return undefined;
}

const isPair = (json: Json): boolean =>
  json.kind === "array" && json.items.length === 2 && json.items.every((item) => item.kind === "number");

function readInterval(reader: Reader, json: Json): Interval | undefined {
  if (json.kind !== "number" && !isPair(json))
    return void reader.fault("a range is a number, or a list of two", json.loc);
  const [low, high = low] = listed(json).map((end) => reader.finite(end as Json & { kind: "number" }));
  if (low <= high) return [low, high];
  reader.fault(`this range is empty, since ${low} is above ${high}`, json.loc, `write [${high}, ${low}]`);
  return undefined;
}
