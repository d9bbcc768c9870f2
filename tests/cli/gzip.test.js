import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync, inflateRawSync } from "node:zlib";
import { compile } from "genvm";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { withOutput } from "../../node/files/output.js";
import { folderWith, genvm } from "./genvm.js";

const test = suite("gzip output");

const BLOCK = 1 << 19;
const LINE =
  "#(the miller|a ferryman|她) walked #(north|south) along the old road, and paid #digit#digit#digit#digit#digit";
const build = (head, more = "") =>
  compile(`${head}main\n    ${LINE}${more}\ndigit\n    #(0|1|2|3|4|5|6|7|8|9)\n`).bytecode;
const folder = folderWith({
  "plain.glbc": build(""),
  "stateful.glbc": build("$n : once num = 0\n", " #{n++}$n"),
  "flaky.glbc": build("", " #[1 / randint(0, 99)]"),
  "late.glbc": build("$n : once num = 40000\n", " #{n--}#[1 / n]"),
});

function written(call, name) {
  const { code, stderr } = genvm(folder, `${call} --seed 1 -o ${name}`);
  assert.is(code, 0, stderr);
  return readFileSync(join(folder, name));
}

/** Raw inflation stops at the end of the first member, and `gunzipSync` checks the checksum and the length. */
function assertOneMember(packed, expected) {
  assert.ok(gunzipSync(packed).equals(expected));
  assert.ok(inflateRawSync(packed.subarray(10)).equals(expected));
}

for (const [kind, call, extension] of [
  ["records", "run plain.glbc -n 4e4", "jsonl"],
  ["labelled rows under their header", "run plain.glbc -n 2e4 --spans digit", "csv"],
  ["unique texts", "run plain.glbc -n 4e4 --unique", "txt"],
  ["a shuffled list", "list plain.glbc -n 4e4 --shuffle", "txt"],
  ["samples that carry state", "run stateful.glbc -n 4e4", "txt"],
  ["samples among skipped ones", "run flaky.glbc -n 4e4 --on-error skip", "jsonl"],
]) {
  test(`any number of threads compress ${kind} to the same bytes`, () => {
    const plain = written(call, `out.${extension}`);
    const [alone, shared] = [1, 3].map((jobs) => written(`${call} -j ${jobs}`, `out.${extension}.gz`));
    assert.ok(plain.length > 4 * BLOCK, "enough blocks for threads to start");
    assert.ok(shared.equals(alone));
    assertOneMember(shared, plain);
    assert.ok(shared.length < 1.01 * gzipSync(plain).length);
  });
}

test("joined shards read as the single run", () => {
  const call = "run plain.glbc -n 6e4 -j 2";
  const parts = [1, 2].map((part) => written(`${call} --shard ${part}/2`, "part.csv.gz"));
  assert.ok(gunzipSync(Buffer.concat(parts)).equals(written(call, "whole.csv")));
});

test("a sample that fails while threads compress leaves no file", () => {
  const before = readdirSync(folder);
  const { code, stderr } = genvm(folder, "run late.glbc -n 5e4 -j 2 -o failed.txt.gz");
  assert.is(code, 1);
  assert.match(stderr, "[DIVISION_BY_ZERO]");
  assert.equal(readdirSync(folder), before);
});

test("bytes that cannot be compressed survive at any length, however they are cut", async () => {
  const path = join(folder, "noise.gz");
  for (const length of [0, 1, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK, 3 * BLOCK + 5]) {
    const noise = randomBytes(length);
    const files = [];
    for (const step of [Infinity, 70_001]) {
      await withOutput(path, async (output) => {
        for (let at = 0; at < length; at += step) await output.write(noise.subarray(at, at + step));
      });
      files.push(readFileSync(path));
    }
    assertOneMember(files[0], noise);
    assert.ok(files[1].equals(files[0]));
  }
});

test.run();
