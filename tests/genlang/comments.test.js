// Comments are cut where the scanners see no quotes in code, and nowhere else. FUZZ_SCALE=50 searches for longer.
import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { readLines } from "../../compiler/front-ends/genlang/comments.ts";
import { parseLines } from "../../compiler/front-ends/genlang/parse.ts";
import { NO_ENVIRONMENT } from "../../compiler/genson/scope.ts";
import { Reporter, SourceFile } from "../../compiler/source.ts";
import { SCALE } from "../fuzzing.js";
import { parse, show, within } from "./parsing.js";

const test = suite("GenLang comments");

const reporterOf = (source) => new Reporter(new SourceFile("test.gl", source));

// In these forms T is text, E an expression, Q a mark that quotes protect, and C a comment.
const FORMS = {
  T: [
    ...["a", "aCb", '("aCb")', "it'sC's", "“aCb”", 'a"bCc"', "T T", '#x|upper("aCb")', '$v-ray["aCb"]', '$5["aCb"]'],
    ...[
      "#[E]",
      "#{v = E}",
      "$v[E]",
      '$v.k["Q"]',
      '$v[0] else "Q"',
      "$v[0]  else ‘Q’",
      "#o-lantern|m(E)",
      "#名字|m(E)",
      "#@h(E)",
    ],
    ...[
      "$v|join(E)",
      "$v|join（E）",
      '#("Q"|#[E])',
      '#(^[E] "Q #[‘Q’]"|a)',
      '#(a|(^2 "Q"|#[E]))',
      '#(a|"aCb"c)',
      "#*2`Q`",
    ],
    ...["#*[E]{T}", '#*2("Q"|#[E])', '#"aQ"', "#“aQ”", "\\#['aCb']"],
  ],
  E: [
    ...['"Q"', "'Q'", "“Q”", "”Q“", "‘Q’", "「Q」", "`Q #[‘Q’]`", '"\\"Q"', "1C", "E +CE", "[E,CE]", "（E）", "【E】"],
    ...["#(a|#[E])", '{"Q": E}', "m(E)"],
  ],
};

const LINES = [
  ...[
    "T",
    "^[E] T",
    "T \\\n  T",
    "$n = [E, \\\n E]",
    '^[1]"aCb"',
    "$n = E",
    "$n：str＝E",
    "$p=#x T",
    "#if E\n  T\n#elif E\n  T",
    "#before\n  v = E",
  ],
  ...["#prop\n  $n = E", '#import "Q" as i', "#domain D 1=\"Q\" 2=it'sC's", "#domain D\n  1 = ‘Q’", "T.#x\n  k\n    T"],
  ...['#match n\n  "Q" => "Q"', '#match n\n  "Q" \\\n if E => T', '#match n\n  it\'sC=> "aCb" c'],
];

const NOISE = ['"', "'", "`", "”", ")", "]", "|", "#[", "|x)", "=>", "x\n", "\\", "/* ' */"];

/** A record stands only at the top level. */
const RECORD_LINES = [
  ...["  $c = E", "  $_h = E\n  $c = 1", "  $c : decimal(2) = E", "  $c : decimal(C2)C= E", "  $c：list（str）＝[E]"],
  ...["  $c = r.at(E).c", "  $c = 1\nz\n  #r.at(E).c T", "  $c = 1\nz\n  #r.c|m(E)", '  $c = 1\nz\n  #r.c("aCb")'],
].map((lines) => `#record rC\n${lines}`);

