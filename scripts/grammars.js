// Compiles each Nearley grammar to a `.generated.ts` file beside it.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const nearleyc = createRequire(import.meta.url).resolve("nearley/bin/nearleyc.js");
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const grammarsIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ne"))
    .map((name) => join(folder, name));

for (const grammar of ["compiler", "tools"].flatMap(grammarsIn)) {
  const output = grammar.replace(/\.ne$/, ".generated.ts");
  if (modified(output) > modified(grammar)) continue;
  execFileSync(process.execPath, [nearleyc, grammar, "-o", output], { stdio: "inherit" });
  // Behind a getter, a grammar's rules cost nothing to the builds that do not use them.
  const code = readFileSync(output, "utf8").replace(
    /^ {2}ParserRules: (\[.*\]),$/ms,
    "  get ParserRules() { return $1; },",
  );
  // Nearley's TypeScript output is not written for strict mode.
  writeFileSync(output, `// @ts-nocheck\n${code}`);
}
