/** What GenLang's own built-in functions give for what is known of their arguments, and whether they can fail. */
import { BUILTINS } from "../../callables.js";
import { atCompileTime } from "../compile-time.js";
import {
  ANY,
  BOOL,
  collectionOf,
  DICT,
  either,
  type Fact,
  is,
  LIST,
  MAP,
  may,
  NIL,
  NUMBER,
  numberWithin,
  ofKinds,
  ofValue,
  SCALAR,
  TEXT,
  textUpTo,
  WHOLE,
} from "./facts.js";

/** `else` catches a fault, and nothing catches a limit. */
export type Risk = "none" | "limit" | "fault";

export interface Outcome {
  fact: Fact;
  risk: Risk;
}

const safe = (fact: Fact): Outcome => ({ fact, risk: "none" });

const TRUTH = ofKinds(BOOL);
const COUNT = numberWithin([0, 2 ** 31], true);

/** No number prints longer. */
export const LONGEST_NUMERAL = 32;

export const KIND_TESTS = new Map(
  Object.entries({ isNil: NIL, isNumber: NUMBER, isWhole: WHOLE, isText: TEXT, isList: LIST }),
);

const areWhole = (...facts: Fact[]): boolean => facts.every((fact) => is(fact, WHOLE));

const mayBeZero = ({ low, high }: Fact): boolean => low <= 0 && high >= 0;

/** For a function that takes its extremes where its arguments do. */
const atCorners = (run: (left: number, right: number) => number, a: Fact, b: Fact, isWhole = areWhole(a, b)): Fact =>
  numberWithin(
    [a.low, a.high].flatMap((left) => [run(left, b.low), run(left, b.high)]),
    isWhole,
  );

const rounding = ({ low, high }: Fact): Outcome => safe(numberWithin([Math.floor(low), Math.ceil(high)], true));

/** `holds` says whether the first number is far enough below the second. */
function ordering(a: Fact, b: Fact, holds: (left: number, right: number) => boolean): Outcome {
  if (![a.low, a.high, b.low, b.high].every(Number.isFinite)) return safe(TRUTH);
  return safe(holds(a.high, b.low) ? ofValue(true) : holds(a.low, b.high) ? TRUTH : ofValue(false));
}

const extreme = (better: (left: number, right: number) => number, a: Fact, b: Fact): Fact =>
  Number.isFinite(a.low + b.low) || areWhole(a, b) ? atCorners(better, a, b) : ofKinds(NUMBER);

function randint(from: Fact, to: Fact): Outcome {
  const most = Number.MAX_SAFE_INTEGER;
  const isSure = areWhole(from, to) && from.high <= to.low && Math.max(-from.low, to.high) < most / 2;
  const fact = numberWithin([Math.max(Math.floor(from.low), -most), Math.min(Math.ceil(to.high), most)], true);
  return { fact, risk: isSure ? "none" : "fault" };
}

const ON_NUMBERS = new Map<string, (...args: Fact[]) => Outcome>(
  Object.entries({
    "+ 2": (a, b) => safe(atCorners((left, right) => left + right, a, b)),
    "- 2": (a, b) => safe(atCorners((left, right) => left - right, a, b)),
    "* 2": (a, b) => safe(atCorners((left, right) => left * right, a, b)),
    "/ 2": (a, b) =>
      mayBeZero(b)
        ? { fact: areWhole(b) ? numberWithin([a.low, a.high, -a.low, -a.high], false) : ofKinds(NUMBER), risk: "fault" }
        : safe(atCorners((left, right) => left / right, a, b, false)),
    "% 2": (a, b) => {
      const most = Number.isFinite(a.low) ? Math.max(-b.low, b.high) : Infinity;
      return {
        fact: numberWithin([a.low < 0 ? -most : 0, most], areWhole(a, b)),
        risk: mayBeZero(b) ? "fault" : "none",
      };
    },
    "< 2": (a, b) => ordering(a, b, (left, right) => left < right),
    "<= 2": (a, b) => ordering(a, b, (left, right) => left <= right),
    "> 2": (a, b) => ordering(b, a, (left, right) => left < right),
    ">= 2": (a, b) => ordering(b, a, (left, right) => left <= right),
    "min 2": (a, b) => safe(extreme(Math.min, a, b)),
    "max 2": (a, b) => safe(extreme(Math.max, a, b)),
    "neg 1": (a) => safe(numberWithin([-a.low, -a.high], areWhole(a))),
    "abs 1": (a) => safe(numberWithin([0, Math.max(-a.low, a.high)], areWhole(a))),
    "floor 1": rounding,
    "ceil 1": rounding,
    "round 1": rounding,
    "random 0": () => safe(numberWithin([0, 1], false)),
    "randint 2": randint,
    "rand_int 2": randint,
  } satisfies Record<string, (...args: Fact[]) => Outcome>),
);

function onAnything(name: string, args: Fact[]): Outcome {
  const [first, second] = args;
  const tested = KIND_TESTS.get(name) ?? (name === "hasKeys" && args.length === 1 ? DICT : 0);
  if (tested) return safe(is(first, tested) ? ofValue(true) : may(first, tested) ? TRUTH : ofValue(false));
  const areText = args.every((fact) => is(fact, TEXT));
  switch (name) {
    case "==":
    case "!=":
    case "not":
    case "truthy":
    case "hasKeys":
    case "hasLength":
      return safe(TRUTH);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return { fact: TRUTH, risk: areText ? "none" : "fault" };
    case "+":
      if (areText) return { fact: textUpTo(first.size + second.size), risk: "limit" };
      return { fact: ANY, risk: args.every((fact) => is(fact, NUMBER | TEXT)) ? "limit" : "fault" };
    case "len":
      return { fact: COUNT, risk: is(first, SCALAR | LIST | DICT) ? "none" : "limit" };
    case "str":
      return is(first, SCALAR) ? safe(textUpTo(first.size + LONGEST_NUMERAL)) : { fact: ofKinds(TEXT), risk: "limit" };
    case "upper":
    case "lower":
      // A letter has at most three in its other case.
      return { fact: textUpTo(areText ? 3 * first.size : Infinity), risk: "limit" };
    case "list":
      return { fact: collectionOf(LIST, args), risk: "limit" };
    case "map": {
      const [keys, members] = [0, 1].map((side) => args.filter((_, index) => index % 2 === side));
      const keySize = keys.reduce((sum, key) => sum + (is(key, TEXT) ? key.size : Infinity), 0);
      return { fact: collectionOf(MAP, members, keySize), risk: "limit" };
    }
    case "index": {
      const member = first.members ?? ANY;
      const fact = is(first, LIST) && member.kinds !== 0 ? member : either(member, ofValue(null));
      return { fact, risk: is(first, MAP) && is(second, SCALAR) ? "none" : "fault" };
    }
    case "randint":
    case "rand_int":
      return { fact: ofKinds(WHOLE), risk: "fault" };
    default:
      return { fact: ANY, risk: "fault" };
  }
}

export function outcomeOf(name: string, args: Fact[]): Outcome {
  const values = args.flatMap(({ value }) => (value === undefined ? [] : [value]));
  const builtin = values.length === args.length ? BUILTINS.get(name) : undefined;
  const folded = builtin && atCompileTime((context) => builtin.run(values, context));
  if (folded !== undefined && is(ofValue(folded), SCALAR)) return safe(ofValue(folded));
  const numeric = args.every((fact) => is(fact, NUMBER)) && ON_NUMBERS.get(`${name} ${args.length}`);
  return numeric ? numeric(...args) : onAnything(name, args);
}
