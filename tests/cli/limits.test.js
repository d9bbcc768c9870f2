import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { compile } from "genvm";
import { batch } from "genvm/node";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { MEGABYTE, oldGenerationLimit } from "../../cli/heap-limit.js";
import { processorQuota, usableCores } from "../../node/cores.js";
import { CLI, folderWith, genvm, underLimit } from "./genvm.js";

const test = suite("genvm run: what the machine allows");
const testOnLinux = process.platform === "linux" ? test : test.skip;

const { bytecode } = compile("main\n    #(Ann|Bo|小明) finds #[randint(1, 99999)] pearls\n");
const RUN = "run q.glbc -n 150000 --seed 1";
const warningsIn = (stderr) => stderr.match(/(?<=warning\[)\w+/g) ?? [];
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

testOnLinux("a run goes on with the threads that can start, and writes the same file", () => {
  const folder = folderWith({ "q.glbc": bytecode });
  for (const name of ["q.tsv", "q.csv.gz", "q.parquet"]) {
    const call = `${RUN} -o ${name}${name === "q.tsv" ? " --format tsv" : ""}`;
    genvm(folder, `${call} -j 1`);
    const expected = digest(readFileSync(join(folder, name)));
    // The first leaves room for no thread, and the second has descriptors for only a few.
    for (const limit of ["-v 1500000", "-n 32"]) {
      const { code, stderr } = underLimit(limit, folder, `${call} -j 10`);
      assert.equal([code, warningsIn(stderr)], [0, ["FEWER_THREADS"]], stderr);
      assert.is(digest(readFileSync(join(folder, name))), expected);
    }
  }
});

testOnLinux("bench gives no figure for threads that did not start", () => {
  const call = "bench q.glbc --json --time 0.01 --engine vm -j 4";
  const { bytes, stderr } = underLimit("-v 1500000", folderWith({ "q.glbc": bytecode }), call);
  const threads = JSON.parse(bytes).rates.map((rate) => rate.threads);
  assert.equal([threads, warningsIn(stderr)], [[1], ["FEWER_THREADS"]]);
});

test("what a host module posts to its parent thread is passed over", () => {
  const folder = folderWith({
    "h.gl": '#import "ext:game" as game\nmain\n    #(a|b)#[game.one()]',
    "game.mjs": `import { parentPort } from "node:worker_threads";
      for (const message of [{ loaded: true }, null, new Map()]) parentPort?.postMessage(message);
      export const one = () => 1;`,
  });
  const run = (jobs) => genvm(folder, `run h.gl --module game=game.mjs -n 100 --seed 1 -j ${jobs}`);
  const { code, stdout, stderr } = run(2);
  assert.equal([code, stderr, stdout], [0, "", run(1).stdout]);
});

test("a bundle of genvm/node runs without its worker, and with it if it is there", async () => {
  const options = { count: 150_000, seed: 1, format: "parquet" };
  const expected = digest(await buffer(batch(bytecode, { ...options, jobs: 1 })));
  const contents = `
    import { readFileSync } from "node:fs";
    import { batch } from ${JSON.stringify(join(dirname(CLI), "node.mjs"))};
    batch(readFileSync("q.glbc"), { ...${JSON.stringify(options)}, jobs: 2 }).pipe(process.stdout);`;
  const folder = folderWith({ "q.glbc": bytecode, "main.js": contents, "worker.mjs": "console.log('not ours')" });
  const run = (file) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [file], { cwd: folder, maxBuffer: 1 << 26 });
    return [status, digest(stdout), String(stderr).includes("[FEWER_THREADS]")];
  };
  for (const [format, outfile] of Object.entries({ cjs: "out.cjs", esm: "out.mjs" })) {
    const settings = { bundle: true, platform: "node", logLevel: "error" };
    buildSync({ ...settings, absWorkingDir: folder, entryPoints: ["main.js"], format, outfile });
    assert.equal(run(outfile), [0, expected, true]);
  }
  copyFileSync(join(dirname(CLI), "genvm-worker.mjs"), join(folder, "genvm-worker.mjs"));
  assert.equal(run("out.mjs"), [0, expected, false]);
});

