// Installs the package outside the checkout as a user would, and uses it. It is slow, so `make test-package` runs it.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import MarkdownIt from "markdown-it";
import { publint } from "publint";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../cli/genvm.js";
import { play } from "../play/play.js";

const PROJECT = join(import.meta.dirname, "../..");

const run = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });

const USE = `
  assert.equal(vm.RunError, genvm.RunError);
  const { bytecode } = node.compileFile("q.gl");
  assert.deepEqual(bytecode, genvm.compile(fs.readFileSync("q.gl", "utf8"), { filename: "q.gl" }).bytecode);
  assert.throws(() => node.compileFile("absent.gl"), genvm.CompileError);
  node.batch(bytecode, { count: 300000, seed: 1, jobs: 2 }).pipe(process.stdout);`;
const MODULES = { assert: "node:assert", fs: "node:fs", genvm: "genvm", vm: "genvm/vm", node: "genvm/node" };
const heading = (line) => Object.entries(MODULES).map(line).join("\n");

const TYPED = `
  import { compile } from "genvm";
  import { batch } from "genvm/node";
  import { load } from "genvm/vm";
  export const text: string = load(compile("a").bytecode).sampler({ seed: 1 }).next();
  // @ts-expect-error
  batch(compile("a").bytecode, { format: "xml" });`;

const CONSUMER = {
  "package.json": '{ "private": true }',
  "q.gl": "main\n    #(Ann|Bo|小明) finds #[randint(1, 999)]\n",
  "gbk.gl": Buffer.from("d0a1c3f7c8a5c1cbb1b1bea9d5d2d6d0b9fad7d4bcba20236e6f7065", "hex"),
  "use.mjs": heading(([name, path]) => `import * as ${name} from "${path}";`) + USE,
  "use.cjs": heading(([name, path]) => `const ${name} = require("${path}");`) + USE,
  "typed.mts": TYPED,
  "typed.cts": TYPED,
};

async function checkPlayground(folder) {
  const { url, stop } = await play(folder, "q.gl", join(folder, "node_modules/.bin/genvm"));
  const served = async (name) => (await fetch(url + name)).text();
  assert.match(await served(""), "小明) finds");
  for (const name of ["playground.js", "playground.css"]) assert.match(await served(name), "cm-editor");
  stop();
}

async function checkInstall(source) {
  const folder = folderWith(CONSUMER);
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  const genvm = (call) => run(folder, join(folder, "node_modules/.bin/genvm"), ...call.split(" "));
  genvm("build q.gl");
  const expected = genvm("run q.glbc -n 3e5 --seed 1 --jobs 1");
  assert.is(expected.split("\n").length, 300_001);
  genvm("run q.glbc -n 3e5 --seed 1 --jobs 2 -o out.txt");
  assert.ok(readFileSync(join(folder, "out.txt"), "utf8") === expected, "threads change the output");
  // This needs the packages that load on demand: one to detect the encoding, and one to line up the warning.
  assert.match(genvm("run gbk.gl"), "小明");
  for (const script of ["use.mjs", "use.cjs"]) assert.ok(run(folder, process.execPath, script) === expected, script);
  await checkPlayground(folder);
  const types = ["--typeRoots", join(PROJECT, "node_modules/@types"), "--types", "node"];
  const tsc = join(PROJECT, "node_modules/.bin/tsc");
  run(folder, tsc, "--noEmit", "--strict", "--module", "node16", ...types, "typed.mts", "typed.cts");
  return folder;
}

/** What a clone would hold of the files as they are now, committed or not. It has no `node_modules`. */
function freshCopy() {
  const folder = folderWith();
  const files = run(PROJECT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((path) => path && existsSync(join(PROJECT, path)))) {
    cpSync(join(PROJECT, file), join(folder, file));
  }
  return folder;
}

function checkLinks(installed) {
  const pages = [".", "docs"].flatMap((folder) =>
    readdirSync(join(installed, folder))
      .filter((name) => name.endsWith(".md"))
      .map((name) => join(installed, folder, name)),
  );
  for (const page of pages) {
    const links = new MarkdownIt()
      .render(readFileSync(page, "utf8"))
      .matchAll(/<(?:a href|img src)="(?!\w+:)([^"#]+)/g);
    for (const [, link] of links) assert.ok(existsSync(join(dirname(page), link)), `${page} links to ${link}`);
  }
}

/** Runs the commands of the installed README that copy or use the examples, but for the one that serves. */
function followReadme(folder, name) {
  const readme = readFileSync(join(folder, "node_modules/genvm", name), "utf8");
  const blocks = readme.match(/^```sh$.*?^```$/gms).join("\n");
  const commands = blocks.match(/^(cp |(npx )?genvm (?!play)).*/gm);
  assert.ok(commands.length > 2, name);
  for (const command of commands) run(folder, "sh", "-c", command.replace(/^genvm/, "npx genvm"));
}

test("a fresh clone packs a tarball that is clean under publint, installs, and does what its README says", async () => {
  const clone = freshCopy();
  const name = run(clone, "npm", "pack", "--silent", "--prefer-offline").trim();
  assert.match(readFileSync(join(clone, "README.md"), "utf8"), `npm install path/to/${name}`);
  const tarball = new Uint8Array(readFileSync(join(clone, name))).buffer;
  assert.equal((await publint({ pack: { tarball }, level: "warning" })).messages, []);
  const folder = await checkInstall(join(clone, name));
  checkLinks(join(folder, "node_modules/genvm"));
  for (const readme of ["README.md", "README.zh-CN.md"]) followReadme(folder, readme);
});

test("a git URL installs and works", async () => {
  const repository = freshCopy();
  run(repository, "git", "init");
  run(repository, "git", "add", "--all");
  run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--message=test");
  await checkInstall(`git+${pathToFileURL(repository)}`);
});

test.run();
