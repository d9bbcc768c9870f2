import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { optionReaderFor } from "../../cli/test-options.js";
import { readSuite } from "../../tools/testing/suite.js";
import { SCALE } from "../fuzzing.js";

const fence = (kind, ...lines) => `\`\`\`${kind}\n${lines.map((line) => `${line}\n`).join("")}\`\`\`\n\n`;
const testOf = (...fences) => `## Test: t\n\n${fences.join("")}`;
const COIN = fence("genlang -n 2000", "#(a|b)");
const ONE = fence("genlang", "a");
const PRINTS_A = fence("output", '"a"');

/** The marked text and the message of each fault and failure. */
async function findings(text, path = "-") {
  const { tests, faults } = readSuite(text, "t.md", optionReaderFor(path ?? "t.md"));
  const found = faults.map((diagnostic) => ({ diagnostic }));
  for (const { run } of tests) found.push(await run());
  return found.filter(Boolean).map(({ diagnostic: { code, message, span, hint }, details }) => ({
    marked: text.slice(span.start, span.end),
    said: [code, message, hint, details].join(" "),
  }));
}

function table(name, rows) {
  test(name, async () => {
    for (const [text, marked, words] of rows) {
      const [found, ...others] = await findings(text);
      assert.equal([found?.marked, others], [marked, []], text);
      assert.match(found.said, words, found.said);
    }
  });
}

table("a malformed test is reported at its place", [
  [testOf(PRINTS_A), "## Test: t", "no input"],
  [testOf(ONE), "## Test: t", "asserts nothing"],
  [testOf(ONE, fence("tracery", "{}"), PRINTS_A), "```tracery", "only one input"],
  [testOf(PRINTS_A, ONE), "```output", "after the input"],
  [testOf(ONE, PRINTS_A, fence("ods", '1 "a"')), "```ods", 'did you mean "odds"'],
  [testOf(ONE, PRINTS_A, PRINTS_A), "```output", "only one output"],
  [`${testOf(ONE, PRINTS_A)}\`\`\`odds\n1 "a"`, "```odds", "never closes"],
  [testOf(ONE, fence("output")), "```output", "empty"],
  [testOf(ONE, fence("output", "a")), "a", "double quotes"],
  [testOf(ONE, fence("output -n 2", '"a"')), "```output -n 2", "input fence"],
  [testOf(ONE, fence("odds", '1/0 "a"')), '1/0 "a"', "a chance"],
  [testOf(ONE, fence("odds", '1/2 "a"')), "```odds", "add up to 0.5"],
  [testOf(ONE, fence("odds", '1/2 "a"', '0.5 "a"')), '0.5 "a"', "twice"],
  [testOf(ONE, fence("matches", "(a")), "(a", "regular expression"],
  [testOf(ONE, fence("error", "oops 1")), "oops 1", "a code"],
  [testOf(ONE, fence("error", "SYNTAX"), fence("matches", "a")), "SYNTAX", "two tests"],
  [testOf(ONE, fence("ast", "(module", "  [(item)")), "[", "ends within"],
  [testOf(ONE, fence("ast")), "```ast", "empty"],
  [testOf(ONE, fence("optimized nope", "...")), "```optimized nope", "UNKNOWN_PASS"],
  [testOf(fence("genlang --entyr x", "a"), PRINTS_A), "```genlang --entyr x", "--entry"],
  [testOf(fence('genlang --entry "x', "a"), PRINTS_A), '```genlang --entry "x', "quote"],
  [testOf(fence("file", "a"), ONE, PRINTS_A), "```file", "needs a name"],
  [testOf(fence("file ./main.gl", "a"), ONE, PRINTS_A), "```file ./main.gl", "DUPLICATE_NAME"],
  [`${ONE}Some words.\n\n${PRINTS_A}`, "```output", "belongs to no test"],
  [ONE + fence("outptu", '"a"'), "```outptu", 'did you mean "output"'],
]);

table("each kind of assertion can fail", [
  [testOf(COIN, fence("odds", '0.6 "a"', '0.4 "b"')), '0.6 "a"', "expected about 1,200"],
  [testOf(COIN, fence("odds", '1 "a"')), "```odds", '"b" came, but is not listed'],
  [testOf(COIN, fence("odds", '1 "a"', "...")), '1 "a"', "times in 2,000"],
  [testOf(COIN, fence("odds", '0 "a"', "...")), '0 "a"', "expected about 0"],
  [testOf(COIN, fence("matches", "^.$", "^a$")), "^a$", '"b" does not match'],
  [testOf(ONE, fence("output", '"a"', '"b"')), '"b"', 'the sample is "a"'],
  [testOf(ONE, fence("error", "SYNTAX")), "SYNTAX", "no such error"],
  [testOf(ONE, fence("warning", "UNREACHABLE")), "UNREACHABLE", "no such warning"],
  [testOf(fence("genlang", "#(a"), fence("error", "SYNTAX 2")), "SYNTAX 2", "main.gl:1:1"],
  [testOf(fence("genlang", "#(a"), fence("error", "SYNTAX 1:2")), "SYNTAX 1:2", "main.gl:1:1"],
  [testOf(fence("genlang", "#(a"), fence("error", 'SYNTAX "zebra"')), 'SYNTAX "zebra"', "no such error"],
  [testOf(fence("genlang", "a#nope"), PRINTS_A), "#nope", "unexpected warning[UNDEFINED_NAME]"],
  [testOf(fence("genlang", "#[1 / randint(0, 9)]"), fence("matches", ".")), "1 / randint(0, 9)", "DIVISION_BY_ZERO"],
  [testOf(fence("genlang", "#(a"), fence("error", "SYNTAX"), fence("types", "...")), "```types", "has errors"],
  [testOf(ONE, fence("ast", "(module", '  [(item "a" (text "z"))])')), '"z"', 'found "a" in (text "a")'],
  [testOf(ONE, fence("ast", "(module ... ^{line: 7})")), "7", "^{line: 1}"],
  [testOf(ONE, fence("ast-sym", "{(main) ...}")), ")", "also has #"],
  [testOf(fence("genlang", "$n : num", "$n"), fence("types", '{(variable "n" str)}')), "str", "found num"],
  [testOf(ONE, fence("optimized", "[...]")), "[...]", "The optimized tree is"],
  [testOf(ONE, fence("asm", "...", "Nope ...", "...")), "Nope ...", "The disassembly is"],
  [testOf(ONE, fence("asm", "f0: ...")), "f0: ...", "goes on"],
]);

