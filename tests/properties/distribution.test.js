import fc from "fast-check";
import { test } from "uvu";
import { generateBytecode } from "../../compiler/codegen/index.js";
import { optimize, PASSES } from "../../compiler/passes/index.js";
import { load, RunError } from "../../vm/with-wasm.js";
import { differences } from "../reference/explore.js";
import { gensonDistribution } from "../reference/genson.js";
import { treeDistribution } from "../reference/tree.js";
import { BOUNDS, forAllPrograms, withinLimits } from "./check.js";

/** The second sample shows what the first one left behind. */
const sampleIndex = fc.constantFrom(0, 0, 1);

/** A program with too many ways proves little, so another is drawn in its place. */
function expectedOf(module, options) {
  const expected = withinLimits(gensonDistribution(module, options));
  fc.pre(expected.unexplored < 0.05);
  return expected;
}

test("resolving and each pass keep the exact distribution", () => {
  forAllPrograms(20, [sampleIndex], ({ module, tree, inputs }, index) => {
    const options = { ...BOUNDS, inputs, index };
    const expected = expectedOf(module, options);
    const compare = (stage, current) => {
      const found = differences(expected, withinLimits(treeDistribution(current, options)));
      if (found.length > 0)
        throw new Error(`Genson and the tree differ after ${stage}: ${found.slice(0, 4).join("; ")}`);
    };
    compare("resolving", tree);
    let current = tree;
    for (const { name, run } of PASSES) {
      current = run(current);
      compare(name, current);
    }
    compare("all passes together", optimize(tree));
  });
});

/** Bernstein's bound on how far a count may stray. A sound engine passes it all but once in a thousand million. */
function slack(samples, probability) {
  const surprise = 22;
  return probability === 0 ? 0 : surprise + Math.sqrt(2 * surprise * samples * probability);
}

function tally(program, inputs, index, samples) {
  const counts = { texts: new Map(), errors: new Map() };
  const limits = { maxDepth: 100, maxSteps: 5000, maxOutput: 100_000 };
  let sampler;
  const next = () => {
    try {
      return [counts.texts, sampler.next()];
    } catch (error) {
      if (error instanceof RunError) return [counts.errors, error.code];
      throw error;
    }
  };
  for (let seed = 0; seed < samples; seed++) {
    if (program.stateful || !sampler) {
      sampler = program.sampler({ seed, inputs, limits, engine: "vm" });
      for (let earlier = 0; earlier < index; earlier++) next();
    }
    const [table, outcome] = next();
    table.set(outcome, (table.get(outcome) ?? 0) + 1);
  }
  return counts;
}

test("samples fit the exact distribution, at -O0 and optimised", () => {
  forAllPrograms(10, [sampleIndex], ({ module, tree, inputs }, index) => {
    const expected = expectedOf(module, { ...BOUNDS, inputs, index });
    for (const isOptimized of [false, true]) {
      const program = load(generateBytecode(tree, { optimize: isOptimized, strip: true }));
      const samples = program.stateful || expected.errors.size > 0 ? 150 : 2000;
      const counts = tally(program, inputs, index, samples);
      for (const kind of ["texts", "errors"]) {
        for (const outcome of new Set([...expected[kind].keys(), ...counts[kind].keys()])) {
          const least = expected[kind].get(outcome) ?? 0;
          const most = least + expected.unexplored;
          const count = counts[kind].get(outcome) ?? 0;
          if (count >= samples * least - slack(samples, least) && count <= samples * most + slack(samples, most))
            continue;
          const found = `${JSON.stringify(outcome)} came ${count} times in ${samples}`;
          throw new Error(`${found}, with a probability of ${least} (optimize: ${isOptimized})`);
        }
      }
    }
  });
});

test.run();
