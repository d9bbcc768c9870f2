/** A Markdown file as a list of tests. `genvm test` and the project's own test run both use it. */

import { formatDiagnostic } from "../../cli/terminal/diagnostics.js";
import { type Painter, printable } from "../../cli/terminal/text.js";
import { Refusal } from "../../compiler/refusal.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { Failure } from "../../node/errors.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { readCases, type TestCase } from "./cases.js";
import { TestFailure } from "./failure.js";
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

async function attempt(test: TestCase, file: SourceFile, path: string): Promise<Finding | undefined> {
  try {
    await runCase(test, path);
    return undefined;
  } catch (error) {
    if (error instanceof Failure) return { diagnostic: { ...error.diagnostic, span: file.span(test.loc) } };
    if (!(error instanceof Refusal)) throw error;
    const { code, message, loc, hint } = error;
    const details = error instanceof TestFailure ? error.details : undefined;
    return { diagnostic: { code, severity: "error", message, span: file.span(loc), hint }, details };
  }
}

/** Diagnostics call the file `name`, and its tests find their imports from `path`. */
export function readSuite(text: string, name: string, path = name): Suite {
  const reporter = new Reporter(new SourceFile(name, text));
  const tests = readCases(reporter).map((test) => ({ name: test.name, run: () => attempt(test, reporter.file, path) }));
  return { tests, faults: reporter.diagnostics.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)) };
}

export async function formatFinding({ diagnostic, details }: Finding, text: string, paint?: Painter): Promise<string> {
  const indented = (details?.split("\n") ?? []).map((line) => `  ${printable(line)}\n`);
  return (await formatDiagnostic(diagnostic, text, paint)) + indented.join("");
}
