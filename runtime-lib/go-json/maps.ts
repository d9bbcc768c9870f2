import type { Context } from "../context.js";
import { List, type Value } from "../values.js";
import {
  asEntries,
  asItems,
  borrowing,
  expected,
  type Functions,
  linear,
  MANY,
  quick,
  reserve,
  toMap,
} from "./define.js";
import { kindOf } from "./objects.js";
import { keyOf } from "./text.js";

function peek(holder: Value, key: Value, context: Context): Value | undefined {
  if (typeof key === "object") return undefined;
  const text = keyOf(key, context);
  if (holder instanceof List) return /^-?\d+$/.test(text) ? holder.items.at(Number(text)) : undefined;
  return kindOf(holder) === "map" ? asEntries(holder).get(text) : undefined;
}

/** A key that is not there is tried as a path with dots. */
function get([holder, key, fallback = null]: Value[], context: Context): Value {
  const direct = peek(holder, key, context);
  if (direct !== undefined || typeof key !== "string") return direct ?? fallback;
  reserve(key.length, context);
  return key.split(".").reduce((inner: Value, step) => peek(inner, step, context) ?? null, holder) ?? fallback;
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
  merge: linear(1, MANY, (maps, context) => merge(maps, false, context)),
  deepMerge: linear(1, MANY, (maps, context) => merge(maps, true, context)),
  defaults: linear(1, MANY, (maps, context) => merge(maps.toReversed(), false, context)),
  pick: selecting(true),
  omit: selecting(false),
};
