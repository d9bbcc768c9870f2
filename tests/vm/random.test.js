import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { below, draw, sampleKey, startStream } from "../../runtime-lib/random.js";
import { ENGINES, engineUsed, generator, outcomeOf, programOf, range } from "./engines.js";

const test = suite("random numbers");

function stateOf(seed, index) {
  const state = new Int32Array(4);
  startStream(state, sampleKey(`${seed}`, Math.floor(index / 2 ** 32)), index % 2 ** 32);
  return state;
}

const pureRandAt = (state) => xoroshiro128plusFromState([state[1], state[0], state[3], state[2]]);

test("the shared step is pure-rand's, bit for bit", () => {
  const state = stateOf("step", 0);
  const reference = pureRandAt(state);
  assert.equal(
    range(10_000, () => draw(state)),
    range(10_000, () => reference.next()),
  );
});

for (const engine of ENGINES) {
  test(`the ${engine} engine's draws are pure-rand's, at any index`, () => {
    // The table shows the top of each inlined draw, and random() then shows the state that they left.
    const source = `main\n  #*50{#n,}#[random() * 9007199254740992]\n${generator("n", range(16_384))}`;
    const program = programOf(source);
    assert.is(engineUsed(program, { engine }), engine);
    const sampler = program.sampler({ seed: "streams", engine });
    for (const index of [0, 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 53 - 1]) {
      const reference = pureRandAt(stateOf("streams", index));
      const tops = range(50, () => reference.next() >>> 18);
      const fraction = (reference.next() >>> 5) * 2 ** 26 + (reference.next() >>> 6);
      assert.is(sampler.at(index), [...tops, fraction].join());
    }
  });
}

/** How far the pairs of top nibbles are from uniform, in standard deviations of chi-squared. */
function dependence(pairs) {
  const counts = new Array(256).fill(0);
  for (const [one, other] of pairs) counts[(one >>> 28) * 16 + (other >>> 28)]++;
  const expected = pairs.length / 256;
  const chiSquared = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  return Math.abs(chiSquared - 255) / Math.sqrt(2 * 255);
}

const NEIGHBOURS = {
  "neighbouring indexes": (i) => [stateOf(7, 2 * i), stateOf(7, 2 * i + 1)],
  "neighbouring seeds": (i) => [stateOf(2 * i, 0), stateOf(2 * i + 1, 0)],
  "a seed's next index and the next seed": (i) => [stateOf(i, 1), stateOf(i + 1, 0)],
  "two seeds at each index": (i) => [stateOf(1, i), stateOf(2, i)],
  "indexes 2^32 apart": (i) => [stateOf(7, i), stateOf(7, i + 2 ** 32)],
  "indexes 2^31 apart": (i) => [stateOf(7, i), stateOf(7, i + 2 ** 31)],
};

for (const [name, statesOf] of Object.entries(NEIGHBOURS)) {
  test(`${name} are unrelated`, () => {
    const states = range(20_000, statesOf);
    for (let drawn = 0; drawn < 3; drawn++) assert.ok(dependence(states.map((pair) => pair.map(draw))) < 4.5);
  });
}

test("the measure of dependence notices streams that are related", () => {
  const firstDraw = (seed) => draw(Int32Array.of(~seed, -1, 0, seed));
  assert.ok(dependence(range(20_000, (i) => [firstDraw(i), firstDraw(i + 1)])) > 100);
});

test("a sample's first draws are unrelated to each other", () => {
  const pairs = range(20_000, (i) => stateOf(3, i)).map((state) => [draw(state), draw(state)]);
  assert.ok(dependence(pairs) < 4.5);
});

test("a bound that does not divide 2^32 is not tilted", () => {
  // Without redrawing, multiples of 3 would come half of the time.
  const state = stateOf("tilt", 0);
  const multiples = range(30_000, () => below(state, 3 * 2 ** 30)).filter((number) => number % 3 === 0);
  assert.ok(Math.abs(multiples.length - 10_000) < 400);
});

test("nor is a bound above 2^32", () => {
  // Without redrawing, the lowest third would come half of the time.
  const state = stateOf("tilt", 1);
  const lowest = range(30_000, () => below(state, 3 * 2 ** 51)).filter((number) => number < 2 ** 51);
  assert.ok(Math.abs(lowest.length - 10_000) < 400);
});

/** The length of the shortest linear recurrence that gives these bits, by Berlekamp and Massey's algorithm. */
function linearComplexity(bits) {
  let [current, previous, length, changedAt] = [[1], [1], 0, -1];
  for (const n of bits.keys()) {
    if (current.reduce((sum, tap, i) => sum ^ (tap & bits[n - i]), 0) === 0) continue;
    const before = current;
    const shift = n - changedAt;
    current = range(Math.max(before.length, previous.length + shift), (i) => before[i] ^ previous[i - shift]);
    if (2 * length <= n) [previous, length, changedAt] = [before, n + 1 - length, n];
  }
  return length;
}

test("the measure of linearity finds the lowest bit of a draw", () => {
  const state = stateOf("linear", 0);
  assert.is(linearComplexity(range(1000, () => draw(state) & 1)), 128);
});

for (const highest of [2 ** 26 - 1, 2 ** 26, 2 ** 32 - 2, 2 ** 32 - 1, 2 ** 40 - 1]) {
  test(`the lowest bit of randint(0, ${highest}) is not linear`, () => {
    const numbers = outcomeOf(programOf(`#*1000(#[randint(0, ${highest})])|join(",")`)).split(",");
    assert.is(numbers.length, 1000);
    assert.ok(linearComplexity(numbers.map((number) => number % 2)) > 480);
  });
}

test("42 and its text are one seed", () => {
  const program = programOf("#[random()]");
  assert.is(program.sampler({ seed: 42 }).next(), program.sampler({ seed: "42" }).next());
  assert.is.not(program.sampler({ seed: 42 }).next(), program.sampler({ seed: "042" }).next());
});

test.run();
