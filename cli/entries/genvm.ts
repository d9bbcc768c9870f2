#!/usr/bin/env node
// The executable. Node parses a whole bundle before it runs any of it, and that takes longer than generating a sample.
// So `run`, which scripts repeat, has smaller bundles of its own.
const [command, file = ""] = process.argv.slice(2);
if (command !== "run") require("./all-commands.js");
else if (/^[^-].*\.glbc$/.test(file)) require("./run-bytecode.js");
else require("./run.js");
