import { test } from "uvu";
import * as assert from "uvu/assert";
import { odds } from "../../index.ts";
import { DIGIT, errorOf, programOf, rule } from "./grammars.js";

const oddsOf = (source, options) => odds(programOf(source), options);

function assertRows({ rows, exact }, expected) {
  assert.ok(exact);
  assert.equal(
    rows.map(({ text }) => text),
    expected.map(([text]) => text),
  );
  for (const [i, [text, p]] of expected.entries())
    assert.ok(Math.abs(rows[i].p - p) <= p * 1e-12, `${text}: ${rows[i].p}`);
}

test("a text's probability sums over its ways, and decides its place", () => {
  const source = rule("main", "^4 one", "^3 #(t|t)wo", "^3 tw#(o|o|o)");
  assert.equal(oddsOf(source), {
    rows: [
      { text: "two", p: 0.6 },
      { text: "one", p: 0.4 },
    ],
    exact: true,
    samples: 0,
    rest: 0,
    failing: 0,
  });
  assert.equal(oddsOf(source, { top: 1 }).rest, 0.4);
});

test("filters and else merge texts that began differently", () => {
  assertRows(oddsOf(rule("main", "#word|upper") + rule("word", "ab", "Ab", "^1.5 c"), { top: 1 }), [["AB", 2 / 3.5]]);
  assertRows(oddsOf(rule("main", '#[`a#(b|c)#[1 / 0]` else "z"]', "^0.9 y"), { top: 1 }), [["z", 1 / 1.9]]);
});

test("the likeliest texts of an infinite program are exact", () => {
  assertRows(oddsOf(rule("main", "^3 x", "(#main #main)"), { top: 2 }), [
    ["x", 0.75],
    ["(x x)", 0.25 * 0.75 ** 2],
  ]);
});

test("the likeliest texts of a vast program are exact when they stand out", () => {
  assertRows(oddsOf(rule("main", "^999 #*30digit", "rare") + DIGIT, { top: 1 }), [["rare", 0.001]]);
});

test("few texts with very many ways are exact", () => {
  const found = oddsOf(`$sum = 0\n${rule("main", "#*40{#{sum += randint(0, 1)}}$sum")}`, { top: 1, budget: 1e6 });
  assertRows(found, [["20", 137846528820 / 2 ** 40]]);
});

test("tiny weights keep their digits", () => {
  assertRows(oddsOf(rule("main", "a", "^0.000000000001 b")), [
    ["a", 1 / (1 + 1e-12)],
    ["b", 1e-12 / (1 + 1e-12)],
  ]);
});

test("out of reach, it samples and gives an error that holds", () => {
  const found = oddsOf(rule("main", '#[random() < 0.25 ? "rare" : "usual"]'), { budget: 500_000 });
  assert.not.ok(found.exact);
  assert.ok(found.samples > 1000);
  assert.equal(
    found.rows.map(({ text }) => text),
    ["usual", "rare"],
  );
  assert.ok(Math.abs(found.rows[1].p - 0.25) < found.rows[1].error && found.rows[1].error < 0.03);

  const vast = oddsOf(rule("main", "#*30digit") + DIGIT, { budget: 500_000 });
  assert.is(vast.rows.length, 20);
  assert.ok(vast.rows.every(({ p, error }) => error > p));
});

test("a host that may answer anything is sampled", () => {
  let calls = 0;
  const found = oddsOf(rule("main", "#@turn()"), { hooks: { turn: () => calls++ % 2 }, budget: 10_000 });
  assert.equal([found.exact, found.rows.length], [false, 2]);
});

test("a host that the entry never reaches leaves the odds exact", () => {
  const source = `${rule("main", "#(a|b)")}\n${rule("other", "#@turn()")}`;
  assertRows(oddsOf(source, { hooks: { turn: () => 1 } }), [
    ["a", 0.5],
    ["b", 0.5],
  ]);
});

test("failures have their share, and a program that always fails says why", () => {
  const found = oddsOf(rule("main", "#[1 / #(0|1|1|1)]"));
  assert.equal([found.rows, found.failing], [[{ text: "1", p: 0.75 }], 0.25]);
  assert.is(errorOf(() => oddsOf(rule("main", "#[1 / #(0|0)]"))).code, "DIVISION_BY_ZERO");
});

test("a stripped file gives the odds of its own tables", () => {
  const source = rule("main", "^3 a #(x|^2 y)", "#(b|c) #(x|y) #(1|2)");
  const exact = oddsOf(source).rows;
  const stripped = new Map(odds(programOf(source, { strip: true })).rows.map(({ text, p }) => [text, p]));
  assert.is(stripped.size, exact.length);
  for (const { text, p } of exact) assert.ok(Math.abs(stripped.get(text) - p) < 1e-6);
});

test("by gives a generator's options as the author wrote them", () => {
  const source =
    rule("main", "#loot #only") + rule("loot", "gold", "^3 #digit gems") + rule("only", "a #(b|c)") + DIGIT;
  assertRows(oddsOf(source, { by: "loot" }), [
    ["#digit gems", 0.75],
    ["gold", 0.25],
  ]);
  assertRows(oddsOf(source, { by: "only" }), [["only", 1]]);
  assertRows(oddsOf(source, { by: "digit", top: 2 }), [
    ["0", 0.1],
    ["1", 0.1],
  ]);
  assert.is(errorOf(() => oddsOf(source, { by: "lot" })).code, "UNDEFINED_NAME");
});

test("by follows weights that depend on the run", () => {
  const mood = rule("mood", "^[hp] up", "down");
  const expected = [
    ["up", (1 / 2 + 2 / 3) / 2],
    ["down", (1 / 2 + 1 / 3) / 2],
  ];
  const hp = "$hp = randint(1, 2)\n";
  assertRows(oddsOf(hp + rule("main", "#*30digit #mood", "#mood #main") + mood + DIGIT, { by: "mood" }), expected);
  assertRows(oddsOf(hp + rule("main", "unrelated") + mood, { by: "mood" }), expected);
  const hand = rule("main", "#card #card") + rule("card", "#pick deck", "^9 a", "b");
  assertRows(oddsOf(hand, { by: "card" }), [
    ["a", 0.5],
    ["b", 0.5],
  ]);

  const sampled = oddsOf(`$hp = random() < 0.5 ? 1 : 2\n${rule("main", "#mood")}${mood}`, {
    by: "mood",
    budget: 500_000,
  });
  assert.not.ok(sampled.exact);
  assert.ok(Math.abs(sampled.rows[0].p - expected[0][1]) < sampled.rows[0].error);
});

test.run();
