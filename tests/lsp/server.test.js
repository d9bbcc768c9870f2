import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { CLI } from "../cli/genvm.js";
import { Editor } from "./editor.js";

const test = suite("lsp");

const IMPORT = '#import "./lib/pets.gl" as pets\n';

let editor;
test.before(async () => {
  editor = await Editor.start({
    "main.gl": "",
    "lib/pets.gl": "cat\n  tabby\ndog\n  #cat chaser",
    "middle.gl": `${IMPORT}#pets.cat`,
    "far.gl": '#import "./middle.gl" as middle\n#middle.pets.cat-like',
  });
});

test("diagnostics follow the typing, in UTF-16 columns", async () => {
  const [only, ...others] = await editor.type("main\n  😀 #wepon #weapon|shout\nweapon\n  axe").diagnostics();
  assert.equal(others, []);
  assert.equal(
    [only.code, only.severity, only.range],
    ["UNDEFINED_NAME", 2, { start: { line: 1, character: 5 }, end: { line: 1, character: 11 } }],
  );
  assert.match(only.message, 'did you mean "weapon"?');
  const codes = async (text, name) => (await editor.type(text, name).diagnostics(name)).map(({ code }) => code);
  assert.equal(await codes("main\n  #main"), ["NEVER_ENDS"]);
  assert.equal(await codes("main\n  a\n  a\n  #["), ["DUPLICATE_OPTION", "SYNTAX"]);
  assert.equal(await codes("#no", "untitled:1"), ["UNDEFINED_NAME"]);
});

test("a document that is no file imports from beside the path that it names, or from the workspace", async () => {
  const found = async (text, name) => {
    const diagnostics = await editor.type(text, name).diagnostics(name);
    editor.close(name);
    return diagnostics.map(({ code, severity }) => `${code} ${severity}`);
  };
  const revision = (name) => `${editor.uriOf(name).replace("file://", "git:")}?%7B%22ref%22%3A%22HEAD%22%7D`;
  const beside = '#import "./pets.gl" as pets\n#pets.cat';
  assert.equal(await found(`${IMPORT}#pets.cat`, "untitled:Untitled-2"), []);
  assert.equal(await found(beside, "lib/never-saved.gl"), []);
  assert.equal(await found(beside, revision("lib/old.gl")), []);
  assert.equal(await found("ruleset empty {}", revision("old.krl")), []);
  assert.equal(await found(beside, revision("old.gl")), ["IMPORT_ERROR 1"]);
  // With no folder of its own, a document may be right about a file that cannot be found.
  assert.equal(await found(beside, "untitled:Untitled-3"), ["IMPORT_UNCHECKED 3"]);
  assert.equal(await found(beside, "vscode-vfs://host/no/such/folder/a.gl"), ["IMPORT_UNCHECKED 3"]);
  assert.equal(await found('#import "faker:nowhere" as f\na', "untitled:Untitled-4"), ["IMPORT_ERROR 1"]);
});

test("an unsaved change to an import reaches the file that imports it", async () => {
  assert.equal(await editor.type(`${IMPORT}#pets.cat`).diagnostics(), []);
  const [error] = await editor.type("cat\n  #[", "lib/pets.gl").diagnostics("main.gl");
  assert.equal([error.code, error.range.start.line], ["SYNTAX", 0]);
  editor.close("lib/pets.gl");
  assert.equal(await editor.diagnostics(), []);
});

const DEFINITIONS = [
  ["main\n  #a.‸b\na\n  ^[2] b\n    x", "main.gl:4:b"],
  ["main\n  #‸a.b\na\n  b\n    x", "main.gl:3:a"],
  ["main\n  #名‸字说\n名字\n  x", "main.gl:3:名字"],
  ['main\n  #"a ‸b"\n"a b"\n  x', "main.gl:3:a b"],
  ["#domain C 1=x\n$C : ‸C\n$C", "main.gl:1:C"],
  ["main\n  #{n = 1}#[1 + ‸n]", "main.gl:2:n"],
  ["#match m\n  $x => $‸x\n#(a)|m", "main.gl:2:x"],
  ["#match m\n  _ => a\n$v = 1\n#[v.‸m()]", "main.gl:1:m"],
  ["main\n  #‸a #[1 +\na\n  x", "main.gl:3:a"],
  [`${IMPORT}#pets.‸dog`, "lib/pets.gl:3:dog"],
  ['{"origin": "#‸a.s#",\n"a": "x"}', "g.json:2:a", "g.json"],
];

for (const [text, expected, name] of DEFINITIONS) {
  test(`definition: ${JSON.stringify(text)}`, async () =>
    assert.is(editor.show(await editor.type(text, name).ask("definition")), expected));
}

