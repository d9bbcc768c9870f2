/** Checks that a value fits a column. Each check takes the value and the column's name. */
import { DECIMAL_DIGITS } from "../genson/records.js";
import {
  all,
  any,
  atMost,
  type Code,
  call,
  type Definition,
  equal,
  less,
  minus,
  not,
  numberOf,
  plus,
  type Term,
} from "./code.js";
import { isFiniteNumber, tryUsualRounding } from "./decimals.js";
import { replacing } from "./spellings.js";

export const isSafe = (number: Term): Term =>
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
export function numberIn(code: Code, value: Term): Term {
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
      const scale = code.let(code.call("pow", 10, places));
      code.if(call("isNumber", value), () =>
        tryUsualRounding(code, value, scale, (units) => code.give(call("/", units, scale))),
      );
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
};
