import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseGenLang } from "../../compiler/front-ends/genlang/parse.js";
import { OPERATIONS, SHAPES } from "../../compiler/genson/shapes.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { FIELDS } from "../../tools/matching/view.js";
import { applyRules, readQuery, readRules, runQuery } from "../../tools/query/index.js";
import { SCALE } from "../fuzzing.js";

const reporterOf = (text) => new Reporter(new SourceFile("main.gl", text));

function parse(source) {
  const reporter = reporterOf(source);
  const module = parseGenLang(reporter);
  assert.equal(reporter.diagnostics, []);
  return { module, reporter };
}

/** The first line of each match. */
function find(pattern, source) {
  const reader = reporterOf(pattern);
  const query = readQuery(reader);
  assert.equal(reader.diagnostics, [], pattern);
  const { module, reporter } = parse(source);
  return runQuery(query, module, reporter.file).map(({ loc }) => source.slice(loc.start, loc.end).split("\n")[0]);
}

function table(name, source, rows) {
  test(name, () => {
    for (const [pattern, ...expected] of rows) assert.equal(find(pattern, source), expected, pattern);
  });
}

table("fields are given by position or by name", "#*3{a} #*[3]{b} #*4x #x #y\n", [
  ["Repetition(times=3)", "#*3{a}", "#*[3]{b}"],
  ["Repetition(4, Ref('x'),)", "#*4x"],
  ['Repetition(..., value="b")', "#*[3]{b}"],
  ['Repetition(times="3")'],
  ["Repetition(value=Ref, separator=None)", "#*4x"],
  ['Ref(to=not "x")', "#y"],
]);

table("not binds tightest, then and, then or", "#a #b #c\n", [
  ['Ref(not "a" & not "b")', "#c"],
  ['Ref(not ("a" | "b"))', "#c"],
  ['Ref("a" | "b" & "c")', "#a"],
  ['Ref(not not "b")', "#b"],
  ['Ref("c") | Ref("a") # in source order', "#a", "#c"],
]);

table("a roulette is any choice", "plain\n  a\n  b\n  c\nweighted\n  ^0 d\n  e\n  #(f|g)\n", [
  ["Roulette(items=LEN(min=3))", "a", "^0 d"],
  ["Roulette(LEN(2, 2))", "#(f|g)"],
  ["Option()", "a", "#(f|g)"],
  ["Roulette & not Option", "^0 d"],
  ["Roulette(ALL(Item(weight=1)))", "a", "#(f|g)"],
  ["Roulette(ANY(Item(weight=0, value=Text())))", "^0 d"],
  ["Roulette(ALL(Text()))", "a", "#(f|g)"],
  ['Roulette(["d", ..., Option()])', "^0 d"],
  ['Layer(items=ANY("b"))', "plain"],
  ['Text("d")', "d"],
]);

table("a file of plain lines is a choice", "red\n^2 green\nblue\n", [
  ["Roulette(LEN(min=3) & ANY(Item(weight=2)))", "red"],
]);

table("sequences match item by item, with gaps", "main\n  #a#b#c\n  #a#c\n  #c#a!\n", [
  ['Sequence([Ref("a"), ...])', "#a#c"],
  ['Sequence([Ref("a"), *..., Ref("c")])', "#a#b#c", "#a#c"],
  ['Sequence([*..., Ref("a"), ...])', "#a#c", "#c#a!"],
  ["Sequence([*..., Ref] & LEN(min=3))", "#a#b#c"],
  ["Sequence([])"],
]);

table("references stand for equal values", "a\n  #a #b #a\n  #b #c\n  #(x|y)#(x|y)\n  #c#c\nb\n  #[1 + 1] #[1 + 2]\n", [
  ["Sequence(items=[*..., Ref(~a), *..., Ref(~a), *...])", "#a #b #a", "#c#c"],
  ["Sequence([Ref(~a), *..., Ref(not ~a)])", "#b #c"],
  ["Sequence([~same, ~same])", "#(x|y)#(x|y)", "#c#c"],
  ["Sequence(ALL(Ref(~a)))", "#c#c"],
  ["Sequence(ANY(Ref(~a)) & [*..., Ref(not ~a)])", "#a #b #a", "#b #c"],
  ["Layer(~name, ANY(Sequence(ANY(Ref(~name)))))", "a"],
  ['Expression("+", ~x, ~x)', "1 + 1"],
  ["Sequence(LEN(min=3) & not [*..., Ref(~a), *..., Ref(~a), *...] & ANY(Ref))", "#b #c"],
]);

