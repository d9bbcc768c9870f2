import { test } from "uvu";
import * as assert from "uvu/assert";
import { countWays, listWays, odds } from "../../index.js";
import { Deck } from "../../vm/engine/decks.js";
import { Runner } from "../../vm/runner.js";
import { checkShortCuts, ENGINES, engineUsed, generator, programOf, range, thrownBy } from "./engines.js";

const samplesOf = (program, engine, count) => program.sampler({ seed: 3, engine }).take(count);
const withFiles = (files) => ({ importer: (path) => ({ filename: path, source: files[path] }) });

/** The rules, written out: the cards that can follow these draws. */
function drawable({ mode, count, best }, cards, history) {
  let open = cards.filter((card) => card.weight > 0 && !(mode === "unique" && history.includes(card)));
  if (best) open = open.filter((card) => open.every((other) => other.terms <= card.terms));
  if (mode !== "fresh") return open;
  const rested = open.filter((card) => !history.slice(-count).includes(card));
  return rested.length > 0 ? rested : open.sort((a, b) => history.lastIndexOf(a) - history.lastIndexOf(b)).slice(0, 1);
}

/** Each turn prints the number of cards that can be drawn, and then draws. */
function expectedOdds(pick, cardsAt, turns, history = [], text = "", p = 1, found = new Map()) {
  if (turns === 0) return found.set(text, (found.get(text) ?? 0) + p);
  const open = drawable(pick, cardsAt(turns), history);
  const total = open.reduce((sum, { weight }) => sum + weight, 0);
  if (open.length === 0) expectedOdds(pick, cardsAt, turns - 1, history, `${text}0`, p, found);
  for (const [card, weight] of open.map((one) => [one, one.weight])) {
    const longer = `${text}${open.length}${card.text}`;
    expectedOdds(pick, cardsAt, turns - 1, [...history, card], longer, (p * weight) / total, found);
  }
  return found;
}

const OPTIONS = {
  equal: [
    ["a", () => 1],
    ["b", () => 1],
    ["c", () => 1],
  ],
  uneven: [
    ["^3 a", () => 3],
    ["b", () => 1],
    ["^0.5 c", () => 0.5],
    ["d", () => 1],
  ],
  changing: [
    ["^2 a", () => 2],
    ["^0 z", () => 0],
    ["^[n % 3] b", (n) => n % 3, 1],
    ["^[n > 2] c", (n) => Number(n > 2), 1],
    ["^[n > 1 and n % 2 == 0] d", (n) => Number(n > 1 && n % 2 === 0), 2],
  ],
};

const PICKS = [{ mode: "unique" }, ...[1, 2, 3, 9].map((count) => ({ mode: "fresh", count }))];

for (const pick of [...PICKS, ...[{}, ...PICKS].map((one) => ({ ...one, best: true }))]) {
  const line = `#pick ${[pick.best && "best", pick.mode, pick.count].filter(Boolean).join(" ")}`;
  for (const [kind, options] of Object.entries(OPTIONS)) {
    test(`${line} over ${kind} weights has the odds of its rules, everywhere`, () => {
      const source = `$n = 5\nmain\n  #*5turn\nturn\n  #[available(x)]#x#{n -= 1}\n${generator("x", [line, ...options.map(([option]) => option)])}`;
      const cards = options.map(([option, , terms = 0]) => ({ text: option.at(-1), terms }));
      const cardsAt = (n) => cards.map((card, i) => Object.assign(card, { weight: options[i][1](n) }));
      const expected = expectedOdds(pick, cardsAt, 5);
      const program = programOf(source);
      const { rows, exact } = odds(program);
      assert.ok(exact);
      assert.equal(rows.map(({ text }) => text).sort(), [...expected.keys()].sort());
      for (const { text, p } of rows) assert.ok(Math.abs(p - expected.get(text)) < 1e-9, text);
      assert.is(countWays(program), BigInt(expected.size));
      assert.equal([...listWays(program)].sort(), [...expected.keys()].sort());

      const texts = samplesOf(program, "vm", 2000);
      assert.equal(samplesOf(program, "wasm", 2000), texts);
      assert.is(engineUsed(program, { engine: "wasm" }), "wasm");
      checkShortCuts(program);
      for (const [text, p] of expected) {
        const seen = texts.filter((one) => one === text).length;
        assert.ok(Math.abs(seen - 2000 * p) <= 5 * Math.sqrt(2000 * p) + 3, text);
      }
      const sampler = program.sampler({ seed: 3 });
      for (const text of texts.slice(0, 30)) {
        const trace = sampler.trace();
        assert.is(trace.text, text);
        assert.ok(expected.has(sampler.reroll(trace, trace.spans[0].children[1]).text));
      }
    });
  }
}

const words = (count) => range(count, (i) => `w${i}`);

