/** Tells which type of node a JSON object stands for. */
import { type Json, type JsonObject, member } from "../json/parse.js";
import { SHAPES } from "./shapes.js";

const TYPES = [...Object.keys(SHAPES), "expression"];
const ALIASES = new Map(Object.entries({ seq: "sequence", expr: "expression", get: "ref" }));
export const TYPES_BY_SPELLING = new Map([...TYPES.map((type) => [type.toLowerCase(), type] as const), ...ALIASES]);

export const typeNamed = (spelling: string): string | undefined => TYPES_BY_SPELLING.get(spelling.toLowerCase());

/** The first `type` that names a node type, else the first. A variable may have two. */
export function typeKeyOf({ members }: JsonObject): Json | undefined {
  const types = members.filter(({ key }) => key.value === "type").map(({ value }) => value);
  const naming = (wanted: (type?: string) => unknown) =>
    types.find((value) => value.kind === "string" && wanted(typeNamed(value.value)));
  return types.length > 1 ? (naming((type) => type === "var") ?? naming((type) => type) ?? types[0]) : types[0];
}

/** The type of a node, if it has a known one. An expression may leave it out. */
export function typeOf(json: Json): string | undefined {
  if (json.kind !== "object") return undefined;
  const type = typeKeyOf(json);
  if (type) return type.kind === "string" ? typeNamed(type.value) : undefined;
  return member(json, "op") || member(json, "expr") ? "expression" : undefined;
}

/** Whether this is an object of fields that is no node, such as a roulette's item. */
export const isRecord = (json: Json): json is JsonObject => json.kind === "object" && !typeKeyOf(json) && !typeOf(json);

export function withMember(json: JsonObject, key: string, value: Json): JsonObject {
  return { ...json, members: [...json.members, { key: { kind: "string", value: key, loc: value.loc }, value }] };
}
