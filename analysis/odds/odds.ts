import { misuse } from "../../vm/errors.js";
import type { Program } from "../../vm/program.js";
import { type AnalysisOptions, Subject } from "../subject.js";
import { optionOdds } from "./options.js";
import { type Finding, type Odds, tidy } from "./rows.js";
import { textOdds } from "./texts.js";

export interface OddsOptions extends AnalysisOptions {
  /** The most rows to give. By default it is every text if they are all within reach, and otherwise 20. */
  top?: number;
  /** Gives the options of this generator instead of texts. An inner one is named by its path, as `hero.title`. */
  by?: string;
}

function findByOption(program: Program, options: OddsOptions, by: string): Finding {
  // The entry may never use the generator, which can then still be run by itself.
  const alone = () =>
    program.entries.includes(by) ? optionOdds(new Subject(program, { ...options, entry: by }), by) : undefined;
  const found = optionOdds(new Subject(program, options), by) ?? alone();
  if (found) return found;
  const message = `the weights of ${JSON.stringify(by)} depend on the run, and no run from this entry got there`;
  throw misuse("UNREACHABLE", message, "name an entry that uses it");
}

function findByText(program: Program, options: OddsOptions): Finding {
  const subject = new Subject(program, options);
  const found = textOdds(subject, options.top);
  if (found.rows.length > 0 || found.failing === 0) return found;
  // Every run fails, and the reason is the useful answer.
  const { failure } = subject.runner.fill(options.entry, 0, 1, "raw");
  if (failure) throw failure();
  return found;
}

/** The likeliest texts with their probabilities: exact if the budget allows, else from samples. Throws `RunError`. */
export function odds(program: Program, options: OddsOptions = {}): Odds {
  const { top, by, seed = 0 } = options;
  if (top !== undefined && !(top >= 1 && Math.floor(top) === top))
    throw misuse("INVALID_OPTION", "top is a whole number from 1 up");
  const seeded = { ...options, seed };
  const found = by === undefined ? findByText(program, seeded) : findByOption(program, seeded, by);
  for (const row of found.rows) row.p = tidy(row.p);
  // Options of equal weight keep the author's order, and texts take that of the alphabet.
  const tieOf = (one: string, other: string) => (by !== undefined ? 0 : one < other ? -1 : 1);
  const rows = found.rows.sort((one, other) => other.p - one.p || tieOf(one.text, other.text)).slice(0, top);
  const failing = tidy(Math.min(found.failing, 1));
  const isAll = found.isWhole && rows.length === found.rows.length;
  const rest = isAll ? failing : Math.max(0, 1 - rows.reduce((sum, { p }) => sum + p, 0));
  return { rows, exact: !found.samples, samples: found.samples ?? 0, rest: tidy(rest), failing };
}
