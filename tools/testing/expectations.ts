/** Reads the fences that say what a run gives: its samples and its diagnostics. */

import type { Loc } from "../../compiler/genson/nodes.js";
import { Refusal } from "../../compiler/refusal.js";
import type { Request } from "../events/requests.js";
import { type ExpectedAnswer, readAnswers, readEvents } from "./events.js";
import type { Fence, Line } from "./markdown.js";

export const SAMPLE_FENCES = ["odds", "output", "matches", "events", "directives", "warning", "error"];

/** Lets 0.333 stand for a third. */
const ROUNDING = 0.005;

export interface Odds {
  chances: Map<string, { chance: number; loc: Loc }>;
  /** A last line of `...` allows other texts. */
  open: boolean;
  loc: Loc;
}

export interface ExpectedDiagnostic {
  code: string;
  line?: number;
  column?: number;
  /** Words that its message or its hint holds. */
  words?: string;
  loc: Loc;
}

export interface Expectations {
  odds?: Odds;
  output?: Line[];
  matches?: { pattern: RegExp; loc: Loc }[];
  events?: Request[];
  directives?: ExpectedAnswer[];
  warning?: ExpectedDiagnostic[];
  error?: ExpectedDiagnostic[];
}

function readString(quoted: string, loc: Loc): string {
  try {
    if (quoted.startsWith('"')) return JSON.parse(quoted);
  } catch {
    // The refusal below says more than JSON's own message.
  }
  throw new Refusal("SYNTAX", "expected one text in double quotes", loc, 'write it as JSON does: "two\\nlines"');
}

function readOdds(fence: Fence): Odds {
  const lines = fence.lines();
  const open = lines.length > 1 && lines[lines.length - 1].text === "...";
  const chances: Odds["chances"] = new Map();
  let total = 0;
  for (const { text: line, loc } of open ? lines.slice(0, -1) : lines) {
    const [whole, top, bottom = "1", percent] = /^(\d+(?:\.\d+)?)(?:\/(\d+)|(%))?\s+/.exec(line) ?? [];
    const chance = Number(top) / (percent ? 100 : Number(bottom));
    if (!whole || !(chance <= 1)) {
      throw new Refusal("SYNTAX", "expected a chance from 0 to 1, then a text", loc, 'write 1/4 "cat" or 25% "cat"');
    }
    const text = readString(line.slice(whole.length), loc);
    if (chances.has(text)) throw new Refusal("SYNTAX", "this text is listed twice", loc, "add its chances together");
    chances.set(text, { chance, loc });
    total += chance;
  }
  if (total > 1 + ROUNDING || (!open && total < 1 - ROUNDING)) {
    const hint = total < 1 ? 'end the list with "..." if there are other texts' : undefined;
    throw new Refusal("SYNTAX", `these chances add up to ${Number(total.toFixed(3))}, and not to 1`, fence.loc, hint);
  }
  return { chances, open, loc: fence.loc };
}

function readPattern({ text, loc }: Line): { pattern: RegExp; loc: Loc } {
  try {
    return { pattern: new RegExp(text, "u"), loc };
  } catch (error) {
    throw new Refusal("SYNTAX", "this is not a valid regular expression", loc, String(error).split(": ").at(-1));
  }
}

function readDiagnostic({ text, loc }: Line): ExpectedDiagnostic {
  const [, code, line, column, quoted] = /^([A-Z][A-Z\d_]*)(?:\s+(\d+)(?::(\d+))?)?(?:\s+(".*))?$/.exec(text) ?? [];
  if (!code)
    throw new Refusal(
      "SYNTAX",
      "expected a code, and perhaps a line",
      loc,
      'write SYNTAX, SYNTAX 3 or SYNTAX 3:5 "words"',
    );
  const numberOf = (digits?: string) => (digits === undefined ? undefined : Number(digits));
  return { code, line: numberOf(line), column: numberOf(column), words: quoted && readString(quoted, loc), loc };
}

export function readExpectations(fences: Fence[]): Expectations {
  const expectations: Expectations = {};
  for (const fence of fences) {
    const { kind, info, loc } = fence;
    if (kind in expectations) throw new Refusal("SYNTAX", `a test has only one ${kind} fence`, loc);
    if (info) throw new Refusal("SYNTAX", `nothing follows "${kind}" here`, loc, "options go on the input fence");
    if (kind === "odds") expectations.odds = readOdds(fence);
    else if (kind === "events") expectations.events = readEvents(fence);
    else if (kind === "directives") expectations.directives = readAnswers(fence);
    else if (kind === "matches") expectations.matches = fence.lines().map(readPattern);
    else if (kind === "warning" || kind === "error") expectations[kind] = fence.lines().map(readDiagnostic);
    else expectations.output = fence.lines().map(({ text, loc }) => ({ text: readString(text, loc), loc }));
  }
  const { error, odds, matches } = expectations;
  if (error && (odds || matches)) {
    throw new Refusal("SYNTAX", "a run that fails has no odds or matches to check", error[0].loc, "make two tests");
  }
  const { events, directives = [] } = expectations;
  const asked = events?.length ?? 0;
  if (directives.length > asked)
    throw new Refusal("SYNTAX", "this answers no event", directives[asked].loc, "add a line to the events fence");
  if (directives.length < asked && !error) {
    const { loc } = fences.find(({ kind }) => kind === "events") as Fence;
    const hint = "give each event a line in a directives fence; [] is an answer with no directives";
    throw new Refusal("SYNTAX", `event ${directives.length + 1} has no expected answer`, loc, hint);
  }
  return expectations;
}
