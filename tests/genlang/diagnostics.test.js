import { suite } from "uvu";
import * as assert from "uvu/assert";
import { FIRST_LINE, parse, within } from "./parsing.js";

const test = suite("GenLang diagnostics");

/** Each diagnostic as its code, the source that it marks, its message and its hint. */
const findings = (source) =>
  parse(source).diagnostics.map(({ code, span, message, hint }) =>
    [code, source.slice(span.start, span.end), message, hint].filter(Boolean).join(" ¦ "),
  );

const WITHIN_A_GENERATOR = [
  ["#(a|b", 'SYNTAX ¦ #( ¦ this "#(" is never closed ¦ close it with ")"'],
  ["#(甲|乙）", 'SYNTAX ¦ #( ¦ this "#(" is never closed ¦ close it with ")"; the full-width "）" is text'],
  [
    "#(a :( |b)",
    'SYNTAX ¦ #( ¦ this "#(" is never closed ¦ close it with ")"; parentheses within it must pair up, or be written "\\(" and "\\)"',
  ],
  [
    "#*2{a",
    'SYNTAX ¦ { ¦ this "{" is never closed ¦ close it with "}"; braces within it must pair up, or be written "\\{" and "\\}"',
  ],
  [
    "#*3 x",
    "SYNTAX ¦ #*3 ¦ this repetition has nothing to repeat ¦ straight after the count, write a name, a {template} or a (choice|of|texts), as in #*3item",
  ],
  ["#*$n{a}", "SYNTAX ¦ #*$n ¦ this count needs brackets ¦ write #*[$n]"],
  ['#"a', 'SYNTAX ¦ " ¦ this quote is never closed ¦ close it with " on the same line'],
  ['#""', 'SYNTAX ¦ #"" ¦ this name is empty ¦ write "\\#" for a plain "#"'],
  ["#[1 +]", 'SYNTAX ¦ ] ¦ expected a value after "+", but found "]"'],
  ["#[(1]", 'SYNTAX ¦ ( ¦ this "(" is never closed ¦ close it with ")" before the "]"'],
  ["#[1 2]", 'SYNTAX ¦ 2 ¦ did not expect "2" after "1" ¦ put text in quotes, or an operator between two values'],
  ["#[1 < 2 < 3]", 'SYNTAX ¦ < ¦ did not expect "<" after "2" ¦ join two comparisons with "and"'],
  ["#[a && b]", 'SYNTAX ¦ && ¦ "&&" is not an operator ¦ write "and"'],
  ["#[1 ? 2]", 'SYNTAX ¦ ] ¦ expected ":" after "2", but found "]"'],
  ["#[v.]", 'SYNTAX ¦ ] ¦ expected a name after ".", but found "]"'],
  ["#[@]", 'SYNTAX ¦ @ ¦ "@" has no meaning in code ¦ put text in quotes'],
  ["#[1\u200b]", "SYNTAX ¦ \u200b ¦ U+200B has no meaning in code ¦ put text in quotes"],
  ["#[1e999]", "SYNTAX ¦ 1e999 ¦ this number is too large"],
  [
    "#[a = 1]",
    'IMPURE_EXPRESSION ¦ = ¦ "=" changes a variable, which "#[…]" may not do ¦ move it into a "#{…}", or compare with "=="',
  ],
  ["#[v.pop()]", 'IMPURE_EXPRESSION ¦ pop ¦ "pop" changes a variable, which "#[…]" may not do ¦ move it into a "#{…}"'],
  ["#[v->m()]", 'IMPURE_EXPRESSION ¦ -> ¦ "->" changes a variable, which "#[…]" may not do ¦ move it into a "#{…}"'],
  [
    "#[`#{a++}`]",
    'IMPURE_EXPRESSION ¦ #{ ¦ "#{…}" changes a variable, which "#[…]" may not do ¦ move it into a "#{…}"',
  ],
  ["#{v}", 'SYNTAX ¦ v ¦ this statement does nothing ¦ to print a value, write "#[…]"'],
  ["#{v == 1}", 'SYNTAX ¦ v == 1 ¦ this statement does nothing ¦ to assign, write "="'],
  ["#{1 = 2}", 'SYNTAX ¦ = ¦ did not expect "=" after "1" ¦ only a variable, or an element of one, can be assigned'],
  [
    "#{a = 1 b = 2}",
    'SYNTAX ¦ b ¦ did not expect "b" after "1" ¦ separate statements with ";", and put text in quotes',
  ],
  [
    "#{v->m}",
    'SYNTAX ¦ } ¦ expected "(" after "m", but found "}" ¦ a matcher is called with parentheses, as in "x->next()"',
  ],
  [
    "\\u{110000}",
    "SYNTAX ¦ \\u{110000} ¦ \\u{110000} is not a character ¦ code points run from 0 to 10FFFF, less D800 to DFFF",
  ],
  ["a\\qb", 'UNKNOWN_ESCAPE ¦ \\q ¦ "\\q" is not an escape, so it prints as typed ¦ write \\\\ for a backslash'],
  [
    "\\u1F600",
    'UNKNOWN_ESCAPE ¦ \\u ¦ "\\u" is not an escape, so it prints as typed ¦ write a code point in braces, as in \\u{1F600}',
  ],
  [
    "#x 2",
    'DROPPED_SPACE ¦   ¦ the space between this name and the digit is dropped ¦ write #"x" 2 to keep it, or #"x"2 to drop it',
  ],
  ["#x|uper", 'UNKNOWN_FILTER ¦ |uper ¦ no filter is named "uper", so "|uper" prints as text ¦ did you mean "upper"?'],
  [
    "#x|nothing",
    'UNKNOWN_FILTER ¦ |nothing ¦ no filter is named "nothing", so "|nothing" prints as text ¦ write "\\|" for a plain bar',
  ],
  [
    "#（甲|乙）",
    'FULL_WIDTH_MARKUP ¦ #（ ¦ "#（" is full-width, so it starts no markup and prints as text ¦ write #(a|b), all in ASCII punctuation',
  ],
  ["＃名字", 'FULL_WIDTH_MARKUP ¦ ＃ ¦ "＃" is full-width, so it starts no markup and prints as text ¦ write #名字'],
  ["#(甲｜乙)", 'FULL_WIDTH_MARKUP ¦ ｜ ¦ the full-width "｜" is text, so this choice has one alternative ¦ write "|"'],
  ["＄v", 'FULL_WIDTH_MARKUP ¦ ＄ ¦ "＄" is full-width, so it starts no markup and prints as text ¦ write $v'],
  [
    "#x｜upper",
    'FULL_WIDTH_MARKUP ¦ ｜ ¦ "｜" is full-width, so it starts no markup and prints as text ¦ write |upper',
  ],
  ["#【v + 1】", 'FULL_WIDTH_MARKUP ¦ #【 ¦ "#【" is full-width, so it starts no markup and prints as text ¦ write #['],
  ["#*３x", 'FULL_WIDTH_MARKUP ¦ #*３ ¦ "#*３" is full-width, so it starts no markup and prints as text ¦ write #*3'],
  ["＃if v\n  a", 'FULL_WIDTH_MARKUP ¦ ＃ ¦ "＃" is full-width, so it starts no markup and prints as text ¦ write #if'],
  ["#[v 》 1]", 'SYNTAX ¦ 》 ¦ "》" has no meaning in code ¦ write ">", or put text in quotes'],
  ["#if v\n  a\n#else：\n  b", 'SYNTAX ¦ ： ¦ a block needs no ":" ¦ remove it'],
  ["$n : nmu = 3", 'SYNTAX ¦ nmu ¦ "nmu" is not a type ¦ a type is num, str, bool, list, a domain or a generator'],
  ["$n =", 'SYNTAX ¦ = ¦ expected a value after "="'],
  ["$n = 1)", 'SYNTAX ¦ ) ¦ this ")" closes nothing'],
  [
    "$n = 1\n  a",
    'SYNTAX ¦ a ¦ a declaration cannot have lines under it ¦ line it up with the line above, or end that line with "\\" to continue it',
  ],
  ["$n = 1\n$n = 2", 'DUPLICATE_NAME ¦ $n = 2 ¦ "$n" is declared twice at this level ¦ the first is on line 14'],
  [
    "#x\n  a",
    "UNREACHABLE ¦ a ¦ this line is never used, since the line that encloses it holds markup and picks no child ¦ put it under a name that the enclosing line refers to, or indent it less",
  ],
  ["#a\n  a\n    b\n  a\n    c", 'DUPLICATE_NAME ¦ a ¦ "a" is declared twice at this level ¦ the first is on line 15'],
  [
    "#a\n  #pick deck",
    "UNREACHABLE ¦ #pick deck ¦ this line is never used, since the line that encloses it holds markup and picks no child ¦ put it under a name that the enclosing line refers to, or indent it less",
  ],
  ["#if v", 'SYNTAX ¦ #if v ¦ this "#if" has no lines under it ¦ indent the lines that belong to it'],
  ["#if v:\n  a", 'SYNTAX ¦ : ¦ did not expect ":" after "v" ¦ a block needs no ":"'],
  ["#if v = 1\n  a", 'SYNTAX ¦ = ¦ did not expect "=" after "v" ¦ to compare, write "=="'],
  [
    "#else\n  a",
    'SYNTAX ¦ #else ¦ this "#else" has no "#if" before it ¦ it must come straight after the lines of an "#if" or "#elif", at the same indent',
  ],
  ["#if v\n  a\n#else if x\n  b\n#else\n  c", 'SYNTAX ¦ #else if x ¦ "#else" takes no condition ¦ write "#elif"'],
  ["#before:\n  a = 1", 'SYNTAX ¦ : ¦ a block needs no ":" ¦ remove it'],
  ["#prop\n  a", 'SYNTAX ¦ a ¦ only declarations may stand under "#prop" ¦ write $name = value'],
  ["#pick deck\n#pick cycle", 'SYNTAX ¦ #pick cycle ¦ these options already have a "#pick" ¦ keep only one'],
  ["#spacing keep", 'SYNTAX ¦ #spacing keep ¦ "#spacing" applies to a whole file ¦ move it to the top level'],
  ['#import "a.gl"', 'SYNTAX ¦ #import "a.gl" ¦ this import needs a name ¦ write #import "./names.gl" as names'],
];

