/** Runs a property over random programs. PROPERTY_SEED and PROPERTY_RUNS choose which, and how many. */
import fc from "fast-check";
import { analyze } from "../../compiler/link.js";
import { anyProgram } from "./programs.js";

const seed = Number(process.env.PROPERTY_SEED ?? 1);

/** `property` gets a program's `module`, `tree` and `inputs`, then a value of each further arbitrary. */
export function forAllPrograms(usualRuns, arbitraries, property) {
  const numRuns = Number(process.env.PROPERTY_RUNS ?? usualRuns);
  const holds = ({ source, inputs }, ...rest) => {
    const { module, tree, diagnostics } = analyze(source, { filename: "random.gl" });
    if (!tree) throw new Error(JSON.stringify(diagnostics.filter(({ severity }) => severity === "error")));
    property({ module, tree, inputs }, ...rest);
  };
  const result = fc.check(fc.property(anyProgram, ...arbitraries, holds), { seed, numRuns });
  if (!result.failed) return;
  const [{ source, inputs }, ...rest] = result.counterexample;
  const { message, stack } = result.errorInstance;
  const report = `seed ${seed}, run ${result.numRuns}: ${message}\n\n${source}\n\n${JSON.stringify([inputs, ...rest])}`;
  throw Object.assign(new Error(report), { stack });
}

/** An evaluator's bounds, low enough that no program takes long. */
export const BOUNDS = { maxRuns: 400, maxDepth: 30, maxSteps: 200, maxOutput: 5000 };

/** The optimiser may save steps and depth, so a way that meets a limit counts as unexplored. */
export function withinLimits(distribution) {
  for (const [code, probability] of distribution.errors) {
    if (!code.endsWith("_LIMIT")) continue;
    distribution.errors.delete(code);
    distribution.unexplored += probability;
  }
  return distribution;
}
