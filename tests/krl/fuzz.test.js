import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import grammar from "../../compiler/front-ends/krl/grammar.generated.js";
import { tokenize } from "../../compiler/front-ends/krl/lexer.js";
import { readPiece } from "../../compiler/front-ends/krl/piece.js";
import { position } from "../../compiler/front-ends/krl/position.js";
import { Refusal } from "../../compiler/refusal.js";
import { SCALE } from "../fuzzing.js";
import { nodesOf, parse } from "./trees.js";

const OPTIONS = { seed: 17, numRuns: 1500 * SCALE };

const RULES = grammar.ParserRules;
const LITERALS = [...new Set(RULES.flatMap(({ symbols }) => symbols.flatMap(({ literal }) => literal ?? [])))];
const KEYWORDS = LITERALS.filter((text) => tokenize(text)[0].type === "name");
const SAMPLES = {
  name: ["a", "名"],
  reserved: ["not"],
  number: ["2"],
  string: ['"s"'],
  regexp: ["re#a#"],
  text: ["t"],
};

/** The least depth at which each rule can end, so that a derivation can be brought to a close. */
const depths = new Map();
const depthOf = ({ symbols }) =>
  1 + Math.max(0, ...symbols.map((part) => (typeof part === "string" ? (depths.get(part) ?? Infinity) : 0)));
for (let round = 0; round < 20; round++) {
  for (const rule of RULES) depths.set(rule.name, Math.min(depthOf(rule), depths.get(rule.name) ?? Infinity));
}
const rulesByName = new Map(Array.from(depths.keys(), (name) => [name, RULES.filter((rule) => rule.name === name)]));

/** Text that the rules derive, heedless of their tests of what comes next. Names are often keywords, to invite ambiguity. */
function derive(symbol, pick, depth = 0) {
  if (symbol.literal) return [symbol.literal];
  if (symbol.type)
    return [pick(symbol.type === "name" && pick([true, false, false]) ? KEYWORDS : SAMPLES[symbol.type])];
  const rules = rulesByName.get(symbol);
  const isClosing = depth > 24 || (depth > 5 && pick([true, true, true, false]));
  const { symbols } = pick(isClosing ? rules.filter((rule) => depthOf(rule) === depths.get(symbol)) : rules);
  return symbols.flatMap((part) => derive(part, pick, depth + 1));
}

const FRAMES = [
  ["", "rule", ""],
  ["meta {", "property property", "}"],
  ["global {", "declaration declaration", "}"],
  ["global { a = function() {", "declaration value", "} }"],
  ["global { a = defaction() {", "declarations actionBlock results", "} }"],
  ["rule r {", "select actionBlock", "}"],
  ["rule r { always {", "guarded guarded", "} }"],
];

const section = fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat()))).map((numbers) => {
  const pick = (choices) => choices[numbers.next().value % choices.length];
  const [before, symbols, after] = pick(FRAMES);
  return [before, ...symbols.split(" ").flatMap((symbol) => derive(symbol, pick)), after].join(" ");
});

function readingsOf(source) {
  Object.assign(position, { tokens: tokenize(source), next: 0 });
  try {
    return readPiece("section").length;
  } catch (error) {
    if (error instanceof Refusal) return 0;
    throw error;
  }
}

test("nothing has two readings", () => {
  let accepted = 0;
  const hasOneAtMost = (source) => {
    const readings = readingsOf(source);
    accepted += readings;
    return readings <= 1;
  };
  fc.assert(fc.property(section, hasOneAtMost), OPTIONS);
  assert.ok(accepted > OPTIONS.numRuns / 2, `only ${accepted} were accepted`);
});

test("damaged source gives a tree with nested places, or errors with places", () => {
  const scrap = fc.constantFrom("", ...LITERALS, '"', "re#", "re#(#", "/*", "//", "\\", "\n", "（", "\ud800", "\0");
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), scrap), { maxLength: 2 });
  const isHandled = (text, changes) => {
    let source = `ruleset t { ${text} rule z {} }`;
    for (const [place, length, inserted] of changes) {
      const at = place % source.length;
      source = source.slice(0, at) + inserted + source.slice(at + length);
    }
    const { tree, diagnostics } = parse(source);
    assert.is(diagnostics.length === 0, tree !== undefined);
    for (const { code, span, message } of diagnostics) {
      assert.is(code, "SYNTAX");
      assert.ok(span.start <= span.end && span.end <= source.length);
      assert.not.match(message, "undefined");
    }
    for (const [{ loc }, holder] of nodesOf(tree, { loc: { start: 0, end: source.length } })) {
      // An aggregator is written after the event that holds it.
      const end = holder.aggregator ? source.length : holder.loc.end;
      assert.ok(holder.loc.start <= loc.start && loc.start < loc.end && loc.end <= end);
    }
  };
  fc.assert(fc.property(section, edits, isHandled), OPTIONS);
});

test.run();
