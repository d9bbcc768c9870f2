import { test } from "uvu";
import * as assert from "uvu/assert";
import { printNumber } from "../../runtime-lib/printing.js";
import { range } from "../vm/engines.js";
import { check, folded, fractions, sampled } from "./calling.js";

const next = fractions(1);
const below = (bound) => Math.floor(next() * bound);
const signed = (numbers) => numbers.flatMap((number) => [number, -number]);

/** Of every length, with many zeros. */
const WHOLES = [
  ...range(130),
  ...range(400, () => Number(range(1 + below(15), () => (next() < 0.5 ? 0 : below(10))).join(""))),
  ...range(16, (power) => Number(`1e${power}`)),
  Number.MAX_SAFE_INTEGER,
];

const DECIMALS = signed([
  ...[
    0,
    0.5,
    1.005,
    2.5,
    0.1 + 0.2,
    999.995,
    999.9999999999999,
    0.49999999999999994,
    1.0049999999999,
    8999999999999499,
  ],
  ...[1e-7, 5e-324, 1e15, 1e21, 1.5e30, 2 ** 53 - 1, 2 ** 53 + 2, 1.2345e200, 0.004, 0.005],
  ...range(60, () => next() * Number(`1e${below(26) - 8}`)),
  // Halves, and their neighbours within and beyond the digits that print.
  ...range(120, () => Number(`${below(10 ** below(13))}5e${-below(7)}`) * (1 + (below(5) - 2) * 2 ** -(47 + below(6)))),
]);

const FORMATS = [false, true].map((useGrouping) =>
  range(21, (places) => {
    const digits = { minimumFractionDigits: places, maximumFractionDigits: places };
    return new Intl.NumberFormat("en-US", { ...digits, useGrouping, signDisplay: "negative" });
  }),
);

/** `Intl` rounds a numeral that is given as text exactly. */
const formatted = (x, places, isGrouped = false) => FORMATS[Number(isGrouped)][places].format(printNumber(x));

test("fixed and round take halves of the printed decimal away from 0", () => {
  for (const places of [0, 1, 2, 3, 6, 15, 20]) {
    check("fixed", DECIMALS, [places], formatted);
    check("round", DECIMALS, [places], (x) => printNumber(Number(formatted(x, places))));
  }
});

test("round takes tens and hundreds", () => {
  const reference = (x, places) => {
    const [digits, exponent = 0] = printNumber(x).split("e");
    return printNumber(Number(`${FORMATS[0][0].format(`${digits}e${Number(exponent) + places}`)}e${-places}`));
  };
  for (const places of [-1, -3, -20]) check("round", DECIMALS, [places], reference);
});

test("grouped takes numbers, and what fixed gives", () => {
  const inGroups = new Intl.NumberFormat("en-US", { maximumFractionDigits: 20, signDisplay: "negative" });
  const numbers = [...signed(WHOLES), ...DECIMALS.filter((x) => Math.abs(x) > 1e-5)];
  check("grouped", numbers, [], (x) => inGroups.format(printNumber(x)));
  check("grouped", numbers, [" "], (x) => inGroups.format(printNumber(x)).replaceAll(",", " "));
  const german = new Intl.NumberFormat("de-DE", { maximumFractionDigits: 20, signDisplay: "negative" });
  check("grouped", numbers, ["."], (x) => german.format(printNumber(x)));
  const texts = new Map(DECIMALS.map((x) => [formatted(x, 2), formatted(x, 2, true)]));
  check("grouped", [...texts.keys()], [], (text) => texts.get(text));
  check("grouped", ["", "-", "abc", "1.2.3", "12a", "1,000", "--1", ".5"], [], () => "fails");
});

test("pad fills after the sign, and counts code points", () => {
  const reference = (x, width, fill = "0") => {
    const [, sign, rest] = /^(-?)(.*)$/.exec(typeof x === "number" ? printNumber(x) : x);
    return sign + fill.repeat(Math.max(width - sign.length - [...rest].length, 0)) + rest;
  };
  const xs = [...signed(WHOLES.slice(95, 200)), 0, -0, 7, 1.5, 1e21, "", "é😀", "-1.50"];
  for (const rest of [[0], [1], [3], [8, " "], [15], [20, "😀"]]) check("pad", xs, rest, reference);
  for (const rest of [[1e9], [-1], [2.5], [3, ""], [3, "ab"]]) check("pad", [1, "a"], rest, () => "fails");
});