test("a stream that is left unread lets the process end", () => {
  const script = `
    const { batch } = require(${JSON.stringify(join(dirname(CLI), "node.js"))});
    const stream = batch(require("node:fs").readFileSync("q.glbc"), { count: 1e12, jobs: 2 });
    let bytes = 0;
    stream.on("data", (chunk) => { if ((bytes += chunk.length) > 1e7) stream.pause(); });`;
  const cwd = folderWith({ "q.glbc": bytecode });
  assert.is(spawnSync(process.execPath, ["-e", script], { cwd, timeout: 60_000 }).status, 0);
});

test("--engine wasm says when the VM runs in its place", () => {
  const folder = folderWith({ "q.glbc": bytecode, "r.krl": "ruleset r { rule a { select when a b } }" });
  const warnings = (call, NODE_OPTIONS = "") => {
    const { code, stderr } = genvm(folder, call, { env: { NODE_OPTIONS }, input: "" });
    assert.is(code, 0, stderr);
    return warningsIn(stderr);
  };
  for (const call of ["run q.glbc", "run q.glbc --format jsonl", "run q.glbc --unique", "signal r.krl"]) {
    assert.equal(warnings(`${call} --engine wasm`), []);
    assert.equal(warnings(`${call} --engine wasm`, "--jitless"), ["WASM_UNAVAILABLE"]);
  }
  assert.equal(warnings("run q.glbc -n 5e4", "--jitless"), []);
  const { stdout } = genvm(folder, "bench q.glbc --json --time 0.01 -j 1", { env: { NODE_OPTIONS: "--jitless" } });
  assert.equal(
    JSON.parse(stdout).rates.map(({ engine }) => engine),
    ["vm"],
  );
});

test("the quota of processor time is the least of a control group and those above it", () => {
  const reader = (groups, files) => (path) =>
    path === "/proc/self/cgroup" ? groups : (files[path.replace("/sys/fs/cgroup/", "")] ?? "");
  const quota = (...machine) => processorQuota(reader(...machine));
  assert.is(quota("", {}), Infinity);
  assert.is(quota("0::/\n", { "cpu.max": "max 100000\n" }), Infinity);
  assert.is(quota("0::/\n", { "cpu.max": "250000 100000\n" }), 2.5);
  assert.is(quota("0::/a/b\n", { "a/cpu.max": "100000 50000\n", "a/b/cpu.max": "800000 100000\n" }), 2);
  const first = (microseconds) => ({ "cpu/cpu.cfs_quota_us": microseconds, "cpu/cpu.cfs_period_us": "100000\n" });
  assert.is(quota("5:cpuset:/\n4:cpu,cpuacct:/docker/1f\n", first("300000\n")), 3);
  assert.is(quota("4:cpu,cpuacct:/\n", first("-1\n")), Infinity);
  assert.is(usableCores(reader("0::/\n", { "cpu.max": "25000 100000\n" })), 1);
});

test("the old generation is told from the young on each version of Node", () => {
  const old = (megabytes, v8Version, options = "") =>
    oldGenerationLimit({ heapLimit: megabytes * MEGABYTE, v8Version, options, memory: 1000 * MEGABYTE }) / MEGABYTE;
  assert.equal([old(4144, "11.3"), old(4144, "12.4"), old(4288, "13.6")], [4096, 4096, 4096]);
  assert.is(old(256, "13.6", "--max-old-space-size=900 --max_old_space_size=64"), 64);
  assert.is(old(692, "13.6", "--max-old-space-size-percentage=50"), 500);
  assert.is(old(4480, "12.4", "--max-semi-space-size=100"), 4096);
});

test.run();
