import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { SearchLimit } from "../../tools/matching/search.js";
import { findMismatch, subpatterns } from "../../tools/sexy/match.js";
import { parseSexy } from "../../tools/sexy/parse.js";
import { Printer } from "../../tools/sexy/print.js";
import { SCALE } from "../fuzzing.js";

function read(text) {
  const reporter = new Reporter(new SourceFile("pattern", text));
  return { pattern: parseSexy(reporter), diagnostics: reporter.diagnostics };
}

function parse(text) {
  const { pattern, diagnostics } = read(text);
  assert.equal(diagnostics, [], text);
  return pattern;
}

/** Reads data from text, where each label marks a declaration. */
function data(text) {
  const root = parse(text);
  const labelled = subpatterns(root).filter(({ label }) => label !== undefined);
  const declarations = new Map(labelled.map(({ label }) => [label, { label }]));
  const fields = (entries) => new Map(entries.map(({ key, value }) => [key, convert(value)]));
  function convert({ kind, label, name, value, items, entries, meta }) {
    if (kind === "reference") return { kind: "link", target: declarations.get(name) };
    if (kind === "map") return { kind, entries: fields(entries) };
    if (!items) return { kind, value };
    return Object.assign(declarations.get(label) ?? {}, { kind, items: items.map(convert), meta: fields(meta ?? []) });
  }
  return convert(root);
}

const matches = (pattern, text) => findMismatch(parse(pattern), data(text)) === undefined;

function table(name, rows) {
  test(name, () => {
    for (const [pattern, accepted, refused] of rows) {
      for (const text of accepted) assert.ok(matches(pattern, text), `${pattern} matches ${text}`);
      for (const text of refused) assert.not(matches(pattern, text), `${pattern} does not match ${text}`);
    }
  });
}

table("atoms match their own kind and value", [
  ["cat", ["cat"], ["Cat", '"cat"', "(cat)"]],
  ["名字-2_b", ["名字-2_b"], ["名字"]],
  ["+1", ["1", "1.0"], ["-1", '"1"']],
  ["0.25", ["25e-2"], ["0"]],
  ['"a\\"\\\\\\n" ; a comment', ['"a\\u0022\\\\\n"'], ['"a"']],
  ["...", ["1", "(a)", "{a: 1}", "[]"], []],
]);

table("an ellipsis in a list stands for any items at its place", [
  ["(a b)", ["(a b)"], ["(a)", "(a b c)", "[a b]"]],
  ["(a ...)", ["(a)", "(a b)", "(a b (c))"], ["(b a)", "()"]],
  ["(... b ... ... d ...)", ["(b d)", "(a b c d e)"], ["(d b)"]],
]);

table("an ellipsis may stand at either end of an array, or within it", [
  ["[... 3 4]", ["[3 4]", "[3 4 3 4]"], ["[3 4 5]", "[4]"]],
  ["[1 2 ...]", ["[1 2]", "[1 2 3]"], ["[0 1 2]"]],
  ["[1 2 ... 2 3]", ["[1 2 2 3]", "[1 2 9 2 3]"], ["[1 2 3]"]],
  ["[... 2 3 ...]", ["[2 3]", "[2 2 3 4]"], ["[2 9 3]", "[3 2]"]],
  ["[]", ["[]"], ["[1]", "()"]],
]);

table("maps match by key", [
  ["{a: 1, b: 2}", ["{b: 2, a: 1}"], ["{a: 1}", "{a: 1, b: 2, c: 3}", "{a: 2, b: 1}"]],
  ["{a: 1, ...}", ["{a: 1}", "{b: 2, a: 1}"], ["{b: 1}"]],
  ["{constructor: ...}", ["{constructor: (x)}"], ["{a: 1}"]],
  ["{...}", ["{a: 1}", "{1 2}", "{}"], ["[]"]],
  ["{}", ["{}"], ["{a: 1}", "{1}"]],
]);

table("each pattern of a set takes an item of its own", [
  ["{1 2}", ["{2 1}"], ["{1}", "{1 2 3}", "{1 1}"]],
  ["{1 1 ...}", ["{1 2 1}"], ["{1 2}"]],
  ["{(a ...) (a 1)}", ["{(a 1) (a 2)}"], ["{(a 2) (a 3)}"]],
  ["{(... 1 ...) (... 2 ...) (1 2)}", ["{(1 2) (2 1) (1)}"], ["{(1 2) (1) (1)}"]],
]);

