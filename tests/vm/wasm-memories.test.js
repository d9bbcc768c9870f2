import { text } from "node:stream/consumers";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { batch } from "../../node/batch/batch.js";
import { MOST_MEMORIES } from "../../vm/wasm/memories.js";
import { engineUsed, programOf, range } from "./engines.js";

const test = suite("WebAssembly's memories");

const MANY = 3 * MOST_MEMORIES;
const WASM = { seed: 1, engine: "wasm" };

/** Counts how often `work` calls a constructor of WebAssembly's. */
function countMade(name, work) {
  const original = WebAssembly[name];
  let count = 0;
  WebAssembly[name] = new Proxy(original, {
    construct(target, parts) {
      count++;
      return new target(...parts);
    },
  });
  try {
    work();
  } finally {
    WebAssembly[name] = original;
  }
  return count;
}

/** Programs of different layouts, with all that a machine keeps in memory from one chunk to the next. */
const stateful = (i) =>
  programOf(`extern $bag : list = ["a"]
$visits : once num = ${i}
main
  #{visits++}$visits #card|upper #[bag[0]] #tag ${"词".repeat(40 * i)}
card
  #pick deck once
${range(3 + i, (card) => `  card ${i} ${card}\n`).join("")}tag
  #pick deck
  x
  y`);

test("programs that take turns share a few memories, are translated once, and give the VM's text", () => {
  const programs = range(MANY, stateful);
  const inTurns = (engine) => {
    const samplers = programs.map((program, i) => program.sampler({ seed: 1, engine, inputs: { bag: [`包${i}`] } }));
    return range(4, () => samplers.map((sampler) => sampler.take(5)));
  };
  const expected = inTurns("vm");
  const memories = countMade("Memory", () => {
    const modules = countMade("Module", () => assert.equal(inTurns("wasm"), expected));
    assert.is(modules, MANY);
  });
  assert.ok(memories <= MOST_MEMORIES, `${memories} were made`);
  for (const program of programs) assert.is(engineUsed(program, WASM), "wasm");
});

test("a memory is not taken from a program that is waiting for its host", () => {
  const programs = range(MANY, (i) => programOf(`main\n  #(a|b)${i}<#@inner()>#(c|d)${i}`));
  const nested = (engine, i = 0) =>
    programs[i]?.sampler({ seed: i, engine, hooks: { inner: () => nested(engine, i + 1) } }).next() ?? "";
  assert.is(nested("wasm"), nested("vm"));
  assert.match(nested("wasm"), `${MANY - 1}<>`);
  // Having found every memory in use does not keep a program on the VM.
  assert.is(engineUsed(programs.at(-1), WASM), "wasm");
});

test("a memory grows for a higher limit", () => {
  const program = programOf("main\n  #*3000{#*1000{ab}}");
  assert.throws(() => program.sampler({ ...WASM, limits: { maxOutput: 10 } }).next(), /longer than 10/);
  const options = { ...WASM, limits: { maxOutput: 500_000_000 } };
  const memories = countMade("Memory", () => assert.ok(program.sampler(options).next() === "ab".repeat(3e6)));
  assert.equal([memories, engineUsed(program, options)], [0, "wasm"]);
});

test("a program in use keeps its memory, and one that has lost it must earn another", () => {
  const [busy, idle] = range(2, () => programOf("main\n  #(a|b)"));
  for (const program of [busy, idle]) assert.is(engineUsed(program, {}, 50_000), "wasm");
  for (const other of range(MANY, stateful)) {
    engineUsed(other, WASM);
    assert.is(engineUsed(busy), "wasm");
  }
  assert.is(engineUsed(idle), "vm");
  assert.is(engineUsed(idle, {}, 50_000), "wasm");
});

test("batches that run at once do not write over each other, and give their memories back", async () => {
  const files = range(MANY, (i) => compile(`main\n  #(a|b) of batch ${i}`).bytecode);
  const all = (engine) => Promise.all(files.map((file) => text(batch(file, { seed: 1, count: 20, engine, jobs: 1 }))));
  assert.equal(await all("wasm"), await all("vm"));
  assert.is(engineUsed(stateful(0), WASM), "wasm");
});

test.run();
