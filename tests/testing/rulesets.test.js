import { suite } from "uvu";
import * as assert from "uvu/assert";
import { optionReaderFor } from "../../cli/test-options.ts";
import { readSuite } from "../../tools/testing/suite.ts";

const test = suite("Markdown tests of rulesets");

const ECHO = 'ruleset r { rule echo { select when a b send_directive("got", event:attrs) } }';
const EVENT = '{"domain": "a", "type": "b", "attrs": {"x": 1, "y": [2]}}';
const got = (options) => `[{"name": "got", "options": ${options}}]`;

/** The message of the first fault or failure, or "passed". */
async function outcome(fences) {
  const text = Object.entries(fences).map(([kind, body]) => `\`\`\`${kind}\n${body}\n\`\`\`\n`);
  const { tests, faults } = readSuite(text.join("\n"), "t.md", optionReaderFor("t.md"));
  return faults[0]?.message ?? (await tests[0].run())?.diagnostic.message ?? "passed";
}

test("answers are compared as JSON, in which three dots stand for any value", async () => {
  for (const options of ['{"y": [2], "x": 1}', '{"x": "...", "y": ["..."]}', '"..."'])
    assert.is(await outcome({ krl: ECHO, events: EVENT, directives: got(options) }), "passed");
  for (const options of ['{"x": 1}', '{"x": "1", "y": [2]}', '{"x": 1, "y": {"0": 2}}', '{"x": 1, "z": "..."}'])
    assert.is(await outcome({ krl: ECHO, events: EVENT, directives: got(options) }), "event 1 has another answer");
});

test("an event may be expected to fail", async () => {
  const krl = 'ruleset r { rule again { select when a b always { raise a event "b" } } }';
  const events = `{"time": 5}\n${EVENT}`;
  assert.is(await outcome({ krl, events, directives: "[]", error: "STEP_LIMIT" }), "passed");
  assert.match(await outcome({ krl, events, directives: "[]\n[]" }), "again");
});

test("a malformed test is refused", async () => {
  assert.is(await outcome({ krl: ECHO, events: EVENT }), "event 1 has no expected answer");
  assert.is(await outcome({ krl: ECHO, events: EVENT, directives: "[]\n[]" }), "this answers no event");
  assert.match(await outcome({ krl: ECHO, events: '{"tiem": 1}', directives: "[]" }), 'no field "tiem"');
  assert.is(await outcome({ krl: ECHO, output: '""' }), "a test of krl has no output fence");
  assert.is(await outcome({ genlang: "a", events: EVENT, directives: "[]" }), "a test of genlang has no events fence");
  assert.match(await outcome({ "krl --file none.krl": "", events: EVENT, directives: "[]" }), 'cannot read "none.krl"');
  assert.match(await outcome({ "krl --file a.krl": ECHO, events: EVENT, directives: "[]" }), "fence is empty");
});

test.run();
