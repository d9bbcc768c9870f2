// What the tests of records share.
import { strictEqual } from "node:assert";
import { setRowForm } from "../../node/batch/row-form.js";
import { Runner } from "../../vm/runner.js";
import { ENGINES, programOf } from "../vm/engines.js";

/** The program at -O0 and optimised, each on both engines. */
export function buildsOf(source, options) {
  return [false, true].flatMap((optimize) => {
    const program = programOf(source, { ...options, optimize });
    return ENGINES.map((engine) => ({ program, engine, name: `${engine}${optimize ? "" : " at -O0"}` }));
  });
}

/** The text of each sample, or the code of its error. It makes sure that the engine which was asked for ran. */
export function samplesOf({ program, engine }, entry, count, { start = 0, form, guard, ...options } = {}) {
  const runner = new Runner(program, { seed: 1, engine, ...options });
  if (form) setRowForm(runner, { record: program.records[entry], format: form, formulaGuard: guard });
  const samples = [];
  while (samples.length < count) {
    const chunk = runner.fill(entry, start + samples.length, count - samples.length, "raw");
    strictEqual(chunk.engine, engine);
    const bytes = Buffer.from(chunk.bytes);
    for (let i = 0; i < chunk.count; i++) samples.push(bytes.toString("utf8", chunk.ends[i - 1], chunk.ends[i]));
    if (chunk.failure) samples.push(chunk.failure().code);
  }
  return samples;
}

export const rowsOf = (...args) => samplesOf(...args).map((text) => (text.startsWith("{") ? JSON.parse(text) : text));

/** How many standard deviations the counts of equally likely outcomes lie from a fair result, by Pearson's test. */
export function unevenness(outcomes, kinds) {
  const counts = new Map();
  for (const outcome of outcomes) counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  const expected = outcomes.length / kinds;
  const squares = [...counts.values()].reduce((sum, count) => sum + count * count, 0);
  return Math.abs(squares / expected - outcomes.length - (kinds - 1)) / Math.sqrt(2 * (kinds - 1));
}
