/** Gradual types and structs. A type is its text, such as `?[]int` or `Person`. */
import type { Context } from "../context.js";
import { Fault } from "../fault.js";
import { fromHost, toHost } from "../host-values.js";
import { parseNumber, printNumber } from "../printing.js";
import { checkCollection } from "../sizes.js";
import { Dict, DomainValue, List, Reference, type Value } from "../values.js";
import {
  asEntries,
  asItems,
  asMap,
  asString,
  borrowing,
  describeValue,
  ENTRY_COST,
  type Functions,
  fieldOf,
  MANY,
  quick,
  reserve,
} from "./define.js";
import { ABSENT, Instance, kindOf, Opaque } from "./objects.js";
import { memberOf, position } from "./operators.js";
import { keyOf } from "./text.js";

const KIND_NAMES = new Set(["string", "bool", "map", "func"]);

/** A plain map fits any struct, since data from outside has no other form. */
function fits(value: Value, type: string, context: Context): boolean {
  context.charge(type.length);
  const base = type.startsWith("?") ? type.slice(1) : type;
  if (base === "any" || (value === null && base !== type)) return true;
  if (base === "float") return typeof value === "number";
  if (base === "int") return Number.isInteger(value);
  if (KIND_NAMES.has(base)) return kindOf(value) === base;
  if (!base.startsWith("[]")) return value instanceof Instance ? value.structName === base : kindOf(value) === "map";
  const element = base.slice(2);
  return value instanceof List && (element === "any" || value.items.every((item) => fits(item, element, context)));
}

function check(given: Value, type: string, what: string, context: Context): Value {
  const value = given === ABSENT ? null : given;
  if (fits(value, type, context)) return value;
  if (given === ABSENT) throw new Fault("TYPE_MISMATCH", `${what} is of type ${type}, and is given no value`);
  const found = value instanceof List && type.includes("[]") ? "a list of other values" : describeValue(value);
  throw new Fault("TYPE_MISMATCH", `${what} is of type ${type}, and cannot take ${found}`);
}

/** A variable without a declared type keeps the kind of its first value other than nil. */
function checkKind([value, old, what]: Value[]): Value {
  if (old === null || kindOf(old) === kindOf(value)) return value;
  throw new Fault(
    "TYPE_MISMATCH",
    `${asString(what)} holds ${kindOf(old)} values, and cannot take ${describeValue(value)}`,
    {
      hint: 'declare it with "type": "any" to let it hold anything',
    },
  );
}

function withField(instance: Instance, name: string, value: Value, context: Context): Instance {
  const struct = asString(instance.structName);
  if (fieldOf(instance.shape, "frozen")) throw new Fault("FROZEN_STRUCT", `${struct} is frozen, so it cannot change`);
  const type = fieldOf(fieldOf(instance.shape, "fields"), name);
  if (type === null) throw new Fault("UNKNOWN_FIELD", `${struct} has no field ${describeValue(name)}`);
  const member = check(value, asString(type), `the field ${struct}.${name}`, context);
  return new Instance(instance.shape, new Map(instance.entries).set(name, member));
}

function withMember(holder: Value, key: Value, value: Value, context: Context): List | Dict {
  if (holder instanceof List) {
    context.charge(holder.items.length);
    return new List(holder.items.with(position(holder.items.length, key), value));
  }
  if (holder === null) throw new Fault("NIL_ACCESS", `cannot set ${describeValue(key)} of nil`);
  const { entries } = asMap(holder);
  reserve(entries.size, context);
  if (holder instanceof Instance) return withField(holder, keyOf(key, context), value, context);
  return new Dict(new Map(entries).set(keyOf(key, context), value));
}

/** Whether setting this member means in GenLang just what it means here. */
function isPlainMember([holder, key]: Value[]): boolean {
  if (holder instanceof List) return typeof key === "number" && Object.hasOwn(holder.items, key);
  return kindOf(holder) === "map" && !(holder instanceof Instance) && typeof key === "string";
}

