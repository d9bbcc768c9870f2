import { buffer, text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { parse } from "csv-parse/sync";
import { compile, load, RunError } from "genvm";
import { batch } from "genvm/node";
import { suite } from "uvu";
import * as assert from "uvu/assert";

const test = suite("batch");

const build = (source) => compile(source).bytecode;
const QUESTS = build("main\n    #(Ann|Bo|小明) finds #[randint(1, 99999)]\n");
const failureOf = (stream) => buffer(stream).then(assert.unreachable, (error) => error);

test("streams the sampler's samples, with progress and the seed that it picked", async () => {
  const reports = [];
  const stream = batch(QUESTS, { count: 500, onProgress: (progress) => reports.push(progress) });
  const output = await text(stream);
  assert.is(output, `${load(QUESTS).sampler({ seed: stream.seed }).take(500).join("\n")}\n`);
  const { done, total, bytes } = reports.at(-1);
  assert.equal([done, total, bytes], [500, 500, Buffer.byteLength(output)]);
});

test("gives the same bytes on any number of threads, even when a few samples dwarf the rest", async () => {
  const uneven = build(
    "main\n    ^20000 #(a|b)\n    #*[randint(1, 2) * 20000]{a long and heavy line of filler text. }\n",
  );
  const options = { count: 300_000, seed: 1, format: "jsonl" };
  const [one, three] = [
    await buffer(batch(uneven, { ...options, jobs: 1 })),
    await buffer(batch(uneven, { ...options, jobs: 3 })),
  ];
  assert.ok(one.equals(three));
});

test("shards join into the single run, with one header", async () => {
  for (const count of [0, 3, 1001]) {
    const options = { count, start: 95, seed: "s", format: "csv" };
    let joined = "";
    for (let part = 1; part <= 7; part++)
      joined += await text(batch(QUESTS, { ...options, shard: { part, parts: 7 } }));
    assert.is(joined, await text(batch(QUESTS, options)));
  }
});

test("an option that is nearly spelt is refused", () => {
  assert.throws(() => batch(QUESTS, { input: {} }), /no option "input"/);
});

test("indexes reach 2^53 - 1", async () => {
  const last = Number.MAX_SAFE_INTEGER;
  const shard = { part: last, parts: last };
  const [row] = parse(await text(batch(QUESTS, { count: last, start: 1, seed: 1, format: "csv", shard })));
  assert.equal(row, [`${last}`, load(QUESTS).sampler({ seed: 1 }).at(last)]);
  assert.throws(() => batch(QUESTS, { start: last, count: 2 }), /2\^53/);
});

test("a stateful program runs in order, and cannot be entered midway", async () => {
  const counter = build("$n : once = 0\nmain\n    #{n++}$n\n");
  const lines = (await text(batch(counter, { count: 100_000, jobs: 4 }))).trimEnd().split("\n");
  assert.is(lines.length, 100_000);
  assert.ok(lines.every((line, index) => line === `${index + 1}`));
  for (const options of [{ start: 1 }, { seed: 1, shard: { part: 1, parts: 2 } }]) {
    assert.throws(
      () => batch(counter, options),
      (error) => error.code === "STATEFUL",
    );
  }
});

test("an error in a worker arrives as the same RunError", async () => {
  const rare = build("main\n    ^3000000 ok\n    #[1 / randint(0, 0)]\n");
  const [alone, shared] = await Promise.all(
    [1, 2].map((jobs) => failureOf(batch(rare, { count: 1e9, seed: 2, jobs }))),
  );
  assert.instance(shared, RunError);
  assert.ok(shared.index > 100_000);
  for (const field of ["message", "code", "index", "seed", "diagnostic"]) assert.equal(shared[field], alone[field]);
});

test("waits for a reader that does not read, and stops on a signal", async () => {
  const controller = new AbortController();
  let calls = 0;
  const hooks = { tick: () => ++calls };
  const stream = batch(build("main\n    #@tick()\n"), { count: 1e15, hooks, signal: controller.signal });
  await stream[Symbol.asyncIterator]().next();
  await setTimeout(20);
  const paused = calls;
  await setTimeout(20);
  assert.is(calls, paused);
  controller.abort();
  assert.is(stream.errored.name, "AbortError");
});

test("CSV keeps text from running as a formula, unless told not to", async () => {
  const echo = build("extern $text : str\nmain\n    $text\n");
  const cell = async (input, formulaGuard) =>
    parse(await text(batch(echo, { format: "csv", inputs: { text: input }, formulaGuard })))[1][1];
  for (const formula of ["=1+1", "+1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", "  =1", "＝1", '="a""b"']) {
    assert.is(await cell(formula), `'${formula}`);
    assert.is(await cell(formula, false), formula);
  }
  for (const harmless of ["", " ", "-5", "-0.25", "a=b", "，", " a", '"', 'abc"defg""hi"', "#!#!"]) {
    assert.is(await cell(harmless), harmless);
  }
});

test("refuses options that make no sense", () => {
  for (const options of [{ count: -1 }, { count: "5" }, { jobs: 0 }, { format: "xml" }, { onError: "go" }]) {
    assert.throws(() => batch(QUESTS, options), /must be/);
  }
  assert.throws(() => batch(QUESTS, { shard: { part: 1, parts: 2 } }), /needs a seed/);
  assert.throws(() => batch(QUESTS, { seed: 1, shard: { part: 3, parts: 2 } }), /from 1 to 2/);
});

test.run();
