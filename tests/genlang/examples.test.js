import { readdirSync, readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.ts";
import { load } from "../../vm/with-wasm.ts";

const test = suite("examples");

const folder = new URL("../../examples/", import.meta.url);

function samplesOf(filename, inputs) {
  const { bytecode } = compile(readFileSync(new URL(filename, folder), "utf8"), { filename, strict: true });
  return load(bytecode).sampler({ seed: 1, inputs }).take(300);
}

for (const filename of readdirSync(folder).filter((name) => name.endsWith(".gl"))) {
  test(`${filename} has no warnings, and gives varied text with no gaps or stray markup`, () => {
    const samples = samplesOf(filename);
    assert.ok(new Set(samples).size > 150);
    for (const sample of samples) assert.not.match(sample, /^$|[#$|^{}]|None| {2}| [.,]/);
  });
}

test("a duel goes to whoever won more rounds", () => {
  for (const sample of samplesOf("duel.gl", { rounds: 4 })) {
    const [, hero, rival] = /^(.+) meets (.+) at dawn/.exec(sample);
    const lead = sample.split(`: ${hero} `).length - sample.split(`: ${rival} `).length;
    assert.is.not(hero, rival);
    const verdict = lead === 0 ? "It is a draw" : `${lead > 0 ? hero : rival} wins by ${Math.abs(lead)} clear`;
    assert.match(sample, verdict);
  }
});

test("a crown lies only in deep chests", () => {
  const hasCrown = (depth) => samplesOf("loot.gl", { depth }).some((sample) => sample.includes("Crown"));
  assert.equal([7, 8].map(hasCrown), [false, true]);
});

test.run();