test("a program means the same without its comments, and with its quoted marks escaped", () => {
  const check = (picks) => {
    let next = 0;
    const pick = (forms) => forms[(picks[next++] ?? 0) % forms.length];
    const expand = (form) => form.replace(/[TE]/g, (kind) => expand(pick(FORMS[kind])));
    const lines = pick([...LINES, ...RECORD_LINES]);
    const form = RECORD_LINES.includes(lines) ? `${within("a")}\n${expand(lines)}` : within(expand(lines));
    const noise = () => `${pick(NOISE)} ${pick(NOISE)}`;
    const ending = pick(["", ` // ${noise().replaceAll("\n", "")}`, ` /* ${noise()} */`]);
    const written = form.replace(/[QC]/g, (kind) => (kind === "Q" ? " // /* " : ` /* ${noise()} */ `)) + ending;
    const plain = form.replaceAll("Q", " \\// \\/* ").replaceAll("C", "  ");
    const [actual, expected] = [written, plain].map((source) => parse(source));
    // Some forms put a parenthesis after a filter without arguments, to see that it is text.
    const faults = ({ diagnostics }) => diagnostics.filter(({ code }) => code !== "ARGUMENTS_AS_TEXT");
    assert.equal(faults(expected), [], plain);
    assert.equal(faults(actual), [], written);
    assert.is(show(actual.module), show(expected.module), written);
  };
  const picks = fc.array(fc.noBias(fc.nat(9999)), { minLength: 4, maxLength: 30, size: "max" });
  fc.assert(fc.property(picks, check), { seed: 1, numRuns: 1000 * SCALE, includeErrorInReport: true });
});

const LEADS = [
  "",
  "#if ",
  "$n = ",
  "$n=#x",
  "^[1]",
  "#before\n  ",
  "#match n\n  ",
  "#match n\n  _ => ",
  "#domain D 1=",
];
const PIECES = [
  ..."#$^()[]{}|.-=:,a1 （）名",
  "#x",
  "#名字",
  "$v",
  "#*2",
  "|m",
  "|upper",
  "|join",
  " else ",
  "#@h",
  "#!h",
];
const BRACKETS = [[""], ..."() （） [] 【】 {} #[] #{} #()".split(" ").map((pair) => [pair.slice(0, -1), pair.at(-1)])];
const QUOTES = ['""', "''", "“”", "””", "‘’", "「」", "＂＂", "``"];

test("in any line that scans, a mark is a comment unless the scanners put its place in quotes", () => {
  const pieces = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((parts) => parts.join(""));
  const parts = [fc.constantFrom(...LEADS), pieces, fc.constantFrom(...BRACKETS), fc.constantFrom(...QUOTES), pieces];
  const seen = { true: 0, false: 0 };
  const check = (lead, before, [open, close = ""], [left, right], after) => {
    const source = within(`${lead}${before}${open}${left}a @@ b${right}${close}${after}`);
    const at = source.indexOf("@@");
    const reporter = reporterOf(source);
    let tokens = [];
    parseLines(readLines(reporter, NO_ENVIRONMENT).lines, reporter, NO_ENVIRONMENT, (cursor) => {
      if (cursor.line.loc.start < at && at < cursor.line.loc.end) tokens = cursor.tokens;
    });
    if (reporter.diagnostics.some(({ severity }) => severity === "error")) return;
    const isQuoted = tokens.some(
      ({ type, loc }) => type !== "text" && source[loc.end - 1] === right && loc.end === at + 5,
    );
    const { comments } = readLines(reporterOf(source.replace("@@", "//")), NO_ENVIRONMENT);
    const isLabel = tokens.some(({ type, value }) => type === "word" && value.includes("@@"));
    assert.is(comments.length, isQuoted && !isLabel ? 0 : 1, source);
    seen[isQuoted]++;
  };
  fc.assert(fc.property(...parts.map(fc.noBias), check), {
    seed: 1,
    numRuns: 3000 * SCALE,
    includeErrorInReport: true,
  });
  assert.ok(seen.true > 50 && seen.false > 50, JSON.stringify(seen));
});

test("a long list of simple strings may have a comment with quotes on every line", () => {
  const rows = Array.from({ length: 5000 }, (_, i) => `  "w${i}", \\ // like "x"\n`).join("");
  const reporter = reporterOf(`$words = [ \\\n${rows}  "end"]\n`);
  const { lines, comments } = readLines(reporter, NO_ENVIRONMENT);
  assert.equal([reporter.diagnostics, lines.length, comments.length], [[], 1, 5000]);
});

test.run();
