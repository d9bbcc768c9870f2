// Inputs so large that a cost which is not linear would never finish, and each side of the nesting limit.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { MAX_NESTING } from "../../runtime-lib/limits.ts";
import { lastItem, parse, within } from "./parsing.js";

const test = suite("GenLang sizes");

const onlyOption = (line) => lastItem(within(line)).items.items[0];
const codes = (source) => parse(source).diagnostics.map(({ code }) => code);

test("a line of ten million characters", () => {
  const text = "好".repeat(10_000_000);
  assert.ok(onlyOption(`#名字${text} // gone`).items[1].text === text);
});

test("a line with 50,000 references", () => {
  assert.is(onlyOption("#x".repeat(50_000)).items.length, 50_000);
});

test("long choices, lists and runs of joined lines", () => {
  assert.is(onlyOption(`#(${"a|".repeat(10_000)})`).items.length, 10_001);
  assert.is(onlyOption(`#[[${"1, ".repeat(5_000)}]]`).items.length, 5_000);
  assert.is(onlyOption(`${"a /* b */\\\n".repeat(10_000)}c`).text, `${"a ".repeat(10_000)}c`);
});

test("comment marks among quotes", () => {
  assert.is(onlyOption(`#[[${'"a // b", '.repeat(5_000)}]]`).items.length, 5_000);
  assert.is(onlyOption(`#[[${'"a", \\ // the "b"\n'.repeat(300)}]]`).items.length, 300);
  assert.equal(codes('"a:" /* b */ '.repeat(50_000)), ["NESTING_LIMIT"]);
});

test("readings that are taken back do not multiply", () => {
  const parentheses = `${"(".repeat(150)}a${")".repeat(150)}`;
  assert.is(onlyOption(`#(${parentheses})`).items[0].text, parentheses);
  assert.is(onlyOption('#("a|b)'.repeat(2_000)).items.length, 2_000);
});

for (const [name, nested] of Object.entries({
  lines: (depth) => Array.from({ length: depth + 1 }, (_, level) => `${" ".repeat(level)}a`).join("\n"),
  choices: (depth) => "#(".repeat(depth) + ")".repeat(depth),
  templates: (depth) => "#*1{".repeat(depth) + "}".repeat(depth),
  lists: (depth) => `$a = ${"[".repeat(depth)}${"]".repeat(depth)}`,
  patterns: (depth) => `#match m\n ${"[".repeat(depth)}${"]".repeat(depth)} => a`,
  sums: (depth) => `#[a${" + a".repeat(depth)}]`,
  negations: (depth) => `#[${"not ".repeat(depth)}a]`,
  filters: (depth) => `#a${"|upper".repeat(depth)}`,
  indexes: (depth) => `$a${"[0]".repeat(depth)}`,
})) {
  test(`${name} nest up to the limit and no further`, () => {
    assert.equal(codes(nested(MAX_NESTING)), []);
    assert.equal(codes(nested(MAX_NESTING + 1)), ["NESTING_LIMIT"]);
    assert.equal(codes(nested(name === "lines" ? 1_000 : 10_000)), ["NESTING_LIMIT"]);
  });
}

test.run();
