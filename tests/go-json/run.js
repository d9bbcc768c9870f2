import * as assert from "uvu/assert";
import { writeGenson } from "../../compiler/genson/write.js";
import { analyze } from "../../compiler/link.js";
import { compile, load } from "../../index.js";

const textOf = (program) => (typeof program === "string" ? program : JSON.stringify(program));

/** A list stands for a program with just those steps. */
const sourceOf = (program) => textOf(Array.isArray(program) ? { steps: program } : program);

export function optionsFor({ files = {}, filename = "main.json" } = {}) {
  const importer = (path) => {
    const name = path.replace("./", "");
    if (!Object.hasOwn(files, name)) throw new Error("there is no such file");
    return { filename: name, source: textOf(files[name]) };
  };
  return { filename, importer };
}

function outcomeOf(source, compileOptions, { input, session, modules, limits, engine = "vm" }) {
  const { bytecode, warnings } = compile(source, compileOptions);
  assert.equal(warnings, []);
  const inputs = { ...(input && { input }), ...(session && { session }) };
  return load(bytecode).sampler({ seed: 1, inputs, modules, limits, engine }).next();
}

/** What a program prints. Without a host it must print the same unoptimised from its Genson, and on WebAssembly. */
export function print(program, options = {}) {
  const source = sourceOf(program);
  const compileOptions = optionsFor(options);
  const text = outcomeOf(source, compileOptions, options);
  if (options.modules) return text;
  const genson = writeGenson(analyze(source, compileOptions).module);
  assert.is(outcomeOf(genson, { ...compileOptions, format: "genson", optimize: false }, options), text);
  assert.is(outcomeOf(source, compileOptions, { ...options, engine: "wasm" }), text);
  return text;
}

/** What a program returns, which must not be a string. */
export const run = (program, options) => JSON.parse(print(program, options));

/** The values of expressions, after some steps. */
export const evaluate = (expressions, steps = [], sections = {}, options = {}) =>
  run({ ...sections, steps: [...steps, { return: { with: expressions } }] }, options);

/** Asserts the value of each `[expression, value]`. */
export function gives(rows, steps, sections) {
  const expressions = rows.map(([expression]) => expression);
  const values = evaluate(expressions, steps, sections);
  assert.equal(
    rows.map(([expression], index) => [expression, values[index]]),
    rows,
  );
}

/** The diagnostic of the fault, and whether it came from the compiler or from the run. */
export function failure(program, options = {}) {
  const source = sourceOf(program);
  try {
    outcomeOf(source, optionsFor(options), options);
  } catch (error) {
    const diagnostic = error.diagnostic ?? error.diagnostics?.find(({ severity }) => severity === "error");
    if (!diagnostic) throw error;
    const file = diagnostic.span && textOf(options.files?.[diagnostic.span.file] ?? source);
    const text = file?.slice(diagnostic.span.start, diagnostic.span.end);
    return { ...diagnostic, text, when: error.diagnostic ? "run" : "compile" };
  }
  return assert.unreachable(`it did not fail: ${source}`);
}

/** Asserts an outcome such as "compile SYNTAX", and perhaps the source text that the fault points to. */
export function fails(program, outcome, text, options) {
  const found = failure(program, options);
  assert.is(`${found.when} ${found.code}`, outcome, `${found.message} in ${sourceOf(program).slice(0, 200)}`);
  if (text !== undefined) assert.is(found.text, text);
}

/** An `if` step. */
export const when = (condition, steps, rest = {}) => ({ if: condition, ...then(steps), ...rest });

// biome-ignore lint/suspicious/noThenProperty: go-json names the key.
export const then = (steps) => ({ then: steps });

/** A step that adds a value to the list `seen`, which `noted` declares and returns. */
export const note = (expression) => ({ set: "seen", expr: `append(seen, ${expression})` });

export const noted = (steps, sections = {}, options = {}) =>
  run({ ...sections, steps: [{ let: "seen", value: [] }, ...steps, { return: "seen" }] }, options);

/** A log and a clock that record what they are asked. */
export function recorder() {
  const calls = [];
  const record = (...args) => void calls.push(args.length === 1 ? args[0] : args);
  return {
    calls,
    modules: { log: { write: record }, clock: { sleep: record, now: () => Date.UTC(2031, 4, 6, 7, 8, 9) } },
  };
}