table("positions are fields, and ATTR reads them", "main\n  #a \\\n  #b\n  😀 #c\n", [
  ["Sequence(lineno=not ATTR(end_lineno))", "#a \\"],
  ["Ref(lineno=3)", "#b"],
  ["Ref(col_offset=4, end_col_offset=6)", "#c"],
  ["Ref(start=7, end=9)", "#a"],
  ["Ref(col_offset=ATTR(lineno))", "#a", "#c"],
]);

table("absent fields, flags, and texts", "$a : const = nil\n$b = true\nmain\n  $c = 1\n  e\u0301😀\nother\n  x\n", [
  ["Var(const=True)", "$a : const = nil"],
  ["Var(const=False, value=True)", "$b = true"],
  ["Literal(None)", "nil"],
  ["Layer(prop=[])", "other"],
  ["Layer(prop=None)", "other"],
  ['Layer(prop=[Var("$c")])', "main"],
  ['Text("é😀" & LEN(2, 2))', "e\u0301😀"],
]);

test("every field of Genson can be queried", () => {
  const expression = Object.assign({ op: {} }, ...OPERATIONS.map(({ shape }) => shape));
  for (const [type, shape] of Object.entries({ ...SHAPES, expression })) {
    assert.equal(FIELDS[type].flat().sort(), Object.keys(shape).sort(), type);
  }
});

test("a wrong query is reported at its place, with a hint", () => {
  for (const [text, code, offset, hint = ""] of [
    ["Rulette()", "UNKNOWN_MATCHER", 0, '"Roulette"'],
    ["ref()", "UNKNOWN_MATCHER", 0, '"Ref"'],
    ["Seq()", "UNKNOWN_MATCHER", 0, '"Sequence"'],
    ["Text(len(min=1))", "UNKNOWN_MATCHER", 5, '"LEN"'],
    ["constructor()", "UNKNOWN_MATCHER", 0, "use one of"],
    ["Repetition(time=3)", "UNKNOWN_FIELD", 11, '"times"'],
    ["Ref(__proto__=3)", "UNKNOWN_FIELD", 4, "use one of to,"],
    ["Ref(lineno=ATTR(end_line))", "UNKNOWN_FIELD", 16, '"end_lineno"'],
    ["Text(LEN(mn=1))", "UNKNOWN_FIELD", 9, '"min"'],
    ["Text(1, 2)", "SYNTAX", 8, "it takes text"],
    ["Ref(1, to=2)", "SYNTAX", 7],
    ["Ref(to=1, True)", "SYNTAX", 10],
    ["Text(LEN())", "SYNTAX", 5],
    ["Text(LEN(min=1.5))", "SYNTAX", 13],
    ["Text(LEN(3, 2))", "SYNTAX", 5],
    ["Vec(ALL())", "SYNTAX", 4],
    ["Vec([not ~a, ~a])", "SYNTAX", 9, "put first"],
    ["Vec(*...)", "SYNTAX", 4],
    ['"word"', "SYNTAX", 0, "Text("],
    ["Vec([Ref(), ", "SYNTAX", 4],
    ['Ref("x)', "SYNTAX", 4],
    ["Ref() Ref()", "SYNTAX", 6],
    ["Ref() |", "SYNTAX", 6],
    [" ", "SYNTAX", 0],
    ["Vec([".repeat(5000), "NESTING_LIMIT", 503],
    ["not ".repeat(5000), "NESTING_LIMIT", 800],
  ]) {
    const reporter = reporterOf(text);
    assert.is(readQuery(reporter), undefined);
    const [found, ...others] = reporter.diagnostics;
    assert.equal([found.code, found.span.start, others], [code, offset, []], text.slice(0, 40));
    assert.ok((found.hint ?? "").includes(hint), found.hint);
  }
});

test("long queries and long lines need neither backtracking nor a deep stack", () => {
  const names = Array.from({ length: 3000 }, (_, i) => `n${i}`);
  const line = names.map((name) => `#${name}`).join(" ");
  const twice = "Sequence([*..., Ref(~a), *..., Text(), Ref(~a), *...])";
  assert.equal(find(twice, line), []);
  assert.equal(find(twice, `${line} #n9`).length, 1);
  assert.equal(find(`Sequence([${"*..., Ref(), ".repeat(20)}*..., Vec(), *...])`, line), []);
  assert.equal(find(`Ref(${names.map((name) => `not "${name}"`).join(" & ")})`, "#n7 #x"), ["#x"]);
});

