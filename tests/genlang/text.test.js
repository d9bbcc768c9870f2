import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Scopes } from "../../compiler/genson/scope.ts";
import { lastItem, parse, show, testOptions } from "./parsing.js";

const test = suite("GenLang text");

// Where a name ends.
testOptions(test, [
  ["#x-like #o-lantern-ish #x.", '(sequence #x "-like " #o-lantern "-ish " #x ".")'],
  ["#xs #nope-x #nope好 #没有x", '(sequence #xs " " #nope "-x " #nope "好 " #没有 "x")'],
  ["#名字说#xです#xกา", '(sequence #名字 "说" #x "です" #x "กา")'],
  ["#x이 #x\u0301", '(sequence #x이 " " #x\u0301)'],
  ["#i项$v岁", '(sequence #i "项" $v "岁")'],
  ['#"two words".kid-x #~."two words".kid', '(sequence #two words.kid "-x " #~.two words.kid)'],
  ['#“two words” #x."no" #"a.b"', '(sequence #two words " " #x ".\\"no\\" " #a\\.b)'],
  ["#parent.x #^.x #~.x #parent.nope #^", '(sequence #parent.x " " #^.x " " #~.x " " #parent.nope " " #^)'],
  ['"I love C#", she said, "and F#" // "gone"', '"\\"I love C#\\", she said, \\"and F#\\""'],
  ['#("C#"|"F#") "#"two words""', '(sequence (option "C#" "F#") " \\"" #two words "\\"")'],
  ["C# #1 #2nd $5 # $ #^_^ #*! #@a #!/bin", '"C# #1 #2nd $5 # $ #^_^ #*! #@a #!/bin"'],
]);

// The space after a name.
testOptions(test, [
  ["#x y#x 好#x ，#名字 y", '(sequence #x " y" #x "好" #x "，" #名字 "y")'],
  ["#名字  y", '(sequence #名字 " y")'],
  ['#"x" 好#x|upper 好$v 好', '(sequence #x " 好" (| #x upper) " 好" $v " 好")'],
  ["#x “y” #x …", '(sequence #x " “y” " #x " …")'],
  ["#*2名字 y", '(sequence (repetition times:2 #名字) "y")'],
]);

// Choices and weights.
testOptions(test, [
  ["#( a |)", '(option " a " "")'],
  ["#(^2|^.5 a|^2nd|^[v] b)", '(roulette (weight:2 "") (weight:0.5 "a") (weight:1 "^2nd") (weight:$v "b"))'],
  ['#("a" or "b"|"c|)"|"d)', '(option "\\"a\\" or \\"b\\"" "c|)" "\\"d")'],
  ['#("#x|join(", ")"|#x|upper floor)', '(option (| #x join ", ") #x "upper floor")'],
  ['#(a (^2 b) ("c") ("d|e")|(|f))', '(option "a (^2 b) (\\"c\\") (\\"d|e\\")" (option "" "f"))'],
  ["#((a (b|c))|d)", '(option (sequence "(a " (option "b" "c") ")") "d")'],
  ["#(#[x|upper]|#*2{#x|a})", "(option (| $x upper) (repetition times:2 (sequence (| #x a))))"],
  ['^2\u3000a\n^3  b\n^4 ""', '(weight:2 "a") (weight:3 " b") (weight:4 "")'],
  ["^[v] group\n  a", '(weight:$v (layer group (option "a")))'],
  ["^2\n  a\n  b", '(weight:2 (option "a" "b"))'],
]);

// Repetition and filters.
testOptions(test, [
  ['#*2{{"id": #i}}', '(repetition times:2 (sequence "{\\"id\\": " #i "}"))'],
  ["#*len(v)(a|b)", '(repetition times:(call len $v) (option "a" "b"))'],
  ["#*2x|upper", "(| (repetition times:2 #x) upper)"],
  [
    '#*2x|a|upper|join("-", "+")|trim',
    '(| (repetition times:2 (| (| #x a) upper) separator:"-" lastSeparator:"+") trim)',
  ],
  ["#*2x|join（“、”）", '(repetition times:2 #x separator:"、")'],
  ["#x|plural(s) #x|m(1) #x|upper说 #x|5", '(sequence (| #x plural) "(s) " (| #x m 1) " " (| #x upper) "说 " #x "|5")'],
  ["#@a.b(1)#!c()", "(sequence (call a.b 1 kind:hook) (call c kind:macro))"],
]);

// Variables in text.
testOptions(test, [
  ['$v[0][1] else "a"|upper', '(| (else (index (index $v 0) 1) "a") upper)'],
  ["$v[0] else nothing", '(sequence (index $v 0) " else nothing")'],
  ["$v.hp #x[0]", '(sequence (member of:$v hp) " " #x "[0]")'],
  ["$甲=#名字说$甲好", '(layer (var $甲) (sequence (sequence (set $甲 #名字) $甲) "说" $甲 "好"))'],
  ["$v $v=#x", '(layer (var $v $v) (sequence $v " " (sequence (set $v #x) $v)))'],
  ["$p=#[1] and $p", '(layer (var $p) (sequence (sequence (set $p 1) $p) " and " $p))'],
  ["#{新的 = 1}$新的好", '(sequence (effect (set $新的 1)) $新的 "好")'],
  [
    "$a: hello\n$a: #x\n$a: list them\n$a:",
    '(sequence $a ": hello") (sequence $a ": " #x) (sequence $a ": list them") (sequence $a ":")',
  ],
  ["$a：名字\n$a == 3", '(sequence $a "：名字") (sequence $a " == 3")'],
]);

test("a number after # is a name only where one is visible, even on a line with children", () => {
  assert.is(show(lastItem("Room #1\n  a")), '(layer Room #1 (option "a"))');
  assert.is(
    show(lastItem("Room #1 for $1\n  1\n    a")),
    '(layer alias:Room (layer 1 (option "a")) (sequence "Room " #1 " for $1"))',
  );
});

test("quotes mark a name at the top level and above children, and hold no markup there", () => {
  assert.is(show(parse('"#a"\n"b" or "c"\n""').module.items), '(#a "#a") ("b" or "c" "\\"b\\" or \\"c\\"") ("")');
  assert.is(show(lastItem("“$a b”\n  c")), '(layer $a b (option "c"))');
});

test("a line's weight cannot see its inner items, and they can see what it binds", () => {
  const source = "^[#a-b] $名=#a-b!\n  a-b\n    $名好";
  const [{ weight, value }] = parse(source).module.items;
  assert.is(show(weight), "(- #a $b)");
  assert.is(show(value.decl["a-b"].items.items), '(sequence $名 "好")');
});

test("the environment lends names: the members of imports, and the host's filters", () => {
  const library = new Scopes(parse("名字\n  a\n#match loud\n  _ => b").module).top;
  const environment = { load: () => library, filters: new Set(["pad"]) };
  const { module, diagnostics } = parse(
    '#import "a.gl" as lib\n#lib.名字说#lib.com|pad #lib|lib.loud|pad(2)',
    environment,
  );
  assert.equal(diagnostics, []);
  assert.is(show(module.items[0].value), '(sequence #lib.名字 "说" #lib ".com|pad " (| (| #lib lib.loud) pad 2))');
});

test("names from prototypes are ordinary keys", () => {
  const { decl } = lastItem("#__proto__#constructor\n  __proto__\n    a\n  constructor\n    b");
  assert.equal(Object.keys(decl), ["__proto__", "constructor"]);
});

test.run();
