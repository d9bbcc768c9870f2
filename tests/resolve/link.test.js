import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { CompileError } from "../../compiler/errors.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { analyze } from "../../compiler/link.js";
import { MAX_NESTING, MAX_SOURCE_BYTES } from "../../runtime-lib/limits.js";
import { codes, importerOf, lines, textsOf, treeOf } from "./analysis.js";

test("the extension tells the format, in any case, and else the content does", () => {
  const json = '{"origin": "hi"}';
  assert.equal(textsOf(json, { filename: "A.JSON" }), ["hi"]);
  assert.equal(textsOf(`\uFEFF// a comment\n${json}`), ["hi"]);
  assert.equal(textsOf(json, { filename: "a.gl" }), [json]);
  assert.equal(textsOf(json, { filename: "a.json", format: "words" }), [json]);
  assert.equal(textsOf("{ok} #(a)"), ["{ok} a"]);
  assert.equal(textsOf(" #a \r\n\r\n^2 b\rc", { filename: "w.TXT" }), ["#a", "^2 b", "c"]);
});

test("the size of a source is limited in bytes", () => {
  const largest = "好".repeat(Math.floor(MAX_SOURCE_BYTES / 3)).padEnd(Math.ceil(MAX_SOURCE_BYTES / 3), "x");
  assert.equal(codes(largest, { format: "words" }), []);
  assert.equal(codes(`${largest}x`, { format: "words" }), ["SOURCE_SIZE_LIMIT"]);
});

test("an error holds every diagnostic, file by file and in source order", () => {
  const source = lines('#import "lib.gl" as lib', "main", "  #nope", "  #[nope()]", "$x = y");
  const options = { filename: "main.gl", importer: importerOf({ "lib.gl": "#gone" }) };
  assert.throws(
    () => compile(source, options),
    (error) => {
      assert.instance(error, CompileError);
      assert.match(error.message, "main.gl:4:5: error[FUNC_NOT_FOUND]");
      const places = error.diagnostics.map(({ span }) => `${span.file}:${span.line}`);
      assert.equal(places, ["main.gl:3", "main.gl:4", "main.gl:5", "lib.gl:1"]);
      return true;
    },
  );
});

test("only the named entries are kept, and the first stands in for a dropped default", () => {
  const source = lines("main", "  m", "a", "  $x = 1", "  b", "    $x");
  const names = (entries) => treeOf(source, { entries }).entries.map(({ name }) => name);
  assert.equal(names(undefined), ["main", "a"]);
  assert.equal(names(["a.b"]), ["a.b"]);
  assert.equal(textsOf(source, { entries: ["a.b"] }), ["1"]);
  assert.equal(textsOf(source, { entries: ["a", "main"] }), ["m"]);
  assert.equal(codes(source, { entries: ["mian"] }), ["NO_ENTRY"]);
});

test("a failed import is reported once, with the importer's reason", () => {
  const source = lines('#import "gone.gl" as lib', "main", "  #lib #lib.x #[lib.f(1)]");
  const { diagnostics } = analyze(source, { importer: importerOf({}) });
  assert.equal(
    diagnostics.map(({ message }) => message),
    ['cannot import "gone.gl": there is no such file'],
  );
  assert.equal(codes(source), ["IMPORT_ERROR"]);
  assert.equal(codes(source, { importer: () => "text" }), ["IMPORT_ERROR"]);
});

test("imports nest only so deep", () => {
  const link = (level) => `#import "${level}" as next\n#next`;
  const chain = (length) => ({
    importer: (path) => ({ filename: path, source: Number(path) < length ? link(Number(path) + 1) : "end" }),
  });
  assert.equal(textsOf(link(1), chain(MAX_NESTING)), ["end"]);
  assert.equal(codes(link(1), chain(MAX_NESTING + 1)), ["NESTING_LIMIT"]);
});

test("a macro gets constants as values and the rest as Genson, and its result is resolved in place", () => {
  const macros = {
    dice: (count, body) => ({ type: "repetition", times: count, value: body }),
    show: (...args) => JSON.stringify(args),
  };
  assert.equal(textsOf(lines("main", "  #!dice(2, #x)", "x", "  a"), { macros }), ["aa"]);
  assert.equal(textsOf('#!show("a", -1, [nil], {"k": true})', { macros }), ['["a",-1,[null],{"k":true}]']);
});

test("a macro that is missing, throws, returns nonsense or never ends is an error", () => {
  const again = { type: "call", kind: "macro", path: "twice", args: [] };
  const macros = {
    broken: () => assert.unreachable("no"),
    odd: () => ({ type: "nonsense" }),
    twice: () => [again, again],
  };
  assert.equal(codes("#!toString()", { macros }), ["FUNC_NOT_FOUND"]);
  assert.equal(codes("#!broken()", { macros }), ["MACRO_ERROR"]);
  assert.equal(codes("#!odd()", { macros }), ["UNKNOWN_NODE"]);
  assert.equal(codes("#!twice()", { macros }), ["NESTING_LIMIT"]);
});

test("the host's filters get text, and its hooks and modules get values", () => {
  const source = lines(
    '#import "ext:game" as game',
    "#(7)|kind #@kind(#(7))#@absent() #[game.dice.roll(2)] #game.title.",
  );
  const kind = (value) => typeof value;
  const host = {
    filters: { kind },
    hooks: { kind },
    modules: { game: { title: "Go", dice: { roll: (count) => count * 3 } } },
  };
  assert.equal(textsOf(source, { filters: ["kind"] }, host), ["string number 6 Go."]);
});

test("the emitted Genson builds to the same stripped bytecode", () => {
  const source = lines(
    "#domain Color 1=red",
    "$seen : once Color",
    "main",
    "  #*2card|upper $seen #[gold + 1]",
    "card",
    "  #pick deck once",
    "  ^[seen] a #(b|c)",
    "  d",
  );
  const genson = writeGenson(analyze(source).module);
  const build = (text, filename) => compile(text, { filename, strip: true }).bytecode;
  assert.equal(build(genson, "other.json"), build(source, "main.gl"));
});

test.run();
