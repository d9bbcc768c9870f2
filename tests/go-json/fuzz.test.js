import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseExpression } from "../../compiler/front-ends/go-json/parse.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { CompileError, compile, load, RunError } from "../../index.js";
import { SCALE } from "../fuzzing.js";
import { recorder, then } from "./run.js";

const SEED = 20;
const RUNS = 80 * SCALE;

const TOKENS = "a in fn if else let not matches 1 .5 'x' # ( ) [ ] { } , : ; . ?. ? ?? .. - ! * ** < | && = =>".split(
  " ",
);

const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const shapes = [
    ...["+", "-", "/", "<", "==", "&&", "??", "?:", "in", "not in", "..", "**"].map((sign) => `A ${sign} B`),
    ...[
      "(A)",
      "-A",
      "[A, B]",
      "{n: A}",
      "A.n",
      "A?.n",
      "A[B]",
      "A[:B]",
      "A ? B : 0",
      "(fn(a) => A)",
      "A(B)",
      "A.bump(B)",
    ],
    ...["f(A)", "S(A)", "string(A)", "A | len()", "map(A, [#, B])", "any(A, B)", "sortFn(A, B)", "(let b = A; B)"],
  ];
  const compound = fc
    .tuple(fc.constantFrom(...shapes), inner, inner)
    .map(([shape, A, B]) => shape.replace(/[AB]/g, (letter) => ({ A, B })[letter]));
  return {
    expression: fc.oneof({ maxDepth: 3 }, fc.constantFrom("a", "a", "b", "s", "2", "'x'", "nil", "[3, 1]"), compound),
  };
});

const { steps } = fc.letrec((tie) => {
  const inner = tie("steps");
  const simple = (value) => [
    { set: "a", expr: value },
    { set: "b[0]", expr: value },
    { call: "s.bump", with: [value] },
    { return: value },
    { error: value },
    { log: value },
    { break: true },
    { continue: true },
  ];
  const nested = (value, first, second) => [
    { if: value, ...then(first), else: second },
    { for: "b", in: value, steps: first },
    { try: first, catch: { as: "b", steps: second } },
    { try: first, finally: second },
    { retry: { steps: first, max: 2 } },
    { switch: value, cases: { 2: first, default: second } },
    {
      match: value,
      cases: [
        { pattern: ["$b", "_"], ...then(first) },
        { pattern: "_", ...then(second) },
      ],
    },
    { parallel: { p: [{ return: value }], q: [{ log: "b" }] }, join: "settled", into: "a" },
  ];
  const step = fc.oneof(
    { maxDepth: 3 },
    fc.tuple(fc.nat(7), expression).map(([kind, value]) => simple(value)[kind]),
    fc.tuple(fc.nat(7), expression, inner, inner).map(([kind, ...parts]) => nested(...parts)[kind]),
  );
  return { steps: fc.array(step, { maxLength: 3 }) };
});

const programOf = (body) => ({
  structs: {
    S: { fields: { n: "any" }, methods: { bump: { params: { by: "any" }, steps: [{ set: "self.n", expr: "by" }] } } },
  },
  functions: { f: { params: { x: "any" }, steps: [{ return: "[x]" }] } },
  steps: [
    { let: "a", value: 1, type: "any" },
    { let: "b", value: [0, 5] },
    { let: "s", new: "S", args: [0] },
    { for: "i", range: [0, 2], steps: [{ try: body, catch: [{ log: "err" }] }] },
    { return: "string([a, b, s])" },
  ],
});

/** What a program prints or fails with, and what it logs. Any error but the two that users expect is thrown. */
function outcomeOf(source, optimize, engine) {
  const { calls, modules } = recorder();
  try {
    const { bytecode } = compile(source, { format: "go-json", optimize });
    return [load(bytecode).sampler({ seed: 1, modules, engine }).next(), calls];
  } catch (error) {
    if (!(error instanceof CompileError || error instanceof RunError)) throw error;
    for (const { span } of error.diagnostics ?? []) assert.ok(span.start <= span.end && span.end <= source.length);
    return [error.message, calls];
  }
}

test("no expression has two readings, and one without any gets a diagnostic", () => {
  const soup = fc.array(fc.constantFrom(...TOKENS), { maxLength: 7 }).map((tokens) => tokens.join(" "));
  const property = fc.property(fc.oneof(soup, soup, expression), (value) => {
    const reporter = new Reporter(new SourceFile("x", `"${value}"`));
    const [readings] = parseExpression(
      { kind: "string", value, loc: { start: 0, end: value.length + 2 } },
      1000,
      reporter,
    );
    assert.is(readings.length + reporter.diagnostics.length, 1);
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS * 5 });
});

test("a program means the same unoptimised on the VM as optimised on WebAssembly", () => {
  const property = fc.property(steps, (body) => {
    const source = JSON.stringify(programOf(body));
    assert.equal(outcomeOf(source, true, "wasm"), outcomeOf(source, false, "vm"));
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS / 2 });
});

test("a program with any one part replaced compiles, or gets diagnostics", () => {
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(undefined, "", "a.b", "__proto__", "S", "?[]S", [], {}),
  );
  const property = fc.property(steps, fc.nat(), junk, (body, choice, replacement) => {
    let parts = 0;
    JSON.stringify(programOf(body), (_, value) => (parts++ < 0 ? null : value));
    let left = 1 + (choice % (parts - 1));
    outcomeOf(
      JSON.stringify(programOf(body), (_, value) => (left-- === 0 ? replacement : value)),
      false,
      "vm",
    );
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
});

test.run();
