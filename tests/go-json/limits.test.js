import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, print, run, then, when } from "./run.js";

const idle = { let: "_", value: 0 };
const looping = (passes, steps = [], rest = {}) => ({ for: "i", range: [0, passes], steps, ...rest });

/** Asserts that a program runs at a size, and fails at the next. */
function endsAt(size, programOf, outcome, options) {
  print(programOf(size), { modules: {}, ...options });
  fails(programOf(size + 1), outcome, undefined, options);
}

test("the defaults", () => {
  endsAt(9999, (n) => [looping(n, [idle, { _c: "not a step" }])], "run STEP_LIMIT");
  endsAt(10_000, (n) => [looping(n)], "run LOOP_LIMIT");
  const functions = { sink: { params: { n: "int" }, steps: [when("n > 1", [{ call: "sink", with: ["n - 1"] }])] } };
  endsAt(1000, (n) => ({ functions, steps: [{ call: "sink", args: [n] }] }), "run DEPTH_LIMIT");
  endsAt(1000, (n) => Array.from({ length: n }, (_, i) => ({ let: `v${i}`, value: i })), "compile VARIABLE_LIMIT");
  endsAt(999, (n) => [{ return: `[${"1,".repeat(n)}]` }], "compile NODE_LIMIT");
  endsAt(10 * 2 ** 20, (n) => [{ let: "s", expr: `repeat('a', ${n})` }], "run VARIABLE_SIZE_LIMIT");
  endsAt(200, (n) => [{ return: `${"(".repeat(n)}1${")".repeat(n)}` }], "compile NESTING_LIMIT");
});

test("a program states its own, up to the hard maximum", () => {
  const stating = (limits, stepsOf) => (n) => ({ limits, steps: stepsOf(n) });
  endsAt(
    4,
    stating({ max_steps: 5 }, (n) => [looping(n, [idle])]),
    "run STEP_LIMIT",
  );
  endsAt(
    100_000,
    stating({ max_loop_iterations: 1e9 }, (n) => [looping(n)]),
    "run LOOP_LIMIT",
  );
  endsAt(
    3,
    stating({ max_loop_iterations: 3 }, (n) => [
      { let: "n", value: n },
      { while: "n > 0", steps: [{ set: "n", expr: "n - 1" }] },
    ]),
    "run LOOP_LIMIT",
  );
  endsAt(
    1024,
    stating({ max_output_size: "1KB" }, (n) => [{ return: `repeat('a', ${n})` }]),
    "run OUTPUT_SIZE_LIMIT",
  );
  endsAt(
    6,
    stating({ max_nodes: 6 }, (n) => Array(n).fill(idle)),
    "compile NODE_LIMIT",
  );
  fails({ limits: { timeout: "soon" }, steps: [] }, "compile SYNTAX", '"soon"');
});

test("the strictest of the host, the program and the step wins", () => {
  const program = (own) => (n) => ({
    limits: { max_loop_iterations: 5 },
    steps: [looping(n, [], { limits: own }), looping(5)],
  });
  endsAt(2, program({ max_loop_iterations: 2 }), "run LOOP_LIMIT");
  endsAt(5, program({ max_loop_iterations: 9 }), "run LOOP_LIMIT");
  endsAt(3, (n) => [idle, looping(n, [idle], { limits: { max_steps: 3 } }), idle], "run STEP_LIMIT");
  fails([looping(500)], "run STEP_LIMIT", undefined, { limits: { maxSteps: 100 } });
});

test("the library cannot outrun the host's limits", () => {
  const limits = { maxSteps: 100_000, maxOutput: 1_000_000 };
  const huge = [
    "1..1e12",
    "repeat('ab', 1e12)",
    "padLeft('', 1e12)",
    "sprintf('%999999999d', 1)",
    "reduce(1..99, [#acc, #acc], 0)",
    "reduce(1..99, #acc + #acc, 'a')",
    "reduce(1..99, let s = repeat('a', 99999); fn() => [#acc, s], 0)",
    "replace(repeat('a', 9999), '', repeat('b', 9999))",
  ];
  for (const expression of huge) fails([{ return: expression }], "run OUTPUT_SIZE_LIMIT", undefined, { limits });
  const slow = [
    "count(1..999, count(1..999, # > 0) > 0)",
    "count(1..999, matches('a', `\\pL{900}` + string(#)))",
    "count(1..999, matches('a', `(?i)[B-\\x{1e900}]` + string(#)))",
    "let tree = reduce(1..15, [#acc, #acc], 0); count(1..999, tree == tree)",
    "regex.findAll(repeat('a', 99999), 'a.*b|a')",
    "let s = repeat('a', 99999); count(1..9999, s contains 'b')",
  ];
  const strict = { limits: { maxSteps: 20_000 } };
  for (const expression of slow) fails([{ return: expression }], "run STEP_LIMIT", undefined, strict);
  for (const wrap of ["[#acc]", "(fn() => #acc)"])
    fails([{ return: `reduce(1..999, ${wrap}, 0)` }], "run NESTING_LIMIT");
});

test("filling a map is linear, and leaves its copies alone", () => {
  const fill = { set: "m[string(i)]", expr: "len(m) + (m[string(i)] ?? 0)" };
  const steps = [
    { let: "m", value: {} },
    looping(4000, [fill]),
    { let: "copy", expr: "m" },
    { set: "m.0", value: 1 },
    { set: "m['1']", value: 7 },
  ];
  const result = run([...steps, { return: "[len(m), m['1'], copy['1']]" }], { limits: { maxSteps: 9000 } });
  assert.equal(result, [4000, 7, 1]);
  fails({ limits: { max_variable_size: 99 }, steps }, "run VARIABLE_SIZE_LIMIT");
});

test("long chains need no deep stack", () => {
  const chains = [
    `${"1 + ".repeat(499)}1`,
    `${"nil ?? ".repeat(190)}500`,
    `${"- ".repeat(190)}500`,
    `${"false ? 0 : ".repeat(190)}500`,
  ];
  for (const chain of chains) assert.is(run([{ return: chain }], { modules: {} }), 500);
  for (const chain of [`${"!".repeat(999)}1`, `${"fn() => ".repeat(300)}1`])
    fails([{ return: chain }], "compile NESTING_LIMIT");
  const elif = Array.from({ length: 3000 }, (_, i) => ({ condition: `n == ${i}`, ...then([{ return: i }]) }));
  assert.is(
    run([{ let: "n", expr: "input.n" }, when("false", [], { elif })], { input: { n: 2999 }, modules: {} }),
    2999,
  );
});

test("the longest sum within the deepest steps still runs from its Genson", () => {
  let step = { return: Array(333).fill("input.n").join(" + ") };
  for (let level = 0; level < 90; level++) step = { for: "_", in: "[0]", steps: [step] };
  assert.is(run([step], { input: { n: 2 } }), 666);
});

test("calls in Genson that nest too deep for the stack are refused", () => {
  let value = "core";
  for (let level = 0; level < 990; level++)
    value = { type: "invoke", kind: "library", path: "identity", args: [value], loc: { start: 0, end: 1 } };
  const decl = { f: { type: "function", params: [], value } };
  fails({ type: "module", default: { type: "call", path: "f", args: [] }, decl }, "compile NESTING_LIMIT");
});

test.run();
