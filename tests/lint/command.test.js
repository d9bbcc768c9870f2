import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { folderWith, genvm } from "../cli/genvm.js";

const test = suite("check: the command");

const folder = folderWith({
  "good.gl": '#import "./lib.gl" as lib\nmain\n  #lib.pet',
  "lib.gl": "main\n  a\n  a\npet\n  cat",
  "loop.gl": "main\n  #main #no",
  "house.rql": 'error NO_CATS "no cats" "try a dog": Text("cat")',
  "bad.rql": 'error X "x": Txet()',
});

function check(call) {
  const { code, stdout, stderr } = genvm(folder, `check --json ${call}`);
  assert.is(stderr, "");
  const diagnostics = stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return [code, ...diagnostics.map(({ severity, code, span }) => `${severity} ${code} ${span?.file}`)];
}

test("warnings go to standard error, and pass", () => {
  const { code, stdout, stderr } = genvm(folder, "check -", { input: "main\n  a\n  a" });
  assert.equal([code, stdout], [0, ""]);
  assert.match(stderr, /^<stdin>:3:3: warning\[DUPLICATE_OPTION\]: this option repeats one on line 2\n {3}3 \| {3}a\n/);
});

test("files that are checked together share their findings and their uses", () => {
  assert.equal(check("lib.gl --ignore X,DUPLICATE_OPTION"), [0, "warning UNUSED_GENERATOR lib.gl"]);
  assert.equal(check("./lib.gl good.gl"), [0, "warning DUPLICATE_OPTION ./lib.gl"]);
});

test("--strict hides no finding, and a missing file stops no other", () => {
  const expected = [1, "error READ_ERROR undefined", "error NEVER_ENDS loop.gl", "error UNDEFINED_NAME loop.gl"];
  assert.equal(check("--strict absent.gl loop.gl"), expected);
});

test("rules", () => {
  assert.equal(check("good.gl --rules house.rql --ignore DUPLICATE_OPTION"), [1, "error NO_CATS lib.gl"]);
  assert.equal(check("good.gl --rules bad.rql"), [2, "error UNKNOWN_MATCHER bad.rql"]);
});

test("bytecode is verified", () => {
  genvm(folder, "build good.gl");
  writeFileSync(join(folder, "cut.glbc"), readFileSync(join(folder, "good.glbc")).subarray(0, -4));
  const [code, ...errors] = check("good.glbc cut.glbc");
  assert.equal([code, errors.length], [1, 1]);
});

test.run();
