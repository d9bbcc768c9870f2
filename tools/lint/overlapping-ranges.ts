/** A number that two entries of a domain claim gets the label of the first. */
import type { Domain } from "../../compiler/genson/nodes.js";
import type { Lint } from "./subject.js";

type Entry = Domain["branch"][number];

interface Overlap {
  first: Entry;
  low: number;
  high: number;
}

/** One overlap for each entry that loses numbers to an earlier one. */
function findOverlaps({ branch }: Domain): Map<Entry, Overlap> {
  const ranges = branch.flatMap((entry, order) => entry.range.map(([low, high]) => ({ entry, order, low, high })));
  ranges.sort((a, b) => a.low - b.low || a.order - b.order);
  const overlaps = new Map<Entry, Overlap>();
  let [furthest] = ranges;
  for (const range of ranges.slice(1)) {
    if (range.low <= furthest.high) {
      const [first, second] = furthest.order <= range.order ? [furthest, range] : [range, furthest];
      const overlap = { first: first.entry, low: range.low, high: Math.min(range.high, furthest.high) };
      if (!overlaps.has(second.entry)) overlaps.set(second.entry, overlap);
    }
    if (range.high > furthest.high) furthest = range;
  }
  return overlaps;
}

export const overlappingRanges: Lint = (subject) => {
  for (const { scopes, reporter } of subject.grammars) {
    for (const scope of scopes.all.values()) {
      for (const binding of scope.functions.values()) {
        if (binding.kind !== "domain") continue;
        for (const [{ loc }, { first, low, high }] of findOverlaps(binding.node)) {
          const numbers = low === high ? `${low} is` : `${low} to ${high} are`;
          const message = `${numbers} already "${first.string}", on line ${reporter.file.span(first.loc).line}`;
          subject.warning("OVERLAPPING_RANGE", message, reporter.file, loc, "narrow one of the ranges; the first wins");
        }
      }
    }
  }
};
