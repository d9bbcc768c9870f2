import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith, genvm } from "../cli/genvm.js";

const folder = folderWith({
  "age.jsonc": JSON.stringify({
    import: { rolls: "io:rolls" },
    steps: [
      { log: { message: "'one\\nline'", data: { at: "session.place" } } },
      { sleep: 1 },
      { return: "{age: rolls.next(input.age), timed: now() > '2020'}" },
    ],
  }),
  "rolls.mjs": "export const next = (age) => age + 1;",
  "dice.json": JSON.stringify({ steps: [{ return: "randomInt(1, 1000)" }] }),
});

test("run takes an input and modules, and supplies a log and a clock", () => {
  const call = 'run age.jsonc --input {"age":30} --session {"place":"inn"} --module rolls=rolls.mjs';
  const { code, stdout, stderr } = genvm(folder, call);
  assert.equal([code, stdout, stderr], [0, '{"age":31,"timed":true}\n', '[info] one\\u000aline {"at":"inn"}\n']);
});

test("an input that is no JSON object is a wrong call", () => {
  for (const input of ["{", "[1]"]) assert.is(genvm(folder, `run dice.json --input ${input}`).code, 2);
});

test("a built program runs on worker threads", () => {
  assert.is(genvm(folder, "build dice.json -o dice.glbc").code, 0);
  const [alone, shared] = [1, 2].map((jobs) => genvm(folder, `run dice.glbc -n 5000 --seed 1 --jobs ${jobs}`).stdout);
  assert.is(alone.split("\n").length, 5001);
  assert.ok(alone === shared);
});

test("the example", () => {
  const { stdout, stderr } = genvm(join(import.meta.dirname, "../../examples/market"), "run stall.gl -n 99 --seed 1");
  assert.is(stderr, "");
  assert.match(stdout, "The cloak? For the smiths, 4 shillings and 1 copper.");
  assert.match(stdout, "For the thieves, it is not for sale.");
});

test.run();
