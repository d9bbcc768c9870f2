import { test } from "uvu";
import * as assert from "uvu/assert";
import { evaluate, fails, failure, gives, print, run, when } from "./run.js";

const functions = {
  fare: {
    params: {
      miles: "float",
      seats: "int",
      deck: { type: "string", default: "'lower'" },
      tip: { type: "?int", default: "seats" },
    },
    returns: "float",
    steps: [when("deck == 'upper'", [{ return: "miles * seats * 2" }]), { return: "miles * seats + (tip ?? 0)" }],
  },
  paths: { params: { n: "int" }, steps: [when("n < 2", [{ return: 1 }]), { return: "paths(n - 1) + paths(n - 2)" }] },
  echo: { params: { x: "any" }, steps: [{ return: "x" }] },
};

test("the four ways to call agree", () => {
  const steps = [
    { let: "a", call: "fare", with: { deck: "'upper'", seats: "1 + 1", miles: "2.5" } },
    { let: "b", call: "fare", with: ["2.5", "2", "'upper'"] },
    { let: "c", call: "fare", args: [2.5, 2, "upper"] },
    { let: "d", call: "echo", args: ["a"] },
    { let: "e", call: "echo", with: ["a"] },
    { set: "e", call: "max", with: ["e", "11"] },
    { call: "echo" },
  ];
  gives([["[a, b, c, fare(2.5, 2, 'upper'), d, e]", [10, 10, 10, 10, "a", 11]]], steps, { functions });
  fails({ functions, steps: [{ call: "echo", with: ["1"], args: [1] }] }, "compile SYNTAX");
});

test("defaults, recursion and isolation", () => {
  gives(
    [
      ["fare(3, 2)", 8],
      ["fare(3, 2, 'lower', nil)", 6],
      ["paths(10)", 89],
      ["echo(1) + echo(2)", 3],
    ],
    [],
    { functions },
  );
  const peek = (name) => ({ functions: { peek: { steps: [{ return: name }] } }, steps: [{ let: "secret", value: 1 }] });
  for (const name of ["secret", "input"]) fails(peek(name), "compile UNDEFINED_NAME", name);
});

test("arguments and results are checked", () => {
  const returning = (expression) => ({ functions, steps: [{ return: expression }] });
  fails(returning("fare(1)"), "compile ARGUMENT_COUNT", "fare(1)");
  fails(returning("echo(1, 2)"), "compile ARGUMENT_COUNT");
  fails(returning("fare(1, 1.5)"), "run TYPE_MISMATCH", '"seats"');
  fails(returning("1 + fair(1, 1)"), "compile FUNC_NOT_FOUND", "fair");
  fails({ functions, steps: [{ call: "echo", with: { y: "1" } }] }, "compile UNDEFINED_NAME", '"y"');
  fails(
    { functions: { f: { returns: "int", steps: [{ return: "'a'" }] } }, steps: [{ call: "f" }] },
    "run TYPE_MISMATCH",
    "'a'",
  );
});

const structs = {
  Mule: {
    fields: {
      name: "string",
      load: { type: "int", default: 0 },
      breed: { type: "string", default: "'grey'" },
      stall: "?Stall",
    },
    methods: {
      call: {
        params: { word: { type: "string", default: "'Oi'" } },
        returns: "string",
        steps: [{ return: "word + ', ' + self.name" }],
      },
      pack: {
        params: { weight: "int" },
        steps: [{ set: "self.load", expr: "self.load + weight" }, { return: "self" }],
      },
      twice: { steps: [{ call: "self.pack", args: [1] }, { return: "self.pack(1).load" }] },
    },
  },
  Stall: {
    frozen: true,
    fields: { row: "int" },
    methods: { next: { steps: [{ return: { new: "Stall", with: { row: "self.row + 1" } } }] } },
  },
};
const mule = { let: "m", new: "Mule", with: { name: "'Bo'", stall: { new: "Stall", with: { row: "4" } } } };

test("a struct takes defaults and nested instances", () => {
  const rows = [
    ["m", { name: "Bo", load: 0, breed: "grey", stall: { row: 4 } }],
    ["m.stall.next().row", 5],
    ["Mule('Al').stall?.next()", null],
  ];
  gives(rows, [mule], { structs });
});

