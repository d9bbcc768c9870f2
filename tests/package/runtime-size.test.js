import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { suite } from "uvu";
import * as assert from "uvu/assert";

const test = suite("package entries in a browser");

/** Bundling for a browser fails on any Node built-in. */
function bundle(entry) {
  const absWorkingDir = join(import.meta.dirname, "../..");
  const options = { bundle: true, minify: true, format: "esm", platform: "browser", write: false, metafile: true };
  return build({ ...options, absWorkingDir, entryPoints: [entry], logLevel: "silent" });
}

test("genvm/vm is at most 40 kB, minified and gzipped", async () => {
  const { outputFiles } = await bundle("genvm/vm");
  const size = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  assert.ok(size <= 40_000, `it is ${size} bytes`);
});

test("genvm/vm holds no compiler, and genvm no Node built-in", async () => {
  const foldersOf = async (entry) =>
    Object.keys((await bundle(entry)).metafile.inputs).map((path) =>
      path.includes("node_modules/") ? "node_modules" : path.split("/")[0],
    );
  assert.equal([...new Set(await foldersOf("./vm/index.ts"))].sort(), [
    "bytecode",
    "node_modules",
    "runtime-lib",
    "vm",
  ]);
  assert.ok((await foldersOf("./index.ts")).includes("compiler"));
});

test.run();
