import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { check } from "../../tools/lint/index.js";

const describe = ({ severity, span, message }) => `${severity} ${span.line}:${span.column} ${message}`;

function read(text, filename = "metals.csv") {
  const { module, diagnostics } = analyze(text, { filename });
  const { columns, rows, weights } = Object.values(module.decl ?? {})[0] ?? {};
  const said = diagnostics.map(describe);
  return { module, table: { columns, rows, weights }, said };
}

const METALS = {
  columns: ["name", "price", "note"],
  rows: [
    ["iron", 1.5, 'a, "b"\nc'],
    ["tin", null, ""],
    ["gold", 1200.25, "x"],
  ],
  weights: undefined,
};

const COMMAS = 'name,price,note\niron,1.50,"a, ""b""\nc"\ntin,,\ngold,1200.25,x\n';
const SEMICOLONS = 'name;price;note\niron;1,50;"a, ""b""\nc"\ntin;;\ngold;1.200,25;x\n';

const SAME = {
  commas: COMMAS,
  "semicolons and decimal commas": SEMICOLONS,
  tabs: SEMICOLONS.replaceAll(";", "\t"),
  "a byte-order mark and CRLF": `\ufeff${COMMAS.replaceAll("\n", "\r\n")}`,
  "CR alone": COMMAS.replaceAll("\n", "\r"),
  "a stated delimiter": `sep=|\n${SEMICOLONS.replaceAll(";", "|")}`,
  "quoted decimal commas": COMMAS.replace("1.50", '"1,50"').replace("1200.25", '"1200,25"'),
  "spaces around cells": 'name , price , note\niron , 1.50 , "a, ""b""\nc" \ntin , , \ngold, 1200.25, x',
  "empty rows and columns": ',,,,\n,name,,price,note,\n\n,iron,,1.5,"a, ""b""\nc",\n,,,,\n,tin,,,,\n,gold,,1200.25,x,',
  "a title": `Metals\n${COMMAS}`,
  "a padded title and a note": `Metals,,\nIn crowns,,\n,,\n${COMMAS}`,
  "a title of two cells": `Saved,2024-05-01\n\n${COMMAS}`,
  "a title with a comma above semicolons": `Metals, by price\n${SEMICOLONS}`,
  "a Markdown fence": `\`\`\`csv\n${COMMAS}\`\`\`\n`,
  "a repeated header": COMMAS.replace("gold", "name,price,note\ngold"),
};

for (const [name, text] of Object.entries(SAME)) {
  test(`a file with ${name} gives the same table`, () => {
    const { table, said } = read(text);
    assert.equal(said, []);
    assert.equal(table, METALS);
  });
}

test("a typesetter's minus sign is one in a column of numbers, and stays in text", () => {
  const { table, said } = read("a;b;c\n−x;−3;−1,5\n−2;4;2\n");
  assert.equal(said, []);
  assert.equal(table.rows, [
    ["−x", -3, -1.5],
    ["−2", 4, 2],
  ]);
});

test("a .tsv file is split at tabs, unless it was saved with another delimiter", () => {
  assert.equal(read("a;b\nx;y\n", "t.tsv").table.rows, [["x", "y"]]);
  assert.equal(read("Oak, Upper\nElm, Lower\n", "t.tsv").module, read("Oak, Upper\nElm, Lower\n", "t.gl").module);
  assert.equal(read("a,b\tc\nx,y\tz\n", "t.TSV").table.rows, [["x,y", "z"]]);
});

test("a weight column gives the weights, and is never the first cell", () => {
  const { table } = read("Weight;name\n0,5;a\n;b\n0;c\n");
  assert.equal(table.weights, [0.5, 1, 0]);
  assert.equal(table.rows[0], ["a", 0.5]);
});

test("one column of decimal commas settles another", () => {
  assert.equal(read("name;x;y\na;1,5;1,234\n").table.rows, [["a", 1.5, 1.234]]);
});

test("years may name columns", () => {
  assert.equal(read("town,2020,2021\nElm,5,6\n").said, []);
});

test("a file with one column has no header", () => {
  assert.equal(read("cap\nfez, red\ntop\n").module, read("cap\nfez, red\ntop\n", "hats.gl").module);
  assert.equal(
    read("cap,,\nfez,,\n").module.default.items.map(({ text }) => text),
    ["cap", "fez"],
  );
});

test("a total is left out, and a row that only has the name is kept", () => {
  assert.equal(read("a;b\nx;1,5\ny;2\nTotal;3,5\n").table.rows.length, 2);
  assert.equal(read("a;b\nx;1,5\ny;2\nTotal;9\n").table.rows.length, 3);
});

