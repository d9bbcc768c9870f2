/** What must hold between a program's exact distribution, its trees and its samples. */
import { optimize, PASSES } from "../../compiler/passes/index.js";
import { RunError } from "../../index.js";
import { differences } from "../reference/explore.js";
import { treeDistribution } from "../reference/tree.js";
import { BOUNDS, LIMITS, withinLimits } from "./check.js";

/** `options` are those that gave `expected`. */
export function checkTree(stage, tree, expected, options) {
  const found = differences(expected, withinLimits(treeDistribution(tree, { ...BOUNDS, ...options })));
  if (found.length > 0) throw new Error(`the distribution differs after ${stage}: ${found.slice(0, 4).join("; ")}`);
}

export const checkOptimized = ({ tree, options }, expected, index, visit) =>
  checkTree("all passes together", optimize(tree), expected, { ...options, index, visit });

export function checkEachPass({ tree, options }, expected, index) {
  let current = tree;
  for (const { name, run } of PASSES) {
    current = run(current);
    checkTree(name, current, expected, { ...options, index });
  }
}

/** Bernstein's bound on how far a count may stray. A sound engine passes it all but once in a thousand million. */
function slack(samples, probability) {
  const surprise = 22;
  return probability === 0 ? 0 : surprise + Math.sqrt(2 * surprise * samples * probability);
}

function tally(program, options, index, samples, isKeyed) {
  const counts = { texts: new Map(), errors: new Map() };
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
    if (program.stateful || isKeyed || !sampler) {
      sampler = program.sampler({ ...options, seed, limits: LIMITS, engine: "vm" });
      for (let earlier = 0; earlier < index; earlier++) next();
    }
    const [table, outcome] = next();
    table.set(outcome, (table.get(outcome) ?? 0) + 1);
  }
  return counts;
}

/** An outcome that cannot happen fails at once, and any other when it comes too seldom or too often. */
export function checkSamples(subject, expected, index) {
  for (const optimize of [false, true, "size"]) {
    const program = subject.load({ optimize, strip: true });
    const isSlow = program.stateful || expected.errors.size > 0 || program.inputs.some(({ name }) => name === "input");
    const samples = Math.min(expected.ways === 1 ? 3 : 60 * expected.ways, isSlow ? 100 : 600);
    const counts = tally(program, subject.options, index, samples, expected.isKeyed);
    for (const kind of ["texts", "errors"]) {
      for (const outcome of new Set([...expected[kind].keys(), ...counts[kind].keys()])) {
        const least = expected[kind].get(outcome) ?? 0;
        const most = least + expected.unexplored;
        const count = counts[kind].get(outcome) ?? 0;
        if (count >= samples * least - slack(samples, least) && count <= samples * most + slack(samples, most))
          continue;
        const found = `${JSON.stringify(outcome)} came ${count} times in ${samples}`;
        throw new Error(`${found}, with a probability of ${least} (optimize: ${optimize})`);
      }
    }
  }
}
