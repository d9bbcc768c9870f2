import { test } from "uvu";
import * as assert from "uvu/assert";
import { escapeName, parsePath } from "../../compiler/genson/path.js";
import { analyze } from "../../compiler/link.js";
import { didYouMean, Suggester } from "../../compiler/suggest.js";
import { importerOf, lines } from "./analysis.js";

test("an escaped name is one step that does not navigate", () => {
  for (const name of ["a.b", "$x", "parent", "~", "^", "back\\slash", "v[1]", "名字", "end\\"]) {
    assert.equal(parsePath(escapeName(name)), { variable: false, steps: [{ name, navigates: false }] });
  }
});

test("a path has steps, in NFC", () => {
  assert.equal(parsePath("$~.e\u0301"), {
    variable: true,
    steps: [
      { name: "~", navigates: true },
      { name: "\u00e9", navigates: false },
    ],
  });
});

test("the nearest name is suggested, and no far one", () => {
  assert.is(didYouMean("wepon", ["lemon", "weapon"]), 'did you mean "weapon"?');
  assert.is(didYouMean("nmae", ["name"]), 'did you mean "name"?');
  assert.is(didYouMean("X", ["y", "x"]), 'did you mean "x"?');
  assert.is(didYouMean("名子", ["名字"]), 'did you mean "名字"?');
  assert.is(didYouMean("sword", ["shield"]), undefined);
});

test("a suggester stops reading candidates once its budget is spent", () => {
  let count = 0;
  function* endless() {
    for (;;) yield `far too long to be near ${count++}`;
  }
  const suggester = new Suggester();
  assert.is(suggester.hint("name", endless()), undefined);
  const spent = count;
  suggester.hint("name", endless());
  assert.is(count, spent);
});

test("a miss says what was probably meant", () => {
  const source = lines("$gold = 1", "main", "  #wepon $glod #gold #[lenn(1)]", "weapon", "  axe");
  assert.equal(
    analyze(source).diagnostics.map(({ code, hint }) => `${code}: ${hint}`),
    [
      'UNDEFINED_NAME: did you mean "weapon"?',
      'UNDECLARED_VARIABLE: did you mean "gold"?',
      "UNDEFINED_NAME: write $gold to read the variable",
      'FUNC_NOT_FOUND: did you mean "len"?',
    ],
  );
});

test("each use leads to its declaration, in whichever file", () => {
  const source = lines('#import "lib.gl" as lib', "$n = 1", "main", "  #{n++}#lib.pet");
  const { uses } = analyze(source, { filename: "main.gl", importer: importerOf({ "lib.gl": "x\npet\n  cat" }) });
  const place = ({ file, ...loc }) => `${file.name}:${file.span(loc).line}`;
  assert.equal(
    uses.map(({ at, target }) => `${place(at)} ${target.kind} ${target.name} ${place(target.at)}`),
    ["main.gl:4 variable n main.gl:2", "main.gl:4 import lib main.gl:1", "main.gl:4 generator pet lib.gl:2"],
  );
});

test.run();