test("a method is called in each way", () => {
  const steps = [
    mule,
    { let: "a", call: "m.call", with: { word: "'Ho'" } },
    { let: "b", call: "m.call", with: ["'Ho'"] },
    { let: "c", call: "m.call", args: ["Ho"] },
    { let: "d", call: "m.call" },
  ];
  gives([["[a, b, c, m.call('Ho'), d]", [...Array(4).fill("Ho, Bo"), "Oi, Bo"]]], steps, { structs });
});

test("a method changes its receiver, wherever that is held", () => {
  const steps = [
    mule,
    { let: "herd", expr: "{all: [m, m]}" },
    { call: "m.twice" },
    { let: "_", expr: "m.pack(10).pack(100)" },
    { let: "_", expr: "m.pack(m.twice())" },
    { call: "herd.all[1].pack", args: [5] },
    { for: "each", in: "herd.all", steps: [{ call: "each.pack", args: [1] }] },
  ];
  gives(
    [
      ["m.load", 228],
      ["map(herd.all, .load)", [1, 6]],
    ],
    steps,
    { structs },
  );
});

test("a plain map becomes the struct that is declared for it", () => {
  const own = { hail: { params: { m: "Mule" }, steps: [{ return: "[m.call(), m.stall.next().row]" }] } };
  gives([["hail({name: 'Cy', stall: {row: 1}})", ["Oi, Cy", 2]]], [], { structs, functions: own });
  fails({ structs, functions: own, steps: [{ return: "hail(Stall(1))" }] }, "run TYPE_MISMATCH");
  fails({ structs, functions: own, steps: [{ return: "hail({load: 1})" }] }, "run TYPE_MISMATCH");
});

test("fields are checked, and a frozen struct never changes", () => {
  const after = (step) => ({ structs, steps: [mule, step] });
  fails(after({ let: "x", new: "Mule", with: { name: "'a'", load: "'heavy'" } }), "run TYPE_MISMATCH");
  fails(after({ let: "x", new: "Mule", with: { name: "input.none" } }), "run TYPE_MISMATCH");
  fails(after({ let: "x", new: "Mule" }), "compile MISSING_FIELD");
  fails(after({ let: "x", new: "Mule", with: { nmae: "'a'" } }), "compile UNKNOWN_FIELD", '"nmae"');
  fails(after({ let: "x", new: "Horse" }), "compile STRUCT_NOT_FOUND", "Horse");
  fails(after({ set: "m.load", value: "heavy" }), "run TYPE_MISMATCH");
  fails(after({ set: "m.lode", value: 1 }), "run UNKNOWN_FIELD");
  fails(after({ set: "m.stall.row", value: 1 }), "run FROZEN_STRUCT");
  fails(after({ call: "m.kick" }), "run METHOD_NOT_FOUND");
  fails(after({ call: "m.pack", args: [1, 2] }), "run ARGUMENT_COUNT");
  const method = (frozen, set) => ({
    structs: { S: { frozen, fields: { n: "int" }, methods: { m: { steps: [{ set, value: 1 }] } } } },
  });
  fails(method(true, "self.n"), "compile FROZEN_STRUCT");
  fails(method(false, "self"), "compile CONST_REASSIGN");
});

test("a field's type must exist, and only a nullable one may lead back to its struct", () => {
  const pair = (back) => ({ structs: { Hen: { fields: { egg: "Egg" } }, Egg: { fields: { hen: back } } }, steps: [] });
  for (const back of ["?Hen", "[]Hen"]) assert.is(run(pair(back)), null);
  fails(pair("Hen"), "compile CIRCULAR_STRUCT", '"hen"');
  fails(pair("Hne"), "compile UNKNOWN_TYPE", '"Hne"');
});

