import { suite } from "uvu";
import * as assert from "uvu/assert";
import { readBytecode } from "../../bytecode/reader.js";
import { compile } from "../../compiler/compile.js";
import { drawEntry } from "../../vm/engine/decisions.js";
import { range } from "../vm/engines.js";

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
  const { count, wide, aliases } = stored.table;
  const shares = new Array(count).fill(0);
  for (let column = 0; column < count; column++) {
    const [start, end] = wide ? [0, DRAWS] : [column, column + 1].map((edge) => Math.ceil((edge * DRAWS) / count));
    const bound = aliases < 0 ? start : Math.max(stored.words[aliases + 2 * column] >>> 0, start);
    const alias = aliases < 0 ? column : stored.words[aliases + 2 * column + 1];
    shares[alias] += bound - start;
    shares[column] += end - bound;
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
  "weights whose sum overflows": [1e308, 1.5e308, 1e307, 5e-324],
};

for (const [name, weights] of Object.entries(CASES)) {
  test(`${name}: within 1e-6 of the weights, and none impossible`, () => {
    const heaviest = weights.reduce((most, weight) => Math.max(most, weight));
    const total = weights.reduce((sum, weight) => sum + weight / heaviest, 0);
    const shares = sumTable(tableFor(weights));
    const distance = shares.reduce((sum, share, i) => sum + Math.abs(share - weights[i] / heaviest / total), 0) / 2;
    assert.is(shares.length, weights.length);
    assert.ok(distance < 1e-6, `the distance is ${distance}`);
    assert.ok(shares.every((share) => share > 0));
  });
}

test("a weight of 0 has no entry", () => {
  assert.is(tableFor([1, 0, 2, 0]).table.count, 2);
});

test.run();
