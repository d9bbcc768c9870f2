import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, failure, gives } from "./run.js";

const crew = {
  let: "crew",
  value: [
    { name: "Wu", age: 41, aboard: true, post: "deck" },
    { name: "Ida", age: 19, aboard: false, post: "galley" },
    { name: "Bo", age: 30, aboard: true, post: "deck" },
  ],
};

const refuses = (expression, outcome, text) => fails([{ return: expression }], outcome, text);

test("literals", () => {
  gives([
    ["[0x1f, 0o17, 0b11, 1_000, .5, 2e3, nil, null]", [31, 15, 3, 1000, 0.5, 2000, null, null]],
    [String.raw`['a\'\n', "\u9f99\x41\101", '\d']`, ["a'\n", "龙AA", "\\d"]],
    ["`\\n`", "\\n"],
    ["{a: 1, 'b c': 2, 3: 4, ('x' + 'y'): 5, not: 6,}", { a: 1, "b c": 2, 3: 4, xy: 5, not: 6 }],
    ["1 /* two */ + 2 // three", 3],
    ["let 金币 = 2; let b = 金币 * 3; b + 金币", 8],
  ]);
});

test("operators and their precedence", () => {
  gives([
    ["[1 + 2 * 3, 7 / 2, -7 % 3, 10 - 2 - 3, 2 ** 3 ** 2, -2 ^ 2, 2 ** -1, +3]", [7, 3.5, -1, 5, 512, -4, 0.5, 3]],
    [
      "[1 < 2 < 3, 3 > 2 > 2, 'a' < 'b', 1 == '1', [1, {a: 2}] == [1, {a: 2}], nil != 0]",
      [true, false, true, false, true, true],
    ],
    ["[true || 1 / 0, false and 1 / 0, !0, not true or true, 1 && 'a']", [true, false, true, true, true]],
    ["[false ? 1 : true ? 2 : 3, 0 ?: 4, true ?.5 : 1, if 1 > 2 { 1 } else if true { 2 } else { 3 }]", [2, 4, 0.5, 2]],
    ["[nil ?? 1, 0 ?? 1, nil ?? nil ?? -2, nil ?? 1 + 2]", [1, 0, -2, 3]],
    ["[2 in 1..3, 'a' in {a: nil}, 4 not in [4], 1 in nil]", [true, true, false, false]],
    [
      "['rope' contains 'op', 'rope' not contains 'x', 'rope' startsWith 'r', 'rope' endsWith 'r', 'r2' matches '\\\\d$']",
      [true, true, true, false, true],
    ],
    ["[[1, 2, 3][-1], [1, 2, 3][1:], [1, 2, 3][:-1], 'a😀c'[1], 'a😀c'[1:3]]", [3, [2, 3], [1, 2], "😀", "😀c"]],
    [
      "[{a: 1}.b, {a: nil}.a?.b.c.d, nil?.[0], {a: {b: 2}}?.a?.b, {}.__proto__, {}.constructor]",
      [null, null, null, 2, null, null],
    ],
  ]);
  for (const expression of ["'a' + 1", "nil + 1", "'2' * 2", "1 < 'a'", "-'a'", "[1].a"])
    refuses(expression, "run TYPE_MISMATCH");
  refuses("1 + input.a.b", "run NIL_ACCESS", "input.a.b");
});

