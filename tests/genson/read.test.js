import { test } from "uvu";
import * as assert from "uvu/assert";
import { readMacroResult } from "../../compiler/genson/read.js";
import { walk } from "../../compiler/genson/walk.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { gensonDistribution } from "../reference/genson.js";
import { read, schemaFaults, withoutLocs } from "./helpers.js";

const LIBRARY = read('{type: "module", entry: "a", items: {a: "A", b: "B", bad: {op: "/", left: 1, right: 0}}}').module;
const DOUBLE = '{type: "match", branch: [{req: [{bind: "n"}], to: {expr: [["ref", "n"], "*", 2]}}]}';

for (const [source, odds] of [
  ['"hi"', { hi: 1 }],
  [
    '[{type: "ref", to: "missing"}, "/", {type: "ref", to: "$input"}, {expr: ["ref", "input", "+", 1]}]',
    { "/None1": 1 },
  ],
  ["[1, [true, null]]", { "1trueNone": 1 }],
  ['{type: "SEQ", items: [{type: "Text", text: 5, source: "x"}], comment: "free"}', { 5: 1 }],
  [
    '{type: "roulette", items: [{wt: " 1.5 ", value: "a"}, {weight: "-0x2", value: "b"}, {value: "c"}, "d", {wt: ".5", value: "d"}]}',
    { a: 0.375, c: 0.25, d: 0.375 },
  ],
  [
    '{type: "roulette", items: [{weight: "lots", value: "a"}, {type: "delegate", weight: "3", value: "b"}]}',
    { a: 0.5, bbb: 0.5 },
  ],
  ['{type: "repetition", times: "2", value: "a", separator: null}', { aa: 1 }],
  ['{type: "repetition", times: 2.5, value: "a", separator: "-"}', { "a-a": 1 }],
  ['{expr: [10, "-", 3, "-", "-", 2, "*", [1, "+", 1]]}', { 11: 1 }],
  ['{expr: ["not", 1, "==", 2, "&&", 2, "gte", 2]}', { true: 1 }],
  ['{expr: [0, "?", "a", ":", 1, "?", "b", ":", "c", "|", "upper"]}', { B: 1 }],
  ['{expr: ["-", "+", "not"]}', { "-not": 1 }],
  ['{type: "expr", value: [1, "/", 0, "else", "safe"]}', { safe: 1 }],
  ['[{op: "-", left: 1}, {op: "!", right: 0}, {op: "call", path: "abs", args: [-2]}]', { "-1true2": 1 }],
  ['{op: "|", left: "a", right: "upper"}', { A: 1 }],
  [
    '{type: "layer", props: {n: 1}, before: {type: "set", path: "n", value: {op: "+", left: ["ref", "n"], right: 1}}, items: {op: "get", path: "$n"}}',
    { 2: 1 },
  ],
  [
    '{type: "layer", prop: {a: {type: "num"}, b: {value: "x"}, c: {type: "str", type: "var", value: 1}}, items: {expr: ["ref", "a", "+", ["ref", "b"], "+", ["ref", "c"]]}}',
    { "0x1": 1 },
  ],
  [
    '[{type: "effect", path: "n", value: 1}, {type: "effect", items: [{op: "set", path: "m", value: 2}]}, {type: "ref", to: "n"}, {type: "ref", to: "m"}]',
    { 12: 1 },
  ],
  [
    '{type: "layer", prop: {v: {type: "vec", items: [1, {type: "map", items: [{key: "k", value: 2}]}]}, n: 0}, items: {type: "seq", items: [{type: "set", path: "v[n]", value: 3}, {type: "ref", to: "v[ 0 ]"}, {type: "ref", to: "v[1].k"}, {type: "ref", to: "v[1][\'k\']"}]}}',
    { 322: 1 },
  ],
  [
    `{type: "layer", prop: {n: 2}, decl: {twice: ${DOUBLE}}, items: {type: "ref", to: "n.twice().max(n, 3)"}}`,
    { 4: 1 },
  ],
  ['{type: "delegate", weight: {type: "ref", to: "a.unknown(b.c)"}, value: "x"}', { "": 1 }],
  ['{type: "layer", items: [{name: "a", weight: 0, value: "A"}, [{type: "ref", to: "a"}, "!"]]}', { "A!": 1 }],
  ['{type: "layer", items: {a: "A", b: ["B", {type: "ref", to: "a"}]}}', { A: 0.5, BA: 0.5 }],
  ['{type: "layer", decls: {a: "A"}, items: {type: "ref", to: "a"}}', { A: 1 }],
  ['{type: "option", items: [{type: "var", name: "n", value: 1}, {type: "ref", to: "n"}]}', { 1: 1 }],
  ['{type: "module", default: "$0", items: [{name: "a", value: "A"}, {name: "main", value: "B"}]}', { A: 1 }],
  [
    `{type: "module", items: [{name: "twice", value: ${DOUBLE}, else: "no"}, [{expr: [2, "|", "twice"]}, {expr: ["x", "|", "twice"]}]]}`,
    { "4no": 1 },
  ],
  ['[{type: "module", name: "m", entry: "a", items: {a: "A", b: "B"}}, {type: "ref", to: "m.b"}]', { AB: 1 }],
  ['{type: "module", path: "./library.json"}', { A: 1 }],
  ['{type: "layer", decl: {m: {type: "module", path: "./library.json"}}, items: {type: "ref", to: "m.b"}}', { B: 1 }],
  ['{type: "module", path: "./library.json", entry: "bad", items: [{name: "bad", else: "spare"}]}', { spare: 1 }],
  [
    '{type: "layer", decl: {D: {type: "domain", branch: [{string: "one", range: 1}, {string: "few", range: [2, 4]}, {string: "odd", range: [5, 7, [9, 11]]}]}}, items: {type: "repetition", times: 7, value: {type: "call", path: "D", args: [["ref", "i"]]}}}',
    { onefewfewfewodd6odd: 1 },
  ],
  [
    '{type: "layer", decl: {m: {type: "match", branch: [{req: [1], to: "a"}, {req: [{expr: [">", 2]}], to: "c"}, {to: "b"}]}}, items: {type: "repetition", times: 3, value: {expr: ["ref", "i", "|", "m"]}}}',
    { abc: 1 },
  ],
])
  test(`it reads ${source}`, () => {
    const { module, diagnostics } = read(source);
    assert.equal(diagnostics, []);
    assert.equal(Object.fromEntries(gensonDistribution(module, { importModule: () => LIBRARY }).texts), odds);
    const written = writeGenson(module);
    assert.equal(schemaFaults(written), []);
    assert.equal(withoutLocs(read(written).module), withoutLocs(module));
  });

