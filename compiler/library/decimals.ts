/** Rounds, groups and pads numbers. What is rounded is the decimal that a number prints as, and not its binary value. */
import {
  all,
  any,
  atLeast,
  atMost,
  type Code,
  call,
  type Definition,
  either,
  equal,
  floor,
  greater,
  knownValue,
  less,
  listOf,
  minus,
  not,
  numberOf,
  over,
  plus,
  type Term,
  times,
  unequal,
} from "./code.js";
import { DIGITS, type Rule, spell, texts, trySpelling } from "./rules.js";
import { WITHOUT_DIGITS } from "./spellings.js";

const MOST_PLACES = 100;
const WIDEST = 10_000;

/** A number prints with this many digits at most, unless it is a safe integer. */
const PRINTED_DIGITS = 15;
const powerOfTen = (exponent: number): number => Number(`1e${exponent}`);
const POWERS = listOf(PRINTED_DIGITS + 1, powerOfTen);

export const isFiniteNumber = (number: Term): Term => equal(minus(number, number), 0);

function printTimes(code: Code, piece: Term, count: Term): void {
  const left = code.variable(count);
  code.while(greater(left, 0), () => {
    code.print(piece);
    code.set(left, minus(left, 1));
  });
}

/** A finite number that is not negative, with the digits that it prints with but no exponent. */
const numeral: Definition = {
  gives: "text",
  write(code, size) {
    const printed = code.let(call("str", size));
    code.if(not(call("contains", printed, "e")), () => {
      code.print(printed);
      code.stop();
    });
    const parts = code.let(call("split", printed, "e"));
    const digits = code.let(call("replace", call("index", parts, 0), ".", ""));
    const point = code.let(plus(numberOf(call("index", parts, 1)), 1));
    code.print(either(less(point, 0), "0.", digits));
    printTimes(code, "0", either(less(point, 0), minus(0, point), minus(point, call("len", digits))));
    code.if(less(point, 0), () => code.print(digits));
  },
};

/** The digits of a number before its point, and those after it. */
export function partsOf(code: Code, size: Term): [Term, Term] {
  const parts = code.let(call("split", plus(call("decimal.numeral", size), "."), "."));
  return [code.let(call("index", parts, 0)), code.let(call("index", parts, 1))];
}

/** The digits of size × 10 ^ places, rounded. It works on the text, so it is slow but always right. */
const roundedDigits: Definition = {
  gives: "text",
  write(code, size, places) {
    const [head, tail] = partsOf(code, size);
    const digits = code.let(plus(head, tail));
    const kept = code.let(plus(call("len", head), places));
    const missing = code.let(minus(kept, call("len", digits)));
    code.if(atLeast(missing, 0), () => {
      code.print(digits);
      printTimes(code, "0", missing);
      code.stop();
    });
    const cut = numberOf(plus("0", call("slice", digits, 0, kept)));
    const carry = atLeast(call("index", digits, kept), "5");
    code.print(either(less(kept, 0), "0", call("decimal.numeral", plus(cut, carry))));
  },
};

/**
 * Rounds a scaled number by arithmetic, and runs `use` on the result unless that is in doubt. A number this close to a
 * half prints as the half, and one that is fifty times as far does not.
 */
function tryRounding(code: Code, product: Term, use: (units: Term) => void): void {
  const scaled = code.let(product);
  const units = code.let(floor(plus(scaled, 0.5)));
  const short = code.let(minus(plus(units, 0.5), scaled));
  const isHalf = code.let(atMost(short, times(scaled, 2.3e-16)));
  code.if(all(less(scaled, 1e13), any(isHalf, greater(short, times(scaled, 1e-14)))), () => {
    use(code.let(either(isHalf, plus(units, 1), units)));
    code.stop();
  });
}

/** The same in fewer instructions, for the usual number: one that is modest, not negative, and far from a half. */
export function tryUsualRounding(code: Code, x: Term, scale: Term, use: (units: Term) => void): void {
  const raised = code.let(plus(times(x, scale), 0.5));
  const units = code.let(floor(raised));
  code.if(all(less(minus(raised, units), 0.999), less(units, 1e10), atLeast(units, 1)), () => {
    use(units);
    code.stop();
  });
}

