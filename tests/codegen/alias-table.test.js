import { suite } from "uvu";
import * as assert from "uvu/assert";
import { readBytecode } from "../../bytecode/reader.js";
import { writeBytecode } from "../../bytecode/writer.js";
import { compile } from "../../compiler/compile.js";
import { below, draw, sampleKey, startStream } from "../../runtime-lib/random.js";
import { drawEntry } from "../../vm/engine/decisions.js";
import { load } from "../../vm/with-libraries.js";
import { generator, outcomeOf, range } from "../vm/engines.js";

const test = suite("alias tables");

const DRAWS = 2 ** 32;

function tableFor(weights) {
  const roulette = { type: "roulette", items: weights.map((weight, i) => ({ weight, value: `w${i}` })) };
  const { fast } = readBytecode(compile(JSON.stringify(roulette), { filename: "t.json", strip: true }).bytecode);
  return { table: fast.tables[0], words: fast.tableWords };
}

/** The entry that the VM gives when its next draw is `bits`. */
const entryAt = ({ table, words }, bits) => drawEntry(Int32Array.of(bits, 1, 0, 1), words, table);

/** Each entry's exact probability, by counting the draws that give it. */
function sumTable(stored) {
  const { count, wide, aliases, lowBounds } = stored.table;
  const shares = new Array(count).fill(0);
  for (let column = 0; column < count; column++) {
    const [start, end] = wide ? [0, DRAWS] : [column, column + 1].map((edge) => Math.ceil((edge * DRAWS) / count));
    const bound = aliases < 0 ? start : Math.max(stored.words[aliases + 2 * column] >>> 0, start);
    const alias = aliases < 0 ? column : stored.words[aliases + 2 * column + 1];
    const fine = lowBounds < 0 ? 0 : (stored.words[lowBounds + column] >>> 0) / DRAWS;
    shares[alias] += bound - start + fine;
    shares[column] += end - bound - fine;
    if (wide) continue;
    // The VM agrees at both ends of both parts of the column.
    for (const bits of [bound, end - 1]) assert.is(entryAt(stored, bits), column);
    for (const bits of bound > start ? [start, bound - 1] : []) assert.is(entryAt(stored, bits), alias);
  }
  return shares.map((share) => share / DRAWS / (wide ? count : 1));
}

const CASES = {
  "two weights": [1, 2],
  "equal weights": range(7, () => 1),
  "the largest uniform table of one draw": range(16_383, () => 1),
  "a uniform table of two draws": range(16_385, () => 1),
  "the largest weighted table of one draw": range(4096, (i) => 1 + ((i * 7919) % 101)),
  "a Zipf table of two draws": range(50_000, (i) => 1 / (i + 1)),
  "one heavy weight among many that are too light to count": range(4096, (i) => (i === 9 ? 1 : 1e-300)),
  "the same in two draws": range(5000, (i) => (i === 9 ? 1 : 1e-300)),
  "the rarest weight of one draw": [1, 2.4e-7],
  "a weight just too rare for one draw": [1, 2.3e-7],
  "a weight of 1e-12 beside 1": [1, 1e-12],
  "every power of ten down to 1e-15": range(16, (i) => 0.9 * 10 ** -i),
  "many equal weights and one a little heavier": range(100_000, (i) => (i === 5 ? 1.5 : 1)),
  "weights whose sum overflows": [1e308, 1.5e308, 1e307, 5e-324],
};

for (const [name, weights] of Object.entries(CASES)) {
  test(`${name}: each entry is within 0.1% of its weight, and none impossible`, () => {
    const heaviest = weights.reduce((most, weight) => Math.max(most, weight));
    const total = weights.reduce((sum, weight) => sum + weight / heaviest, 0);
    const shares = sumTable(tableFor(weights));
    const distance = shares.reduce((sum, share, i) => sum + Math.abs(share - weights[i] / heaviest / total), 0) / 2;
    assert.is(shares.length, weights.length);
    assert.ok(distance < 1e-6, `the distance is ${distance}`);
    assert.ok(shares.every((share) => share > 0));
    for (const [i, share] of shares.entries()) {
      const exact = weights[i] / heaviest / total;
      assert.ok(exact < 1e-16 ? share < 1e-16 : Math.abs(share / exact - 1) < 0.001, `${share} stands for ${exact}`);
    }
  });
}

const EIGHT_RARE = "x\n  .\n  ^0.001 R\n";
const REWRITES = {
  fusing: `main\n  #*8x\n${EIGHT_RARE}`,
  "fusing for a filter": `main\n  #(#x#x#x#x)|reverse\n${EIGHT_RARE}`,
  flattening: `main\n  a\n  ^0.001 #(b|^0.001 #(c|^0.001 #x))\n${EIGHT_RARE}`,
  "tabulating values": `main\n  #[#x + #x + #x + #x]\n${EIGHT_RARE}`,
  "tabulating templates": `main\n  a#w\n  ^0.001 #(b#w|^0.001 #(c#w|^0.001 d#w))\n${generator("w", range(9000))}`,
};

for (const [name, source] of Object.entries(REWRITES)) {
  test(`${name} leaves apart what one draw cannot resolve`, () => {
    const { fast } = readBytecode(compile(source, { filename: "t.gl", entries: ["main"] }).bytecode);
    for (const table of fast.tables) {
      assert.not.ok(table.wide);
      assert.ok(Math.min(...sumTable({ table, words: fast.tableWords })) > 2.38e-7);
    }
  });
}

test("both engines break a tie with a bound's high word by its low word", () => {
  // A real tie comes once in 2^32 draws, so the file is changed to tie with the draw that this seed makes.
  const bytecode = readBytecode(compile("main\n  a\n  ^0.000000000001 b", { strip: true }).bytecode);
  const [table] = bytecode.fast.tables;
  const state = new Int32Array(4);
  startStream(state, sampleKey("1", 0), 0);
  const [column, second, third] = [below(state, 2), draw(state), draw(state)];
  const textWith = (lowBound) => {
    const words = bytecode.fast.tableWords.slice();
    words.set([second, 1 - column], table.aliases + 2 * column);
    words[table.lowBounds + column] = lowBound;
    const fast = { ...bytecode.fast, tables: words, lengths: Uint8Array.of(1, 1) };
    return outcomeOf(load(writeBytecode({ manifest: bytecode.manifest, fast })));
  };
  assert.equal([textWith(third), textWith(third + 1)], ["ab"[column], "ab"[1 - column]]);
});

test("a weight of 0 has no entry", () => {
  assert.is(tableFor([1, 0, 2, 0]).table.count, 2);
});

test.run();