for (const [source, place, message, hint, code = "SYNTAX"] of [
  ['{type: "table", name: "t", columns: ["a"], rows: [[1, 2]]}', "[1, 2]", "one cell for each column"],
  ['{type: "table", name: "t", columns: ["a", "a"], rows: [[1, 2]]}', '"a"', "two columns"],
  ['{type: "table", name: "t", columns: ["a"], rows: [[true]]}', "true", "a cell must be"],
  ['{type: "table", name: "t", columns: ["a"], rows: [[1]], weights: [1, 2]}', "[1, 2]", "one number for each row"],
  ['{type: "table", name: "t", columns: ["a"], rows: [[1]], weights: [-1]}', "-1", "from 0"],
  ['{type: "layer", pick: {mode: "deck", count: 2}}', "2", "only with the mode"],
  ['{type: "layer", pick: {once: true}}', "{once: true}", 'no "mode"', 'give it a "mode", or "best": true'],
  ['{type: "layer", params: [1]}', "1", "must be a var"],
  ['[{type: "module", finish: {depth: 1}}]', "{depth: 1}", "a whole program", "move it to the root"],
  ['{type: "rulette"}', '"rulette"', "no node has the type", "roulette", "UNKNOWN_NODE"],
  ['{type: "constructor"}', '"constructor"', "no node has the type", "", "UNKNOWN_NODE"],
  ["{type: 5}", "5", '"type" must be a string'],
  ['[{text: "a"}]', '{text: "a"}', 'has no "type"'],
  ['{type: "seq", itmes: []}', "itmes", 'this sequence has no "items"', '"items"'],
  ['{type: "option", items: "a"}', '"a"', '"items" must be a list, but this is a string'],
  ['{type: "roulette", items: [{weight: 1}]}', "{weight: 1}", 'has no "value"'],
  ['{type: "roulette", items: [{wieght: 2, value: 1}]}', "wieght", "has no use for", '"weight"', "UNKNOWN_FIELD"],
  ['{type: "roulette", items: [{weight: "1e999", value: 1}]}', '"1e999"', "must be finite"],
  ["[NaN]", "NaN", "must be finite"],
  ['{op: "mtach", left: 1}', '"mtach"', "no operator", '"match"'],
  ['{op: "+", left: 1}', '{op: "+", left: 1}', 'has no "right"'],
  ['{op: "|", left: 1, right: [2]}', "2", "must name a filter"],
  ['{expr: [1, "+"]}', '"+"', "ends where a value is due"],
  ["{expr: [1, 2]}", "2", "expected an operator"],
  ['{expr: [1, "?", 2]}', '1, "?", 2', 'has no ":"'],
  ['{type: "ref", to: "v[1 x"}', '"', 'expected "]"'],
  ['{type: "set", path: "a.len()", value: 1}', '"a.len()"', "only a variable"],
  ['{type: "layer", pick: {mode: "dekc"}}', '"dekc"', "must be one of", '"deck"'],
  ['{type: "layer", prop: {a: 1, $a: 2}}', "2", "already declared", "", "DUPLICATE_NAME"],
  ['{type: "domain", name: "D", branch: [{string: "a", range: [3, 1]}]}', "[3, 1]", "is empty", "[1, 3]"],
  ['{type: "match", name: "m", branch: [{req: [{expr: ["+", 1]}], to: 1}]}', '["+", 1]', "a comparison is"],
  ['{type: "module", entry: "strat", items: {start: 1}}', '"strat"', "no item is named", '"start"', "NO_ENTRY"],
  ['{type: "module", default: "$2", items: [1, 2]}', '"$2"', "no item $2", "$0 to $1", "NO_ENTRY"],
])
  test(`it finds fault with ${source}`, () => {
    const { diagnostics } = read(source);
    assert.equal(
      diagnostics.map(({ code, span }) => [code, source.slice(span.start, span.end)]),
      [[code, place]],
    );
    assert.match(diagnostics[0].message, message);
    if (hint) assert.match(diagnostics[0].hint, hint);
  });

