// The bundles use the built package, so `npm run build` must come first.
import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as esbuild from "esbuild";
import { compile } from "genvm";
import { esbuildPlugin, vitePlugin } from "genvm/plugin";
import { test } from "uvu";
import * as vite from "vite";
import { projectWith } from "./project.js";

const FILES = {
  "main.js": `import quests from "./quests.gl"; import built from "./built.glbc"; import sums from "./sums.gl";
    console.log([quests, built, sums].map((program) => program.sampler().next()).join());`,
  "quests.gl": '#import "./names.txt" as names\nmain\n  Find #names#nope',
  "names.txt": "小明",
  "built.glbc": compile("main\n  built").bytecode,
  "sums.gl": '#import "./sums.json" as sums\nmain\n  #[sums.twice(4)]',
  "sums.json": JSON.stringify({
    name: "sums",
    functions: { twice: { params: { n: "int" }, steps: [{ return: "n * 2" }] } },
  }),
};

/** Each gives the bundle, and the warnings as text. */
const BUNDLERS = {
  async esbuild(folder, options) {
    const settings = { bundle: true, write: false, logLevel: "silent", plugins: [esbuildPlugin(options)] };
    const { outputFiles, warnings } = await esbuild.build({
      ...settings,
      absWorkingDir: folder,
      entryPoints: ["main.js"],
    });
    return [outputFiles[0].text, (await esbuild.formatMessages(warnings, { kind: "warning" })).join()];
  },
  async vite(root, options) {
    const warnings = [];
    const rollupOptions = { input: join(root, "main.js"), onwarn: ({ message }) => warnings.push(message) };
    const build = { write: false, minify: false, rollupOptions };
    const { output } = await vite.build({
      root,
      configFile: false,
      logLevel: "silent",
      plugins: [vitePlugin(options)],
      build,
    });
    return [output[0].code, warnings.join()];
  },
};

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  test(`${name} imports grammars and bytecode, passes warnings on, and writes types`, async () => {
    const folder = projectWith(FILES);
    const [code, warnings] = await bundle(folder, { dts: true });
    strictEqual(execFileSync(process.execPath, { input: code, encoding: "utf8" }), "Find 小明,built,8\n");
    ok(!code.includes("BAD_INDENT"), "the compiler is in the bundle");
    match(warnings, /UNDEFINED_NAME/);
    match(warnings, /quests\.gl:3:/);
    match(readFileSync(join(folder, "quests.gl.d.ts"), "utf8"), /\| "main"/);
  });

  test(`${name} imports a ruleset, with its grammar and libraries`, async () => {
    const folder = projectWith({
      "main.js": 'import guard from "./guard.krl"; console.log(guard.sampler().signal("a", "b")[0].name);',
      "guard.krl":
        'ruleset g { meta { use module "./b.gl" alias b } rule r { select when a b send_directive(b:cry()) } }',
      "b.gl": "cry\n  站住",
    });
    const [code] = await bundle(folder);
    strictEqual(execFileSync(process.execPath, { input: code, encoding: "utf8" }), "站住\n");
  });

  test(`${name} fails on a faulty grammar or damaged bytecode`, async () => {
    await rejects(bundle(projectWith(FILES), { strict: true }), /quests\.gl:3:.*UNDEFINED_NAME/);
    await rejects(bundle(projectWith({ ...FILES, "built.glbc": "" })), /NOT_BYTECODE/);
  });
}

test("Vite's dev server builds again when an import changes", async () => {
  const root = projectWith(FILES);
  const server = await vite.createServer({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [vitePlugin()],
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false },
  });
  try {
    const served = async () => {
      const [, base64] = /atob\("(.*?)"\)/.exec((await server.transformRequest("/quests.gl")).code);
      return ["小明", "小红"].filter((name) => Buffer.from(base64, "base64").includes(name));
    };
    deepStrictEqual(await served(), ["小明"]);
    // The watcher may not be ready for the first write.
    for (let tries = 0; tries < 200 && (await served())[0] === "小明"; tries++) {
      writeFileSync(join(root, "names.txt"), "小红");
      await setTimeout(150);
    }
    deepStrictEqual(await served(), ["小红"]);
  } finally {
    await server.close();
  }
});

test.run();
