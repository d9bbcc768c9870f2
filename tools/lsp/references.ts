import type { Location } from "vscode-languageserver";
import type { Named } from "./columns.js";
import type { Occurrence } from "./occurrences.js";
import { identityOf, type Page } from "./page.js";
import { rangeOf } from "./positions.js";
import type { Workspace } from "./workspace.js";

/** Makes a test of whether an occurrence in any program names what `binding` does in that of `page`. */
export function naming({ analysis }: Page, binding: Named): (page: Page, occurrence: Occurrence) => boolean {
  const identity = identityOf(analysis, binding);
  return (page, { binding: other }) => other.name === binding.name && identityOf(page.analysis, other) === identity;
}

/** The programs that can see a name. */
export function programsSeeing(workspace: Workspace, { analysis, file }: Page, binding: Named): Page[][] {
  if (analysis.facts.suppliers.has(binding.owner.scopes)) return [workspace.program(file.name)];
  const programs = workspace.programsWith(analysis.facts.reporter(binding.owner).file.name);
  return programs.some(([root]) => root.file.name === file.name)
    ? programs
    : [...programs, workspace.program(file.name)];
}

/** Each file of the programs, once. */
export const distinctPages = (programs: Page[][]): Page[] => [
  ...new Map(
    programs
      .flat()
      .filter(({ unit }) => !unit.supplier)
      .map((page) => [page.file.name, page]),
  ).values(),
];

/** From an import's own line it leads to the imported file. A locale of Faker is no file, so nothing leads there. */
export function definitionOf(
  workspace: Workspace,
  program: Page[],
  { binding, isDeclaration }: Occurrence,
): Location | undefined {
  const module = isDeclaration && binding.kind === "import" ? binding.module : undefined;
  const { file, occurrences, unit } = program.find(
    ({ unit }) => unit.scopes === (module ?? binding.owner).scopes,
  ) as Page;
  if (unit.supplier) return undefined;
  const name = occurrences.find((occurrence) => occurrence.binding === binding && occurrence.isDeclaration);
  return {
    uri: workspace.uriOf(file.name),
    range: rangeOf(file, module ? { start: 0, end: 0 } : (name ?? binding.loc)),
  };
}

export function referencesTo(workspace: Workspace, from: Page, binding: Named, withDeclaration: boolean): Location[] {
  const isNaming = naming(from, binding);
  return distinctPages(programsSeeing(workspace, from, binding)).flatMap((page) =>
    page.occurrences
      .filter((occurrence) => isNaming(page, occurrence) && (withDeclaration || !occurrence.isDeclaration))
      .map((occurrence) => ({ uri: workspace.uriOf(page.file.name), range: rangeOf(page.file, occurrence) })),
  );
}
