import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import { isColumn } from "../../compiler/genson/records.js";
import type { Scope, TableBinding } from "../../compiler/genson/scope.js";
import { cached } from "../../compiler/resolve/facts.js";
import { signatureOf } from "./calls.js";
import type { Named } from "./columns.js";
import type { Page } from "./page.js";
import { rangeOf } from "./positions.js";
import { namesRecord, recordTypeOf } from "./records.js";
import { rulesetOutline } from "./rulesets.js";

const KINDS: Record<Named["kind"], SymbolKind> = {
  generator: SymbolKind.Class,
  table: SymbolKind.Struct,
  column: SymbolKind.Field,
  variable: SymbolKind.Variable,
  matcher: SymbolKind.Function,
  function: SymbolKind.Function,
  domain: SymbolKind.Enum,
  import: SymbolKind.Module,
};

/** Each declaration, under the generator or table that encloses it. Plain lines and the names in patterns are left out. */
export function outlineOf(page: Page): DocumentSymbol[] {
  if (page.isRuleset) return rulesetOutline(page.file);
  const { analysis, file, occurrences, unit } = page;
  const members = new Map<Scope | TableBinding, DocumentSymbol[]>();
  const within = (scope: Scope | TableBinding) => cached(members, scope, () => []);
  for (const occurrence of occurrences) {
    const { binding, isDeclaration } = occurrence;
    const { kind, name, owner, loc } = binding;
    if (!isDeclaration || "req" in owner.node || (kind === "generator" && !binding.scope) || !name.trim()) continue;
    const isField = kind === "variable" && isColumn(binding);
    const detail = isField
      ? recordTypeOf(analysis.facts, binding)
      : kind === "generator" && signatureOf(analysis, binding);
    within(kind === "column" ? binding.table : owner.enclosingGenerator).push({
      name: kind === "variable" ? `$${name}` : name,
      kind: KINDS[isField ? "column" : namesRecord(binding) ? "table" : kind],
      ...(detail && { detail }),
      range: rangeOf(file, kind === "column" ? occurrence : loc),
      selectionRange: rangeOf(file, occurrence),
      ...(kind === "generator" && binding.scope && { children: within(binding.scope) }),
      ...(kind === "table" && { children: within(binding) }),
    });
  }
  return within(unit.scopes.top);
}
