// Builds the package when npm packs, links or installs it. A fresh clone first needs the tools that build it.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// Standard output is left to npm, which prints the tarball's name there.
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

// The outer npm hands its own flags down, so those that would misdirect this install are overruled.
if (!existsSync("node_modules/esbuild"))
  run("npm ci --prefix . --include=dev --ignore-scripts --no-global --no-dry-run --no-audit --no-fund");
run("node scripts/build.js --types");