for (const [line, size] of [
  ["unique", 7],
  ["unique", 700],
  ["fresh 3", 7],
  ["fresh 20", 7],
  ["best unique", 7],
]) {
  test(`#pick ${line} once over ${size} options goes on from every save`, () => {
    const options = words(size).map((word, i) => (line === "fresh 3" ? `^[on ? ${i < 2 ? 1 : 0} : 1] ${word}` : word));
    const program = programOf(`$on = randint(0, 2) > 0\n${generator("main", [`#pick ${line} once`, ...options])}`);
    const texts = samplesOf(program, "vm", 40);
    assert.equal(samplesOf(program, "wasm", 40), texts);
    let saved = program.sampler({ seed: 3 }).save();
    for (const [i, text] of texts.entries()) {
      const sampler = program.sampler({ engine: ENGINES[i % 2] });
      assert.equal(sampler.restore(saved), []);
      assert.is(sampler.trace().text, text);
      saved = sampler.save();
    }
    assert.is(saved.version, 1);
  });
}

test("what was said stays said after a patch", () => {
  const sampler = programOf(generator("main", ["#pick unique once", "a", "b", "c"])).sampler();
  sampler.take(3);
  const patched = programOf(
    generator("main", ["#pick best unique once", "new", "c", "^[1 < randint(2, 3)] a"]),
  ).sampler();
  assert.equal(patched.restore(sampler.save()), [{ kind: "option", name: "main", option: "b" }]);
  assert.is(patched.available(), 1);
  assert.equal(patched.take(2), ["new", ""]);
  assert.is(patched.available("main"), 0);
});

test("each import of a word list has its own pick, saved by the import's name", () => {
  const source =
    '#import "h.txt" as hat\n  #pick unique once\n#import "h.txt" as any\n#import "h.txt" as turn\n  #pick cycle once\n';
  const main = "main\n  #hat #turn #[available(hat)] #[available(any)]";
  const sampler = programOf(source + main, withFiles({ "h.txt": "cap\nfez" })).sampler();
  const first = sampler.next();
  assert.match(first, /^(cap|fez) cap 1 2$/);
  assert.equal(sampler.save().decks, { hat: [first.slice(0, 3)], turn: ["cap"] });
  const patched = programOf(source + main, withFiles({ "h.txt": `cap\nhood\nfez` })).sampler();
  assert.equal(patched.restore(sampler.save()), []);
  const hats = patched.take(3).map((text) => text.split(" ")[0]);
  assert.equal([first.slice(0, 3), ...hats].sort(), ["", "cap", "fez", "hood"]);
});

test("a long unique list is dealt whole, in few steps and with little state, whatever its weights", () => {
  const size = 5000;
  const options = words(size).map((word, i) => `^${i % 100 === 0 ? "1000000000000000000000" : 1 + (i % 3)} ${word}`);
  const list = (line) => generator("x", [line, "^0 never", ...options]);
  const program = programOf(`main\n  #*${size + 1}{#x }\n${list("#pick unique")}`);
  const [texts, again] = ENGINES.map((engine) =>
    program.sampler({ seed: 1, engine, limits: { maxSteps: 4 * size } }).take(2),
  );
  assert.equal(texts, again);
  for (const text of texts) {
    const dealt = text.trim().split(" ");
    assert.ok(dealt.slice(0, 50).every((word) => word.slice(1) % 100 === 0));
    assert.equal(dealt.sort(), words(size).sort());
  }
  assert.ok(new Runner(programOf(list("#pick unique once"))).fill("x", 0, 1, "raw").state.decks.length < 64);
});

test("a long unique list draws by the weights that are left, and samplers keep apart", () => {
  const options = words(300).map((word, i) => `^${[1e9, 600, 300][i] ?? 1} ${word}`);
  const program = programOf(generator("main", ["#pick unique once", ...options]));
  const samplers = range(3000, (seed) => program.sampler({ seed }));
  for (const sampler of samplers) assert.is(sampler.next(), "w0");
  const texts = samplers.map((sampler) => sampler.next());
  for (const [word, weight] of [
    ["w0", 0],
    ["w1", 600],
    ["w2", 300],
  ]) {
    const mean = (3000 * weight) / 1197;
    assert.ok(Math.abs(texts.filter((text) => text === word).length - mean) <= 4 * Math.sqrt(mean), word);
  }
  assert.is(samplers[0].available(), 298);
  const pair = programOf(`main\n  #x#x\n${generator("x", ["#pick unique", ...words(300)])}`);
  assert.is(countWays(pair), 300n * 299n);
});

test("the host counts options without changing anything, in stripped bytecode too", () => {
  const source = `extern $hp = 5\n$calls : once = 0\n$now = calls\nmain\n  #{calls += 1}#bark\nbark\n  $low = hp < 3\n  a\n  ^[low] b\n  ^0 c\nplain\nhail($rank = 1)\n  ^[rank > 1] sir\n`;
  for (const strip of [false, true]) {
    for (const engine of ENGINES) {
      const sampler = programOf(source, { strip }).sampler({ engine });
      const before = sampler.save();
      assert.equal(
        [undefined, "bark", "plain", "hail"].map((entry) => sampler.available(entry)),
        [1, 1, 1, 0],
      );
      assert.is(sampler.available("bark", { hp: 1 }), 2);
      assert.is(sampler.available("hail", { rank: 2 }), 1);
      assert.equal(sampler.save(), before);
      assert.is(thrownBy(() => sampler.available("nothing")).code, "NO_ENTRY");
    }
  }
});

test("a draw from a long-remembering deck does not go through its history", () => {
  const options = ["#pick fresh 1000000", "^[n == 0] a", "^[n > 0] b"];
  const program = programOf(`$n = 0\nmain\n  #x#{n = 1}#*50x#[available(x)]\n${generator("x", options)}`);
  const history = Object.getOwnPropertyDescriptor(Deck.prototype, "cards");
  Object.defineProperty(Deck.prototype, "cards", { get: () => assert.unreachable("the history was listed") });
  try {
    for (const engine of ENGINES) assert.is(program.sampler({ engine }).next("main"), `a${"b".repeat(50)}1`);
  } finally {
    Object.defineProperty(Deck.prototype, "cards", history);
  }
});

test("a count needs no parameter", () => {
  const sampler = programOf(generator("bark($who)", ["#pick unique once", "Hi $who", "Yo $who"])).sampler();
  sampler.next("bark", { who: "Ada" });
  assert.is(sampler.available("bark"), 1);
});

test.run();
