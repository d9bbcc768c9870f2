import { text } from "node:stream/consumers";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, countWays, odds } from "../../index.js";
import { ENGINES, programOf, thrownBy } from "../vm/engines.js";

const SOURCE = `extern $town = "Ely"
extern $title = "mayor"
main
  The $title of $town, #(a|b|c|d)
greet($who, $title : str = "friend")
  Hello, $title $who of $town!
twice($n : num)
  #[n * 2]
`;
const program = programOf(SOURCE);

for (const engine of ENGINES) {
  test(`values hold for one call on ${engine}`, () => {
    const sampler = program.sampler({ seed: 1, engine, inputs: { title: "dean" } });
    assert.is(sampler.next("greet", { who: "Ada" }), "Hello, friend Ada of Ely!");
    assert.equal(
      sampler.take(2, "greet", { who: "Bo", title: "Sir", town: "Rye" }),
      new Array(2).fill("Hello, Sir Bo of Rye!"),
    );
    assert.is(sampler.get("town"), "Rye");
    assert.is(sampler.next("greet", { $who: "Cy", title: undefined }), "Hello, friend Cy of Ely!");
    assert.is(sampler.at(9, "twice", { n: "21" }), "42");
    assert.equal(sampler.save(), { version: 1, seed: "1", index: 4, inputs: { title: "dean" } });
  });

  test(`samples made ahead neither take nor leak values on ${engine}`, () => {
    const plain = program.sampler({ seed: 1 }).take(200);
    const sampler = program.sampler({ seed: 1, engine });
    for (const [i, expected] of plain.entries()) {
      if (i % 23 === 22) assert.is(sampler.next(undefined, { town: "Rye" }), expected.replace("Ely", "Rye"));
      else assert.is(sampler.next(), expected);
    }
  });

  test(`a stateful program keeps its state and not the values on ${engine}`, () => {
    const source = "extern $step = 1\n$sum : once = 0\nmain($by = 1)\n  #{sum += step * by}$sum";
    const sampler = programOf(source).sampler({ engine });
    assert.equal([sampler.next(undefined, { step: 5, by: 2 }), sampler.next()], ["10", "11"]);
    assert.is(sampler.trace("main", { by: 4 }).text, "15");
    assert.is(sampler.save().inputs, undefined);
  });
}

test("a trace keeps its values for a re-roll", () => {
  const sampler = program.sampler();
  for (const trace of [sampler.trace("greet", { who: "Ada" }), sampler.traceAt(5, "greet", { who: "Ada" })]) {
    assert.equal(trace.spans[0].variables, { town: "Ely", title: "friend", who: "Ada" });
    assert.is(sampler.reroll(JSON.parse(JSON.stringify(trace)), trace.spans[0]).text, "Hello, friend Ada of Ely!");
  }
});

test("wrong values are refused before a sample is spent", () => {
  const sampler = program.sampler();
  for (const [entry, values, code, message] of [
    ["greet", undefined, "ARGUMENT_COUNT", 'the entry "greet" needs the parameter "who"'],
    ["greet", { woh: 1 }, "UNKNOWN_INPUT", 'no parameter or input named "woh"'],
    ["greet", { who: 1, n: 1 }, "UNKNOWN_INPUT", '"n"'],
    ["main", { who: 1 }, "UNKNOWN_INPUT", '"who"'],
    ["twice", { n: "many" }, "TYPE_MISMATCH", 'the parameter "n"'],
    ["greet", "Ada", "INVALID_OPTION", "in an object"],
    ["greet", ["Ada"], "INVALID_OPTION", "in an object"],
  ]) {
    const error = thrownBy(() => sampler.next(entry, values));
    assert.is(error.code, code);
    assert.match(error.message, message);
  }
  assert.is(sampler.index, 0);
});

test("a sampler's own inputs give the parameters that no input hides", () => {
  const sampler = program.sampler({ inputs: { who: "Ada" } });
  assert.is(sampler.next("greet"), "Hello, friend Ada of Ely!");
  const restored = program.sampler();
  assert.equal(restored.restore(sampler.save()), []);
  assert.is(restored.next("greet"), "Hello, friend Ada of Ely!");
});

test("a program describes its parameters", () => {
  assert.equal(program.parameters("greet"), [
    { name: "who", required: true },
    { name: "title", type: "str", required: false },
  ]);
  assert.equal(program.parameters(), []);
  assert.equal(
    program.inputs.map(({ name }) => name),
    ["town", "title"],
  );
});

test("analyses and batches take parameters among their inputs", async () => {
  const options = { entry: "greet", inputs: { who: "Ada", title: "Dr" } };
  assert.equal(odds(program, options).rows, [{ text: "Hello, Dr Ada of Ely!", p: 1 }]);
  assert.is(thrownBy(() => countWays(program, { entry: "greet" })).code, "ARGUMENT_COUNT");
  const { batch } = await import("genvm/node");
  for (const more of [{}, { unique: true }, { count: 2, jobs: 2 }]) {
    const written = await text(batch(compile(SOURCE).bytecode, { ...options, ...more }));
    assert.is(written, "Hello, Dr Ada of Ely!\n".repeat(more.count ?? 1));
  }
});

test.run();