test("ordinal agrees with Intl", () => {
  const rules = new Intl.PluralRules("en", { type: "ordinal" });
  const suffixes = { one: "st", two: "nd", few: "rd", other: "th" };
  check("ordinal", signed(WHOLES), [], (x) => `${x}${suffixes[rules.select(x % 1000)]}`);
  check("ordinal", [1.5, 1e21, "first"], [], () => "fails");
});

test("roman agrees with taking the largest letters first", () => {
  const values = { M: 1000, CM: 900, D: 500, CD: 400, C: 100, XC: 90, L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1 };
  const reference = (x) => {
    const [letters, value] = Object.entries(values).find(([, worth]) => worth <= x) ?? [];
    return letters ? letters + reference(x - value) : "";
  };
  check(
    "roman",
    range(3999, (i) => i + 1),
    [],
    reference,
  );
  check("roman", [0, -1, 4000, 1.5], [], () => "fails");
});

test("words read back as their number", () => {
  const ones = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen";
  const small = ["zero", ...ones.split(" "), "seventeen", "eighteen", "nineteen"];
  const tens = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
  const scales = ["thousand", "million", "billion", "trillion", "quadrillion"];
  const read = (text) => {
    let [total, group] = [0n, 0n];
    for (const word of text.split(/[ -]/)) {
      if (scales.includes(word)) [total, group] = [total + group * 1000n ** BigInt(scales.indexOf(word) + 1), 0n];
      else if (word === "hundred") group *= 100n;
      else group += BigInt(tens.includes(word) ? 20 + 10 * tens.indexOf(word) : small.indexOf(word));
    }
    return Number(total + group);
  };
  for (const x of WHOLES) {
    assert.is(read(folded("words", x)), x);
    assert.is(folded("words", x).includes("zero"), x === 0);
  }
  check("words", signed(WHOLES), [], (x) => (x < 0 ? "minus " : "") + folded("words", Math.abs(x)));
  const known = new Map([
    [1_002_021, "one million two thousand twenty-one"],
    [-0.05, "minus zero point zero five"],
    [2.9999999999999996, "three"],
    [1e-7, "zero point zero zero zero zero zero zero one"],
    ["12.50", "twelve point five"],
    [1e16, "fails"],
  ]);
  check("words", [...known.keys()], [], (x) => known.get(x));
});

test("chinese reads each run of zeros once", () => {
  // Every digit is written with its unit, and the zeros are then struck out.
  const group = (digits) =>
    [...digits].map((d, i) => "零一二三四五六七八九"[d] + (d > 0 ? ["千", "百", "十", ""][i] : ""));
  const reference = (x) => {
    const [a, b, c, d] = `${Math.abs(x)}`.padStart(16, "0").match(/..../g);
    const myriads = (high, low) => group(high).join("") + (high > 0 ? "万" : "") + group(low).join("");
    const text = myriads(a, b) + (a + b > 0 ? "亿" : "") + myriads(c, d);
    const short = text.replace(/零+/g, "零").replace(/^零|零(?=[万亿]|$)/g, "");
    return (x < 0 ? "负" : "") + (short.replace(/^一十/, "十") || "零");
  };
  check("chinese", signed(WHOLES), [], reference);
  const known = new Map([
    [1010, "一千零一十"],
    [100_010, "十万零一十"],
    [101_000, "十万一千"],
    [100_000_001, "一亿零一"],
    [100_100_000, "一亿零一十万"],
    [1e12, "一万亿"],
    [-3.05, "负三点零五"],
  ]);
  check("chinese", [...known.keys()], [], (x) => known.get(x));
});

test("num reads a run of digits as it reads any other numeral", () => {
  const texts = ["0", "007", "999999999", "4294967297", "1234567890123", "12:", "/1", "1.5", "-3", " 4", "", "１"];
  const expected = texts.map((text) => (text === "" || Number.isNaN(Number(text)) ? "fails" : `${Number(text)}`));
  assert.equal(sampled("num(x)", texts), expected);
});

test.run();
