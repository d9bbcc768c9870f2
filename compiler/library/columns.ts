/** Checks that a value fits a column, and makes the keys of rows. Each check takes the value and the column's name. */
import { DECIMAL_DIGITS } from "../genson/records.js";
import {
  all,
  any,
  atLeast,
  atMost,
  type Code,
  call,
  type Definition,
  equal,
  floor,
  greater,
  knownValue,
  less,
  minus,
  not,
  numberOf,
  over,
  plus,
  type Term,
  times,
} from "./code.js";
import { isFiniteNumber } from "./decimals.js";
import { replacing } from "./spellings.js";

const isSafe = (number: Term): Term =>
  all(call("isWhole", number), atMost(call("abs", number), Number.MAX_SAFE_INTEGER));

/** `convert` gives the value if it fits. Nil always does. */
const checking = (need: (...settings: Term[]) => Term, convert: (code: Code, ...args: Term[]) => void): Definition => ({
  gives: "value",
  settings: [2],
  write(code, value, name, ...settings) {
    convert(code, value, ...settings);
    code.if(call("isNil", value), () => code.give(null));
    code.mismatch(plus(need(...settings), " for the column ", name), value);
  },
});

const WITHOUT_NUMERALS = replacing([..."0123456789+-.eE "].map((character) => [character.charCodeAt(0), ""]));

/** Spreadsheets write `TRUE`, and Python `True`. */
const LOWER_CASE = replacing([..."AEFLRSTU"].map((letter) => [letter.charCodeAt(0), letter.toLowerCase()]));

/** A number, text that spells one or a value of a domain as a number, and anything else as nil. */
function numberIn(code: Code, value: Term): Term {
  const number = code.variable(value);
  code.if(not(call("isNumber", number)), () => {
    const isNumeral = all(call("isText", value), equal(call("translate", value, WITHOUT_NUMERALS, ""), ""));
    code.if(
      any(call("comparable", value, 0), all(isNumeral, not(equal(value, "")))),
      () => code.set(number, numberOf(value)),
      () => code.set(number, null),
    );
  });
  return number;
}

const dated = (kind: "date" | "timestamp"): Definition =>
  checking(
    () => `a ${kind}`,
    (code, value) => code.if(call("isText", value), () => code.give(call(`as_${kind}`, value))),
  );

/** Enough that the places of neighbouring rows are unrelated. */
const FEISTEL_ROUNDS = 8;

/** A small grid mixes slowly, so a range below this takes several laps of those rounds, each with other keys. */
const SMALL_RANGE = 1000;
const LAPS = 5;

/**
 * A keyed permutation of the index. A Feistel network permutes the smallest near-square grid that holds the range, and
 * is applied again until the result lies within the range.
 */
const uniqueInt: Definition = {
  gives: "value",
  settings: [0, 1, 3],
  // It makes no decision, but it needs the seed, so it must not be folded.
  draws: true,
  isSmall: true,
  write(code, from, to, index, salt) {
    const [low, high] = [from, to].map((bound) => code.let(numberOf(bound)));
    for (const bound of [low, high]) code.require(isSafe(bound), "unique_int needs whole numbers", bound);
    const count = code.let(plus(minus(high, low), 1));
    code.require(greater(count, 0), plus("unique_int needs a high end of at least ", low), high);
    code.require(atMost(count, 2 ** 52), "unique_int needs a range of at most 2^52 numbers", count);
    code.if(atLeast(index, count), () =>
      code.fail("TOO_FEW_VALUES", plus("unique_int has only ", count, " values, and so none for row ", index)),
    );
    const width = code.let(call("ceil", call("squareRoot", count)));
    const height = code.let(call("ceil", over(count, width)));
    const place = code.variable(index);
    const isDone = code.variable(false);
    const isSmall = code.let(less(count, SMALL_RANGE));
    const key = knownValue(isSmall) === false ? undefined : code.variable(salt);
    code.while(not(isDone), () => {
      const halves = code.divide(place, width).map((half) => code.variable(half));
      for (let round = 0; round < FEISTEL_ROUNDS; round++) {
        const [changed, size] = round % 2 ? [halves[1], width] : [halves[0], height];
        const bits = call("keyedBits", plus(key ?? salt, round), halves[1 - (round % 2)]);
        code.set(changed, plus(changed, floor(times(bits, over(size, 2 ** 32)))));
        code.set(changed, minus(changed, times(size, floor(over(changed, size)))));
      }
      code.set(place, plus(times(halves[0], width), halves[1]));
      code.set(isDone, less(place, count));
      if (!key) return;
      code.if(
        all(isSmall, less(key, plus(salt, (LAPS - 1) * FEISTEL_ROUNDS))),
        () => {
          code.set(key, plus(key, FEISTEL_ROUNDS));
          code.set(isDone, false);
        },
        () => code.set(key, salt),
      );
    });
    code.give(plus(low, place));
  },
};

export const COLUMNS: Record<string, Definition> = {
  "column.str": checking(
    () => "text",
    (code, value) => {
      // A row of a table keeps its cells, and is written as it prints.
      code.if(any(call("isText", value), call("hasKeys", value)), () => code.give(value));
      code.if(not(any(call("isList", value), call("isNil", value))), () => code.give(call("str", value)));
    },
  ),
  "column.int": checking(
    () => "a whole number within ±2^53",
    (code, value) => {
      const number = numberIn(code, value);
      code.if(isSafe(number), () => code.give(number));
    },
  ),
  "column.num": checking(
    () => "a finite number",
    (code, value) => {
      const number = numberIn(code, value);
      code.if(all(call("isNumber", number), isFiniteNumber(number)), () => code.give(number));
    },
  ),
  "column.decimal": checking(
    (places) => plus("a number of at most ", minus(DECIMAL_DIGITS, places), " digits before its point"),
    (code, value, places) => {
      const number = numberIn(code, value);
      const bound = code.let(code.call("pow", 10, minus(DECIMAL_DIGITS, places)));
      code.if(all(call("isNumber", number), isFiniteNumber(number)), () => {
        const rounded = code.let(call("round", number, places));
        code.if(less(call("abs", rounded), bound), () => code.give(rounded));
      });
    },
  ),
  "column.bool": checking(
    () => "true or false",
    (code, value) => {
      const spelt = code.let(call("translate", call("str", value), LOWER_CASE, ""));
      code.if(all(not(call("isList", value)), any(equal(spelt, "true"), equal(spelt, "false"))), () =>
        code.give(equal(spelt, "true")),
      );
    },
  ),
  "column.date": dated("date"),
  "column.timestamp": dated("timestamp"),
  "column.list": checking(
    () => "a list",
    (code, value) => code.if(call("isList", value), () => code.give(value)),
  ),
  "column.map": checking(
    () => "a map or a record",
    (code, value) => code.if(call("hasKeys", value), () => code.give(value)),
  ),
  "row.number": {
    gives: "value",
    write(code, value) {
      const number = numberIn(code, value);
      code.require(
        all(isSafe(number), atLeast(number, 0)),
        "at needs the index of a row, a whole number from 0",
        value,
      );
      code.give(number);
    },
  },
  "row.unique": uniqueInt,
};
