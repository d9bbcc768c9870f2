// The bundles use the built package, so `npm run build` must come first.
import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as esbuild from "esbuild";
import { compile, load } from "genvm";
import { compileFile } from "genvm/node";
import { esbuildPlugin, vitePlugin } from "genvm/plugin";
import { test } from "uvu";
import * as vite from "vite";
import { inQuickJs } from "./bare-engine.js";
import { CHECKOUT, projectWith } from "./project.js";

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

  test(`${name} names sources from the project's folder, so every checkout gives one bundle`, async () => {
    const files = {
      "main.js": `import quests from "./text/quests.gl";
        try { quests.sampler().next(); } catch (error) { globalThis.result = error.message; }`,
      "text/quests.gl": '#import "./parts/sky.gl" as sky\nmain\n  #sky.weather',
      "text/parts/sky.gl": '#import "ext:game" as game\nweather\n  #[game.weather()]',
    };
    const [[one], [other]] = [await bundle(projectWith(files)), await bundle(projectWith(files))];
    ok(one === other, "the bundles differ");
    match(await inQuickJs(one), /^text\/parts\/sky\.gl:3:/);
  });

  test(`${name} imports every format, leaves other data to its own loader, and needs only ECMAScript`, async () => {
    const sources = {
      "a.genlang": '#import "faker:zh_CN" as fake\n#import "./b.csv" as b\nmain\n  #fake.person.lastName',
      "UPPER.GL": "main\n  upper",
      "b.csv": "name,age\n小明,7\n",
      "c.tsv": "name\tage\n小红\t8\n",
      "fuzz.json": '{ "<start>": ["<digit><digit>"], "<digit>": ["1", "2"] }',
      "story.grammar.json": '{ "origin": ["#a#!"], "a": ["tracery"] }',
      "words.txt": "word",
    };
    const paths = Object.keys(sources);
    const imports = paths.map(
      (path, i) => `import p${i} from "./${path}${/csv|fuzz|txt/.test(path) ? "?genvm" : ""}";`,
    );
    const main = `${imports.join("")} import data from "./fuzz.json";
      globalThis.result = JSON.stringify([data, ...[${paths.map((_, i) => `p${i}`)}].map((p) => p.sampler({ seed: 1 }).next())]);`;
    const folder = projectWith({ ...sources, "main.js": main });
    const [code] = await bundle(folder, { include: /\.(tsv|grammar\.json)$/g });
    const texts = paths.map((path) =>
      load(compileFile(join(folder, path)).bytecode)
        .sampler({ seed: 1 })
        .next(),
    );
    deepStrictEqual(JSON.parse(await inQuickJs(code)), [JSON.parse(sources["fuzz.json"]), ...texts]);
  });

  test(`${name} fails on a faulty grammar or damaged bytecode`, async () => {
    await rejects(bundle(projectWith(FILES), { strict: true }), /quests\.gl:3:.*UNDEFINED_NAME/);
    await rejects(bundle(projectWith({ ...FILES, "built.glbc": "" })), /NOT_BYTECODE/);
  });
}

test("Vite does not publish the source of a word list", async () => {
  const main = 'import words from "./words.txt?genvm"; console.log(words.sampler().next());';
  const root = projectWith({ "main.js": main, "words.txt": "小明" });
  const build = { write: false, assetsInlineLimit: 0, rollupOptions: { input: join(root, "main.js") } };
  const { output } = await vite.build({ root, configFile: false, logLevel: "silent", plugins: [vitePlugin()], build });
  deepStrictEqual(
    output.map(({ type }) => type),
    ["chunk"],
  );
});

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
      const [, base64] = /base64 = "(.*?)"/.exec((await server.transformRequest("/quests.gl")).code);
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

/** Each starts to watch, tells `report` whether each build succeeded, and gives a way to stop. */
const WATCHERS = {
  async esbuild(folder, report) {
    const reporter = { name: "report", setup: (build) => build.onEnd(({ errors }) => report(errors.length === 0)) };
    const settings = { bundle: true, write: false, logLevel: "silent", plugins: [esbuildPlugin(), reporter] };
    const context = await esbuild.context({ ...settings, absWorkingDir: folder, entryPoints: ["main.js"] });
    await context.watch();
    return () => context.dispose();
  },
  async vite(root, report) {
    const build = { watch: {}, write: false, minify: false, rollupOptions: { input: join(root, "main.js") } };
    const watcher = await vite.build({ root, configFile: false, logLevel: "silent", plugins: [vitePlugin()], build });
    watcher.on("event", ({ code }) => (code === "ERROR" || code === "BUNDLE_END") && report(code === "BUNDLE_END"));
    return () => watcher.close();
  },
};

for (const [name, watch] of Object.entries(WATCHERS)) {
  test(`${name} in watch mode builds again when a missing import appears`, async () => {
    const folder = projectWith({ "main.js": 'import "./quests.gl";', "quests.gl": FILES["quests.gl"] });
    const outcomes = [];
    const stop = await watch(folder, (isBuilt) => void outcomes.push(isBuilt));
    try {
      for (let tries = 0; tries < 400 && !outcomes.at(-1); tries++) {
        await setTimeout(150);
        // The watcher may not be ready for the first write.
        if (outcomes.length > 0 && tries % 20 === 0) writeFileSync(join(folder, "names.txt"), "小红");
      }
      deepStrictEqual([outcomes[0], outcomes.at(-1)], [false, true]);
    } finally {
      await stop();
    }
  });
}

test("TypeScript finds the types under each kind of module resolution", async () => {
  const nodeNext = { module: "NodeNext", allowArbitraryExtensions: true };
  const bundler = { module: "esnext", moduleResolution: "bundler" };
  const shared = { strict: true, noEmit: true, types: [], paths: { "genvm/vm": ["./vm.d.ts"] } };
  for (const options of [nodeNext, bundler]) {
    const folder = projectWith({
      "main.js": 'import "./text/quests.gl";',
      "text/quests.gl": "main\n  hi",
      "vm.d.ts": "export interface Program<Types extends { entry: string }> { entries: Types['entry'][] }",
      "use.ts": 'import quests from "./text/quests.gl";\nexport const entries: "main"[] = quests.entries;',
      "base.json": JSON.stringify({ compilerOptions: { ...shared, ...options } }),
      "tsconfig.json": '// A comment.\n{ "extends": "./base", "files": ["use.ts"], }',
    });
    await BUNDLERS.esbuild(folder, { dts: true });
    const { status, stdout } = spawnSync(join(CHECKOUT, "node_modules/.bin/tsc"), { cwd: folder, encoding: "utf8" });
    deepStrictEqual([status, stdout], [0, ""]);
  }
  const folder = projectWith(FILES);
  await BUNDLERS.esbuild(folder, { dts: "nodenext" });
  ok(existsSync(join(folder, "quests.d.gl.ts")));
});

test("Vite bundles a grammar into a worker, given the plugin there too", async () => {
  const root = projectWith({
    "main.js": 'new Worker(new URL("./worker.js", import.meta.url), { type: "module" });',
    "worker.js": 'import quests from "./quests.gl"; globalThis.result = quests.sampler().next();',
    "quests.gl": "main\n  工人",
  });
  const plugins = () => [vitePlugin()];
  const build = { write: false, rollupOptions: { input: join(root, "main.js") } };
  const settings = { root, configFile: false, logLevel: "silent", plugins: plugins(), worker: { plugins }, build };
  const { output } = await vite.build(settings);
  strictEqual(await inQuickJs(output.find(({ fileName }) => fileName.includes("worker")).source), "工人");
});

test.run();