function lint(rules, source) {
  const reader = reporterOf(rules);
  const { module, reporter } = parse(source);
  applyRules(readRules(reader), module, reporter);
  const brief = ({ severity, code, message, span, hint }) => [severity, code, span.line, message, hint];
  return [reader, reporter].map(({ diagnostics }) => diagnostics.map(brief));
}

test("rules report their matches, and a faulty rule spares the others", () => {
  const rules = `# House rules
warning LONG "too long" "split it":
    Roulette(LEN(min=3))
error no-hooks 'no hooks': Call(kind="hook") | Import
warning TYPO "x": Txet()
warning LONG "again": Text()`;
  const [faults, findings] = lint(rules, "main\n  a\n  b\n  #@beep()\n");
  assert.equal(faults, [
    ["error", "UNKNOWN_MATCHER", 5, 'no matcher is named "Txet"', 'did you mean "Text"?'],
    ["error", "DUPLICATE_NAME", 6, 'two rules are named "LONG"', undefined],
  ]);
  assert.equal(findings, [
    ["warning", "LONG", 2, "too long", "split it"],
    ["error", "no-hooks", 4, "no hooks", undefined],
  ]);
  assert.equal(lint("# nothing", "a\n")[0][0].slice(1, 4), ["SYNTAX", 1, "there is no rule here"]);
});

test("a rule that holds too many values at once ends in a limit", () => {
  const names = Array.from({ length: 40 }, (_, i) => `~r${i}`);
  const rule = `error R "m": Sequence([${names.join(", ")}, *..., ~a, *..., ~b, *..., ~c, *...] & [~a, ~b, ~c, ${names}])`;
  const [, [finding]] = lint(rule, Array.from({ length: 300 }, (_, i) => `#n${i}`).join(""));
  assert.equal(finding[1], "PATTERN_LIMIT");
});

test("any text gives a query or a diagnostic", () => {
  const { query: valid } = fc.letrec((tie) => {
    const several = fc.array(fc.oneof(tie("part"), fc.constant("*...")), { maxLength: 4 });
    const matcher = fc.constantFrom("Sequence", "Roulette", "Ref", "Item", "Layer", "Module", "Expression");
    return {
      query: fc.tuple(matcher, tie("part")).map(([name, part]) => `${name}(${part})`),
      part: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("...", "~a", "~b", '"a"', "1", "None", "LEN(max=2)", "ATTR(start)"),
        tie("query"),
        several.map((parts) => `[${parts}]`),
        fc.tuple(fc.constantFrom("not ", "ALL", "ANY"), tie("part")).map(([word, part]) => `${word}(${part})`),
        fc.tuple(tie("part"), fc.constantFrom("&", "|"), tie("part")).map((all) => all.join(" ")),
      ),
    };
  });
  const pieces = [..."()[],=|&~:*.\"'\\#\n 1-名😀\ud800", "not ", "Ref", "to=", "*...", "LEN", 'error A "m":'];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((all) => all.join(""));
  const damaged = fc
    .tuple(valid, fc.nat(), fc.nat(2), soup)
    .map(([text, at, cut, more]) => text.slice(0, at % text.length) + more + text.slice((at % text.length) + cut));
  const { module, reporter } = parse("$v = [1, {'k': nil}]\na\n  #a #b #a\n  ^2 #[1 + 1]\nb\n  a\n");
  const survives = (text) => {
    const [reader, rules] = [reporterOf(text), reporterOf(`error A "m": ${text}`)];
    const query = readQuery(reader);
    if (query) runQuery(query, module, reporter.file);
    return reader.diagnostics.length === (query ? 0 : 1) && readRules(rules).length + rules.diagnostics.length > 0;
  };
  fc.assert(fc.property(fc.oneof(valid, damaged, soup), survives), { seed: 1, numRuns: 600 * SCALE });
});

table(
  "parameters, tables, draws, picks and finishing",
  "#finish depth 3\n#table t\n  a | b\n  x | 1\nf($n)\n  #pick best\n  #t(a = n).b\nmain\n  #f(1)",
  [
    ['Layer(params=[Var("$n")])', "f($n)"],
    ["Layer(params=[])", "main"],
    ["Layer(pick=Pick(best=True))", "f($n)"],
    ['Table(columns=ANY("b"), rows=[["x", 1]])', "#table t"],
    ['Draw("t", [Condition("a")], column="b")', "#t(a = n).b"],
    ["Module(finish=Finish(depth=3))", "#finish depth 3"],
  ],
);

test.run();
