import { createHash } from "node:crypto";
import { setRowForm } from "../../node/batch/row-form.js";
import { Runner } from "../../vm/runner.js";

const digest = (texts) => createHash("sha256").update(JSON.stringify(texts)).digest("hex").slice(0, 32);

/** Of the first samples of three seeds, and where the program allows it, of some far ones. */
export function digestOf(program, engine) {
  return digest(
    [0, 42, "种子"].map((seed) => {
      const sampler = program.sampler({ seed, engine });
      const far = program.stateful ? [] : [2 ** 32 - 1, 2 ** 32, 2 ** 53 - 1].map((index) => sampler.at(index));
      return [...sampler.take(300), ...far];
    }),
  );
}

/** Of what restoring drops, and of the samples that follow. */
export function savedDigestOf(program, saved) {
  const sampler = program.sampler();
  return digest([sampler.restore(saved), sampler.take(100)]);
}

/** Of the first rows of each record as CSV and TSV, with the formula guard and without. */
export function formsDigestOf(program, engine) {
  const forms = ["csv", "tsv"].flatMap((form) => [true, false].map((isGuarded) => [form, isGuarded]));
  const rowsOf = (record, form) => {
    const runner = new Runner(program, { seed: 1, engine });
    setRowForm(runner, ...form);
    return Buffer.from(runner.fill(record, 0, 100, "text").bytes).toString();
  };
  return digest(Object.keys(program.records).map((record) => forms.map((form) => rowsOf(record, form))));
}

/** Of the directives for a fixed series of events, or a part of it, and then of a query. */
export function eventsDigestOf(sampler, start = 0, end = 60) {
  const answers = [];
  for (let i = start; i < end; i++)
    answers.push(sampler.signal("shop", i % 9 === 8 ? "leave" : "buy", { item: `no. ${i}` }, { time: i * 7000 }));
  return digest([answers, sampler.query("total", { more: 1 })]);
}
