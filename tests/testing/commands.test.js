import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith, genvm } from "../cli/genvm.js";

const testOf = (name, output) =>
  `## Test: ${name}\n\n\`\`\`genlang\n猫\n\`\`\`\n\n\`\`\`output\n"${output}"\n\`\`\`\n\n`;

const folder = folderWith({
  "good.md": `\ufeff${testOf("cat", "猫")}`.replaceAll("\n", "\r\n"),
  "mixed.md": testOf("cat", "猫") + testOf("dog", "狗"),
  "empty.md": "# Notes\n",
  "a.gl": "main\n    #*3x and #y\n    more\nx\n    1\ny\n    2\n",
  "b.json": '{"origin": ["#y#"], "y": ["2"]}',
  "broken.gl": "main\n    #(a\n    #y\n",
});

test("test counts passes, and shows each failure at its place", () => {
  const good = genvm(folder, "test good.md");
  assert.equal([good.code, good.stdout, good.stderr], [0, "1 passed, 0 failed\n", ""]);
  const mixed = genvm(folder, "test mixed.md good.md");
  assert.equal([mixed.code, mixed.stdout], [1, "2 passed, 1 failed\n"]);
  assert.match(mixed.stderr, 'FAIL dog\nmixed.md:18:1: error[TEST_FAILED]: the sample is "猫"\n  18 | "狗"\n');
});

test("test fails when it finds nothing to run", () => {
  const { code, stdout, stderr } = genvm(folder, "test empty.md absent.md mixed.md --only cat");
  assert.equal([code, stdout], [1, "1 passed, 2 failed\n"]);
  assert.match(stderr, /NO_TESTS.*empty\.md.*READ_ERROR.*absent\.md/s);
  assert.equal(genvm(folder, "test good.md --only dog").code, 1);
});

test("query prints one line for each match, in any source format", () => {
  const { code, stdout } = genvm(folder, ["query", 'Ref("y") | Layer("main")', "a.gl", "b.json"]);
  assert.equal([code, stdout], [0, "a.gl:1:1: main #*3x and #y more\na.gl:2:14: #y\nb.json:1:14: #y#\n"]);
  const match = JSON.parse(genvm(folder, "query --json Repetition(times=3) a.gl").stdout);
  assert.equal(match, { file: "a.gl", start: 9, end: 13, line: 2, column: 5, type: "repetition", source: "#*3x" });
});

test("query exits 1 for no match or a faulty file, and 2 for a wrong pattern", () => {
  const none = genvm(folder, "query Vec() a.gl");
  assert.equal([none.code, none.stdout, none.stderr], [1, "", ""]);
  const faulty = genvm(folder, "query Ref() absent.gl broken.gl");
  assert.equal([faulty.code, faulty.stdout], [1, "broken.gl:3:5: #y\n"]);
  assert.match(faulty.stderr, /READ_ERROR.*broken\.gl:2:5: error\[SYNTAX\]/s);
  const wrong = genvm(folder, "query Reff() a.gl");
  assert.is(wrong.code, 2);
  assert.match(wrong.stderr, /<pattern>:1:1: error\[UNKNOWN_MATCHER\].*\^{4} did you mean "Ref"/s);
});

test.run();