table("metadata is matched only where the pattern has it", [
  ["(a 1)", ["(a 1 ^{line: 3})"], []],
  ["(a ^{} 1)", ["(a 1)", "(a 1 ^{line: 3})"], []],
  ["(^{line: 3} a ^{x: y} 1)", ["(a 1 ^{x: y, line: 3, z: 0})"], ["(a 1 ^{line: 3})", "(a 1 ^{line: 4, x: y})"]],
  ["(a (b) ^{line: 3})", ["(a (b) ^{line: 3})"], ["(a (b ^{line: 3}))"]],
]);

table("a label stands for one declaration, whatever the data calls it", [
  ["[#x=(var) (var) #x#]", ["[#1=(var) #2=(var) #1#]"], ["[#1=(var) #2=(var) #2#]"]],
  ["[#f# #f=(def #f#)]", ["[#a# #a=(def #a#)]"], ["[#a# #a=(def 1)]"]],
  ["[(use (var 1)) ...]", ["[(use #a#) #a=(var 1)]"], ["[(use #a#) #a=(var 2)]"]],
  ["[... #x=(v ...) ... #x# ...]", ["[(v 1) (v 2) (v 2)]"], ["[(v 1) (v 2) (v 3)]"]],
  ["{#x=(var) (use #x#) (var)}", ["{#1=(var) #2=(var) (use #2#)}"], ["{#1=(var) #2=(var) (use 2)}"]],
  ["{a: #x=..., b: #x#}", ["{a: {1 2}, b: {2 1}}"], ["{a: [1 2], b: [2 1]}"]],
  ["(f ^{of: #x#} #x=(v))", ["(f #1=(v) ^{of: #1#})"], ["(f #1=(v) ^{of: #2=(v)})"]],
]);

test("a mismatch names the part of the pattern, and what stood there", () => {
  for (const [pattern, text, part, reason, found] of [
    ["(a (b 1) (c 2))", "(a (b 1) (c 3))", "2", "differs", "3"],
    ["(a 1 2)", "(a 9)", "1", "differs", "9"],
    ["(a 1 2)", "(a 1)", "2", "missing", "(a 1)"],
    ["[1]", "[1 2]", "]", "extra", "2"],
    ["[... (b 1) ...]", "[(a 1) (b 2) (c)]", "1", "differs", "2"],
    ["{(a 1) (b 2) ...}", "{(b 3) (a 1)}", "2", "differs", "3"],
    ["{(c 1) ...}", "{(b 1) (a 1)}", "(c 1)", "missing", "{(b 1) (a 1)}"],
    ["{1 2}", "{2 3 1}", "}", "extra", "3"],
    ["{a: 1}", "{a: 1, b: 2}", "}", "extra", "{b: 2}"],
    ["{a: 1, b: 2}", "{a: 1}", "b", "missing", "{a: 1}"],
    ["(^{line: 1} a)", "(a ^{line: 2})", "1", "differs", "2"],
    ["[#x=(v) (v) #x#]", "[#p=(v) #q=(v) #q#]", "#x#", "label", "#q#"],
  ]) {
    const mismatch = findMismatch(parse(pattern), data(text));
    const shown = [pattern.slice(mismatch.loc.start, mismatch.loc.end), mismatch.reason];
    assert.equal([...shown, new Printer().brief(mismatch.found)], [part, reason, found], pattern);
  }
});

