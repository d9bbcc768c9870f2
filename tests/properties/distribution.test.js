import fc from "fast-check";
import { test } from "uvu";
import { forAllPrograms, isUsualRun, withinLimits } from "./check.js";
import { Coverage } from "./coverage.js";
import { checkEachPass, checkOptimized, checkSamples, checkTree } from "./oracles.js";
import { SWEEP } from "./programs.js";

/** The second sample shows what the first one left behind. */
const arbitraries = [fc.constantFrom(0, 1)];

const coverage = new Coverage();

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
    checkOptimized(subject, expected, index);
    checkSamples(subject, expected, index);
    if (isUsualRun) coverage.addNodes(subject, genson, tree);
  });
});

if (isUsualRun) {
  test("those programs run every kind of node, in every position", () => {
    coverage.check("Genson", "the tree", "the tree of a source", "go-json's steps", "the functions");
  });
}

test("each pass alone keeps the exact distribution", () => {
  forAllPrograms({ runs: 30, from: SWEEP, arbitraries }, (subject, index) => {
    checkEachPass(subject, ...expectedOf(subject, index));
  });
});

test.run();
