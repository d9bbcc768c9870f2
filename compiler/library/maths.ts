/**
 * Powers and logarithms from the four operations, which IEEE 754 defines to the bit. Where one number is not precise
 * enough, a pair stands for its sum. A result is within 0.52 of a unit in its last place, so an exact one is exact.
 */
import {
  all,
  atLeast,
  type Code,
  call,
  type Definition,
  equal,
  floor,
  greater,
  less,
  listOf,
  minus,
  numberOf,
  over,
  plus,
  type Term,
  times,
  unequal,
} from "./code.js";
import { isFiniteNumber } from "./decimals.js";

type Pair<Part = Term> = [high: Part, low: Part];

const twoTo = (exponent: number): number => (exponent < 0 ? 1 / twoTo(-exponent) : Number(1n << BigInt(exponent)));

/** The tables are worked out in whole numbers, with this many bits after the point. */
const BITS = 128;
const ONE = 1n << BigInt(BITS);

/** The tables have this many entries for each doubling. */
const STEPS = 64;

/** The logarithm of 1 + step / STEPS, by the series of the inverse hyperbolic tangent. */
function exactLog(step: number): bigint {
  const [above, below] = [BigInt(step), BigInt(step + 2 * STEPS)];
  let sum = 0n;
  for (let power = (2n * ONE * above) / below, n = 1n; power > 0n; n += 2n) {
    sum += power / n;
    power = (power * above * above) / (below * below);
  }
  return sum;
}

function exactExp(exponent: bigint): bigint {
  let sum = 0n;
  for (let term = ONE, n = 1n; term > 0n; term = (term * exponent) / (ONE * n++)) sum += term;
  return sum;
}

/** The high part has only `bits` bits after the point. */
function pairOf(exact: bigint, bits: number): Pair<number> {
  const low = exact % (1n << BigInt(BITS - bits));
  return [Number(exact - low) * twoTo(-BITS), Number(low) * twoTo(-BITS)];
}

/** So few bits leave room to multiply a logarithm by a count of steps, and to add another, without rounding. */
const LOG_BITS = 35;

const logOfTwo = (): Pair<number> => pairOf(exactLog(STEPS), LOG_BITS);

function lookUp(code: Code, count: number, entry: (step: number) => Pair<number>, step: Term): Pair {
  const pairs = Array.from({ length: count }, (_, index) => entry(index));
  const [highs, lows] = [0, 1].map((part) => listOf(count, (index) => pairs[index][part]));
  return [code.let(call("index", highs, step)), code.let(call("index", lows, step))];
}

/** Veltkamp's split into halves of 26 bits, so that the product of two halves is exact. */
function halves(code: Code, number: Term): Pair {
  const spread = code.let(times(number, twoTo(27) + 1));
  const high = code.let(minus(spread, minus(spread, number)));
  return [high, code.let(minus(number, high))];
}

/** The rounded sum and its error. The first term must be the larger, or 0. */
function exactSum(code: Code, larger: Term, smaller: Term): Pair {
  const sum = code.let(plus(larger, smaller));
  return [sum, code.let(minus(smaller, minus(sum, larger)))];
}

export const polynomial = (x: Term, coefficients: Term[]): Term =>
  coefficients.reduceRight((rest, coefficient) => plus(times(rest, x), coefficient));

/** A finite positive number as a mantissa from 1 up to 2, and the power of two that goes with it. */
function takeApart(code: Code, number: Term): [Term, Term] {
  const [mantissa, exponent] = [code.variable(number), code.variable(0)];
  const shift = (bits: number) => {
    code.set(mantissa, times(mantissa, twoTo(-bits)));
    code.set(exponent, plus(exponent, bits));
  };
  const lower = (...sizes: number[]) => {
    for (const bits of sizes) code.if(atLeast(mantissa, twoTo(bits)), () => shift(bits));
  };
  code.if(less(mantissa, 1), () => {
    shift(-16);
    code.while(less(mantissa, 1), () => shift(-256));
  });
  code.if(atLeast(mantissa, twoTo(16)), () => lower(512, 256, 128, 64, 32, 16));
  lower(8, 4, 2, 1);
  return [mantissa, exponent];
}

