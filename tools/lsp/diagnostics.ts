import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver";
import { check } from "../lint/index.js";
import type { Page } from "./page.js";
import { rangeOf } from "./positions.js";
import type { Settings } from "./workspace.js";

const IDLE = /^UNUSED_|^UNREACHABLE|^NEVER_DRAWN$/;

/** What `genvm check` finds in one file. The first error of each file that it imports is shown at an import. */
export function diagnosticsOf({ analysis, file, unit }: Page, { ignore }: Settings): Diagnostic[] {
  const { imports } = unit.scopes;
  const shown = new Set<string>();
  return check(analysis, { ignore }).flatMap(({ code, severity, message, span, hint }) => {
    const isElsewhere = span !== undefined && span.file !== file.name;
    if (isElsewhere && (severity !== "error" || shown.size === shown.add(span.file).size)) return [];
    const importOf = (filename: string) =>
      imports.find(({ module }) => module && analysis.facts.reporter(module).file.name === filename) ?? imports[0];
    const loc = isElsewhere ? importOf(span.file)?.loc : span;
    return {
      range: rangeOf(file, loc ?? { start: 0, end: 0 }),
      severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      code,
      source: "genvm",
      message: (isElsewhere ? `${span.file}:${span.line}: ` : "") + message + (hint ? `\n${hint}` : ""),
      ...(IDLE.test(code) && { tags: [DiagnosticTag.Unnecessary] }),
    };
  });
}
