import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { walk } from "../../compiler/genson/walk.js";
import { load } from "../../vm/with-wasm.js";
import { gensonDistribution } from "../reference/genson.js";
import { read } from "./peer.js";

function count(rules, type) {
  let found = 0;
  walk(read(rules).module, (node) => {
    if (node.type === type) found++;
  });
  return found;
}

const variables = (rules) => Object.keys(read(rules).module.prop ?? {});
const findings = (rules) =>
  read(rules).diagnostics.map(({ severity, code, span }) => `${severity} ${code} ${span.column}`);

test("a symbol that is never popped is one variable, read without a test", () => {
  const rules = { origin: "[x:#a#]#b#", a: ["1", "2"], b: "#x#" };
  assert.equal([variables(rules), count(rules, "if")], [["$x"], 0]);
});

test("a push within a tag keeps the old value in a local, and needs no list", () => {
  const rules = { origin: "#[x:1]a#", a: ["#x#", "#[x:#x#2]a##x#"] };
  assert.equal([variables(rules), count(rules, "vec"), count(rules, "if")], [["$x"], 0, 0]);
});

test("a symbol with rules of its own is tested only where the flow leaves doubt", () => {
  assert.is(count({ origin: "[x:#x#]#x##x#", x: ["a", "b"] }, "if"), 0);
  assert.is(count({ origin: "#maybe##x#[x:c]#x#", maybe: ["", "[x:b]"], x: "a" }, "if"), 1);
});

test("several rules are several variables", () => {
  assert.equal(variables({ origin: "[x:a,b,c]#x#" }), ["$x", "$x_2", "$x_3"]);
});

test("only a symbol whose pops cannot be paired gets a stack", () => {
  assert.equal(variables({ origin: "[x:a][y:b]#drop##x##y#[y:POP]", drop: "[x:POP]" }), ["$x", "$x_stack", "$y"]);
});

test("a missing symbol is found through the escapes of JSON, with a suggestion", () => {
  const [{ code, span, hint }] = read('{"origin": "\\u00e9\\n #wepon#", "weapon": "axe"}').diagnostics;
  assert.equal([code, span.column, span.end - span.start, hint], ["UNDEFINED_NAME", 22, 7, 'did you mean "weapon"?']);
});

test("of two symbols with one name the later counts", () => {
  const text = '{"origin": "a", "origin": "b"}';
  assert.equal(findings(text), ["warning DUPLICATE_NAME 2"]);
  assert.equal([...gensonDistribution(read(text).module).texts], [["b", 1]]);
});

test("names from JavaScript's prototypes, of variables and of filters are ordinary", () => {
  const origin = "#__proto__#[constructor:b,b]#constructor#[x:c]#$x##tracery_s.s#";
  const source = `{"origin": "${origin}", "__proto__": "a", "$x": "d", "tracery_s": "e"}`;
  assert.is(
    load(compile(source, { format: "tracery" }).bytecode)
      .sampler({ seed: 1 })
      .next(),
    "abdes",
  );
});

test("a grammar needs an origin, unless it is imported", () => {
  assert.equal(findings({ start: "a" }), ["warning UNDEFINED_NAME 1"]);
  assert.equal(read({ start: "a" }, "repeated").diagnostics, []);
  assert.equal(findings('["a"]'), ["error SYNTAX 1"]);
});

test("nesting is limited", () => {
  const nested = (depth) => ({ origin: `${"[".repeat(depth)}#a#${"]".repeat(depth)}`, a: "" });
  assert.equal(findings(nested(200)), []);
  assert.equal(findings(nested(201)), ["error NESTING_LIMIT 212"]);
  assert.equal(findings({ origin: `#a${".s".repeat(200)}#`, a: "" }), []);
  assert.equal(findings(nested(10_000)), ["error NESTING_LIMIT 212"]);
  assert.equal(findings({ origin: `#a${".s".repeat(201)}#`, a: "" }), ["error NESTING_LIMIT 12"]);
});

test("a grammar too tangled to analyse in full still means the same", () => {
  const names = Array.from({ length: 1500 }, (_, i) => `v${i}`);
  const last = names.at(-1);
  const origin = `${names.map((name) => `[${name}:a]`).join("")}#[${last}:b]leak##${last}##v0#`;
  const rules = { origin, leak: `[${last}:c]#${last}#`, [last]: "d" };
  assert.ok(count(rules, "if") > 1);
  assert.equal([...gensonDistribution(read(rules).module).texts], [["cba", 1]]);
});

test.run();
