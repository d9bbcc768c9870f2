/** Reads and changes what lies within lists and maps. A path is a key, or a list of keys. A change makes a copy. */
import type { Context } from "../context.js";
import { ENTRY_COST, type Functions, quick, reserve, toMap } from "../go-json/define.js";
import { checkCollection, checkDepth } from "../sizes.js";
import { type Dict, List, type Value } from "../values.js";
import { isIndex, isMap, listed, membersOf, toText } from "./values.js";

/** How many nulls may fill a list up to an index. Beyond that the list becomes a map, as the key is likely an id. */
const WIDEST_GAP = 1000;

const [EMPTY_LIST, EMPTY_MAP] = [new List([]), toMap([])];

export const isCollection = (value: Value): value is List | Dict => value instanceof List || isMap(value);

function keysOf(path: Value, context: Context): string[] {
  const keys = listed(path).map(toText);
  for (const key of keys) context.charge(key.length + 1);
  return keys;
}

function memberAt(whole: Value, key: string): Value | undefined {
  if (whole instanceof List) return isIndex(key) ? whole.items[Number(key)] : undefined;
  return isMap(whole) ? whole.entries.get(key) : undefined;
}

/** Undefined if the path leads nowhere, as an empty one does. */
export function valueAt(whole: Value, path: Value, context: Context): Value | undefined {
  let found: Value | undefined;
  for (const key of keysOf(path, context)) {
    found = memberAt(found === undefined ? whole : found, key);
    if (found === undefined) break;
  }
  return found;
}

const asKeyed = (whole: List, context: Context): Dict =>
  toMap(membersOf(whole, context).map(([index, item]) => [`${index}`, item]));

const fitsList = ({ items }: List, key: string, gap: number): boolean =>
  isIndex(key) && Number(key) <= items.length + gap;

function withMember(whole: List | Dict, key: string, value: Value, context: Context): List | Dict {
  if (whole instanceof List && fitsList(whole, key, WIDEST_GAP)) {
    const items = whole.items.slice();
    while (items.length < Number(key)) items.push(null);
    items[Number(key)] = value;
    context.charge(items.length);
    return checkCollection(new List(items), context);
  }
  const { entries } = whole instanceof List ? asKeyed(whole, context) : whole;
  context.charge(entries.size * ENTRY_COST);
  return checkCollection(toMap([...entries, [key, value]]), context);
}

/** Gives the collection that is to hold `key`, from what stands in that place now. */
type Holder = (present: Value, key: string, context: Context) => List | Dict;

function withPath(whole: List | Dict, keys: string[], value: Value, holder: Holder, context: Context): List | Dict {
  checkDepth(keys.length);
  const [key, ...rest] = keys;
  if (rest.length === 0) return withMember(whole, key, value, context);
  const inner = holder(memberAt(whole, key) ?? null, rest[0], context);
  return withMember(whole, key, withPath(inner, rest, value, holder, context), context);
}

const holderForSet: Holder = (present, key) =>
  isCollection(present) ? present : isIndex(key) ? EMPTY_LIST : EMPTY_MAP;

const holderForPut: Holder = (present, key, context) => {
  if (present instanceof List) return fitsList(present, key, 0) ? present : asKeyed(present, context);
  return isMap(present) ? present : EMPTY_MAP;
};

function set([given, path, value]: Value[], context: Context): Value {
  const whole = isCollection(given) ? given : EMPTY_MAP;
  const keys = keysOf(path, context);
  return keys.length === 0 ? whole : withPath(whole, keys, value, holderForSet, context);
}

/** The members of `top` in place of those of `base`, if both are of one kind. */
function overlay(base: List | Dict, top: Value, context: Context): Value {
  if (base instanceof List && top instanceof List) {
    reserve(Math.max(base.items.length, top.items.length), context);
    return checkCollection(new List(top.items.concat(base.items.slice(top.items.length))), context);
  }
  if (!isMap(base) || !isMap(top)) return top;
  context.charge((base.entries.size + top.entries.size) * ENTRY_COST);
  return checkCollection(toMap([...base.entries, ...top.entries]), context);
}

function put([whole, ...args]: Value[], context: Context): Value {
  if (!isCollection(whole) || args.length === 0) return whole;
  const keys = args.length === 1 ? [] : keysOf(args[0], context);
  const value = args[args.length - 1];
  return keys.length === 0 ? overlay(whole, value, context) : withPath(whole, keys, value, holderForPut, context);
}

/** An element of a list becomes null, so that the others keep their places. */
function without(whole: List | Dict, [key, ...rest]: string[], context: Context): Value {
  if (rest.length > 0)
    return withMember(whole, key, without(memberAt(whole, key) as List | Dict, rest, context), context);
  if (whole instanceof List) return withMember(whole, key, null, context);
  context.charge(whole.entries.size * ENTRY_COST);
  return toMap([...whole.entries].filter(([other]) => other !== key));
}

export const PATH_OPERATORS: Functions = {
  "op.get": quick(2, 2, ([whole, path], context) => valueAt(whole, path, context) ?? null),
  "op.set": quick(3, 3, set),
  "op.put": quick(1, 3, put),
  "op.delete": quick(2, 2, ([whole, path], context) =>
    valueAt(whole, path, context) === undefined ? whole : without(whole as List | Dict, keysOf(path, context), context),
  ),
};
