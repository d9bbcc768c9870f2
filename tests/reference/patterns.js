/** Domains, declared types and the patterns of matchers. */
import { BUILTINS } from "../../runtime-lib/builtins.js";
import { equals, isTruthy, toList, toNumber } from "../../runtime-lib/operators.js";
import { fromGenerated, labelOf, print } from "../../runtime-lib/printing.js";
import { Dict, DomainValue, List } from "../../runtime-lib/values.js";
import { recover } from "./explore.js";

export function domainOf({ name, branch }) {
  const ranges = branch.flatMap(({ string, range }) => range.map(([low, high]) => ({ low, high, label: string })));
  return { name, ranges };
}

/** `type` is `num`, `str`, `bool`, `list` or a domain. With any other, a variable takes every value as it is. */
export function convert(value, type, context) {
  if (type?.ranges)
    return new DomainValue(type, type.ranges.find(({ label }) => label === value)?.low ?? toNumber(value));
  if (type === "num") return toNumber(value);
  if (type === "str") return print(value, context);
  if (type === "bool") return isTruthy(value);
  return type === "list" ? toList(value) : value;
}

export function defaultOf(type) {
  if (type?.ranges) return new DomainValue(type, Math.min(...type.ranges.map(({ low }) => low)));
  return { num: 0, str: "", bool: false, list: new List([]) }[type] ?? null;
}

const COMPARISONS = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" };

function numberIn(value) {
  const plain = typeof value === "string" ? fromGenerated(value) : value;
  if (plain instanceof DomainValue) return plain.number;
  return typeof plain === "number" ? plain : Number.NaN;
}

function withinDomain(value, domain, context) {
  const isForeign = value instanceof DomainValue && value.domain.name !== domain.name;
  const labelled = domain.ranges.find(({ label }) => typeof value === "string" && equals(label, value, context));
  const member = new DomainValue(domain, labelled?.low ?? numberIn(value));
  return isForeign || labelOf(member) === undefined ? undefined : member;
}

/** `branch` evaluates nodes with `value`, finds a domain with `domain` and receives variables through `bind`. */
export function matches(pattern, argument, branch, context) {
  const inner = (part, member) => member !== undefined && matches(part, member, branch, context);
  const { index, domain, expr, range, any, items, entries, bind } = pattern;
  let value = index !== undefined && argument instanceof List ? argument.items[index] : argument;
  if (value !== undefined && domain) value = withinDomain(value, branch.domain(domain), context);
  if (value === undefined) return false;

  if (expr) {
    const operands = [value, branch.value(expr[1])];
    if (
      !recover(
        () => BUILTINS.get(COMPARISONS[expr[0]]).run(operands, context),
        () => false,
      )
    )
      return false;
  }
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
  if (bind) branch.bind(bind, value);
  return true;
}
