import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith, genvm } from "../cli/genvm.js";
import { parse } from "./trees.js";

const inRule = (body) => `ruleset t { rule r { ${body} } }`;
const inGlobal = (value) => `ruleset t { global { it = ${value} } }`;

/** Each source has ‸ where its one error is. */
const FAULTS = [
  ["‸", 'expected "ruleset", but found the end of the file'],
  ["ruleset t ‸{", "this { is never closed"],
  ["ruleset t {} ‸}", "the ruleset has ended"],
  ["ruleset t { meta {} ‸meta {} }", "only one meta"],
  ["ruleset t { meta { ‸title 1 } }", "expected a property"],
  ["ruleset t { rule a { select when a b ‸rule b {} }", "the rule before this one is never closed"],
  [inRule("select ‸a b"), 'expected "when" or "where", but found "a"'],
  [inRule("select when a b within 5 ‸mins"), "expected a unit of time"],
  [inRule("select when count ‸2.5 (a b)"), "whole number"],
  [inRule("select when count 2 (a b or ‸c d)"), "take one event"],
  [inRule("select when a b c ‸re#(#"), "not valid: unterminated group"],
  [inRule("if a ‸noop()"), 'expected "then", but found "noop"'],
  [inRule("if a ‸= 1 then noop()"), "compare with =="],
  [inRule("noop() ‸pre {}"), "in that order"],
  [inRule("fired { ent:a ‸= 1 }"), "with :="],
  [inRule("pre { a‸[0] = 1 }"), "only a name can be declared"],
  [inRule("pre ‸a = 1"), 'expected "{", but found "a"'],
  [inRule("if a then noop() ‸else noop()"), "use choose or a second rule"],
  [inRule("select when a b or c noop‸()"), "each event has a domain and a type"],
  [inRule("select when a always ‸{}"), "a domain and a type, as in"],
  [inRule('select when a b where x and event:attrs‸{"n"} noop()'), "within a test, write &&"],
  [inRule("select when a b where x or ent:n ‸> 1 noop()"), "within a test, write ||"],
  [inRule("select when door forced‸-open"), "named by two words"],
  [inRule('select when a b item ‸"key"'), 'write where event:attrs{"item"} =='],
  [inRule("select when a b within 5 ‸ms"), "0.5 seconds"],
  [inRule("always { ent:n +‸= 1 }"), "write the change in full"],
  [inRule("always { ent:n++ ‸}"), "ent:count.defaultsTo(0) + 1"],
  [inRule("if a ==‸= 1 then noop()"), "write ==, which"],
  [inRule("always { if ‸a then last }"), "the test comes last"],
  [inRule("always { raise a ‸b }"), 'raise guard event "calm"'],
  [inRule('always { schedule a event "b" ‸in 5 seconds }'), "for a delay"],
  ["ruleset t { ‸# note\n}", "a comment starts with //"],
  [inRule("说‸（1）"), "write the ASCII ("],
  [inGlobal("[1, 2 ‸3]"), 'expected "," or "]"'],
  [inGlobal("{‸a: 1}"), "a key of a map is a string"],
  [inGlobal("function(){ a ‸b }"), 'expected ";" before "b"'],
  [inGlobal('function(){ a = b {"k"‸: 1} }'), "end the statement before it with ;"],
  [inGlobal("function(‸null){ 1 }"), "null is reserved"],
  [inGlobal(`‸${"9".repeat(400)}`), "out of range"],
  [inGlobal('‸"a'), "this string is never closed"],
  [inGlobal("‸<<a"), "this << is never closed"],
  [inGlobal("1 ‸/* a"), "this comment is never closed"],
];

for (const [marked, words] of FAULTS) {
  test(words, () => {
    const { tree, diagnostics } = parse(marked.replace("‸", ""));
    assert.is(tree, undefined);
    assert.equal(
      diagnostics.map(({ code, span }) => [code, span.start]),
      [["SYNTAX", marked.indexOf("‸")]],
    );
    assert.match(`${diagnostics[0].message}; ${diagnostics[0].hint}`, words);
  });
}

test("parsing goes on at the next rule", () => {
  const lines = ["ruleset t {", "global { a = }", "rule a { a( }", "rule b {}", "rule c {", "rule d { 1 }", "}"];
  assert.equal(
    parse(lines.join("\n")).diagnostics.map(({ span }) => span.line),
    [2, 3, 6, 6],
  );
});

test("nesting has a limit", () => {
  const shapes = [
    ["(", ")"],
    ["[", "]"],
    ["<<#{", "}>>"],
    ["function(){", "}"],
    ["not ", ""],
    ["", ".a"],
    ["", "()"],
    ["", " + a"],
    ["a => a | ", ""],
  ];
  for (const [before, after] of shapes) {
    const codesAt = (depth) =>
      parse(inGlobal(`${before.repeat(depth)}a${after.repeat(depth)}`)).diagnostics.map(({ code }) => code);
    assert.equal([codesAt(60), codesAt(10_000)], [[], ["NESTING_LIMIT"]], before + after);
  }
  assert.is(parse(inRule(`select when a b${" or a b".repeat(10_000)}`)).diagnostics[0].code, "NESTING_LIMIT");
});

test("long lists and chains are not nesting", () => {
  assert.is(parse(inGlobal(`[${"1,".repeat(20_000)}]`)).tree.global[0].right.value.length, 20_000);
  assert.equal(parse(inGlobal(`1${" + 1".repeat(900)}`)).diagnostics, []);
});

test("build --emit ast prints a ruleset's tree, and refuses anything else", () => {
  const source = inRule("select when a b c re#d#i");
  const folder = folderWith({ "good.krl": source, "bad.krl": inRule("\nif ;"), "other.gl": "a\n  b\n" });
  const [good, bad, other] = ["good.krl", "bad.krl", "other.gl"].map((file) =>
    genvm(folder, `build ${file} --emit ast`),
  );
  assert.equal([good.code, JSON.parse(good.stdout)], [0, parse(source).tree]);
  assert.equal([bad.code, other.code], [1, 2]);
  assert.match(bad.stderr, "bad.krl:2:4");
  assert.match(other.stderr, "--emit ast is for .krl files");
});

test.run();
