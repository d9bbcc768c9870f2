// Parameters, tables, picks and finishing, as the parser reads them.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { highlight } from "../../compiler/front-ends/genlang/highlight.ts";
import { parse, show } from "./parsing.js";

const test = suite("GenLang for writers");

const PRELUDE = `g($a, $b = 1)
  x
问($a)
  x
#table t
  c | unit price | 价
  a | 1 | 2
#match m
  _ => a
plain
  x
$v = 1
`;

function clean(source) {
  const { module, diagnostics } = parse(source);
  assert.equal(diagnostics, []);
  return module;
}

const LINES = [
  ['#g("a", v + 1)|upper!', '(sequence (| (call g "a" (+ $v 1)) upper) "!")'],
  ["#问（“甲”，2）说", '(sequence (call 问 "甲" 2) "说")'],
  ['#"g"(1)', "(call g 1)"],
  ["#*2g(1)", "(repetition times:2 (call g 1))"],
  ['#(#g("|")|b)', '(option (call g "|") "b")'],
  ['#g(" // ") // note', '(call g " // ")'],
  ["#[g(1) + #g(2)]", "(+ (call g 1) (call g 2))"],
  ["#g (1)", '(sequence #g " (1)")'],
  ["#g\\(1)", '(sequence #g "(1)")'],
  ["#plain(s)", '(sequence #plain "(s)")'],
  ["#m(1)", "(call m 1)"],
  ["#t.c.", '(sequence #t.c ".")'],
  ["#t.c-like", '(sequence #t.c "-like")'],
  ["#t.价是", '(sequence #t.价 "是")'],
  ['#t."unit price"', "#t.unit price"],
  ['"#t." she said, "no"', String.raw`(sequence "\"" #t ".\" she said, \"no\"")`],
  ["#t\\.c #t.5", '(sequence #t ".c " #t ".5")'],
  ["#t.typo", "#t.typo"],
  ['#t(c = "a", "unit price" = v,).价', '(draw table:t where:(column:c "a") (column:unit price $v) column:价)'],
  ["#t（价＝2）", "(draw table:t where:(column:价 2))"],
  ["#[t(c = v == 1).c.m()]", "(match (draw table:t where:(column:c (== $v 1)) column:c) m)"],
  ["$v|fixed(2)|grouped", "(| (| $v fixed 2) grouped)"],
  ["$v|pad（3）", "(| $v pad 3)"],
  ["$v|grouped（大约）", '(sequence (| $v grouped) "（大约）")'],
  ["$v|words(s)", '(sequence (| $v words) "(s)")'],
  ["#[1 + #plain|words]", "(+ 1 (| #plain words))"],
  // These built before the functions were filters.
  ["#[1 + #plain|round]", "(| (+ 1 #plain) round)"],
  ["#(#plain|words|present)", '(option #plain "words" "present")'],
  ["#plain | json #plain.log", '(sequence #plain " | json " #plain ".log")'],
  ["$v.txt|split", '(sequence (member of:$v txt) "|split")'],
];

for (const [line, expected] of LINES)
  test(line, () => assert.is(show(clean(`${PRELUDE}main\n  ${line}`).items.at(-1).value.items.items), expected));

const FILES = [
  [
    'f($a : const str = "x", $b,)\n  y',
    '(item f (layer f params:(var $a varType:str const "x") (var $b) (option "y")))',
  ],
  ["问（$甲，$乙：num＝1）\n  y", '(item 问 (layer 问 params:(var $甲) (var $乙 varType:num 1) (option "y")))'],
  ['"a b"($x = " // ")\n  y', '(item a b (layer a b params:(var $x " // ") (option "y")))'],
  ["main\n  f($a)\n    y\n  z", '(item main (layer main (option (layer f params:(var $a) (option "y")) "z")))'],
  ["f($a)\n  b\n    y", '(item f (layer f params:(var $a) (option (layer b (option "y")))))'],
  [
    "#table t\n    n | p\n  ^3 a | 1.50\n      | \n  \\^b\\s|2 // c",
    "(table t columns:n p rows:a 1.5  null ^b  2 weights:3 1 1)",
  ],
  ["^[1] f($a = 1)\n  y", '(item f weight:1 (layer f params:(var $a 1) (option "y")))'],
  ["#table t\n  名｜价\n  #a $b｜1\n  #pick deck", "(table t columns:名 价 rows:#a $b 1 pick:(mode:deck))"],
  ["#table t\n  n\n  a｜b\\|c", "(table t columns:n rows:a｜b|c)"],
  ['#import "a" as a\n  #pick unique once', "(import a a pick:(mode:unique once))"],
  ["#pick once fresh 3 best", "pick:(mode:fresh best count:3 once)"],
  ["#finish depth 0\n#finish calls 5", "finish:(depth:0 calls:5)"],
  ["#match m\n  $名 =>\n    $名字\n    b", '(match m ((pattern bind:$名) to:(option (sequence $名 "字") "b")) scoped)'],
];

for (const [source, expected] of FILES) {
  test(source, () => {
    const module = clean(source);
    const items = module.items.map((item) => ({ type: "item", ...item }));
    assert.is(
      show({ ...module, items })
        .slice("(module ".length, -1)
        .trim(),
      expected,
    );
  });
}

