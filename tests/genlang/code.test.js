import { suite } from "uvu";
import * as assert from "uvu/assert";
import { lastItem, parse, show, testOptions, within } from "./parsing.js";

const test = suite("GenLang code");

testOptions(test, [
  [
    "#[a else b ? c : d or e and not f < g + h * -j[0]]",
    "(else $a (?: cond:$b $c (or $d (and $e (not (< $f (+ $g (* $h (neg (index $j 0))))))))))",
  ],
  ["#[a ? b : c ? d : e]", "(?: cond:$a $b (?: cond:$c $d $e))"],
  ["#[1 < 2 == true]", "(== (< 1 2) true)"],
  ["#[1 + 2 | m, 3, 4 | upper else 5]", "(else (| (| (+ 1 2) m 3 4) upper) 5)"],
  ["#[[1 | m, 2]]", "(vec (| 1 m) 2)"],
  ["#[min(1 | m(2), (3 | m, 4))]", "(call min (| 1 m 2) (| 3 m 4))"],
  ['#["a" + #x|upper + #x | lower]', '(| (+ (+ "a" (| #x upper)) #x) lower)'],
  ["#[5--3-v-#x-o-lantern]", "(- (- (- (- 5 -3) $v) #x) $o-lantern)"],
  ["#[v.hp.m(1)]", '(match (index $v "hp") m 1)'],
  ['#[[*x, *"two words", &v]]', "(vec (ref #x) (ref #two words) (deref $v))"],
  ['#[{a: nil, "b c": [0x1F, 1e3, .5,],}]', "(map (key:a null) (key:b c (vec 31 1000 0.5)))"],
  ["#['a\\'\\n' + `#x` + ``]", '(+ (+ "a\'\\n" (sequence #x)) "")'],
  ["#[（１＋2）×3＞＝4？“甲”：【‘乙’，「丙」】]", '(?: cond:(>= (* (+ 1 2) 3) 4) "甲" (vec "乙" "丙"))'],
  [
    "#{a = x; b = $x; c += x; v[0].k = 1;}",
    '(effect (set $a (hold x)) (set $b $x) (set $c + $x) (set $v index:0 "k" 1))',
  ],
  ["#{v++; $v[0]--; v->m(); v.pop()}", "(effect (set $v + 1) (set $v index:0 - 1) (match_mut $v m) (match $v pop))"],
  [
    "#{hit-points = #2nd; 甲 = 1}$hit-points-$甲好",
    '(sequence (effect (set $hit-points #2nd) (set $甲 1)) $hit-points "-" $甲 "好")',
  ],
  ['#match join\n  _ => a\n#*2x|join("-")', '(| (repetition times:2 #x) \\join "-")'],
  ["#{}", "(effect)"],
  [
    "#if v\n  a\n#elif(x)\n  $n = 1\n  b\n#else\n  c\n#if x\n  d",
    '(if (cond:$v (option "a")) (cond:$x (layer (var $n 1) (option "b"))) ((option "c"))) (if (cond:$x (option "d")))',
  ],
  [
    "#if you can\n#pick up\n#match it now",
    '(sequence #if " you can") (sequence #pick " up") (sequence #match " it now")',
  ],
]);

for (const [lines, expected] of [
  ["extern $a", "(var $a extern)"],
  ["extern $a: once const num = 1", "(var $a varType:num const once extern 1)"],
  ["$a : const = x", "(var $a const (hold x))"],
  ["$a: x", "(var $a varType:x)"],
  ['$a : #"two words" = #x', "(var $a varType:two words #x)"],
  ["$a：num＝3", "(var $a varType:num 3)"],
  ["$a=#x", "(var $a #x)"],
  ["$a=#x|upper", "(var $a (| #x upper))"],
  ["$a=#(1|2)*10", '(var $a (* (option "1" "2") 10))'],
  ["$a: D\n#domain D 1=a", "(var $a varType:D) (domain D (string:a range:1 1))"],
  ["#prop\n  $a: num", "(var $a varType:num public)"],
  ["#before\n  a = 1; b++\n  #{c = 2}", "before:(set $a 1) (set $b + 1) (set $c 2)"],
  ["#pick  fresh  once", "pick:(mode:fresh once)"],
  ["#import “./a b.gl” as 名", "(import 名 ./a b.gl)"],
  [
    '#domain D 0=none, 1=light red\n  -5--1，7..9 = "a, 1=b" 10=c',
    "(domain D (string:none range:0 0) (string:light red range:1 1) (string:a, 1=b range:-5 -1 7 9) (string:c range:10 10))",
  ],
]) {
  test(lines, () => assert.is(show(lastItem(within(lines))), `(layer main ${expected} (option))`));
}

for (const [line, expected] of [
  [
    "-5..-1 | 2nd | don't => a",
    '((pattern any:(pattern range:-5 -1) (pattern expr:eq "2nd") (pattern expr:eq "don\'t")) to:"a")',
  ],
  ["if，nil if $a => 1.5", '((pattern expr:eq "if") (pattern expr:eq null) guard:$a to:1.5)'],
  ["[_, $甲] => $甲好", '((pattern (pattern) (pattern bind:$甲)) to:(sequence $甲 "好"))'],
  [
    '{"k": D(1 | 2)} =>',
    '((pattern entries:(key:k (pattern domain:D any:(pattern expr:eq 1) (pattern expr:eq 2)))) to:"")',
  ],
  ["_ => 007", '((pattern) to:"007")'],
  ['_ => "1"', '((pattern) to:"1")'],
  ['_ => "a" or "b"', '((pattern) to:"\\"a\\" or \\"b\\"")'],
  ["$n => $n", "((pattern bind:$n) to:$n)"],
  ['$n => "$n"', "((pattern bind:$n) to:(sequence $n))"],
  ["_ => #[[1][0]]", "((pattern) to:(index (vec 1) 0))"],
  ["_ => #(1|2)", '((pattern) to:(sequence (option "1" "2")))'],
  ["_ => #[1]|m", "((pattern) to:(sequence (| 1 m)))"],
]) {
  test(line, () => {
    const { module, diagnostics } = parse(`#match m\n  ${line}`);
    assert.equal(diagnostics, []);
    assert.is(show(module.decl.m.branch), expected);
  });
}

test("a block word names a generator where the line is no whole block", () => {
  const { module, diagnostics } = parse("if\n  a\nbefore\n  b\nmain\n  #if only\n  #before\n  #if true\n    c");
  assert.equal(diagnostics, []);
  assert.is(show(module.items[2].value.items.items), '(sequence #if " only") #before (if (cond:true (option "c")))');
});

test.run();
