import { deepStrictEqual, ok, strictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "uvu";
import { load } from "../../index.js";
import { asJsonLines } from "../../vm/json-lines.js";
import { Runner } from "../../vm/runner.js";
import { checkShortCuts } from "../vm/engines.js";
import { forAllPrograms, isUsualRun, LIMITS } from "./check.js";
import { Coverage } from "./coverage.js";

const SAMPLES = 24;
/** Small, so that most runs take several chunks. */
const CHUNK_BYTES = 200;

/** What `Runner.fill` gives, chunk by chunk, going on past each failure. */
function transcript(program, options, start, framing) {
  const runner = new Runner(program, options);
  const bytes = [];
  const ends = [];
  const failures = [];
  for (let done = 0; done < SAMPLES; ) {
    const chunk = runner.fill(
      undefined,
      start + done,
      SAMPLES - done,
      framing === "jsonl" ? asJsonLines : framing,
      CHUNK_BYTES,
    );
    strictEqual(chunk.engine, options.engine, "a program that fails to translate falls back on the VM");
    const offset = bytes.reduce((sum, { length }) => sum + length, 0);
    if (framing === "raw") ends.push(...Array.from(chunk.ends.subarray(0, chunk.count), (end) => offset + end));
    bytes.push(Buffer.from(chunk.bytes));
    done += chunk.count;
    if (!chunk.failure) continue;
    const { code, index, diagnostic, generators } = chunk.failure();
    ok(diagnostic.span || code.endsWith("_LIMIT"), `${code} has no place in the source`);
    failures.push({ code, index, diagnostic, generators });
    done++;
  }
  return { text: new TextDecoder("utf-8", { fatal: true }).decode(Buffer.concat(bytes)), ends, failures };
}

const FRAMES = {
  text: (text) => `${text}\n`,
  nul: (text) => `${text}\0`,
  jsonl: (text, index) => `${JSON.stringify({ index, text })}\n`,
};

/** What a framing must give, worked out from the raw samples. */
function framed({ text, ends, failures }, start, framing) {
  const bytes = Buffer.from(text);
  const indexes = Array.from({ length: SAMPLES }, (_, place) => start + place);
  const samples = indexes
    .filter((index) => !failures.some((failure) => failure.index === index))
    .map((index, place) => FRAMES[framing](bytes.toString("utf8", ends[place - 1], ends[place]), index));
  return { text: samples.join(""), ends: [], failures };
}

const limit = (low, high) => fc.oneof(fc.constant(high), fc.integer({ min: 1, max: low }));
const anyLimits = fc.oneof(
  { arbitrary: fc.constant(LIMITS), weight: 3 },
  {
    arbitrary: fc.record({ maxDepth: limit(4, 100), maxSteps: limit(30, 5000), maxOutput: limit(60, 100_000) }),
    weight: 1,
  },
);
const anyStart = fc.constantFrom(0, 990, 2 ** 32 - 10, 2 ** 53 - 100);

const anyFraming = fc.constantFrom(...Object.keys(FRAMES));

const coverage = new Coverage();

test("the VM and WebAssembly give the same bytes and errors, in every framing", () => {
  const arbitraries = [fc.nat(), anyLimits, anyStart, anyFraming];
  forAllPrograms({ runs: 180, arbitraries }, (subject, seed, limits, start, framing) => {
    // A sampler refuses an input that is larger than its limit.
    fc.pre(limits === LIMITS || !subject.options.inputs.input);
    for (const optimize of [false, true]) {
      const bytecode = subject.bytecode({ optimize });
      const program = load(bytecode);
      const run = (engine, framing) =>
        transcript(program, { ...subject.options, seed, limits, engine }, start, framing);
      const raw = run("vm", "raw");
      deepStrictEqual({ optimize, ...run("wasm", "raw") }, { optimize, ...raw });
      for (const engine of optimize ? ["vm", "wasm"] : []) {
        deepStrictEqual({ engine, ...run(engine, framing) }, { engine, ...framed(raw, start, framing) });
      }
      checkShortCuts(program, { ...subject.options, seed, limits });
      coverage.addOpcodes(bytecode);
    }
  });
});

if (isUsualRun) test("those programs hold every opcode", () => coverage.check("the opcodes"));

test.run();
