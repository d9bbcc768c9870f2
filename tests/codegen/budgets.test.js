import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { load } from "../../vm/with-wasm.js";
import { generator, outcomeOf, range } from "../vm/engines.js";

const test = suite("the optimiser's budgets");

/** Each level uses the next twice, in the way that `use` gives. */
const doubling = (use, last) =>
  [...range(60, (i) => generator(i ? `g${i}` : "main", use(`#g${i + 1}`))), generator("g60", last)].join("");

const GRAMMARS = {
  "text that doubles": [doubling((next) => [next + next], ["ab"]), "OUTPUT_SIZE_LIMIT"],
  "tables that square": [doubling((next) => [next + next], ["a", "b", "c"]), "OUTPUT_SIZE_LIMIT"],
  "choices that double": [doubling((next) => [`${next}<`, `${next}>`], ["a"]), /^a[<>]{60}$/],
  "filters at each level": [doubling((next) => [`${next}|upper!`, `${next}|capitalize?`], ["a"]), /^A[!?]{60}$/],
  "repetitions at each level": [doubling((next) => [`#*4{${next}}`], ["a", "b"]), "OUTPUT_SIZE_LIMIT"],
};

for (const [name, [source, expected]] of Object.entries(GRAMMARS)) {
  test(`${name} stay small`, () => {
    const { bytecode } = compile(source, { strip: true });
    assert.ok(bytecode.length < 1_500_000, `it is ${bytecode.length} bytes`);
    assert.match(outcomeOf(load(bytecode), { limits: { maxOutput: 100_000 } }), expected);
  });
}

test("values that double are not worked out", () => {
  const variables = range(60, (i) => `$v${i + 1} = v${i} + v${i}\n`).join("");
  const { bytecode } = compile(`$v0 = "ab"\n${variables}main\n  $v60\n`, { strip: true });
  assert.ok(bytecode.length < 100_000);
  assert.is(outcomeOf(load(bytecode), { limits: { maxOutput: 100_000 } }), "OUTPUT_SIZE_LIMIT");
});

test("compiling twice gives the same bytes, and stripping does not change the text", () => {
  const source = "main\n  #a|capitalize #b\n  #b #(x|y)\na\n  owl\n  ^2 #b\nb\n  1\n  2\n";
  const [first, second, stripped] = [{}, {}, { strip: true }].map((options) => compile(source, options).bytecode);
  assert.equal(first, second);
  assert.ok(stripped.length < first.length);
  assert.equal(load(stripped).sampler({ seed: 1 }).take(200), load(first).sampler({ seed: 1 }).take(200));
});

test.run();
