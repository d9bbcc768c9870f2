/** The fields of each Genson node. The reader and `genson.schema.json` both follow this table. */
import { LIMIT_NAMES } from "../../runtime-lib/go-json/limits.js";
import { PICK_MODES } from "../keywords.js";
import type { AnyNode } from "./nodes.js";

/** What a field holds. The reader takes looser forms of each than the canonical one. */
export type Holds =
  | "node"
  | "nodes"
  /** A node, where a string that spells a number is that number. */
  | "weight"
  /** A weight, or a bare whole number. */
  | "count"
  /** A node that is there for its value, so that `["ref", "x"]` is a reference and no sequence. */
  | "operand"
  | "operands"
  /** A reference to a matcher, a domain or a filter. */
  | "function"
  /** A function, then its further arguments. */
  | "pipe"
  /** A layer's node, or else its options. */
  | "body"
  | "variables"
  | "parameters"
  | "declarations"
  | "pattern"
  | "patterns"
  | "comparison"
  | "interval"
  | "intervals"
  | "string"
  | "strings"
  /** A string, or a number that stands for its digits. */
  | "text"
  | "boolean"
  /** A whole number, from 0. */
  | "natural"
  /** A whole number, from 1 to `LARGEST_FIGURE`. */
  | "figure"
  /** The fields of `PICKING`, which must go together. */
  | "pick"
  /** A number, a boolean or null. */
  | "constant"
  /** The rows of a table: lists of strings, numbers and nulls. */
  | "cells"
  /** Numbers, from 0. */
  | "weights"
  | { oneOf: readonly string[] }
  | { record: Shape }
  /** A list of records, each with a `loc`. Anything else in the list is taken for the field named by `bare`. */
  | { rows: Shape; bare?: string };

export interface Field {
  holds: Holds;
  optional?: boolean;
  /** What the reader takes for a field that is left out. The canonical form has it. */
  fallback?: string | number | [];
  aliases?: string[];
}

export type Shape = Record<string, Field>;

const needs = (holds: Holds, ...aliases: string[]): Field => ({ holds, aliases });
const may = (holds: Holds, ...aliases: string[]): Field => ({ holds, aliases, optional: true });
const usually = (fallback: Field["fallback"], holds: Holds, ...aliases: string[]): Field => ({
  holds,
  aliases,
  fallback,
});

export const PICKING: Shape = {
  mode: may({ oneOf: PICK_MODES }),
  best: may("boolean"),
  count: may("figure"),
  once: may("boolean"),
};

const PICK = may("pick");

export const DECLARATIONS: Shape = {
  prop: may("variables", "props"),
  decl: may("declarations", "decls"),
  before: may("nodes"),
  pick: PICK,
};

/** An item of a module, or an option of a layer. */
export const ITEM: Shape = {
  name: may("string"),
  weight: may("weight", "wt"),
  value: needs("node"),
  else: may("node"),
};

const LIMITS = may({ record: Object.fromEntries(LIMIT_NAMES.map((name) => [name, may("natural")])) });

