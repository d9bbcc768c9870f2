// The files in tests/fixtures/format-1 are never made again, and neither are their digests. A failure here is a
// broken promise, and the fault is in the code.
import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { BY_CODE, nextInstruction, OPCODES } from "../../bytecode/opcodes.js";
import { readBytecode } from "../../bytecode/reader.js";
import { compile } from "../../compiler/compile.js";
import { load } from "../../vm/with-libraries.js";
import { ENGINES } from "../vm/engines.js";
import { digestOf, savedDigestOf } from "./digests.js";

const test = suite("files stored in format 1");

const fixture = (name) => readFileSync(new URL(`../fixtures/format-1/${name}`, import.meta.url));
const DIGESTS = JSON.parse(fixture("digests.json"));

for (const [name, expected] of Object.entries(DIGESTS.bytecode)) {
  test(`${name} gives the same text on both engines`, () => {
    for (const engine of ENGINES) assert.is(digestOf(load(fixture(name)), engine), expected);
  });
}

for (const [name, expected] of Object.entries(DIGESTS.saves)) {
  test(`the saved state of ${name} goes on as it did`, () => {
    assert.is(savedDigestOf(load(fixture(`${name}.glbc`)), JSON.parse(fixture(`${name}.save.json`))), expected);
  });
}

test("their side sections still trace what their code generates", () => {
  const program = load(fixture("opcodes.glbc"));
  const [plain, traced] = [1, 2].map(() => program.sampler({ seed: 1 }));
  for (let i = 0; i < 30; i++) assert.is(traced.trace().text, plain.next());
});

test("stored source and Genson still build, to one program", () => {
  const [fromSource, fromGenson] = ["opcodes.gl", "opcodes.genson.json"].map((filename) =>
    compile(`${fixture(filename)}`, { filename, strip: true, strict: true }),
  );
  assert.equal(fromGenson.bytecode, fromSource.bytecode);
});

test("between them they use every instruction of format 1, and every kind of table", () => {
  const units = Object.keys(DIGESTS.bytecode)
    .map((name) => readBytecode(fixture(name)))
    .flatMap(({ fast, side }) => (side ? [fast, side.plain] : [fast]));
  const unused = new Set(BY_CODE.slice(0, OPCODES.Leave.code + 1).map(({ name }) => name));
  for (const { code } of units)
    for (let pc = 0; pc < code.length; pc = nextInstruction(code, pc)) unused.delete(BY_CODE[code[pc] & 0xff].name);
  assert.equal([...unused], []);

  const tables = units.flatMap((unit) => unit.tables);
  assert.is(new Set(tables.map(({ kind }) => kind)).size, 4);
  assert.is(new Set(tables.map(({ wide, aliases }) => `${wide} ${aliases < 0}`)).size, 4);
});

test.run();
