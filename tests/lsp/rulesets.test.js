import { suite } from "uvu";
import * as assert from "uvu/assert";
import { LEGEND } from "../../tools/lsp/tokens.ts";
import { Editor } from "./editor.js";

const test = suite("lsp for rulesets");

const BARKS = "hello($name)\n  Hi, $name\n";
const RULES = `ruleset r {
  meta { use module "./barks.gl" alias barks }
  global { greet = function(count) { barks:hel‸lo(count) } } // why
  rule one { select when a b send_directive(greet("x")) always { raise a event "c" } }
}`;

let editor;
test.before(async () => {
  editor = await Editor.start({ "barks.gl": BARKS, "r.krl": RULES.replace("‸", "") });
});
test.after(() => editor.stop());

test("diagnostics are those of check", async () => {
  const shown = async (text) =>
    (await editor.type(text, "r.krl").diagnostics("r.krl")).map(({ code, range }) => `${code} ${range.start.line}`);
  assert.equal(await shown(RULES), ["UNSELECTED_EVENT 3"]);
  assert.equal(await shown(RULES.replace("select when", "select wen")), ["SYNTAX 3"]);
  assert.equal(await editor.ask("documentSymbol"), []);
});

test("the outline has modules, globals and rules, and no generated name", async () => {
  const symbols = await editor.type(RULES, "r.krl").ask("documentSymbol");
  assert.equal(
    symbols.map(({ name, detail }) => [name, detail]),
    [
      ["barks", '"./barks.gl"'],
      ["greet", undefined],
      ["one", "select when a b"],
    ],
  );
});

test("a word is a keyword only where it is no name", async () => {
  const { data } = await editor.type("ruleset r { global { count = 1 } } // why", "r.krl").ask("semanticTokens/full");
  const types = data.filter((_, i) => i % 5 === 3).map((type) => LEGEND.tokenTypes[type]);
  assert.equal(types, ["keyword", "variable", "keyword", "variable", "number", "comment"]);
});

test("a generator is found and renamed across the two languages", async () => {
  assert.is(editor.show([await editor.type(RULES, "r.krl").ask("definition")].flat()[0]), "barks.gl:1:hello");
  assert.equal(await editor.type(`‸${BARKS}`, "barks.gl").rename("hail"), {
    "barks.gl": BARKS.replace("hello", "hail"),
    "r.krl": RULES.replace("hel‸lo", "hail"),
  });
});

test.run();
