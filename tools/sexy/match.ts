/** Matches Sexy data against a pattern, and finds where they part. */
import type { Loc } from "../../compiler/genson/nodes.js";
import { type Bindings, bind, distinct, Search, UNBOUND } from "../matching/search.js";
import { fitsLength, matchSequence, splitAtGaps } from "../matching/sequence.js";
import { assignItems } from "./assign.js";
import type { Datum, Fields } from "./data.js";
import type { Entry, Pattern } from "./parse.js";

export interface Mismatch {
  /** The part of the pattern that failed. */
  loc: Loc;
  /**
   * - `differs`: `found` stands there instead
   * - `label`: `found` is not what the label stands for elsewhere
   * - `missing`: `found` is the container, and has nothing for this part
   * - `extra`: the pattern has nothing for `found`
   */
  reason: "differs" | "label" | "missing" | "extra";
  found: Datum;
  /** The container of `found`. */
  within?: Datum;
}

type Of<Union, Kind> = Union extends { kind: infer Kinds } ? (Kind extends Kinds ? Union : never) : never;

const closingOf = ({ loc }: Pattern): Loc => ({ start: loc.end - 1, end: loc.end });

/** The patterns directly within one, in the order in which they are matched. */
function partsOf(pattern: Pattern): Pattern[] {
  if (pattern.kind === "map") return pattern.entries.map(({ value }) => value);
  if (pattern.kind === "list") return [...pattern.items, ...pattern.meta.map(({ value }) => value)];
  return "items" in pattern ? pattern.items : [];
}

/** A pattern and all patterns within it. */
export function subpatterns(root: Pattern): Pattern[] {
  const all = [root];
  for (const pattern of all) for (const part of partsOf(pattern)) all.push(part);
  return all;
}

class Matcher {
  /** Of all failures, the one furthest into the pattern says most. */
  furthest?: Mismatch & { progress: number };
  private readonly search: Search;
  private readonly lastMentions = new Map<string, number>();
  /** The patterns that hold a reference, or a label that has one. */
  private readonly labelled = new Set<Pattern>();
  private readonly identities = new Map<Datum, number>();

  constructor(root: Pattern) {
    const referenced = new Set(subpatterns(root).flatMap((part) => (part.kind === "reference" ? [part.name] : [])));
    this.noteLabels(root, referenced, 0);
    this.search = new Search(this.lastMentions);
  }

  private noteLabels(pattern: Pattern, referenced: Set<string>, keptUntil: number): void {
    for (const name of [pattern.label, pattern.kind === "reference" ? pattern.name : undefined]) {
      if (name === undefined || !referenced.has(name)) continue;
      this.lastMentions.set(name, Math.max(this.lastMentions.get(name) ?? 0, keptUntil, pattern.loc.start + 1));
      this.labelled.add(pattern);
    }
    for (const [index, part] of partsOf(pattern).entries()) {
      // Metadata is matched last, wherever it is written.
      const isMeta = pattern.kind === "list" && index >= pattern.items.length;
      this.noteLabels(part, referenced, isMeta ? Math.max(keptUntil, pattern.loc.end) : keptUntil);
      if (this.labelled.has(part)) this.labelled.add(pattern);
    }
  }

  match(pattern: Pattern, datum: Datum, bindings: Bindings, within?: Datum): Bindings[] {
    if (bindings.size > 0 || this.labelled.has(pattern)) this.search.spend(1 + bindings.size);
    const earlier = this.furthest;
    const target = datum.kind === "link" ? datum.target : datum;
    let ways = [bindings];
    for (const name of [pattern.label, pattern.kind === "reference" ? pattern.name : undefined]) {
      if (name === undefined || !this.lastMentions.has(name)) continue;
      ways = bind(ways[0], name, this.identityOf(target));
      if (ways.length === 0) return this.fail({ loc: pattern.loc, reason: "label", found: datum, within });
    }
    const matched = this.matchShape(pattern, target, ways[0]);
    if (!matched) return this.fail({ loc: pattern.loc, reason: "differs", found: datum, within });
    if (matched.length > 0) this.furthest = earlier;
    else this.fail({ loc: pattern.loc, reason: "differs", found: datum, within });
    return this.search.settle(matched, pattern.loc.end);
  }

  private fail(mismatch: Mismatch, progress = mismatch.loc.start): Bindings[] {
    if (!this.furthest || progress > this.furthest.progress) this.furthest = { ...mismatch, progress };
    return [];
  }

  /** Gives nothing when the datum is of another kind. */
  private matchShape(pattern: Pattern, datum: Datum, bindings: Bindings): Bindings[] | undefined {
    switch (pattern.kind) {
      case "ellipsis":
      case "reference":
        return [bindings];
      case "list": {
        if (datum.kind !== "list") return undefined;
        const ways = this.matchItems(pattern, datum, bindings);
        return this.matchEntries(pattern.meta, datum.meta, ways, datum, closingOf(pattern).start);
      }
      case "array":
        return datum.kind === "array" ? this.matchItems(pattern, datum, bindings) : undefined;
      case "map":
        return datum.kind === "map" ? this.matchMap(pattern, datum, bindings) : undefined;
      case "set":
        // `{}` and `{...}` are maps as well.
        if (datum.kind === "map" && pattern.items.length === 0) {
          return this.matchMap({ ...pattern, kind: "map", entries: [] }, datum, bindings);
        }
        return datum.kind === "set" ? this.matchSet(pattern, datum, bindings) : undefined;
      default:
        return datum.kind === pattern.kind && datum.value === pattern.value ? [bindings] : undefined;
    }
  }

