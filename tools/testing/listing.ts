/** Checks a disassembly against an `asm` fence, word by word. `...` skips any words, or alone on a line any lines. */
import { Search, UNBOUND } from "../matching/search.js";
import { fitsLength, matchSequence, splitAtGaps } from "../matching/sequence.js";
import { TestFailure } from "./failure.js";
import type { Line } from "./markdown.js";

const SHOWN_LINES = 60;

/** A quoted string is one word, spaces and all. Commas only separate. */
const wordsOf = (line: string): string[] => line.match(/"[^"\\]*(?:\\.[^"\\]*)*"|[^\s,"]+|"/g) ?? [];

const search = new Search(new Map());

function matchesLine(expected: string[], actual: string[]): boolean {
  // The address may be left out, since any earlier change moves it.
  const words = /^\d+$/.test(actual[0]) && !/^\d+$/.test(expected[0]) ? actual.slice(1) : actual;
  const runs = splitAtGaps(expected, (word) => word === "...");
  return matchSequence(search, runs, words, UNBOUND, (wanted, word) => (wanted === word ? [UNBOUND] : [])).length > 0;
}

export function checkListing(expected: Line[], listing: string): void {
  const lines = listing.split("\n").filter((line) => line.trim() !== "");
  const actual = lines.map(wordsOf);
  const patterns = expected.map((line, index) => ({ ...line, index, words: wordsOf(line.text) }));
  const runs = splitAtGaps(patterns, ({ text }) => text === "...");
  let furthest: (typeof patterns)[number] | undefined;
  const matchRuns = (runs: (typeof patterns)[]) =>
    matchSequence(search, runs, actual, UNBOUND, (pattern, words) => {
      if (matchesLine(pattern.words, words)) return [UNBOUND];
      if (pattern.index > (furthest?.index ?? -1)) furthest = pattern;
      return [];
    });
  if (matchRuns(runs).length > 0) return;

  if (!fitsLength(runs, lines.length)) matchRuns([runs[0].slice(0, lines.length), []]);
  const unmatched = furthest ?? runs.flat()[lines.length];
  const message = unmatched ? "the disassembly has no such line here" : "the disassembly goes on after this line";
  const shown = lines.length > SHOWN_LINES ? [...lines.slice(0, SHOWN_LINES), "…"] : lines;
  const { loc } = unmatched ?? expected[expected.length - 1];
  throw new TestFailure(message, loc, undefined, `The disassembly is:\n${shown.join("\n")}`);
}
