import { suite } from "uvu";
import * as assert from "uvu/assert";
import { walk } from "../../compiler/genson/walk.ts";
import { lastItem, parse, show, testOptions } from "./parsing.js";

const test = suite("GenLang layout");

testOptions(test, [
  ["a // gone\nb /* gone */ c", '"a" "b  c"'],
  ["a /* one /* two */ still */b", '"a b"'],
  ["/* see src/*.gl */ a", '"a"'],
  ["a /* over\n\nlines */b", '"a b"'],
  ["http://a.b/* c//d", '"http://a.b/* c//d"'],
  ['"Halt // gone"', '"\\"Halt"'],
  ["don't // it's gone", '"don\'t"'],
  ['#["a // b"] // gone', '"a // b"'],
  ["#['a /* b'] // it's gone", '"a /* b"'],
  ["#[“a // b”] // gone", '"a // b"'],
  ['#[1 /* it\'s "gone */ + "a // b"]', '(+ 1 "a // b")'],
  ["#[#(don't|a) + \"b // c\"] // it's gone", '(+ (option "don\'t" "a") "b // c")'],
  ['$v|join(" // ") // gone', '(| $v join " // ")'],
  ['$v[0][1] else "a // b" // gone', '(else (index (index $v 0) 1) "a // b")'],
  ['#("a // b"|c) // gone', '(option "a // b" "c")'],
  ["#*2`a // b` // gone", '(repetition times:2 "a // b")'],
  ['He said ("Go // on")', '"He said (\\"Go"'],
  ['$v|join（" // "）', '(| $v join " // ")'],
  ['#o-lantern|m(" // ") // "gone"', '(| #o-lantern m " // ")'],
  ['#x|upper("a // b")', '(sequence (| #x upper) "(\\"a")'],
  ['$v-ray["a // b"]', '(sequence $v "-ray[\\"a")'],
  ['#["a \\\n// "gone"\nb // c"]', '"a b // c"'],
  ['#[1 + \\\n"a // b"]', '(+ 1 "a // b")'],
  ["a \\ // gone\n\n// gone\n    b\\\nc", '"a bc"'],
  ["a\\\\\nb", '"a\\\\" "b"'],
  ["a \\", '"a"'],
  ["a\n\n\nb", '"a" "" "b"'],
  ["a\n\n// gone\nb\n// gone\n\nc", '"a" "b" "c"'],
  ["a\n\n$n = 1\n\nb", '"a" "b"'],
  ["a\n\n#pick deck\n\nb", '"a" "b"'],
]);

test("quotes protect a comment mark in declarations, statements, matchers and imports", () => {
  const { module, diagnostics } = parse(
    '$s = "a // b" // gone\n#import "c //d" as e\n#before\n  s = "f // g"\n#match m\n  "h // i" => "j // k" // gone\n  _ => it\'s // it\'s gone',
  );
  assert.equal(diagnostics, []);
  assert.is(
    show(module),
    '(module (var $s "a // b") (import e c //d) (match m ((pattern expr:eq "h // i") to:"j // k") ((pattern) to:"it\'s")) before:(set $s "f // g"))',
  );
});

const TIDY = "pet\n    cat\n        tabby \\\n        kitten\n    dog\n\n    #(a|b) // note\n";

for (const [name, source] of Object.entries({
  "a byte-order mark": `\ufeff${TIDY}`,
  CRLF: TIDY.replaceAll("\n", "\r\n"),
  CR: TIDY.replaceAll("\n", "\r"),
  tabs: TIDY.replaceAll("    ", "\t"),
  "a tab after spaces": TIDY.replace("    dog", "  \tdog"),
  "no-break spaces": TIDY.replaceAll("    ", "\u00a0".repeat(4)),
  "ideographic spaces": TIDY.replace("    dog", "\u3000\u3000dog"),
  "trailing white space": TIDY.replaceAll("\n", " \t\u3000\n"),
  "no final newline": TIDY.trimEnd(),
  "an indent on every line": TIDY.replace(/^/gm, "  "),
})) {
  test(`a file with ${name} reads the same`, () => {
    assert.is(
      show(lastItem(source)),
      '(layer pet (option (layer cat (option "tabby kitten")) "dog" "" (option "a" "b")))',
    );
  });
}

test("names become NFC, and text stays as typed", () => {
  const { module, diagnostics } = parse(
    '$e\u0301 = 1\ncafe\u0301\n  e\u0301\nmain\n  #café-x #cafe\u0301好 $é #"cafe\u0301"',
  );
  assert.equal(diagnostics, []);
  assert.equal(Object.keys(module.prop), ["$é"]);
  assert.is(show(module.items[0].value), '(layer café (option "e\u0301"))');
  assert.is(show(module.items[1].value.items.items), '(sequence #café "-x " #café "好 " $é " " #café)');
});

test("places lead back to the source through comments and joined lines", () => {
  const source = "\ufeffx\r\n  😀 /* a */ #x|upper \\\r\n\r\n     #[(1 + 2) * /* b */ $n] #(^2 c|d)\r\n\r\n  e";
  const written = [];
  walk(parse(source).module.items[0].value.items, ({ loc }) => void written.push(source.slice(loc.start, loc.end)));
  assert.equal(written.slice(2), [
    ...["😀 /* a */ ", "#x|upper", "#x", "upper", " "],
    ...["(1 + 2) * /* b */ $n", "1 + 2", "1", "2", "$n", " "],
    ...["#(^2 c|d)", "^2", "c", "", "d"],
    ...["\r\n", "e"],
  ]);
});

test("one stray indent gives one error, and later lines keep their parents", () => {
  const { module, diagnostics } = parse("a\n    b\n        c\n      d\n      e\n    f");
  assert.equal(
    diagnostics.map(({ code, span }) => [code, span.line]),
    [["BAD_INDENT", 4]],
  );
  assert.is(show(module.items[0].value.items.items), '(layer b (option "c" "d" "e")) "f"');
});

test.run();