test("references and rename reach files that are not open", async () => {
  editor.type(`${IMPORT}#pets.‸cat #cat\ncat\n  x`);
  const places = (await editor.ask("references", { context: { includeDeclaration: false } })).map((place) =>
    editor.show(place),
  );
  assert.equal(places.sort(), ["far.gl:2:cat", "lib/pets.gl:4:cat", "main.gl:2:cat", "middle.gl:2:cat"]);
  assert.equal(await editor.rename("big cat"), {
    "lib/pets.gl": 'big cat\n  tabby\ndog\n  #"big cat" chaser',
    "main.gl": `${IMPORT}#pets."big cat" #cat\ncat\n  x`,
    "middle.gl": `${IMPORT}#pets."big cat"`,
    "far.gl": '#import "./middle.gl" as middle\n#middle.pets."big cat"-like',
  });
});

/** What it shows, the text, the new name, and the text after. */
const RENAMES = [
  ["plainly", 'main\n  #a, #*2a #"a"s $a a\n‸a\n  x', "b", 'main\n  #b, #*2b #"b"s $b a\nb\n  x'],
  ["running into text", "#名字abc\n#名字。\n‸名字\n  x", "name", '#"name"abc\n#name。\nname\n  x'],
  ["running into a longer name", "#人说\n‸人\n  x\n名字说\n  y", "名字", '#"名字"说\n名字\n  x\n名字说\n  y'],
  ["swallowing another", "#名字说\n名字\n  x\n‸人\n  y", "名字说", '#"名字"说\n名字\n  x\n名字说\n  y'],
  ["a dropped space", "#名字 waits\n‸名字\n  x", "name", '#"name"waits\nname\n  x'],
  ["a kept space", "#name waits\n‸name\n  x", "名字", '#"名字" waits\n名字\n  x'],
  ["a variable", "$‸年龄 = 1\n#{年龄++}$年龄th $年龄岁", "$age", "$age = 1\n#{age++}#[$age]th #[$age]岁"],
  ["only its own scope", "$a = 1\n$a\ng\n  $‸a=#(x) $a", "b", "$a = 1\n$a\ng\n  $b=#(x) $b"],
  ["a matcher", "#match ‸m\n  _ => a\n#(x)|m #[m(1)]", "n", "#match n\n  _ => a\n#(x)|n #[n(1)]"],
  ["a name that patterns bind twice", "#match m\n  $‸x, $x => $x", "y", "#match m\n  $y, $y => $y"],
  ["an import", '#import "./lib/pets.gl" as ‸pets\n#pets.dog', "p", '#import "./lib/pets.gl" as p\n#p.dog'],
  ["a name with markup", '#a #[&"a"]\n‸a\n  x', "$5", '#"$5" #[&"$5"]\n"\\$5"\n  x'],
  ["beside an error", "#a #[1 +\n#a\n‸a\n  x", "b", "#b #[1 +\n#b\nb\n  x"],
  [
    "Tracery",
    '{"origin": "#a# #[a:#a#]a.a# a", "‸a": "x"}',
    "b",
    '{"origin": "#b# #[b:#b#]b.a# a", "b": "x"}',
    "g.json",
  ],
];

for (const [title, text, newName, expected, name = "main.gl"] of RENAMES) {
  test(`rename: ${title}`, async () =>
    assert.equal(await editor.type(text, name).rename(newName), { [name]: expected }));
}

const REFUSALS = [
  ["‸a\n  x\nb\n  y", "b", "already a name"],
  ["#a #b\n  b\n    y\n‸a\n  x", "b", "would change the meaning of"],
  ["#b\n‸a\n  x", "b", "would change the meaning of"],
  ["‸a\n  x\nb\n  y", "main", "would change the meaning of"],
  ['$which = "a"\n#[&which]\n‸a\n  x', "b", "while a sample runs"],
  ["‸main\n  x", "b", "every sample starts"],
  ["#a\n‸a", "b", "text that this line prints"],
  ["$‸a = 1\n$a", "two words", "cannot be the name"],
  ["#[1 @ 2] #a\n‸a\n  x", "b", "mend the error"],
];

for (const [text, newName, reason] of REFUSALS) {
  test(`rename refused: ${JSON.stringify(text)}`, async () => {
    assert.match(
      await editor
        .type(text)
        .rename(newName)
        .then(JSON.stringify, (error) => error.message),
      reason,
    );
  });
}

