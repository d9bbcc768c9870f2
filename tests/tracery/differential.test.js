import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generatorRef } from "../../compiler/genson/build.js";
import { SCALE } from "../fuzzing.js";
import { differences } from "../reference/explore.js";
import { gensonDistribution } from "../reference/genson.js";
import { grammarsOf, peerDistribution, read } from "./peer.js";

const LIMIT = { maxRuns: 100 };

const disagreements = (rules) => differences(gensonDistribution(read(rules).module), peerDistribution(rules));
const codes = (rules) => read(rules).diagnostics.map(({ code }) => code);

const QUIET = {
  "repeated and bare-string rules": { origin: "#a##b#", a: ["x", "x", "y"], b: "z" },
  "an empty list and an empty rule": { origin: "<#a##b.s#>", a: [], b: ["", "y"] },
  escapes: { origin: ["\\#a\\# \\[b\\]", "a\\\\b", "a\\\\b\\#", "\\q", "DOUBLEBACKSLASH"] },
  "modifiers in a chain": { origin: "#w.s.a.capitalizeAll# #w.firstS# #w.ed#", w: ["unit", "old fly", "y", "7"] },
  "a replacement that quotes its match": { origin: "#w.replace(o,$&$&)# #w.replace(o,,z)#", w: "foo" },
  "stored text that spells a number": { origin: "[x:#n#][y:#x#]#x#/#y.s#", n: ["007", "1.0", "-0", "1e3", "5"] },
  "a push that reads what it covers": { origin: "[x:#x#!][x:#x#1,#x#2]#x##x#", x: ["a", "b"] },
  "pushes of several sizes": { origin: "#set##x##x#", set: ["[x:a]", "[x:b,c]", "[x:d,e,f]", ""], x: "g" },
  "a tag's push under recursion": { origin: "#[x:1]a##x#", a: "#[x:#x#2]b##x#", b: "#[x:#x#3]x##x#", x: "0" },
  "a push left within a tag": { origin: "#[x:1]a##x#", a: "[x:2]#x#" },
  "a pop in another rule": { origin: "[x:1][x:2,3]#x##drop##x##drop##x#", drop: ["[x:POP]", ""], x: "0" },
  "a pop of the grammar's own rules": { origin: "[x:POP]#x#[x:1]#x#[x:POP][x:POP]#x#", x: "0" },
  "a pushed symbol whose own rules push": { origin: "#a#[a:new]#a##x#", a: "[x:1]old" },
  "one stored escape": { origin: "[c:#colour#]#c# #c.capitalize#", colour: ["\\#f00", "\\#0f0"] },
  "names that GenLang reserves": {
    origin: "#i##parent##^##~##a b#",
    i: "1",
    parent: "2",
    "^": "3",
    "~": "4",
    "a b": "5",
  },
  "names that are one in NFC": { origin: "#\u00e9##e\u0301#[a b:1][a_b:2]#a b##a_b#", "\u00e9": "1", "e\u0301": "2" },
};

for (const [name, rules] of Object.entries(QUIET))
  test(`${name}: Tracery's distribution, without a warning`, () => {
    assert.equal(disagreements(rules), []);
    assert.equal(codes(rules), []);
  });

for (const [rule, code] of [
  ["C# is #a", "UNDEFINED_NAME"],
  ["#a# and #a", "TRACERY_QUIRK"],
  ["a] #a#", "TRACERY_QUIRK"],
  ["[a #a#", "TRACERY_QUIRK"],
  ["#a# lost\\", "TRACERY_QUIRK"],
  ["[sic] #a#", "TRACERY_QUIRK"],
  ["[x:http://b]#x#", "TRACERY_QUIRK"],
  ["#[x:1]#", "TRACERY_QUIRK"],
  ["#a.replace(p)#", "TRACERY_QUIRK"],
  ["#a.plural#", "UNKNOWN_FILTER"],
  ["#a.#", "UNKNOWN_FILTER"],
  ["#x#[x:1]#x#", "UNDEFINED_NAME"],
  [5, "TRACERY_QUIRK"],
])
  test(`the accident in ${rule} is matched, with a warning`, () => {
    const rules = { origin: [rule], a: ["p", "q"] };
    assert.equal(disagreements(rules), []);
    assert.is(codes(rules)[0], code);
  });

for (const [rules, column] of [
  [{ origin: "ab[x:#tag#]#x#", tag: "\\#a\\#", a: "!" }, 14],
  [{ origin: "[x:#h##h#][y:#x#]#y#", h: "\\#" }, 22],
  [{ origin: "#w.a#", w: "\\apple" }, 15],
])
  test(`${rules.origin} depends on Tracery's backslashes, and is warned of at its place`, () => {
    assert.not.equal(disagreements(rules), []);
    assert.equal(
      read(rules).diagnostics.map(({ code, span }) => [code, span.column]),
      [["TRACERY_QUIRK", column]],
    );
  });

/** Tracery throws when it pops a symbol that it has never seen, and then there is nothing to compare. */
function agrees(rules, module, start, options) {
  const peer = peerDistribution(rules, start, LIMIT);
  fc.pre(peer.errors.size === 0 && peer.unexplored === 0);
  assert.equal(differences(gensonDistribution(module, options), peer), []);
}

const withActions = grammarsOf(["p", "q", "07", "y", "u i"], [".s", ".a.capitalize"]);

test("random grammars with actions agree from any entry", () => {
  const property = fc.property(withActions, fc.constantFrom("origin", "origin", "a"), (rules, entry) =>
    agrees(rules, read(rules).module, `#${entry}#`, { entry }),
  );
  fc.assert(property, { seed: 1, numRuns: 150 * SCALE });
});

test("they agree when only origin may start", () => {
  const property = fc.property(withActions, (rules) => agrees(rules, read(rules, "origin").module));
  fc.assert(property, { seed: 2, numRuns: 80 * SCALE });
});

test("they agree when an importer runs one symbol after another", () => {
  const property = fc.property(withActions, (rules) => {
    const { entry, ...module } = read(rules, "repeated").module;
    const items = ["b", entry, "a"].map((name) => generatorRef(name, module.loc));
    agrees(rules, { ...module, default: { type: "sequence", items } }, "#b##origin##a#");
  });
  fc.assert(property, { seed: 3, numRuns: 40 * SCALE });
});

test("any jumble of marks gives Tracery's text, or a warning that it may not", () => {
  const marks = ["#", "[", "]", ":", ",", ".", "\\", "\\\\", "\\#", "\\[", "\\]", "a", "u", "i", "y", " ", "POP", "x"];
  const jumble = (...more) =>
    fc.array(fc.constantFrom(...marks, ...more), { maxLength: 6 }).map((pieces) => pieces.join(""));
  const tags = ["#b#", "#x#", "[x:#b#]", "[x:#b##c#]", "[x:#x#]", "[x:", "#b.a#", "#b.s#", "#x.capitalizeAll#"];
  const replacements = ["#b.replace(a,\\#)#", "#b.replace(a,)#", "#b.replace(au,i)#", "#b.firstS#"];
  const grammars = fc.record({ origin: jumble(...tags, ...tags, ...replacements), b: jumble("#c#"), c: jumble() });
  const property = fc.property(grammars, (record) => {
    const rules = { ...record };
    const { module, diagnostics } = read(rules);
    fc.pre(
      !diagnostics.some(
        ({ message, hint }) => /^here /.test(hint) || /Tracery fails|prints \(\(.*[#[\]\\]/.test(message),
      ),
    );
    agrees(rules, module);
  });
  fc.assert(property, { seed: 4, numRuns: 1500 * SCALE });
});

test.run();
