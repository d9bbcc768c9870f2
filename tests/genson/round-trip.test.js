import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { analyze } from "../../compiler/link.js";
import { SCALE } from "../fuzzing.js";
import { anyProgram } from "../properties/programs.js";
import { grammarsOf } from "../tracery/peer.js";
import { schemaFaults } from "./helpers.js";

function assertSameBytecode(source, filename) {
  const written = writeGenson(analyze(source, { filename }).module);
  assert.equal(schemaFaults(written), []);
  const [before, after] = [
    compile(source, { filename, strip: true }),
    compile(written, { filename: "tree.json", strip: true }),
  ];
  assert.ok(Buffer.from(before.bytecode).equals(after.bytecode), source);
}

test("emitted Genson builds to the bytecode of its GenLang", () => {
  const property = fc.property(anyProgram, ({ source }) => assertSameBytecode(source, "random.gl"));
  fc.assert(property, { seed: 1, numRuns: 15 * SCALE });
});

test("it builds to the bytecode of its Tracery grammar", () => {
  const property = fc.property(grammarsOf(["p", "07"], [".s"]), (rules) =>
    assertSameBytecode(JSON.stringify(rules), "random.json"),
  );
  fc.assert(property, { seed: 2, numRuns: 15 * SCALE });
});

test("it builds to the bytecode of a word list, and of GenLang nested to the limit", () => {
  assertSameBytecode("fig\nplum\n", "words.txt");
  assertSameBytecode(
    Array.from({ length: 199 }, (_, depth) => `${" ".repeat(depth)}^2 a${depth}`).join("\n"),
    "deep.gl",
  );
});

test.run();
