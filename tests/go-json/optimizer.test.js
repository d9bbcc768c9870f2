import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { optimize } from "../../compiler/passes/index.js";
import { routinesOf } from "../../compiler/tree/calls.js";
import { eachNode } from "../../compiler/tree/walk.js";
import { compile, load, RunError } from "../../index.js";
import { SCALE } from "../fuzzing.js";
import { Built } from "../properties/generator/dice.js";
import { formulas } from "../properties/go-json/formulas.js";
import { optionsFor, recorder, when } from "./run.js";

const SAMPLES = 8;

const importing = (rules) => optionsFor({ files: { "rules.json": rules }, filename: "a.gen" });

/** Each sample's text or error, and all that was logged. */
function outcomes({ source, rules }, isOptimized, engine) {
  const { bytecode } = compile(source, { ...importing(rules), optimize: isOptimized });
  const { calls, modules } = recorder();
  const program = load(bytecode);
  const samples = Array.from({ length: SAMPLES }, (_, seed) => {
    try {
      return program.sampler({ seed, engine, modules }).next();
    } catch (error) {
      if (error instanceof RunError) return error.diagnostic;
      throw error;
    }
  });
  return { samples, calls };
}

const calling = (call, functions, limits) => ({
  source: `#import "./rules.json" as rules\nmain\n    #[${call}]`,
  rules: { functions, limits },
});

const FIB = {
  params: { n: "int" },
  returns: "int",
  steps: [when("n < 2", [{ return: "n" }]), { return: "fib(n - 1) + fib(n - 2)" }],
};

/** The library's functions that the optimised program names, and `try` if it has one. */
function leftovers({ source, rules }) {
  const found = new Set();
  for (const { body } of routinesOf(optimize(analyze(source, importing(rules)).tree))) {
    eachNode(body, ({ kind, name }) => {
      if (kind === "try" || (kind === "builtin" && name.startsWith("go-json:"))) found.add(name ?? kind);
    });
  }
  return [...found].sort();
}

test("only the checks that can fail are left", () => {
  const functions = {
    half: { params: { n: "int" }, steps: [{ let: "h", expr: "floor(n / 2)" }, { return: "max(h, 1)" }] },
    loose: { params: { n: "any" }, steps: [{ return: "clamp(half(n) * n, 0, 9)" }] },
    greet: { params: { name: "string" }, steps: [{ return: "'Hi ' + name + string(len(name))" }] },
  };
  const left = (call) => leftovers(calling(`rules.${call} else 0`, functions));
  assert.equal(left("loose(randint(1, 6))"), []);
  assert.equal(left("greet(#(Ann|Bo))"), []);
  assert.equal(left("half(randint(1, 6) / 2)"), ["go-json:type.check", "try"]);
});

test("the step and depth limits fall on the same call as without the optimiser", () => {
  // fib(5) makes 15 calls of two steps each, and goes 5 deep.
  const outcome = (limits) => {
    const [first] = outcomes(calling("rules.fib(5) else 0", { fib: FIB }, limits), true, "vm").samples;
    return first.message ?? first;
  };
  assert.is(outcome({ max_steps: 30, max_depth: 5 }), "5");
  assert.is(outcome({ max_steps: 29 }), "step limit (29) exceeded");
  assert.is(outcome({ max_depth: 4 }), "fib: recursion depth limit (4) exceeded");
});

test("a step limit that has been passed comes before a fault that else would catch", () => {
  const f = { params: { n: "int" }, steps: [{ let: "a", value: 1 }, { let: "b", value: 2 }, { return: "a / n" }] };
  const outcome = (max_steps) => outcomes(calling("rules.f(0) else 7", { f }, { max_steps }), true, "vm").samples[0];
  assert.is(outcome(3), "7");
  assert.is(outcome(2).code, "STEP_LIMIT");
});

test("random formulas give the same texts, errors and logs with and without the optimiser", () => {
  const property = fc.property(new Built(formulas), (program) => {
    const expected = outcomes(program, false, "vm");
    assert.equal(outcomes(program, true, "vm"), expected);
    assert.equal(outcomes(program, true, "wasm"), expected);
  });
  fc.assert(property, { seed: 14, numRuns: 60 * SCALE });
});

test.run();
