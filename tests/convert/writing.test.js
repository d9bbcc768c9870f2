// Parameters, tables, picks and finishing, through Genson and back to GenLang.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { analyze } from "../../compiler/link.js";
import { convert } from "../../tools/convert/convert.js";
import { loadProgram } from "../../vm/libraries-on-demand.js";
import { SCALE } from "../fuzzing.js";
import { schemaFaults } from "../genson/helpers.js";

const FILES = { "./hats.txt": "cap\nfez\n", "./towns.csv": "name,size\nOak,1\nElm,2\n" };
const importer = (path) => ({ filename: path.slice(2), source: FILES[path] });

function converted(source, filename) {
  const { module, files, diagnostics } = analyze(source, { filename, importer });
  assert.equal(diagnostics, []);
  return convert(module, files.get(filename));
}

const bytecodeOf = (source, filename) => compile(source, { filename, importer, strict: true, strip: true }).bytecode;

async function samplesOf(source, filename) {
  const sampler = (await loadProgram(bytecodeOf(source, filename))).sampler({ seed: 1 });
  return Array.from({ length: 40 }, () => sampler.next());
}

const TABLE =
  "#table metal\n    #pick fresh 2\n    name    | unit price\n    ^3 iron | 10\n    tin     |\n    ^1      | 1.5\n\n";

/** Each is what `convert` prints for it. */
const SOURCES = [
  'greet($who, $title : str = "Sir")\n    $title $who\n    Hi\n\nmain\n    #greet("Ada") #greet(#(a|b), "x")\n',
  '"a b"($n = 1)\n    $n\n\nmain\n    #"a b"\\(s) #[#"a b"]（甲） #"a b"(2)\n',
  `${TABLE}main\n    #metal #[#metal].name #metal.name #metal(name = "iron")."unit price" #[#metal(name = "tin")].x\n`,
  '#import "./hats.txt" as hat\n    #pick deck\n\n#import "./towns.csv" as town\n\nmain\n    #hat #hat #[#town(size = 2).name]\n',
  "#match hail\n    $n =>\n        #pick cycle\n        sir $n\n        ^2 lord\n\nmain\n    #[hail(1)]\n",
  "$a = 1\n\nmain\n    #pick best unique once\n    x\n    ^[$a and $a > 0] y\n    ^[$a] z\n",
  "main\n    #[available(#x)]\n\nx\n    a\n    a\n",
  "#finish depth 3\n#finish calls 5\n\nmain\n    (#main#main)\n    x\n",
  "main\n    #[12.5 | fixed(2) | pad(7)]\n",
];

for (const source of SOURCES) {
  test(source, async () => {
    const genson = writeGenson(analyze(source, { filename: "a.gl", importer }).module);
    assert.equal(schemaFaults(genson), []);
    assert.equal(bytecodeOf(genson, "a.json"), bytecodeOf(source, "a.gl"));
    assert.is(converted(genson, "a.json"), source);
  });
}

const ref = (to) => ({ type: "ref", to });
const tableOf = (columns, rows) => ({ type: "table", name: "t", columns, rows });
const moduleOf = (fields) => JSON.stringify({ type: "module", entry: "main", ...fields });

const OTHERS = [
  [moduleOf({ decl: { t: tableOf(["a"], [["x"], ["y"]]) }, items: { table: "oak", main: [ref("table"), ref("t")] } })],
  [moduleOf({ items: { pick: "axe", main: { type: "layer", pick: { mode: "unique" }, items: [ref("pick"), "b"] } } })],
  [
    moduleOf({
      prop: { n: 1 },
      items: {
        f: { type: "layer", params: ["n"], items: { a: ref("$n") } },
        main: { type: "call", path: "f", args: [2] },
      },
    }),
  ],
  [
    JSON.stringify({
      type: "module",
      entry: "s",
      finish: { depth: 2 },
      items: { s: { type: "option", items: [["a", ref("s")], "b"] } },
    }),
  ],
  ["#finish depth 3\nmain\n    #s\ns\n    a#t\n        t\n            #s#s\n    b", "a.gl"],
  ["#finish calls 3\nmain\n    #s\ns\n    $p=#(1|2)#s$p\n    b", "a.gl"],
  ["#finish calls 3\nmain\n    #s\ns\n    #if true\n        $n = 1\n        $n#s#s\n    b", "a.gl"],
  ["main\n    f($a)\n        $a\n    #f(1)\n    #f(2)", "a.gl"],
  ["main\n    ^3 f($a = 1)\n        $a\n    ^0 g($a = 2)\n        $a\n    #g(3)", "a.gl"],
  [FILES["./towns.csv"], "towns.csv"],
];

for (const [source, filename = "a.json"] of OTHERS) {
  test(`the same samples: ${source}`, async () => {
    const text = converted(source, filename);
    assert.equal(await samplesOf(text, "b.gl"), await samplesOf(source, filename), text);
  });
}

test("a column whose type would change is refused", () => {
  for (const rows of [[["1"]], [[1], ["a"]], [[null], ["a"]]]) {
    const source = moduleOf({ decl: { t: tableOf(["a"], rows) }, items: { main: ref("t") } });
    assert.throws(() => converted(source, "a.json"), /no way to write the column "a"/);
  }
});

test("any text survives as a cell and as the name of a column", () => {
  const marks = [...' \t\n\\|｜^#$/*-:"1a\u3000', "//", "---", "#pick deck", "^2 ", "=>"];
  const text = fc.array(fc.constantFrom(...marks), { maxLength: 4 }).map((parts) => parts.join(""));
  const tables = fc.integer({ min: 1, max: 3 }).chain((width) => {
    const size = { minLength: width, maxLength: width };
    return fc.tuple(fc.uniqueArray(text.filter(Boolean), size), fc.array(fc.array(text, size), { maxLength: 3 }));
  });
  const check = ([columns, some]) => {
    const rows = [...some, columns.map(() => "text")];
    const source = converted(moduleOf({ decl: { t: tableOf(columns, rows) }, items: { main: ref("t") } }), "a.json");
    const { module, diagnostics } = analyze(source, { filename: "b.gl" });
    assert.equal([diagnostics, module.decl.t.columns, module.decl.t.rows], [[], columns, rows], source);
  };
  fc.assert(fc.property(tables, check), { seed: 3, numRuns: 300 * SCALE });
});

test.run();
