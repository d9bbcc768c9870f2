/** Parsed JSON, and what the front ends ask of it. */
import type { Loc } from "../genson/nodes.js";

export type Json =
  | JsonObject
  | JsonArray
  | JsonString
  /** JSON5 allows `Infinity` and `NaN`. */
  | { kind: "number"; value: number; loc: Loc }
  | { kind: "boolean"; value: boolean; loc: Loc }
  | { kind: "null"; value: null; loc: Loc };

export interface JsonObject {
  kind: "object";
  /** In the order written. A key may be there more than once. */
  members: JsonMember[];
  loc: Loc;
}

export interface JsonMember {
  key: JsonString;
  value: Json;
}

export interface JsonArray {
  kind: "array";
  items: Json[];
  loc: Loc;
}

export interface JsonString {
  kind: "string";
  value: string;
  /** Its quotes included. */
  loc: Loc;
  /** Two numbers for each escape: where it ends in `value`, and where it ends in the file. */
  anchors?: number[];
}

/** The value of a key. Of several, the last counts, as in JavaScript. */
export function member(object: JsonObject, key: string): Json | undefined {
  return object.members.findLast((candidate) => candidate.key.value === key)?.value;
}

function fileOffset({ anchors = [], loc }: JsonString, offset: number): number {
  let low = 0;
  let high = anchors.length / 2;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (anchors[2 * middle] <= offset) low = middle + 1;
    else high = middle;
  }
  const found = low === 0 ? loc.start + 1 + offset : anchors[2 * low - 1] + offset - anchors[2 * low - 2];
  return Math.min(found, loc.end);
}

/** Where `string.value.slice(start, end)` stands in the file. */
export function locWithin(string: JsonString, start: number, end: number): Loc {
  return { start: fileOffset(string, start), end: fileOffset(string, end) };
}

/** What a value is, for a message: "a list", "null". */
export function describeJson({ kind }: Json): string {
  const words = { object: "an object", array: "a list", string: "a string", number: "a number", boolean: "a boolean" };
  return kind === "null" ? kind : words[kind];
}

const GO_JSON_KEYS = ["steps", "functions", "structs", "constants", "enums", "routes", "import", "input", "limits"];
const GENSON_KEYS = ["items", "value", "text", "to", "path", "op", "expr", "branch", "default", "entry", "times"];

const isRuleList = (json: Json): boolean =>
  json.kind === "string" || (json.kind === "array" && json.items.every((rule) => rule.kind === "string"));

const holdsObject = (json?: Json): boolean =>
  json?.kind === "object" || (json?.kind === "array" && json.items.some((item) => item.kind === "object"));

/** Rules, perhaps with a slip among them such as a number without its quotes. */
const isNearlyRules = (json: Json): boolean =>
  json.kind === "string" || (json.kind === "array" && !holdsObject(json) && json.items.some(isRuleList));

const holdsTag = (json: Json): boolean =>
  json.kind === "string" ? /#[^#\s]+#/.test(json.value) : json.kind === "array" && json.items.some(holdsTag);

/** As a Tracery rule, such a word would make a grammar that can say nothing else. */
const isTitle = (json?: Json): boolean => json?.kind === "string" && !/[#[]/.test(json.value);

/** Whether it is like `<start>`, as the keys of a fuzzer's grammar are. */
export const isRuleName = (key: string): boolean => /^<[^<>]+>$/.test(key);

/** A few keys may lack their brackets, as fzero allows. Tracery would need an `origin` to start from. */
function isFuzzerGrammar(root: JsonObject): boolean {
  const named = root.members.filter(({ key }) => isRuleName(key.value));
  if (named.length === 0 || member(root, "origin")) return false;
  return 2 * named.length >= root.members.length || named.some(({ key }) => key.value.toLowerCase() === "<start>");
}

/** Tells the JSON formats apart. A Tracery symbol may have any name, so what a key holds matters too. */
export function jsonFormat(root: Json): "genson" | "tracery" | "fuzzer" | "go-json" {
  if (root.kind !== "object") return "genson";
  if (isFuzzerGrammar(root)) return "fuzzer";
  const has = (key: string) => member(root, key) !== undefined;
  const allRules = root.members.every(({ value }) => isRuleList(value));
  if (has("origin") && allRules) return "tracery";
  const origin = member(root, "origin");
  // Programs and Genson are made of objects, which Tracery has no use for.
  const hasStructure = [...GO_JSON_KEYS, ...GENSON_KEYS].some((key) => holdsObject(member(root, key)));
  if (origin && !has("go_json") && (holdsTag(origin) || (isNearlyRules(origin) && !hasStructure))) return "tracery";
  const typed = member(root, "type")?.kind === "string";
  if (typed && GENSON_KEYS.some(has)) return "genson";
  const isProgramKey = (key: string) => {
    const value = member(root, key);
    return value !== undefined && !isNearlyRules(value);
  };
  if (has("go_json") || GO_JSON_KEYS.some(isProgramKey)) return "go-json";
  if (has("origin")) return "tracery";
  if (root.members.length === 1 && isTitle(member(root, "name"))) return "go-json";
  if (!allRules && GENSON_KEYS.some(has)) return "genson";
  return typed && (!allRules || root.members.length <= 2) ? "genson" : "tracery";
}
