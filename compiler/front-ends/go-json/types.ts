/** Declared types, and the checks that hold values to them. */
import type { Kind } from "../../../runtime-lib/go-json/objects.js";
import type { Node } from "../../genson/nodes.js";
import { variableName } from "../../genson/path.js";
import type { Json } from "../../json/parse.js";
import type { Body } from "./body.js";
import { type Code, kindOfNode, known } from "./code.js";
import type { Type, Unit } from "./unit.js";

export const ANY: Type = { text: "any" };

const SPELLINGS = new Map(
  Object.entries({
    any: ["any", "interface{}", "void"],
    string: ["string"],
    int: ["int", "integer", "int64"],
    float: ["float", "number", "float64"],
    bool: ["bool", "boolean"],
    map: ["map", "object"],
    "[]any": ["array", "list"],
    func: ["func", "function", "fn"],
  }).flatMap(([text, spellings]) => spellings.map((spelling) => [spelling, text])),
);

const KINDS = new Map<string, Kind>(
  Object.entries({ int: "number", float: "number", string: "string", bool: "bool", map: "map", func: "func" }),
);

export const allowsNil = (text: string): boolean => text === "any" || text.startsWith("?");

export const kindOfType = (text = "any"): Kind | undefined => (text.startsWith("[]") ? "array" : KINDS.get(text));

export const mayHaveMembers = (kind?: Kind): boolean => kind === undefined || kind === "array" || kind === "map";

/** A type that nothing defines is an error in a field, and elsewhere takes anything, as in go-json's own engine. */
export function readType(unit: Unit, json: Json | undefined, isField = false): Type | undefined {
  const string = unit.expect("string", json, "a type");
  if (!string) return undefined;
  const [, prefix, name] = /^((?:\??\[\]){0,200}\??)(.*)$/s.exec(string.value) as string[];
  const builtIn = SPELLINGS.get(name.startsWith("map[") ? "map" : name);
  if (builtIn) return { text: prefix + builtIn };
  const path = name.split(".");
  const struct = unit.callee(path);
  if (struct?.signature.role === "struct") {
    return { text: prefix + struct.signature.returns, struct: prefix.includes("[]") ? undefined : struct };
  }
  if (!unit.isLost(path) && !unit.constants.get(name)?.members) {
    const hint = unit.suggest(name, SPELLINGS.keys()) ?? unit.suggest(path[path.length - 1], unit.siblings(path));
    if (isField) unit.error("UNKNOWN_TYPE", `no type is named "${name}"`, string.loc, hint);
    else unit.reporter.warning("UNKNOWN_TYPE", `no type is named "${name}", so this takes any value`, string.loc, hint);
  }
  return ANY;
}

export function refuseNil(unit: Unit, value: Node, type: string, what: string): void {
  if (kindOfNode(value) !== "nil" || allowsNil(type)) return;
  const hint = `declare it as "?${type}" to let it be nil`;
  unit.error("TYPE_MISMATCH", `${what} is of type ${type}, and cannot take nil`, value.loc, hint);
}

/** Where a struct is declared, a plain map becomes an instance of it, with its defaults and its methods. */
export function adopted(body: Body, code: Code, value: Node, { struct }: Type): Node {
  if (!struct) return value;
  const held = body.temporary(code);
  const fields = struct.signature.params.map(({ name }) => code.library("struct.given", held, variableName(name)));
  const instance = code.invoke("function", struct.path, fields);
  return code.run([code.set(held, value)], code.when(code.library("struct.isPlain", held), instance, held));
}

/** The value, once it is known to fit the type. `what` names its holder in messages. */
export function checked(body: Body, code: Code, value: Node, type: Type, what: string): Node {
  refuseNil(body.unit, value, type.text, what);
  const kind = kindOfType(type.text);
  const isProven = kind && kind === kindOfNode(value) && kind !== "array" && type.text !== "int";
  if (isProven || type.text === "any") return value;
  return known(kind, code.library("type.check", adopted(body, code, value, type), type.text, what));
}
