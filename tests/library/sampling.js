// What the tests of drawn values share.
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { Runner } from "../../vm/runner.js";
import { programOf } from "../vm/engines.js";

/** The inputs are declared, so that a call can take parameters that the compiler does not know. */
export const sourceOf = (call, inputs = {}) =>
  `${Object.keys(inputs)
    .map((name) => `extern $${name}\n`)
    .join("")}main\n  #[${call}]\n`;

export function samplesOf(call, count, { inputs, engine = "wasm", optimize = true } = {}) {
  const runner = new Runner(programOf(sourceOf(call, inputs), { optimize }), { seed: 1, engine, inputs });
  const texts = [];
  while (texts.length < count) {
    const chunk = runner.fill(undefined, texts.length, Math.min(count - texts.length, 10_000), "text");
    if (chunk.failure) throw chunk.failure();
    assert.is(chunk.engine, engine);
    for (const text of Buffer.from(chunk.bytes).toString().split("\n").slice(0, -1)) texts.push(text);
  }
  return texts;
}

/** Each diagnostic as its code and the source that it points at. */
export const diagnosticsOf = (source) =>
  analyze(source, { filename: "test.gl" }).diagnostics.map(
    ({ code, span }) => `${code} ${source.slice(span.start, span.end)}`,
  );

/**
 * Checks numbers against a law. Each of the rising `edges` ends a bin, and `atMost` is the law's chance of a number up
 * to an edge. Neither one bin nor all together may be further off than about five standard deviations.
 */
export function checkLaw(name, numbers, edges, atMost) {
  const counts = Array(edges.length + 1).fill(0);
  for (const number of numbers) {
    let [low, high] = [0, edges.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (number <= edges[middle]) high = middle;
      else low = middle + 1;
    }
    counts[low]++;
  }
  const shares = [0, ...edges.map(atMost), 1];
  let [sum, freedom] = [0, -1];
  for (const [bin, count] of counts.entries()) {
    const expected = Math.max(shares[bin + 1] - shares[bin], 0) * numbers.length;
    const slack = 5 * Math.sqrt(expected) + (expected > 1e-3 ? 3 : 0);
    assert.ok(Math.abs(count - expected) <= slack, `${name}: ${count} up to ${edges[bin]}, but ${expected} expected`);
    if (expected < 10) continue;
    sum += (count - expected) ** 2 / expected;
    freedom++;
  }
  assert.ok(freedom > 0, `${name}: too few bins`);
  assert.ok(sum < freedom + 5 * Math.sqrt(2 * freedom) + 10, `${name}: chi-squared is ${sum} for ${freedom}`);
}
