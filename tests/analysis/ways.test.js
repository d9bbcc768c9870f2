import { test } from "uvu";
import * as assert from "uvu/assert";
import { Permutation } from "../../analysis/ways/permutation.ts";
import { countWays, listWays } from "../../index.ts";
import { DIGIT, errorOf, programOf, rule } from "./grammars.js";

const count = (source, options) => countWays(programOf(source), options);
const list = (source, options) => [...listWays(programOf(source), options)];

function first(wanted, texts) {
  return Array.from({ length: wanted }, () => texts.next().value);
}

const NAME = rule("name", "Ann", "Bob");
const THIRTY_DIGITS = rule("main", "#*30digit") + DIGIT;

test("ways come in the order of their options, the last choice changing fastest", () => {
  assert.equal(list(rule("main", "#(a|b)#(1|2)", "c")), ["a1", "a2", "b1", "b2", "c"]);
});

test("two ways can give one text, and weight 0 gives none", () => {
  assert.equal(list(rule("main", "#x", "#x", "^0 never", "^[1 - 1] nor this") + rule("x", "same")), ["same", "same"]);
});

test("a variable that holds a generated value is drawn once", () => {
  assert.equal(list(`$p = #name\n${NAME}${rule("main", "$p and $p")}`), ["Ann and Ann", "Bob and Bob"]);
});

test("a value that steers nothing is not followed, however many it can be", () => {
  const source = `$p = #long\n$n = randint(1, 1000000000)\n${rule("long", "#*30digit")}${DIGIT}`;
  const main = rule("main", '$p #[p == "x" ? "is" : "is not"] #[n + 1]');
  assert.is(count(source + main), 10n ** 39n);
});

test("conditions, weights, counts and matchers follow the state", () => {
  const branches = "main\n  #if hp > 1\n    #(a|b|c)\n  #else\n    d\n";
  assert.is(count(`$hp = randint(1, 3)\n${branches}`), 7n);
  assert.is(count(`$hp = randint(0, 2)\n${rule("main", "^[hp] a", "b")}`), 5n);
  assert.is(count(rule("main", "#*[randint(0, 20)]digit") + DIGIT), BigInt("1".repeat(21)));
  const matcher = "#match greet\n  Ann => #(hi|hello)\n  _ => yo\n";
  assert.equal(list(rule("main", "#name|greet") + NAME + matcher), ["hi", "hello", "yo"]);
});

test("inputs and entries decide the count", () => {
  const source = `extern $n : num = 1\n${rule("main", "#*[n]digit")}${DIGIT}`;
  assert.is(count(source, { inputs: { n: 4 } }), 10_000n);
  assert.is(count(source, { entry: "digit" }), 10n);
});

test("decks deal without replacement, also when they are large", () => {
  const cards = Array.from({ length: 52 }, (_, card) => `c${card}`);
  assert.is(count(rule("main", "#*5card") + rule("card", "#pick deck", ...cards)), 52n * 51n * 50n * 49n * 48n);
  const hands = list(rule("main", "#*2card") + rule("card", "#pick deck", "a", "^5 b", "c"));
  assert.equal(hands, ["ab", "ac", "ba", "bc", "ca", "cb"]);
  assert.is(count(rule("main", "#*4card") + rule("card", "#pick fresh", "a", "b", "c")), 24n);
  assert.equal(list(rule("main", "#*4card") + rule("card", "#pick cycle", "a", "b", "c")), ["abca"]);
});

test("else has the ways of its fallback only where it is taken", () => {
  assert.equal(list(rule("main", "#[1 / #(0|1) else #(a|b)]")), ["a", "b", "1"]);
});

test("recursion is infinite only if it can both go on and end", () => {
  assert.is(count(rule("main", "a", "a#main")), "infinite");
  assert.is(count(rule("main", "a", "^0 a#main")), 1n);
  assert.is(count(`$deep = false\n${rule("main", "a", "^[deep] a#main")}`), 1n);
  assert.is(count(rule("main", "a", "#stuck") + rule("stuck", "x#stuck", "y#stuck")), 1n);
  assert.is(count(rule("main", "a", "#stuck") + rule("stuck", "x#stuck")), 1n);
  assert.is(count(rule("main", "#card", "#card #main") + rule("card", "#pick deck", "a", "b")), "infinite");
  assert.is(count(rule("main", "#[random()]", "a", "a#main")), "infinite");
  assert.is(count(`$left = 3\n${rule("main", "a", "^[left] #{left--}#(b|c)#main")}`), 15n);
});

