// The compiler leaves out each escape that it finds needless, so random grammars try to make it leave out one too many.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import Papa from "papaparse";
import { test } from "uvu";
import { analyze } from "../../compiler/link.js";
import { needsGuard } from "../../node/batch/formula-guard.js";
import { SCALE } from "../fuzzing.js";
import { Built } from "../properties/generator/dice.js";
import { grammarOf, Writer } from "../properties/generator/writer.js";
import { buildsOf, rowsOf, samplesOf } from "./rows.js";

const DELIMITERS = { csv: ",", tsv: "\t" };

/** Text is guarded, and quoted only where it must be. */
function textCell(text, delimiter, guard) {
  const guarded = guard && needsGuard(text) ? `'${text}` : text;
  return text === "" || /["\r\n]/.test(text) || text.includes(delimiter)
    ? `"${guarded.replaceAll('"', '""')}"`
    : guarded;
}

/** Checks every form of the rows of `r`, whose columns are text, against the texts that JSON gives. */
function checkForms(build, count, options) {
  const lines = samplesOf(build, "r", count, options);
  const rows = lines.map((line) => (line.startsWith("{") ? JSON.parse(line) : undefined));
  for (const [i, row] of rows.entries()) if (row) strictEqual(lines[i], JSON.stringify(row));
  for (const [form, delimiter] of Object.entries(DELIMITERS)) {
    for (const guard of [true, false]) {
      const cells = (row) => Object.values(row).map((text) => (text === null ? "" : textCell(text, delimiter, guard)));
      for (const [i, line] of samplesOf(build, "r", count, { ...options, form, guard }).entries())
        strictEqual(line, rows[i] ? cells(rows[i]).join(delimiter) : lines[i]);
    }
  }
  return rows;
}

const AWKWARD = [..."\",\t\n\r\\\0\x1f\x7f =+-@＝＋－＠'.01ea好😀\u2028\ufeff", "-1", "-2.5", "9".repeat(20), "\r\n"];
const awkwardText = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 4 });

test("any text is escaped, quoted and guarded as the other formats do it", () => {
  const builds = buildsOf("extern $texts : list = []\n#record r\n  $a : str = texts[row()]\n  $b = `x$a`");
  const known = [
    "",
    " ",
    "  =1",
    "-",
    "-1",
    " -1",
    "-1.",
    "-.5",
    "-1.5.2",
    "-1e3",
    "-1 ",
    "0",
    "nil",
    ...[31, 32].map((n) => `-${"1".repeat(n)}`),
  ];
  const texts = [...known, ...fc.sample(awkwardText, { seed: 1, numRuns: 1500 * SCALE })];
  for (const build of builds) {
    const rows = checkForms(build, texts.length, { inputs: { texts } });
    deepStrictEqual(
      rows.map(({ a }) => a),
      texts,
    );
  }
});

const escaped = (text) => [...text].map((character) => `\\u{${character.codePointAt(0).toString(16)}}`).join("");

/** Most pieces are harmless, so that most columns have an escape to leave out. */
const GRAMMAR = grammarOf({
  word: [[14, "a"], [4, "7"], ...AWKWARD.map(escaped)],
  filter: ["upper", "lower", "capitalize", "title", "trim", "reverse", "slug", "tidy", "ascii", "plural", "a", "json"],
  number: ["1", "-2", "randint(-1, 1)", "(row() - 2.5)", "(-1e21 * row())", "(random() * -1e-7)"],
  numeric: ["abs", "floor", "round", "num", "-", "words", "grouped", "ordinal", "chinese"],
  piece: [
    [5, "<word>"],
    "#(<word>|)",
    "#(<template>|<template>)",
    "#(^[row() % 2]<template>)",
    "#*[row() % 3]{<template>}",
    '#*2{#(|a)}|join("<word>")',
    "#(<template>)|<filter> ",
    "#[#(<word>|<word>)|<filter>]",
    [3, "#[<value>]"],
    "#[#<@generator>]",
    "#{<@changing> = <value>}",
    "#{<@changing> += <value>}",
    "#(#<@nested>)",
  ],
  template: ["<piece{1,2}>"],
  value: [
    [3, '"<word>"'],
    '""',
    "nil",
    "<number>",
    "<numeric>(<number>)",
    "fixed(<number>, 1)",
    "(<number> * <number>)",
    [2, "<@changing>"],
    "<@parameter>",
    [3, "`<template>`"],
    [2, "#<@generator>"],
    "#<@taking>(<value>)",
    "<@matcher>(<value>)",
    "#<@table>",
    "#<@table>.b",
    "<@member>",
    "#<@nested>",
    "<@nested>.at(0)",
    "<@nested>.at(0).text",
    "&<@link>",
    "<filter>(<value>)",
    "(<value> + <value> else 0)",
    "(row() % 2 ? <value> : <value>)",
    "([<value>][row() % 2] else <value>)",
    'choose(["<word>", "<word>"])',
    '["<word>", "<word>"][row() % 2]',
    "{k: <value>}",
    'format_date(date("2020-01-01", "2020-01-09"), "<word>DD")',
    'pattern("[+a-c]{0,1}")',
  ],
});