test("pipes and predicates", () => {
  const rows = [
    ["crew | filter(.aboard) | map(.name) | sort()", ["Bo", "Wu"]],
    ["crew | len() > 2", true],
    ["crew | first().name", "Wu"],
    ["'a' | upper", "A"],
    ["map(crew, {#.age + #index})", [41, 20, 32]],
    ["map(crew, {n: .name})[0]", { n: "Wu" }],
    ["map([[1, 2], [3]], sum(#, # * 2))", [6, 6]],
    ["map(['a'], upper)", ["A"]],
    [
      "[all(crew, .age > 18), any(crew, .age > 50), none(crew, .age > 50), one(crew, !.aboard), all([], false)]",
      [true, false, true, true, true],
    ],
    ["any([1, 0], 1 / # > 0)", true],
    ["[count(crew, .aboard), count([true, false]), sum(crew, .age), sum([])]", [2, 1, 90, 0]],
    [
      "[find(crew, .aboard).name, findLast(crew, .aboard).name, find(crew, .age > 99), findLast([], true)]",
      ["Wu", "Bo", null, null],
    ],
    ["[findIndex(crew, .age < 20), findLastIndex(crew, .aboard), findIndex(crew, false)]", [1, 2, -1]],
    ["[reduce(1..4, #acc * #), reduce(crew, #acc + .age, 10), reduce([], #acc)]", [24, 100, null]],
    ["sortBy(crew, .post, 'desc') | map(.name)", ["Ida", "Wu", "Bo"]],
    ["sortBy(crew, 'age') | map(.name)", ["Ida", "Bo", "Wu"]],
    ["groupBy(1..5, # % 2)", { 0: [2, 4], 1: [1, 3, 5] }],
    ["keyBy(crew, .post).deck.name", "Bo"],
    [
      "[flatMap([1, 2], [#, [#]]), partition(1..3, # > 1)]",
      [
        [1, [1], 2, [2]],
        [[2, 3], [1]],
      ],
    ],
  ];
  gives(rows, [crew]);
  refuses("1 | 2", "compile SYNTAX", "2");
  refuses(".name", "compile UNDEFINED_NAME");
});

test("higher-order functions take lambdas", () => {
  gives([
    [
      "[filterFn(1..6, fn(n) => n % 3 == 0), rejectFn(1..3, fn(n) => n > 1), mapFn([5, 6], fn(n, i) => n * i)]",
      [[3, 6], [1], [0, 6]],
    ],
    ["reduceFn(['a', 'b'], fn(all, x) => x + all, '!')", "ba!"],
    ["[findFn(1..5, fn(n) => n > 3), everyFn([1], fn(n) => n > 1), someFn([1], fn(n) => n > 0)]", [4, false, true]],
    ["[takeWhileFn([1, 5, 2], fn(n) => n < 3), dropWhileFn([1, 5, 2], fn(n) => n < 3)]", [[1], [5, 2]]],
    ["sortFn([3, 9, 1, 7, 5], fn(a, b) => a > b)", [9, 7, 5, 3, 1]],
    ["sortFn([21, 12, 11, 22, 3], fn(a, b) => a % 10 - b % 10)", [21, 11, 12, 22, 3]],
    ["[sortFn(['ccc', 'a', 'bb'], fn(s) => len(s)), sortFn([], fn(a, b) => 0)]", [["a", "bb", "ccc"], []]],
  ]);
});

test("a variable may share its name with a function", () => {
  gives([["sum([sum, count([true])])", 4]], [{ let: "sum", expr: "first([3])" }]);
});

test("a fault points to its column within the string, past any escapes", () => {
  const source = String.raw`{"steps": [
  {"return": "\"\u9f99\\n\" + lenn(1)"}]}`;
  const { span, hint } = failure(source);
  assert.equal([span.line, span.column, hint], [2, 31, 'did you mean "len"?']);
  refuses("1 + * 2", "compile SYNTAX", "*");
  refuses("max(1, (2)", "compile SYNTAX", "(");
  refuses("1 +", "compile SYNTAX", "+");
  refuses("'a' + 'b", "compile SYNTAX", "'");
  refuses("1 @ 2", "compile SYNTAX", "@");
  refuses("", "compile SYNTAX", '""');
  refuses("1e999", "compile SYNTAX");
  refuses("upper()", "compile ARGUMENT_COUNT");
  refuses("crypto.sha3('a')", "compile FUNC_NOT_FOUND", "crypto.sha3");
  refuses("2 + 6 / (1 - 1)", "run DIVISION_BY_ZERO", "6 / (1 - 1)");
  assert.match(failure([{ log: "Hello there" }]).hint, "quotes");
});

test.run();
