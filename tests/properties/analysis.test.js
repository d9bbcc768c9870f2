import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { chancesOf, routeTo } from "../../analysis/graph/chances.ts";
import { Graph } from "../../analysis/graph/graph.ts";
import { Guided, Route } from "../../analysis/guided.ts";
import { Subject } from "../../analysis/subject.ts";
import { generateBytecode } from "../../compiler/codegen/index.js";
import { countWays, listWays, load, odds } from "../../index.ts";
import { uniqueTexts } from "../analysis/grammars.js";
import { differences } from "../reference/explore.js";
import { gensonDistribution } from "../reference/genson.js";
import { BOUNDS, forAllPrograms, withinLimits } from "./check.js";

/** `property` gets only programs that the reference evaluator explores to the end. */
function forWholePrograms(runs, property) {
  forAllPrograms(runs, [], ({ module, tree, inputs }) => {
    const expected = withinLimits(gensonDistribution(module, { ...BOUNDS, inputs, rarest: 0 }));
    fc.pre(expected.unexplored === 0);
    const build = (strip) => load(generateBytecode(tree, { optimize: true, strip }));
    property(expected, build, { inputs, seed: 1 });
  });
}

const sorted = (texts) => [...texts].sort();

test("count and list give the reference evaluator's ways", () => {
  forWholePrograms(25, (expected, build, options) => {
    // A failure that steers nothing does not cut the count short.
    fc.pre(expected.errors.size === 0);
    const program = build(false);
    const texts = [...listWays(program, options)];
    assert.equal([countWays(program, options), texts.length], [BigInt(expected.ways), expected.ways]);
    assert.equal(sorted(new Set(texts)), sorted(expected.texts.keys()));
    assert.equal(sorted(listWays(program, { ...options, shuffle: true })), sorted(texts));
  });
});

test("odds gives the reference evaluator's probabilities, in order", () => {
  forWholePrograms(25, (expected, build, options) => {
    fc.pre(expected.texts.size > 0);
    const program = build(false);
    const { rows, exact } = odds(program, options);
    assert.ok(exact);
    assert.equal(differences(expected, { ...expected, texts: new Map(rows.map(({ text, p }) => [text, p])) }), []);
    const likeliest = Math.max(...expected.texts.values());
    assert.ok(Math.abs(odds(program, { ...options, top: 1 }).rows[0].p - likeliest) < 1e-12);
  });
});

test("the graph of outcomes has the reference evaluator's probabilities, and a way to each", () => {
  forWholePrograms(25, (expected, build, options) => {
    const subject = new Subject(build(false), options);
    const graph = new Graph(subject, { wantsOutcome: true });
    const chances = chancesOf(graph);
    const guided = new Guided(subject);
    const found = { texts: new Map(), errors: new Map(), unexplored: 0 };
    for (const exit of graph.sample.exits) {
      const fault = guided.run(new Route(routeTo(exit)));
      assert.is(fault?.code, exit.fault?.code);
      const [table, outcome] = fault ? [found.errors, fault.code] : [found.texts, guided.text()];
      table.set(outcome, (table.get(outcome) ?? 0) + chances[exit.id]);
    }
    assert.equal(differences(expected, found), []);
  });
});

test("unique gives each of the reference evaluator's texts once, stripped or not", () => {
  forWholePrograms(15, (expected, build, options) => {
    for (const program of [build(false), build(true)]) {
      fc.pre(!program.stateful);
      const { texts, shortfall } = uniqueTexts(program, Infinity, options, true);
      assert.equal(sorted(texts), sorted(expected.texts.keys()));
      assert.match(shortfall.message, /has only/);
    }
  });
});

test.run();
