/** The JSON Schema of canonical Genson, made from the reader's table. `npm run schema` writes it to a file. */
import { LARGEST_FIGURE } from "../keywords.js";
import { COMPARISONS, DECLARING_TYPES, type Holds, OPERATIONS, PICKING, SHAPES, type Shape } from "./shapes.js";

type Schema = Record<string, unknown>;

const link = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const listOf = (items: Schema): Schema => ({ type: "array", items });
const pair = (first: Schema, second: Schema): Schema => ({
  type: "array",
  items: [first, second],
  minItems: 2,
  maxItems: 2,
});

const NODE = link("node");
const NATURAL = { type: "integer", minimum: 0 };
const STRING = { type: "string" };
const INTERVAL = pair({ type: "number" }, { type: "number" });

const SCHEMAS: Record<Extract<Holds, string>, Schema> = {
  node: NODE,
  nodes: listOf(NODE),
  weight: NODE,
  count: { anyOf: [NATURAL, NODE] },
  operand: NODE,
  operands: listOf(NODE),
  function: link("ref"),
  pipe: { type: "array", items: [link("ref")], additionalItems: NODE, minItems: 1 },
  body: NODE,
  variables: { type: "object", additionalProperties: link("var") },
  parameters: listOf(link("var")),
  declarations: { type: "object", additionalProperties: link("declaration") },
  pattern: link("pattern"),
  patterns: listOf(link("pattern")),
  comparison: pair({ enum: COMPARISONS }, NODE),
  interval: INTERVAL,
  intervals: listOf(INTERVAL),
  string: STRING,
  strings: listOf(STRING),
  text: STRING,
  boolean: { type: "boolean" },
  natural: NATURAL,
  cells: listOf(listOf({ anyOf: [STRING, { type: "number" }, { type: "null" }] })),
  weights: listOf({ type: "number", minimum: 0 }),
  figure: { type: "integer", minimum: 1, maximum: LARGEST_FIGURE },
  pick: link("pick"),
  constant: { anyOf: [{ type: "number" }, { type: "boolean" }, { type: "null" }] },
};

function schemaOf(holds: Holds): Schema {
  if (typeof holds === "string") return SCHEMAS[holds];
  if ("oneOf" in holds) return { enum: holds.oneOf };
  return "record" in holds ? object(holds.record) : listOf(object(holds.rows, {}, { loc: link("loc") }));
}

function object(shape: Shape, needed: Record<string, Schema> = {}, allowed: Record<string, Schema> = {}): Schema {
  const fields = Object.entries(shape);
  return {
    type: "object",
    properties: {
      ...needed,
      ...Object.fromEntries(fields.map(([key, { holds }]) => [key, schemaOf(holds)])),
      ...allowed,
    },
    required: [...Object.keys(needed), ...fields.filter(([, { optional }]) => !optional).map(([key]) => key)],
    additionalProperties: false,
  };
}

/** One of several schemas, by the value of a key. Unlike `oneOf`, it lets a validator say which field is wrong. */
function switchOn(key: string, cases: [values: string[], schema: Schema][]): Schema {
  return {
    type: "object",
    required: [key],
    properties: { [key]: { enum: cases.flatMap(([values]) => values) } },
    allOf: cases.map(([values, then]) => ({ if: { properties: { [key]: { enum: values } } }, then })),
  };
}

const node = (type: string, shape: Shape): Schema => object(shape, { type: { const: type }, loc: link("loc") });
const anyOfTypes = (types: string[]): Schema =>
  switchOn(
    "type",
    types.map((type) => [[type], link(type)]),
  );

export function gensonSchema(): Schema {
  const standalone = ["module", "pattern", ...DECLARING_TYPES];
  const expressions = OPERATIONS.map(({ operators, shape }): [string[], Schema] => [
    operators,
    node("expression", { op: { holds: { oneOf: operators } }, ...shape }),
  ]);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Canonical Genson",
    description: "The tree that `genvm build --emit genson` writes. The compiler also reads looser forms.",
    allOf: [link("module")],
    definitions: {
      loc: object({}, { start: NATURAL, end: NATURAL }),
      pick: { ...object(PICKING), anyOf: [{ required: ["mode"] }, { required: ["best"] }] },
      node: anyOfTypes([...Object.keys(SHAPES).filter((type) => !standalone.includes(type)), "expression"]),
      declaration: anyOfTypes(["layer", ...DECLARING_TYPES.filter((type) => type !== "var")]),
      ...Object.fromEntries(Object.entries(SHAPES).map(([type, shape]) => [type, node(type, shape)])),
      expression: switchOn("op", expressions),
    },
  };
}