table("places hold in lists, quotes and files with CRLF", [
  [`- item\n\n${(ONE + fence("ast", "(😀)")).replace(/^(?=.)/gm, "  ")}`, "😀", "no datum"],
  [(ONE + fence("ast", "", " (nope)")).replace(/^/gm, "> "), "nope", "found module"],
  [testOf(ONE, fence("ast", "(module", "[(itme ...)])")).replaceAll("\n", "\r\n"), "itme", "found item"],
]);

test("only tests are tests", () => {
  const text = [
    `# Manual\n\n${ONE}${fence("sh", "genvm")}${ONE}${PRINTS_A}`,
    `<!--\n${testOf(ONE, PRINTS_A)}-->\n\n`,
    `\`\`\`\`markdown\n${testOf(ONE, PRINTS_A)}\`\`\`\`\n\n`,
    `### Test: deep\n\n${fence("", "x")}${ONE}#### Why\n\n${fence("text", "x")}~~~output\n"a"\n~~~\n\n`,
    `### After\n\n${fence("sh", "genvm")}`,
  ].join("");
  const { tests, faults } = readSuite(text, "t.md", optionReaderFor("t.md"));
  assert.equal([tests.map(({ name }) => name), faults], [["Manual, line 11", "deep"], []]);
});

test("output pins random samples only with a seed", async () => {
  const input = (options) => fence(`genlang ${options}`, "#*30(a|#(b|c))");
  const [{ said }] = await findings(input("") + PRINTS_A);
  const output = fence("output", /"[abc]{30}"/.exec(said)[0]);
  assert.match((await findings(input("") + output))[0].said, /at -O0.*--seed/);
  assert.equal(await findings(input("--seed 1") + output), []);
  assert.equal((await findings(input("--seed 1 --start 5") + output)).length, 1);
});

test("imports come from fences first, and then from the disk", async () => {
  const folder = mkdtempSync(join(tmpdir(), "genvm-"));
  try {
    mkdirSync(join(folder, "tests"));
    const files = { "tests/t.md": "", "tests/x.gl": "disk", "tests/y.gl": "near", "far.gl": "far" };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    writeFileSync(join(folder, "tests/host.mjs"), "let calls = 0; export const count = () => ++calls;");
    const run = (...fences) => findings(testOf(...fences), join(folder, "tests/t.md"));
    const imports = ['#import "../x.gl" as x', '#import "../y.gl" as y', '#import "../../far.gl" as z', "#x/#y/#z"];
    const fences = fence("file x.gl", "fence") + fence("file lib/a.gl", ...imports);
    const input = (options) => fence(`genlang ${options}`, '#import "lib/a.gl" as a', "#a");
    assert.equal(await run(fences, input("--root .."), fence("output", '"fence/near/far"')), []);
    assert.equal(await run(fences, input(""), fence("error", 'IMPORT_ERROR 3 "root folder"')), []);

    const counting = fence("genlang --module h=host.mjs -n 1", '#import "ext:h" as h', "#[h.count()]");
    assert.match((await run(counting, fence("matches", "1")))[0].said, '"1" on the VM, but "2" on WebAssembly');
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("any Markdown gives tests, or faults within the file", () => {
  const kinds = ["genlang", "genlang --set '", "file a", "odds", "output", "error", "matches", "ast", "asm", ""];
  const lines = [...kinds.map((kind) => `\`\`\`${kind}`), "```", "```", "# Test: a", "## b", "", '1 "a"', "(a", "\0"];
  const line = fc.tuple(
    fc.constantFrom("", "", "", "", "> ", "- ", "  ", "\t"),
    fc.constantFrom(...lines),
    fc.constantFrom("\n", "\n", "\r\n", "\r", ""),
  );
  const survives = (parts) => {
    const text = parts.flat().join("");
    return readSuite(text, "t.md", optionReaderFor("t.md")).faults.every(
      ({ span }) => span.start >= 0 && span.end <= text.length,
    );
  };
  fc.assert(fc.property(fc.array(line, { maxLength: 20, size: "max" }), survives), { seed: 1, numRuns: 1000 * SCALE });
});

test.run();
