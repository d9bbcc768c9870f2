/** Exact distributions of a Tracery grammar: by tracery-grammar itself, and by our reading of it. */
import fc from "fast-check";
import tracery from "tracery-grammar";
import { readTracery } from "../../compiler/front-ends/tracery/read.js";
import { parseJson } from "../../compiler/json/parse.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { Fault } from "../../runtime-lib/fault.js";
import { explore } from "../reference/explore.js";

export function read(rules, starts) {
  const text = typeof rules === "string" ? rules : JSON.stringify(rules);
  const reporter = new Reporter(new SourceFile("grammar.json", text));
  return { module: readTracery(parseJson(reporter), reporter, starts), diagnostics: reporter.diagnostics };
}

/** `firstS` logs its text. */
function quietly(action) {
  const { log } = console;
  console.log = () => {};
  try {
    return action();
  } finally {
    console.log = log;
  }
}

/** A way on which Tracery throws has the error `THROWS`. */
export function peerDistribution(rules, start = "#origin#", options = {}) {
  const { prototype } = tracery.RuleSet;
  const { selectRule } = prototype;
  const sample = (way) => {
    // Tracery's generator is not told how many rules there are, so each draw gets its own.
    prototype.selectRule = function (errors) {
      const count = this.defaultRules?.length || 1;
      const pick = way.below(count);
      tracery.setRng(() => (pick + 0.5) / count);
      return selectRule.call(this, errors);
    };
    const grammar = tracery.createGrammar(rules);
    grammar.addModifiers(tracery.baseEngModifiers);
    try {
      return grammar.flatten(start);
    } catch (error) {
      throw typeof error === "symbol" ? error : new Fault("THROWS", String(error));
    }
  };
  try {
    return quietly(() => explore(sample, options));
  } finally {
    prototype.selectRule = selectRule;
    tracery.setRng(Math.random);
  }
}

const joined = (piece, maxLength) => fc.array(piece, { maxLength }).map((pieces) => pieces.join(""));

/** Grammars in which each symbol reads only later ones, and `x` and `y` are pushed, so that every run ends. */
export function grammarsOf(words, modifiers) {
  const word = fc.constantFrom(...words);
  const rulesFor = (callees) => {
    const name = fc.constantFrom("x", "x", "y", ...callees, ...callees);
    const target = fc.constantFrom("x", "x", "y", "c");
    const plainTag = fc.tuple(name, fc.constantFrom("", "", "", ...modifiers)).map(([to, end]) => `#${to}${end}#`);
    const stored = fc.array(joined(fc.oneof(word, plainTag), 2), { minLength: 1, maxLength: 3 });
    const values = fc.oneof(word, plainTag, stored.map(String));
    const push = fc.tuple(target, values).map(([to, value]) => `[${to}:${value}]`);
    const run = plainTag.map((tag) => `[${tag}]`);
    const tag = fc.tuple(joined(fc.oneof(push, push, run), 2), name).map(([actions, to]) => `#${actions}${to}#`);
    const frame = fc.tuple(target, values, plainTag).map(([to, value, body]) => `[${to}:${value}]${body}[${to}:POP]`);
    const pop = target.map((to) => `[${to}:POP]`);
    const piece = fc.oneof(word, plainTag, plainTag, plainTag, tag, tag, push, frame, fc.oneof(run, run, pop));
    return fc.array(joined(piece, 4), { minLength: 1, maxLength: 2 });
  };
  const leaves = fc.array(word, { minLength: 1, maxLength: 2 });
  return fc.record(
    { origin: rulesFor(["a", "b", "c"]), a: rulesFor(["b", "c"]), b: rulesFor(["c"]), c: leaves, x: leaves },
    { requiredKeys: ["origin", "a", "b", "c"], noNullPrototype: true },
  );
}
