/** The shapes that the JSON sections must have. */

export type Shape = (value: unknown) => boolean;

const text: Shape = (value) => typeof value === "string";
const number: Shape = (value) => typeof value === "number";
const count: Shape = (value) => Number.isSafeInteger(value) && (value as number) >= 0;

const oneOf =
  (...allowed: unknown[]): Shape =>
  (value) =>
    allowed.includes(value);

const optional =
  (shape: Shape): Shape =>
  (value) =>
    value === undefined || shape(value);

const listOf =
  (shape: Shape): Shape =>
  (value) =>
    Array.isArray(value) && value.every(shape);

function record(fields: Record<string, Shape>): Shape {
  const checks = Object.entries(fields);
  return (value) =>
    typeof value === "object" && value !== null && checks.every(([key, shape]) => shape(Reflect.get(value, key)));
}

const texts = listOf(text);
const namedType = oneOf("num", "str", "bool", "list");
const type = optional((value) => namedType(value) || count(value));
const mode = oneOf("deck", "cycle", "fresh", "unique", "recent");
const numbered = (shape: Shape): Shape => listOf((pair) => Array.isArray(pair) && count(pair[0]) && shape(pair[1]));

const columns: Shape = (value) => listOf(record({ name: text, type: columnType }))(value);
const columnType: Shape = (value) =>
  record({ kind: text, places: optional(count), of: optional(columnType), columns: optional(columns) })(value);

export const MANIFEST = record({
  entries: texts,
  references: texts,
  parameters: optional(
    listOf(record({ root: count, name: text, type, required: optional(oneOf(true)), register: count })),
  ),
  records: optional(listOf(record({ root: count, columns }))),
  available: optional(listOf(Number.isSafeInteger)),
  variables: listOf(
    record({
      name: text,
      lifetime: oneOf("input", "sampler", "sample"),
      type,
      public: optional(oneOf(true)),
    }),
  ),
  decks: listOf(record({ name: text, mode, count: optional(count), size: count, options: optional(texts) })),
  domains: listOf(record({ name: text, ranges: listOf(record({ low: number, high: number, label: text })) })),
  limits: record({ maxDepth: optional(count), maxSteps: optional(count), maxOutput: optional(count) }),
});

export const FRAME = record({
  registers: count,
  constants: Array.isArray,
  callables: listOf(record({ role: oneOf("builtin", "filter", "update", "host"), name: text, args: texts })),
  looseStrings: count,
});

export const NOTES = record({ files: texts, labels: texts, options: numbered(texts), locals: numbered(text) });