/** A copy of `root` in which the path leads to `value`. */
function withPath([value, root, ...path]: Value[], context: Context): Value {
  const holders = [root];
  for (const key of path.slice(0, -1)) holders.push(memberOf(holders[holders.length - 1], key, context));
  return path.reduceRight(
    (member, key, level) => checkCollection(withMember(holders[level], key, member, context), context),
    value,
  );
}

/** Takes the shape, and a value for each of its fields in order. */
function construct([shape, ...values]: Value[], context: Context): Instance {
  const struct = asString(fieldOf(shape, "name"));
  const fields = asEntries(fieldOf(shape, "fields"));
  const entries = new Map<string, Value>();
  reserve(fields.size, context);
  for (const [name, type] of fields) {
    entries.set(name, check(values[entries.size] ?? null, asString(type), `the field ${struct}.${name}`, context));
  }
  return checkCollection(new Instance(asMap(shape), entries), context);
}

/** Gives labels for domain values and names for references, at any depth. */
function plain(value: Value, context: Pick<Context, "charge">): Value {
  context.charge(ENTRY_COST);
  if (value instanceof DomainValue || value instanceof Reference) return fromHost(toHost(value));
  if (value instanceof List) return new List(value.items.map((item) => plain(item, context)));
  if (!(value instanceof Dict) || value instanceof Instance || value instanceof Opaque) return value;
  return new Dict(new Map(Array.from(value.entries, ([key, member]) => [key, plain(member, context)])));
}

/** The plain copy of each large list or map, with the number of values in it. An input is passed again and again. */
const plainCopies = new WeakMap<List | Dict, { copy: Value; values: number }>();
const LARGE = 256;

function plainOnce(value: Value, context: Context): Value {
  if (!(value instanceof List || value instanceof Dict) || value.size < LARGE) return plain(value, context);
  const known = plainCopies.get(value);
  if (known) {
    // A sample takes the same steps whether or not the copy was there.
    for (let i = 0; i < known.values; i++) context.charge(ENTRY_COST);
    return known.copy;
  }
  let values = 0;
  const charge = (size: number) => {
    values++;
    context.charge(size);
  };
  const copy = plain(value, { charge });
  plainCopies.set(value, { copy, values });
  return copy;
}

/** GenLang does not tell text from the number that it spells, so the parameter's type decides. */
function fromGenLang(value: Value, type: string, context: Context): Value {
  const base = type.replace(/^\?/, "");
  if (base.startsWith("[]") && value instanceof List) {
    return new List(asItems(value).map((item) => fromGenLang(item, base.slice(2), context)));
  }
  const isNumeric = base === "int" || base === "float";
  const data = isNumeric && value instanceof DomainValue ? value.number : plainOnce(value, context);
  if (base === "string" && typeof data === "number") return printNumber(data);
  return isNumeric && typeof data === "string" ? (parseNumber(data) ?? data) : data;
}

export const TYPE_SUPPORT: Functions = {
  "type.check": quick(3, 3, ([value, type, what], context) => check(value, asString(type), asString(what), context)),
  "type.keep": quick(3, 3, checkKind),
  "type.fromGenLang": quick(
    2,
    2,
    ([value, type], context) =>
      checkCollection(new List([fromGenLang(value, asString(type), context)]), context).items[0],
  ),
  "struct.new": quick(1, MANY, construct),
  "struct.isPlain": quick(1, 1, ([value]) => kindOf(value) === "map" && !(value instanceof Instance)),
  "struct.given": quick(2, 2, ([map, name]) => {
    const value = asEntries(map).get(asString(name));
    return value === undefined ? ABSENT : value;
  }),
  "path.isPlain": borrowing(quick(2, 2, isPlainMember)),
  "path.set": quick(3, MANY, withPath),
  "match.list": quick(2, 2, ([value, length]) => value instanceof List && value.items.length === length),
  "match.map": quick(2, 2, ([value, keys], context) => {
    reserve(asItems(keys).length, context);
    return kindOf(value) === "map" && asItems(keys).every((key) => asEntries(value).has(asString(key)));
  }),
};
