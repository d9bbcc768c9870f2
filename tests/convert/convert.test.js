import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { convert } from "../../tools/convert/convert.js";
import { folderWith, genvm } from "../cli/genvm.js";
import { differences } from "../reference/explore.js";
import { gensonDistribution } from "../reference/genson.js";

/** Converts a source, and checks that the result builds without a warning and means the same. */
function converted(grammar, filename = "grammar.json") {
  const { module, files, tree } = analyze(typeof grammar === "string" ? grammar : JSON.stringify(grammar), {
    filename,
  });
  assert.ok(tree);
  const text = convert(module, files.get(filename));
  const result = analyze(text, { filename: "converted.gl" });
  assert.equal(result.diagnostics, [], text);
  const bounds = { maxRuns: 300 };
  assert.equal(differences(gensonDistribution(module, bounds), gensonDistribution(result.module, bounds)), [], text);
  return text;
}

const lineOf = (generator, text) => text.split("\n")[text.split("\n").indexOf(generator) + 1].trim();

test("text that looks like a filter, a weight or another language's markup is escaped", () => {
  assert.is(lineOf("main", converted("main\n    x\\|plural y|plurals", "a.gl")), "x\\|plural y|plurals");
  for (const line of ["#(a|b) x|\\^1/2 y", "#(\\{a|b})", "#(\\{n > 1: a|b})", "\\{$n > 1: a|b}", "#(a|b)x|\\^$n y"])
    converted(`$n = 1\nmain\n    ${line}`, "a.gl");
});

test("the example in docs/tracery.md is what convert prints", () => {
  const page = readFileSync(new URL("../../docs/tracery.md", import.meta.url), "utf8");
  const [, grammar, expected] = /```tracery\n([^`]*)```\n\n```genlang\n([^`]*)```/.exec(page);
  assert.is(converted(grammar), expected);
});

for (const [rules, expected] of [
  [{ origin: "#a#s #a#-like #a#. #a#.b #a#名", a: "x" }, '#"a"s #a-like #a. #"a".b #a名'],
  [{ origin: "#a#-b #a-b#", a: "x", "a-b": "y" }, '#"a"-b #a-b'],
  [{ origin: " ^2 $5 $x C\\# // |\n" }, "\\s^2 $5 \\$x C# \\// |\\n"],
  [{ origin: "#a.a# #a.s# #a.ed# #a.capitalizeAll#", a: ["owl", "bake"] }, "#a|a #a|plural #a|past #a|title"],
  [{ origin: "#a.a#", a: ["owl", "hour"] }, "#[#a | tracery_a]"],
  [{ origin: "#a.a#", a: ["old #a#", "red #a#", "cat"] }, "#a|a"],
  [{ origin: "#a.capitalize#", a: ["𐐨"] }, "#[#a | tracery_capitalize]"],
  [{ origin: "#a.replace(o,0)#", a: "foo" }, '#[#a | tracery_replace("o", "0")]'],
  [{ origin: "[x:#a#]#x.s#", a: ["fox", "cat"] }, "$x|plural"],
  [{ origin: "[#set#]#x#", set: ["[x:1]", "[x:2]"] }, "#set$x"],
  [{ origin: "[#set#]#x#", set: "loud[x:1]" }, "#{$result = #set}$x"],
  [{ origin: "[x:1]#x#-y = #x#=#a# #x#: b", a: "2" }, "#[$x]-y = #[$x]=#a $x: b"],
  [{ origin: "#main#", main: ["a", "b"] }, "#main_2"],
])
  test(`${JSON.stringify(rules)} becomes ${expected}`, () => assert.is(lineOf("origin", converted(rules)), expected));

test("spaces after names are kept in Chinese and before digits", () => {
  assert.match(converted({ origin: "#名# 说 #a# 2", 名: "甲", a: "b" }), /^#spacing keep\n/);
  assert.not.match(converted({ origin: "#a# says", a: "b" }), "#spacing");
});

test("a matcher's results read as text, and blank lines set blocks apart", () => {
  const source = '#match nth\n    $n => "Round $n"\n\n$round = 2\n\nmain\n    $round|nth\n';
  assert.is(converted(source, "rounds.gl"), source);
});

test("a word list becomes one generator", () => {
  assert.is(converted("fig\n#1\nfig\n", "words.txt"), "main\n    ^2 fig\n    \\#1\n");
});

test("a path that navigates still finds its generator", () => {
  converted(
    "main\n    <#a>\n        a\n            #b/#^.b/#~.b\n                b\n                    1\n        b\n            2\nb\n    3\n",
    "a.gl",
  );
});

test("an item that is data becomes a variable where its value is used", () => {
  const main = '[{type: "ref", to: "hues[1]"}, {type: "ref", to: "hues[2]"}, {type: "ref", to: "hues"}]';
  const text = converted(
    `{type: "module", items: {main: ${main}, hues: {type: "vec", items: ["red", "tan"], else: "?"}}}`,
  );
  assert.match(text, '$hues_value = ["red", "tan"]');
});

test("a pattern with an index becomes a guard", () => {
  const decl = `{
    Size: {type: "domain", branch: [{string: "small", range: [1, 2]}]},
    say: {type: "match", branch: [{req: [{domain: "Size", index: 1}], to: "yes"}, {req: [{expr: ["gt", 4]}], to: "big"}, {to: "no"}]},
  }`;
  const values = '{type: "option", items: [1, 3, 5, "x"]}';
  const items = `[{op: "|", left: ${values}, right: "say"}, {op: "|", left: {type: "vec", items: [0, ${values}]}, right: "say"}]`;
  assert.match(converted(`{type: "layer", decl: ${decl}, items: {type: "seq", items: ${items}}}`), "[1] else");
});

test("a delegate is a repetition while its weight cannot change, and is refused at its place otherwise", () => {
  const source = (value) =>
    `{type: "layer", prop: {n: 2}, items:\n  {type: "delegate", weight: ["ref", "n"], value: ${value}}}`;
  assert.match(converted(source('"a"')), "#*[$n]{a}");
  assert.throws(
    () => converted(source('{type: "set", path: "n", value: 0}')),
    ({ diagnostics: [{ code, span }] }) => code === "CANNOT_CONVERT" && span.line === 2 && span.column === 3,
  );
});

test("genvm convert prints or writes GenLang, and writes nothing for a faulty file", () => {
  const folder = folderWith({ "a.json": '{"origin": ["hi", "hi", "yo"]}', "bad.json": '{"origin": [' });
  const expected = "main\n    #origin\n\norigin\n    ^2 hi\n    yo\n";
  assert.is(genvm(folder, "convert a.json").stdout, expected);
  genvm(folder, "convert a.json -o a.gl");
  assert.match(genvm(folder, "convert bad.json -o a.gl").stderr, "bad.json:1:12: error[SYNTAX]");
  assert.is(readFileSync(join(folder, "a.gl"), "utf8"), expected);
});

test.run();
