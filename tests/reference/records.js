/**
 * The types of columns, and rows as JSON. It infers only records and generated text: any other column that declares no
 * type is written as the value that it holds.
 */
import { Fault } from "../../runtime-lib/fault.js";
import { parseNumber, print } from "../../runtime-lib/printing.js";
import { Dict, DomainValue, List } from "../../runtime-lib/values.js";
import { callFunction } from "./functions.js";
import { applicationOf, bodyOf, isScope, lookUp, wantedBy } from "./scopes.js";

export const isRecord = (scope) => isScope(scope) && scope.node.record === true;

export const columnsOf = (record) =>
  [...record.variables.values()].filter(({ name, declaration }) => declaration.type && !name.startsWith("_"));

/** The record of `record.at(index)`. */
export function soughtBy({ op, left, right }, scope) {
  if (op !== "match" || right.to !== "at" || left.type !== "ref") return undefined;
  const { target } = lookUp(scope, left.to, wantedBy(left));
  return isRecord(target) ? target : undefined;
}

/** The `records` that a node can print and the `most` in one run, or nothing if it can print text. */
function printedBy(node, scope, open) {
  const all = (nodes, combine) => {
    const parts = nodes.map((part) => printedBy(part, scope, open));
    if (parts.includes(undefined)) return undefined;
    return { records: parts.flatMap(({ records }) => records), most: combine(parts.map(({ most }) => most)) };
  };
  const longest = (counts) => Math.max(0, ...counts);
  if (node.type === "text") return node.text.trim() ? undefined : all([], longest);
  if (node.type === "set" || node.type === "effect") return all([], longest);
  if (node.type === "sequence") return all(node.items, (counts) => counts.reduce((sum, count) => sum + count, 0));
  if (node.type === "repetition" || node.type === "delegate") return all([node.value], () => Infinity);
  if (node.type === "option") return all(node.items, longest);
  if (node.type === "roulette" || node.type === "if")
    return all(
      (node.branch ?? node.items).map(({ value }) => value),
      longest,
    );
  const [called] = applicationOf(node);
  const { target, rest = [] } =
    node.type === "ref"
      ? lookUp(scope, node.to, wantedBy(node))
      : called
        ? lookUp(scope, called, "function")
        : { target: scope.inner.get(node) };
  if (!isScope(target) || !target.parent || rest.length > 0 || target.item?.else) return undefined;
  if (isRecord(target)) return { records: [target], most: 1 };
  return open.includes(target) ? { records: [], most: Infinity } : printedBy(bodyOf(target), target, [...open, target]);
}

/** The same, for a node whose value is its record or the list of them. */
export function recordsOf(node, scope) {
  const printed = node.type === "sequence" || !scope.top.hasRecords ? undefined : printedBy(node, scope, []);
  return printed?.records.length > 0 ? printed : undefined;
}

function declaredType(text, scope) {
  const [, word, within] = /^([^(]*)(?:\((.*)\))?$/.exec(text);
  if (word === "decimal") return { kind: word, places: Number(within) };
  if (word === "list") return { kind: word, of: within && declaredType(within, scope) };
  const { target } = lookUp(scope, word, "generator");
  return isRecord(target) ? { kind: "record", records: [target] } : { kind: word };
}

function inferredType(node, scope) {
  const sought = soughtBy(node, scope);
  const { records, most } = sought ? { records: [sought], most: 1 } : (recordsOf(node, scope) ?? {});
  if (records) return most > 1 ? { kind: "list", of: { kind: "record", records } } : { kind: "record", records };
  if (node.op === "?:") return inferredType(node.then, scope) ?? inferredType(node.else, scope);
  if (node.type === "vec") {
    const records = node.items.flatMap((item) => inferredType(item, scope)?.records ?? []);
    return records.length > 0 ? { kind: "list", of: { kind: "record", records } } : undefined;
  }
  return node.generator || ["option", "roulette", "repetition"].includes(node.type) ? { kind: "str" } : undefined;
}

export const columnType = ({ owner, declaration: { varType, value } }) =>
  varType === undefined ? inferredType(value, owner) : declaredType(varType, owner);

function need(isMet) {
  if (!isMet) throw new Fault("TYPE_MISMATCH", "the value does not fit its column");
}

export function numberIn(value) {
  const number = typeof value === "string" ? parseNumber(value) : value instanceof DomainValue ? value.number : value;
  return Number.isFinite(number) ? number : undefined;
}

export function fit(value, type, way) {
  if (value === null || !type) return value;
  const number = numberIn(value);
  switch (type.kind) {
    case "str":
      need(!(value instanceof List));
      return value instanceof Dict ? value : print(value, way);
    case "int":
    case "num":
      need(type.kind === "int" ? Number.isSafeInteger(number) : number !== undefined);
      return number;
    case "decimal": {
      need(number !== undefined);
      const rounded = callFunction("round", [number, type.places], way);
      need(Math.abs(rounded) < 10 ** (15 - type.places));
      return rounded;
    }
    case "bool":
      need(!(value instanceof List) && ["true", "false"].includes(print(value, way)));
      return print(value, way) === "true";
    case "date":
    case "timestamp":
      need(typeof value === "string");
      return callFunction(`as_${type.kind}`, [value], way);
    case "list":
      need(value instanceof List);
      return new List(value.items.map((item) => fit(item, type.of, way)));
    default:
      need(value instanceof Dict);
      return value;
  }
}

export function jsonOf(value, type, way) {
  if (value === null) return "null";
  if (type?.kind === "str") return JSON.stringify(print(value, way));
  if (type?.kind === "decimal") return callFunction("fixed", [value, type.places], way);
  if (type?.kind === "list") return `[${value.items.map((item) => jsonOf(item, type.of, way))}]`;
  if (type?.kind !== "record") return callFunction("json", [value], way);
  const columns = new Map(type.records.flatMap(columnsOf).map((column) => [column.name, columnType(column)]));
  const member = ([name, own]) => `${JSON.stringify(name)}:${jsonOf(value.entries.get(name) ?? null, own, way)}`;
  return `{${Array.from(columns, member)}}`;
}
