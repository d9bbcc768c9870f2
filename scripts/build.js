// Builds dist/ from the source folders. With --types it writes the declarations too, which takes longer.
import "./grammars.js";
import { execSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, transform } from "esbuild";
import { writeManual } from "./manual.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const LIBRARY = {
  index: "index.ts",
  vm: "vm/index.ts",
  wasm: "vm/wasm/index.ts",
  values: "vm/engine/short-cuts/index.ts",
  node: "node/index.ts",
  plugin: "node/plugin.ts",
  "go-json": "runtime-lib/go-json/index.ts",
  krl: "vm/rules/index.ts",
};

const SHARED = {
  bundle: true,
  outdir: "dist",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // This inlines constants, such as opcodes, into the engines' loops.
  minifySyntax: true,
  metafile: true,
  logLevel: "warning",
};

const ES_MODULE = { format: "esm", outExtension: { ".js": ".mjs" } };
const COMMONJS = { format: "cjs", define: { "import.meta.url": "moduleUrl" } };
/** esbuild exports getters, and calling one for each use of another chunk slows the VM's short cuts. */
const PLAIN_EXPORTS = 'module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });';
const MODULE_URL = '"use strict";const moduleUrl = require("node:url").pathToFileURL(__filename).href;';

/** The command line is CommonJS, because Node's ES module loader is slow to start. */
function buildPrograms() {
  // Few calls need any of the `dependencies`, so each loads from node_modules when it is first used.
  const external = Object.keys(dependencies);
  const program = { ...SHARED, ...COMMONJS, minify: true, external, banner: { js: MODULE_URL } };
  // Commander loads `child_process` for subcommands that are other programs, and genvm has none.
  // Leaving it out saves 2% of the start-up of `run`, and the smaller bundles below save 20%, in instructions.
  const run = { ...program, alias: { "node:child_process": "./scripts/empty.js" } };
  return Promise.all([
    build({ ...SHARED, format: "cjs", bundle: false, external: [], entryPoints: ["cli/entries/genvm.ts"] }),
    build({ ...program, entryPoints: ["cli/entries/all-commands.ts"] }),
    build({ ...run, entryPoints: { run: "cli/entries/run.ts" } }),
    // A `.glbc` file is never read as source, so this bundle never reaches for the compiler.
    build({
      ...run,
      entryPoints: { "run-bytecode": "cli/entries/run.ts" },
      external: [...external, "../compiler/compile.js"],
    }),
    build({ ...SHARED, minify: true, ...ES_MODULE, entryPoints: { "genvm-worker": "node/batch/worker.ts" } }),
  ]);
}

/** The entries share chunks, so that a class such as `RunError` is one class whichever entry it comes from. */
async function buildLibrary() {
  const library = { ...SHARED, entryPoints: LIBRARY, splitting: true };
  // esbuild splits only ES modules, so the CommonJS files are translated from a second set of those.
  const { outputFiles } = await build({ ...library, format: "esm", write: false });
  for (const { path, text } of outputFiles) {
    const banner = text.includes("import.meta.url") ? MODULE_URL : '"use strict";';
    writeFileSync(path, (await transform(text, { ...COMMONJS, banner, footer: PLAIN_EXPORTS })).code);
  }
  return build({ ...library, ...ES_MODULE });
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
  writeManual("dist/playground/docs");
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
for (const name of readdirSync("dist")) if (/\.m?js$/.test(name)) rmSync(join("dist", name));
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
writeLicenses((await Promise.all([buildPrograms(), buildLibrary(), buildPlayground()])).flat());
chmodSync("dist/genvm.js", 0o755);
if (process.argv.includes("--types")) writeTypes();
