/** A Markdown file as a list of tests. `genvm test` and the project's own test run both use it. */

import { Refusal } from "../../compiler/refusal.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { readCases, type TestCase } from "./cases.js";
import { TestFailure } from "./failure.js";
import type { OptionReader } from "./options.js";
import { runCase } from "./run-case.js";

/** Why a test failed. */
export interface Finding {
  diagnostic: Diagnostic;
  details?: string;
}

export interface Suite {
  tests: { name: string; run(): Promise<Finding | undefined> }[];
  /** What is malformed in the file. A test with such a fault is not among `tests`. */
  faults: Diagnostic[];
}

async function attempt(test: TestCase, file: SourceFile): Promise<Finding | undefined> {
  try {
    await runCase(test);
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { code, message, loc, hint } = error;
    const details = error instanceof TestFailure ? error.details : undefined;
    return { diagnostic: { code, severity: "error", message, span: file.span(loc), hint }, details };
  }
}

/** Diagnostics call the file `name`. */
export function readSuite(text: string, name: string, readOptions: OptionReader): Suite {
  const reporter = new Reporter(new SourceFile(name, text));
  const tests = readCases(reporter, readOptions).map((test) => ({
    name: test.name,
    run: () => attempt(test, reporter.file),
  }));
  return { tests, faults: reporter.diagnostics.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)) };
}
