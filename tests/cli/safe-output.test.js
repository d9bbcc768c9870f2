import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { CLI, folderWith, genvm, start } from "./genvm.js";

const test = suite("genvm run: signals, owners and disks");

const FILES = {
  "q.gl": "main\n    #*500{#[randint(1, 9) > 9 ? 'x' : '']}\n",
  "r.krl": 'ruleset r { rule a { select when a b send_directive("c") } }',
};
const NAMES = ["out.txt", "out.tsv", "out.csv.gz", "out.parquet"];
const callFor = (name, count) => `run q.gl -n ${count} -j 1 -o ${name}${name === "out.tsv" ? " --format tsv" : ""}`;
const hidden = (folder) => readdirSync(folder).filter((name) => name.startsWith("."));
const read = (folder, name) => readFileSync(join(folder, name), "utf8");

async function untilWriting(child, folder) {
  while (child.exitCode === null && hidden(folder).length === 0) await setTimeout(10);
}

/** Runs genvm after `patch`, which changes `fs` to act as another system would. */
function withFileSystem(patch, call, files) {
  const folder = folderWith({ ...FILES, ...files, "patch.cjs": `const fs = require("node:fs");${patch}` });
  return { folder, ...genvm(folder, call, { env: { NODE_OPTIONS: "--require ./patch.cjs" } }) };
}

test("each signal that ends a run keeps the earlier file, and leaves nothing behind", async () => {
  for (const [i, signal] of ["SIGXCPU", "SIGQUIT", "SIGUSR2", "SIGALRM"].entries()) {
    const folder = folderWith({ ...FILES, [NAMES[i]]: "earlier" });
    const child = start(folder, callFor(NAMES[i], 1e12));
    const closed = once(child, "close");
    await untilWriting(child, folder);
    child.kill(signal);
    assert.equal(await closed, [null, signal]);
    assert.equal([hidden(folder), read(folder, NAMES[i])], [[], "earlier"]);
  }
});

test("a host module that listens for SIGTERM does not keep the run going", async () => {
  const folder = folderWith({ ...FILES, "host.mjs": 'process.on("SIGTERM", () => {}); console.log("ready");' });
  const child = start(folder, `${callFor("out.txt", 1e12)} --module host=host.mjs`);
  const closed = once(child, "close");
  await once(child.stdout, "data");
  child.kill("SIGTERM");
  assert.equal([await closed, hidden(folder)], [[null, "SIGTERM"], []]);
});

const NAMESPACE = ["--map-root-user", "--pid", "--fork", "--kill-child"];
const testAsInit = spawnSync("unshare", [...NAMESPACE, "true"]).status === 0 ? test : test.skip;

/** Starts genvm as process 1 of a namespace, sends it SIGTERM once `ready` settles, and gives its exit code. */
async function terminateAsInit(cwd, call, ready) {
  const words = [...NAMESPACE, process.execPath, CLI, ...call.split(" ")];
  const parent = spawn("unshare", words, { cwd, timeout: 30_000, killSignal: "SIGKILL" });
  const closed = once(parent, "close");
  await ready(parent);
  process.kill(Number.parseInt(read(`/proc/${parent.pid}/task/${parent.pid}`, "children"), 10), "SIGTERM");
  return (await closed)[0];
}

testAsInit("process 1 stops on SIGTERM, wherever it writes", async () => {
  const folder = folderWith({ ...FILES, "out.parquet": "earlier" });
  assert.is(await terminateAsInit(folder, callFor("out.parquet", 1e12), (child) => untilWriting(child, folder)), 143);
  assert.equal([hidden(folder), read(folder, "out.parquet")], [[], "earlier"]);
  assert.is(await terminateAsInit(folder, "run q.gl -n 1e12 -j 2", (child) => once(child.stdout, "data")), 143);
});

testAsInit("process 1 stores a ruleset's state before it stops", async () => {
  const folder = folderWith(FILES);
  const answered = ({ stdin, stdout }) => {
    stdin.write('{"domain":"a","type":"b"}\n');
    return once(stdout, "data");
  };
  assert.is(await terminateAsInit(folder, "signal r.krl --seed kept --save s.json", answered), 143);
  assert.match(read(folder, "s.json"), '"kept"');
});

(process.getuid?.() === 0 ? test : test.skip)("a file that root replaces keeps its owner, group and mode", () => {
  const folder = folderWith({ ...FILES, "out.txt": "earlier" });
  chownSync(join(folder, "out.txt"), 1234, 5678);
  chmodSync(join(folder, "out.txt"), 0o2770);
  assert.is(genvm(folder, callFor("out.txt", 1)).code, 0);
  const { uid, gid, mode, size } = statSync(join(folder, "out.txt"));
  assert.equal([uid, gid, mode & 0o7777, size], [1234, 5678, 0o2770, 1]);
});

test("the whole file is flushed before it is renamed, and its folder after", () => {
  const logging = `
    const { fsyncSync, renameSync } = fs;
    fs.fsyncSync = (fd) => { const s = fs.fstatSync(fd); console.log(s.isFile() ? String(s.size) : "folder"); fsyncSync(fd); };
    fs.renameSync = (...paths) => { console.log("rename"); renameSync(...paths); };`;
  for (const name of NAMES) {
    const { folder, stdout } = withFileSystem(logging, callFor(name, 10));
    assert.is(stdout, `${statSync(join(folder, name)).size}\nrename\nfolder\n`);
  }
});

test("a flush that fails keeps the earlier file, unless the disk has no way to flush", () => {
  const outcome = (code) => {
    const patch = `fs.fsyncSync = () => { throw Object.assign(new Error("no"), { code: "${code}" }); };`;
    const { folder, stderr } = withFileSystem(patch, callFor("out.txt", 1), { "out.txt": "earlier" });
    return [stderr.includes("WRITE_ERROR"), read(folder, "out.txt"), hidden(folder)];
  };
  assert.equal(outcome("EIO"), [true, "earlier", []]);
  assert.equal(outcome("EINVAL"), [false, "\n", []]);
});

test("files are told apart when their numbers pass 2^53, or are all 0", () => {
  for (const number of ['2n ** 60n + BigInt(path.endsWith(".gl"))', "0n"]) {
    const patch = `
      const { statSync } = fs;
      fs.statSync = (path, options) => {
        const [stats, ino] = [statSync(path, options), ${number}];
        return stats && Object.assign(stats, { ino: options?.bigint ? ino : Number(ino) });
      };`;
    const codes = ["out.txt", "./q.gl"].map((name) => withFileSystem(patch, callFor(name, 1), { "out.txt": "" }).code);
    assert.equal(codes, [0, 2]);
  }
});

test("a name that promises another compression is refused by every command", () => {
  const folder = folderWith(FILES);
  const names = ["x.jsonl.zst", "x.XZ", "x.tsv.bz2", "x.parquet.zip", "x.tar.gz", "x.lz4 --format csv"];
  for (const call of [...names.map((name) => `run q.gl -o ${name}`), "build q.gl -o q.glbc.br"]) {
    const { code, stderr } = genvm(folder, call);
    assert.is(code, 2);
    assert.match(stderr, /genvm writes no \.\w+ files/);
  }
  assert.match(genvm(folder, "signal r.krl --save s.json.zst").stderr, "plain JSON");
  assert.equal(readdirSync(folder).sort(), Object.keys(FILES));
  assert.is(genvm(folder, "run q.gl -o x.snappy.parquet").code, 0);
});

test.run();
