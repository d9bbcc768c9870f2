// A replay on the plain code can give the same text only if the optimiser's records of its picks are right.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "uvu";
import { labelledFormatter } from "../../node/batch/labelled-rows.js";
import { imageOf } from "../../vm/image.js";
import { Runner } from "../../vm/runner.js";
import { RunError } from "../../vm/with-wasm.js";
import { allSpans } from "../embedding/programs.js";
import { forAllPrograms, LIMITS as limits } from "./check.js";

const SAMPLES = 12;

/** The spans of a trace are those of a source. */
const except = ["tree"];

/** The result, or the code of a sample that fails. */
function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RunError) || error.code === "REPLAY_LIMIT") throw error;
    return error.code;
  }
}

function checkNesting({ text, spans }) {
  for (const { start, end, children } of [{ start: 0, end: text.length, children: spans }, ...allSpans({ spans })]) {
    const edges = [start, ...children.flatMap((child) => [child.start, child.end]), end];
    ok(edges.every((edge, i) => i === 0 || edges[i - 1] <= edge));
    ok(text.slice(start, end).isWellFormed());
  }
}

test("a trace has the text of its sample, and its spans nest, also after a re-roll", () => {
  forAllPrograms({ runs: 50, from: 400, except, arbitraries: [fc.nat()] }, (subject, seed) => {
    const program = subject.load();
    const [plain, traced] = [0, 1].map(() => program.sampler({ ...subject.options, seed, limits }));
    for (let i = 0; i < SAMPLES; i++) {
      const trace = outcomeOf(() => traced.trace());
      strictEqual(
        trace.text ?? trace,
        outcomeOf(() => plain.next()),
      );
      if (!trace.spans?.length) continue;
      checkNesting(trace);
      const spans = allSpans(trace);
      const { id } = spans[(seed + i) % spans.length];
      const next = outcomeOf(() => traced.reroll(trace, id, seed));
      if (!next.spans) continue;
      checkNesting(next);
      // The same seed makes the same decisions in the span, so all the others have to be kept.
      deepStrictEqual(traced.reroll(next, id, seed), next);
    }
  });
});

test("labelled records hold the texts, spans and variables that a sampler gives", () => {
  forAllPrograms({ runs: 30, from: 500, except, arbitraries: [fc.nat()] }, (subject, seed) => {
    const program = subject.load();
    const { side, manifest } = imageOf(program);
    const vars = [...new Set(manifest.variables.map(({ name }) => name))].filter((name) => /^\w/.test(name));
    const job = { format: "jsonl", labels: { spans: side.notes.labels, vars } };
    const format = labelledFormatter(job, program, new Runner(program, { ...subject.options, seed, limits }));
    const sampler = program.sampler({ ...subject.options, seed, limits });
    for (let done = 0; done < SAMPLES; ) {
      const { bytes, count, failure } = format(done, SAMPLES - done);
      for (const line of Buffer.from(bytes).toString().split("\n").slice(0, count)) {
        const record = JSON.parse(line);
        const trace = sampler.trace();
        const points = (end) => [...trace.text.slice(0, end)].length;
        const spans = allSpans(trace)
          .filter(({ start, end }) => start < end)
          .map(({ name, start, end }) => ({ name, start: points(start), end: points(end) }));
        strictEqual(record.text, trace.text);
        // A trace does not follow text from one sample into the next.
        if (!program.stateful || record.index === 0) deepStrictEqual(record.spans, spans);
        for (const name of vars) strictEqual(JSON.stringify(record[name]), JSON.stringify(sampler.get(name) ?? null));
      }
      if (failure)
        strictEqual(
          outcomeOf(() => sampler.next()),
          failure().code,
        );
      done += count + Number(Boolean(failure));
    }
  });
});

test("a restored sampler goes on exactly as the saved one does", () => {
  forAllPrograms({ runs: 30, from: 600, except, arbitraries: [fc.nat(), fc.nat(9)] }, (subject, seed, before) => {
    const sampler = subject.load().sampler({ ...subject.options, seed, limits });
    const run = (one, count) => Array.from({ length: count }, () => outcomeOf(() => one.next()));
    run(sampler, before);
    const restored = subject.load().sampler({ ...subject.options, inputs: {}, limits });
    deepStrictEqual(restored.restore(JSON.parse(JSON.stringify(sampler.save()))), []);
    deepStrictEqual(run(restored, SAMPLES), run(sampler, SAMPLES));
    deepStrictEqual(restored.save(), sampler.save());
  });
});

test.run();
