import type { Builtin, Context } from "../context.js";
import { checkSize } from "../sizes.js";
import { List, sizeOf, type Value } from "../values.js";
import {
  asCount,
  asInteger,
  asItems,
  describeValue,
  ENTRY_COST,
  type Functions,
  invalid,
  linear,
  MANY,
  quick,
  reserve,
  toMap,
} from "./define.js";
import { compare, isTruthy, placeOf } from "./operators.js";
import { fingerprint, keyOf } from "./text.js";

/** A function from a list, and up to `most` further arguments, to a list. */
const listing = (fewest: number, most: number, run: (items: Value[], args: Value[], context: Context) => Value[]) =>
  linear(fewest + 1, most + 1, ([list, ...args], context) => new List(run(asItems(list), args, context)));

/** It is stable. */
function sorted(items: Value[], keys: Value[], order: Value, context: Context): Value[] {
  if (order !== "asc" && order !== "desc") throw invalid(`the order is "asc" or "desc", not ${describeValue(order)}`);
  const sign = order === "asc" ? 1 : -1;
  context.charge(items.length * Math.log2(items.length + 1) * ENTRY_COST);
  return Array.from(items.keys())
    .sort((left, right) => sign * compare(keys[left], keys[right], context))
    .map((index) => items[index]);
}

function flatten(items: Value[], levels: number, context: Context, flat: Value[] = []): Value[] {
  context.charge(items.length);
  checkSize(flat.length * ENTRY_COST, context);
  for (const item of items) {
    if (item instanceof List && levels > 0) flatten(item.items, levels - 1, context, flat);
    else flat.push(item);
  }
  return flat;
}

function unique(items: Value[], context: Context): Value[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(fingerprint(item, context)).size);
}

function shared(items: Value[], others: Value, isShared: boolean, context: Context): Value[] {
  const known = new Set(asItems(others).map((other) => fingerprint(other, context)));
  return items.filter((item) => known.has(fingerprint(item, context)) === isShared);
}

function concatenated(lists: Value[], context: Context): Value[] {
  checkSize(
    lists.reduce((size: number, list) => size + sizeOf(list), 0),
    context,
  );
  for (const list of lists) asItems(list);
  return flatten(lists, 1, context);
}

export const LIST_FUNCTIONS: Functions = {
  first: quick(1, 1, ([list]) => asItems(list)[0] ?? null),
  last: quick(1, 1, ([list]) => asItems(list).at(-1) ?? null),
  append: listing(1, MANY, (items, more) => items.concat(more)),
  prepend: listing(1, MANY, (items, more) => more.concat(items)),
  fill: linear(2, 2, ([count, value], context) => {
    reserve(asCount(count), context);
    return new List(new Array(asCount(count)).fill(value));
  }),
  concat: linear(1, MANY, (lists, context) => new List(concatenated(lists, context))),
  slice: listing(1, 2, (items, [from, to = items.length]) =>
    items.slice(Math.max(0, asInteger(from)), Math.max(0, asInteger(to))),
  ),
  take: listing(1, 1, (items, [count]) => items.slice(0, asCount(count))),
  takeRight: listing(1, 1, (items, [count]) => items.slice(Math.max(0, items.length - asCount(count)))),
  drop: listing(1, 1, (items, [count]) => items.slice(asCount(count))),
  reverse: listing(0, 0, (items) => items.toReversed()),
  sort: listing(0, 1, (items, [order = "asc"], context) => sorted(items, items, order, context)),
  flatten: listing(0, 0, (items, _, context) => flatten(items, MANY, context)),
  uniq: listing(0, 0, (items, _, context) => unique(items, context)),
  compact: listing(0, 0, (items) => items.filter((item) => item !== null)),
  chunk: listing(1, 1, (items, [length], context) => {
    const size = asCount(length);
    if (size === 0) throw invalid("a chunk cannot be empty");
    reserve(items.length, context);
    const count = Math.ceil(items.length / size);
    return Array.from({ length: count }, (_, index) => new List(items.slice(index * size, (index + 1) * size)));
  }),
  zip: listing(1, 1, (items, [others], context) => {
    reserve(items.length, context);
    return items.slice(0, asItems(others).length).map((item, index) => new List([item, asItems(others)[index]]));
  }),
  union: linear(1, MANY, (lists, context) => new List(unique(concatenated(lists, context), context))),
  intersection: listing(1, 1, (items, [others], context) => unique(shared(items, others, true, context), context)),
  difference: listing(1, 1, (items, [others], context) => shared(items, others, false, context)),
  includes: quick(2, 2, ([list, wanted], context) => placeOf(asItems(list), wanted, context) >= 0),
  arrayIndexOf: quick(2, 2, ([list, wanted], context) => placeOf(asItems(list), wanted, context)),
};

/** Takes a list, and what a predicate gave for each of its elements. */
const combining = (run: (items: Value[], results: Value[], context: Context, option?: Value) => Value): Builtin =>
  linear(2, 3, ([list, results, option], context) => {
    const items = asItems(list);
    if (items.length !== asItems(results).length) throw invalid("each element needs one result");
    return run(items, asItems(results), context, option);
  });

const kept = (items: Value[], results: Value[], holds: boolean): List =>
  new List(items.filter((_, index) => isTruthy(results[index]) === holds));

function groups(items: Value[], keys: Value[], context: Context): [string, Value[]][] {
  const found = new Map<string, Value[]>();
  reserve(items.length, context);
  items.forEach((item, index) => {
    const key = keyOf(keys[index], context);
    if (!found.get(key)?.push(item)) found.set(key, [item]);
  });
  return [...found];
}

/** The second halves of the functions that take a predicate. The compiler turns the first half into a loop. */
export const COMBINERS: Functions = {
  /** A comparison may answer with a boolean, or with a number that is negative for "before". */
  "each.precedes": quick(1, 1, ([answer]) => (typeof answer === "number" ? answer < 0 : isTruthy(answer))),
  "each.map": combining((_, results) => new List(results.slice())),
  "each.flatMap": combining((_, results, context) => new List(flatten(results, 1, context))),
  "each.filter": combining((items, results) => kept(items, results, true)),
  "each.reject": combining((items, results) => kept(items, results, false)),
  "each.partition": combining((items, results) => new List([kept(items, results, true), kept(items, results, false)])),
  "each.count": combining((_, results) => results.filter(isTruthy).length),
  "each.one": combining((_, results) => results.filter(isTruthy).length === 1),
  "each.sortBy": combining((items, keys, context, order = "asc") => new List(sorted(items, keys, order, context))),
  "each.groupBy": combining((items, keys, context) =>
    toMap(groups(items, keys, context).map(([key, members]) => [key, new List(members)])),
  ),
  "each.keyBy": combining((items, keys, context) =>
    toMap(groups(items, keys, context).map(([key, members]) => [key, members[members.length - 1]])),
  ),
};
