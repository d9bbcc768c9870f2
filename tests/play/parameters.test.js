import { test } from "uvu";
import * as assert from "uvu/assert";
import { build } from "../../playground/worker/build.js";
import { reroll, samples } from "../../playground/worker/samples.js";

test("the playground's worker describes an entry's parameters, and runs with them", () => {
  const source = 'extern $who = "you"\nmain\n  $who\ngreet($who : str, $n : num = 1)\n  $who #[n + 1]';
  const { built } = build({ filename: "a.gl", source, imports: [] });
  assert.equal(
    built.parameters.get("greet").map(({ name }) => name),
    ["who", "n"],
  );
  const run = {
    bytecode: built.bytecode,
    seed: "1",
    entry: "greet",
    inputs: [
      ["who", "007"],
      ["n", "41"],
    ],
  };
  const [sample] = samples({ run, count: 1 });
  assert.is(sample.text, "007 42");
  assert.is(reroll({ run, index: 0, earlier: [], span: sample.spans[0].id }).text, "007 42");
  assert.throws(() => samples({ run: { ...run, inputs: [] }, count: 1 }), /needs the parameter "who"/);
});

test.run();
