import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { forAllPrograms, isUsualRun, withinLimits } from "./check.js";
import { Coverage } from "./coverage.js";
import { checkEachPass, checkOptimized, checkSamples, checkTree } from "./oracles.js";
import { SWEEP } from "./programs.js";

/** The second sample shows what the first one left behind. */
const arbitraries = [fc.constantFrom(0, 1)];

const coverage = new Coverage();

/** The programs that ran what `split-captures` leaves: a choice whose branches all end by setting one new variable. */
const split = new Set();
function isSplitCapture({ kind, options }) {
  const [first, ...rest] = kind === "choice" ? options.map(({ body }) => body.items?.at(-1)?.variable) : [];
  return first?.name === "" && rest.length > 0 && rest.every((variable) => variable === first);
}

/** A program with too many ways proves little, so another is drawn in its place. */
function expectedOf(subject, wantedIndex, visit) {
  const index =
    subject.tree.variables.some(({ lifetime }) => lifetime === "sampler") || hasLastingDeck(subject) ? wantedIndex : 0;
  const expected = withinLimits(subject.explore({ index, visit }));
  fc.pre(expected.unexplored < 1e-4);
  return [expected, index];
}

const hasLastingDeck = ({ analysis }) =>
  [...(analysis?.files.values() ?? [])].some(({ text }) => /#pick .* once/.test(text));

test("the tree and the bytecode have the exact distribution, at -O0 and optimised", () => {
  forAllPrograms({ runs: SWEEP, arbitraries }, (subject, wantedIndex) => {
    const [genson, tree] = [new Set(), new Set()];
    const [expected, index] = expectedOf(subject, wantedIndex, (node) => genson.add(node));
    checkTree("resolving", subject.tree, expected, { ...subject.options, index, visit: (node) => tree.add(node) });
    checkOptimized(subject, expected, index, (node) => isSplitCapture(node) && split.add(subject));
    checkSamples(subject, expected, index);
    if (isUsualRun) coverage.addNodes(subject, genson, tree);
  });
});

if (isUsualRun) {
  test("those programs run every kind of node, in every position", () => {
    coverage.check("Genson", "the tree", "the tree of a source", "go-json's steps", "the functions");
  });

  test("split-captures rewrites several of them", () => {
    assert.ok(split.size >= 5, `only ${split.size}`);
  });
}

test("each pass alone keeps the exact distribution", () => {
  forAllPrograms({ runs: 30, from: SWEEP, arbitraries }, (subject, index) => {
    checkEachPass(subject, ...expectedOf(subject, index));
  });
});

test.run();
