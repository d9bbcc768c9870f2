import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { chancesOf, routeTo } from "../../analysis/graph/chances.ts";
import { Graph } from "../../analysis/graph/graph.ts";
import { useOfIndex } from "../../analysis/graph/outline.ts";
import { Guided, Route } from "../../analysis/guided.ts";
import { Subject } from "../../analysis/subject.ts";
import { countWays, listWays, odds } from "../../index.ts";
import { uniqueTexts } from "../analysis/grammars.js";
import { differences } from "../reference/explore.js";
import { forAllPrograms, withinLimits } from "./check.js";

const sorted = (texts) => [...texts].sort();

function checkWays(expected, program, options) {
  const texts = [...listWays(program, options)];
  assert.equal([countWays(program, options), texts.length], [BigInt(expected.ways), expected.ways], "the count");
  assert.equal(sorted(new Set(texts)), sorted(expected.texts.keys()), "the list");
  assert.equal(sorted(listWays(program, { ...options, shuffle: true })), sorted(texts), "the shuffled list");
}

/** For a program that the reference evaluator could not finish. */
function checkMoreWays(expected, program, options) {
  try {
    const count = countWays(program, { ...options, budget: 100_000 });
    assert.ok(count === "infinite" || count >= expected.ways, "the count of a large program");
  } catch (error) {
    if (error.code !== "UNCOUNTABLE") throw error;
  }
}

function checkOdds(expected, program, options) {
  const { rows, exact } = odds(program, options);
  const texts = new Map(rows.map(({ text, p }) => [text, p]));
  assert.equal([exact, differences(expected, { ...expected, texts })], [true, []], "the odds");
  const [likeliest] = odds(program, { ...options, top: 1 }).rows;
  assert.ok(Math.abs(likeliest.p - Math.max(...expected.texts.values())) < 1e-12, "the likeliest text");
}

/** The odds of a small program never come from the graph, so it is checked by itself. */
function checkOutcomes(expected, program, options) {
  const subject = new Subject(program, options);
  const graph = new Graph(subject, { wantsOutcome: true });
  const chances = chancesOf(graph);
  const guided = new Guided(subject);
  const found = { texts: new Map(), errors: new Map(), unexplored: 0 };
  for (const exit of graph.sample.exits) {
    const fault = guided.run(new Route(routeTo(exit)));
    assert.is(fault?.code, exit.fault?.code, "the fault of a way to an outcome");
    const [table, outcome] = fault ? [found.errors, fault.code] : [found.texts, guided.text()];
    table.set(outcome, (table.get(outcome) ?? 0) + chances[exit.id]);
  }
  assert.equal(differences(expected, found), [], "the graph of outcomes");
}

function checkUnique(expected, program, options) {
  const { texts, shortfall } = uniqueTexts(program, Infinity, options, true);
  assert.equal(sorted(texts), sorted(expected.texts.keys()), "the unique texts");
  assert.match(shortfall.message, /has only/);
}

test("count, list, odds and unique agree with the reference evaluator", () => {
  forAllPrograms({ runs: 30, from: 700, except: ["tree"] }, (random) => {
    const { inputs } = random.options;
    // The analyses cannot know what a host will answer.
    fc.pre(![...random.analysis.files.values()].some(({ text }) => /"ext:game" as|"game": "ext|"host"/.test(text)));
    const explored = random.explore({ rarest: 0 });
    const isCutShort = explored.unexplored > 0 && explored.errors.size === 0;
    const expected = withinLimits(explored);
    const [program, stripped] = [false, true].map((strip) => random.load({ strip }));
    const options = { inputs, seed: 1 };
    if (useOfIndex(new Subject(program, options))) {
      assert.throws(
        () => countWays(program, options),
        (error) => error.code === "UNCOUNTABLE",
      );
      return;
    }
    // A row sets up again only the variables that it uses, so it has fewer ways than the evaluator's, which sets up all.
    fc.pre(!random.analysis.module.items.some(({ name, value }) => name === "main" && value.record));
    assert.not(explored.isKeyed, "the analyses have missed a use of the index");
    if (isCutShort) checkMoreWays(expected, program, options);
    fc.pre(expected.unexplored === 0);
    // A failure that steers nothing does not cut the count short.
    if (expected.errors.size === 0) checkWays(expected, program, options);
    if (expected.texts.size > 0) checkOdds(expected, program, options);
    checkOutcomes(expected, program, options);
    if (!program.stateful) for (const either of [program, stripped]) checkUnique(expected, either, options);
  });
});

test.run();
