import { suite } from "uvu";
import * as assert from "uvu/assert";
import { evaluate } from "../../compiler/library/evaluate.js";
import { countWays } from "../../index.js";
import { checkShortCuts, ENGINES, programOf, range, thrownBy } from "../vm/engines.js";
import { fractions } from "./calling.js";
import { checkLaw, diagnosticsOf, samplesOf, sourceOf } from "./sampling.js";

const test = suite("distributions");

const numbersOf = (...args) => samplesOf(...args).map(Number);
const steps = (from, to, size) => range(Math.round((to - from) / size) + 1, (i) => from + i * size);

/** The chance that a standard normal exceeds x, by Simpson's rule. */
function normalTail(x) {
  if (x < 0) return 1 - normalTail(-x);
  const [count, width] = [4000, 0.0025];
  let sum = 0;
  for (let i = 0; i <= count; i++) sum += (i % count ? 2 + 2 * (i % 2) : 1) * Math.exp(-((x + i * width) ** 2) / 2);
  return (sum * width) / 3 / Math.sqrt(2 * Math.PI);
}

/** Runs a function whose first decisions are given. `next` makes the others. */
function steered(name, args, decisions, next = () => assert.unreachable("it drew again")) {
  const left = [...decisions];
  const fraction = () => left.shift() ?? next();
  const below = (bound) => left.shift() ?? Math.floor(next() * bound);
  return evaluate(name, args, { maxOutput: 1000, charge() {}, fraction, below });
}

test("normal, lognormal and exponential follow their laws", () => {
  const edges = steps(-5.5, 5.5, 0.1);
  const atMost = (x) => 1 - normalTail(x);
  checkLaw(
    "normal",
    numbersOf("normal(10, 2)", 1e6).map((x) => (x - 10) / 2),
    edges,
    atMost,
  );
  checkLaw(
    "lognormal",
    numbersOf("lognormal(5, 0.5)", 2e5).map((x) => (Math.log(x) - 5) / 0.5),
    edges,
    atMost,
  );
  checkLaw("exponential", numbersOf("exponential(3)", 1e6), steps(0, 51, 0.25), (x) => 1 - Math.exp(-x / 3));
});

const ZIGGURATS = [
  [
    "normal",
    [0, 1],
    (x) => Math.exp((-x * x) / 2),
    (x) => normalTail(x) * Math.sqrt(2 * Math.PI),
    (at) => 0.5 + at / 2,
  ],
  ["exponential", [1], (x) => Math.exp(-x), (x) => Math.exp(-x), (at) => at],
];

for (const [name, args, density, tail, across] of ZIGGURATS) {
  test(`the layers of ${name} have one area, from the tail to the top`, () => {
    const widths = [...range(256, (layer) => steered(name, args, [layer, across(1 / 64), 0]) * 64), 0];
    const area = widths[1] * density(widths[1]) + tail(widths[1]);
    for (let layer = 0; layer < 256; layer++) {
      const height = density(widths[layer + 1]) - (layer && density(widths[layer]));
      assert.ok(Math.abs((widths[layer] * height) / area - 1) < 1e-9, `layer ${layer}`);
    }
  });

  test(`the tail of ${name} follows its law`, () => {
    const next = fractions(1);
    const beyond = range(30_000, () => steered(name, args, [0, 0.999], next));
    const start = name === "normal" ? 3.654152885361009 : 7.69711747013105;
    const edges = steps(0, name === "normal" ? 3 : 13, name === "normal" ? 0.1 : 0.25).map((x) => start + x);
    checkLaw(name, beyond, edges, (x) => 1 - tail(x) / tail(start));
  });
}

test("a normal reaches far beyond six deviations, on both sides", () => {
  const farOut = [0, 0.999, 1 - 2 ** -30, 0, 0.999, 1 - 2 ** -53];
  assert.ok(steered("normal", [0, 1], [0, 0.999, ...farOut]) > 11);
  assert.ok(steered("normal", [0, 1], [0, 0.001, ...farOut]) < -11);
});

