import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { SCALE } from "../fuzzing.js";
import { fails, functionOf, gives, refusalOf } from "./expressions.js";

const test = suite("KRL's regular expressions");

const TOKENS = String.raw`a b A . \d \D \s \S \w \W \b \B ^ $ | (a) (?:ab) (?<n>b) * + ? *? {2} {1,2} {,2} {02} { } ] [a-c] [^\s] [\S\d] [\d-x] [a-] [] [^] [\b] [[:alpha:]] \- \/ \\ \u4e2d \x41 \x4 \cJ \c \0 \8 \101 \n \v \p{L} \A \z \Q 中 [一-龥]`;

function isValid(source) {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

test("a pattern finds what JavaScript's finds", () => {
  const run = functionOf('p = x[0].as("RegExp"); [x[1].match(p), x[1].replace(p, "<$&|$`>")]');
  const joined = (parts, maxLength) => fc.array(fc.constantFrom(...parts), { maxLength }).map((list) => list.join(""));
  const texts = joined([..."aabA1 -\n\r\u3000/\\中x{}]:cp8"], 6);
  const property = fc.property(joined(TOKENS.split(" "), 4).filter(isValid), texts, (source, text) => {
    const native = new RegExp(source);
    assert.equal(run([source, text]), [native.test(text), text.replace(native, "<$&|$`>")]);
  });
  fc.assert(property, { seed: 17, numRuns: 1000 * SCALE });
});

test("flags, groups and replacements", () => {
  gives([
    [
      '["É" like re#é#i, <<a\nb>> like re#^b#, <<a\nb>> like re#^b#m, 12 like "^1", "a".match(5)]',
      [true, false, true, true, false],
    ],
    ['p = re#a#g; ["a".match(p), "a".match(p)]', [true, true]],
    ['["b".extract(re#(a)|(b)#), "a1a2".extract(re#a(\\d)#g), "a".extract(re#b#)]', [[null, "b"], ["a1", "a2"], []]],
    [
      '["a1b".split(re#(\\d)#), "ab".split(re##), "".split(re#a*#), "a.b".split(".")]',
      [["a", "1", "b"], ["a", "b"], [], ["a", "b"]],
    ],
    ['"ab".replace(re#(?<x>a)#, "$<x>$<y>$01$10$2$$")', "aaa0$2$b"],
    ['["a.a.".replace(".", "[$&]"), "aab".replace(re#a*#g, "-"), "ab".replace(re#a#)]', ["a[.]a.", "--b-", "b"]],
    [String.raw`["😀" like re#^.$#, "😀" like re#\ud83d\ude00#, "😀" like re#[\u0080-\uffff]#]`, [true, true, true]],
  ]);
});

test("what the engine cannot run is an error at the literal", () => {
  for (const pattern of ["a(?=b)", "(?!a)", "(?<=a)b", "(?<!a)b", "(a)\\1", "(?<n>a)\\k<n>", "\\ud83d"]) {
    const { code, span } = refusalOf(`\n  re#${pattern}#`);
    assert.equal([code, span.line, span.column], ["UNSUPPORTED_FEATURE", 4, 3], pattern);
  }
  for (const pattern of ["a{1001}", "(a{40}){40}", "(abcdefghijk){1000}", "a".repeat(1001)])
    assert.is(refusalOf(`re#${pattern}#`).code, "SYNTAX", pattern);
  gives([['["(?=" like re#[(?=]{3}#, "a" like re#a{0,1000}#]', [true, true]]]);
  fails([
    ['"a" like "a(?=b)"', "UNSUPPORTED_FEATURE"],
    ['"a" like "("', "INVALID_ARGUMENT"],
  ]);
});

test("a literal costs few steps, and a pattern made from text pays for being compiled", () => {
  const source = "abcdefghij".repeat(20);
  const limits = { maxSteps: 200 };
  assert.is(functionOf(`x like re#${source}#`, { limits })("apple"), false);
  fails([[`"apple" like "${source}"`, "STEP_LIMIT"]], { limits });
});

test("a pattern that would backtrack for ever answers", () => {
  assert.is(functionOf("x like re#^(a+)+$#")(`${"a".repeat(5000)}!`), false);
});

test.run();
