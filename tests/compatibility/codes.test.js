import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";

const test = suite("the codes of diagnostics");

const ROOT = join(import.meta.dirname, "../..");
const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The fault by which a pass learns that it cannot fold a draw. No user sees it. */
const INTERNAL = "RUN_TIME_ONLY";

test("docs/language.md lists every code of the compiler and of check", () => {
  const codes = ["compiler", "tools/lint"]
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((path) => join(folder, path)))
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => [...read(path).matchAll(/"([A-Z]+(?:_[A-Z]+)+|SYNTAX|STATEFUL|UNREACHABLE)"/g)])
    .map(([, code]) => code);
  assert.ok(codes.includes("BAD_INDENT") && codes.includes("NEVER_ENDS"));

  const [, tables] = read("docs/language.md").split("\n## Diagnostics\n");
  const missing = [...new Set(codes)].filter((code) => code !== INTERNAL && !tables.includes(`\`${code}\``));
  assert.equal(missing, []);
});

test.run();
