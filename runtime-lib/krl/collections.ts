/** The operators on lists and maps that take no function. */
import type { Builtin, Context } from "../context.js";
import { characterCount, ENTRY_COST, type Functions, linear, MANY, quick, reserve, toMap } from "../go-json/define.js";
import { LIST_FUNCTIONS } from "../go-json/lists.js";
import { placeOf } from "../go-json/operators.js";
import { STRING_FUNCTIONS } from "../go-json/strings.js";
import { fingerprint } from "../go-json/text.js";
import { List, type Value } from "../values.js";
import { asItems } from "./checks.js";
import { compareAsText, compareLoosely } from "./operators.js";
import { isCollection, valueAt } from "./paths.js";
import { isMap, isNull, isTrue, listed, membersOf, needNumber, toData, toNumber, toText } from "./values.js";

const empty = (): List => new List([]);

const asList = (value: Value): List => (value instanceof List ? value : new List([value]));

function lengthOf(value: Value, context: Context): number {
  if (typeof value !== "string")
    return value instanceof List ? value.items.length : isMap(value) ? value.entries.size : 0;
  context.charge(value.length);
  return characterCount(value);
}

/** Both ends are included, and it counts down if the second is the lower. */
function range(ends: Value[], context: Context): List {
  const [first, last = null] = ends.map((end) => toNumber(end, context));
  if (first === null || last === null) return empty();
  const step = first < last ? 1 : -1;
  const length = Math.ceil(Math.abs(last - first)) + 1;
  reserve(length, context);
  return new List(Array.from({ length }, (_, i) => first + step * i));
}

/** Both ends are included. With one, the slice is from the start up to it. One that reaches outside is empty. */
function slice([list, ...given]: Value[], context: Context): Value {
  const items = asItems(list);
  if (items.length === 0 || given.length === 0) return list;
  const ends = given.map((end) => needNumber(end, context));
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  if (ends.length === 1) return high > items.length ? empty() : new List(items.slice(0, high + 1));
  return low >= 0 && high < items.length ? new List(items.slice(low, high + 1)) : empty();
}

/** A negative count removes all the rest. */
function splice([list, from, count, added]: Value[], context: Context): Value {
  const items = asItems(list);
  if (items.length === 0) return list;
  const start = Math.min(Math.max(needNumber(from, context), 0), items.length - 1);
  const removed = needNumber(count, context);
  const rest = removed < 0 ? [] : items.slice(start + removed);
  return new List(items.slice(0, start).concat(added === undefined ? [] : listed(added), rest));
}

/** The comparison and the direction, by name. */
const ORDERS = new Map<Value, [typeof compareAsText, number]>([
  ["reverse", [compareAsText, -1]],
  ["numeric", [compareLoosely, 1]],
  ["ciremun", [compareLoosely, -1]],
]);

function sort([list, order]: Value[], context: Context): Value {
  if (!(list instanceof List)) return list;
  const { items } = list;
  const [compare, sign] = ORDERS.get(order) ?? [compareAsText, 1];
  context.charge(items.length * Math.ceil(Math.log2(items.length + 1)) * ENTRY_COST);
  return new List(items.toSorted((left, right) => sign * compare(left, right, context)));
}

function join([list, separator]: Value[], context: Context): Value {
  if (!(list instanceof List)) return toText(list);
  const args = [new List(list.items.map(toText)), isNull(separator) ? "," : toText(separator)];
  return STRING_FUNCTIONS.join.run(args, context);
}

/** One of go-json's functions on sets. It cannot tell functions apart, so they are refused. */
function onSets(name: string, sets: Value[], context: Context): Value {
  for (const set of sets) toData(set, context);
  return LIST_FUNCTIONS[name].run(sets.map(asList), context);
}

/** `alone` is the result when there is no second set. */
const combining = (name: string, alone: (value: Value) => Value): Builtin =>
  quick(1, 2, (sets, context) => (sets.length === 1 ? alone(sets[0]) : onSets(name, sets, context)));

/** One of each element whose number of copies passes the test. They are the keys of a map, and have that order. */
function byCopies({ items }: List, isWanted: (copies: number) => boolean, context: Context): List {
  const groups = new Map<string, Value[]>();
  for (const item of items) {
    const key = isCollection(item) ? `\0${fingerprint(item, context)}` : toText(item);
    context.charge(key.length + ENTRY_COST);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  const wanted = [...groups].filter(([, { length }]) => isWanted(length));
  return new List(membersOf(toMap(wanted.map(([key, [first]]) => [key, first])), context).map(([, item]) => item));
}

/** Takes a part of each member of a collection, or of the one that a path leads to. */
const viewing = (part: (member: [number | string, Value]) => Value): Builtin =>
  linear(2, 2, ([whole, path], context) => {
    const inner = isTrue(path) ? (valueAt(whole, path, context) ?? null) : whole;
    return new List(membersOf(inner, context).map(part));
  });

export const COLLECTION_OPERATORS: Functions = {
  "op.length": quick(1, 1, ([value], context) => lengthOf(value, context)),
  "op.isEmpty": quick(1, 1, ([value], context) => lengthOf(value, context) === 0),
  "op.range": quick(1, 2, range),
  "op.head": quick(1, 1, ([value]) => listed(value)[0] ?? null),
  "op.tail": linear(1, 1, ([value]) => new List(listed(value).slice(1))),
  "op.append": quick(1, MANY, (parts, context) => LIST_FUNCTIONS.concat.run(parts.map(asList), context)),
  "op.index": quick(2, 2, ([list, wanted], context) => placeOf(asItems(list), wanted, context)),
  "op.reverse": linear(1, 1, ([list]) => new List(asItems(list).toReversed())),
  "op.slice": linear(1, 3, slice),
  "op.splice": linear(3, 4, splice),
  "op.sort": linear(2, 2, sort),
  "op.join": quick(2, 2, join),
  "op.keys": viewing(([key]) => `${key}`),
  "op.values": viewing(([, value]) => value),
  "op.union": combining("union", (value) => value),
  "op.difference": combining("difference", (value) => value),
  "op.intersection": combining("intersection", empty),
  "op.has": quick(2, 2, ([set, part], context) => asItems(onSets("difference", [part, set], context)).length === 0),
  "op.unique": quick(1, 1, ([list], context) => (list instanceof List ? onSets("uniq", [list], context) : list)),
  "op.once": quick(1, 1, ([list], context) =>
    list instanceof List ? byCopies(list, (copies) => copies === 1, context) : list,
  ),
  "op.duplicates": quick(1, 1, ([list], context) => byCopies(asList(list), (copies) => copies > 1, context)),
};
