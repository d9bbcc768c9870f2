// Runs every `*.test.js` file in one process. Words on the command line keep only the paths that hold one of them.
// With --browser it runs the `*.browser.js` files instead, which need Chromium.
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { run } from "uvu/run";

const { values, positionals: words } = parseArgs({ options: { browser: { type: "boolean" } }, allowPositionals: true });
const ending = values.browser ? ".browser.js" : ".test.js";
const suites = readdirSync(import.meta.dirname, { recursive: true })
  .filter((name) => name.endsWith(ending) && (words.length === 0 || words.some((word) => name.includes(word))))
  .sort()
  .map((name) => ({ name, file: `${import.meta.dirname}/${name}` }));

// uvu keeps its totals to itself, so they are read from its report.
const totals = { Total: 0, Passed: 0 };
const write = process.stdout.write.bind(process.stdout);
process.stdout.write = (text, ...rest) => {
  const [, name, count] = /\n {2}(Total|Passed): +(\d+)/.exec(text) ?? [];
  if (name) totals[name] = Number(count);
  return write(text, ...rest);
};
process.on("exit", () => {
  write(`${totals.Passed} passed, ${totals.Total - totals.Passed} failed\n`);
  if (totals.Passed === 0 || totals.Passed < totals.Total) process.exitCode = 1;
});

await run(suites);
