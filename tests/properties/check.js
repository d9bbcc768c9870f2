/** Runs a property over random programs. docs/testing.md describes the variables that choose them. */
import fc from "fast-check";
import { generateBytecode } from "../../compiler/codegen/index.js";
import { analyze } from "../../compiler/link.js";
import { load } from "../../index.js";
import { analysisDistribution } from "../reference/index.js";
import { treeDistribution } from "../reference/tree.js";
import { HOST } from "./generator/host.js";
import { programNumbered, styleOf } from "./programs.js";

const { PROPERTY_SEED, PROPERTY_RUNS, PROPERTY_FROM, PROPERTY_STYLE, PROPERTY_KEEP_GOING } = process.env;
const SEEDS = PROPERTY_SEED ? [Number(PROPERTY_SEED)] : [1, 2, 3];
const MOST_SHRINKS = 1500;

export const isUsualRun = !PROPERTY_SEED && !PROPERTY_RUNS && !PROPERTY_FROM && !PROPERTY_STYLE;

/** An evaluator's bounds, low enough that no program takes long. */
export const BOUNDS = { maxRuns: 250, maxDepth: 30, maxSteps: 400, maxOutput: 20_000 };

/** An engine's limits, well above those bounds. */
export const LIMITS = { maxDepth: 100, maxSteps: 5000, maxOutput: 100_000 };

/** The optimiser may save steps and depth, so a way that meets a limit counts as unexplored. */
export function withinLimits(distribution) {
  for (const [code, probability] of distribution.errors) {
    if (!code.endsWith("_LIMIT")) continue;
    distribution.errors.delete(code);
    distribution.unexplored += probability;
  }
  return distribution;
}

/** A program that has been resolved. `options` holds its inputs and its host, for a sampler or an evaluator. */
export class RandomProgram {
  constructor({ filename, source, files = {}, inputs = {}, tree }) {
    this.importer = (path) => ({ filename: path, source: files[path] });
    this.options = { inputs, ...HOST };
    this.analysis = tree
      ? undefined
      : analyze(source, { filename, importer: this.importer, filters: Object.keys(HOST.filters) });
    this.tree = tree ?? this.analysis.tree;
    if (this.tree) return;
    const { code, message, span } = this.analysis.diagnostics.find(({ severity }) => severity === "error");
    throw new Error(`it does not compile: ${code}, ${message}, at ${JSON.stringify(span)}`);
  }

  /** The exact distribution of its Genson, or of its tree if it has no source. */
  explore(more) {
    const options = { ...BOUNDS, ...this.options, importer: this.importer, ...more };
    return this.analysis ? analysisDistribution(this.analysis, options) : treeDistribution(this.tree, options);
  }

  bytecode({ optimize = true, strip = false } = {}) {
    return generateBytecode(this.tree, { optimize, strip });
  }

  load(options) {
    return load(this.bytecode(options));
  }
}

function describe({ source, files, tree, inputs }, rest) {
  const shown = (key, value) => (key === "at" ? undefined : key === "routine" ? value.name : value);
  const imported = Object.entries(files ?? {}).map(([name, text]) => `--- ${name}\n${text}`);
  return [source ?? JSON.stringify(tree.main.body, shown), ...imported, JSON.stringify([inputs, ...rest])].join("\n\n");
}

/** The report of a failure, shrunk, or nothing if the property holds. */
function failureOf(number, arbitraries, property) {
  const seed = SEEDS[number % SEEDS.length];
  const holds = (program, ...rest) => void property(new RandomProgram(program), ...rest);
  const programs = fc.limitShrink(programNumbered(number), MOST_SHRINKS);
  const settings = {
    seed: Math.imul(seed, 0x9e3779b1) ^ Math.imul(number + 1, 0x85ebca6b),
    numRuns: 1,
    unbiased: true,
  };
  const result = fc.check(fc.property(programs, ...arbitraries, holds), settings);
  if (!result.failed) return undefined;
  const again = `PROPERTY_SEED=${seed} PROPERTY_FROM=${number} PROPERTY_RUNS=1`;
  if (!result.counterexample) return new Error(`${again}: no program met the property's conditions`);
  const [program, ...rest] = result.counterexample;
  const { message, stack } = result.errorInstance;
  return Object.assign(new Error(`${again}: ${message}\n\n${describe(program, rest)}`), { stack });
}

/**
 * `property` gets a `RandomProgram`, then a value of each of `arbitraries`. The programs are numbered from `from`, and those
 * of the styles in `except` are passed over.
 */
export function forAllPrograms({ runs, from = 0, except = [], arbitraries = [] }, property) {
  const first = Number(PROPERTY_FROM ?? from);
  let failures = 0;
  for (let number = first; number < first + Number(PROPERTY_RUNS ?? runs); number++) {
    const style = styleOf(number);
    const failure =
      except.includes(style) || style !== (PROPERTY_STYLE ?? style)
        ? undefined
        : failureOf(number, arbitraries, property);
    if (failure && !PROPERTY_KEEP_GOING) throw failure;
    if (failure) console.log(`\nFailure ${++failures}, ${failure.message}`);
    if (PROPERTY_KEEP_GOING && (number + 1) % 500 === 0) console.log(`\nUp to program ${number}: ${failures} failures`);
  }
  if (failures > 0) throw new Error(`${failures} programs failed`);
}
