// The executable. It picks a bundle, and starts the one for `run` from V8's code cache, since one sample takes less
// time to generate than the bundle takes to parse.
import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** A digest of the bundle, from the build. V8 itself compares only the length of the source. */
declare const RUN_DIGEST: string;

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    // The cache only saves time, and the package may be installed where it cannot be written.
    return undefined;
  }
}

function saveCache(script: Script, path: string): void {
  accessSync(__dirname, constants.W_OK);
  const temporary = `${path}.${process.pid}`;
  try {
    writeFileSync(temporary, script.createCachedData());
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function startRun(): void {
  const filename = join(__dirname, "run.js");
  // A cache suits only the build of Node that made it.
  const nodeBuild = `${process.version}-${attempt(() => statSync(process.execPath).size)}`;
  const cache = join(__dirname, `cache-${RUN_DIGEST}-${nodeBuild}`);
  const cachedData = attempt(() => readFileSync(cache));
  const source = `(function (require, __filename, importModule) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData });
  // By the end of a good run, the functions that the next will need are compiled.
  if (!cachedData) process.on("exit", (code) => code === 0 && attempt(() => saveCache(script, cache)));
  script.runInThisContext()(require, filename, (specifier: string) => import(specifier));
}

const words = process.argv.slice(2);
if (words[0] === "run" && !words.includes("--help") && !words.includes("-h")) startRun();
else require(join(__dirname, "commands.js"));