test("completion", async () => {
  const rest = "\n    inner\n      x\n$hp = 1\nbig cat\n  tail\n    y\n#match mood\n  _ => z";
  const offered = async (line) =>
    (await editor.type(`${IMPORT}main\n  ${line}${rest}`).ask("completion")).items.map((item) => item.textEdit.newText);
  assert.equal((await offered("see #i‸")).sort(), ['"big cat"', "inner", "main", "pets"]);
  assert.equal(await offered("#(a|#pets.‸"), ["cat", "dog"]);
  assert.equal(await offered('#"big cat".‸'), ["tail"]);
  assert.is((await offered("$‸"))[0], "hp");
  assert.equal(await offered("plain te‸"), []);
  for (const name of ["mood", "upper", "shout"]) assert.ok((await offered("#inner|‸")).includes(name), name);
  for (const name of ["hp", "randint"]) assert.ok((await offered("#[1 + r‸")).includes(name), name);
  for (const line of ['#["]" + r‸', "#inner|join(r‸", "#[1 + \\\n r‸", "#before\n    hp = r‸", "$n=r‸", "#if r‸"])
    assert.ok((await offered(line)).includes("randint"), line);
  for (const line of ['#["te‸', "#[#(a te‸", "\\#[te‸", "#[`te‸", "#iffy te‸"])
    assert.equal(await offered(line), [], line);
  assert.ok((await offered("#‸")).includes("match"));
  assert.equal(await offered("#spacing ‸"), ["drop", "keep"]);
  const { items } = await editor.type("main\n  他说#名‸\n名字\n  x").ask("completion");
  assert.equal(items.find(({ label }) => label === "名字").textEdit.range.start, { line: 1, character: 5 });
});

test("the outline, beside an error", async () => {
  const brief = ({ name, children }) => (children?.length ? { [name]: children.map(brief) } : name);
  const symbols = await editor
    .type(`${IMPORT}$hp = 1\nmain\n  #[\n  #a!\n    a\n      x\n#domain D 1=x`)
    .ask("documentSymbol");
  assert.equal(symbols.map(brief), ["pets", "$hp", { main: ["a"] }, "D"]);
});

test("semantic tokens, a line at a time", async () => {
  const { data } = await editor.type("/* a\nb */\nmain\n  ^2 #main|a").ask("semanticTokens/full");
  const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
  const tokens = Array.from(
    { length: data.length / 5 },
    (_, i) => `${data.slice(5 * i, 5 * i + 3)} ${tokenTypes[data[5 * i + 3]]}`,
  );
  assert.equal(tokens, [
    "0,0,4 comment",
    "1,0,4 comment",
    "1,0,4 class",
    "1,2,2 number",
    "0,3,5 class",
    "0,5,1 keyword",
    "0,1,1 function",
  ]);
});

const HOVERS = [
  ["main\n  #‸a\na\n  x\n  y", /^generator \*\*a\*\*\n\n {4}[xy]\n {4}[xy]$/],
  ["main\n  #a\n    $n = 7\n    ‸a\n      $n!", "    7!"],
  [`${IMPORT}#pets.‸dog`, "    tabby chaser"],
  ["main\n  #[\n‸a\n  #b\nb\n  #(x\n  fine\n$v = (", "    fine"],
  ["‸a\n  #a", "No samples: DEPTH\\_LIMIT"],
  ["main\n  ^3 ‸x\n  y", "One of 2 options: **75%**"],
  ["main\n  group\n    ‸x\n    y\n  ^3 z", "**50%**, and **12.5%** with"],
  ["main\n  #(a|‸b|c|d)\n  #[", "**25%**"],
  ["extern $n\nmain\n  ^[n] x\n  ‸y", "whose odds depend"],
  ["$‸n = 1\n$n", "variable **\\$n**: num"],
];

for (const [text, expected] of HOVERS) {
  test(`hover: ${JSON.stringify(text)}`, async () => {
    const { value } = (await editor.type(text).ask("hover")).contents;
    assert.match(value, expected);
  });
}

test("every request is answered at every stage of typing a file", async () => {
  const text = '$n : num = 1\nmain\n  ^[n] #"a b"|a #*2{$n} #[n.f(]\n"a b"\n  #match m\n    [$x] => $x';
  for (let end = 0; end <= text.length; end += 2) {
    editor.type(`${text.slice(0, end)}‸`);
    for (const method of ["hover", "completion", "definition", "semanticTokens/full"]) await editor.ask(method);
    assert.instance(await editor.ask("documentSymbol"), Array);
  }
});

test("running bytecode does not load the server", () => {
  const carries = (name) => readFileSync(CLI.replace(/genvm\.js$/, name), "utf8").includes("hoverProvider");
  assert.equal(["all-commands.js", "run-bytecode.js"].map(carries), [true, false]);
});

test("it shuts down cleanly", async () => assert.is(await editor.stop(), 0));

test.run();
