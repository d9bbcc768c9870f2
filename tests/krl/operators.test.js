import { readFileSync } from "node:fs";
import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Fault } from "../../runtime-lib/fault.js";
import { fromHost } from "../../runtime-lib/host-values.js";
import { KRL_BUILTINS } from "../../runtime-lib/krl/index.js";
import { emptyState } from "../../runtime-lib/krl/state.js";
import { within } from "../../runtime-lib/krl/turn.js";
import { Pattern } from "../../runtime-lib/krl/values.js";
import { SCALE } from "../fuzzing.js";
import { fails, functionOf, gives, refusalOf } from "./expressions.js";
import { inEveryMode, ruleset } from "./samplers.js";

const test = suite("KRL's operators");

test("every example of the reference gives what it says", () => {
  const page = readFileSync(new URL("../../docs/krl.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/^\| Example .*\n.*\n((?:\|.*\n)+)/gm)].flatMap(([, table]) =>
    table.trim().split("\n"),
  );
  assert.ok(rows.length > 50);
  const cells = rows.map((row) => /^\| `(.*?)` \| `(.*?)` \|/.exec(row));
  gives(cells.map(([, example, value]) => [example.replaceAll("\\|", "|"), JSON.parse(value)]));
});

test("infix operators convert their operands", () => {
  gives([
    [
      '[null + 1, true + 1, [1] + {}, re#a#ig + "", uc + ""]',
      ["null1", "true1", "[Array][Map]", "re#a#gi", "[Function]"],
    ],
    ['[[1, 2] * " 3 ", "0x10" - true, null - 1, -7 % 2, +"1"]', [6, 15, -1, -1, "1"]],
    ['[null < 1, "a" < 1, [1, 2] > 1, "" <=> 0]', [true, false, true, 0]],
    [
      '[{"a": 1, "b": 2} == {"b": 2, "a": 1}, [re#a#] == [re#a#], re#a# == re#a#i, 0 == null]',
      [true, true, false, false],
    ],
    ['[{"a": null} >< "a", {"a": {"b": 1}} >< ["a", "b"], [[1]] >< [1], "abc" >< "a"]', [true, true, true, false]],
  ]);
  assert.ok(Object.is(functionOf("-x")(0), 0));
  assert.equal(functionOf("[x.isnull(), x == null, x.typeof()]")(Number.NaN), [true, true, "Null"]);
  fails([
    ['"a" - 1', "TYPE_MISMATCH"],
    ["-re#a#", "TYPE_MISMATCH"],
    ['"1e308" * 10', "INVALID_ARGUMENT"],
    ['(1).as("Map")', "TYPE_MISMATCH"],
  ]);
});

test("paths read and change copies", () => {
  gives([
    ['[[1]{"length"}, "abc"[0], null{"a"}, {"a": 1}{[]}, [1]["00"]]', [null, null, null, null, null]],
    ['{"a": [1]}.put(["a", 1], 2)', { a: [1, 2] }],
    ['{"a": [1]}.put(["a", 2], 2)', { a: { 0: 1, 2: 2 } }],
    ['{"a": [1]}.set(["a", 2], 2)', { a: [1, null, 2] }],
    ['null.set(["a", 1600000000], 2)', { a: { 1600000000: 2 } }],
    ['[[1, 2].put([3]), null.put("a", 1), {}.put(5), {}.put("a", null)]', [[3, 2], null, 5, { a: null }]],
    [
      '[{"a": {"b": 1}}.delete(["a", "b"]), [1, 2].delete(0), {"a": 1}.delete(["a", "b"])]',
      [{ a: {} }, [null, 2], { a: 1 }],
    ],
    ['m = {"a": {"b": 1}}; n = m.put(["a", "b"], 2); [m, n]', [{ a: { b: 1 } }, { a: { b: 2 } }]],
    ['{"b": 0, "10": 0, "9": 0, "a": 0}.keys()', ["9", "10", "b", "a"]],
  ]);
});

test("the names of JavaScript's own properties are ordinary keys", () => {
  gives([
    ['[{}{"constructor"}, {} >< "toString", {}{["__proto__", "valueOf"]}]', [null, false, null]],
    ['{}.put(["__proto__", "a"], 1).encode()', '{"__proto__":{"a":1}}'],
    ['<<{"__proto__": 1}>>.decode().keys()', ["__proto__"]],
    ['["__proto__", "hasOwnProperty"].collect().keys()', ["__proto__", "hasOwnProperty"]],
    ['[2, 1].sort("constructor")', [1, 2]],
  ]);
});

test("text counts whole characters", () => {
  gives([
    ['["a😀b".length(), "a😀b".substr(1, 1), "😀b".split(""), "😀".ord().chr()]', [3, "😀", ["😀", "b"], "😀"]],
    ["[(55296).chr(), (-1).chr()]", [null, null]],
    ['["abc".substr(5), "abc".substr("x"), "abc".substr(-1, 2), "abcd".substr(3, -3)]', ["", "abc", "a", "bc"]],
    [String.raw`["$&".sprintf("%s%s \\%s %d"), [1].sprintf("%s"), (1).sprintf()]`, ["$&$& %s %d", "%s", ""]],
    ['[[1, uc, re#a#].encode(), {"a": [1]}.encode(1)]', ['[1,"[Function]","re#a#"]', '{\n "a": [\n  1\n ]\n}']],
    [
      '["false".as("Boolean"), (255).as("Hex"), "0xff".typeof(), "a/".as("RegExp") + ""]',
      [false, "ff", "Hex", "re#a\\/#"],
    ],
  ]);
});

test("lists at their edges", () => {
  gives([
    ['[(1).range(1), (1).range(), "a".range(2), (0.5).range(2)]', [[1], [], [], [0.5, 1.5, 2.5]]],
    ["[[0, 1, 2].slice(2, 1), [0, 1].slice(0, 2), [0, 1].slice(), [0, 1].slice(null)]", [[1, 2], [], [0, 1], [0]]],
    ["[[0, 1, 2].splice(1, -1), [0, 1].splice(9, 0, [7, 8]), [0].splice(0, 1, null)]", [[0], [0, 7, 8, 1], [null]]],
    ["[(1).head(), (1).tail(), [].head(), (1).append(2, 3, 4, 5, 6, 7, 8).length()]", [1, [], null, 8]],
    ['[[{"a": 1}, {"a": 2}, {"a": 1}].duplicates(), [3, 1, "b"].once()]', [[{ a: 1 }], [1, 3, "b"]]],
    [
      "[[1, 1, 2].intersection(1), [1, 1, 2].difference(2), [1, 2].has([2, 3]), [re#a#, re#b#, re#a#].unique().length()]",
      [[1], [1, 1], false, 2],
    ],
  ]);
});

test("operators call functions of every kind", () => {
  gives([
    ['["a", "b"].map(function(v, i, all) { v + i + all.length() })', ["a02", "b12"]],
    ['{"a": [], "b": 0}.filter()', { a: [] }],
    ["n = 10; [[1], [2, 3]].map(function(xs) { xs.map(function(v) { v + n + xs.length() }) })", [[12], [14, 15]]],
    [
      '[[].all(uc), [].any(uc), [1, "a"].any(function(v) { -v }), [0].none(), [0].notall()]',
      [true, false, true, true, true],
    ],
    [
      "add = function(a, b, i) { a + b * i }; [[].reduce(add), [].reduce(add, null), [5, 6, 7].reduce(add)]",
      [0, null, 25],
    ],
    [
      "[[1, 2], 3].pairwise(function(a, b) { [a, b] })",
      [
        [1, 3],
        [2, null],
      ],
    ],
    ['["bb", "a", "ab", "c"].sort(function(a, b) { a.length() - b.length() })', ["a", "c", "bb", "ab"]],
    [
      '["numeric", function(a, b) { a < b }].map(function(by) { [9, 10].sort(by) })',
      [
        [9, 10],
        [10, 9],
      ],
    ],
    ['"ab".sort(function(a, b) { 0 })', "ab"],
    [
      '"😀a1b".replace(re#([a-z])(\\d)?#g, function(m, l, d, at, s) { <<(#{l}#{d}#{at}#{s})>> })',
      "😀(a11😀a1b)(bnull3😀a1b)",
    ],
    ['"ab".replace(re#x*#g, function() { "-" })', "-a-b-"],
  ]);
  fails([
    ["null.map(uc)", "TYPE_MISMATCH"],
    ["[1].map(5)", "TYPE_MISMATCH"],
    ["[1].map(send_directive)", "TYPE_MISMATCH"],
    ["{}.reduce(uc)", "TYPE_MISMATCH"],
    ["[[1]].pairwise(uc)", "INVALID_ARGUMENT"],
  ]);
});

test("an operator is a value, and takes arguments by name", () => {
  gives([
    ['[["a"].map(uc), [1.5].map(math:int), uc.typeof(), send_directive.typeof()]', [["A"], [1], "Function", "Action"]],
    [
      'p = put; [p({}, {"a": 1}), p({}, "a", null), p(toSet = 1, val = {}, path = "b")]',
      [{ a: 1 }, { a: null }, { b: 1 }],
    ],
    ["r = reduce; [r([], uc), r([], uc, 5)]", [0, 5]],
    ['[[1, 2].join(str = "-"), "abc".substr(len = 2)]', ["1-2", "ab"]],
    ["keys = 5; [keys, {}.keys()]", [5, []]],
  ]);
  assert.is(refusalOf('[1].join(separator = "-")').code, "UNDEFINED_NAME");
  gives([['"a".uc(1)', "A"]]);
});

test("klog and defaultsTo write to the host's log", () => {
  const lines = [];
  const modules = { log: { write: (...line) => void lines.push(line) } };
  const run = functionOf('[x.klog(), uc.klog("f")("a"), x.defaultsTo(1, "unused"), null.defaultsTo(2, "none")]', {
    modules,
  });
  assert.equal(run(0), [0, "A", 0, 2]);
  assert.equal(lines, [
    ["klog", "klog", 0],
    ["klog", "f", "[Function]"],
    ["debug", "[DEFAULTSTO] none", 2],
  ]);
});

test("an action of the library can be passed on", () => {
  const source =
    'global { twice = defaction(act) { every { act("a"); act("b"); } } } rule r { select when a b twice(send_directive) }';
  inEveryMode(source, (sampler) =>
    assert.equal(
      sampler.signal("a", "b").map(({ name }) => name),
      ["a", "b"],
    ),
  );
});

test("large results and long work end at a limit", () => {
  const long = '(1).range(300).join("")';
  fails([["(0).range(1000000000000)", "OUTPUT_SIZE_LIMIT"]]);
  fails(
    [
      [`(1).range(300).join(${long})`, "OUTPUT_SIZE_LIMIT"],
      [`${long}.replace(re##g, "$'")`, "OUTPUT_SIZE_LIMIT"],
      [`${long}.sprintf((1).range(300).join("%s"))`, "OUTPUT_SIZE_LIMIT"],
      ["(1).range(40).reduce(function(xs) { xs.append(xs) }, [1])", "OUTPUT_SIZE_LIMIT"],
      ["(1).range(150).reduce(function(xs) { [xs] }, []).encode(10)", "OUTPUT_SIZE_LIMIT"],
      ["{}.put((1).range(300), 1)", "NESTING_LIMIT"],
    ],
    { limits: { maxOutput: 100_000 } },
  );
  const limits = { maxSteps: 2000 };
  fails([["(1).range(20000).sort().length()", "STEP_LIMIT"]], { limits });
  assert.is(functionOf("(1).range(20000).length()", { limits })(), 20_000);
});

test("a ruleset's own function hides an operator", () => {
  const source =
    'meta { shares f } global { length = function(x) { "mine" } f = function() { [[1].length(), [1].map(length)] } }';
  assert.equal(ruleset(source).sampler().query("f"), ["mine", ["mine"]]);
});

test("whatever it is given, a function of the library throws only faults", () => {
  const words = ["", "a", "0", "(", "$1", "%s", "2031-05-06", "Hex", "RegExp", "md5", "* * * * *", "[1", "😀"];
  const numbers = [0, 1, -1, 0.5, 1e308, -1e308, 2 ** 53, Number.NaN, Number.POSITIVE_INFINITY];
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(null, true, ...words, ...numbers),
      fc.array(tie("data"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("a", "0", "id", "months"), tie("data")),
    ),
  }));
  const value = fc.oneof(
    { weight: 9, arbitrary: data.map((each) => fromHost(each)) },
    { weight: 1, arbitrary: fc.constant(new Pattern("(a)|", "g", true)) },
  );
  const context = { maxOutput: 10_000, charge() {}, below: () => 0, fraction: () => 0.5 };
  const names = Object.keys(KRL_BUILTINS).filter((name) =>
    /^(op|each|time|math|random|schedule)\.|^\W+$|^(like|cmp|captures|negate|text)$/.test(name),
  );
  for (const name of names) {
    const { arity, run } = KRL_BUILTINS[name];
    const property = fc.property(fc.array(value, { minLength: arity[0], maxLength: Math.min(arity[1], 4) }), (args) => {
      try {
        assert.is.not(
          within({ request: { state: emptyState(), time: 0 } }, () => run(args, context)),
          undefined,
          name,
        );
      } catch (error) {
        if (!(error instanceof Fault)) throw new Error(name, { cause: error });
      }
    });
    fc.assert(property, { seed: 17, numRuns: 100 * SCALE });
  }
});

test.run();
