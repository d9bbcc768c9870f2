import { test } from "uvu";
import * as assert from "uvu/assert";
import { evaluate, fails, failure, gives, note, noted, print, recorder, run, then, when } from "./run.js";

test("a program prints a string as it is, and anything else as JSON", () => {
  assert.is(print([{ return: "'a \"b\"'" }]), 'a "b"');
  assert.is(print([{ return: { value: { b: [1.5, null], a: "龙" } } }]), '{"b":[1.5,null],"a":"龙"}');
  assert.is(print([{ return: "0.1 + 0.2" }]), "0.30000000000000004");
  assert.is(print([]), "null");
  fails({ functions: {} }, "run NO_ENTRY");
  fails([{ return: "fn(x) => x" }], "run TYPE_MISMATCH");
});

test("let takes each value mode", () => {
  const steps = [
    { let: "hp", value: 7, type: "int" },
    { let: "title", value: "hp + 1" },
    { let: "runes", value: ["ur", "as"] },
    { let: "next", expr: "hp + 1" },
    { let: "card", with: { who: "input.who", alive: "hp >= 1", rank: 2, inner: { twice: "hp * 2" } } },
  ];
  assert.equal(evaluate(["hp", "title", "runes", "next", "card"], steps, {}, { input: { who: "Mo" } }), [
    7,
    "hp + 1",
    ["ur", "as"],
    8,
    { who: "Mo", alive: true, rank: 2, inner: { twice: 14 } },
  ]);
  fails([{ let: "x" }], "compile SYNTAX");
  fails([{ let: "x", value: 1, expr: "2" }], "compile SYNTAX");
});

test("set changes a variable or a member, and leaves copies alone", () => {
  const steps = [
    { let: "ship", value: { port: { town: "Oslo" }, crew: [{ name: "A" }, { name: "B" }] } },
    { let: "copy", expr: "ship" },
    { let: "i", value: 0 },
    { set: "i", expr: "i + 1" },
    { set: "ship.port.town", expr: "'Riga'" },
    { set: "ship.crew[i].name", value: "C" },
    { set: "ship.crew.0.name", value: "D" },
    { set: "ship.x-flag", with: { on: "true" } },
  ];
  gives(
    [
      ["ship", { port: { town: "Riga" }, crew: [{ name: "D" }, { name: "C" }], "x-flag": { on: true } }],
      ["copy.port.town", "Oslo"],
    ],
    steps,
  );
  fails([...steps, { set: "ship.crew[2]", value: 1 }], "run INDEX_OUT_OF_BOUNDS");
  fails([...steps, { set: "ship.hold.size", value: 1 }], "run NIL_ACCESS");
  fails([{ set: "gold", value: 1 }], "compile UNDEFINED_NAME", "gold");
});

test("if takes the first branch that holds", () => {
  const elif = [
    { condition: "input.heat >= 20", ...then([{ return: "'warm'" }]) },
    { condition: "input.heat >= 5", ...then([{ return: "'cool'" }]) },
  ];
  const program = [when("input.heat >= 30", [{ return: "'hot'" }], { elif, else: [{ return: "'cold'" }] })];
  const words = [30, 20, 5, 4].map((heat) => print(program, { input: { heat } }));
  assert.equal(words, ["hot", "warm", "cool", "cold"]);
  assert.equal(noted(["{}", "[]", "''", "0", "nil", "{a: 0}", "'0'"].map((value) => when(value, [note(value)]))), [
    { a: 0 },
    "0",
  ]);
});

test("switch compares text, and does not fall through", () => {
  const cases = { default: [note("'other'")], 2: [note("'two'")], true: [note("'yes'")], oak: [note("'tree'")] };
  const loop = { for: "x", in: "['oak', 2, '2', true, 2.5]", steps: [{ switch: "x", cases }] };
  assert.equal(noted([loop]), ["tree", "two", "two", "yes", "other"]);
});

test("for goes through a list or a range", () => {
  assert.equal(noted([{ for: "x", in: "['p', 'q']", index: "i", steps: [note("string(i) + x")] }]), ["0p", "1q"]);
  const range = (bounds) => noted([{ for: "i", range: bounds, steps: [note("i")] }]);
  assert.equal(range([2, 5]), [2, 3, 4]);
  assert.equal(range([4, 0, -2]), [4, 2]);
  assert.equal(range([0, "len('ab')", 0.5]), [0, 0.5, 1, 1.5]);
  assert.equal(range([3, 3]), []);
  fails([{ for: "i", range: [0, 3, 0], steps: [] }], "run INVALID_ARGUMENT");
  fails([{ for: "x", in: "7", steps: [] }], "run TYPE_MISMATCH", "7");
});

