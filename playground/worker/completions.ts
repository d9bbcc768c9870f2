/** Asks the language server's completion, and gives its answer in offsets. */
import { complete } from "../../tools/lsp/completion.js";
import { pagesOf } from "../../tools/lsp/page.js";
import { offsetOf } from "../../tools/lsp/positions.js";
import type { Project } from "../../tools/project.js";
import { analyzeProject } from "./project.js";

export interface Completions {
  /** The text that each option replaces. */
  from: number;
  to: number;
  options: { label: string; displayLabel: string; detail?: string; sortText?: string; apply: string }[];
  isIncomplete: boolean;
}

export function completions({ project, offset }: { project: Project; offset: number }): Completions {
  const [page] = pagesOf(analyzeProject(project));
  const { items, isIncomplete } = complete(page, offset);
  const found: Completions = { from: offset, to: offset, options: [], isIncomplete };
  for (const { label, filterText = label, detail, sortText, textEdit } of items) {
    if (!textEdit || !("range" in textEdit)) continue;
    found.from = offsetOf(page.file, textEdit.range.start);
    found.to = offsetOf(page.file, textEdit.range.end);
    found.options.push({ label: filterText, displayLabel: label, detail, sortText, apply: textEdit.newText });
  }
  return found;
}
