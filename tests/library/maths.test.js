import { test } from "uvu";
import * as assert from "uvu/assert";
import { range } from "../vm/engines.js";
import { folded, fractions, sampled } from "./calling.js";

const next = fractions(2);

/** The references are whole numbers that count in units of 2 ^ -BITS. */
const BITS = 256n;
const ONE = 1n << BITS;

/** A number's exact value, as a whole number and a power of two. */
function exactly(x) {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer)[0];
  const exponent = bits >> 52n;
  const whole = (bits & (2n ** 52n - 1n)) + (exponent ? 2n ** 52n : 0n);
  return [x < 0 ? -whole : whole, (exponent || 1n) - 1075n];
}

const scaled = (x, shift = 0n) => exactly(x)[0] << (exactly(x)[1] + BITS - shift);

function series(x) {
  let sum = 0n;
  for (let term = ONE, n = 1n; term !== 0n; term = (term * x) / (ONE * n++)) sum += term;
  return sum;
}

/** By Newton's method on the series, from the host's rough answer. */
function logNearOne(x) {
  let guess = scaled(Math.log(Number(x) / Number(ONE)));
  for (let i = 0; i < 3; i++) guess += (x * ONE) / series(guess) - ONE;
  return guess;
}

const LN2 = logNearOne(2n * ONE);

function exactLog(x) {
  const shift = BigInt(Math.round(Math.log2(x)));
  return logNearOne(scaled(x, shift)) + shift * LN2;
}

/** How many units in its last place a result is from `exact` × 2 ^ shift. */
function errorOf(result, exact, shift = 0n) {
  const unit = 1n << (exactly(result)[1] + BITS - shift);
  return Math.abs(Number(((scaled(result, shift) - exact) * 10_000n) / unit)) / 10_000;
}

const errorOfExp = (result, exponent) => errorOf(result, series(exponent % LN2), exponent / LN2);

const POSITIVE = [
  ...range(300, () => Math.exp(1400 * next() - 700)),
  ...range(300, () => 1 + (next() - 0.5) * 2 ** -Math.floor(40 * next())),
  ...range(100, (i) => i + 2),
  ...[5e-324, 1e-310, Number.MAX_VALUE, 1 - 2 ** -53, 1 + 2 ** -52],
];
const EXPONENTS = [
  ...range(400, () => 1410 * next() - 705),
  ...range(300, () => (next() - 0.5) * 2 ** (4 - 30 * next())),
];

test("log, exp and pow are within 0.52 of a unit in the last place", () => {
  for (const x of POSITIVE) assert.ok(errorOf(folded("log", x), exactLog(x)) <= 0.52, `log(${x})`);
  for (const x of EXPONENTS) assert.ok(errorOfExp(folded("exp", x), scaled(x)) <= 0.52, `exp(${x})`);
  for (const [i, x] of POSITIVE.entries()) {
    const y = EXPONENTS[i % EXPONENTS.length] / Math.log(x);
    assert.ok(errorOfExp(folded("pow", x, y), (exactLog(x) * scaled(y)) / ONE) <= 0.52, `pow(${x}, ${y})`);
  }
});

test("sqrt is the nearest number to the root", () => {
  for (const x of POSITIVE) {
    const [[root, rootShift], [whole, shift]] = [exactly(folded("sqrt", x)), exactly(x)];
    const square = whole << (shift - 2n * rootShift + 2n);
    assert.ok((2n * root - 1n) ** 2n <= square && square <= (2n * root + 1n) ** 2n, `sqrt(${x})`);
  }
});

test("a power that is a number is exact", () => {
  for (let base = -30n; base <= 30n; base++) {
    for (let n = 0n; n < 60n && (base ** n) ** 2n < 2n ** 106n; n++)
      assert.is(folded("pow", Number(base), Number(n)), Number(base ** n));
  }
  for (let n = -1074; n < 1024; n += 7) assert.is(Math.log2(folded("pow", 2, n)), n);
  assert.equal([folded("pow", 49, 0.5), folded("log", 1), folded("exp", 0), folded("exp", -800)], [7, 0, 1, 0]);
  assert.equal([folded("pow", 1, 1e308), folded("pow", -1, 1e308), folded("pow", 0.5, 1e308)], [1, 1, 0]);
});

test("both engines give the bits that the compiler folds to", () => {
  for (const [name, xs, ...rest] of [
    ["log", POSITIVE],
    ["sqrt", POSITIVE],
    ["exp", EXPONENTS],
    ["pow", POSITIVE, 0.7],
  ]) {
    const pairs = xs.map((x) => [x, folded(name, x, ...rest)]);
    assert.equal(new Set(sampled(`${name}(${["x[0]", ...rest]}) == x[1]`, pairs)), new Set(["true"]));
  }
});

test("an argument with no finite result fails", () => {
  const calls = {
    "log(x)": [0, -1],
    "sqrt(x)": [-1],
    "exp(x)": [709.8, 1e300],
    "pow(x, -0.5)": [0, -4],
    "pow(10, x)": [309],
  };
  for (const [call, xs] of Object.entries(calls))
    assert.equal(
      sampled(call, xs),
      xs.map(() => "fails"),
    );
});

test.run();
