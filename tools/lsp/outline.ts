import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import type { Binding, Scope } from "../../compiler/genson/scope.js";
import { cached } from "../../compiler/resolve/facts.js";
import type { Page } from "./page.js";
import { rangeOf } from "./positions.js";

const KINDS: Record<Binding["kind"], SymbolKind> = {
  generator: SymbolKind.Class,
  table: SymbolKind.Struct,
  variable: SymbolKind.Variable,
  matcher: SymbolKind.Function,
  function: SymbolKind.Function,
  domain: SymbolKind.Enum,
  import: SymbolKind.Module,
};

/** Each declaration, under the generator that encloses it. Plain lines and the names in patterns are left out. */
export function outlineOf({ file, occurrences, unit }: Page): DocumentSymbol[] {
  const members = new Map<Scope, DocumentSymbol[]>();
  const within = (scope: Scope) => cached(members, scope, () => []);
  for (const occurrence of occurrences) {
    const { binding, isDeclaration } = occurrence;
    const { kind, name, owner, loc } = binding;
    if (!isDeclaration || "req" in owner.node || (kind === "generator" && !binding.scope) || !name.trim()) continue;
    within(owner.enclosingGenerator).push({
      name: kind === "variable" ? `$${name}` : name,
      kind: KINDS[kind],
      range: rangeOf(file, loc),
      selectionRange: rangeOf(file, occurrence),
      ...(kind === "generator" && binding.scope && { children: within(binding.scope) }),
    });
  }
  return within(unit.scopes.top);
}
