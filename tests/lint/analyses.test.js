import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { createImporter } from "../../node/files/importer.js";
import { importerOf } from "../resolve/analysis.js";
import { findings, found } from "./checking.js";

const test = suite("check: analyses");

const matcher = (...arms) => `#match m\n  ${arms.join("\n  ")}\nmain\n  #(1|2)|m`;
const metals = "#table metal\n  name | price\n  iron | 10\n  gold | 90\n";
const explosive = "main\n  #s\ns\n  #s#s#s\n  x";
const tracery = { filename: "g.json" };
const library = { importer: importerOf({ "lib.gl": "$spare = 1\nmain\n  a\nother\n  b\n  b" }) };

/** A name, a source, what is found, and the options. */
const CASES = [
  ["a generator that nothing uses", "main\n  hi\nspare\n  x", ["UNUSED_GENERATOR 3"]],
  ["only the head of an unused group", "main\n  hi\nleaf\n  x\nhead\n  #leaf", ["UNUSED_GENERATOR 5"]],
  ["an unused cycle, once", "main\n  hi\nleaf\n  x\na\n  #b\n  #leaf\nb\n  #a\n  y", ["UNUSED_GENERATOR 5"]],
  ["without main, what nothing mentions is an entry", "a\n  #c\nb\n  y\nc\n  z", []],
  ["an entry of the host", "main\n  hi\nshop\n  #item\nitem\n  x", [], { entries: ["shop"] }],
  ["a generator that a string may name", 'extern $which = "a"\nmain\n  #[&which]\na\n  x', []],
  ["a reference names only its own", "$r = *a\nmain\n  #[&r]\na\n  x\nb\n  y", ["UNUSED_GENERATOR 6"]],
  ["a use through a path, a variable or a type", "$p = a\n$q : b\nmain\n  $p$q#c.d\na\n  x\nb\n  y\nc\n  d\n    z", []],
  ["a library's top level is for others", '#import "lib.gl" as lib\n#lib', ["DUPLICATE_OPTION 6"], library],
  ["variables that are never read", "$n = 0\nmain\n  #{m = 1; m++}x", ["UNUSED_VARIABLE 1", "UNUSED_VARIABLE 3"]],
  ["a binding that is never read", "main\n  $p=#(a|b) left", ["UNUSED_VARIABLE 2"]],
  ["variables of the host", "extern $a\n$c = 0\nmain\n  #prop\n    $b = 1\n  #{c++}x", []],
  ["a parameter that nothing reads", "f($a, $b, $c = a)\n  $c\nmain\n  #f(1, 2)", ["UNUSED_VARIABLE 1"]],
  ["a generator with parameters that nothing calls", "main\n  hi\nf($a)\n  $a", ["UNUSED_GENERATOR 3"]],
  ["without main, it is for the host", "f($a)\n  $a#g(1)\ng($a)\n  $a\nh($a)\n  $a", []],
  ["one among options is no option", "main\n  hi\n  f($a)\n    $a\n    #f(a)", ["UNUSED_GENERATOR 3"]],
  ["a default is no constant", "f($a = 0)\n  ^[a] x\n  y\nmain\n  #f(1)", []],
  ["a table that nothing draws from", `${metals}main\n  hi`, ["UNUSED_GENERATOR 1"]],
  ["a table that only an unused generator draws from", `${metals}main\n  hi\nspare\n  #metal`, ["UNUSED_GENERATOR 7"]],
  ["a table within a generator", "main\n  #table t\n    a | b\n    x | y\n  hi", ["UNUSED_GENERATOR 2"]],
  ["a draw that no row fits", `${metals}main\n  #metal(name = "Iron")`, ["NEVER_MATCHES 6"]],
  ["conditions that no one row meets", `${metals}main\n  #metal(name = "iron", price = 90)`, ["NEVER_MATCHES 6"]],
  [
    "draws that fit, may fit or have an else",
    `${metals}extern $p = 1\nmain\n  #metal(price = "10") #metal(price = p) #[#metal(price = 1) else "none"]`,
    [],
  ],
  ["best among options without conditions", "main\n  #pick best\n  ^2 a\n  b", ["POINTLESS_PICK 2"]],
  ["best with a condition", "extern $x\nmain\n  #pick best\n  ^[x] a\n  b", []],
  ["one line to say once", "extern $x\nmain\n  #pick unique\n  Hi $x", []],
  ["a spent choice ends a recursion", "main\n  #pick unique\n  a#main\n  b#main", []],
  ["an argument may end a recursion", "f($n)\n  ^[n] #f(n - 1)#f(n - 1)\n  .\nmain\n  #f(3)", []],
  ["an argument alone ends none", "f($n)\n  #f(n - 1)\nmain\n  #f(3)", ["NEVER_ENDS 1"]],
  ["explosive recursion with an argument", "f($n)\n  #f(n)#f(n)#f(n)\n  $n\nmain\n  #f(3)", ["EXPLOSIVE_RECURSION 1"]],
  ["finishing at a depth", `#finish depth 9\n${explosive}`, []],
  ["finishing after some calls", `#finish calls 50\n${explosive}`, []],
  ["finishing as an option", explosive, [], { finish: { depth: 200 } }],
  ["finishing cannot end what has no end", "#finish depth 3\nmain\n  a#main\n  b#main", ["NEVER_ENDS 2"]],
  ["a faulty line may hold the use", "$n = 1\nmain\n  #[n + #a\na\n  x", ["SYNTAX 3"]],

  ["a weight of 0", "main\n  ^0 a\n  #(^0 b|c)", ["NEVER_DRAWN 2", "NEVER_DRAWN 3"]],
  [
    "a weight that works out to 0",
    "$k = 2\n$j = k - 2\nmain\n  ^[j] a\n  ^[k > 5] b\n  ^[k] c",
    ["NEVER_DRAWN 4", "NEVER_DRAWN 5"],
  ],
  [
    "weights that may change",
    "extern $a = 0\n$b = 0\n$c : num\nmain\n  ^[a] x\n  ^[b] y\n  ^[c] z\n  ^[randint(0, 1)] #{b++}w",
    [],
  ],
  ["a generator of weight 0 that is called", "main\n  ^0 inner\n    x\n  #inner!", []],
  [
    "dead branches",
    "main\n  #if 1 > 2\n    a\n  #elif true\n    b\n  #else\n    c",
    ["NEVER_DRAWN 2", "NEVER_DRAWN 6"],
  ],
  ["a top-level template beside main", "main\n  a\nHello #(x|y)", ["NEVER_DRAWN 3"]],

  ["repeated text", "main\n  a\n  b\n  ^2 a", ["DUPLICATE_OPTION 4"]],
  [
    "repeated markup, however it is spelt",
    'main\n  #a!\n  #"a"!\n  #(x|y|x)\na\n  z',
    ["DUPLICATE_OPTION 3", "DUPLICATE_OPTION 4"],
  ],
  ["repeats in NFC", "main\n  caf\u00e9\n  cafe\u0301", ["DUPLICATE_OPTION 3"]],
  ["a deck may repeat a card", "main\n  #pick deck\n  a\n  a", []],
  ["one text for two occasions", "extern $a\nextern $b\nmain\n  ^[a] x\n  ^[b] x", []],
  ["repeats in Genson", '{"type": "option", "items": [\n"a",\n"a"]}', ["DUPLICATE_OPTION 3"], tracery],

  ["an arm after a catch-all", matcher("$x => a", "1 => b"), ["UNREACHABLE_ARM 3"]],
  [
    "an arm whose alternatives are all taken",
    matcher("1 => a", "x | 2 => b", "2 | 1 => c", "1 | 3 => d"),
    ["UNREACHABLE_ARM 4"],
  ],
  [
    "ranges",
    matcher("1..5 => a", "4..9 => b", "7 => c", "2..8 => d", "10..12 => e", "9..10 => f"),
    ["UNREACHABLE_ARM 4", "UNREACHABLE_ARM 5"],
  ],
  [
    "several arguments",
    matcher("1, _ => a", "_, 2 => b", "3, 2 => c", "2, 1 => d", "1 => e"),
    ["UNREACHABLE_ARM 4", "UNREACHABLE_ARM 6"],
  ],
  [
    "lists and maps",
    matcher("[1, $x] => a", "[1, 2] => b", "[1] => c", '{"k": _} => d', '{"j": 1, "k": 2} => e'),
    ["UNREACHABLE_ARM 3", "UNREACHABLE_ARM 6"],
  ],
  ["guards and repeated names take only some", matcher("$x if x > 1 => a", "$x, $x => b", "2, 3 => c"), []],
  ["a guard that never holds", matcher("_ if 1 > 2 => a"), ["UNREACHABLE_ARM 2"]],

  [
    "overlapping ranges",
    "#domain D\n  5-9 = a\n  1-5 = b\n  10, 12 = c\n  7 = d\n#[D(1)]",
    ["OVERLAPPING_RANGE 3", "OVERLAPPING_RANGE 5"],
  ],
  ["a blank option", "main\r\n  a\r\n\r\n  b\r\n", ["BLANK_OPTION 3"]],
  [
    "empty options that are meant, and layout",
    'main\n  a\n  ""\n  ^2\n  #(|b)\n\n  // more\n  c\n\nx #main',
    ["NEVER_DRAWN 10"],
  ],

  ["Tracery's repeats and placeholders", '{"origin": ["[a:x,y]#a#", "b", "b"], "a": [""]}', [], tracery],
  [
    "Tracery's unused symbols and pushes",
    '{"origin": "[a:x,y]b",\n"spare": "c"}',
    ["UNUSED_VARIABLE 1", "UNUSED_GENERATOR 2"],
    tracery,
  ],

  ["a comment on the line", "main\n  a\n  a // genvm-ignore DUPLICATE_OPTION: twice\n  a", ["DUPLICATE_OPTION 4"]],
  [
    "a comment above a block",
    "// genvm-ignore BLANK_OPTION, UNDEFINED_NAME\nmain\n  #b#no\n\n  c\nb\n  #no",
    ["UNDEFINED_NAME 7"],
  ],
  ["a comment before a blank option", "main\n  a // genvm-ignore\n\n  b\n\n  c", ["BLANK_OPTION 5"]],
  ["a comment for another code", "main\n  #no // genvm-ignore NEVER_DRAWN", ["UNDEFINED_NAME 2"]],
  ["a comment for the file", "main\n  #main\n/* genvm-ignore-file NEVER_ENDS */", []],
  ["text is no comment", "main\n  #no \\// genvm-ignore", ["UNDEFINED_NAME 2"]],
  ["the compiler's errors stay", "main\n  #[ // genvm-ignore", ["SYNTAX 2"], { ignore: ["SYNTAX"] }],
  [
    "comments in JSON5",
    "{origin: '#no#', // genvm-ignore\n// genvm-ignore\na: 'x',\nb: ' // genvm-ignore'}",
    ["UNUSED_GENERATOR 4"],
    tracery,
  ],
  ["a code that is ignored everywhere", "main\n  #no\n  #no", ["DUPLICATE_OPTION 3"], { ignore: ["UNDEFINED_NAME"] }],
];

for (const [name, source, expected, options] of CASES) {
  test(name, () => {
    assert.equal(found(source, options), expected);
    for (const { code, hint } of findings(source, options)) assert.ok(hint || code === "UNDEFINED_NAME", code);
  });
}

test("a silenced warning does not fail a strict build", () => {
  assert.equal(compile("main\n  #no // genvm-ignore UNDEFINED_NAME", { strict: true }).warnings, []);
  assert.throws(() => compile("main\n  #no", { strict: true }));
});

test("the examples are clean", () => {
  const folder = join(import.meta.dirname, "../../examples");
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(gl|jsonc?)$/.test(name));
  assert.ok(names.length > 0);
  for (const filename of names.map((name) => join(folder, name))) {
    assert.equal(
      found(readFileSync(filename, "utf8"), { filename, importer: createImporter(filename, {}) }),
      [],
      filename,
    );
  }
});

test.run();