/** The chance of each count within nine deviations, from the ratios of neighbours. */
function poissonChances(mean) {
  const reach = Math.ceil(9 * Math.sqrt(mean)) + 30;
  const first = Math.max(Math.floor(mean) - reach, 0);
  const weights = [1];
  for (let count = first + 1; count <= mean + reach; count++) weights.push((weights.at(-1) * mean) / count);
  const total = weights.reduce((sum, weight) => sum + weight);
  return { first, chances: weights.map((weight) => weight / total) };
}

test("poisson follows its law, whatever the mean", () => {
  for (const mean of [0.01, 1, 9.99, 10, 17.5, 250, 123_456.7, 1e9]) {
    const { first, chances } = poissonChances(mean);
    let sum = 0;
    const sums = chances.map((chance) => (sum += chance));
    const stride = Math.ceil(chances.length / 200);
    const edges = range(Math.floor(chances.length / stride), (i) => first + i * stride);
    checkLaw(`poisson(${mean})`, numbersOf(`poisson(${mean})`, 3e5), edges, (count) => sums[count - first]);
  }
  // This law is normal to seven places.
  const huge = numbersOf("poisson(1e15)", 3e5);
  checkLaw(
    "poisson(1e15)",
    huge.map((x) => (x - 1e15) / Math.sqrt(1e15)),
    steps(-5, 5, 0.1),
    (x) => 1 - normalTail(x),
  );
  checkLaw(
    "its last digits",
    huge.map((x) => x % 64),
    range(63),
    (x) => (x + 1) / 64,
  );
});

test("the chances that poisson tests against are right far into both tails", () => {
  for (const mean of [10, 17.5, 250, 123_456.7, 1e9]) {
    const { first, chances } = poissonChances(mean);
    for (let at = 0; at < chances.length; at += Math.ceil(chances.length / 100)) {
      const error = steered("draw.logOfPoissonChance", [first + at, mean], []) - Math.log(chances[at]);
      assert.ok(Math.abs(error) < 1e-10, `${first + at} for the mean ${mean} is off by ${error}`);
    }
  }
});

/** The sum of k ^ -s up to n. Past the first terms, the midpoint rule's integral is right to eight places. */
function harmonic(n, s) {
  const listed = Math.min(n, 2000);
  const integral = (x) => (s === 1 ? Math.log(x) : Math.expm1((1 - s) * Math.log(x)) / (1 - s));
  return range(listed, (i) => (i + 1) ** -s).reduce((a, b) => a + b) + integral(n + 0.5) - integral(listed + 0.5);
}

test("zipf follows its law, listed or not", () => {
  const cases = [
    [10, 1],
    [1000, 0],
    [1001, 0.7],
    [1024, 1],
    [1e9, 0],
    [1e9, 1],
    [1e9, 1 + 1e-12],
    [1e9, 2.5],
    [2 ** 53 - 1, 0.5],
  ];
  for (const [n, s] of cases) {
    const edges = [
      ...new Set([...range(200, (i) => Math.floor(1.21 ** i)), ...range(20, (i) => Math.ceil((n * (i + 1)) / 20))]),
    ]
      .filter((edge) => edge <= n)
      .sort((a, b) => a - b);
    const atMost = (rank) => harmonic(rank, s) / harmonic(n, s);
    const ranks = numbersOf(`zipf(${n}, ${s})`, 2e5);
    assert.ok(ranks.every((rank) => Number.isInteger(rank) && rank >= 1 && rank <= n));
    checkLaw(`zipf(${n}, ${s})`, ranks, edges, atMost);
    if (n <= 1000) checkLaw(`zipf(n = ${n}, ${s})`, numbersOf("zipf(n, s)", 2e5, { inputs: { n, s } }), edges, atMost);
  }
});

test("a law without spread gives its one value", () => {
  const call =
    "[normal(3, 0), lognormal(0, 0), exponential(0), poisson(0), zipf(1, 2), zipf(n, 0), zipf(1e9, 1e300), zipf(5, 2000)]";
  assert.equal([...new Set(samplesOf(call, 200, { inputs: { n: 1 } }))], ["3, 1, 0, 0, 1, 1, 1, 1"]);
});

const CALLS = [
  ["normal", -2, 7],
  ["lognormal", 5, 1],
  ["exponential", 0.25],
  ["poisson", 4],
  ["poisson", 40.5],
  ["zipf", 1e12, 1.1],
  ["date", "0001-01-01", "9999-12-31"],
  ["date", "1940-01-01", "2005-12-31"],
  ["timestamp", "1899-06-01", "1900-06-01"],
  ["timestamp", "1940-01-01", "2005-12-31T12:00:00Z"],
  ["randint", -5, 2 ** 52],
  ["randint", 2 ** 40, 2 ** 40 + 2 ** 26],
];