test("a for variable stands for its element", () => {
  const inner = { for: "cell", in: "row.cells", steps: [{ set: "cell.n", expr: "cell.n * 10" }] };
  const steps = [
    { let: "rows", value: [{ cells: [{ n: 1 }, { n: 2 }] }, { cells: [{ n: 3 }] }] },
    { for: "row", in: "rows", steps: [inner, { set: "row", value: {} }, { set: "row.lost", value: 1 }] },
  ];
  gives([["rows", [{ cells: [{ n: 10 }, { n: 20 }] }, { cells: [{ n: 30 }] }]]], steps);
});

test("while, break and continue", () => {
  const inner = {
    for: "j",
    range: [0, 9],
    steps: [when("j == 0", [{ continue: true }]), note("n + j"), { break: true }],
  };
  assert.equal(
    noted([
      { let: "n", value: 1 },
      { while: "n < 50", steps: [{ set: "n", expr: "n * 4" }, inner] },
    ]),
    [5, 17, 65],
  );
  fails([{ break: true }], "compile SYNTAX");
});

test("return takes each form", () => {
  const forms = [
    "1 + 1",
    2,
    { value: "x" },
    { expr: "2 * 3" },
    { with: { total: "sum([1, 2])" } },
    { ok: "x", value: 1 },
    ["x"],
  ];
  const texts = forms.map((form) => print([{ return: form }, { error: "'not reached'" }]));
  assert.equal(texts, ["2", "2", "x", "6", '{"total":3}', '{"ok":"x","value":1}', '["x"]']);
});

test("a block has its own scope", () => {
  const steps = [
    { let: "a", value: 1 },
    { let: "b", value: 1 },
    when("true", [
      { let: "a", expr: "a + 4" },
      { set: "b", expr: "a" },
    ]),
  ];
  gives([["[a, b]", [1, 5]]], steps);
  fails([when("true", [{ let: "inner", value: 1 }]), { return: "inner" }], "compile UNDEFINED_NAME", "inner");
  fails([...steps, { let: "a", value: 2 }], "compile DUPLICATE_NAME", '"a"');
  gives(
    [["_", 2]],
    [
      { let: "_", value: 1 },
      { let: "_", value: 2 },
    ],
  );
});

test("a type is locked by the first value, or declared", () => {
  const reset = (first, second, type) => [
    { let: "x", expr: first, type },
    { set: "x", expr: second },
    { return: "[x]" },
  ];
  assert.equal(run(reset("1", "1.5")), [1.5]);
  assert.equal(run(reset("nil", "'a'")), ["a"]);
  assert.equal(run(reset("1", "'a'", "any")), ["a"]);
  assert.equal(run(reset("'a'", "nil", "?string")), [null]);
  assert.equal(run(reset("[]", "[[1], nil]", "[]?[]int")), [[[1], null]]);
  fails(reset("1", "'a'"), "run TYPE_MISMATCH");
  fails(reset("first([1])", "[]"), "run TYPE_MISMATCH");
  fails(reset("1", "1.5", "int"), "run TYPE_MISMATCH");
  fails(reset("['a']", "['a', 1]", "[]string"), "run TYPE_MISMATCH");
  fails(
    [
      { let: "x", value: [1], type: "[]int" },
      { set: "x[0]", value: "a" },
    ],
    "run TYPE_MISMATCH",
  );
  fails(reset("'a'", "nil"), "compile TYPE_MISMATCH", "nil");
  fails([{ let: "x", value: null, type: "string" }], "compile TYPE_MISMATCH", "null");
});

