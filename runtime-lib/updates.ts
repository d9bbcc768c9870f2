/** Changes to the list or map in a variable. */
import type { Context } from "./context.js";
import { Fault } from "./fault.js";
import { keyOf, memberOf, position, toList } from "./operators.js";
import { checkCollection, checkSize, MEMBER_COST } from "./sizes.js";
import { Dict, List, MEMBER_SIZE, Row, sizeOf, type Value } from "./values.js";

export const UPDATES = ["set", "append", "pop"] as const;

/** Gives the new whole value. If `owned`, nothing else can see `target`, and it may change in place. */
export function applyUpdate(
  name: (typeof UPDATES)[number],
  target: Value,
  path: Value[],
  args: Value[],
  owned: boolean,
  context: Context,
): Value {
  const holders = [target];
  for (const index of path) holders.push(memberOf(holders[holders.length - 1], index, context));

  let result = args[0] ?? null;
  if (name !== "set") {
    const list = toList(holders[path.length]);
    const inPlace = owned && path.length === 0;
    result = name === "pop" ? pop(list, inPlace, context) : append(list, result, inPlace, context);
  }
  for (let level = path.length - 1; level >= 0; level--) {
    const holder = holders[level] as List | Dict;
    const inPlace = owned && level === 0 && keepsDepth(holder, holders[1], result);
    result = checkCollection(replace(holder, path[level], result, inPlace, context), context);
  }
  return result;
}

const depthOf = (value: Value): number => (value instanceof List || value instanceof Dict ? value.depth : 0);

/**
 * Whether a collection surely keeps its depth when one member leaves and another stays or comes. Only then may it
 * change in place: its depth stays exact, and it can never come to hold itself.
 */
function keepsDepth({ depth }: List | Dict, leaving: Value, staying: Value): boolean {
  return Math.max(depthOf(leaving) + 1, depthOf(staying)) < depth || depthOf(staying) + 1 === depth;
}

function copy(items: Value[], context: Context): Value[] {
  context.charge(items.length * MEMBER_COST);
  return items.slice();
}

function append(list: List, member: Value, owned: boolean, context: Context): List {
  const result = owned && depthOf(member) < list.depth ? list : new List(copy(list.items, context));
  // A variable that outlives the sample must not keep a change that fails.
  checkSize(result.size + sizeOf(member) + MEMBER_SIZE, context);
  result.items.push(member);
  result.add(member);
  return checkCollection(result, context);
}

function pop(list: List, owned: boolean, context: Context): List {
  const { items } = list;
  if (items.length === 0) throw new Fault("INDEX_OUT_OF_BOUNDS", "cannot pop from an empty list");
  if (owned && keepsDepth(list, items[items.length - 1], items[items.length - 2] ?? null)) {
    list.remove(items.pop() ?? null);
    return list;
  }
  return new List(copy(items.slice(0, -1), context));
}

function replace(holder: List | Dict, index: Value, member: Value, inPlace: boolean, context: Context): List | Dict {
  if (holder instanceof List) {
    const place = position(holder, index);
    const items = inPlace ? holder.items : copy(holder.items, context);
    const old = items[place];
    if (inPlace) checkSize(holder.size - sizeOf(old) + sizeOf(member), context);
    items[place] = member;
    if (!inPlace) return new List(items);
    holder.remove(old);
  } else {
    const key = keyOf(index, context);
    if (!inPlace) {
      context.charge(holder.entries.size * MEMBER_COST);
      return new (holder instanceof Row ? Row : Dict)(new Map(holder.entries).set(key, member));
    }
    const old = holder.entries.get(key);
    checkSize(holder.size + sizeOf(member) + (old === undefined ? key.length + MEMBER_SIZE : -sizeOf(old)), context);
    if (old === undefined) holder.size += key.length;
    else holder.remove(old);
    holder.entries.set(key, member);
  }
  holder.add(member);
  return holder;
}
