import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BUILTINS, FUNCTION_NAMES } from "../../compiler/callables.js";
import { Fault } from "../../runtime-lib/fault.js";
import { countOf, weightOf } from "../../runtime-lib/operators.js";
import { fromGenerated, printNumber } from "../../runtime-lib/printing.js";
import { below, fraction, sampleKey } from "../../runtime-lib/random.js";
import { DomainValue, Reference } from "../../runtime-lib/values.js";
import { anyValue, attempt, call, callWithin, color, list, makeContext, map, outcome } from "./values.js";

const show = (value) => inspect(value, { depth: null, breakLength: Infinity });

/** Each row is a call, then its result or the code of its fault. */
function examples(title, rows) {
  test(title, () => {
    for (const row of rows) {
      const found = call(...row.slice(0, -1));
      assert.ok(isDeepStrictEqual(found, row.at(-1)), `${show(row)} gave ${show(found)}`);
    }
  });
}

examples("numbers print with 15 digits, and safe integers in full", [
  ["str", 0.1 + 0.2, "0.3"],
  ["str", 1 / 3, "0.333333333333333"],
  ["str", -0, "0"],
  ["str", 2 ** 53 - 1, "9007199254740991"],
  ["str", 2 ** 53, "9007199254740990"],
  ["str", 1e21, "1e+21"],
  ["str", 1.5e-7, "1.5e-7"],
  ["str", Number.MAX_VALUE, "1.79769313486232e+308"],
  ["str", call("*", 1e308, -10), "-Infinity"],
  ["str", call("-", Infinity, Infinity), "NaN"],
]);

examples("other values print", [
  ["str", null, "None"],
  ["str", false, "false"],
  ["str", list(1, list("a", null), list()), "1, a, None, "],
  ["str", map({ hp: 3, bag: list(1, 2) }), "{hp: 3, bag: 1, 2}"],
  ["str", color(3), "green"],
  ["str", color(5), "5"],
  ["str", new Reference("animal.cat"), "animal.cat"],
]);

examples("arithmetic", [
  ["+", "1", 2, "12"],
  ["+", null, "a", "Nonea"],
  ["+", null, true, 1],
  ["+", list(1), list(2), list(1, 2)],
  ["+", list(1), 2, "TYPE_MISMATCH"],
  ["+", 1, color(1), color(2)],
  ["+", color(1), "!", "red!"],
  ["-", color(1), 3, color(-2)],
  ["add", "1", 2, 3],
  ["*", color(2), "007", 14],
  ["*", "", 2, "TYPE_MISMATCH"],
  ["*", "Infinity", 2, "TYPE_MISMATCH"],
  ["neg", "cat", "TYPE_MISMATCH"],
  ["%", -7, 3, -1],
  ["%", 7, 0, "DIVISION_BY_ZERO"],
  ["/", 7, null, "DIVISION_BY_ZERO"],
]);

examples("equality and order", [
  ["==", "3", 3, true],
  ["==", 3, "3.0", false],
  ["==", 0.1 + 0.2, 0.3, false],
  ["==", null, 0, false],
  ["==", true, "true", false],
  ["==", list(1, list("2")), list("1", list(2)), true],
  ["==", list(1), list(1, 1), false],
  ["==", map({ a: 1, b: 2 }), map({ b: 2, a: 1 }), true],
  ["==", map({ a: null }), map({ b: null }), false],
  ["==", "green", color(3), true],
  ["==", color(3), "3", true],
  ["==", color(3), color(4), false],
  ["==", color(1), new DomainValue({ name: "Size", ranges: [] }, 1), false],
  ["!=", new Reference("a"), new Reference("a"), false],
  ["<", "\uffff", "😀", true],
  ["<", "😀", "😁", true],
  ["<", "a", "ab", true],
  [">=", "a", "a", true],
  ["<", "10", "9", true],
  ["<", "10", 9, false],
  ["<", "cat", 9, "TYPE_MISMATCH"],
  ["<=", NaN, NaN, false],
]);

examples("truth", [
  ...[false, null, 0, -0, "", list(), color(0)].map((value) => ["truthy", value, false]),
  ...[true, "0", " ", NaN, list(0), map({}), color(1)].map((value) => ["truthy", value, true]),
]);

examples("indexes", [
  ["index", list("a", "b"), 1.5, "b"],
  ["index", list("a", "b"), 2, "INDEX_OUT_OF_BOUNDS"],
  ["index", list("a", "b"), -1, "INDEX_OUT_OF_BOUNDS"],
  ["index", list("a"), "length", "TYPE_MISMATCH"],
  ["index", "ab", 0, "a"],
  ["index", "ab", "key", "TYPE_MISMATCH"],
  ["index", 12, 0, "TYPE_MISMATCH"],
  ["index", map({ 1: "one" }), 1, "one"],
  ["index", map({}), "constructor", null],
]);

