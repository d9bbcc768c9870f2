// A page's `js` fences run as one module against the built package, and `value; // → expected` is an assertion.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { test } from "uvu";
import { genvm } from "../cli/genvm.js";
import { CHECKOUT, projectWith } from "./project.js";

const pageOf = (name) => readFileSync(join(CHECKOUT, "docs", name), "utf8");
const node = (cwd, ...words) => execFileSync(process.execPath, words, { cwd, encoding: "utf8" });

/** Gives the folder in which it ran. */
function runPage(name) {
  const fences = new MarkdownIt().parse(pageOf(name), {}).filter(({ type }) => type === "fence");
  const files = fences
    .filter(({ info }) => info.includes(" file="))
    .map(({ info, content }) => [info.split("=")[1], content]);
  const folder = projectWith(Object.fromEntries(files));
  symlinkSync(join(CHECKOUT, "node_modules/esbuild"), join(folder, "node_modules/esbuild"), "junction");
  symlinkSync(join(CHECKOUT, "node_modules/@faker-js"), join(folder, "node_modules/@faker-js"), "junction");
  for (const [file] of files) if (file.endsWith(".gl")) strictEqual(genvm(folder, `build ${file} --strict`).stderr, "");

  const code = fences.flatMap(({ info, content }) => (info === "js" ? content : [])).join("");
  const checked = code.replace(/^(.+); \/\/ → (.+)$/gm, "expect($1, $2);");
  const heading = `import { deepStrictEqual } from "node:assert";
    const expect = (actual, expected) => { deepStrictEqual(actual, expected); console.log("held"); };`;
  writeFileSync(join(folder, "page.js"), `${heading}\n${checked}`);
  strictEqual(node(folder, "page.js"), "held\n".repeat(code.split("→").length - 1));
  return folder;
}

test("the examples of docs/embedding.md hold", () => {
  const folder = runPage("embedding.md");
  strictEqual(node(folder, "out/game.js"), "Wipe your boots.\n");
  node(folder, "vite.config.js");
});

test("the examples of docs/api.md hold", () => {
  runPage("api.md");
});

test("the examples of docs/events.md hold", () => {
  runPage("events.md");
});

test("the examples of docs/faker.md hold", () => {
  runPage("faker.md");
});

test("docs/api.md names every entry, export and member", async () => {
  const page = pageOf("api.md");
  const { exports } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));
  const entries = Object.keys(exports).filter((path) => !path.endsWith(".json"));
  const names = [];
  for (const entry of entries.map((path) => `genvm${path.slice(1)}`))
    names.push(entry, ...Object.keys(await import(entry)));
  const { compile, load } = await import("genvm");
  const program = load(compile("a").bytecode);
  for (const one of [program, program.sampler()])
    names.push(...Object.keys(one), ...Object.getOwnPropertyNames(Object.getPrototypeOf(one)));
  ok(names.includes("reroll"));
  deepStrictEqual(
    names.filter((name) => name !== "constructor" && !new RegExp(`\`${name}[\`(]`).test(page)),
    [],
  );
});

test.run();
