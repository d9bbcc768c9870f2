import fc from "fast-check";
import { test } from "uvu";
import { bind, Search, UNBOUND } from "../../tools/matching/search.js";
import { matchSequence, splitAtGaps } from "../../tools/matching/sequence.js";

/** A pattern is a gap `*`, a name or a number. This tries every way, one at a time. */
function backtrack([pattern, ...patterns], items, bound) {
  if (pattern === undefined) return items.length === 0;
  if (pattern === "*") return [...items, 0].some((_, skipped) => backtrack(patterns, items.slice(skipped), bound));
  const wanted = typeof pattern === "number" ? pattern : (bound[pattern] ?? items[0]);
  return (
    items.length > 0 && wanted === items[0] && backtrack(patterns, items.slice(1), { ...bound, [pattern]: wanted })
  );
}

function match(patterns, items) {
  const search = new Search(new Map(patterns.map((pattern, offset) => [pattern, offset])));
  const runs = splitAtGaps([...patterns.entries()], ([, pattern]) => pattern === "*");
  const matchItem = ([offset, pattern], item, way) =>
    search.settle(typeof pattern === "string" ? bind(way, pattern, item) : pattern === item ? [way] : [], offset);
  return matchSequence(search, runs, items, UNBOUND, matchItem).length > 0;
}

for (const [name, highest, maxLength] of [
  ["few values", 2, 7],
  ["enough values to be indexed", 60, 30],
]) {
  test(`sequences match as backtracking does, with ${name}`, () => {
    const patterns = fc.array(fc.constantFrom("*", "*", "a", "a", "b", 0, 1), { maxLength: 6 });
    const items = fc.array(fc.noBias(fc.nat(highest)), { maxLength, size: "max" });
    const agrees = (inner, items, isOpen) => {
      const all = isOpen ? ["*", ...inner, "*"] : inner;
      return match(all, items) === backtrack(all, items, {});
    };
    fc.assert(fc.property(patterns, items, fc.boolean(), agrees), { seed: 1, numRuns: 600 });
  });
}

test.run();
