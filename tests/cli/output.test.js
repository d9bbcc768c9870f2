import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { compile, load } from "genvm";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { CLI, folderWith, genvm, start } from "./genvm.js";

const test = suite("genvm run: files and threads");

const build = (source) => compile(source).bytecode;
const AWKWARD = build('main\n    #(say "hi", 你好|a\\nb|\\\\ 😀\\t|) #[randint(1, 99999)]\n');
const FLAKY = build("main\n    #[1 / randint(0, 50)]\n");
const HOSTED = build('#import "ext:host" as host\nmain\n    #[host.call()]\n');
const read = (folder, name) => readFileSync(join(folder, name));

function assertUntouched(folder, names) {
  assert.is(String(read(folder, "out.txt")), "earlier");
  assert.equal(readdirSync(folder).sort(), [...names, "out.txt"].sort());
}

test("the extension picks the format, and independent parsers read it back", () => {
  const folder = folderWith({ "q.glbc": AWKWARD });
  const texts = load(AWKWARD).sampler({ seed: 1 }).take(2000);
  const written = (name) => {
    assert.is(genvm(folder, `run q.glbc -n 2000 --seed 1 -o ${name}`).stderr, "");
    return read(folder, name);
  };
  assert.equal(
    parse(gunzipSync(written("OUT.CSV.GZ")), { columns: true, record_delimiter: "\r\n" }),
    texts.map((text, index) => ({ index: `${index}`, text })),
  );
  assert.equal(
    String(written("out.jsonl")).trimEnd().split("\n").map(JSON.parse),
    texts.map((text, index) => ({ index, text })),
  );
  assert.equal(String(written("out.nul")).split("\0"), [...texts, ""]);
});

test("a text file of samples with line breaks gets one warning", () => {
  const folder = folderWith({ "q.glbc": AWKWARD, "flat.glbc": build("main\n    a\n    b\n") });
  assert.is(genvm(folder, "run q.glbc -n 1e5 -o out.txt").stderr.match(/warning\[MULTILINE_SAMPLES\]/g).length, 1);
  assert.is(genvm(folder, "run flat.glbc -n 1e5 -o out.txt").stderr, "");
});

test("the warning of line breaks follows the samples that were written", () => {
  const folder = folderWith({
    "never.glbc": build("extern $p = 0\nmain\n    a\n    ^[p] b\\nc\n"),
    "late.glbc": build("$n : once num = 0\nmain\n    #{n++}#[n == 5000 ? `a\\nb` : 1 / (n % 2)]\n"),
  });
  const warns = (args) => genvm(folder, `run ${args} -o out.txt`).stderr.includes("MULTILINE_SAMPLES");
  const runs = [
    "never.glbc -n 2e5",
    "never.glbc -n 99 --set p=1",
    "late.glbc -n 4999 --on-error skip",
    "late.glbc -n 5000 --on-error skip",
  ];
  assert.equal(runs.map(warns), [false, true, false, true]);
});

/** A module that holds the main thread back until a worker has generated too, so that every thread takes part. */
const sharing = (inWorker) => `
  import { existsSync, writeFileSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  let joined = false;
  export function call() {
    if (joined) return "";
    if (isMainThread) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    else { ${inWorker} }
    joined = existsSync("joined");
    return "";
  }`;

test("threads write the same bytes, skip the same samples and stop at the same one", () => {
  const source = '#import "ext:host" as host\nmain\n    #[host.call()]#[1 / randint(0, 20000)]\n';
  const files = { "q.glbc": build(source), "alone.mjs": 'export const call = () => "";' };
  for (const onError of ["skip", "stop"]) {
    const folder = folderWith({ ...files, "shared.mjs": sharing('writeFileSync("joined", "");') });
    const call = `run q.glbc -n 1e5 --seed 3 --format csv --on-error ${onError} --module host=`;
    const [alone, shared] = [genvm(folder, `${call}alone.mjs -j 1`), genvm(folder, `${call}shared.mjs -j 3`)];
    assert.ok(readdirSync(folder).includes("joined"));
    assert.is(shared.code, onError === "skip" ? 0 : 1);
    assert.ok(shared.bytes.equals(alone.bytes));
    assert.match(shared.stderr, "[DIVISION_BY_ZERO]");
    assert.is(shared.stderr, alone.stderr);
  }
});

