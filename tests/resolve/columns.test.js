import { suite } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { importerOf, textsOf } from "./analysis.js";

const test = suite("wrong columns and calls");

const TABLES = "#table metal\n  name | price\n  iron | 10\n#table wood\n  name | grain\n  oak | fine\n";
const importer = importerOf({ "t.csv": "town,price\nElm,1\n", "barks.csv": "who,line\nAda,Hello $name\n" });

const reported = (source) => analyze(TABLES + source, { importer }).diagnostics.map(({ code, hint }) => [code, hint]);

const NEAR = 'did you mean "price"?';
const IN_DRAW = [["UNKNOWN_COLUMN", NEAR]];
const IN_CODE = [["UNKNOWN_MEMBER", NEAR]];
const IN_TEXT = [["UNKNOWN_MEMBER", `${NEAR} For a plain dot, write "\\."`]];

const CASES = [
  ["main\n  #metal.prise", IN_DRAW],
  ["main\n  #[metal.prise]", IN_DRAW],
  ["main\n  #metal(prise = 1)", IN_DRAW],
  ['main\n  #metal(name = "iron").prise', IN_DRAW],
  ['#import "t.csv" as t\nmain\n  #t.prise', IN_DRAW],
  ["main\n  #metal(colour = 1)", [["UNKNOWN_COLUMN", 'its columns are "name", "price"']]],
  ["main\n  #metal(price = 1, price = 2)", [["DUPLICATE_NAME", "a row must meet every condition, so keep only one"]]],
  ["$m = #metal\nmain\n  #[m.prise]", IN_CODE],
  ['$m = #metal\nmain\n  $m["prise"]', IN_CODE],
  ["$m = #metal\nmain\n  $m.prise", IN_TEXT],
  ["$m = #metal\nmain\n  $m.prise-like", IN_TEXT],
  ["main\n  $m=#metal $m.prise", IN_TEXT],
  ['$m = #metal(price = 1) else "none"\n$k = m\nmain\n  $k.prise', IN_TEXT],
  ["f($m, $n)\n  $m.prise#[n > 0 ? f(m, n - 1) : 0]\nmain\n  #f(#metal, 1)", IN_TEXT],
  ["f($m : metal)\n  $m.prise", IN_TEXT],
  ["#match f\n  $m => $m.prise\nmain\n  #metal|f", IN_TEXT],
  ['#match f\n  {"prise": $p} => $p\nmain\n  #metal|f', IN_CODE],
  ["$m = random() < 0.5 ? #metal : #wood\nmain\n  $m.grain $m.price $m.prise", IN_TEXT],
  ["$m = #metal\nmain\n  $m.com $m.price", []],
  ["$m = #metal\nmain\n  #{m.prise = 1}#[m.prise]", []],
  ['$m = #metal\nmain\n  #{m = {"prise": 1}}#[m.prise]', []],
  ["extern $m\n$k = m else #metal\nmain\n  #[k.prise]", []],
  ["main\n  #[10 | metal]", [["FUNC_NOT_FOUND", "it is a table, so name the column, as in #metal(name = …)"]]],

  ["main\n  #[toFixed(1, 2)]", [["FUNC_NOT_FOUND", 'did you mean "fixed"?']]],
  ['main\n  #["a".startsWith("a")]', [["FUNC_NOT_FOUND", 'did you mean "starts_with"?']]],
  ["main\n  #[mod(5, 2)]", [["FUNC_NOT_FOUND", "write a % b"]]],
  ["greet($x)\n  $x\nmain\n  #[gret(1)]", [["FUNC_NOT_FOUND", 'did you mean "greet"?']]],
  [
    "pet\n  owl\nmain\n  #[pet(1)]",
    [["FUNC_NOT_FOUND", "that generator has no parameters; write #pet, or declare it as pet($x)"]],
  ],
  ["greet($x, $y = 1)\n  $x\nmain\n  #greet", [["ARGUMENT_COUNT", "write #greet($x, $y)"]]],
  ["main\n  #[fixed(1)]", [["ARGUMENT_COUNT", undefined]]],
  [
    "f($x)\n  $k = x + 1\n  ^[k] a\nmain\n  #[available(f)]",
    [["ARGUMENT_COUNT", "give it a default, or let the weights read a top-level variable"]],
  ],
  ["f($x)\n  ^2 a$x\nmain\n  #[available(f)]", []],
  ["main\n  #[available(1)]", [["TYPE_MISMATCH", undefined]]],
  ["main\n  #[available(metl)]", [["UNDEFINED_NAME", 'did you mean "metal"?']]],
];

for (const [source, expected] of CASES) test(source, () => assert.equal(reported(source), expected));

const placed = (source) =>
  analyze(TABLES + source, { importer }).diagnostics.map(({ code, span }) => `${code} ${span.line - 6}:${span.column}`);

const barks = (cell) => `#table bark\n  who | line\n  Ada | ${cell}\n$name = "Bo"\n宠物\n  猫\nmain\n  #bark.line`;

const TAKEN_AS_TEXT = [
  ['$k = "price"\nmain\n  #metal[k]', ["INDEX_AS_TEXT 3:3"]],
  ['$k = "price"\nmain\n  #metal(name = "iron")[$k]', ["INDEX_AS_TEXT 3:3"]],
  ['main\n  a #metal["price"]', ["INDEX_AS_TEXT 2:5"]],
  ['main\n  #prop\n    $forms = {"f": "la"}\n  #forms["f"]', ["INDEX_AS_TEXT 4:3"]],
  ['$k = "price"\nv\n  x\nmain\n  #[#metal[k]] #metal\\[k] #metal[sic] #metal["x"] #metal[0] #v[k]', []],
  [barks("Hello, $name!"), ["MARKUP_IN_CELL 3:16"]],
  [barks("一只#宠物跑了"), ["MARKUP_IN_CELL 3:11"]],
  [barks("#(hi\\|ho) #[name]"), ["MARKUP_IN_CELL 3:9"]],
  [barks("\\$name #[name + 1]"), ["MARKUP_IN_CELL 3:16"]],
  [barks("\\$name \\#metal \\#(a\\|b) #fff #metallic $5 $i C# #(1)"), []],
  ['#import "barks.csv" as bark\n$name = "Bo"\nmain\n  #bark.line', ["MARKUP_IN_CELL 1:1"]],
  ['#import "barks.csv" as bark\nmain\n  #bark.line', []],
];

for (const [source, expected] of TAKEN_AS_TEXT) test(source, () => assert.equal(placed(source), expected));

test("in Genson, a hold around a draw by value keeps one row, even as the default of a parameter", () => {
  const own = { type: "ref", to: "$own" };
  const draw = { type: "draw", table: "metal", where: [{ column: "price", value: 1 }] };
  const params = [{ type: "var", name: "$own", value: { type: "expression", op: "hold", left: draw } }];
  const rows = ["tin", "zinc", "gold"].map((name) => [name, name === "gold" ? 9 : 1]);
  const decl = {
    metal: { type: "table", columns: ["name", "price"], rows },
    twice: { type: "layer", params, items: [[own, " ", own]] },
  };
  const module = { type: "module", decl, default: { type: "call", path: "twice", args: [] }, items: [] };
  assert.equal(textsOf(JSON.stringify(module), { filename: "a.json" }).sort(), ["tin tin", "zinc zinc"]);
});

test.run();
