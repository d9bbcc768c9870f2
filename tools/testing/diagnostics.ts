/** Checks diagnostics against `warning` and `error` fences. */
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { TestCase } from "./cases.js";
import type { ExpectedDiagnostic } from "./expectations.js";
import { TestFailure } from "./failure.js";

const SHOWN_DIAGNOSTICS = 10;

function describe({ severity, code, message, span, hint }: Diagnostic): string {
  const place = span ? `${span.file}:${span.line}:${span.column}: ` : "";
  return `${place}${severity}[${code}]: ${message}${hint ? ` (${hint})` : ""}`;
}

function fits({ code, line, column, words = "" }: ExpectedDiagnostic, found: Diagnostic): boolean {
  return (
    code === found.code &&
    (line === undefined || line === found.span?.line) &&
    (column === undefined || column === found.span?.column) &&
    (found.message.includes(words) || (found.hint ?? "").includes(words))
  );
}

/** Points into the fence where the diagnostic arose, when it did in one. */
function unexpected(test: TestCase, found: Diagnostic, details?: string): TestFailure {
  const { severity, code, message, span, hint } = found;
  const fence = span && test.files.get(span.file);
  if (!fence) return new TestFailure(`unexpected ${describe(found)}`, test.loc, undefined, details);
  return new TestFailure(`unexpected ${severity}[${code}]: ${message}`, fence.locate(span), hint, details);
}

/** Each listed diagnostic must come. Unless an error is listed, no error may come, nor a warning with another code. */
export function checkDiagnostics(test: TestCase, found: Diagnostic[], details?: string): void {
  const { warning = [], error = [] } = test.expectations;
  const ofSeverity = (wanted: Diagnostic["severity"]) => found.filter(({ severity }) => severity === wanted);
  const [firstError] = ofSeverity("error");
  if (firstError && error.length === 0) throw unexpected(test, firstError, details);
  for (const severity of ["error", "warning"] as const) {
    const candidates = ofSeverity(severity);
    const missed = test.expectations[severity]?.find((expected) => !candidates.some((each) => fits(expected, each)));
    if (!missed) continue;
    const others = found.slice(0, SHOWN_DIAGNOSTICS).map(describe);
    const instead = others.length > 0 ? `These came:\n${others.join("\n")}` : undefined;
    throw new TestFailure(`no such ${severity} came`, missed.loc, undefined, instead);
  }
  const extra = ofSeverity("warning").find((each) => !warning.some(({ code }) => code === each.code));
  if (extra && error.length === 0) throw unexpected(test, extra);
}
