/** Writes the rules by which `spell`, in runtime-lib/primitives.ts, turns a whole number into text. */
import { List, type Value } from "../../runtime-lib/values.js";
import { type Code, call, type Term } from "./code.js";

export type Rule =
  /** The number's own digits. */
  | null
  /** The text of each number from 0. */
  | string[]
  | {
      /** A number below the bound goes to that rule instead. */
      below?: [bound: number, rule: Rule];
      /** With a divisor, the quotient comes first, and `rest` spells the remainder. */
      quotient?: [divisor: number, rule: Rule];
      text?: string;
      rest: Rule;
    };

export const DIGITS: Rule = null;

export const texts = (count: number, text: (number: number) => string): string[] =>
  Array.from({ length: count }, (_, number) => text(number));

/** A rule and those that it leads to, each once, as the list that `spell` takes. */
function listRules(first: Rule): List {
  const places = new Map<Rule, number>([[first, 0]]);
  const placeOf = (rule: Rule): number => places.get(rule) ?? places.set(rule, places.size).size - 1;
  const items: Value[] = [];
  for (const [rule] of places) {
    if (rule === null || Array.isArray(rule)) items.push(rule && new List(rule));
    else {
      const { below: [bound, lower] = [0, first], quotient: [divisor, upper] = [0, first], text = "", rest } = rule;
      items.push(new List([bound, placeOf(lower), divisor, placeOf(upper), text, placeOf(rest)]));
    }
  }
  return new List(items);
}

/** The text of a whole number from 0 up to 2⁵³, and false for any other value. */
export const spell = (whole: Term, rule: Rule): Term => call("spell", whole, listRules(rule));

/** Prints the value and ends the function, if it is such a number. That is the usual case, so it is tried first. */
export function trySpelling(code: Code, value: Term, rule: Rule): void {
  const spelt = code.let(spell(value, rule));
  code.if(spelt, () => {
    code.print(spelt);
    code.stop();
  });
}
