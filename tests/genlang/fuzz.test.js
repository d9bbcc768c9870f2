// FUZZ_SCALE=50 searches for longer.

import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Cursor } from "../../compiler/front-ends/genlang/cursor.ts";
import grammar from "../../compiler/front-ends/genlang/grammar.generated.js";
import { highlight } from "../../compiler/front-ends/genlang/highlight.ts";
import { allParses } from "../../compiler/front-ends/genlang/line-parser.ts";
import { Names } from "../../compiler/front-ends/genlang/names.ts";
import { readSimpleOption } from "../../compiler/front-ends/genlang/simple-options.ts";
import { children, walk } from "../../compiler/genson/walk.ts";
import { SCALE } from "../fuzzing.js";
import { parse } from "./parsing.js";

const test = suite("GenLang fuzzing");

const settings = { seed: 1, numRuns: 1500 * SCALE };

const FRAGMENTS = [
  ..."#$^~*&|()[]{}\"'`\\.,;:=+-<?!@_ ax1名，（“😀\u0301\ud800\ufeff\t\r",
  ...["\n", "\n", "\n  ", "\n  ", "\n    ", "\n\n", "\\\n", " //", " /*", "*/", "\\u{", "\\n"],
  ...["#(", "#[", "#{", "#*2", "#x", "#名", "#@h(", "#!h(", "$a", "$a = ", "$a : num", "$a=#x", "^2 ", "^[", "|upper"],
  ...['|join(",")', " else ", " and ", "=>", "->", "..", "++", "parent", "extern ", "x\n  a\n", "#pick deck"],
  ...[
    "#if a",
    "#elif 1",
    "#else",
    "#before",
    "#prop",
    "#match m\n  ",
    "#domain D",
    '#import "a" as x',
    "#spacing drop",
  ],
  ...["g($a", "g($a, $b = 1)\n  ", "#g", "#g(", "#m(", "#table t\n  ", "#table t\n  c | d\n  1 | 2\n", "#t", "#t("],
  ...["c = ", ".c", " | ", "｜", "）", "#pick best ", "#pick fresh ", "unique", "#finish depth ", "_ =>\n    ", "|pad"],
  ...[
    "#record r\n  ",
    "#record r\n  $c = 1\n",
    "$c : decimal(2) = ",
    "$c : list(",
    "$_h = ",
    "#r",
    "#r.c",
    "#r.at(",
    "r.at(0)",
  ],
];

const sources = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 25, size: "max" }).map((parts) => parts.join(""));

const isWithin = (inner, outer) => outer.start <= inner.start && inner.start <= inner.end && inner.end <= outer.end;

test("any source gives a module and diagnostics, whose places nest", () => {
  const check = (source) => {
    const { module, diagnostics } = parse(source);
    for (const { span, message, hint } of diagnostics) {
      assert.ok(isWithin(span, module.loc));
      assert.not.match(message + (hint ?? ""), /undefined|\[object/);
    }
    walk(module, (node) => {
      for (const child of children(node)) assert.ok(isWithin(child.loc, node.loc), `${child.type} in ${node.type}`);
    });
  };
  fc.assert(fc.property(sources, check), settings);
});

test("any source is highlighted in order, without overlap", () => {
  const check = (source) => {
    let reached = 0;
    for (const { start, end } of highlight(source)) {
      assert.ok(reached <= start && start < end && end <= source.length);
      reached = end;
    }
  };
  fc.assert(fc.property(sources, check), settings);
});

const rulesByName = new Map();
for (const { name, symbols } of grammar.ParserRules) rulesByName.set(name, [...(rulesByName.get(name) ?? []), symbols]);

/** How few steps each nonterminal needs to reach tokens. */
const heights = new Map();
const heightOf = (symbols) =>
  1 + Math.max(0, ...symbols.map((symbol) => (typeof symbol === "string" ? (heights.get(symbol) ?? Infinity) : 0)));
for (let round = 0; round < 30; round++) {
  for (const [name, rules] of rulesByName) heights.set(name, Math.min(...rules.map(heightOf)));
}

/** The types of the tokens of one derivation. Each of `picks` chooses a rule, and the shortest ones finish it. */
function derive(symbol, picks) {
  if (typeof symbol !== "string") return [symbol.type ?? symbol.literal];
  const rules = rulesByName.get(symbol);
  const pick = picks.pop();
  const isShortest = pick === undefined || pick % 5 < 2;
  const symbols = isShortest
    ? rules.find((rule) => heightOf(rule) === heights.get(symbol))
    : rules[pick % rules.length];
  return symbols.flatMap((each) => derive(each, picks));
}

for (const rule of ["OptionLine", "ExpressionLine", "StatementLine", "BranchLine", "DomainLine"]) {
  test(`no ${rule} has two parses`, () => {
    const check = (picks) => {
      const loc = { start: 0, end: 0 };
      const cursor = new Cursor({ text: "", loc, children: [] }, new Names(() => undefined));
      for (const type of derive(rule, [...picks]).slice(0, -1)) cursor.tokens.push({ type, value: "1", loc });
      assert.is(allParses(rule, cursor).length, 1, cursor.tokens.map(({ type }) => type).join(" "));
    };
    const picks = fc.array(fc.noBias(fc.nat(9999)), { maxLength: 120, size: "max" });
    fc.assert(fc.property(picks, check), { ...settings, numRuns: Math.ceil(settings.numRuns / 5) });
  });
}

test("an option that is read without Nearley is the one that Nearley reads, places included", () => {
  const { parts } = fc.letrec((tie) => {
    const option = fc.tuple(fc.constantFrom([], ["weight"]), tie("parts")).map((lists) => lists.flat());
    const choice = fc
      .array(option, { minLength: 1, maxLength: 3 })
      .map((options) => ["#(", ...options.flatMap((types) => ["bar", ...types]).slice(1), ")"]);
    const words = fc.constantFrom(["text"], ["reference"], ["reference"], ["filterBar", "name"], ["weight"]);
    const part = fc.oneof({ maxDepth: 3 }, { arbitrary: words, weight: 3 }, { arbitrary: choice, weight: 1 });
    return { parts: fc.array(part, { maxLength: 3 }).map((lists) => lists.flat()) };
  });
  let read = 0;
  const check = (types) => {
    const line = { text: "", loc: { start: 0, end: 3 * types.length + 5 }, children: [] };
    const cursor = new Cursor(line, new Names(() => undefined));
    for (const [i, type] of types.entries())
      cursor.tokens.push({ type, value: `${i}`, loc: { start: 3 * i + 1, end: 3 * i + 3 } });
    const simple = readSimpleOption(cursor);
    if (!simple) return;
    read++;
    assert.equal([simple], allParses("OptionLine", cursor));
  };
  fc.assert(fc.property(parts, check), settings);
  assert.ok(read > settings.numRuns / 4, `only ${read} lines were simple`);
});

test.run();