for (const [name, ...args] of CALLS) {
  const call = `${name}(${args.map((value) => JSON.stringify(value))})`;
  test(`${call} is the same on every engine, unoptimised, from inputs, and in a trace`, () => {
    const inputs = Object.fromEntries(args.map((value, i) => ["xy"[i], value]));
    const expected = samplesOf(call, 3000);
    assert.equal(samplesOf(call, 3000, { engine: "vm" }), expected);
    assert.equal(samplesOf(call, 3000, { optimize: false }), expected);
    const general = `${name}(${Object.keys(inputs)})`;
    for (const engine of ENGINES) assert.equal(samplesOf(general, 3000, { engine, inputs }), expected);
    // The optimiser knows these variables, and the plain unit that a trace runs does not.
    const declared = Object.entries(inputs).map(([key, value]) => `  $${key} = ${JSON.stringify(value)}\n`);
    const program = programOf(`main\n${declared.join("")}  #[${general}]\n`);
    const sampler = program.sampler({ seed: 1 });
    assert.equal(
      range(200, () => sampler.trace().text),
      expected.slice(0, 200),
    );
    for (let seed = 0; seed < 5; seed++) checkShortCuts(program, { seed });
  });
}

test("a bad parameter is an error at its place when it is constant, and at the call otherwise", () => {
  const cases = [
    ["normal(0, @)", -1],
    ["normal(@, random())", "tall", "TYPE_MISMATCH"],
    ["lognormal(@, 1)", 50_000],
    ["lognormal(random(), @)", -0.1],
    ["exponential(@)", -2],
    ["poisson(@)", -1],
    ["poisson(@)", 1e16],
    ["zipf(@, 1)", 0],
    ["zipf(@, 1)", 2.5],
    ["zipf(randint(1, 9), @)", -1],
  ];
  for (const [call, x, code = "INVALID_ARGUMENT"] of cases) {
    const written = JSON.stringify(x);
    assert.equal(diagnosticsOf(sourceOf(call.replace("@", written))), [`${code} ${written}`]);
    assert.equal(diagnosticsOf(`$BAD : const = ${written}\n${sourceOf(call.replace("@", "BAD"))}`), [`${code} BAD`]);
    for (const engine of ENGINES) {
      const error = thrownBy(() => samplesOf(call.replace("@", "x"), 1, { inputs: { x }, engine }));
      assert.equal([error.code, error.diagnostic.span.line, error.diagnostic.span.column], [code, 3, 5]);
    }
  }
  for (const call of [
    "normal(x, 1)",
    "normal(0, x)",
    "lognormal(x, 1)",
    "exponential(x)",
    "poisson(x)",
    "zipf(x, 1)",
    "zipf(9, x)",
  ])
    for (const x of ["(y * y)", "(y * y - y * y)"])
      assert.is(
        thrownBy(() => samplesOf(call.replace(/\bx\b/, x), 1, { inputs: { y: 1e300 } })).code,
        "INVALID_ARGUMENT",
      );
});

test("count counts the ways that there are, or points at the call that has none", () => {
  const count = (call) => countWays(programOf(`other\n  #[randint(1, 2)]\nmain\n  #other #[${call}]\n`));
  assert.is(count("zipf(1_000, 1)"), 2000n);
  assert.is(count("uuid()"), 2n ** 123n);
  assert.is(count('date("2023-01-01", "2024-12-31")'), 2n * 731n);
  assert.is(count('timestamp("2023-01-01", "2024-12-31")'), 2n * 731n * 86_400n);
  for (const call of [
    "normal(0, 1)",
    "lognormal(0, 1)",
    "exponential(1)",
    "poisson(1)",
    "poisson(99)",
    "zipf(1e6, 1)",
  ]) {
    const { code, message, span } = thrownBy(() => count(call)).diagnostic;
    assert.equal([code, span.line, span.column], ["UNCOUNTABLE", 4, 12]);
    assert.match(message, "draws a fraction");
  }
});

test.run();
