import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { compile, load } from "../../index.js";
import { goJson } from "../../runtime-lib/go-json/index.js";
import * as vm from "../../vm/with-wasm.js";
import { evaluate, fails, failure, optionsFor, print, when } from "./run.js";

const returning = (params, expression) => ({ params, steps: [{ return: expression }] });

const coins = {
  constants: { RATE: 12 },
  structs: { Purse: { fields: { pence: "int" }, methods: { shillings: returning({}, "floor(self.pence / RATE)") } } },
  functions: { change: returning({ pence: "int", unit: { type: "int", default: "RATE" } }, "pence % unit") },
  limits: { max_steps: 1 },
  steps: [{ error: "'steps are not exported'" }],
};

test("an import gives its functions and structs, and nothing else", () => {
  const files = { "coins.json": coins };
  const steps = [
    { let: "p", new: "c.Purse", with: { pence: 30 } },
    { let: "n", call: "c.change", with: { pence: "p.pence" } },
  ];
  const sections = { import: { c: "./coins.json" } };
  assert.equal(evaluate(["p.shillings()", "n", "c.change(30, 7)"], steps, sections, { files }), [2, 6, 2]);
  fails({ ...sections, steps: [{ return: "c.RATE" }] }, "compile UNDEFINED_NAME", "c.RATE", { files });
  fails({ ...sections, steps: [{ return: "c.chnge(1)" }] }, "compile FUNC_NOT_FOUND", "c.chnge", { files });
});

test("a diamond loads once, and its structs and lambdas pass between files", () => {
  const files = {
    "coins.json": coins,
    "mint.json": { import: { c: "./coins.json" }, structs: { Bag: { alias: "c.Purse" } } },
    "bank.json": {
      import: { c: "./coins.json" },
      functions: { count: returning({ p: "c.Purse", f: "func" }, "f(p.shillings())") },
    },
  };
  const sections = { imports: { mint: "./mint.json", bank: "./bank.json" } };
  assert.equal(evaluate(["bank.count(mint.Bag(40), fn(n) => n * 2)"], [], sections, { files }), [6]);
  assert.is(analyze(JSON.stringify({ import: sections.imports }), optionsFor({ files })).modules.size, 4);
});

test("cycles, missing files and clashing aliases are refused", () => {
  const files = {
    "a.json": { import: { b: "./b.json" } },
    "b.json": { import: { a: "./a.json" } },
    "coins.json": coins,
  };
  fails({ import: { a: "./a.json" } }, "compile CIRCULAR_IMPORT", '"./a.json"', { files });
  fails('{"import": {"c": "./coins.json", "c": "./coins.json"}}', "compile DUPLICATE_NAME", '"c"', { files });
  const source = JSON.stringify({
    import: { x: "./x.json" },
    steps: [{ return: "x.f(x.g)" }, { let: "s", new: "x.S", type: "x.S" }],
  });
  assert.equal(
    analyze(source, optionsFor()).diagnostics.map(({ code }) => code),
    ["IMPORT_ERROR"],
  );
});

test("io, ext and script imports are modules of the host", () => {
  const echo = (...args) => args;
  const modules = { disk: { read: echo }, town: { db: { ask: echo }, size: 3 }, "./tools/guess.py": { call: echo } };
  const sections = { import: { fs: "io:disk", t: "ext:town", py: "script:./tools/guess.py", m: "stdlib:math" } };
  const steps = [
    { let: "a", call: "fs.read", args: ["it's", { n: [1] }] },
    { let: "b", call: "t.db.ask", with: ["'id:' + string(t.size)"] },
    { let: "c", call: "py.call", with: ["'guess'", "m.abs(-2)"] },
  ];
  assert.equal(evaluate(["a", "b", "c", "t.db.ask(1)"], steps, sections, { modules }), [
    ["it's", { n: [1] }],
    ["id:3"],
    ["guess", 2],
    [1],
  ]);
  assert.match(failure({ ...sections, steps }).message, "disk.read");
  fails({ ...sections, steps: [{ call: "fs.read", with: { path: "1" } }] }, "compile SYNTAX", '"path"');
  for (const path of ["/bin/x.py", "./a/../../x.py", "C:\\x.py"])
    fails({ import: { s: `script:${path}` } }, "compile IMPORT_ERROR");
});

