/** Reads the `events` and `directives` fences, and checks the answers of a ruleset against them. */
import type { Loc } from "../../compiler/genson/nodes.js";
import { Refusal } from "../../compiler/refusal.js";
import { RunError } from "../../vm/index.js";
import { shortened } from "../display.js";
import { type Request, readRequest } from "../events/requests.js";
import { TestFailure } from "./failure.js";
import type { Fence } from "./markdown.js";

/** In an expected answer it stands for any value, such as a line that chance decides. */
const ANYTHING = "...";
const LONGEST_ANSWER = 2000;

export interface ExpectedAnswer {
  value: unknown;
  loc: Loc;
}

export const readEvents = (fence: Fence): Request[] =>
  fence.lines().map(({ text, loc }) => {
    try {
      return readRequest(text);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      throw new Refusal(error.code, error.message, loc, error.diagnostic.hint);
    }
  });

export const readAnswers = (fence: Fence): ExpectedAnswer[] =>
  fence.lines().map(({ text, loc }) => {
    try {
      return { value: JSON.parse(text), loc };
    } catch {
      throw new Refusal("SYNTAX", "expected a line of JSON", loc, 'write [] or [{"name": "say", "options": {…}}]');
    }
  });

function fits(expected: unknown, found: unknown): boolean {
  if (expected === ANYTHING || expected === found) return true;
  if (typeof expected !== "object" || typeof found !== "object" || !expected || !found) return false;
  const members = new Map(Object.entries(found));
  const wanted = Object.entries(expected);
  if (Array.isArray(expected) !== Array.isArray(found) || wanted.length !== members.size) return false;
  return wanted.every(([key, value]) => members.has(key) && fits(value, members.get(key)));
}

/** `answers` are lines of JSON. */
export function checkAnswers(expected: ExpectedAnswer[], answers: string[]): void {
  const index = expected.findIndex(({ value }, i) => i >= answers.length || !fits(value, JSON.parse(answers[i])));
  if (index < 0) return;
  const { loc } = expected[index];
  if (index >= answers.length) throw new TestFailure("the run failed before this answer", loc);
  const details = shortened(answers[index], LONGEST_ANSWER);
  throw new TestFailure(`event ${index + 1} has another answer`, loc, undefined, details);
}
