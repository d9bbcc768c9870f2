import type { Context } from "../context.js";
import { checkCollection } from "../sizes.js";
import { List, type Value } from "../values.js";
import {
  asEntries,
  asItems,
  asMap,
  asString,
  borrowing,
  expected,
  type Functions,
  linear,
  MANY,
  quick,
  reserve,
  toMap,
} from "./define.js";
import { NUMBER_FUNCTIONS } from "./numbers.js";
import { kindOf } from "./objects.js";
import { position } from "./operators.js";
import { STRING_FUNCTIONS } from "./strings.js";
import { keyOf, show } from "./text.js";

function peek(holder: Value, key: Value, context: Context): Value | undefined {
  if (typeof key === "object") return undefined;
  const text = keyOf(key, context);
  if (holder instanceof List) return /^-?\d+$/.test(text) ? holder.items.at(Number(text)) : undefined;
  return kindOf(holder) === "map" ? asEntries(holder).get(text) : undefined;
}

/** The keys of a path such as `crew[0].name`. */
function stepsOf(path: Value, separator: Value, context: Context): string[] {
  reserve(asString(path).length, context);
  const steps = asString(path).split(asString(separator) || ".");
  return steps.flatMap((step) => (step.endsWith("]") ? step.split(/[[\]]/).filter(Boolean) : step));
}

const getIn = ([holder, path, separator = "."]: Value[], context: Context): Value =>
  stepsOf(path, separator, context).reduce((inner: Value, step) => peek(inner, step, context) ?? null, holder);

/** A copy of the map in which the path leads to the value, or without one to nothing. Missing maps are made. */
function replaceIn([root, path, value]: Value[], context: Context): Value {
  const steps = stepsOf(path, ".", context);
  const holders: Value[] = [asMap(root)];
  for (const step of steps.slice(0, -1)) {
    const inner = peek(holders[holders.length - 1], step, context) ?? null;
    if (kindOf(inner) !== "map" && !(inner instanceof List) && value === undefined) return root;
    holders.push(inner ?? toMap([]));
  }
  const rebuilt = steps.reduceRight((member: Value | undefined, step, level) => {
    const holder = holders[level];
    reserve(holder instanceof List ? holder.items.length : asEntries(holder).size, context);
    if (holder instanceof List) {
      const place = position(holder.items.length, /^-?\d+$/.test(step) ? Number(step) : step);
      const items = member === undefined ? holder.items.toSpliced(place, 1) : holder.items.with(place, member);
      return checkCollection(new List(items), context);
    }
    const entries = new Map(asEntries(holder));
    if (member === undefined) entries.delete(step);
    else entries.set(step, member);
    return checkCollection(toMap(entries), context);
  }, value);
  return rebuilt ?? root;
}

/** The transform is the name of a function that takes one plain value. */
function transformOf(name: Value, context: Context): (value: Value) => Value {
  const key = asString(name);
  if (key === "string") return (value) => show(value, context);
  if (key === "int" || key === "float") return (value) => NUMBER_FUNCTIONS[key].run([value], context);
  const transform = Object.hasOwn(STRING_FUNCTIONS, key) ? STRING_FUNCTIONS[key] : undefined;
  if (transform?.arity[0] !== 1) throw expected('the name of a function of text, such as "upper"', name);
  return (value) => (typeof value === "string" ? transform.run([value], context) : value);
}

/** A key that is not there is tried as a path with dots. */
function get([holder, key, fallback = null]: Value[], context: Context): Value {
  const direct = peek(holder, key, context);
  if (direct !== undefined || typeof key !== "string") return direct ?? fallback;
  return getIn([holder, key], context) ?? fallback;
}

function merge(maps: Value[], isDeep: boolean, context: Context): Value {
  const merged = new Map<string, Value>();
  for (const map of maps) {
    reserve(asEntries(map).size, context);
    for (const [key, value] of asEntries(map)) {
      const old = merged.get(key) ?? null;
      const goesDeeper = isDeep && kindOf(old) === "map" && kindOf(value) === "map";
      merged.set(key, goesDeeper ? merge([old, value], true, context) : value);
    }
  }
  return toMap(merged);
}

const selecting = (isListed: boolean) =>
  linear(2, MANY, ([map, ...keys], context) => {
    const listed = new Set((keys[0] instanceof List ? keys[0].items : keys).map((key) => keyOf(key, context)));
    return toMap([...asEntries(map)].filter(([key]) => listed.has(key) === isListed));
  });

function entryOf(pair: Value, context: Context): [string, Value] {
  const items = asItems(pair);
  if (items.length !== 2) throw expected("a key and a value", pair);
  return [keyOf(items[0], context), items[1]];
}

export const MAP_FUNCTIONS: Functions = {
  keys: linear(1, 1, ([map]) => new List([...asEntries(map).keys()])),
  values: linear(1, 1, ([map]) => new List([...asEntries(map).values()])),
  toPairs: linear(1, 1, ([map]) => new List(Array.from(asEntries(map), (pair) => new List(pair)))),
  fromPairs: linear(1, 1, ([pairs], context) => toMap(asItems(pairs).map((pair) => entryOf(pair, context)))),
  has: borrowing(quick(2, 2, ([holder, key], context) => peek(holder, key, context) !== undefined)),
  get: borrowing(quick(2, 3, get)),
  getIn: borrowing(quick(2, 3, getIn)),
  setIn: linear(3, 3, replaceIn),
  deleteIn: linear(2, 2, replaceIn),
  mapKeys: linear(2, 2, ([map, name], context) => {
    const transform = transformOf(name, context);
    return toMap(Array.from(asEntries(map), ([key, value]) => [keyOf(transform(key), context), value]));
  }),
  mapValues: linear(2, 2, ([map, name], context) => {
    const transform = transformOf(name, context);
    return toMap(Array.from(asEntries(map), ([key, value]) => [key, transform(value)]));
  }),
  merge: linear(1, MANY, (maps, context) => merge(maps, false, context)),
  deepMerge: linear(1, MANY, (maps, context) => merge(maps, true, context)),
  defaults: linear(1, MANY, (maps, context) => merge(maps.toReversed(), false, context)),
  pick: selecting(true),
  omit: selecting(false),
};