test("a malformed pattern is reported at its place", () => {
  for (const [text, code, offset] of [
    ["", "SYNTAX", 0],
    ["(a [b", "SYNTAX", 3],
    ["(a])", "SYNTAX", 2],
    ['(a "b)', "SYNTAX", 3],
    ['"a\\q"', "SYNTAX", 2],
    ["a b", "SYNTAX", 2],
    ["(a $b)", "SYNTAX", 3],
    ["{1 ... 2}", "SYNTAX", 3],
    ["{a: 1, ..., b: 2}", "SYNTAX", 12],
    ["{a: 1 b: 2}", "SYNTAX", 6],
    ["{a: 1,}", "SYNTAX", 6],
    ["(a ^ {b: 1})", "SYNTAX", 3],
    ["[^{b: 1}]", "SYNTAX", 1],
    ["(#x=...)", "SYNTAX", 1],
    ["#x=#y=a", "SYNTAX", 3],
    ["#1a=b", "SYNTAX", 0],
    ["{a: 1, a: 2}", "DUPLICATE_NAME", 7],
    ["[#x=a #x=b]", "DUPLICATE_NAME", 6],
    ["[#x=a #y#]", "UNKNOWN_LABEL", 6],
    ["(".repeat(10_000), "NESTING_LIMIT", 200],
    ["(^{a:".repeat(10_000), "NESTING_LIMIT", 500],
  ]) {
    const found = read(text).diagnostics.map(({ code, span }) => [code, span.start]);
    assert.equal(found, [[code, offset]], text.slice(0, 40));
  }
});

test("many gaps, and sets of like items, need no backtracking", () => {
  assert.not(matches(`[${"... a ".repeat(40)}... b ...]`, `[${"a ".repeat(2000)}]`));
  assert.not(matches(`{${"(a ...) ".repeat(40)}}`, `{${"(a) ".repeat(39)} (b)}`));
  const different = Array.from({ length: 5000 }, (_, i) => `(v ${i})`).join(" ");
  assert.not(matches("[... #x=(v ...) ... #x# ...]", `[${different}]`));
  assert.ok(matches("[... #x=(v ...) ... #x# ...]", `[${different} (v 77)]`));
});

test("labels that can be bound in too many ways end in a limit", () => {
  const labels = Array.from({ length: 100 }, (_, i) => i);
  const declarations = labels.map((i) => `#${i}=(v)`);
  const [ordered, unordered] = [declarations.slice(0, 88).join(" "), declarations.slice(88).join(" ")];
  const pattern = `[${ordered} {${unordered}} ${labels.map((i) => `#${i}#`).join(" ")}]`;
  assert.throws(
    () => matches(pattern, pattern),
    (error) => error instanceof SearchLimit,
  );
});

const { datum: anyText } = fc.letrec((tie) => {
  const items = (minLength) => fc.array(tie("datum"), { minLength, maxLength: 6 }).map((all) => all.join(" "));
  return {
    datum: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("a", "名", "-3", "0.5", "1e+21"),
      fc.string({ unit: "binary" }).map((text) => JSON.stringify(text)),
      items(0).map((text) => `(${text})`),
      items(0).map((text) => `[${text}]`),
      items(1).map((text) => `{${text}}`),
      fc.tuple(tie("datum"), tie("datum")).map(([a, b]) => `(x ^{a: ${a}} {a: ${a}, b: ${b}})`),
    ),
  };
});

test("printed data is a pattern that matches it", () => {
  const holds = (text) => {
    const whole = `[#v=(v #w#) #w=(w #v#) ${text}]`;
    return matches(new Printer(new Set(["a"])).print(data(whole)), whole);
  };
  fc.assert(fc.property(anyText, holds), { seed: 1, numRuns: 200 });
});

test("any text gives a pattern or one diagnostic", () => {
  const pieces = [...'()[]{}^#=:,;"\\.-+ \n1a名😀\ud800', "...", "^{", "#x=", "#x#", '"a"', "a:", "1e"];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((all) => all.join(""));
  const damaged = fc
    .tuple(anyText, fc.nat(), fc.nat(2), soup)
    .map(([text, at, cut, more]) => text.slice(0, at % text.length) + more + text.slice((at % text.length) + cut));
  const sample = data('[#v=(a 1) {a: #v#} {"a" a}]');
  const survives = (text) => {
    const { pattern, diagnostics } = read(text);
    if (pattern) findMismatch(pattern, sample);
    return diagnostics.length === (pattern ? 0 : 1) && diagnostics.every(({ span }) => span.end <= text.length);
  };
  fc.assert(fc.property(fc.oneof(soup, damaged), survives), { seed: 1, numRuns: 2000 * SCALE });
});

test.run();
