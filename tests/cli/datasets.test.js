import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { batch, compileFile } from "genvm/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DIGIT, rule } from "../analysis/grammars.js";
import { folderWith, genvm } from "./genvm.js";

const AWKWARD = ["=1+1", 'say "hi"', "two\nlines", "名字", ""];

const folder = folderWith({
  "vast.gl": rule("main", "#*30digit") + DIGIT,
  "skewed.gl": rule("main", "#*4digit") + rule("digit", ...[..."0123456789"].map((digit) => `^${3 ** digit} ${digit}`)),
  "loop.gl": rule("main", "^3 a", "b#main"),
  "coin.gl": rule("main", '#[random() < 0.5 ? "heads" : "tails"]'),
  "awkward.json": JSON.stringify({ origin: AWKWARD }),
});

const linesOf = (text) => text.split("\n").slice(0, -1);
const recordsOf = (text) => linesOf(text).map((line) => JSON.parse(line));
const bytecodeOf = (file) => compileFile(join(folder, file)).bytecode;

test("count prints an integer of any size, or infinite", () => {
  assert.is(genvm(folder, "count vast.gl").stdout, `1${"0".repeat(30)}\n`);
  assert.is(genvm(folder, "count loop.gl").stdout, "infinite\n");
});

test("list names what it cannot list, with its line", () => {
  const { code, stdout, stderr } = genvm(folder, "list loop.gl");
  assert.equal([code, stdout], [1, ""]);
  assert.match(stderr, "loop.gl:3:4: error[INFINITE_WAYS]: this recursive reference");
});

test("list starts at a position of any size, and numbers its rows exactly", () => {
  const [, ...rows] = parse(genvm(folder, "list vast.gl --start 1.5e29 -n 2 --format csv").stdout);
  const positions = [15n * 10n ** 28n, 15n * 10n ** 28n + 1n].map(String);
  assert.equal(
    rows,
    positions.map((position) => [position, position]),
  );
  assert.is(genvm(folder, "list vast.gl --start 1.5").code, 2);
});

test("a shuffled list is the same on threads, in shards and from batch", async () => {
  const options = { list: true, shuffle: true, seed: 7, count: 20_000, format: "jsonl", jobs: 1 };
  const bytecode = bytecodeOf("vast.gl");
  const whole = String(await buffer(batch(bytecode, options)));
  assert.is(new Set(recordsOf(whole).map(({ text }) => text)).size, 20_000);
  assert.ok(genvm(folder, "list vast.gl --shuffle --seed 7 -n 2e4 --format jsonl -j 2").stdout === whole);
  const parts = await Promise.all(
    [1, 2].map((part) => buffer(batch(bytecode, { ...options, shard: { part, parts: 2 } }))),
  );
  assert.ok(parts.join("") === whole);
});

test("a list and unique samples read back in every format", async () => {
  const readers = {
    jsonl: (text) => recordsOf(text).map((record) => record.text),
    csv: (text) => parse(text, { columns: true }).map((row) => row.text.replace(/^'/, "")),
    nul: (text) => text.split("\0").slice(0, -1),
  };
  for (const [format, read] of Object.entries(readers))
    for (const kind of [{ list: true }, { unique: true, count: AWKWARD.length }]) {
      const written = await buffer(batch(bytecodeOf("awkward.json"), { ...kind, format }));
      assert.equal(read(String(written)).sort(), AWKWARD.toSorted());
    }
});

test("odds writes jsonl and a chart", () => {
  const { stdout, stderr } = genvm(folder, "odds loop.gl --top 2 --format jsonl");
  assert.equal([stdout, stderr], ['{"text":"a","p":0.75}\n{"text":"ba","p":0.1875}\n', ""]);
  const chart = linesOf(genvm(folder, "odds loop.gl --by main --format chart").stdout);
  assert.equal(chart, [`75% ${"█".repeat(20)} a`, `25% ${"██████▋".padEnd(20)} b#main`]);
});

test("odds says when it has sampled, and how far off it may be", () => {
  const { stdout, stderr } = genvm(folder, "odds coin.gl --budget 1e6 --format jsonl");
  assert.match(stderr, /estimated from [\d,]+ samples.*\n.*error is at most ±[\d.]+%/);
  assert.equal(
    recordsOf(stdout).map(({ p, error }) => Math.abs(p - 0.5) < error),
    [true, true],
  );
});

test("asked for too many, unique keeps its file, says how many and exits 1", () => {
  const { code, stderr } = genvm(folder, "run skewed.gl --unique -n 1e6 --seed 1 -j 2 -o all.jsonl");
  assert.is(code, 1);
  assert.match(stderr, "error[TOO_FEW_TEXTS]: the program has only 10000 different texts");
  const all = readFileSync(join(folder, "all.jsonl"), "utf8");
  const records = recordsOf(all);
  assert.is(new Set(records.map(({ text }) => text)).size, 10_000);
  assert.ok(records.every(({ index }, position) => index === position));
  const shard = (part) => genvm(folder, `run skewed.gl --unique -n 1e4 --seed 1 -j 1 --format jsonl --shard ${part}/2`);
  const parts = [1, 2].map(shard);
  assert.equal(
    parts.map((part) => part.code),
    [0, 0],
  );
  assert.ok(parts[0].stdout + parts[1].stdout === all);
});

test("batch gives every text before it fails for too few", async () => {
  let written = "";
  const read = async () => {
    for await (const chunk of batch(bytecodeOf("skewed.gl"), { unique: true, count: 10_001 })) {
      written += chunk;
      await new Promise((resume) => setTimeout(resume, 1));
    }
  };
  assert.is((await read().catch((error) => error)).code, "TOO_FEW_TEXTS");
  assert.is(linesOf(written).length, 10_000);
});

test.run();
