/** Checks samples against `odds`, `output` and `matches` fences. */
import { runInNewContext } from "node:vm";
import { grouped } from "../display.js";
import type { Expectations, Odds } from "./expectations.js";
import { quote, TestFailure } from "./failure.js";
import type { Line } from "./markdown.js";

/** The chance that true odds are refused, whatever the seed and however the compiler maps it to samples. */
const FALSE_ALARM = 1e-8;

/** A regular expression can backtrack for years. */
const PATTERN_SECONDS = 20;

/** Chernoff's bound: a count so far from `chance` comes with a probability of at most e to the minus this. */
function surprise(seen: number, total: number, chance: number): number {
  const term = (count: number, expected: number) => (count === 0 ? 0 : count * Math.log(count / expected));
  return term(seen, total * chance) + term(total - seen, total * (1 - chance));
}

export function checkOdds({ chances, open, loc }: Odds, texts: string[]): void {
  const counts = new Map<string, number>();
  for (const text of texts) {
    if (chances.has(text)) counts.set(text, (counts.get(text) ?? 0) + 1);
    else if (!open) throw new TestFailure(`${quote(text)} came, but is not listed`, loc);
  }
  const limit = Math.log((2 * chances.size) / FALSE_ALARM);
  for (const [text, { chance, loc }] of chances) {
    const seen = counts.get(text) ?? 0;
    if (surprise(seen, texts.length, chance) <= limit) continue;
    const message = `${quote(text)} came ${grouped(seen)} times in ${grouped(texts.length)}`;
    throw new TestFailure(message, loc, `expected about ${grouped(Math.round(chance * texts.length))}`);
  }
}

export function checkOutput(lines: Line[], texts: string[]): void {
  const index = lines.findIndex(({ text }, index) => text !== texts[index]);
  if (index < 0) return;
  const message = index < texts.length ? `the sample is ${quote(texts[index])}` : "the run failed before this sample";
  throw new TestFailure(message, lines[index].loc);
}

export function checkMatches(patterns: NonNullable<Expectations["matches"]>, texts: string[]): void {
  for (const { pattern, loc } of patterns) {
    let stray: string | undefined;
    try {
      const find = () => texts.find((text) => !pattern.test(text));
      stray = runInNewContext("find()", { find }, { timeout: PATTERN_SECONDS * 1000 });
    } catch (error) {
      const timedOut = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      if (!timedOut && !(error instanceof RangeError)) throw error;
      throw new TestFailure("this regular expression backtracks too much", loc, "avoid nested repeats such as (a+)+");
    }
    if (stray !== undefined) throw new TestFailure(`${quote(stray)} does not match`, loc);
  }
}