test("what cannot be counted or listed is named with its line", () => {
  const cases = [
    [rule("main", "a", "a#main"), "INFINITE_WAYS", /recursive reference/, 3],
    [rule("main", "a", "#[random()]"), "UNCOUNTABLE", /random\(\)/, 3],
    [`\n$n = randint(1, 1000000000)\n${rule("main", "^[n] a", "b")}`, "UNCOUNTABLE", /randint\(\)/, 2],
    [rule("main", "x", "#*100000000(a|b)"), "UNCOUNTABLE", /repetition/, 3],
    [`#import "ext:game" as game\n${rule("main", "^[game.luck()] a", "b")}`, "UNCOUNTABLE", /game\.luck\(\)/, 3],
  ];
  for (const [source, code, construct, line] of cases) {
    const error = errorOf(() => list(source, { budget: 100_000, modules: { game: { luck: () => 1 } } }));
    assert.equal([error.code, error.diagnostic.span.line], [code, line]);
    assert.match(error.message, construct);
  }
  assert.is(errorOf(() => countWays(programOf(NAME, { strip: true }))).code, "STRIPPED");
  assert.is(errorOf(() => list(NAME, { start: -1 })).code, "INVALID_OPTION");
});

test("a count whose digits double at each level is refused, not attempted", () => {
  const levels = Array.from({ length: 60 }, (_, i) => rule(`g${i}`, `#g${i + 1} #g${i + 1}`));
  assert.is(errorOf(() => count(levels.join("") + rule("g60", "a", "b"), { budget: 100_000 })).code, "UNCOUNTABLE");
});

test("a way that fails is reported where it fails", () => {
  const error = errorOf(() => list(rule("main", "fine", "#bad") + rule("bad", "#[1 / #(1|0)]")));
  assert.equal(
    [error.code, error.diagnostic.span.line, error.generators, error.index],
    ["DIVISION_BY_ZERO", 5, ["main", "bad"], 2],
  );
});

test("any position is reached directly", () => {
  const program = programOf(THIRTY_DIGITS);
  for (const start of [0n, 2n ** 52n - 1n, 2n ** 53n - 1n, 123456789012345678901234567890n]) {
    const expected = [start, start + 1n, start + 2n].map((position) => `${position}`.padStart(30, "0"));
    assert.equal(first(3, listWays(program, { start })), expected);
  }
  assert.equal([...listWays(program, { start: 10n ** 30n - 1n })], ["9".repeat(30)]);
  assert.equal([...listWays(program, { start: 10n ** 30n, shuffle: true })], []);
});

test("a long chain of generators needs no deep stack", () => {
  const rules = Array.from({ length: 5000 }, (_, i) => [i === 0 ? "origin" : `g${i}`, ["end", `#g${i + 1}#`]]);
  const source = JSON.stringify({ ...Object.fromEntries(rules), g5000: "last" });
  const program = programOf(source, { filename: "chain.json", optimize: false });
  assert.is(countWays(program), 5001n);
  assert.equal([...listWays(program, { start: 5000 })], ["last"]);
});

test("a shuffle is a permutation for every size", () => {
  for (const size of [1, 2, 3, 15, 16, 17, 100, 1025]) {
    const permutation = new Permutation(BigInt(size), "seed");
    const positions = [...Array(size).keys()];
    assert.equal(
      positions.map((position) => permutation.at(position)).sort((a, b) => a - b),
      positions,
    );
  }
});

test("a shuffle depends on its seed alone, and spreads over the whole space", () => {
  const program = programOf(THIRTY_DIGITS);
  const shuffled = (seed, start, wanted) => first(wanted, listWays(program, { shuffle: true, seed, start }));
  const texts = shuffled(7, 0, 2000);
  assert.equal(shuffled("7", 1000n, 5), texts.slice(1000, 1005));
  assert.not.equal(shuffled(8, 0, 5), texts.slice(0, 5));
  assert.equal(shuffled(7, 2n ** 52n - 1n, 3).slice(1), shuffled(7, 2n ** 52n, 2));
  for (let place = 0; place < 30; place++) {
    const low = texts.filter((text) => text[place] < "5").length;
    assert.ok(Math.abs(low - 1000) < 110, `digit ${place} is low in ${low} of 2000`);
  }
});

test.run();