const round: Definition = {
  gives: "value",
  settings: [1],
  write(code, x, count) {
    const places = code.wholeNumber(count, -MOST_PLACES, MOST_PLACES, "round needs a whole number of places");
    const hasScale = code.let(all(atLeast(places, 0), atMost(places, PRINTED_DIGITS)));
    const scale = code.let(either(hasScale, call("index", POWERS, places), 0));
    tryUsualRounding(code, x, scale, (units) => code.give(over(units, scale)));
    const number = code.let(numberOf(x));
    const size = code.let(call("abs", number));
    const signed = (result: Term) => either(less(number, 0), minus(0, result), result);
    code.if(hasScale, () => tryRounding(code, times(size, scale), (units) => code.give(signed(over(units, scale)))));
    code.if(all(less(places, 0), atLeast(places, -PRINTED_DIGITS), less(size, 1e15)), () => {
      const unit = code.let(call("index", POWERS, minus(0, places)));
      tryRounding(code, over(size, unit), (units) => code.give(signed(times(units, unit))));
    });
    code.require(isFiniteNumber(number), "round needs a finite number", x);
    code.if(all(atLeast(size, 1e16), any(atLeast(places, 0), atLeast(size, 1e120))), () => code.give(number));
    code.give(signed(code.let(numberOf(plus(call("decimal.rounded", size, places), "e", minus(0, places))))));
  },
};

/** Digits with `fill` before them, to make up a width. */
function padded(width: number, fill: string, missing = 0): Rule {
  const text = fill.repeat(missing);
  if (missing + 1 >= width) return { text, rest: DIGITS };
  return { below: [powerOfTen(width - missing - 1), padded(width, fill, missing + 1)], text, rest: DIGITS };
}

function inGroups(separator: string): Rule {
  const groups: Rule = { below: [1000, DIGITS], text: separator, rest: padded(3, "0") };
  groups.quotient = [1000, groups];
  return groups;
}

/** The fractions of this many places are a table. */
const TABULATED_PLACES = 2;

/** Where full stops group the digits, the decimal mark is a comma, or nobody could tell it from them. */
const decimalMark = (separator: Term): Term => either(equal(call("str", separator), "."), ",", ".");

/** For a number that counts in units of its last place. */
function withPoint(places: number, separator: string): Rule {
  const whole = separator ? inGroups(separator) : DIGITS;
  if (places === 0) return whole;
  const scale = powerOfTen(places);
  const isShort = places <= TABULATED_PLACES;
  const rest = isShort ? texts(scale, (fraction) => `${fraction}`.padStart(places, "0")) : padded(places, "0");
  return { quotient: [scale, whole], text: knownValue(decimalMark(separator)) as string, rest };
}

/** As `withPoint` spells it without groups, but straight into the output. */
function printUngrouped(code: Code, units: Term, places: number): void {
  const scale = powerOfTen(places);
  const [whole, fraction] = code.divide(units, scale);
  code.print(whole);
  code.printMember(
    listOf(scale, (at) => `.${`${at}`.padStart(places, "0")}`),
    fraction,
  );
}

/** A known whole number of digits that a rule can count, or nothing. */
function knownDigits(count: Term): number | undefined {
  const known = knownValue(count);
  return Number.isInteger(known) && Number(known) >= 0 && Number(known) <= PRINTED_DIGITS ? Number(known) : undefined;
}

/** What `fixed` prints when arithmetic leaves the rounding in doubt. */
const fixedByText: Definition = {
  gives: "text",
  write(code, number, places) {
    code.require(isFiniteNumber(number), "fixed needs a finite number", number);
    const digits = code.let(call("pad", call("decimal.rounded", call("abs", number), places), plus(places, 1)));
    const point = code.let(minus(call("len", digits), places));
    code.if(all(less(number, 0), unequal(call("replace", digits, "0", ""), "")), () => code.print("-"));
    code.print(call("slice", digits, 0, point));
    code.if(greater(places, 0), () => code.print(".", call("slice", digits, point)));
  },
};