test("constants and enums are read everywhere and never set", () => {
  const sections = {
    constants: { TOLL: 0.25, GATES: ["east"] },
    enums: { Tide: ["ebb", "flood"], Rank: { PAGE: 1, KNIGHT: 5 } },
    functions: { toll: { params: { n: "float" }, steps: [{ return: "n * (1 + TOLL)" }] } },
  };
  const rows = [
    ["toll(8)", 10],
    ["GATES[0]", "east"],
    ["Tide.ebb", "ebb"],
    ["Rank.KNIGHT", 5],
    ["'flood' in Tide", true],
  ];
  gives(rows, [], sections);
  for (const step of [
    { set: "TOLL", value: 1 },
    { set: "Tide.ebb", value: "x" },
    { let: "Rank", value: 1 },
  ]) {
    fails({ ...sections, steps: [step] }, "compile CONST_REASSIGN");
  }
  assert.is(failure({ ...sections, steps: [{ return: "Tide.flod" }] }).hint, 'did you mean "flood"?');
});

test("match binds, guards and takes the first case that fits", () => {
  const arm = (pattern, result, guard) => ({ pattern, when: guard, ...then([note(result)]) });
  const cases = [
    arm({ kind: "hit", by: { name: "$who" } }, "who"),
    arm({ harm: "$n" }, "n * 2", "n >= 10"),
    arm(["$a", "$_", 3], "a"),
    arm(["$a", "$b"], "a + b"),
    arm({ gone: null }, "'gone'"),
    ...[null, true, 4, "4", "$5"].map((pattern, index) => arm(pattern, `'literal ${index}'`)),
  ];
  const subjects = [
    { kind: "hit", by: { name: "Ai", age: 3 } },
    { harm: 12 },
    { harm: 2 },
    [9, 8, 3],
    [9, 8, 4],
    [1, 2],
    { gone: null },
  ];
  const steps = [
    { let: "all", value: [...subjects, null, true, 4, "4", "$5", {}] },
    { for: "x", in: "all", steps: [{ match: "x", cases }] },
  ];
  assert.equal(noted(steps), ["Ai", 24, 9, 3, "gone", ...[0, 1, 2, 3, 4].map((index) => `literal ${index}`)]);
  const leaving = [
    { pattern: 1, ...then([{ continue: true }]) },
    { pattern: 3, ...then([{ break: true }]) },
    arm("_", "i"),
  ];
  assert.equal(noted([{ for: "i", range: [0, 9], steps: [{ match: "i", cases: leaving }] }]), [0, 2]);
  fails([{ match: "1", cases: [{ pattern: "$a", ...then([]) }] }, { return: "a" }], "compile UNDEFINED_NAME");
});

test("log goes to the host", () => {
  const { calls, modules } = recorder();
  print([{ log: "[1, 2]" }, { log: { message: "'sold'", level: "'warn'", data: { lot: "3 + 4" } } }], { modules });
  assert.equal(calls, [
    ["info", "[1 2]", null],
    ["warn", "sold", { lot: 7 }],
  ]);
  assert.match(failure([{ log: "1" }]).message, "log.write");
});

test("input, session and execution", () => {
  const input = { level: "int", realm: { type: "string", default: "'north'" }, pet: "string" };
  const values = evaluate(["input", "level", "pet"], [], { input }, { input: { level: 3, extra: true } });
  assert.equal(values, [{ level: 3, extra: true, realm: "north" }, 3, null]);
  fails({ input, steps: [] }, "run TYPE_MISMATCH", '"level"', { input: { level: "3" } });
  gives([["[input, session, session.locale]", [{}, {}, null]]]);

  const functions = { probe: { steps: [{ return: "[execution.depth, session.locale, execution.id]" }] } };
  const options = { session: { locale: "zh-CN" }, modules: recorder().modules };
  const [inner, { id, ...rest }] = evaluate(["probe()", "execution"], [], { name: "fair", functions }, options);
  assert.equal(inner, [1, "zh-CN", id]);
  assert.match(id, /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  assert.equal(rest, { program: "fair", started_at: "2031-05-06T07:08:09Z", depth: 0, step_count: 2 });
});

test("comments and trailing commas", () => {
  const source = `{ // a line
    "steps": [ /* a block */ {"_c": ["skipped"]}, {"_c": "kept", "return": "'//' + '/*'",}, ],
  }`;
  assert.is(print(source, { filename: "main.jsonc" }), "///*");
});

test("a server and an unknown step are refused with the reason", () => {
  assert.match(failure({ routes: [{ path: "/" }], functions: {} }).message, /routes.*server/);
  assert.is(failure([{ retrun: "1" }]).hint, 'did you mean "return"?');
});

test.run();
