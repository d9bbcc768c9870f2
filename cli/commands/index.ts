import type { CommandEntry } from "../main.js";

/** Every command, in the order of `--help`. Only the one that is called is loaded, which keeps start-up short. */
export const COMMANDS: CommandEntry[] = [
  { name: "run", summary: "generate samples", load: () => import("./run.js") },
  { name: "signal", summary: "send events to a ruleset", load: () => import("./signal.js") },
  { name: "build", summary: "compile a grammar to bytecode", load: () => import("./build.js") },
  { name: "check", summary: "find the faults in grammars", load: () => import("./check.js") },
  { name: "count", summary: "count the ways a grammar can run", load: () => import("./count.js") },
  { name: "odds", summary: "show the likeliest texts and their odds", load: () => import("./odds.js") },
  { name: "list", summary: "write every way once", load: () => import("./list.js") },
  { name: "test", summary: "run the tests in Markdown files", load: () => import("./test.js") },
  { name: "query", summary: "search grammars by their structure", load: () => import("./query.js") },
  { name: "bench", summary: "measure how fast a grammar runs", load: () => import("./bench.js") },
  { name: "convert", summary: "print Tracery or Genson as GenLang", load: () => import("./convert.js") },
  { name: "lsp", summary: "serve an editor", load: () => import("./lsp.js") },
  { name: "play", summary: "try grammars in a browser", load: () => import("./play.js") },
];