/** With a separator it is `grouped(fixed(x, places), separator)`, which then needs no text in between. */
const fixed: Definition = {
  gives: "text",
  settings: [1, 2],
  write(code, x, count, separator?: Term) {
    const places = code.wholeNumber(count, 0, MOST_PLACES, "fixed needs a whole number of places");
    const [known, mark] = [knownDigits(places), knownValue(separator ?? "")];
    const printSign = (units: Term) => code.if(all(less(x, 0), greater(units, 0)), () => code.print("-"));
    const size = call("abs", x);
    if (known !== undefined && typeof mark === "string") {
      const rule = withPoint(known, mark);
      tryUsualRounding(code, x, powerOfTen(known), (units) =>
        mark || known === 0 || known > TABULATED_PLACES
          ? code.print(spell(units, rule))
          : printUngrouped(code, units, known),
      );
      tryRounding(code, times(size, powerOfTen(known)), (units) => {
        printSign(units);
        code.print(spell(units, rule));
      });
    } else if (separator === undefined) {
      code.if(atMost(places, PRINTED_DIGITS), () => {
        const scale = code.let(call("index", POWERS, places));
        tryRounding(code, times(size, scale), (units) => {
          const [whole, fraction] = code.divide(units, scale);
          printSign(units);
          code.print(whole);
          code.if(greater(places, 0), () => code.print(".", call("slice", call("str", plus(scale, fraction)), 1)));
        });
      });
    }
    const printed = call("decimal.fixed", numberOf(x), places);
    code.print(separator === undefined ? printed : call("decimal.grouped", printed, separator));
  },
};

/** Groups the digits of a numeral, and keeps what follows its point. */
const groupedByText: Definition = {
  gives: "text",
  write(code, x, separator) {
    const need = "grouped needs a number, or text such as fixed gives";
    const digits = code.variable(x);
    const isNegative = code.variable(false);
    code.if(
      call("isText", x),
      () => {
        code.set(isNegative, equal(call("slice", x, 0, 1), "-"));
        code.if(isNegative, () => code.set(digits, call("slice", x, 1)));
      },
      () => {
        const number = code.let(numberOf(x));
        code.require(isFiniteNumber(number), need, x);
        code.set(isNegative, less(number, 0));
        code.set(digits, call("decimal.numeral", call("abs", number)));
      },
    );
    const marks = code.let(call("translate", digits, WITHOUT_DIGITS, ""));
    const point = code.variable(call("len", digits));
    code.if(unequal(marks, ""), () => {
      code.require(equal(marks, "."), need, x);
      code.set(point, minus(point, 1));
      code.while(unequal(call("index", digits, point), "."), () => code.set(point, minus(point, 1)));
    });
    code.require(greater(point, 0), need, x);
    code.if(isNegative, () => code.print("-"));
    const at = code.variable(plus(call("%", minus(point, 1), 3), 1));
    code.print(call("slice", digits, 0, at));
    code.while(less(at, point), () => {
      code.print(separator, call("slice", digits, at, plus(at, 3)));
      code.set(at, plus(at, 3));
    });
    code.if(unequal(marks, ""), () => code.print(decimalMark(separator), call("slice", digits, plus(point, 1))));
  },
};

const grouped: Definition = {
  gives: "text",
  settings: [1],
  write(code, x, separator = ",") {
    const mark = knownValue(separator);
    if (typeof mark === "string") {
      trySpelling(code, x, inGroups(mark));
      code.if(call("isWhole", x), () => trySpelling(code, minus(0, x), { text: "-", rest: inGroups(mark) }));
    }
    code.print(call("decimal.grouped", x, separator));
  },
};

const pad: Definition = {
  gives: "text",
  settings: [1, 2],
  write(code, x, count, filling = "0") {
    const width = code.wholeNumber(count, 0, WIDEST, "pad needs a whole width");
    const fill = code.let(call("str", filling));
    code.require(equal(call("len", fill), 1), "pad needs one character to fill with", filling);
    const [knownWidth, knownFill] = [knownDigits(width), knownValue(fill)];
    if (knownWidth !== undefined && typeof knownFill === "string") trySpelling(code, x, padded(knownWidth, knownFill));
    const printed = code.variable(call("str", x));
    const missing = code.let(minus(width, call("len", printed)));
    code.if(greater(missing, 0), () => {
      code.if(equal(call("slice", printed, 0, 1), "-"), () => {
        code.print("-");
        code.set(printed, call("slice", printed, 1));
      });
      printTimes(code, fill, missing);
    });
    code.print(printed);
  },
};

export const DECIMALS: Record<string, Definition> = {
  "decimal.numeral": numeral,
  "decimal.rounded": roundedDigits,
  "decimal.fixed": fixedByText,
  "decimal.grouped": groupedByText,
  "decimal.round": round,
  fixed,
  grouped,
  pad,
};
