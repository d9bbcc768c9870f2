/** Genson in one uniform shape, in which every object has a type and a place, and its fields have an order. */

import type { AnyNode, Loc, Module } from "../../compiler/genson/nodes.js";
import { LIMIT_NAMES } from "../../runtime-lib/go-json/limits.js";

/** The parts of nodes that have no `type` in Genson. */
type Part = "item" | "entry" | "branch" | "pick" | "param" | "limits" | "finish" | "condition";

export type ViewType = AnyNode["type"] | Part;

export type Field = string | number | boolean | null | View | Field[];

export interface View {
  type: ViewType;
  /** Only those that are present. */
  fields: Record<string, Field | undefined>;
  loc: Loc;
}

const DECLARATIONS = ["prop", "decl", "before", "pick"];

/** The fields of each type. The first list names those that say most. */
export const FIELDS: Record<ViewType, [main: string[], others?: string[]]> = {
  module: [["items"], ["name", "entry", "default", "limits", "finish", ...DECLARATIONS]],
  layer: [
    ["name", "items"],
    ["alias", "params", "record", ...DECLARATIONS],
  ],
  var: [
    ["name", "value"],
    ["varType", "const", "once", "extern", "public"],
  ],
  text: [["text"]],
  literal: [["value"]],
  sequence: [["items"]],
  option: [["items"]],
  roulette: [["items"]],
  if: [["branch"]],
  repetition: [
    ["times", "value"],
    ["separator", "lastSeparator"],
  ],
  delegate: [["weight", "value"], ["separator"]],
  ref: [["to"], ["generator"]],
  member: [
    ["of", "path"],
    ["value", "else"],
  ],
  found: [[]],
  expression: [["op", "left", "right", "args", "cond", "then", "else"]],
  call: [["path", "args"], ["kind"]],
  draw: [["table", "where"], ["column"]],
  vec: [["items"], ["else"]],
  map: [["items"]],
  set: [
    ["path", "value"],
    ["op", "index"],
  ],
  effect: [["items"]],
  match: [["name", "branch"], ["scoped"]],
  pattern: [[], ["expr", "range", "any", "items", "entries", "bind", "domain", "index"]],
  domain: [["name", "branch"]],
  import: [["name", "path"], ["pick"]],
  table: [
    ["name", "columns"],
    ["rows", "weights", "pick"],
  ],
  function: [
    ["name", "params", "value"],
    ["role", "returns"],
  ],
  step: [["name", "value"], ["limits"]],
  block: [
    ["items", "value"],
    ["label", "repeat"],
  ],
  exit: [["label"]],
  try: [["value", "as", "else"]],
  invoke: [["kind", "path", "args"]],
  param: [["name"], ["varType", "optional"]],
  limits: [[], LIMIT_NAMES],
  item: [["name", "weight", "value"], ["else"]],
  entry: [["key", "value"]],
  branch: [["cond", "value", "req", "guard", "to", "string", "range"]],
  pick: [["mode"], ["best", "count", "once"]],
  finish: [[], ["depth", "calls"]],
  condition: [["column", "value"]],
};

export const isView = (field: Field | undefined): field is View =>
  typeof field === "object" && field !== null && !Array.isArray(field);

function partOf(owner: ViewType, field: string): Part {
  if (field === "branch" || field === "pick" || field === "limits" || field === "finish") return field;
  if (field === "where") return "condition";
  if (field === "params") return "param";
  return owner === "map" || owner === "pattern" ? "entry" : "item";
}

function viewField(value: unknown, part: Part, around: Loc): Field {
  if (Array.isArray(value)) return value.map((member) => viewField(member, part, around));
  if (typeof value !== "object" || value === null) return value as Field;
  const { type = part, loc = around, ...raw } = value as { type?: ViewType; loc?: Loc } & Record<string, unknown>;
  const fields: View["fields"] = {};
  for (const [name, field] of Object.entries(raw)) {
    if (field === undefined) continue;
    const isTable = name === "prop" || name === "decl";
    fields[name] = viewField(isTable ? Object.values(field as object) : field, partOf(type, name), loc);
  }
  if (type === "option") {
    fields.items = (fields.items as View[]).map((value) => ({
      type: "item",
      fields: { value },
      loc: value.loc,
    }));
  }
  return { type, fields, loc };
}

/** `prop` and `decl` become lists, and each node of an `option` becomes an item, as in a `roulette`. */
export const viewOf = (module: Module): View => viewField(module, "item", module.loc) as View;
