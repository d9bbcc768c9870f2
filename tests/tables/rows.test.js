import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, load, odds } from "../../index.js";
import { reviveValue } from "../../runtime-lib/stored-values.js";
import { checkShortCuts, engineUsed, programOf, range } from "../vm/engines.js";

const table = (...lines) => `#table metal\n${lines.map((line) => `    ${line}\n`).join("")}`;
const METAL = table("name | price | 2020", "^3 iron | 10 | a", "tin | 2 | b");

/** The optimiser cannot follow a row through a list that the sample builds. */
const hidden = (source, text) =>
  programOf(`${source}$l = []\n$m = nil\nmain\n    #{l.append(#metal(price = 2))}#{m = l[0]}${text}\n`);

test("both engines print and compare a row in memory as step does", () => {
  const program = hidden(METAL, '$m #[m == "tin"] #["tin" != m] #["ti" == m] #[m == 2] #[m == l[0]] $l $m.price');
  assert.is(checkShortCuts(program), "tin true false false false true tin 2");
  assert.is(engineUsed(program, { engine: "wasm" }), "wasm");
  assert.is(checkShortCuts(hidden(table("price | name", "2 | tin"), '$m #[m == "2"] #[2 == m]')), "2 true true");
});

test("a changed row is a row, and the table keeps its own", () => {
  const program = hidden(METAL, '#{m.price = 5}#{m.name = "zinc"}#{l[0].price = 7}$m $m.price $l #metal(price = 2)');
  assert.is(checkShortCuts(program), "zinc 5 tin tin");
});

test("a map with a row's members still prints as a map", () => {
  const program = hidden(METAL, '#{m = {name: m.name}}$m #[m == "tin"]');
  assert.is(checkShortCuts(program), "{name: tin} false");
});

test("a row lasts in a once variable, through a save and a build with other rows", () => {
  const source = (rows) => `${rows}$m : once = #metal(price = 2)\n$l : once = [m]\nmain\n    $m $m.price $l\n`;
  const sampler = programOf(source(METAL)).sampler({ seed: 1 });
  assert.is(sampler.next(), "tin 2 tin");
  const later = programOf(source(table("name | price", "zinc | 2"))).sampler();
  later.restore(JSON.parse(JSON.stringify(sampler.save())));
  assert.is(later.next(), "tin 2 tin");
});

test("the host gets a row as an object, which is a row when it comes back", () => {
  const sampler = programOf(`${METAL}$m = #metal(price = 2)\nmain\n    $m\n`).sampler({ seed: 1 });
  sampler.next();
  const row = sampler.get("m");
  assert.equal(row, { name: "tin", price: 2, 2020: "b" });
  const other = programOf("greet($m)\n    $m $m.price\n").sampler({ seed: 1 });
  assert.is(other.next("greet", { m: row }), "tin 2");
});

test("a saved deck knows rows by their first cell", () => {
  const source = (...rows) => `${table("#pick unique once", "name | price", ...rows)}$m = #metal\nmain\n    $m\n`;
  const sampler = programOf(source("iron | 1", "tin | 2")).sampler({ seed: 1 });
  const drawn = [sampler.next(), sampler.next()];
  assert.equal(drawn.sort(), ["iron", "tin"]);
  const later = programOf(source("tin | 5", "zinc | 6", "iron | 7")).sampler();
  later.restore(sampler.save());
  assert.equal([later.next(), later.next()], ["zinc", ""]);
});

test("a saved deck tells rows with the same first cell apart by the next cells", () => {
  const source = (...rows) =>
    `${table("#pick unique once", "who | mood | line | pay", ...rows)}main\n    #metal.line\n`;
  const sampler = programOf(source("guard | sad | war | 1", "guard | sad | fire | 2")).sampler({ seed: 1 });
  sampler.take(2);
  const later = programOf(
    source("guard | glad | rain | 3", "guard | sad | fire | 4", "guard | sad | war | 5"),
  ).sampler();
  assert.equal(later.restore(sampler.save()), []);
  assert.equal(later.take(2), ["rain", ""]);
});

test("the odds by a table name its rows, however it is drawn", () => {
  for (const draw of ["#metal", "#metal.price", "#[#metal.price + 1]", "#metal(price = randint(2, 2))"]) {
    const { rows } = odds(programOf(`${METAL}main\n    ${draw}\n`), { by: "metal" });
    assert.equal(
      rows.map(({ text, p }) => [text, p]),
      [
        ["iron", 0.75],
        ["tin", 0.25],
      ],
    );
  }
});

test("a trace follows each kind of draw", () => {
  const rows = range(40, (i) => `^${1 + (i % 7)} r${i} | ${i % 3} | ${i % 2}`);
  const text = "$m $m.g #metal.h #metal(g = m.g) #metal(g = m.g, h = randint(0, 1)).name #[#metal(h = 1)]";
  for (const lines of [rows, rows.map((row) => row.slice(3)), ["#pick deck", ...rows]]) {
    const header = lines[0] === "#pick deck" ? [lines[0], "name | g | h", ...rows] : ["name | g | h", ...lines];
    const program = programOf(`${table(...header)}$m = #metal\nmain\n    ${text}\n`);
    const [one, other] = [program.sampler({ seed: 3 }), program.sampler({ seed: 3 })];
    for (let i = 0; i < 30; i++) assert.is(one.trace().text, other.next());
  }
});

test("a draw by values takes the same few steps in a table of any size", () => {
  const rows = range(5000, (i) => `r${i} | ${i % 50} | ${i % 7}`);
  const source = `${table("name | g | h", ...rows)}$m = #metal\nmain\n    #[#metal(g = m.g, h = m.h).g == m.g]\n`;
  for (const optimize of [true, false]) {
    const program = load(compile(source, { optimize }).bytecode);
    assert.is(checkShortCuts(program, { limits: { maxSteps: 4 } }), "true");
  }
});

test("malformed stored rows are refused", () => {
  const damaged = [
    { columns: [], cells: [] },
    { columns: ["a", "b"], cells: [1] },
    { columns: [1], cells: [1] },
    { columns: ["a"], cells: [{}] },
    { row: [["a"]] },
  ];
  for (const stored of damaged)
    assert.is(
      reviveValue(stored, () => undefined),
      undefined,
    );
});

test.run();
