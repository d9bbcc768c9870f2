/** `$gold = gold + 5` within a generator declares a new variable, where an assignment was likely meant. */
import type { Var } from "../../genson/nodes.js";
import type { Scope, VariableBinding } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import type { Facts } from "../facts.js";
import { isParameter } from "../parameters.js";

/** `$p=#name` in text binds for its own line, and is no declaration that the author wrote. */
const isInlineBinding = ({ loc }: Var, source: string): boolean => source.startsWith("=#", loc.end);

function hiddenBy({ name, owner }: VariableBinding): VariableBinding | undefined {
  let scope = owner.parent;
  while (scope && !scope.variables.has(name)) scope = scope.parent;
  return scope?.variables.get(name);
}

function reads(facts: Facts, { value }: Var, variable: VariableBinding): boolean {
  let found = false;
  if (!value) return found;
  walk(value, (node) => {
    const meaning = node.type === "ref" ? facts.meanings.get(node) : undefined;
    found ||= meaning?.kind === "variable" && meaning.variable === variable;
  });
  return found;
}

export function warnOfShadowedVariables(facts: Facts, scope: Scope): void {
  const reporter = facts.reporter(scope);
  for (const variable of scope.variables.values()) {
    const { declaration, name, loc } = variable;
    const hidden = declaration && !isParameter(variable) && hiddenBy(variable);
    if (!hidden || isInlineBinding(declaration, reporter.file.text)) continue;
    const isOnce = hidden.declaration?.once;
    const isInput = facts.isInput(hidden) && !declaration.extern;
    if (!isOnce && !isInput && !reads(facts, declaration, hidden)) continue;
    const kind = isOnce ? "the once variable" : isInput ? "the input" : "the one";
    const message = `this declares a new $${name}, so ${kind} on line ${reporter.file.span(hidden.loc).line} is hidden and does not change`;
    const written = /^[^=＝]*[=＝]\s*(.{1,60})$/.exec(reporter.file.text.slice(loc.start, loc.end))?.[1] ?? "…";
    const hint = `to assign, write ${name} = ${written} under "#before" or in "#{…}"; otherwise rename this one`;
    reporter.warning("SHADOWED_VARIABLE", message, loc, hidden.declaration?.const ? "rename this one" : hint);
  }
}
