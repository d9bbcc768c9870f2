import { test } from "uvu";
import * as assert from "uvu/assert";
import { TextSet } from "../../analysis/unique/text-set.ts";
import { DIGIT, programOf, rule, uniqueTexts } from "./grammars.js";

const TINY = "0.000000000001";

test("while repeats are rare, it is the ordinary run without them", () => {
  const program = programOf(rule("main", "#*3digit") + DIGIT);
  const ordinary = [...new Set(program.sampler({ seed: 5 }).take(2000))];
  assert.equal(uniqueTexts(program, 500, { seed: 5 }).texts, ordinary.slice(0, 500));
});

const SKEWED =
  rule("main", "#*3digit") + rule("digit", ...[..."0123456789"].map((digit) => `^${100 ** digit} ${digit}`));

test("it finds every text of a skewed space, stripped or not, and then says so", () => {
  for (const strip of [false, true]) {
    const { texts, shortfall } = uniqueTexts(programOf(SKEWED, { strip }), 1001, { seed: 1 });
    assert.equal([texts.length, new Set(texts).size, texts[0]], [1000, 1000, "999"]);
    assert.is(shortfall.message, "the program has only 1000 different texts");
  }
});

test("a longer run starts with a shorter one, on either engine", () => {
  const program = programOf(SKEWED);
  const { texts, shortfall } = uniqueTexts(program, 1000, { seed: 2, engine: "vm" });
  assert.is(shortfall, undefined);
  assert.equal(uniqueTexts(program, 300, { seed: 2, engine: "wasm" }).texts, texts.slice(0, 300));
});

test("weights still hold among texts that are a million million times rarer than the first", () => {
  const program = programOf(rule("main", "top", `^${TINY} #rare`) + rule("rare", "^3 likely", "#(un|un)likely"));
  let likely = 0;
  for (let seed = 0; seed < 60; seed++) likely += uniqueTexts(program, 2, { seed }).texts[1] === "likely";
  assert.ok(Math.abs(likely - 45) < 11, `${likely} of 60`);
});

test("a vast or an infinite space behind a tiny weight is reached", () => {
  for (const rare of [rule("rare", "#*30digit"), rule("rare", "#digit", "#digit#rare")]) {
    const { texts } = uniqueTexts(programOf(rule("main", "top", `^${TINY} #rare`) + rare + DIGIT), 2000, { seed: 1 });
    assert.is(new Set(texts).size, 2000);
  }
});

test("probabilities too small for a number still come", () => {
  const levels = Array.from({ length: 40 }, (_, i) => rule(`g${i}`, `t${i}`, `^${TINY} #g${i + 1}`));
  const { texts } = uniqueTexts(programOf(levels.join("") + rule("g40", "t40")), 50, { seed: 1 });
  assert.equal(
    texts,
    Array.from({ length: 41 }, (_, i) => `t${i}`),
  );
});

test("few texts with very many ways are all found", () => {
  const { texts, shortfall } = uniqueTexts(programOf(rule("main", "#*60(a|)")), 100, { seed: 1 });
  assert.equal([new Set(texts).size, shortfall.message], [61, "the program has only 61 different texts"]);
});

test("where it cannot prove that there are no more, it does not claim so", () => {
  const long = "x".repeat(2000);
  const { texts, shortfall } = uniqueTexts(programOf(rule("main", `#[random() < 0.5 ? "a" : "b"]${long}`)), 3, {
    seed: 1,
  });
  assert.is(texts.length, 2);
  assert.match(shortfall.message, /gave 2 different texts, and then no new one/);
});

test("a program with state runs in order", () => {
  const program = programOf(rule("main", "#pick cycle once", "a", "b", "a", "c"));
  assert.equal(uniqueTexts(program, 3, { seed: 1 }).texts, ["a", "b", "c"]);
});

test("a failure stops it, or is skipped and replaced", () => {
  const program = programOf(rule("main", "a", `^${TINY} #[1 / #(0|1)]`));
  assert.is(uniqueTexts(program, 3, { seed: 1 }).firstFailure.code, "DIVISION_BY_ZERO");
  const { texts, failures, shortfall } = uniqueTexts(program, 3, { seed: 1 }, true);
  assert.equal([texts, failures, shortfall.code], [["a", "1"], 1, "TOO_FEW_TEXTS"]);
});

test("texts that differ in one bit, or only in length, stay apart", () => {
  const set = new TextSet();
  const add = (bytes) => {
    set.prepare(new DataView(bytes.buffer), [bytes.length], 1);
    return set.add(0);
  };
  const texts = [];
  for (let length = 0; length <= 64; length++) {
    texts.push(new Uint8Array(length));
    for (let bit = 0; bit < 8 * length; bit++) texts.push(new Uint8Array(length).with(bit >> 3, 1 << (bit & 7)));
  }
  assert.ok(texts.every(add));
  assert.not.ok(texts.some(add));
});

test.run();
