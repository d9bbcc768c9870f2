// Runs the built command line, so `npm run build` must come first.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const CLI = join(import.meta.dirname, "../../dist/genvm.js");

const ENVIRONMENT = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, NODE_OPTIONS: "" };
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "genvm-test-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Makes a folder that holds `files`, given as contents by path. It is removed on exit. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "case-"));
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}

const wordsOf = (call) => [CLI, ...(Array.isArray(call) ? call : call.split(" "))];

/** Runs `call`, an array of arguments or a string to split at spaces, to its end. */
export function genvm(cwd, call, { input, env } = {}) {
  const options = { cwd, input, env: { ...ENVIRONMENT, ...env }, maxBuffer: 1 << 28, timeout: 60_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, wordsOf(call), options);
  return { code: status, bytes: stdout, stdout: String(stdout), stderr: String(stderr) };
}

/** Starts `call`, and returns the child process. */
export function start(cwd, call) {
  return spawn(process.execPath, wordsOf(call), { cwd, env: ENVIRONMENT, timeout: 60_000, killSignal: "SIGKILL" });
}

/** As `genvm`, under a limit such as `-n 64`, which `ulimit` sets. */
export function underLimit(limit, cwd, call) {
  const words = ["-c", `ulimit ${limit}; exec "$@"`, "sh", process.execPath, ...wordsOf(call)];
  const { status, stdout, stderr } = spawnSync("sh", words, {
    cwd,
    env: ENVIRONMENT,
    maxBuffer: 1 << 28,
    timeout: 60_000,
  });
  return { code: status, bytes: stdout, stderr: String(stderr) };
}