test("lambdas are values that keep a snapshot", () => {
  const steps = [
    { let: "rate", value: 2 },
    { let: "scale", expr: "fn(x) => x * rate" },
    { let: "adder", expr: "fn(a) => fn(b) => a + b + rate" },
    { let: "tools", expr: "{hum: fn() => 'hm', size: fn(n) => n >= 10 ? 'big' : 'small'}" },
    { let: "makers", expr: "map(1..3, (fn() => #))" },
    { set: "rate", value: 50 },
    { let: "six", call: "scale", with: { x: "3" } },
  ];
  const own = { ...functions, twice: { params: { fn: "any", x: "int" }, steps: [{ return: "fn(fn(x))" }] } };
  const rows = [
    ["[scale(4), six]", [8, 6]],
    ["adder(10)(100)", 112],
    ["tools.hum() + tools.size(10)", "hmbig"],
    ["map(makers, #())", [1, 2, 3]],
    ["twice(scale, 1)", 4],
    ["twice(paths, 4)", 8],
    ["mapFn([1, 2], scale)", [2, 4]],
    ["mapFn([3, 4], paths)", [3, 5]],
  ];
  gives(rows, steps, { functions: own });
  fails([{ let: "n", value: 1 }, { return: "n(2)" }], "run TYPE_MISMATCH");
});

test("only a named lambda can call itself", () => {
  const steps = [
    { let: "half", expr: "fn(x) => x / 2" },
    { let: "weigh", expr: "fn sum(t) => isNil(t) ? 0 : half(t.w) + sum(t.left) + sum(t.right)" },
    { let: "down", expr: "fn down(n) => n == 0 ? 0 : 1 + down(n - 1)" },
  ];
  assert.equal(evaluate(["weigh({w: 2, left: {w: 4}, right: {w: 8, left: {w: 16}}})", "down(990)"], steps), [15, 990]);
  const limited = (n) => ({ limits: { max_depth: 5 }, steps: [...steps, { return: `down(${n})` }] });
  assert.is(run(limited(4)), 4);
  assert.is(failure(limited(5)).message, "lambda 'down': recursion depth limit (5) exceeded");
  fails([{ let: "f", expr: "fn(n) => f(n)" }], "compile FUNC_NOT_FOUND");
});

test("a change within a parameter reaches the caller, until the parameter is given another value", () => {
  const wound = (target, amount) => ({ set: `${target}.hp`, expr: `${target}.hp - ${amount}` });
  const sections = {
    structs: {
      Fighter: {
        fields: { hp: "int" },
        methods: {
          hit: { params: { foe: "Fighter" }, steps: [wound("foe", 10), wound("self", 1), { return: "foe.hp" }] },
        },
      },
    },
    functions: {
      poison: { params: { amount: "int", who: "Fighter" }, steps: [wound("who", "amount"), { return: "'done'" }] },
      plague: {
        params: { all: "[]Fighter" },
        steps: [{ for: "one", in: "all", steps: [{ call: "poison", with: ["2", "one"] }] }],
      },
      swap: { params: { who: "any" }, steps: [{ set: "who", with: { hp: "len(poison(1, who))" } }, wound("who", 5)] },
    },
  };
  const steps = [
    { let: "hero", new: "Fighter", with: { hp: "50" } },
    { let: "camp", with: { foes: "[Fighter(30), Fighter(40)]" } },
    { let: "left", call: "hero.hit", with: { foe: "camp.foes[1]" } },
    { let: "said", expr: "poison(4, hero)" },
    { call: "plague", with: ["camp.foes"] },
    { call: "swap", with: ["hero"] },
    { return: "[hero.hp, map(camp.foes, .hp), left, said]" },
  ];
  assert.equal(run({ ...sections, steps }), [44, [28, 28], 30, "done"]);
  const grammar = '#import "./rules.json" as rules\n$who = {"hp": 9}\nmain\n  #[rules.poison(2, who)] $who["hp"]';
  assert.is(print(grammar, { filename: "main.gl", files: { "rules.json": sections } }), "done 9");
});

test("a method that returns nothing gives self, so calls chain", () => {
  const add = { params: { more: "int" }, steps: [{ set: "self.total", expr: "self.total + more" }] };
  const structs = { Tally: { fields: { total: "int" }, methods: { add } } };
  const steps = [{ let: "tally", expr: "Tally(0)" }, { return: "[tally.add(1).add(2).total, tally.total]" }];
  assert.equal(run({ structs, steps }), [3, 3]);
});

test.run();