const AT_THE_TOP_LEVEL = [
  [
    "a\n    b\n  c",
    "BAD_INDENT ¦ c ¦ this line's indent of 2 lines up with no line that encloses it ¦ indent it by 0 or 4",
  ],
  [
    "a /* b",
    'SYNTAX ¦ /* ¦ this comment is never closed ¦ close it with "*/"; comments nest, so each "/*" within needs its own',
  ],
  [
    "$hero = Sir Bob",
    'SYNTAX ¦ Bob ¦ did not expect "Bob" after "Sir" ¦ put text in quotes, or an operator between two values',
  ],
  [
    "$hero = #first of Oz",
    'SYNTAX ¦ of ¦ did not expect "of" after "#first" ¦ this line declares a variable; to give it text with markup, put that text in `backticks`',
  ],
  [
    "$hero : Sir Bob",
    'SYNTAX ¦ Bob ¦ the declaration of $hero cannot go on like this ¦ write $name = value, $name : type, or $name : type = value; to print a line that starts like this, put "\\" before its ":" or "="',
  ],
  ["#spacing keep\n#spacing drop", 'SYNTAX ¦ #spacing drop ¦ this file already has "#spacing keep" ¦ keep only one'],
  ["#match m", 'SYNTAX ¦ #match m ¦ this "#match" has no lines under it ¦ indent the lines that belong to it'],
  ["#match m\n  cat", 'SYNTAX ¦ cat ¦ this line of a matcher has no "=>" ¦ write a pattern, "=>" and the result'],
  [
    "#match m\n  => a",
    'SYNTAX ¦ => ¦ expected a pattern, but found "=>" ¦ a pattern is "_", a word, a string, a number, a range such as 1..5, a $name, a list or a map',
  ],
  [
    "#match m\n  ice cream => a",
    'SYNTAX ¦ cream ¦ did not expect "cream" after "ice" ¦ put several words in quotes, and separate patterns with ","',
  ],
  ["#match m\n  5..1 => a", "SYNTAX ¦ 5..1 ¦ the range from 5 to 1 is empty ¦ put the lower number first"],
  ["#domain D\n  red", 'SYNTAX ¦ red ¦ expected a number, but found "red"'],
  ["#domain D\n  1 =", 'SYNTAX ¦ = ¦ expected a label after "=" ¦ an entry looks like 1 = red, or 2-5, 9 = other'],
  ["#domain D 5-1=a", "SYNTAX ¦ 5-1=a ¦ the range from 5 to 1 is empty ¦ put the lower number first"],
];

for (const [lines, expected] of WITHIN_A_GENERATOR)
  test(lines, () => assert.equal(findings(within(lines)), [expected]));
for (const [source, expected] of AT_THE_TOP_LEVEL) test(source, () => assert.equal(findings(source), [expected]));

test("one run reports every faulty line, and keeps the others", () => {
  const { module, diagnostics } = parse(within("#(a\ngood\n#[1 +]\n  inner\n    #{\n$n = )\n#if 1 1\n  #*2\nfine"));
  assert.equal(diagnostics.map(({ span }) => span.line - FIRST_LINE + 1).sort(), [1, 3, 5, 6, 7, 8]);
  const { items, prop } = module.items.at(-1).value;
  assert.equal(items.items.map(({ text }) => text).filter(Boolean), ["good", "fine"]);
  assert.equal(Object.keys(prop), ["$n"]);
});

test("a fault in a joined line is reported from where its construct opens", () => {
  const [{ span }] = parse("a \\\n  #[1 + \\\n  * ]").diagnostics;
  assert.equal([span.line, span.column], [2, 3]);
});

test("a reading that is taken back leaves no warning behind", () => {
  assert.is(parse(within('#((\\q)|"\\q" a)')).diagnostics.length, 2);
});

test.run();
