import { suite } from "uvu";
import * as assert from "uvu/assert";
import { engineUsed, generator, outcomeOf, programOf, range, thrownBy } from "./engines.js";

const test = suite("limits");

const RECURSION = "extern $n : num\nmain\n  #down\ndown\n  #if n > 1\n    #{n--}#down\n  #else\n    end\n";

for (const optimize of [true, false]) {
  const level = optimize ? "optimised" : "at -O0";

  test(`depth, ${level}`, () => {
    const program = programOf(RECURSION, { optimize });
    for (const [maxDepth, limits] of [[1000], [5, { maxDepth: 5 }], [10_000, { maxDepth: 10_000 }]]) {
      assert.is(outcomeOf(program, { limits, inputs: { n: maxDepth } }), "end");
      assert.is(outcomeOf(program, { limits, inputs: { n: maxDepth + 1 } }), "DEPTH_LIMIT");
    }
  });

  test(`steps, ${level}`, () => {
    const program = programOf("extern $n : num\nmain\n  #*[n]{}done\n", { optimize });
    for (const [maxSteps, limits] of [[10_000_000], [100, { maxSteps: 100 }]]) {
      assert.is(outcomeOf(program, { limits, inputs: { n: maxSteps } }), "done");
      assert.is(outcomeOf(program, { limits, inputs: { n: maxSteps + 1 } }), "STEP_LIMIT");
    }
  });

  test(`output, in bytes, ${level}`, () => {
    const program = programOf("main\n  好#(a|b)#[1 + randint(1, 2)]\n", { optimize });
    assert.match(outcomeOf(program, { limits: { maxOutput: 5 } }), /^好[ab][23]$/);
    assert.is(outcomeOf(program, { limits: { maxOutput: 4 } }), "OUTPUT_SIZE_LIMIT");
  });
}

test("the default output limit is 50 MB", () => {
  const program = programOf(`extern $more : str\nmain\n  #*50000{${"x".repeat(1000)}}$more\n`);
  assert.is(outcomeOf(program).length, 50_000_000);
  assert.is(outcomeOf(program, { inputs: { more: "y" } }), "OUTPUT_SIZE_LIMIT");
});

test("text over the limit fails before a later fault, and though it is taken back", () => {
  const limits = { maxOutput: 8 };
  assert.is(outcomeOf(programOf("extern $z : num\n0123456789#[1 / z]"), { limits }), "OUTPUT_SIZE_LIMIT");
  assert.is(outcomeOf(programOf("extern $z : num\n#{x = `0123456789$z`}"), { limits }), "OUTPUT_SIZE_LIMIT");
});

test("work on large values counts as steps", () => {
  const program = programOf("main\n  #{s = `#*100000{x}`}#*1000000{#{s = upper(s)}}\n");
  assert.is(outcomeOf(program, { limits: { maxSteps: 200_000 } }), "STEP_LIMIT");
});

test("so does work on many small parts of one value", () => {
  const program = programOf("$a = [1]\nmain\n  #*16{#{a = [a, a]}}#*[1000]{#[a == a ? 1 : 0]}\n");
  assert.is(outcomeOf(program, { limits: { maxSteps: 5000 } }), "STEP_LIMIT");
});

test("the variables of all open calls together may hold three times the output limit", () => {
  const source =
    'extern $n : num\n$big = "ab"\nmain\n  #*22{#{big += big}}#down\ndown\n  $own = upper(n + big)\n  #if n > 1\n    #{n--}#down#[own ? "" : "?"]\n  #else\n    end\n';
  // Each call holds 8 MB.
  assert.is(outcomeOf(programOf(source), { inputs: { n: 15 } }), "end");
  assert.is(outcomeOf(programOf(source), { inputs: { n: 25 } }), "OUTPUT_SIZE_LIMIT");
});

test("a limit out of range is refused", () => {
  for (const limits of [{ maxDepth: 10_001 }, { maxSteps: -1 }, { maxOutput: 1.5 }, { maxDepth: "5" }])
    assert.is(thrownBy(() => programOf("x").sampler({ limits })).code, "INVALID_OPTION");
});

test("a long chain of generators is no recursion", () => {
  const chain = range(20_000, (i) => generator(i ? `g${i}` : "main", [`#g${i + 1}.`])).join("");
  const program = programOf(`${chain}g20000\n  end\n`, { optimize: false });
  assert.is(outcomeOf(program), `end${".".repeat(20_000)}`);
});

test("a choice among more templates than a WebAssembly function may hold", () => {
  const templates = generator(
    "many",
    range(70_000, (i) => `${i}#x`),
  );
  const program = programOf(`main\n  <#many>\n${templates}x\n  a\n  b\n`, { optimize: false, strip: true });
  assert.is(engineUsed(program, { engine: "wasm" }), "wasm");
  assert.match(outcomeOf(program), /^<\d+[ab]>$/);
});

test.run();