  private matchItems(pattern: Of<Pattern, "list" | "array">, datum: Of<Datum, "list" | "array">, bindings: Bindings) {
    const { items } = datum;
    const matchRuns = (runs: Pattern[][]) =>
      matchSequence(this.search, runs, items, bindings, (part, item, way) => this.match(part, item, way, datum));
    const runs = splitAtGaps(pattern.items, (item) => item.kind === "ellipsis");
    if (fitsLength(runs, items.length)) return matchRuns(runs);
    // The first item that differs says more than the count does.
    if (matchRuns([runs[0].slice(0, items.length), []]).length === 0) return [];
    const wanted = runs.flat();
    return wanted.length > items.length
      ? this.fail({ loc: wanted[items.length].loc, reason: "missing", found: datum })
      : this.fail({ loc: closingOf(pattern), reason: "extra", found: items[wanted.length], within: datum });
  }

  private matchEntries(entries: Entry[], fields: Fields, first: Bindings[], within: Datum, progress?: number) {
    let ways = first;
    for (const { key, loc, value } of entries) {
      if (ways.length === 0) break;
      const found = fields.get(key);
      if (!found) return this.fail({ loc, reason: "missing", found: within }, progress);
      ways = distinct(ways.flatMap((way) => this.match(value, found, way, within)));
      if (ways.length === 0) this.fail({ loc: value.loc, reason: "differs", found, within }, progress);
    }
    return ways;
  }

  private matchMap(pattern: Of<Pattern, "map">, datum: Of<Datum, "map">, bindings: Bindings): Bindings[] {
    const ways = this.matchEntries(pattern.entries, datum.entries, [bindings], datum);
    if (ways.length === 0 || pattern.open || datum.entries.size === pattern.entries.length) return ways;
    const entries = new Map(datum.entries);
    for (const { key } of pattern.entries) entries.delete(key);
    return this.fail({ loc: closingOf(pattern), reason: "extra", found: { kind: "map", entries }, within: datum });
  }

  private matchSet(pattern: Of<Pattern, "set">, datum: Of<Datum, "set">, bindings: Bindings): Bindings[] {
    const earlier = this.furthest;
    const candidates: number[][] = [];
    for (const part of pattern.items) {
      const fitting = [...datum.items.keys()].filter((i) => this.match(part, datum.items[i], bindings, datum).length);
      // An item is worth showing only if it matched past the head of the pattern.
      const head = partsOf(part)[0] ?? part;
      if (fitting.length > 0 || (this.furthest?.progress ?? 0) <= head.loc.start) this.furthest = earlier;
      if (fitting.length === 0) return this.fail({ loc: part.loc, reason: "missing", found: datum });
      candidates.push(fitting);
    }
    const owners = assignItems(candidates, new Set());
    if (typeof owners === "number")
      return this.fail({ loc: pattern.items[owners].loc, reason: "missing", found: datum });
    const extra = pattern.open ? undefined : datum.items.find((_, index) => !owners.has(index));
    if (extra) return this.fail({ loc: closingOf(pattern), reason: "extra", found: extra, within: datum });

    // Only patterns with labels depend on one another, so only their items are searched for.
    let states = [{ way: bindings, taken: [] as number[] }];
    for (const [index, part] of pattern.items.entries()) {
      if (!this.labelled.has(part)) continue;
      states = states.flatMap(({ way, taken }) =>
        candidates[index]
          .filter((item) => !taken.includes(item))
          .flatMap((item) =>
            this.match(part, datum.items[item], way, datum).map((way) => ({ way, taken: [...taken, item] })),
          ),
      );
    }
    const others = candidates.filter((_, index) => !this.labelled.has(pattern.items[index]));
    const effort = others.reduce((sum, fitting) => sum + fitting.length, 0);
    this.search.spend(effort * Math.max(0, states.length - 1));
    return states.filter(({ taken }) => typeof assignItems(others, new Set(taken)) !== "number").map(({ way }) => way);
  }

  /** Equal for data that are alike, metadata aside. */
  private identityOf(datum: Datum): number {
    const known = this.identities.get(datum);
    if (known !== undefined) return known;
    const identity = datum.kind === "link" ? this.identityOf(datum.target) : this.search.identify(this.describe(datum));
    this.identities.set(datum, identity);
    return identity;
  }

  private describe(datum: Exclude<Datum, { kind: "link" }>): string {
    if ("value" in datum) return `${datum.kind} ${datum.value}`;
    if (datum.kind === "list" && datum.label !== undefined) return `declaration ${this.identities.size}`;
    const parts =
      datum.kind === "map"
        ? [...datum.entries].map(([key, value]) => `${key}:${this.identityOf(value)}`)
        : datum.items.map((item) => this.identityOf(item));
    return `${datum.kind} ${datum.kind === "map" || datum.kind === "set" ? parts.sort() : parts}`;
  }
}

/** Where the pattern parts from the datum, or nothing when it matches. It throws `SearchLimit`. */
export function findMismatch(pattern: Pattern, datum: Datum): Mismatch | undefined {
  const matcher = new Matcher(pattern);
  return matcher.match(pattern, datum, UNBOUND).length > 0 ? undefined : matcher.furthest;
}
