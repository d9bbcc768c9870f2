import { EditorState } from "@codemirror/state";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { newLine } from "../../playground/page/new-line.ts";
import { SYNTAX } from "../../playground/page/syntax.ts";
import { build } from "../../playground/worker/build.ts";

const test = suite("the playground: help in writing");

const buildOf = (source, more) => build({ filename: "a.gl", source, imports: [], ...more });

/** `‸` marks the cursor. */
function afterEnter(marked) {
  let state = EditorState.create({ doc: marked.replace("‸", ""), selection: { anchor: marked.indexOf("‸") } });
  newLine({ state, dispatch: (transaction) => ({ state } = transaction) });
  const { head } = state.selection.main;
  return `${state.sliceDoc(0, head)}‸${state.sliceDoc(head)}`;
}

test("Enter indents under what takes children, in the document's own way", () => {
  const indents = [
    ["main", "    "],
    ["greet($who, $n = 1) // hello", "    "],
    ["main\n  #if a > 1", "    "],
    ["main\n\ta\n\n地点", "\t"],
    ["甲\n\u3000乙\n\u3000#else", "\u3000\u3000"],
    ["#table metal", "    "],
    ['{\n  "origin": [', "    "],
    ["main\n    cat", "    "],
    ["main\n    #pick deck", "    "],
    ["#domain Mood 1=calm", ""],
    ["$hero = #name", ""],
    ["Hello, world!", ""],
    ["// main", ""],
    ["cat\ndog", ""],
  ];
  for (const [text, indent] of indents) assert.is(afterEnter(`${text}‸`), `${text}\n${indent}‸`);
  assert.is(afterEnter("a\n  b‸\n     c"), "a\n  b\n     ‸\n     c");
  assert.is(afterEnter("a\n  b\n  ‸"), "a\n  b\n\n‸");
  assert.is(afterEnter("‸main\n  a"), "\n‸main\n  a");
});

test("each example on the sheet of syntax builds, and check finds nothing in it", () => {
  for (const { title, source } of SYNTAX) {
    const { built, diagnostics } = buildOf(source);
    assert.equal(diagnostics, [], title);
    assert.ok(built, title);
  }
});

test("inputs and parameters know their defaults, also in an import, and inner props are marked", () => {
  const source = `#import "b.gl" as b
extern $who = "Mei"
extern $n = -2
extern $pet = #(cat|dog)
extern $bare
main($mood = "calm")
  #prop
    $count = 0
  $who $n $pet $bare $mood #b.inn`;
  const imports = [["b.gl", { filename: "b.gl", source: "inn\n  extern $open = true\n  $open" }]];
  const { inputs, parameters } = buildOf(source, { imports }).built;
  const fallbacks = Object.fromEntries(inputs.map(({ name, fallback }) => [name, fallback]));
  assert.equal(fallbacks, { who: "Mei", n: "-2", pet: "#(cat|dog)", bare: undefined, "main.count": "0", open: "true" });
  assert.equal(
    inputs.flatMap(({ name, isInner }) => (isInner ? name : [])),
    ["main.count"],
  );
  for (const entry of ["", "main"]) assert.is(parameters.get(entry)[0].fallback, "calm");
});

test.run();