function grammar(dice) {
  let writer = new Writer(dice, GRAMMAR, {}, 2);
  const parts = [];
  const perhaps = (template, names, own = {}) =>
    dice.part("declaration", () => {
      if (!dice.oneIn(2)) return;
      parts.push(writer.with(own).fill(template));
      writer = writer.with(names);
    });
  perhaps("$v = <value>", { changing: ["v"] });
  perhaps("#table t\n  a | b\n  x<word> | <word>y\n  <word>y | ", { table: ["t"] });
  perhaps('#domain D 1="<word>" 2="b<word>"\n$d : D = randint(1, 2)', { member: ["d"] });
  perhaps('#match m\n  "a" => "<word>"', { matcher: ["m"] });
  perhaps("#record inner\n  $text : str = <value>", { nested: ["inner"] });
  perhaps("g\n  #pick unique\n  #(<template>)\n  #(<template>)", { generator: ["g"] });
  perhaps("h\n  #(<template>)\n  ^0.3 #(<word>)#[#h]\n$link = *h", { generator: ["h"], link: ["link"] });
  perhaps("f($p)\n  #(<template>)", { taking: ["f"] }, { parameter: ["p"] });
  const columns = ["a", "b", "c", "e"].map((name) => writer.fill(`  $${name} : str = <value>`));
  return [...parts, "#record r", ...columns, writer.with({ changing: ["a"] }).fill("  $_last = `<piece>`")].join("\n");
}

test("no escape and no guard is left out of a random grammar's rows", () => {
  let rows = 0;
  const property = fc.property(new Built(grammar), (source) => {
    fc.pre(!analyze(source).diagnostics.some(({ code }) => code === "IMPURE_EXPRESSION"));
    const builds = buildsOf(source);
    for (const build of [builds[0], builds[3]]) rows += checkForms(build, 12).filter(Boolean).length;
  });
  fc.assert(property, { seed: 1, numRuns: 60 * SCALE, includeErrorInReport: true });
  ok(rows > 1000 * SCALE);
});

const TYPED = String.raw`#record r
  $id = row() - 2
  $share = random() * pow(10, randint(-9, 25))
  $price : decimal(2) = row() % 3 ? random() * -100 : nil
  $even = row() % 2 == 0
  $day = date("0001-01-01", "9999-12-31")
  $time = timestamp("2020-01-01", "2020-12-31")
  $text = row() % 5 ? #awkward : nil
  $tags : list = #*[row() % 3]awkward
  $meta = {"a\"b": #awkward, n: -1}
  $inner = row() % 4 ? #part : nil
#record part
  $said = #awkward
  $cost : decimal(1) = 2
awkward
  #(|a, b|"q"|\n|\r\n|\t|\\|=1| 好😀 )`;

test("two other parsers read from CSV and TSV the values that JSON holds", () => {
  for (const build of buildsOf(TYPED)) {
    const rows = rowsOf(build, "r", 200).map(Object.values);
    for (const [form, delimiter] of Object.entries(DELIMITERS)) {
      const text = samplesOf(build, "r", 200, { form, guard: false }).join("\r\n");
      const cast = (cell, { quoting }) => (cell === "" && !quoting ? null : cell);
      const table = parse(text, { delimiter, cast });
      const read = (cell, like) => (cell === null || typeof like === "string" ? cell : JSON.parse(cell));
      deepStrictEqual(
        table.map((cells, i) => cells.map((cell, j) => read(cell, rows[i][j]))),
        rows,
      );
      deepStrictEqual(
        Papa.parse(text, { delimiter, newline: "\r\n" }).data,
        table.map((cells) => cells.map((cell) => cell ?? "")),
      );
    }
  }
});

test.run();
