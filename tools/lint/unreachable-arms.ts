/**
 * An arm of a matcher is unreachable when the arms before it take all that it would.
 *
 * Each arm becomes rows of demands, one row for each way through its alternatives. A row is taken when an earlier one
 * demands no more than it does. Earlier rows are kept in a trie, so a long matcher is not compared pair by pair.
 */
import type { Pattern } from "../../compiler/genson/nodes.js";
import type { MatchBranch } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import { cached } from "../../compiler/resolve/facts.js";
import type { Constants } from "./constants.js";
import { Intervals } from "./intervals.js";
import type { Lint } from "./subject.js";

interface Demand {
  /** Which argument it is made of, or which part of one. */
  place: string;
  /** Equal for equal demands. Absent when what it demands cannot be known. */
  key?: string;
  /** The numbers that meet it. */
  numbers?: [number, number];
}

type Row = Demand[];

/** Past these, an arm is given the benefit of the doubt. */
const MOST_COMBINATIONS = 256;
const MOST_VISITS = 1000;

/** The rows that meet each of the parts. */
function combine(parts: Row[][]): Row[] {
  let rows: Row[] = [[]];
  for (const part of parts) {
    const isTooMany = rows.length * (rows[0].length + 1) * part.length > MOST_COMBINATIONS + 8 * part.length;
    if (part.length === 1 && rows.length * part[0].length <= MOST_COMBINATIONS)
      for (const row of rows) row.push(...part[0]);
    else if (part.length === 0 || isTooMany || part.length === 1) for (const row of rows) row.push({ place: "" });
    else rows = rows.flatMap((row) => part.map((more) => [...row, ...more]));
  }
  return rows;
}

function rowsOf(pattern: Pattern, outer: string, constants: Constants): Row[] {
  let place = pattern.index === undefined ? outer : `${outer}@${pattern.index}`;
  const parts: Row[][] = [];
  const demand = (what: unknown[], numbers?: Demand["numbers"]) =>
    parts.push([[{ place, key: place + JSON.stringify(what), numbers }]]);
  if (pattern.domain !== undefined) {
    demand(["domain", pattern.domain]);
    place += `(${JSON.stringify(pattern.domain)})`;
  }
  if (pattern.expr) {
    const [comparison, node] = pattern.expr;
    const value = constants.of(node);
    if (value === undefined || value instanceof Object) parts.push([[{ place }]]);
    else demand([comparison, value], comparison === "eq" && typeof value === "number" ? [value, value] : undefined);
  }
  if (pattern.range) demand(["range", ...pattern.range], pattern.range);
  if (pattern.any) parts.push(pattern.any.flatMap((alternative) => rowsOf(alternative, place, constants)));
  if (pattern.items) demand(["length", pattern.items.length]);
  for (const [index, item] of pattern.items?.entries() ?? []) parts.push(rowsOf(item, `${place}[${index}]`, constants));
  if (pattern.entries) demand(["map"]);
  for (const { key, value } of pattern.entries ?? []) {
    demand(["key", key]);
    parts.push(rowsOf(value, `${place}[${JSON.stringify(key)}]`, constants));
  }
  return combine(parts);
}

/** The rows that earlier arms take. A node stands for the demands on the way to it. */
class Taken {
  /** Nothing more is demanded. */
  isWhole = false;
  private readonly next = new Map<string, Taken>();
  /** By place, the numbers that are taken once the demands so far are met. */
  private numbers?: Map<string, Intervals>;

  add(row: Row): void {
    const range = row.findLast(({ numbers }) => numbers && numbers[0] < numbers[1]);
    let node: Taken = this;
    for (const demand of row) if (demand !== range) node = cached(node.next, demand.key as string, () => new Taken());
    if (!range?.numbers) node.isWhole = true;
    else {
      node.numbers ??= new Map();
      cached(node.numbers, range.place, () => new Intervals()).add(...range.numbers);
    }
  }

  has(row: Row): boolean {
    const keys = new Set(row.flatMap(({ key }) => key ?? []));
    const met: Taken[] = [this];
    for (const { isWhole, numbers: taken, next } of met) {
      if (isWhole) return true;
      if (taken && row.some(({ place, numbers }) => numbers && taken.get(place)?.covers(...numbers))) return true;
      if (met.length > MOST_VISITS) return false;
      for (const key of next.size < keys.size ? next.keys() : keys) {
        if (keys.has(key) && next.has(key)) met.push(next.get(key) as Taken);
      }
    }
    return false;
  }
}

/** A name that is bound twice must meet the same value twice. */
function repeatsName({ req }: MatchBranch): boolean {
  const names: string[] = [];
  for (const pattern of req)
    walk(pattern, (node) => (node.type === "pattern" && node.bind ? names.push(node.bind) : 0));
  return new Set(names).size < names.length;
}

export const unreachableArms: Lint = (subject) => {
  const { constants } = subject;
  for (const { scopes, reporter } of subject.grammars) {
    for (const scope of scopes.all.values()) {
      for (const binding of scope.functions.values()) {
        if (binding.kind !== "matcher") continue;
        const taken = new Taken();
        for (const arm of binding.node.branch) {
          const report = (reason: string, hint: string) =>
            subject.warning(
              "UNREACHABLE_ARM",
              `this arm is never reached, since ${reason}`,
              reporter.file,
              arm.loc,
              hint,
            );
          const rows = combine(arm.req.map((pattern, index) => rowsOf(pattern, `${index}`, constants)));
          const guard = !arm.guard || constants.truthOf(arm.guard);
          if (guard === false) report("its guard is always false", "mend the guard, or delete the arm");
          else if (rows.every((row) => taken.has(row))) {
            report(
              "those before it take all that it fits",
              "the first arm that fits wins, so move it up, or delete it",
            );
          }
          if (!guard || repeatsName(arm)) continue;
          for (const row of rows) if (row.every(({ key }) => key !== undefined)) taken.add(row);
        }
      }
    }
  }
};
