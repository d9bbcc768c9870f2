import type { Command } from "commander";
import { Failure } from "../../node/errors.js";
import { decodeSource } from "../../node/files/decode.js";
import { displayName, readBytes } from "../../node/files/read.js";
import { printOutput } from "../../node/files/standard-output.js";
import { printable } from "../../tools/display.js";
import { readSuite } from "../../tools/testing/suite.js";
import { parseEncoding } from "../options.js";
import { formatFinding } from "../terminal/diagnostics.js";
import { printDiagnostics, rememberSource } from "../terminal/report.js";
import { painterFor, printError } from "../terminal/streams.js";
import { optionReaderFor } from "../test-options.js";

interface Flags {
  only?: string;
  encoding?: string;
}

interface Tally {
  passed: number;
  failed: number;
}

const EXAMPLES = `
A test is a heading, an input fence and assertion fences:
  ## Test: a fair coin
  \`\`\`genlang
  #(heads|tails)
  \`\`\`
  \`\`\`odds
  1/2 "heads"
  1/2 "tails"
  \`\`\`

Examples:
  genvm test quests.md               run the tests in one file
  genvm test *.md --only reward      those with "reward" in their names`;

async function testFile(path: string, { only = "", encoding }: Flags, tally: Tally): Promise<void> {
  const name = displayName(path);
  const text = decodeSource(readBytes(path), name, encoding);
  const { tests, faults } = readSuite(text, name, optionReaderFor(path));
  if (tests.length + faults.length === 0) {
    const hint = 'a test is a heading such as "## Test: a name", an input fence and assertion fences';
    throw new Failure("NO_TESTS", `${name} holds no test`, { hint });
  }
  rememberSource(name, text);
  await printDiagnostics(faults);
  tally.failed += faults.length;
  const paint = painterFor(2);
  for (const test of tests.filter((test) => test.name.includes(only))) {
    const finding = await test.run();
    tally[finding ? "failed" : "passed"] += 1;
    if (finding)
      printError(`${paint("error", "FAIL")} ${printable(test.name)}\n${await formatFinding(finding, text, paint)}\n`);
  }
}

async function test(paths: string[], flags: Flags): Promise<void> {
  const tally = { passed: 0, failed: 0 };
  for (const path of paths) {
    try {
      await testFile(path, flags, tally);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      await printDiagnostics([error.diagnostic]);
      tally.failed += 1;
    }
  }
  if (tally.passed + tally.failed === 0) throw new Failure("NO_TESTS", `no test has "${flags.only}" in its name`);
  if (tally.failed > 0) process.exitCode = 1;
  printOutput(`${tally.passed} passed, ${tally.failed} failed\n`);
}

export function define(command: Command): void {
  command
    .description("Run the tests in Markdown files, on both engines and with the optimiser on and off.")
    .argument("<files...>", "Markdown files; - is standard input")
    .option("--only <words>", "run only the tests whose names hold these words")
    .option("--encoding <name>", "the encoding of files that are not Unicode, such as gbk", parseEncoding)
    .addHelpText("after", EXAMPLES)
    .action(test);
}
