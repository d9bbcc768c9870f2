import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { generatorTree, markovChain } from "../../bench/large-sources.ts";
import { generateBytecode } from "../../compiler/codegen/index.ts";
import { analyze } from "../../compiler/link.ts";
import { compile, load } from "../../index.ts";

const test = suite("generating bytecode");

test("a tree gives the same bytes whatever was generated from it before", () => {
  const treeOf = () => analyze(readFileSync("examples/duel.gl", "utf8")).tree;
  const reused = treeOf();
  for (const optimize of [true, "size", false, true]) {
    const options = { optimize, strip: false };
    assert.ok(
      Buffer.from(generateBytecode(reused, options)).equals(generateBytecode(treeOf(), options)),
      `${optimize}`,
    );
  }
});

test("the seldom run code of a large program keeps its variables and its text", () => {
  const cold = "cold\n  #{n = 6 * 7}#shown\nshown\n  #[n] #*2{a}\n";
  const program = load(compile(`$n = 1\n${generatorTree(40_000)}${cold}`).bytecode);
  assert.is(program.sampler({ seed: 1 }).next("cold"), "42 aa");
  assert.match(program.sampler({ seed: 1 }).next("g3999"), /^(word 3999 \d|end (and|or) end)$/);
});

test("a Markov chain runs to its end", () => {
  const sampler = load(compile(markovChain(300), { filename: "chain.json" }).bytecode).sampler({ seed: 1 });
  assert.match(sampler.next(), /^(w\w+ )+w\w+\.$/);
});

test.run();
