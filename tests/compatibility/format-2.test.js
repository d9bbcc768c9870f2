// The files in tests/fixtures/format-2 are never made again, and neither are their digests. A failure here is a
// broken promise, and the fault is in the code.
import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { BY_CODE, nextInstruction, OPCODES } from "../../bytecode/opcodes.js";
import { readBytecode } from "../../bytecode/reader.js";
import { compile } from "../../compiler/compile.js";
import { ENGLISH_FILTERS } from "../../runtime-lib/english/filters.js";
import { KEYS } from "../../runtime-lib/keys.js";
import { PRIMITIVES } from "../../runtime-lib/primitives.js";
import { load } from "../../vm/with-libraries.js";
import { ENGINES } from "../vm/engines.js";
import { digestOf, eventsDigestOf, formsDigestOf, savedDigestOf } from "./digests.js";

const test = suite("files stored in format 2");

const fixture = (name) => readFileSync(new URL(`../fixtures/format-2/${name}`, import.meta.url));
const DIGESTS = JSON.parse(fixture("digests.json"));

for (const [name, expected] of Object.entries(DIGESTS.bytecode)) {
  test(`${name} gives the same text on both engines`, () => {
    for (const engine of ENGINES) assert.is(digestOf(load(fixture(name)), engine), expected);
  });
}

test("records give the same cells", () => {
  for (const engine of ENGINES) assert.is(formsDigestOf(load(fixture("records.glbc")), engine), DIGESTS.forms);
});

test("rules give the same directives", () => {
  const program = load(fixture("rules.glbc"));
  for (const engine of ENGINES) assert.is(eventsDigestOf(program.sampler({ seed: 7, engine })), DIGESTS.rules.events);
});

test("saved states go on as they did", () => {
  const saved = (name) => JSON.parse(fixture(`${name}.save.json`));
  assert.is(savedDigestOf(load(fixture("opcodes.glbc")), saved("opcodes")), DIGESTS.saves.opcodes);
  const sampler = load(fixture("rules.glbc")).sampler();
  assert.equal(sampler.restore(saved("rules")), []);
  assert.is(eventsDigestOf(sampler, 23), DIGESTS.rules.saved);
});

test("a saved ruleset also goes on in a new build of its source", () => {
  const importer = (path) => ({ filename: path, source: `${fixture(path)}` });
  const sampler = load(compile(`${fixture("rules.krl")}`, { filename: "rules.krl", importer }).bytecode).sampler();
  assert.equal(sampler.restore(JSON.parse(fixture("rules.save.json"))), []);
  assert.equal(sampler.save(), JSON.parse(fixture("rules.save.json")));
});

test("their side sections still trace what their code generates", () => {
  for (const name of ["writing.glbc", "records.glbc"]) {
    const [plain, traced] = [1, 2].map(() => load(fixture(name)).sampler({ seed: 1 }));
    for (let i = 0; i < 30; i++) assert.is(traced.trace().text, plain.next());
  }
});

test("stored source and Genson still build, to one program", () => {
  for (const name of ["writing", "records"]) {
    const [fromSource, fromGenson] = [`${name}.gl`, `${name}.genson.json`].map((filename) =>
      compile(`${fixture(filename)}`, { filename, strip: true }),
    );
    assert.equal(fromGenson.bytecode, fromSource.bytecode);
  }
});

test("between them they use each instruction and function that format 2 added", () => {
  const units = Object.keys(DIGESTS.bytecode)
    .map((name) => readBytecode(fixture(name)))
    .flatMap(({ fast, side }) => (side ? [fast, side.plain] : [fast]));
  const added = BY_CODE.slice(OPCODES.Leave.code + 1).map(({ name }) => name);
  const unused = new Set([...added, "fail", ...[PRIMITIVES, KEYS, ENGLISH_FILTERS].flatMap(Object.keys)]);
  for (const { code, frame } of units) {
    for (let pc = 0; pc < code.length; pc = nextInstruction(code, pc)) unused.delete(BY_CODE[code[pc] & 0xff].name);
    for (const { name } of frame.callables) unused.delete(name);
  }
  assert.equal([...unused], []);
  assert.ok(units.some(({ tables }) => tables.some(({ lowBounds }) => lowBounds >= 0)));
});

test.run();