export const SHAPES: Record<Exclude<AnyNode["type"], "expression">, Shape> = {
  module: {
    name: may("string"),
    entry: may("string"),
    default: may("node"),
    limits: LIMITS,
    finish: may({ record: { depth: may("natural"), calls: may("natural") } }),
    ...DECLARATIONS,
    items: usually([], { rows: ITEM, bare: "value" }),
  },
  layer: {
    name: may("string"),
    alias: may("string"),
    params: may("parameters"),
    record: may("boolean"),
    ...DECLARATIONS,
    items: usually("", "body"),
  },
  text: { text: needs("text", "value") },
  literal: { value: needs("constant") },
  sequence: { items: needs("nodes") },
  option: { items: needs("nodes") },
  roulette: { items: needs({ rows: { weight: usually(1, "weight", "wt"), value: needs("node") }, bare: "value" }) },
  if: { branch: needs({ rows: { cond: may("operand"), value: needs("node") } }) },
  repetition: { times: needs("count"), value: needs("node"), separator: may("node"), lastSeparator: may("node") },
  delegate: { weight: needs("weight", "wt"), value: needs("node"), separator: may("node") },
  ref: { to: needs("string", "path"), generator: may("boolean") },
  member: { of: needs("operand"), path: needs("string"), value: may("node"), else: may("node") },
  found: {},
  call: { path: needs("string"), args: usually([], "operands"), kind: may({ oneOf: ["hook", "macro"] }) },
  draw: {
    table: needs("string"),
    where: usually([], { rows: { column: needs("text"), value: needs("operand") } }),
    column: may("text"),
  },
  vec: { items: needs("nodes"), else: may("node") },
  map: { items: needs({ rows: { key: needs("text"), value: needs("node") } }) },
  set: {
    path: needs("string"),
    index: may("operands"),
    op: may({ oneOf: ["+", "-", "*", "/"] }),
    value: needs("operand"),
  },
  effect: { items: needs("nodes") },
  var: {
    name: needs("string"),
    varType: may("string"),
    value: may("operand"),
    const: may("boolean"),
    once: may("boolean"),
    extern: may("boolean"),
    public: may("boolean"),
  },
  match: {
    name: needs("string"),
    scoped: may("boolean"),
    branch: needs({ rows: { req: usually([], "patterns"), guard: may("operand"), to: needs("node") } }),
  },
  pattern: {
    index: may("natural"),
    domain: may("string"),
    expr: may("comparison"),
    range: may("interval"),
    any: may("patterns"),
    items: may("patterns"),
    entries: may({ rows: { key: needs("text"), value: needs("pattern") } }),
    bind: may("string"),
  },
  domain: { name: needs("string"), branch: needs({ rows: { string: needs("text"), range: needs("intervals") } }) },
  import: { name: needs("string"), path: needs("string"), pick: PICK },
  table: {
    name: needs("string"),
    columns: needs("strings"),
    rows: needs("cells"),
    weights: may("weights"),
    pick: PICK,
  },
  function: {
    name: needs("string"),
    role: may({ oneOf: ["struct", "closure", "constant", "program"] }),
    params: usually([], { rows: { name: needs("string"), varType: may("string"), optional: may("boolean") } }),
    returns: may("string"),
    value: needs("node"),
  },
  step: { name: needs("string"), limits: LIMITS, value: needs("node") },
  block: { label: may("string"), repeat: may("boolean"), items: needs("nodes"), value: may("node") },
  exit: { label: needs("string") },
  try: { value: needs("node"), as: needs("string"), else: needs("node") },
  invoke: {
    kind: needs({ oneOf: ["function", "code", "closure", "builtin", "library", "krl", "matcher", "host"] }),
    path: usually("", "string"),
    args: usually([], "nodes"),
  },
};

/** The fields of an `expression` depend on its `op`. */
export const OPERATIONS: { operators: string[]; shape: Shape }[] = [
  {
    operators: ["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "and", "or", "else", "index"],
    shape: { left: needs("operand"), right: needs("operand") },
  },
  { operators: ["not", "neg", "ref", "deref", "hold"], shape: { left: needs("operand", "right", "value") } },
  // biome-ignore lint/suspicious/noThenProperty: Genson names the field.
  { operators: ["?:"], shape: { cond: needs("operand"), then: needs("operand"), else: needs("operand") } },
  { operators: ["|"], shape: { left: needs("operand"), right: needs("pipe") } },
  {
    operators: ["match", "match_mut"],
    shape: { left: needs("operand"), right: needs("function"), args: usually([], "operands") },
  },
];

export const COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"] as const;

/** The types that declare a name and give no text. A layer can do either. */
export const DECLARING_TYPES = ["var", "match", "domain", "import", "table", "function"];
