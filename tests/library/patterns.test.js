import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { PatternProblem, parsePattern } from "../../compiler/pattern/parse.js";
import { countWays } from "../../index.js";
import { convert } from "../../tools/convert/convert.js";
import { differences } from "../reference/explore.js";
import { analysisDistribution } from "../reference/index.js";
import { treeDistribution } from "../reference/tree.js";
import { programOf, range } from "../vm/engines.js";
import { checkLaw, diagnosticsOf, samplesOf, sourceOf } from "./sampling.js";

const test = suite("patterns");

const callOf = (pattern) => `pattern(${JSON.stringify(pattern)})`;

const ATOMS =
  String.raw`a b 好 😀 \. \( \\ \s \d [ab] [a-cb] [^!-}] [\d-] [一-丂] [😀-😂] [\]\^] [^\w!-~] \u{e9}`.split(" ");
const { pattern: anyPattern } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...ATOMS),
    fc.tuple(fc.constantFrom("(", "(?:"), tie("pattern")).map(([open, inner]) => `${open}${inner})`),
  ),
  piece: fc
    .tuple(tie("atom"), fc.constantFrom("", "", "", "?", "??", "{2}", "{0}", "{1,2}", "{0,2}?"))
    .map((parts) => parts.join("")),
  pattern: fc
    .array(fc.array(tie("piece"), { maxLength: 2 }), { minLength: 1, maxLength: 2 })
    .map((all) => all.map((pieces) => pieces.join("")).join("|")),
}));

test("a random pattern has the reference's distribution and count, and JavaScript matches its texts", () => {
  const holds = (pattern) => {
    const source = sourceOf(callOf(pattern));
    const analysis = analyze(source, { filename: "test.gl" });
    assert.equal(analysis.diagnostics, []);
    const expected = analysisDistribution(analysis, { maxRuns: 400 });
    fc.pre(expected.unexplored === 0);
    assert.equal(differences(expected, treeDistribution(analysis.tree, {})), []);
    assert.is(countWays(programOf(source)), BigInt(expected.ways));
    const matcher = new RegExp(`^(?:${pattern})$`, "u");
    for (const text of [...expected.texts.keys(), ...samplesOf(callOf(pattern), 20)]) assert.match(text, matcher);
  };
  fc.assert(fc.property(anyPattern, holds), { seed: 1, numRuns: 150, includeErrorInReport: true });
});

test("any run of marks is either refused within its bounds, or gives only what JavaScript matches", () => {
  const marks = fc.string({ unit: fc.constantFrom(..."ab1,-^$.|()[]{}?*+\\\\dS:"), maxLength: 7 });
  const holds = (pattern) => {
    try {
      parsePattern(pattern);
    } catch (problem) {
      assert.instance(problem, PatternProblem);
      assert.ok(0 <= problem.start && problem.start < problem.end && problem.end <= pattern.length);
      return;
    }
    for (const text of samplesOf(callOf(pattern), 10, { engine: "vm" }))
      assert.match(text, new RegExp(`^(?:${pattern})$`));
  };
  fc.assert(fc.property(marks, holds), { seed: 1, numRuns: 1000, includeErrorInReport: true });
});

test("each construct has as many ways as it should", () => {
  const counts = {
    ".": 95n,
    "\\w\\W": 63n * 32n,
    "\\D\\S\\s": 85n * 94n,
    "[^a-z]": 69n,
    "[一-龥]{2}": 20_902n ** 2n,
    "[\\ud7ff-\\ue000]\\ud83d\\ude00\\x41": 2n,
    "a*b+c{3,}d{20,}": 9n * 8n * 6n,
    "[ab]{17,18}": 2n ** 17n + 2n ** 18n,
    "(?<area>\\d{3}-){40}": 10n ** 120n,
    "^a$|\\A(b|c$)\\z": 3n,
  };
  for (const [pattern, count] of Object.entries(counts))
    assert.is(countWays(programOf(sourceOf(callOf(pattern)))), count, pattern);
});

test("what cannot be drawn is refused at its place", () => {
  const refused = String.raw`a«(?=»b) «(?<!»a)b (a)«\1» «\b»a «\p{Han}» «(?i»)a [«[:alpha:]»] a«^»b (a«$»|b)c («^»a)+ «(»a a«)» «[»a «[]» [«z-a»] [«a-\d»] «*»a a+«+» a«{3,2}» a«{»,2} a«{100001}» «\q» «[^\s\S]» «[一-${"\u{10FFFF}"}]» «\012»`;
  for (const marked of refused.split(" ")) {
    const [pattern, place] = [marked.replace(/[«»]/g, ""), /«(.*)»/.exec(marked)[1]];
    assert.equal(diagnosticsOf(sourceOf(`pattern("${pattern}")`)), [`INVALID_PATTERN ${place}`]);
  }
  assert.equal(diagnosticsOf(sourceOf(callOf(`${"(".repeat(5000)}`))), ["INVALID_PATTERN ("]);
  assert.equal(diagnosticsOf(sourceOf("pattern(x)", { x: 0 })), ["INVALID_PATTERN x"]);
  assert.equal(diagnosticsOf(sourceOf("pattern(#(a|b))")), ["INVALID_PATTERN #(a|b)"]);
});

test("convert writes a pattern that means the same", () => {
  const source = sourceOf(String.raw`pattern("\.\s\\\\\"\t[\d\-]\u{2e}\(#") + 1_000`);
  const before = analyze(source, { filename: "a.gl" });
  const after = analyze(convert(before.module, before.files.get("a.gl")), { filename: "b.gl" });
  assert.equal([before.diagnostics, after.diagnostics], [[], []]);
  assert.ok(analysisDistribution(before, {}).texts.has('. \\"\t-.(#1000'));
  assert.equal(differences(analysisDistribution(before, {}), analysisDistribution(after, {})), []);
});

test("a UUID is of version 4, with 122 fair bits, and a trace gives the same", () => {
  const all = samplesOf("uuid()", 50_000);
  assert.is(new Set(all).size, all.length);
  for (const one of all) assert.match(one, /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  const digits = all.map((one) => one.slice(0, 14).concat(one.slice(15, 19), one.slice(20)).replaceAll("-", ""));
  for (let at = 0; at < 29; at++)
    checkLaw(
      `digits ${at}`,
      digits.map((one) => Number.parseInt(one.slice(at, at + 2), 16)),
      range(255),
      (byte) => (byte + 1) / 256,
    );
  checkLaw(
    "variant",
    all.map((one) => Number.parseInt(one[19], 16)),
    [8, 9, 10],
    (digit) => (digit - 7) / 4,
  );
  assert.equal(samplesOf("uuid()", 100, { engine: "vm" }), all.slice(0, 100));
  const sampler = programOf(sourceOf("uuid()")).sampler({ seed: 1 });
  assert.equal(
    range(100, () => sampler.trace().text),
    all.slice(0, 100),
  );
});

test.run();