test("a line that made sense as markup is still markup", () => {
  const sources = [
    "$n = 1\ncost($n)\n  $m = 2",
    "call($arg)\n  arg\n    x",
    "table\n  oak\n#table legs\n  spare\n    x",
    "#table legs\n  table\n    oak",
    "pick\n  axe\n#pick unique",
    "pick\n  axe\n#pick fresh 3 once",
    "finish\n  gloss\n#finish calls home",
    "hail\n  x\n#match hail\n  _ => y\n#hail(s)",
  ];
  for (const source of sources) {
    const { value } = clean(source).items.at(-1);
    assert.is((value.items.type ? value.items : value).type, "sequence", source);
  }
});

test("a call shows that a line has parameters", () => {
  assert.is(clean("$n = 1\ncost($n)\n  a\n    x\n#cost(2)").items[0].name, "cost");
});

const FAULTS = [
  ["f($a\n  x", "(", "never closed"],
  ["f($a $b)\n  x", "$", 'expected "," or ")"'],
  ["f($a, b)\n  x", "b", 'starts with "$"'],
  ["f($a =)\n  x", "=", "expected a default"],
  ["f($a :)\n  x", "$a :", "expected a type"],
  ["f($a = 1 +)\n  x", "+", "expected a value"],
  ["f($a : once num)\n  x", "$a : once num", 'remove "once"'],
  ["f($a):\n  x", ":", "remove it"],
  ["f ($a)\n  x", "x", 'no space before "("'],
  ["#g(1", "(", "never closed"],
  ["#g(1 2)", "2", "did not expect"],
  ["#g(a = 1)", "a =", "in the order of the parameters"],
  ['#plain("Ada")', '("Ada")', "give it parameters"],
  ["#t(s)", "s", '"\\(" is a plain parenthesis'],
  ['#t("a")', '"a"', 'expected "="'],
  ["#t(=1)", "=", "expected the name of a column"],
  ["#t(c > 1)", ">", 'write "="'],
  ["#t(c == 1)", "==", 'write "="'],
  ["#t(c = )", ")", "expected a value"],
  ["#t(c = 1 and d = 2)", "=", 'separate conditions with ","'],
  ["#t(c = 1", "(", "never closed"],
  ["#(#plain|pad(3)|b)", "|pad", "write #[#plain|pad(3)]"],
  ["#plain|fixd(2)", "|fixd", 'did you mean "fixed"?'],
  ["#table u", "#table u", "no lines under it"],
  ["#table u:\n  a\n  b", ":", "remove it"],
  ["#table u\n  a | b", "#table u", "no rows"],
  ["#table u\n  a | a\n  1 | 2", "a", "two columns"],
  ["#table u\n  | a | b |\n  | 1 | 2 |", "|", "only between the cells"],
  ["#table u\n  ^2 a\n  b", "^", "has no weight"],
  ["#table u\n  a | b\n  ---|---\n  1 | 2", "---|---", "needs no rule"],
  ["#table u\n  a | b\n  1", "1", '"b" has no cell'],
  ["#table u\n  a | b\n  1 | 2 | 3", "1 | 2 | 3", 'write "\\|"'],
  ["#table u\n  a | b\n  1｜2", "1｜2", "full-width"],
  ["#table u\n  a\n  ^[v] b", "^[", "cannot be computed"],
  ["#table u\n  #pick dek\n  a\n  b", "dek", 'did you mean "deck"?'],
  ["#table u\n  #pick deck\n  #pick cycle\n  a\n  b", "#pick cycle", "keep only one"],
  ["main\n  table\n    oak\n  #table u\n    a | b", "a | b", "hides the keyword"],
  ['#import "a" as a\n  b', "b", 'except a "#pick"'],
  ["#match n\n  1 => a\n    b", "b", 'end the line above with its "=>"'],
  ["#pick once", "#pick once", "does not say how"],
  ["#pick deck unique", "unique", "cannot be combined"],
  ["#pick best best", "best", "twice"],
  ["#pick deck 3", "3", 'only follow "fresh"'],
  ["#pick fresh 0", "0", "whole number"],
  ["#pick fresh 2.5", "2.5", "whole number"],
  ["#pick best uniqe", "uniqe", 'did you mean "unique"?'],
  ["#finish 12", "12", "#finish depth 12"],
  ["#finish depth", "depth", "whole number"],
  ["#finish depth -1", "-1", "whole number"],
  ["#finish depth 3\n#finish depth 4", "depth", "already has"],
  ["main\n  #finish depth 3", "#finish depth 3", "top level"],
];

for (const [lines, marked, words] of FAULTS) {
  test(`fault: ${lines}`, () => {
    const source = PRELUDE + lines;
    const [{ span, message, hint }, ...others] = parse(source).diagnostics;
    assert.equal([source.slice(span.start, span.end), others], [marked, []]);
    assert.match(`${message}: ${hint}`, words);
  });
}

test("columns, parameters and settings are highlighted, and cells are not", () => {
  const source = "#table t\n  c|d\n  ^2 #a|\\s\nf($a)\n  #pick fresh 2\n  #t(c=a).d#f(1)";
  const shown = highlight(source)
    .filter(({ kind }) => kind !== "punctuation" && kind !== "operator")
    .map(({ kind, start, end }) => `${kind} ${source.slice(start, end)}`);
  assert.is(
    shown.join(", "),
    "keyword #table, definition t, column c, column d, weight ^2, escape \\s, definition f, variable $a, keyword #pick, " +
      "keyword fresh, number 2, reference #t, column c, variable a, column d, reference #f, number 1",
  );
});

test.run();
