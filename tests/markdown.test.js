// Runs the tests in every Markdown file under tests/, and the examples in the manual.
// MARKDOWN=WORD keeps only the files whose paths hold WORD.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { formatFinding } from "../cli/terminal/diagnostics.js";
import { optionReaderFor } from "../cli/test-options.js";
import { readSuite } from "../tools/testing/suite.js";

const root = join(import.meta.dirname, "..");

function markdownUnder(folder) {
  const names = existsSync(join(root, folder)) ? readdirSync(join(root, folder), { recursive: true }) : [];
  return names.filter((name) => name.endsWith(".md")).map((name) => join(folder, name));
}

const testFiles = markdownUnder("tests").filter((name) => !name.startsWith(join("tests", "fixtures")));
const manual = [...markdownUnder("docs"), "README.md"].filter((name) => existsSync(join(root, name)));

for (const name of [...testFiles, ...manual].filter((name) => name.includes(process.env.MARKDOWN ?? "")).sort()) {
  const text = readFileSync(join(root, name), "utf8");
  const { tests, faults } = readSuite(text, name, optionReaderFor(join(root, name)));
  const test = suite(name);
  const fail = async (findings) => {
    const shown = await Promise.all(findings.map((finding) => formatFinding(finding, text)));
    assert.unreachable(`\n${shown.join("")}`);
  };

  if (faults.length > 0) test("is well formed", () => fail(faults.map((diagnostic) => ({ diagnostic }))));
  else if (tests.length === 0 && testFiles.includes(name))
    test("holds a test", () => assert.unreachable("it holds none"));
  for (const { name, run } of tests) {
    test(name, async () => {
      const finding = await run();
      if (finding) await fail([finding]);
    });
  }
  test.run();
}
