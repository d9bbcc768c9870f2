import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, failure, gives, note, noted, print, recorder, run, when } from "./run.js";

const catching = (steps, handler = [note("e.code")], rest = {}) => ({
  try: steps,
  catch: { as: "e", steps: handler },
  ...rest,
});

test("catch gets the error object", () => {
  const functions = {
    outer: { steps: [{ call: "inner" }] },
    inner: {
      steps: [{ let: "n", value: 2 }, { error: { code: "'CURSED'", message: "'it ' + 'glows'", details: "[n]" } }],
    },
  };
  const steps = [catching([{ call: "outer" }], [note("e")]), catching([{ error: "'plain'" }], [note("e")])];
  assert.equal(noted(steps, { functions }), [
    { message: "it glows", code: "CURSED", details: [2], step: "functions.inner.steps[1]", stack: ["inner", "outer"] },
    { message: "plain", code: "ERROR", details: null, step: "steps[2].try[0]", stack: [] },
  ]);
});

test("faults of the VM and of the host are caught alike", () => {
  const fail = () => {
    throw new Error("jammed");
  };
  const steps = ["1 / 0", "[1][3]", "lock.open()"].map((expr) => catching([{ let: "x", expr }]));
  const codes = noted(steps, { import: { lock: "ext:lock" } }, { modules: { lock: { open: fail } } });
  assert.equal(codes, ["DIVISION_BY_ZERO", "INDEX_OUT_OF_BOUNDS", "HOST_ERROR"]);
});

test("an error may have any code, but a real limit cannot be caught", () => {
  assert.equal(noted([catching([{ error: { code: "'RATE_LIMIT'" } }])]), ["RATE_LIMIT"]);
  fails([catching([{ while: "true", steps: [] }], [])], "run LOOP_LIMIT");
});

test("finally runs on every way out", () => {
  const last = { finally: [note("'end'")] };
  const body = [
    when("i == 0", [{ continue: true }]),
    when("i == 1", [{ error: "'x'" }]),
    when("i == 3", [{ break: true }]),
    note("i"),
  ];
  const loop = { for: "i", range: [0, 9], steps: [catching([{ try: body, ...last }])] };
  assert.equal(noted([loop]), ["end", "end", "ERROR", 2, "end", "end"]);
  const rethrowing = catching([{ error: "'first'" }], [{ error: "'second'" }], last);
  assert.equal(noted([catching([rethrowing], [note("[e.message, e.step]")])]), [
    "end",
    ["second", "steps[1].try[0].catch.steps[0]"],
  ]);
  assert.is(
    run([
      { let: "n", value: 1 },
      { try: [{ return: "n" }], finally: [{ set: "n", value: 2 }] },
    ]),
    1,
  );
  assert.is(run([{ try: [{ error: "'lost'" }], finally: [{ return: 3 }] }]), 3);
  assert.is(failure([{ try: [{ return: "1 / 0" }], finally: [] }]).code, "DIVISION_BY_ZERO");
});

test("a caught error leaves the variables of a recursive caller as they were", () => {
  const steps = [when("n == 0", [{ error: "'floor'" }]), { let: "own", expr: "n * 10" }];
  const functions = {
    fall: {
      params: { n: "int" },
      steps: [
        ...steps,
        when("n < 3", [{ return: "fall(n - 1)" }]),
        catching([{ return: "fall(n - 1)" }], [{ return: "[n, own, execution.depth]" }]),
      ],
    },
  };
  gives([["fall(4)", [3, 30, 2]]], [], { functions });
});

test("assert", () => {
  assert.is(run([{ assert: "2 > 1" }, { return: 1 }]), 1);
  fails([{ assert: "1 > 2" }], "run ASSERTION_FAILED", '"1 > 2"');
  assert.match(failure([{ assert: "1 > 2" }]).message, "1 > 2");
  assert.is(failure([{ assert: "len([]) > 0", message: "'no ' + 'cargo'" }]).message, "no cargo");
});

test("sleep asks the clock, within its bounds", () => {
  const { calls, modules } = recorder();
  print([{ sleep: 40 }, { sleep: "2 * 30" }, { sleep: 0 }, { sleep: -5 }], { modules });
  assert.equal(calls, [40, 60]);
  fails([{ sleep: 300_001 }], "run SLEEP_LIMIT", undefined, { modules });
  fails({ limits: { timeout: "1.5s" }, steps: [{ sleep: 1500 }, { sleep: 1 }] }, "run TIMEOUT_LIMIT", '{"sleep":1}', {
    modules,
  });
  assert.match(failure([{ sleep: 1 }]).message, "clock.sleep");
});

test("retry waits by its backoff, and then fails with the last error within its own", () => {
  const waits = (settings) => {
    const { calls, modules } = recorder();
    const { code, message } = failure([{ retry: { steps: [{ error: "'busy'" }], ...settings } }], { modules });
    assert.match(`${code} ${message}`, /^RETRY_EXHAUSTED retry exhausted after \d+ attempts?: busy$/);
    return calls;
  };
  assert.equal(waits({}), [1000, 1000]);
  assert.equal(waits({ max: 4, delay: 10, backoff: "linear" }), [10, 20, 30]);
  assert.equal(waits({ max: 5, delay: 10, backoff: "exponential" }), [10, 20, 40, 80]);
  assert.equal(noted([{ retry: { delay: 0, max: 5, steps: [note("0"), { assert: "len(seen) == 2" }] } }]), [0, 0]);
  assert.is(run([{ retry: { steps: [{ return: 8 }] } }, { return: 9 }]), 8);
});

test("parallel joins its branches in order", () => {
  const parallel = { bad: [{ error: "'sank'" }], ore: [{ return: "base + 1" }], idle: [{ let: "x", value: 1 }] };
  const program = (settings) => [
    { let: "base", value: 4 },
    { parallel, into: "haul", ...settings },
    { return: "haul" },
  ];
  const reported = { bad: { error: true, message: "sank" }, ore: 5, idle: null };
  assert.is(failure(program({})).message, "sank");
  assert.equal(run(program({ on_error: "continue" })), { bad: null, ore: 5, idle: null });
  assert.equal(run(program({ on_error: "collect" })), reported);
  assert.equal(run(program({ join: "settled", on_error: "cancel_all" })), reported);
  assert.equal(run(program({ join: "any" })), { ore: 5 });
  assert.is(failure(program({ join: "any", parallel: { bad: parallel.bad } })).message, "sank");
  assert.equal(run(program({ parallel: {} })), {});
  fails(program({ join: "most" }), "compile SYNTAX", '"most"');
});

test("a branch cannot change its parent", () => {
  const branch = (steps) => ({ parallel: { a: steps, b: [{ return: "jar.n" }] }, into: "out" });
  const structs = { Jar: { fields: { n: "int" }, methods: { fill: { steps: [{ set: "self.n", value: 9 }] } } } };
  const jar = { let: "jar", new: "Jar", with: { n: 1 } };
  gives([["[out, jar.n]", [{ a: 9, b: 1 }, 1]]], [jar, branch([{ call: "jar.fill" }, { return: "jar.n" }])], {
    structs,
  });
  fails(
    { structs, steps: [jar, branch([when("true", [{ set: "jar.n", value: 2 }])])] },
    "compile PARALLEL_WRITE",
    "jar",
  );
  fails([{ while: "true", steps: [{ parallel: { a: [{ break: true }] } }] }], "compile SYNTAX");
});

test.run();
