/** What comes before and after the loop of an operator that takes a function. The loop itself is compiled code. */
import type { Builtin, Context } from "../context.js";
import { type Functions, invalid, linear, quick, reserve, toMap } from "../go-json/define.js";
import { COMBINERS } from "../go-json/lists.js";
import { List, type Value } from "../values.js";
import { asItems, expected } from "./checks.js";
import { isCollection } from "./paths.js";
import { isTrue, listed, membersOf, toText } from "./values.js";

type Member = [number | string, Value];

function checkedMembers(whole: Value, context: Context): Member[] {
  if (isCollection(whole)) return membersOf(whole, context);
  throw expected("a list or a map", whole);
}

const valuesOf = (members: Member[]): List => new List(members.map(([, value]) => value));

/** Takes a collection and what the function gave for each member. It gives a collection of the same kind. */
const rebuilding = (run: (members: Member[], results: Value[]) => Member[]): Builtin =>
  linear(2, 2, ([whole, results], context) => {
    const members = run(checkedMembers(whole, context), asItems(results));
    return whole instanceof List ? valuesOf(members) : toMap(members as [string, Value][]);
  });

/** The first element of each list, then the second of each, and so on. A list that has run out gives null. */
function columnsOf([given]: Value[], context: Context): List {
  const lists = asItems(given).map(listed);
  if (lists.length < 2) throw invalid("pairwise needs at least two lists");
  const length = lists.reduce((longest, list) => Math.max(longest, list.length), 0);
  reserve(length * lists.length, context);
  return new List(Array.from({ length }, (_, i) => new List(lists.map((list) => list[i] ?? null))));
}

export const LOOP_SUPPORT: Functions = {
  "each.keys": quick(1, 1, ([whole], context) => new List(checkedMembers(whole, context).map(([key]) => key))),
  "each.values": quick(1, 1, ([whole], context) =>
    whole instanceof List ? whole : valuesOf(checkedMembers(whole, context)),
  ),
  "each.columns": linear(1, 1, columnsOf),
  "each.map": rebuilding((members, results) => members.map(([key], i) => [key, results[i] ?? null])),
  "each.filter": rebuilding((members, results) => members.filter((_, i) => isTrue(results[i]))),
  "each.collect": quick(2, 2, ([whole, results], context) => {
    const keys = new List(asItems(results).map(toText));
    return COMBINERS["each.groupBy"].run([valuesOf(checkedMembers(whole, context)), keys], context);
  }),
};
