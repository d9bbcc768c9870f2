// Which slips in a table the compiler warns of, and which only `genvm check` does.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { check } from "../../tools/lint/index.js";

const FILES = {
  "./t.csv": "name,magic,price,ticked\nwand,TRUE,12,TRUE\nclub,FALSE,N/A,\n",
  "./names.csv": "name\nAda\n",
  "./padded.csv": "name,,\nAda,,\n",
  "./birds.csv": "bird\nowl\n",
};
const importer = (path) => ({ filename: path.slice(2), source: FILES[path] });

function said(source) {
  const analysis = analyze(source, { filename: "a.gl", importer });
  return { built: analysis.diagnostics, checked: check(analysis).filter(({ code }) => code === "AMBIGUOUS_TABLE") };
}

const codes = (diagnostics) => diagnostics.map(({ code }) => code);

const using = (line, more = "") => said(`#import "./t.csv" as t\n$m = #t\n${more}\nmain\n    ${line}\n    other\n`);

for (const [line, hint, more] of [
  ["#if m.magic\n        glows", 'm.magic == "TRUE"'],
  ["^[m.magic] glows", 'm.magic == "TRUE"'],
  ["^[m.ticked] glows", 'm.ticked == "TRUE"'],
  ['#[m["magic"] ? 1 : 2]', 'm["magic"] == "TRUE"'],
  ["#[not m.magic]", 'm.magic == "TRUE"'],
  ["#[1 and #t.magic]", '#t.magic == "TRUE"'],
  ["#[false == m.magic]", 'm.magic == "FALSE"'],
  ["#[m.magic != (random() < 0.5)]", 'm.magic == "TRUE"'],
  ["#t(magic = false)", 'magic = "FALSE"'],
  ["#t(magic = random() < 0.5)", '? "TRUE" : "FALSE"'],
  ["#[on ? 1 : 2]", 'on == "TRUE"', "$on = m.magic"],
  ["#show(m.magic)", 'on == "TRUE"', "show($on)\n    #[on ? 1 : 2]"],
  ["#[f(m.magic)]", 'm.magic == "TRUE"', "#match f\n    true => a\n    _ => b"],
  ["#[f(m)]", 'r.magic == "TRUE"', "#match f\n    $r if r.magic => a"],
]) {
  test(`${line} takes text for a boolean`, () => {
    const { built } = using(line, more);
    assert.equal(codes(built), ["BOOLEAN_AS_TEXT"]);
    assert.ok(built[0].hint.endsWith(hint), built[0].hint);
  });
}

for (const [line, more] of [
  ["#[m.price + 1]"],
  ["#[m.price + m.price]"],
  ["#[m.price * 2] #[-m.price]"],
  ["#[m.price < 5]"],
  ["$m.price|fixed(2)"],
  ["#t.price|grouped"],
  ["#[max(1, m.price)]"],
  ['#[quantity("coin", m.price)]'],
  ["^[m.price] dear"],
  ["#{total += m.price}x", "$total = 0"],
  ["#[p / 2]", "$p = m.price else 0"],
  ["#[f(m.price)]", "#match f\n    1..5 => a"],
]) {
  test(`${line} needs a number, so the compiler warns of the stray cell, once`, () => {
    const { built, checked } = using(line, more);
    assert.equal(codes(built), ["AMBIGUOUS_TABLE"]);
    assert.match(built[0].message, /^row 3, column 3: "N\/A" is no number.* line \d+ of a\.gl/);
    assert.equal(checked, built);
  });
}

for (const line of [
  "$m.magic $m.price $m.price|upper",
  '#[m.magic == "TRUE"] #t(magic = "FALSE") #t(magic = m.magic)',
  "#[m.ticked ? 1 : 2] #[m.name ? 1 : 2]",
  '#[m.price == "N/A"] #["$" + m.price] #[m.name + m.price]',
  "#[(num(m.price) else 0) + 1]",
]) {
  test(`${line} builds quietly, and check finds the stray cell`, () => {
    const { built, checked } = using(line);
    assert.equal(built, []);
    assert.equal(
      checked.map(({ span }) => `${span.file}:${span.line}`),
      ["t.csv:3"],
    );
  });
}

test("check finds a stray cell under #table", () => {
  const { built, checked } = said("#table t\n    name | p\n    a | 1\n    b | -\nmain\n    #t.p\n");
  assert.equal([built, checked.map(({ span }) => [span.line, span.column])], [[], [[4, 9]]]);
});

for (const [file, line, inBuild, inCheck] of [
  ["names", "#it", 0, 1],
  ["names", "#it // not #it.name", 0, 1],
  ["names", "#it.name", 1, 1],
  ["padded", "#it", 0, 1],
  ["padded", "#it.name here", 1, 1],
  ["birds", "#it", 0, 0],
  ["birds", "#[#it.bird]", 1, 1],
]) {
  test(`${line} for the one column of ${file}.csv`, () => {
    const { built, checked } = said(`#import "./${file}.csv" as it\nmain\n    ${line}\n`);
    assert.equal([built.filter(({ code }) => code === "AMBIGUOUS_TABLE").length, checked.length], [inBuild, inCheck]);
  });
}

test.run();
