// What the tests of the two engines share.
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { Runner } from "../../vm/runner.js";
import { load } from "../../vm/with-libraries.js";

export const ENGINES = ["vm", "wasm"];

export const programOf = (source, options) => load(compile(source, { filename: "test.gl", ...options }).bytecode);

/** The text of the first sample, or the code of its error. */
function firstOutcome(program, options) {
  const chunk = new Runner(program, { seed: 1, ...options }).fill(undefined, 0, 1, "raw");
  return chunk.failure ? chunk.failure().code : Buffer.from(chunk.bytes).toString();
}

/** The same, on which both engines must agree. */
export function outcomeOf(program, options) {
  const [onVm, onWasm] = ENGINES.map((engine) => firstOutcome(program, { ...options, engine }));
  assert.ok(onVm === onWasm, `the VM gave ${onVm.slice(0, 80)} and WebAssembly gave ${onWasm.slice(0, 80)}`);
  return onVm;
}

export const engineUsed = (program, options, count = 1) =>
  new Runner(program, { seed: 1, ...options }).fill(undefined, 0, count, "text").engine;

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

export const generator = (name, options) => `${name}\n${options.map((option) => `  ${option}\n`).join("")}`;

export const range = (count, make = (i) => i) => Array.from({ length: count }, (_, i) => make(i));