examples("functions", [
  ["randint", 1, 6, 6],
  ["rand_int", 0.5, 2.5, 2],
  ["randint", 3, 2, "INVALID_ARGUMENT"],
  ["randint", -(2 ** 52), 2 ** 52, "INVALID_ARGUMENT"],
  ["choose", list(1, 2), 2],
  ["choose", list(), "INDEX_OUT_OF_BOUNDS"],
  ["len", "好👍", 2],
  ["len", null, 0],
  ["len", 123, 3],
  ["len", map({ a: 1 }), 1],
  ["num", " 4.50", 4.5],
  ["weight", "2.5", 2.5],
  ["weight", "many", 1],
  ["min", 3, "1", 2, 1],
  ["max", list(3, 9, 2), 9],
  ["max", list(), "INDEX_OUT_OF_BOUNDS"],
  ["round", 2.5, 3],
  ["round", -2.5, -3],
  ["round", 0.49999999999999994, 0],
  ["clamp", -1, 0, 5, 0],
  ["join", list(1, 2, 3), ", ", " and ", "1, 2 and 3"],
  ["join", list(1, 2), "-", "1-2"],
  ["join", "alone", "-", "alone"],
  ["upper", list("a", null), "A, NONE"],
]);

test("authors can call functions and filters, but not operators", () => {
  const known = ["len", "plural", "+", "list", "tracery_a"].map((name) => FUNCTION_NAMES.has(name));
  assert.equal(known, [true, true, false, false, false]);
});

test("generated text is a number only if it prints the same", () => {
  assert.equal(["12", "-0.5", "1e+21"].map(fromGenerated), [12, -0.5, 1e21]);
  for (const text of ["007", "1.0", "-0", "", " 1", "1e3", "NaN", "Infinity"]) assert.is(fromGenerated(text), text);
  const survives = (number) => call("str", fromGenerated(printNumber(number))) === printNumber(number);
  fc.assert(fc.property(fc.double(), survives), { seed: 1, numRuns: 1000 });
});

test("weights and counts", () => {
  assert.equal([2.5, "9", "", true, false, null, -1, NaN, color(3)].map(weightOf), [2.5, 1, 1, 1, 0, 0, 0, 0, 3]);
  assert.is(weightOf(Infinity), Number.MAX_VALUE);
  assert.equal([2.9, "3", -1, null, NaN, Infinity].map(countOf), [2, 3, 0, 0, 0, Number.MAX_SAFE_INTEGER]);
  assert.is(
    outcome(() => countOf("many")),
    "TYPE_MISMATCH",
  );
});

test("the size of text counts in UTF-8 bytes", () => {
  for (const [name, ...args] of [
    ["+", "é好", "😀a"],
    ["join", list("é好", "a"), "😀"],
    ["lower", "É好😀A"],
  ]) {
    assert.is(callWithin(10, name, ...args), "é好😀a");
    assert.is(callWithin(9, name, ...args), "OUTPUT_SIZE_LIMIT");
  }
});

test("huge text is refused before it is built", () => {
  const long = "x".repeat(100_000);
  assert.is(call("join", list(...Array(10_000).fill(0)), long), "OUTPUT_SIZE_LIMIT");
  assert.is(call("tracery_replace", long, "x", "$'"), "OUTPUT_SIZE_LIMIT");
});

test("appending to text costs linear work, right up to the limit", () => {
  const context = makeContext(300_000);
  let text = "";
  const grow = () => {
    for (;;) text = BUILTINS.get("+").run([text, "好"], context);
  };
  assert.is(outcome(grow), "OUTPUT_SIZE_LIMIT");
  assert.ok(text.length >= 100_000 && text.length < 120_000);
  assert.ok(context.charged < 3 * text.length);
});

test("lists nest 200 deep and no deeper, and shared parts count each time", () => {
  let deep = 0;
  for (let level = 0; level < 200; level++) deep = call("list", deep);
  assert.is(call("str", deep), "0");
  assert.is(call("map", "k", deep), "NESTING_LIMIT");
  let wide = list();
  while (typeof wide !== "string") wide = call("list", wide, wide);
  assert.is(wide, "OUTPUT_SIZE_LIMIT");
});

test("whatever the arguments, a builtin changes none, gives well-formed text and throws only faults", () => {
  const argumentLists = fc.sample(fc.array(anyValue, { minLength: 6, maxLength: 6 }), { seed: 2, numRuns: 200 });
  const before = show(argumentLists);
  // A distribution may draw again until it is content, so the draws must vary.
  const state = sampleKey("builtins", 0);
  const draws = { below: (bound) => below(state, bound), fraction: () => fraction(state) };
  for (const [name, { arity, borrows, run }] of BUILTINS) {
    argumentLists.forEach((values, turn) => {
      const args = values.slice(0, Math.min(arity[0] + (turn % 4), arity[1]));
      const result = attempt(() => run(args, { ...makeContext(turn % 5 ? 1000 : 10), ...draws }));
      const text = result instanceof Fault ? result.message : result;
      assert.ok(result !== undefined && (typeof text !== "string" || text.isWellFormed()), name);
      if (borrows && args[0]?.depth) assert.is.not(result, args[0], name);
    });
  }
  assert.is(show(argumentLists), before);
});

test.run();
