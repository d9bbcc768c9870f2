// Builds dist/ from the source folders. With --types it writes the declarations too, which takes longer.
import "./grammars.js";
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, transform } from "esbuild";

const LIBRARY = {
  index: "index.ts",
  vm: "vm/index.ts",
  wasm: "vm/wasm/index.ts",
  node: "node/index.ts",
  plugin: "node/plugin.ts",
  "go-json": "runtime-lib/go-json/index.ts",
};

const SHARED = {
  bundle: true,
  outdir: "dist",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // These load on demand from node_modules. All else is bundled, since one file loads far sooner than many.
  external: ["tinypool", "cli-progress", "string-width"],
  // This inlines constants, such as opcodes, into the engines' loops.
  minifySyntax: true,
  metafile: true,
  logLevel: "warning",
};

// V8 checks a regular expression literal as it reads the file, which is slow for Unicode classes.
const MINIFIED = { minify: true, supported: { "regexp-unicode-property-escapes": false } };
const ES_MODULE = { format: "esm", outExtension: { ".js": ".mjs" } };
const COMMONJS = { format: "cjs", define: { "import.meta.url": "moduleUrl" } };
const MODULE_URL = '"use strict";const moduleUrl = require("node:url").pathToFileURL(__filename).href;';

/** Commander loads `child_process` for a feature that we never use, and that is a tenth of our start-up time. */
const withoutSubprocesses = {
  name: "without-subprocesses",
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules.commander/.test(importer) ? { path, namespace: "empty" } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

/** Node reads a whole bundle before it runs any of it. So the one for `run` omits other commands and the compiler. */
const runAlone = {
  name: "run-alone",
  setup(builder) {
    builder.onResolve({ filter: /\.js$/ }, ({ importer, kind, path }) => {
      if (kind !== "dynamic-import") return undefined;
      if (path.endsWith("/compiler/compile.js")) return { path, namespace: "compiler" };
      const isOtherCommand = /commands.index\.ts$/.test(importer) && path !== "./run.js";
      return isOtherCommand ? { path, external: true } : undefined;
    });
    builder.onResolve({ filter: /./, namespace: "compiler" }, ({ path }) => ({ path, external: true }));
    builder.onLoad({ filter: /./, namespace: "compiler" }, () => ({
      contents: 'export const { compile } = require("./compile.js");',
    }));
  },
};

/** The language server and its library are large, so they are a bundle that only `genvm lsp` reads. */
const serverApart = {
  name: "server-apart",
  setup(builder) {
    builder.onResolve({ filter: /\/lsp\/server\.js$/ }, ({ path }) => ({ path, namespace: "server" }));
    builder.onResolve({ filter: /./, namespace: "server" }, ({ path }) => ({ path, external: true }));
    builder.onLoad({ filter: /./, namespace: "server" }, () => ({
      contents: 'export const { serve } = require("./lsp.js");',
    }));
  },
};

/** The command line is CommonJS, because Node's ES module loader is slow to start. The pool starts it regardless. */
async function buildPrograms() {
  const options = {
    ...SHARED,
    ...COMMONJS,
    ...MINIFIED,
    banner: { js: MODULE_URL },
  };
  const entryPoints = { commands: "cli/main.ts", compile: "compiler/compile.ts", lsp: "tools/lsp/server.ts" };
  const [others, run, worker] = await Promise.all([
    build({ ...options, entryPoints, plugins: [serverApart, withoutSubprocesses] }),
    build({ ...options, entryPoints: { run: "cli/main.ts" }, plugins: [withoutSubprocesses, runAlone], write: false }),
    build({ ...SHARED, ...MINIFIED, ...ES_MODULE, entryPoints: { worker: "node/batch/worker.ts" } }),
  ]);
  // Cached code cannot use `import()`, so the launcher lends it a function that does.
  const code = run.outputFiles[0].text.replace(/\bimport\(/g, "importModule(");
  writeFileSync("dist/run.js", code);
  await build({
    ...SHARED,
    entryPoints: { genvm: "cli/launcher.ts" },
    format: "cjs",
    banner: { js: "#!/usr/bin/env node" },
    define: { RUN_DIGEST: `"${createHash("sha256").update(code).digest("hex").slice(0, 16)}"` },
  });
  chmodSync("dist/genvm.js", 0o755);
  return [others, run, worker];
}

/** The entries share chunks, so that a class such as `RunError` is one class whichever entry it comes from. */
async function buildLibrary() {
  const result = await build({ ...SHARED, ...ES_MODULE, entryPoints: LIBRARY, splitting: true, write: false });
  for (const { path, text } of result.outputFiles) {
    writeFileSync(path, text);
    // esbuild splits only ES modules, so the CommonJS files are translated from those.
    const banner = text.includes("import.meta.url") ? MODULE_URL : '"use strict";';
    const { code } = await transform(text.replace(/("\.\/[\w-]+)\.mjs"/g, '$1.js"'), { ...COMMONJS, banner });
    writeFileSync(path.replace(/\.mjs$/, ".js"), code);
  }
  return result;
}

/** The worker goes into the page's script as text. It is a classic script, so that the page also opens from a disk. */
async function buildPlayground() {
  const options = { bundle: true, minify: true, target: "es2022", metafile: true, logLevel: "warning" };
  const worker = await build({ ...options, entryPoints: ["playground/worker/main.ts"], write: false });
  const page = await build({
    ...options,
    entryPoints: [
      { in: "playground/page/main.ts", out: "playground" },
      { in: "playground/styles/main.css", out: "playground" },
      { in: "playground/index.html", out: "index" },
    ],
    outdir: "dist/playground",
    loader: { ".gl": "text", ".html": "copy" },
    define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) },
  });
  return [worker, page];
}

function writeLicenses(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  const notices = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return `# ${name}\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : license}\n`;
  });
  writeFileSync("dist/BUNDLED-LICENSES.txt", notices.join("\n"));
}

function writeTypes() {
  rmSync("dist/types", { recursive: true, force: true });
  execSync("npx tsc --project tsconfig.types.json", { stdio: "inherit" });
  for (const [name, source] of Object.entries(LIBRARY)) {
    const forward = `export * from "./types/${source.replace(/\.ts$/, ".js")}";\n`;
    for (const extension of [".d.ts", ".d.mts"]) writeFileSync(`dist/${name}${extension}`, forward);
  }
}

mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist")) if (/\.m?js$|^cache-/.test(name)) rmSync(join("dist", name));
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
writeLicenses((await Promise.all([buildPrograms(), buildLibrary(), buildPlayground()])).flat());
if (process.argv.includes("--types")) writeTypes();
