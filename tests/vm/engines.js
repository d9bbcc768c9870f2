// What the tests of the two engines share.
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { liveHost } from "../../vm/engine/host.js";
import { Machine } from "../../vm/engine/machine.js";
import { ObservedRun } from "../../vm/engine/observed-run.js";
import { imageOf } from "../../vm/image.js";
import { seedSample } from "../../vm/replay/history.js";
import { Runner } from "../../vm/runner.js";
import { load } from "../../vm/with-libraries.js";

export const ENGINES = ["vm", "wasm"];

export const programOf = (source, options) => load(compile(source, { filename: "test.gl", ...options }).bytecode);

/** The text of the first sample, or the code of its error. */
export function firstOutcome(program, options) {
  const chunk = new Runner(program, { seed: 1, ...options }).fill(undefined, 0, 1, "raw");
  return chunk.failure ? chunk.failure().code : Buffer.from(chunk.bytes).toString();
}

/** The same, on which both engines must agree. */
export function outcomeOf(program, options) {
  const [onVm, onWasm] = ENGINES.map((engine) => firstOutcome(program, { ...options, engine }));
  assert.ok(onVm === onWasm, `the VM gave ${onVm.slice(0, 80)} and WebAssembly gave ${onWasm.slice(0, 80)}`);
  return onVm;
}

/** The first sample as `step` alone makes it, with no short cut: its text or its error, and the steps that it took. */
function definedOutcome(program, options) {
  const { image, state, limits, seed } = new Runner(program, { seed: 1, ...options });
  const machine = new Machine(image.fast);
  machine.loadState(state, limits);
  machine.host = liveHost(options, limits.maxOutput, []);
  seedSample(machine, seed, 0);
  const fault = new ObservedRun(machine).sample(image.entry(undefined));
  return { outcome: fault?.code ?? machine.textBetween(0), steps: limits.maxSteps - machine.stepsLeft };
}

/** Checks that both engines give what `step` gives, in exactly as many steps. Gives that outcome. */
export function checkShortCuts(program, options = {}) {
  const { outcome, steps } = definedOutcome(program, options);
  const within = (maxSteps) => outcomeOf(program, { ...options, limits: { ...options.limits, maxSteps } });
  assert.is(outcomeOf(program, options), outcome);
  if (outcome === "STEP_LIMIT" || imageOf(program).manifest.limits.maxSteps) return outcome;
  assert.is(within(steps), outcome);
  if (steps > 0) assert.is(within(steps - 1), "STEP_LIMIT");
  return outcome;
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
