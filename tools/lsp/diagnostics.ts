import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver";
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import { check } from "../lint/index.js";
import type { Page } from "./page.js";
import { rangeOf } from "./positions.js";
import type { Workspace } from "./workspace.js";

const IDLE = /^UNUSED_|^UNREACHABLE|^NEVER_DRAWN$/;

/** An import is relative to its file, so it cannot be called wrong in a document that has no folder. */
const UNCHECKED: Omit<Diagnostic, "range"> = {
  severity: DiagnosticSeverity.Information,
  code: "IMPORT_UNCHECKED",
  source: "genvm",
  message: "this import is checked once the document is saved in a folder",
};

/** What `genvm check` finds in one file. The first error of each file that it imports is shown at an import. */
export function diagnosticsOf({ analysis, file, unit }: Page, workspace: Workspace): Diagnostic[] {
  const { ignore } = workspace.settings;
  const { imports } = unit.scopes;
  const shown = new Set<string>();
  return check(analysis, { ignore }).flatMap(({ code, severity, message, span, hint }) => {
    const isElsewhere = span !== undefined && span.file !== file.name;
    if (isElsewhere && (severity !== "error" || shown.size === shown.add(span.file).size)) return [];
    const importOf = (filename: string) =>
      imports.find(({ module }) => module && analysis.facts.reporter(module).file.name === filename) ?? imports[0];
    const loc = isElsewhere ? importOf(span.file)?.loc : span;
    const range = rangeOf(file, loc ?? { start: 0, end: 0 });
    const isOfFile = () =>
      imports.some(({ node }) => node.loc.start === span?.start && !node.path.startsWith(FAKER_PREFIX));
    if (code === "IMPORT_ERROR" && !isElsewhere && isOfFile() && !workspace.placeOf(file.name))
      return { ...UNCHECKED, range };
    return {
      range,
      severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      code,
      source: "genvm",
      message: (isElsewhere ? `${span.file}:${span.line}: ` : "") + message + (hint ? `\n${hint}` : ""),
      ...(IDLE.test(code) && { tags: [DiagnosticTag.Unnecessary] }),
    };
  });
}