test("skipping reports how many samples failed, and keeps the indexes of the rest", () => {
  const sampler = load(FLAKY).sampler({ seed: 1 });
  const { stdout, stderr } = genvm(
    folderWith({ "q.glbc": FLAKY }),
    "run q.glbc -n 999 --seed 1 --on-error skip --format jsonl",
  );
  const rows = stdout.trimEnd().split("\n").map(JSON.parse);
  for (const { index, text } of rows) assert.is(text, sampler.at(index));
  const first = rows.findIndex(({ index }, position) => index !== position);
  assert.throws(() => sampler.at(first), /divi/i);
  assert.match(stderr, new RegExp(`^${999 - rows.length} of 999 samples failed[^]*in sample ${first};`));
});

test("a worker that dies fails the run, and keeps the earlier file", () => {
  const folder = folderWith({ "q.glbc": HOSTED, "host.mjs": sharing("process.exit(0);"), "out.txt": "earlier" });
  for (const output of ["out.txt", "out.txt.gz"]) {
    const { code, stderr } = genvm(folder, `run q.glbc -n 1e9 --jobs 2 --module host=host.mjs -o ${output}`);
    assert.is(code, 1);
    assert.match(stderr, /^seed \d+\nerror\[WORKER_DIED\]/);
    assertUntouched(folder, ["q.glbc", "host.mjs"]);
  }
});

test("a failed sample or a full disk keeps the earlier file", () => {
  const folder = folderWith({ "q.glbc": FLAKY, "out.txt": "earlier" });
  assert.is(genvm(folder, "run q.glbc -n 1e5 -o out.txt").code, 1);
  for (const output of ["out.txt", "out.txt.gz"]) {
    const script = `ulimit -f 8; exec "$0" "$1" run q.glbc -n 1e6 --on-error skip -o ${output}`;
    const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, CLI], { cwd: folder });
    assert.is(status, 1);
    assert.match(String(stderr), `error[WRITE_ERROR]: cannot write to ${output}`);
  }
  assertUntouched(folder, ["q.glbc"]);
});

test("Ctrl-C keeps the earlier file, and leaves nothing behind", async () => {
  const folder = folderWith({ "q.glbc": HOSTED, "host.mjs": sharing(""), "out.txt": "earlier" });
  const child = start(folder, "run q.glbc -n 1e12 --module host=host.mjs -o out.txt");
  const closed = once(child, "close");
  while (child.exitCode === null && readdirSync(folder).length === 3) await setTimeout(10);
  child.kill("SIGINT");
  assert.equal(await closed, [null, "SIGINT"]);
  assertUntouched(folder, ["q.glbc", "host.mjs"]);
});

test("a replaced file keeps its permissions and its links, and a pipe is written directly", () => {
  const folder = folderWith({ "q.glbc": build("main\n    hi\n"), "out.txt": "earlier" });
  chmodSync(join(folder, "out.txt"), 0o660);
  symlinkSync("out.txt", join(folder, "link"));
  genvm(folder, "run q.glbc -o link");
  assert.is(String(read(folder, "out.txt")), "hi\n");
  assert.is(statSync(join(folder, "out.txt")).mode & 0o777, 0o660);
  assert.ok(lstatSync(join(folder, "link")).isSymbolicLink());

  const script = 'mkfifo pipe; "$0" "$1" run q.glbc -o pipe & cat pipe; wait';
  const { stdout } = spawnSync("sh", ["-c", script, process.execPath, CLI], { cwd: folder, timeout: 60_000 });
  assert.is(String(stdout), "hi\n");
  assert.ok(statSync(join(folder, "pipe")).isFIFO());
});

test.run();
