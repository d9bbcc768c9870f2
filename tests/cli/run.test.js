import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, load } from "genvm";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { folderWith, genvm, start } from "./genvm.js";

const test = suite("genvm build and run");

const QUESTS = "main\n    #hero finds #[randint(1, 999)] 金币\nhero\n    Ann\n    Bo\n";

test("run prints the samples that the API gives, from source, bytecode and standard input", () => {
  const folder = folderWith({ "我的 quests.GL": QUESTS });
  const sampler = load(compile(QUESTS).bytecode).sampler({ seed: 7 });
  const expected = [1000, 1001, 1002].map((index) => `${sampler.at(index)}\n`).join("");
  const flags = ["-n", "3", "--seed", "7", "--start", "1e3"];
  assert.is(genvm(folder, ["build", "我的 quests.GL"]).stderr, "");
  const input = readFileSync(join(folder, "我的 quests.glbc"));
  for (const file of ["我的 quests.GL", "-"]) {
    const { code, stdout, stderr } = genvm(folder, ["run", file, ...flags], { input });
    assert.equal({ code, stdout, stderr }, { code: 0, stdout: expected, stderr: "" });
  }
});

test("build emits the tree, the instructions, and only the entries named", () => {
  const folder = folderWith({ "q.gl": QUESTS });
  assert.is(JSON.parse(genvm(folder, "build q.gl --emit genson").stdout).type, "module");
  assert.match(genvm(folder, "build q.gl --emit asm -O0").stdout, "金币");
  assert.equal(load(genvm(folder, "build q.gl --entry hero --strip -o -").bytes).entries, ["hero"]);
});

test("a failed build reports the place and keeps the earlier file", () => {
  const folder = folderWith({ "q.gl": "main\n    Find #wepon\nweapon\n    axe\n", "q.glbc": "earlier" });
  const { code, stderr } = genvm(folder, "build q.gl --strict");
  assert.is(code, 1);
  assert.match(stderr, /^q\.gl:2:10: error\[UNDEFINED_NAME\]: .*\n {3}2 \| {5}Find #wepon\n {5}\| {10}\^{6} did you/);
  assert.is(readFileSync(join(folder, "q.glbc"), "utf8"), "earlier");
});

test("--set converts to each declared type, and --module supplies the host", () => {
  const declarations = ["$s : str", "$n : num", "$b : bool", "$l : list", "$j : list", "$free", "$id"];
  const folder = folderWith({
    "q.gl": `#import "ext:game" as game\n${declarations.map((text) => `extern ${text}\n`).join("")}main
    $s #[n + 1] #[not b] #[len(l)] $j[0] #[free + 1] $id #[game.twice(4)]\n`,
    "game.mjs": "export const twice = (n) => n * 2;",
  });
  const inputs = ["s=#a=1", "n=1e3", "b=false", "l=a,b,c", 'j=["x,y"]', "free=1.5", "id=007"];
  const { stdout, stderr } = genvm(folder, `run q.gl --module game=game.mjs --set ${inputs.join(" --set ")}`);
  assert.equal({ stdout, stderr }, { stdout: "#a=1 1001 true 3 x,y 2.5 007 8\n", stderr: "" });
});

test("a run-time error names its line, its generators and the flags that repeat it", () => {
  const folder = folderWith({ "q.gl": "main\n    #share!\nshare\n    #[6 / randint(0, 40)]\n" });
  const first = genvm(folder, "run q.gl -n 1e4");
  assert.is(first.code, 1);
  assert.match(first.stderr, /^q\.gl:4:\d+: error\[DIVISION_BY_ZERO\].*\n {3}4 \| .*\n.*\^\n {2}in main > share\n/);
  const [, index, flags] = /in sample (\d+); to see it again: (.*)/.exec(first.stderr);
  assert.is(first.stdout.split("\n").length - 1, Number(index));
  assert.is(genvm(folder, `run q.gl ${flags}`).stderr, first.stderr);
});

test("limits can be lowered", () => {
  const folder = folderWith({ "q.gl": "main\n    #*[randint(50, 60)]{word }\n" });
  assert.match(genvm(folder, "run q.gl --max-output 100").stderr, "error[OUTPUT_SIZE_LIMIT]");
});

test("a wrong call exits 2 and a bad file exits 1, each with one plain line", () => {
  const folder = folderWith({ "q.gl": QUESTS, "cut.glbc": compile(QUESTS).bytecode.slice(0, 40) });
  for (const [call, expectedCode, expected] of [
    ["run q.gl -n 1.5", 2, "whole number"],
    ["run q.gl --shard 1/2", 2, "needs a seed"],
    ["run q.gl -o q.gl", 2, "would replace the input"],
    ["run q.gl --\x1b[2J", 2, "--\\u{1B}[2J"],
    ["run \x1b[2J.gl", 1, "error[READ_ERROR]: cannot read \\u{1B}[2J.gl: no such file"],
    ["run cut.glbc", 1, "error[DAMAGED_BYTECODE]: cut.glbc"],
  ]) {
    const { code, stderr } = genvm(folder, call);
    assert.is(code, expectedCode, call);
    assert.match(stderr, expected);
    assert.match(stderr, /^[ -~]+\n$/);
  }
});

test("--version and --help succeed", () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
  assert.is(genvm(".", "--version").stdout, `${version}\n`);
  const { code, stdout } = genvm(".", "help run");
  assert.is(code, 0);
  assert.match(stdout, /--shard[\s\S]*Examples:/);
  assert.match(stdout.replace(/\s+/g, " "), /`once`.* depends on the samples before it/);
});

test("a closed pipe ends an endless run quietly", async () => {
  const child = start(folderWith({ "q.gl": QUESTS }), "run q.gl -n 1e15 --jobs 2");
  const errors = child.stderr.toArray();
  child.stdout.once("data", () => child.stdout.destroy());
  assert.equal(await once(child, "close"), [0, null]);
  assert.equal(await errors, []);
});

test.run();
