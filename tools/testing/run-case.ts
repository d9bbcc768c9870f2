/** Compiles and runs one test. */

import { BUILTINS } from "../../compiler/callables.js";
import { generateBytecode } from "../../compiler/codegen/index.js";
import { analyze } from "../../compiler/link.js";
import { Refusal } from "../../compiler/refusal.js";
import { SourceFile } from "../../compiler/source.js";
import { routinesOf } from "../../compiler/tree/calls.js";
import type { Tree } from "../../compiler/tree/nodes.js";
import { someNode, type TreeNode } from "../../compiler/tree/walk.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { type Engine, type Program, RunError, type SamplerOptions } from "../../vm/index.js";
import { load } from "../../vm/with-libraries.js";
import type { TestCase } from "./cases.js";
import { checkDiagnostics } from "./diagnostics.js";
import { checkAnswers } from "./events.js";
import { quote, TestFailure } from "./failure.js";
import { importerFor } from "./importer.js";
import type { Fence } from "./markdown.js";
import { checkMatches, checkOdds, checkOutput } from "./samples.js";

const SEED = "1";
const SAMPLES = 20_000;
/** Enough where chance plays no part, or to see that a program with a warning still runs. */
const FEW_SAMPLES = 100;
/** Long samples end a run early, once they hold this many characters. */
const MOST_TEXT = 20_000_000;

interface Run {
  /** The samples, or the answers of a ruleset as JSON. */
  texts: string[];
  failure?: Diagnostic;
}

function varies(node: TreeNode): boolean {
  if (node.kind === "builtin") return !BUILTINS.has(node.name) || BUILTINS.get(node.name)?.random === true;
  return node.kind === "choice" || node.kind === "weighted" || node.kind === "host";
}

/** A program that draws nothing, asks the host nothing and keeps nothing gives the same sample every time. */
const isFixed = (tree: Tree): boolean =>
  tree.variables.every(({ lifetime }) => lifetime !== "sampler") &&
  !routinesOf(tree).some(({ body }) => someNode(body, varies));

function sampleCount({ flags, expectations: { odds, matches, output, error } }: TestCase, tree: Tree): number {
  const usual = (odds || matches || error) && !isFixed(tree) ? SAMPLES : output && !error ? 0 : FEW_SAMPLES;
  return Math.max(flags.count ?? usual, output?.length ?? 0);
}

function generate(test: TestCase, program: Program, count: number, options: SamplerOptions): Run {
  const { flags } = test;
  const least = flags.count ?? test.expectations.output?.length ?? 0;
  const texts: string[] = [];
  try {
    const { inputs, limits } = flags.settingsFor(program);
    // A parameter hides an input of its name only in values that come with the entry.
    const values = program.parameters(flags.entry).length > 0 ? inputs : undefined;
    const sampler = program.sampler({ seed: flags.seed ?? SEED, inputs: values ? {} : inputs, limits, ...options });
    if (test.format === "krl") {
      for (const request of test.expectations.events ?? []) texts.push(JSON.stringify(request.send(sampler)));
      return { texts };
    }
    for (let size = 0; texts.length < count && (size < MOST_TEXT || texts.length < least); ) {
      const text = flags.start
        ? sampler.at(flags.start + texts.length, flags.entry, values)
        : sampler.next(flags.entry, values);
      texts.push(text);
      size += text.length;
    }
    return { texts };
  } catch (error) {
    if (error instanceof RunError) return { texts, failure: error.diagnostic };
    throw error;
  }
}

function checkRun(test: TestCase, warnings: Diagnostic[], { texts, failure }: Run, withOutput: boolean): void {
  const { odds, output, matches, directives } = test.expectations;
  const place = test.format === "krl" ? `event ${texts.length + 1}` : `sample ${texts.length}`;
  checkDiagnostics(test, failure ? [...warnings, failure] : warnings, `It came in ${place}.`);
  if (directives && withOutput) checkAnswers(directives, texts);
  if (output && withOutput) checkOutput(output, texts);
  if (matches) checkMatches(matches, texts);
  if (odds) checkOdds(odds, texts);
}

function compareEngines({ loc }: TestCase, vm: Run, wasm: Run): void {
  const outcome = ({ texts, failure }: Run, index: number) =>
    index < texts.length ? quote(texts[index]) : `${failure?.code ?? "nothing"}`;
  const differing = vm.texts.findIndex((text, index) => text !== wasm.texts[index]);
  if (differing < 0 && vm.texts.length === wasm.texts.length && vm.failure?.code === wasm.failure?.code) return;
  const index = differing < 0 ? vm.texts.length : differing;
  const message = `sample ${index} is ${outcome(vm, index)} on the VM, but ${outcome(wasm, index)} on WebAssembly`;
  throw new TestFailure(message, loc, "this is a fault in genvm, unless a host module is random");
}

function checkSamples(test: TestCase, bytecode: Uint8Array, tree: Tree, warnings: Diagnostic[], host: SamplerOptions) {
  const { flags } = test;
  const program = load(bytecode);
  const count = sampleCount(test, tree);
  const runOn = (program: Program, engine: Engine) => generate(test, program, count, { ...host, engine });
  const run = runOn(program, flags.engine ?? "vm");
  checkRun(test, warnings, run, true);
  if (!flags.engine) compareEngines(test, run, runOn(program, "wasm"));
  if (!flags.optimize) return;
  const plain = runOn(load(generateBytecode(tree, { optimize: false, strip: false })), flags.engine ?? "vm");
  try {
    // The optimiser keeps the odds, but not which sample a seed gives.
    checkRun(test, warnings, plain, flags.seed === undefined);
  } catch (error) {
    if (!(error instanceof TestFailure)) throw error;
    const { output, directives } = test.expectations;
    const isOutput = (output ?? directives)?.some(({ loc }) => loc === error.loc);
    const hint = isOutput ? "to pin random samples, give the input a --seed" : error.hint;
    throw new TestFailure(`at -O0, ${error.message}`, error.loc, hint, error.details);
  }
}

function inputOf({ main, files, flags, loc }: TestCase): SourceFile {
  if (flags.file === undefined) return new SourceFile(main, (files.get(main) as Fence).body.text);
  try {
    const { filename, source } = flags.readImport(flags.file);
    // A file that has the name of a fence must not be taken for it.
    return new SourceFile(files.has(filename) ? `./${filename}` : filename, source);
  } catch (error) {
    throw new Refusal("IMPORT_ERROR", `cannot read "${flags.file}": ${(error as Error).message}`, loc);
  }
}

/** Throws a `Refusal` unless the test holds. */
export async function runCase(test: TestCase): Promise<void> {
  const { format, flags, expectations } = test;
  const file = inputOf(test);
  const importer = importerFor(test);
  const analysis = analyze(file.text, {
    filename: file.name,
    format,
    importer,
    strict: flags.strict,
    filters: flags.filters,
    finish: flags.finish,
  });
  const { tree, diagnostics } = analysis;
  let built: Uint8Array | undefined;
  const bytecode = tree && (() => (built ??= generateBytecode(tree, { optimize: flags.optimize, strip: false })));

  if (tree && bytecode && Object.keys(expectations).length > 0) {
    checkSamples(test, bytecode(), tree, diagnostics, { modules: await flags.loadModules() });
  } else {
    checkDiagnostics(test, diagnostics);
    if (expectations.output) checkOutput(expectations.output, []);
  }
  for (const check of test.trees) check({ analysis, file, bytecode });
}
