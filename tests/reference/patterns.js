/** Domains, declared types and the patterns of matchers. */
import { BUILTINS } from "../../compiler/callables.js";
import { isTruthy, toList, toNumber } from "../../runtime-lib/operators.js";
import { fromGenerated, labelOf, mismatch, print } from "../../runtime-lib/printing.js";
import { Dict, DomainValue, List } from "../../runtime-lib/values.js";
import { recover } from "./explore.js";

export function domainOf({ name, branch }) {
  const ranges = branch.flatMap(({ string, range }) => range.map(([low, high]) => ({ low, high, label: string })));
  return { name, ranges };
}

function lowest(ranges) {
  return ranges.length > 0 ? Math.min(...ranges.map(({ low }) => low)) : undefined;
}

const numberLabelled = (domain, value) => lowest(domain.ranges.filter(({ label }) => label === value));

/** `type` is `num`, `str`, `bool`, `list` or a domain. With any other, a variable takes every value as it is. */
export function convert(value, type, context) {
  if (type?.ranges) return new DomainValue(type, numberLabelled(type, value) ?? toNumber(value));
  if (type === "num") return toNumber(value);
  if (type === "str") return print(value, context);
  if (type === "bool" && typeof value !== "string") return isTruthy(value);
  if (type === "bool" && !["true", "false"].includes(value)) throw mismatch("true or false", value);
  if (type === "bool") return value === "true";
  return type === "list" ? toList(value) : value;
}

export function defaultOf(type) {
  if (type?.ranges) return new DomainValue(type, lowest(type.ranges) ?? 0);
  return { num: 0, str: "", bool: false, list: new List([]) }[type] ?? null;
}

const COMPARISONS = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" };

function numberIn(value) {
  const plain = typeof value === "string" ? fromGenerated(value) : value;
  if (plain instanceof DomainValue) return plain.number;
  return typeof plain === "number" ? plain : Number.NaN;
}

/** A number or a label as a value of a domain, and anything else as it is. */
export function intoDomain(value, domain) {
  if (typeof value !== "number" && typeof value !== "string") return value;
  return recover(
    () => convert(value, domain),
    () => value,
  );
}

function withinDomain(value, domain) {
  if (value instanceof DomainValue) return value.domain.name === domain.name ? value : undefined;
  const member = intoDomain(value, domain);
  return member instanceof DomainValue && labelOf(member) !== undefined ? member : undefined;
}

/** What cannot be put in order does not match. */
function compares(operator, operands, context) {
  const hasOrder = operands.every((each) => typeof each === "string") || !operands.map(numberIn).some(Number.isNaN);
  return (hasOrder || ["eq", "ne"].includes(operator)) && BUILTINS.get(COMPARISONS[operator]).run(operands, context);
}

/** `branch` evaluates nodes with `value`, finds a domain with `domain` and offers a value to a variable with `bind`. */
export function matches(pattern, argument, branch, context) {
  const inner = (part, member) => member !== undefined && matches(part, member, branch, context);
  const { index, domain, expr, range, any, items, entries, bind } = pattern;
  let value = index !== undefined && argument instanceof List ? (argument.items[index] ?? null) : argument;
  if (domain) value = withinDomain(value, branch.domain(domain));
  if (value === undefined) return false;

  if (expr && !compares(expr[0], [value, branch.value(expr[1])], context)) return false;
  if (range && !(range[0] <= numberIn(value) && numberIn(value) <= range[1])) return false;
  if (any && !any.some((part) => inner(part, value))) return false;
  if (items && !(value instanceof List && value.items.length === items.length)) return false;
  if (items && !items.every((part, place) => inner(part, value.items[place]))) return false;
  if (
    entries &&
    !(value instanceof Dict && entries.every((entry) => inner(entry.value, value.entries.get(entry.key))))
  ) {
    return false;
  }
  return !bind || branch.bind(bind, value);
}
