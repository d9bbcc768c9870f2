import type { Builtin, Context } from "../context.js";
import { parseNumber } from "../printing.js";
import { checkSize } from "../sizes.js";
import { List, type Value } from "../values.js";
import {
  asInteger,
  asItems,
  asNumber,
  asString,
  describeValue,
  drawing,
  ENTRY_COST,
  type Functions,
  invalid,
  linear,
  MANY,
  quick,
} from "./define.js";
import { fixed } from "./format.js";
import { OPERATORS } from "./operators.js";

const numeric = (run: (number: number) => Value): Builtin => quick(1, 1, ([value]) => run(asNumber(value)));

/** It takes numbers, lists of them, or both. */
function statistic(run: (numbers: number[]) => Value): Builtin {
  const gather = (values: Value[], numbers: number[], context: Context): number[] => {
    context.charge(values.length * ENTRY_COST);
    for (const value of values) {
      if (value instanceof List) gather(value.items, numbers, context);
      else numbers.push(asNumber(value));
    }
    return numbers;
  };
  return quick(1, MANY, (args, context) => run(gather(args, [], context)));
}

const extreme = (better: (left: number, right: number) => number): Builtin =>
  statistic((numbers) => (numbers.length === 0 ? null : numbers.reduce((best, number) => better(best, number))));

const total = (numbers: number[]): number => numbers.reduce((sum, number) => sum + number, 0);

function median(numbers: number[]): number {
  const sorted = Float64Array.from(numbers).sort();
  return sorted.length === 0 ? 0 : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function toFloat(value: Value): number {
  const number = typeof value === "string" ? parseNumber(value) : value;
  if (typeof number === "number" || typeof number === "boolean") return Number(number);
  throw invalid(`${describeValue(value)} is not a number`);
}

function interval(from: Value, to: Value): [number, number] {
  if (asNumber(from) <= asNumber(to)) return [asNumber(from), asNumber(to)];
  throw invalid(`the lower bound ${from} is above the upper bound ${to}`);
}

/** Go's integers have 64 bits, and JavaScript's operators only 32. */
const bitwise = (run: (left: bigint, right: bigint) => bigint): Builtin =>
  quick(2, 2, ([left, right]) => Number(BigInt.asIntN(64, run(BigInt(asInteger(left)), BigInt(asInteger(right))))));

function shiftOf(bits: bigint): bigint {
  if (bits < 0n) throw invalid(`cannot shift by ${bits} bits`);
  return bits > 64n ? 64n : bits;
}

const FROM_MATH = "abs ceil floor trunc sign sqrt exp log log2 log10 sin cos tan asin acos atan".split(" ") as "abs"[];

/** Each gives a number. */
export const NUMBER_FUNCTIONS: Functions = {
  ...Object.fromEntries(FROM_MATH.map((name) => [name, numeric(Math[name])])),
  atan2: quick(2, 2, ([y, x]) => Math.atan2(asNumber(y), asNumber(x))),
  round: quick(1, 2, ([value, places = 0]) => {
    const scale = 10 ** asInteger(places);
    return (Math.sign(asNumber(value)) * Math.round(Math.abs(asNumber(value)) * scale)) / scale;
  }),
  pow: OPERATORS["**"],
  mod: OPERATORS["%"],
  clamp: quick(3, 3, ([value, from, to]) => {
    const [low, high] = interval(from, to);
    return Math.min(Math.max(asNumber(value), low), high);
  }),
  int: quick(1, 1, ([value]) => Math.trunc(toFloat(value))),
  float: quick(1, 1, ([value]) => toFloat(value)),
  sum: quick(1, 1, ([list], context) => {
    context.charge(asItems(list).length);
    return total(asItems(list).map(asNumber));
  }),
  mean: statistic((numbers) => total(numbers) / (numbers.length || 1)),
  median: statistic(median),
  bitand: bitwise((left, right) => left & right),
  bitor: bitwise((left, right) => left | right),
  bitxor: bitwise((left, right) => left ^ right),
  bitnand: bitwise((left, right) => left & ~right),
  bitshl: bitwise((left, right) => left << shiftOf(right)),
  bitshr: bitwise((left, right) => left >> shiftOf(right)),
  bitnot: quick(1, 1, ([value]) => -asInteger(value) - 1),
  random: drawing(quick(0, 0, (_, context) => context.fraction())),
  randomInt: drawing(
    quick(2, 2, ([from, to], context) => {
      const [low, high] = interval(asInteger(from), asInteger(to));
      return low + context.below(asInteger(high - low + 1));
    }),
  ),
  randomFloat: drawing(
    quick(2, 2, ([from, to], context) => {
      const [low, high] = interval(from, to);
      return low + context.fraction() * (high - low);
    }),
  ),
};

const BYTE_UNITS = ["B", "KB", "MB", "GB", "TB", "PB"];

/** They take numbers, and may give something else. */
export const OTHER_NUMBER_FUNCTIONS: Functions = {
  min: extreme(Math.min),
  max: extreme(Math.max),
  isNaN: numeric(Number.isNaN),
  isFinite: numeric(Number.isFinite),
  isInfinite: numeric((number) => Math.abs(number) === MANY),
  toFixed: quick(1, 2, ([value, places = 2]) => fixed(asNumber(value), asInteger(places))),
  formatNumber: linear(1, 4, ([value, places = 0, separator = ",", point = "."], context) => {
    const [whole, ...fraction] = fixed(asNumber(value), asInteger(places)).split(".");
    checkSize(whole.length * asString(separator).length, context);
    return [whole.split(/\B(?=(?:\d{3})+$)/).join(asString(separator)), ...fraction].join(asString(point));
  }),
  formatPercent: quick(1, 2, ([value, places = 1]) => `${fixed(asNumber(value) * 100, asInteger(places))}%`),
  formatBytes: quick(1, 1, ([value]) => {
    const power = Math.max(
      0,
      BYTE_UNITS.findLastIndex((_, index) => Math.abs(asNumber(value)) >= 1024 ** index),
    );
    return `${fixed(asNumber(value) / 1024 ** power, 2)} ${BYTE_UNITS[power]}`;
  }),
};
