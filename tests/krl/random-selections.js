// Random event expressions, as source and in the form of tests/reference/selecting.js.
import fc from "fast-check";
import { eventsOf, inOrder } from "../reference/selecting.js";

const from = fc.constantFrom;
const sometimes = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, arbitrary);
const type = from("a", "b", "c", "e");

const event = fc.record({
  op: from("event", "event", "event", "event", "count", "repeat"),
  n: fc.integer({ min: 1, max: 3 }),
  type,
  pattern: from(undefined, undefined, /(.*)/, /([12])/, /^([23])?$/),
  setting: sometimes(from("p", "q")),
  comparison: sometimes(fc.record({ name: from("p", "q"), isEqual: fc.boolean() })),
  aggregate: fc.option(fc.record({ op: from("max", "min", "sum", "avg", "push"), name: fc.constant("m") })),
});

const OPERATORS = ["or", "and", "before", "after", "then", "between", "not between", "any"];

function expression(depth) {
  if (depth === 0) return event;
  const operator = fc.record({
    op: from(...OPERATORS),
    n: fc.integer({ min: 1, max: 3 }),
    width: from(2, 2, 3),
    parts: fc.array(expression(depth - 1), { minLength: 3, maxLength: 3 }),
  });
  return fc.oneof({ arbitrary: event, weight: 4 - depth }, { arbitrary: operator, weight: 2 * depth - 1 });
}

/** Drops what does not belong to a node's kind. */
function trimmed({ op, n, width, parts, ...node }) {
  if (parts) {
    const kept = parts.slice(0, op.endsWith("between") ? 3 : width).map(trimmed);
    return { op, parts: kept, ...(op === "any" && { n: Math.min(n, width) }) };
  }
  const { pattern, setting, aggregate } = node;
  const plain = { ...node, op, setting: pattern && setting, aggregate: undefined };
  return op === "event" ? plain : { ...plain, n, aggregate: pattern && aggregate };
}

export const namesOf = (node) => [
  ...new Set(eventsOf(node).flatMap(({ setting, aggregate }) => [setting, aggregate?.name].filter(Boolean))),
];

/** Gives a `where` to each comparison whose name an earlier event may have bound. */
function addWheres(node, visible) {
  if (!node.parts) {
    const { name, isEqual } = node.comparison ?? {};
    if (name && [...visible, node.setting].includes(name))
      node.where = (attribute, names) => (attribute === names[name]) === isEqual;
    return node;
  }
  const parts = inOrder(node);
  const earlier = (i) =>
    ({ or: [], and: parts, any: node.n > 1 ? parts : [], "not between": parts.slice(0, i && 1) })[node.op];
  for (const [i, part] of parts.entries())
    addWheres(part, [...visible, ...(earlier(i) ?? parts.slice(0, i)).flatMap(namesOf)]);
  return node;
}

export const expressions = fc
  .oneof(expression(1), expression(2), expression(2), expression(3))
  .map((node) => addWheres(trimmed(node), []));

export const stories = fc.array(fc.record({ type, x: from("1", "2", "3", ""), pause: from(0, 0, 500, 1000) }), {
  minLength: 40,
  maxLength: 40,
});

export function sourceOf({ op, n, parts, type, pattern, setting, where, comparison, aggregate }) {
  if (parts) {
    const [first, ...rest] = parts.map((part) => `(${sourceOf(part)})`);
    if (op.endsWith("between")) return `${first} ${op}(${rest})`;
    if (op === "any") return `any ${n} (${first}, ${rest})`;
    return rest.length === 1 ? `${first} ${op} ${rest}` : `${op}(${first}, ${rest})`;
  }
  const words = [
    `d ${type}`,
    pattern && `x re#${pattern.source}#`,
    setting && `setting(${setting})`,
    where && `where event:attr("x") ${comparison.isEqual ? "==" : "!="} ${comparison.name}`,
  ];
  const text = words.filter(Boolean).join(" ");
  return op === "event" ? text : `${op} ${n} (${text})${aggregate ? ` ${aggregate.op}(${aggregate.name})` : ""}`;
}
