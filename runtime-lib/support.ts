/** What the resolver's own code calls: type checks, patterns and domains. A domain is passed as any one of its values. */
import type { Builtin, Context } from "./context.js";
import { Fault } from "./fault.js";
import { isTruthy, toList, toNumber } from "./operators.js";
import { describe, fromGenerated, labelOf, mismatch, parseNumber, print } from "./printing.js";
import { Dict, type Domain, DomainValue, List, type Value } from "./values.js";

const taking = (count: number, run: Builtin["run"]): Builtin => ({ arity: [count, count], run });

const test = (count: number, run: Builtin["run"]): Builtin => ({ ...taking(count, run), borrows: true });

const isNumeric = (value: Value): boolean =>
  typeof (typeof value === "string" ? fromGenerated(value) : value) === "number" || value instanceof DomainValue;

function domainOf(sample: Value): Domain {
  if (sample instanceof DomainValue) return sample.domain;
  throw mismatch("a value of a domain", sample);
}

/** A label stands for the lowest number that has it. */
function convert(value: Value, domain: Domain, context: Context): DomainValue | undefined {
  if (typeof value !== "string") return new DomainValue(domain, toNumber(value));
  context.charge(domain.ranges.length);
  let number: number | undefined;
  for (const { label, low } of domain.ranges) if (label === value) number = Math.min(low, number ?? low);
  number ??= parseNumber(value);
  return number === undefined ? undefined : new DomainValue(domain, number);
}

/** The function that brings a value to each type that a variable can declare. */
export const CONVERSIONS = { num: "num", str: "str", bool: "toBool", list: "toList" };

export const SUPPORT: Record<string, Builtin> = {
  toBool: test(1, ([value]) => {
    if (typeof value !== "string") return isTruthy(value);
    if (value === "true" || value === "false") return value === "true";
    throw mismatch("true or false", value);
  }),
  toList: taking(1, ([value]) => toList(value)),
  toDomain: test(2, ([value, sample], context) => {
    const domain = domainOf(sample);
    const converted = convert(value, domain, context);
    if (!converted) throw mismatch(`a number or a label of ${domain.name}`, value);
    return converted;
  }),
  /** The value as a member of the domain, or nil when it lies outside. */
  inDomain: test(2, ([value, sample], context) => {
    const domain = domainOf(sample);
    if (value instanceof DomainValue) return value.domain.name === domain.name ? value : null;
    const converted = (typeof value === "string" || typeof value === "number") && convert(value, domain, context);
    context.charge(domain.ranges.length);
    return converted && labelOf(converted) !== undefined ? converted : null;
  }),
  /** What `old->matcher()` stores. */
  keepDomain: taking(2, ([old, result], context) => {
    const converts = old instanceof DomainValue && (typeof result === "string" || typeof result === "number");
    return (converts && convert(result, old.domain, context)) || result;
  }),
  /** Whether a pattern may put the two in order. */
  comparable: test(
    2,
    ([left, right]) => (typeof left === "string" && typeof right === "string") || (isNumeric(left) && isNumeric(right)),
  ),
  isNumber: test(1, ([value]) => typeof value === "number"),
  isWhole: test(1, ([value]) => Number.isInteger(value)),
  isText: test(1, ([value]) => typeof value === "string"),
  isList: test(1, ([value]) => value instanceof List),
  hasLength: test(2, ([value, length]) => value instanceof List && value.items.length === length),
  hasKeys: {
    arity: [1, Number.POSITIVE_INFINITY],
    borrows: true,
    run: ([value, ...keys]) => value instanceof Dict && keys.every((key) => value.entries.has(key as string)),
  },
  /** An element of a list, and anything else as it is. */
  element: taking(2, ([value, index]) => (value instanceof List ? (value.items[toNumber(index)] ?? null) : value)),
  /** Text or a label as the name of a generator in the module with this prefix, and a reference as it is. */
  qualify: taking(2, ([value, prefix], context) => {
    if (typeof value !== "string" && !isNumeric(value)) return value;
    const name = print(prefix, context) + print(value, context);
    context.charge(name.length);
    return name.normalize("NFC");
  }),
  /** Its arguments are pieces of the message, and between them the values that no row has. */
  noMatch: {
    arity: [0, Number.POSITIVE_INFINITY],
    run(args) {
      throw new Fault("NO_MATCH", args.map((part, i) => (i % 2 ? describe(part) : part)).join(""));
    },
  },
  /** Fails with this code and message. */
  fail: taking(2, ([code, message]) => {
    throw new Fault(`${code}`, `${message}`);
  }),
  notCallable: test(1, ([value]) => {
    throw mismatch("a matcher", value);
  }),
};
