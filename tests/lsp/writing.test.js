// Parameters, tables and columns in the editor.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Editor } from "./editor.js";

const test = suite("lsp for writers");

const HEAD = `#table metal
  name | price | unit cost
  iron | 10 | 1
greet($who, $title : str = "a, b")
  $title $who
$m = #metal
main
  `;

let editor;
test.before(async () => {
  editor = await Editor.start({ "main.gl": "", "towns.csv": "name,motto\nOak,hi\nElm,ho\n" });
});
test.after(() => editor.stop());

const offered = async (text) => (await editor.type(text).ask("completion")).items.map((item) => item.textEdit.newText);

test("columns are completed", async () => {
  for (const line of ["#metal.‸", "#metal(‸", "#metal（p‸", '#metal(name = "(,", ‸)', '#metal(name = "a").‸'])
    assert.equal(await offered(HEAD + line), ["name", "price", '"unit cost"'], line);
  for (const line of ["$m.‸", "#[m.p‸"]) assert.equal(await offered(HEAD + line), ["name", "price"], line);
  assert.equal(await offered('#import "./towns.csv" as town\n#town.‸'), ["name", "motto"]);
  assert.equal(await offered(`${HEAD}the metal.‸`), []);
  assert.ok((await offered(`${HEAD}#metal(name = ‸`)).includes("m"));
});

test("parameters, filters and settings are completed", async () => {
  assert.equal((await offered("f($who, $whom)\n  $‸")).slice(0, 2), ["who", "whom"]);
  assert.ok((await offered(`${HEAD}$m|‸`)).includes("fixed"));
  assert.ok((await offered(`${HEAD}#pick best ‸`)).includes("unique"));
  assert.equal(await offered("#finish ‸"), ["depth", "calls"]);
});

test("a call shows its parameters", async () => {
  const { signatures, activeParameter } = await editor.type(`${HEAD}"#greet([1, 2], ‸`).ask("signatureHelp");
  assert.equal([signatures[0].label, activeParameter], ['greet($who, $title : str = "a, b")', 1]);
  assert.is(await editor.type(`${HEAD}#greet(1) ‸`).ask("signatureHelp"), null);
});

const NAMES = [
  ["#me‸tal.price", "1:metal", "table **metal**: 1 row"],
  ["#me‸tal(price = 10)", "1:metal", "iron | 10 | 1"],
  ["#metal.pr‸ice", "2:price", "column **price** of metal: num"],
  ["#metal(na‸me = 1).price", "2:name", "    iron"],
  ['#metal."unit‸ cost"', "2:unit cost", "column"],
  ["$m.pr‸ice", "2:price", "column"],
  ["#[m.pr‸ice]", "2:price", "column"],
  ["#gr‸eet(1)", "4:greet", "generator **greet**(\\$who, "],
  ["#[gr‸eet(1)]", "4:greet", "generator"],
  ['#f("a")\nf($x : str)\n  $‸x', "9:x", "parameter **\\$x**: str"],
];

for (const [line, place, hover] of NAMES) {
  test(`definition and hover: ${line}`, async () => {
    editor.type(HEAD + line);
    assert.is(editor.show(await editor.ask("definition")), `main.gl:${place}`);
    assert.match((await editor.ask("hover")).contents.value, hover);
  });
}

test("the outline holds columns and parameters", async () => {
  const brief = ({ name, children }) => (children?.length ? { [name]: children.map(brief) } : name);
  assert.equal((await editor.type(`${HEAD}x`).ask("documentSymbol")).map(brief), [
    { metal: ["name", "price", "unit cost"] },
    { greet: ["$who", "$title"] },
    "$m",
    "main",
  ]);
});

const USES = `#metal.price #metal(price = 10).price $m.price #[m.price + m["price"]] #sell(m) $m|cheap #greet(1)
sell($row)
  $row.price
#match cheap
  {price: 10} => yes`;

for (const [old, name] of [
  ["price", "cost"],
  ["metal", "ore"],
  ["greet", "hail"],
  ["who", "guest"],
]) {
  test(`${old} is renamed everywhere`, async () => {
    editor.type((HEAD + USES).replace(old, `‸${old}`));
    assert.equal(await editor.rename(name), { "main.gl": (HEAD + USES).replaceAll(old, name) });
  });
}

test("a name of several words gets quotes before its parameters", async () => {
  const { "main.gl": text } = await editor.type("‸f($a)\n  $a\n#f(1)").rename("a b");
  assert.is(text, '"a b"($a)\n  $a\n#"a b"(1)');
});

test("a column is not renamed when a use could be missed", async () => {
  for (const [text, name, why] of [
    [`${HEAD}#metal.‸price #[[m][0].price]`, "cost", "may or may not be"],
    [`${HEAD}#metal.‸price #{k = "price"}#[m[k]]`, "cost", "may or may not be"],
    [`${HEAD}#metal.‸price`, "name", "already has"],
    ['#import "./towns.csv" as town\n#town.‸motto', "cry", "not GenLang"],
  ]) {
    const refusal = await editor
      .type(text)
      .rename(name)
      .catch(({ message }) => message);
    assert.match(String(refusal), why);
  }
});

test("every request is answered at every stage of typing a table and a call", async () => {
  const text = `${HEAD}#metal(name = "a").price #greet($m.price)`;
  for (let end = 0; end <= text.length; end += 3) {
    editor.type(`${text.slice(0, end)}‸`);
    for (const method of ["hover", "completion", "signatureHelp", "semanticTokens/full"]) await editor.ask(method);
    assert.instance(await editor.ask("documentSymbol"), Array);
  }
});

test.run();