const STRAYS = [
  ["a,b\nx,12\ny,N/A\n", /^warning 3:3 row 3, column 2: "N\/A" is no number/],
  ["a,b\nx,-\ny,12\nz,-\n", /^warning 2:3 row 2, column 2: "-" is no number/],
  ["a,b\nx,12\ny,1O\n", /^warning 3:3 row 3, column 2: "1O" is no number/],
  ["a;b\nx;1,5\ny;2\nz;free\n", /^warning 4:3 row 4, column 2: "free" is no number/],
];

for (const [text, message] of STRAYS) {
  test(`${JSON.stringify(text)} builds quietly, and check finds its stray cell`, () => {
    assert.equal(read(text).said, []);
    const said = check(analyze(text, { filename: "metals.csv" }), { ignore: ["UNUSED_GENERATOR"] }).map(describe);
    assert.is(said.length, 1, said.join("\n"));
    assert.match(said[0], message);
  });
}

const DOUBTS = [
  ["Item,Cost\nname,price\nx,1\ny,2\nz,3\n", /^warning 2:6 row 2, column 2: "price" looks like a column's name/],
  ["a,b\nx,1\ny,2\nTotal,3\n", /^warning 4:1 row 4, column 1: this row adds up the others/],
  ['a,b\nx,7\ny,"1,200.25"\n', /^warning 3:4 row 3, column 2: 1,200.25 is not a number as it prints/],
  ["a,b\nx,7\ny,(3)\n", /^warning 3:3 row 3, column 2: \(3\) is not a number as it prints/],
  ["a,b\nx,7\ny,3.5-\n", /^warning 3:3 row 3, column 2: 3.5- is not a number as it prints/],
  ["a;b\nx;7\ny;1.200.000\n", /^warning 3:3 row 3, column 2: 1.200.000 is not a number as it prints/],
  ["a,b\nx,7E+00\n", /^warning 2:3 row 2, column 2: 7E\+00 is not a number as it prints/],
  ["a,b\nx,７\n", /^warning 2:3 row 2, column 2: ７ is not a number as it prints/],
  ["a,b\nx,7\ny,#N/A\n", /^warning 3:3 row 3, column 2: #N\/A is the error of a formula/],
  ["a,b\n,(kg)\nx,7\n", /^warning 2:2 row 2, column 2: "\(kg\)" looks like a column's name or unit/],
  ['a,b\n"x\ny",1\nz,"open\nw,2\n', /^error 4:4 row 3, column 2: a cell starts with a quote/],
  ['a,b\n"x" y,1\nz,2\n', /^error 2:2 row 2, column 1: a cell starts with a quote/],
  ["a,b\nx,1\nOak, Upper,2\n", /^error 3:12 row 3, column 3: "2" stands in a column that has no name in row 1/],
  [",name\n0,a\n1,b\n", /^error 2:1 row 2, column 1: "0" stands in a column that has no name/],
  ["a,b,a\n1,2,3\n", /^error 1:5 row 1, column 3: "a" is also the name of column 1/],
  ["a,b\n", /^error 1:1 row 1, column 1: this row names the columns, and no row follows/],
  ["a,b;c\nx,y;z\n", /^error 1:1 row 1, column 1: both semicolons and commas/],
  ["a,weight\nx,2\ny,2 kg\n", /^error 3:3 row 3, column 2: the weight "2 kg" is not a number/],
  ["a,weight\nx,-1\n", /^error 2:3 row 2, column 2: the weight "-1"/],
  ["a,b\nx,1\ny\nz,2\n", /^warning 3:2 row 3, column 2: the row ends early/],
  ["iron,10\ntin,2\n", /^warning 1:6 row 1, column 2: 10 is read as a column's name/],
  ["Metals,by price\n\nname,price\ntin,2\n", /^warning 3:6 row 3, column 2: "price" looks like a column's name/],
  ["a;b\nx;5\ny;1,234\n", /^warning 3:3 row 3, column 2: 1,234 could have a decimal comma or a thousands separator/],
  ["a;b\nx;1.234\n", /^warning 2:3 row 2, column 2: 1.234 is read with a decimal point/],
  ["a;b\nx;1,5\ny;2.5\n", /^warning 2:3 row 2, column 2: 1,5 has a comma and 2.5 in row 3 has a point/],
];

for (const [text, message] of DOUBTS) {
  test(`${JSON.stringify(text)} gets one message with its row and column`, () => {
    const { said } = read(text);
    assert.is(said.length, 1, said.join("\n"));
    assert.match(said[0], message);
  });
}

test.run();