const rules = {
  limits: { max_steps: 6, max_depth: 3 },
  structs: { Loot: { fields: { gold: "int" } } },
  functions: {
    kinds: returning({ a: "any", b: "string", c: "[]int", d: "any" }, "[type(a), type(b), type(c[0]), d]"),
    loot: returning({ gold: { type: "int", default: 5 } }, "Loot(gold)"),
    refuse: { steps: [{ error: { code: "'CREDIT_LIMIT'", message: "'no credit'" } }] },
    spin: {
      params: { n: "int" },
      steps: [when("n > 0", [{ return: "spin(n - 1)" }]), { return: "session.locale ?? '.'" }],
    },
  },
};
const inGrammar = { filename: "main.gl", files: { "rules.json": rules } };
const grammar = (line) => `#import "./rules.json" as rules\n#domain Hue 1=red\nmain\n    ${line}\n`;

test("values cross between GenLang and go-json", () => {
  const printed = (line) => print(grammar(line), inGrammar);
  assert.is(printed('#[rules.kinds(#(4), #(4), ["7"], {"k": [Hue(1), nil]})]'), "int, string, int, {k: red, None}");
  assert.is(printed('#[rules.loot()["gold"] + rules.loot(2).gold]'), "7");
  assert.is(print(grammar("#[0 | rules.spin]"), { ...inGrammar, session: { locale: "fr" } }), "fr");
  fails(grammar("#[rules.loot(1, 2)]"), "compile ARGUMENT_COUNT", undefined, inGrammar);
  fails(grammar("#[rules.lot()]"), "compile FUNC_NOT_FOUND", undefined, inGrammar);
});

test("else catches a module's error, which otherwise points into the module", () => {
  assert.is(print(grammar('#[rules.refuse() else "free"] #[rules.loot("x") else 0]'), inGrammar), "free 0");
  const { code, span } = failure(grammar("#[rules.refuse()]"), inGrammar);
  assert.equal([code, span.file], ["CREDIT_LIMIT", "rules.json"]);
});

test("a module's limits bind each call into it, and never the grammar", () => {
  assert.is(print(grammar("#*12000{#[rules.spin(2)]}"), inGrammar), ".".repeat(12_000));
  fails(grammar('#[rules.spin(3) else "x"]'), "run DEPTH_LIMIT", "spin(n - 1)", inGrammar);
});

test("the VM alone needs the library only for a program that calls go-json", () => {
  const build = (line) => compile(grammar(line), optionsFor(inGrammar)).bytecode;
  assert.is(vm.load(build("plain")).sampler().next(), "plain");
  const bytecode = build("#[rules.spin(1)]");
  assert.throws(() => vm.load(bytecode), /genvm\/go-json/);
  assert.is(
    vm
      .load(bytecode, { libraries: [goJson] })
      .sampler()
      .next(),
    ".",
  );
  assert.is(load(bytecode).stateful, false);
});

test("functions that are written in Genson are checked", () => {
  const invoke = (kind, path, args = []) => ({ type: "invoke", kind, path, args });
  const module = (value, role) => ({ type: "module", decl: { f: { type: "function", role, value } }, items: [] });
  const leaving = { type: "try", as: "$e", value: { type: "exit", label: "a" }, else: "" };
  fails(module({ type: "block", label: "a", items: [leaving] }), "compile SYNTAX");
  fails(module({ type: "option", items: ["a"] }), "compile SYNTAX");
  fails(module(invoke("library", "len", ["a"]), "constant"), "compile SYNTAX");
  fails(module(invoke("library", "constructor")), "compile FUNC_NOT_FOUND");
  fails(module(invoke("code", "f")), "compile FUNC_NOT_FOUND");
  fails(module(invoke("function", "f", [1])), "compile ARGUMENT_COUNT");
  fails(invoke("library", "len", ["a"]), "compile SYNTAX");
});

test.run();