test("one run reports every malformed node", () => {
  assert.is(read('[{type: "a"}, {type: "text"}, {type: "ref", to: 1}]').diagnostics.length, 3);
});

test("each loc is the place in the JSON, whatever loc the JSON states", () => {
  const source = '[ {type: "ref", to: "v[10]", loc: {start: 0, end: 1}}, "a"]';
  const places = [];
  walk(read(source).module.default, ({ loc }) => void places.push(source.slice(loc.start, loc.end)));
  assert.equal(places, [source, source.slice(2, -6), "v", "10", '"a"']);
});

test("nesting is limited, however it comes about", () => {
  const codes = (source) => read(source).diagnostics.map(({ code }) => code);
  const sequences = (depth, more = "") => `${`{type: "seq", ${more} items: [`.repeat(depth)}1${"]}".repeat(depth)}`;
  assert.equal(codes(sequences(200)), []);
  assert.equal(codes(sequences(201)), ["NESTING_LIMIT"]);
  assert.equal(codes(sequences(900, "loc: {},")), []);
  assert.equal(codes(`{expr: [1${', "+", 1'.repeat(50_000)}]}`), ["NESTING_LIMIT"]);
  assert.equal(codes(`{expr: [${'"not", '.repeat(50_000)}1]}`), ["NESTING_LIMIT"]);
  assert.equal(codes(`{type: "ref", to: "${"v[".repeat(50_000)}"}`), ["NESTING_LIMIT"]);
  assert.equal(codes(`${'{type: "layer", loc: {}, items: '.repeat(1900)}1${"}".repeat(1900)}`), ["NESTING_LIMIT"]);
});

test("a macro's result is read in any form, at the place of the call", () => {
  const loc = { start: 2, end: 5 };
  const expand = (value) => {
    const reporter = new Reporter(new SourceFile("main.gl", "a #!m()"));
    return { node: readMacroResult(value, loc, reporter), codes: reporter.diagnostics.map(({ code }) => code) };
  };
  const text = { type: "text", text: "a", loc };
  assert.equal(expand({ type: "Seq", items: ["a"], note: undefined }), {
    node: { type: "sequence", items: [text], loc },
    codes: [],
  });
  assert.is(expand([{ type: "var", name: "n" }]).node.prop.$n.name, "$n");
  const cycle = [];
  cycle.push(cycle);
  assert.equal(
    [undefined, () => {}, Promise.resolve(), { type: "x" }, cycle].flatMap((value) => expand(value).codes),
    ["SYNTAX", "SYNTAX", "SYNTAX", "UNKNOWN_NODE", "NESTING_LIMIT"],
  );
});

test.run();
