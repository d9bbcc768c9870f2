// What differs between versions of Node. `scripts/check-node-versions.sh` runs this file on the later ones.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { compile, load } from "genvm";
import { batch } from "genvm/node";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { folderWith, genvm, underLimit } from "./genvm.js";

const test = suite("smoke");

const SOURCE = "main\n    #(Ann|Bo|小明) finds #[randint(1, 99999)] pearls\n";
const { bytecode } = compile(SOURCE);
const COUNT = 150_000;
const EXPECTED = `${load(bytecode).sampler({ seed: 1, engine: "vm" }).take(COUNT).join("\n")}\n`;
const RUN = `run q.gl -n ${COUNT} --seed 1`;

test("the command line writes the same text with WebAssembly, threads and gzip", () => {
  const folder = folderWith({ "q.gl": SOURCE });
  const { stdout, stderr } = genvm(folder, `${RUN} --engine wasm -j 2`);
  assert.is(stderr + genvm(folder, `${RUN} -j 2 -o q.txt.gz`).stderr, "");
  assert.ok(stdout === EXPECTED);
  assert.ok(String(gunzipSync(readFileSync(join(folder, "q.txt.gz")))) === EXPECTED);
});

test("the library's threads start from import and from require", async () => {
  for (const run of [batch, createRequire(import.meta.url)("genvm/node").batch]) {
    const warnings = [];
    const output = await text(run(bytecode, { count: COUNT, seed: 1, jobs: 2, onWarning: (w) => warnings.push(w) }));
    assert.equal([output === EXPECTED, warnings], [true, []]);
  }
});

(process.platform === "linux" ? test : test.skip)("Parquet is the same with few addresses to spare", () => {
  const folder = folderWith({ "q.gl": SOURCE });
  const { code, bytes, stderr } = underLimit("-v 2500000", folder, `${RUN} --format parquet --engine wasm -j 8`);
  assert.equal([code, stderr.match(/(?<=warning\[)\w+/g)], [0, ["WASM_UNAVAILABLE", "FEWER_THREADS"]]);
  assert.ok(bytes.equals(genvm(folder, `${RUN} --format parquet -j 1`).bytes));
});

test("a source that does not fit in memory is refused, and a smaller one builds", () => {
  const folder = folderWith({ "large.gl": "a #(b|c)\n".repeat(1_000_000), "small.gl": "a #(b|c)\n".repeat(1000) });
  const build = (file) => genvm(folder, ["build", file], { env: { NODE_OPTIONS: "--max-old-space-size=64" } });
  assert.is(build("small.gl").code, 0);
  const { code, stderr } = build("large.gl");
  assert.is(code, 1);
  assert.match(stderr, /error\[MEMORY_LIMIT\].* large\.gl .* 64 MB/);
});

test.run();
