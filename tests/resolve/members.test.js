import { test } from "uvu";
import * as assert from "uvu/assert";
import { highlight } from "../../compiler/front-ends/genlang/highlight.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { analyze } from "../../compiler/link.js";
import { compile, load } from "../../index.js";
import { convert } from "../../tools/convert/convert.js";
import { gensonDistribution } from "../reference/genson.js";
import { codes, lines, nodesOf, treeOf } from "./analysis.js";

const PRELUDE = lines(
  '#import "ext:game" as game',
  '$m = {"name": "iron", "hp": {"max": 9}, "tags": ["a", "b"], "hit-points": 4, "none": nil, "名字": "梅", "é": 1}',
  '$party = [{"name": "Wren", "pets": [{"kind": "owl"}]}, "nobody"]',
  '$deep = {"a": {"b": {"c": {"d": {"e": {"f": "end"}}}}}}',
  '$file = "notes"',
  "$n = 1",
  "extern $given",
  "extern $word",
  "#match counted",
  "    $count, $thing => $count $thing|plural",
  "#match greet",
  "    $who => Hi $who.name|upper!",
  "main",
  "    ",
);
const HOST = {
  inputs: { given: { name: "Ada", list: [1, 2] }, word: "page" },
  modules: { game: { hero: () => ({ name: "Bo" }) } },
};

const ROWS = [
  ["$m.name, $m.hp.max.", "iron, 9."],
  ["$m.name.txt $m.hp.min $m.hp.max.5", "iron.txt {max: 9}.min 9.5", ["UNKNOWN_MEMBER"]],
  ["$m.name-like $m.hit-points $m.hit-points-ish $m.name-", "iron-like 4 4-ish iron-"],
  ["$m.名字说 $m.name说", "梅说 iron说"],
  ["$m.none $m.e\u0301", "None 1"],
  ["$m\\.name", "{name: iron, hp: {max: 9}, tags: a, b, hit-points: 4, none: None, 名字: 梅, é: 1}.name"],
  [
    "$deep.a.b.c.d.e.f|upper $deep.a.b.c.d.e.g|upper $deep.a.b.c.d.e.f.g",
    "END {f: end}.g|upper end.g",
    ["UNKNOWN_MEMBER"],
  ],
  ["$m.name|a|capitalize ring", "An iron ring"],
  ['$m.tags|join(" or ") $m.tags[n] $m.tags[$n - 1]|upper $m.tags[5] else "x"', "a or b b A x"],
  ["$m.hp.max|counted($m.name)", "9 irons"],
  ["$party[0].name $party[0].pets[0].kind|plural $party[1].name|upper", "Wren owls nobody.name|upper"],
  ["$given.name|upper $given.list[1] $word.name|upper $word.list[1]", "ADA 2 page.name|upper page.list[1]"],
  ["#[given | greet] #[word | greet]", "Hi ADA! Hi page.name|upper!"],
  ['#*2{$party[i - 1].name $i.5}|join(", ")', "Wren 1.5, nobody.name 2.5"],
  ["#[`$m.hp.max` + 1] #[#($m.hp.max|9) + 1]", "91 10"],
  [
    "$file.txt $file.tar.gz|upper $n.00 $file.txt[$n] $file.txt|size",
    "notes.txt notes.tar.gz|upper 1.00 notes.txt[1] notes.txt|size",
  ],
  [
    "$file.com[sic] $file.com[a b] $file.com[ $file.com[f(1)]",
    "notes.com[sic] notes.com[a b] notes.com[ notes.com[f(1)]",
  ],
  ['#("$file.txt[ x"|"$file.txt[ x")', "notes.txt[ x"],
  ["$game.hero.name", "Bo"],
];

function textOf(source, options, warnings = []) {
  assert.equal(codes(source, options), warnings);
  const { bytecode } = compile(source, options);
  const [vm, wasm] = ["vm", "wasm"].map((engine) =>
    load(bytecode)
      .sampler({ ...HOST, engine })
      .next(),
  );
  assert.is(wasm, vm);
  return vm;
}

for (const [line, expected, warnings] of ROWS) {
  test(line, () => {
    const source = PRELUDE + line;
    const { module } = analyze(source);
    assert.is(textOf(source, {}, warnings), expected);
    assert.is(textOf(source, { optimize: false }, warnings), expected);
    assert.equal([...gensonDistribution(module, HOST).texts.keys()], [expected]);
    const genson = writeGenson(module);
    assert.is(textOf(genson, { filename: "a.json" }, warnings), expected);
    const read = analyze(genson, { filename: "a.json" });
    assert.is(textOf(convert(read.module, read.files.get("a.json")), {}, warnings), expected);
  });
}

test("the variable and its indexes are evaluated once", () => {
  const source = lines('$l = [{"a": "x"}, "y"]', "main", "    $l[randint(0, 1)].a|upper");
  assert.equal(new Set(load(compile(source).bytecode).sampler({ seed: 1 }).take(200)), new Set(["X", "y.a|upper"]));
});

test("a value that cannot be a map is not tested", () => {
  const isTested = (head) =>
    nodesOf(treeOf(lines(head, "main", "    $f.txt|upper"))).some(({ name }) => name === "hasKeys");
  assert.equal(["$f = #(a|b)", "extern $f : str", "extern $f"].map(isTested), [false, false, true]);
});

test("a misspelt filter after a member is reported", () => {
  assert.equal(codes(`${PRELUDE}$m.name|uper`), ["UNKNOWN_FILTER"]);
});

test("a found outside a member is refused", () => {
  assert.equal(codes('{"type": "sequence", "items": [{"type": "found"}]}', { filename: "a.json" }), ["SYNTAX"]);
});

test("members within members compile in bounded time", () => {
  assert.equal(codes(`${PRELUDE}${"$m.tags[`".repeat(40)}0${"`]".repeat(40)}`), []);
  assert.equal(codes(`${PRELUDE}$given${".a".repeat(400)} $given${".a[0]".repeat(400)}`), []);
});

test("an editor sees the keys and the filter", () => {
  const source = `${PRELUDE}$m.name|upper`;
  const last = highlight(source)
    .slice(-5)
    .map(({ kind, start, end }) => `${kind} ${source.slice(start, end)}`);
  assert.equal(last, ["variable $m", "punctuation .", "variable name", "punctuation |", "function upper"]);
});

test.run();