/** With c the nearest entry of the table to the mantissa m, log(m / c) is twice the atanh of (m - c) / (m + c). */
function logarithm(code: Code, number: Term): Pair {
  const [mantissa, exponent] = takeApart(code, number);
  const step = code.let(floor(minus(times(mantissa, STEPS), STEPS - 0.5)));
  const centre = code.let(plus(over(step, STEPS), 1));
  const offset = code.let(minus(mantissa, centre));
  const mean = code.let(times(plus(mantissa, centre), 0.5));
  const ratio = code.let(over(offset, mean));
  const [ratioHigh] = halves(code, ratio);
  const [halfHigh, halfLow] = halves(code, code.let(times(offset, 0.5)));
  const left = minus(offset, times(ratioHigh, centre), times(ratioHigh, halfHigh), times(ratioHigh, halfLow));
  const square = code.let(times(ratio, ratio));
  const series = times(polynomial(square, [1 / 12, 1 / 80, 1 / 448, 1 / 2304]), square, ratio);

  const [twoHigh, twoLow] = logOfTwo();
  const [tableHigh, tableLow] = lookUp(code, STEPS + 1, (at) => pairOf(exactLog(at), LOG_BITS), step);
  const [high, error] = exactSum(code, code.let(plus(times(exponent, twoHigh), tableHigh)), ratioHigh);
  return exactSum(code, high, code.let(plus(times(exponent, twoLow), tableLow, error, over(left, mean), series)));
}

/** Past these exponents, a power of e is infinite or 0. */
const [LOWEST, HIGHEST] = [-746, 710];

/** e to the sum of a pair, as 2 to a whole number of steps times the series for what is left. */
function exponential(code: Code, [high, low]: Pair): Term {
  const [twoHigh, twoLow] = logOfTwo();
  const steps = code.let(floor(plus(times(high, STEPS / Math.LN2), 0.5)));
  const rest = code.let(plus(minus(high, times(steps, twoHigh / STEPS)), minus(low, times(steps, twoLow / STEPS))));
  const series = plus(times(polynomial(rest, [1 / 2, 1 / 6, 1 / 24, 1 / 120, 1 / 720]), rest, rest), rest);
  const [doublings, step] = code.divide(steps, STEPS);
  const whole = exactLog(STEPS);
  const entry = (at: number) => pairOf(exactExp((whole * BigInt(at)) / BigInt(STEPS)), 52);
  const [tableHigh, tableLow] = lookUp(code, STEPS, entry, step);
  // The largest and smallest powers of two are no numbers, so the coarse factor is applied in two halves.
  const [coarse, fine] = code.divide(doublings, 32);
  const bias = 34;
  const halfFactors = listOf(2 * bias, (at) => twoTo(16 * (at - bias)));
  const half = code.let(call("index", halfFactors, plus(coarse, bias)));
  const mantissa = plus(times(series, tableHigh), tableLow, tableHigh);
  return code.let(times(mantissa, call("index", listOf(32, twoTo), fine), half, half));
}

const log: Definition = {
  gives: "value",
  write(code, x) {
    const number = code.let(numberOf(x));
    code.require(all(greater(number, 0), less(number, Infinity)), "log needs a finite number above 0", x);
    code.give(logarithm(code, number)[0]);
  },
};

const exp: Definition = {
  gives: "value",
  write(code, x) {
    const need = "exp needs a number below about 709.78";
    const number = code.let(numberOf(x));
    code.if(less(number, LOWEST), () => code.give(0));
    code.require(less(number, HIGHEST), need, x);
    const result = exponential(code, [number, 0]);
    code.require(less(result, Infinity), need, x);
    code.give(result);
  },
};

const pow: Definition = {
  gives: "value",
  write(code, x, y) {
    const [base, exponent] = [code.variable(numberOf(x)), code.let(numberOf(y))];
    code.require(isFiniteNumber(base), "pow needs a finite number", x);
    code.require(isFiniteNumber(exponent), "pow needs a finite exponent", y);
    code.if(equal(base, 0), () => {
      code.require(atLeast(exponent, 0), "pow of 0 needs an exponent of 0 or more", y);
      code.give(numberOf(equal(exponent, 0)));
    });
    const sign = code.variable(1);
    code.if(less(base, 0), () => {
      code.require(equal(floor(exponent), exponent), "pow of a negative number needs a whole exponent", y);
      code.if(unequal(code.divide(exponent, 2)[1], 0), () => code.set(sign, -1));
      code.set(base, minus(0, base));
    });
    code.if(equal(base, 1), () => code.give(sign));

    const need = "pow needs an exponent that keeps its result finite";
    const [logHigh, logLow] = logarithm(code, base);
    const estimate = code.let(times(logHigh, exponent));
    code.if(less(estimate, LOWEST), () => code.give(0));
    code.require(less(estimate, HIGHEST), need, y);
    const [[first, second], [upper, lower]] = [halves(code, logHigh), halves(code, exponent)];
    const low = plus(times(first, lower), times(plus(second, logLow), exponent));
    const result = exponential(code, [code.let(times(first, upper)), low]);
    code.require(less(result, Infinity), need, y);
    code.give(times(result, sign));
  },
};

const sqrt: Definition = {
  gives: "value",
  write(code, x) {
    code.require(atLeast(x, 0), "sqrt needs a number of 0 or more", x);
    code.give(call("squareRoot", x));
  },
};

export const MATHS: Record<string, Definition> = { log, exp, pow, sqrt };
