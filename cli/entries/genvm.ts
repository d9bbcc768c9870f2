#!/usr/bin/env node
// The executable. Node parses a whole bundle before it runs any of it, and that takes longer than generating a sample.
// So the call that scripts repeat, `genvm run FILE.glbc`, has a small bundle of its own.
const [command, file = ""] = process.argv.slice(2);
require(command === "run" && /^[^-].*\.glbc$/.test(file) ? "./run-bytecode.js" : "./all-commands.js");
