/** Globals, locals of `pre` and modules that nothing uses. Scopes are ignored, so any use of a name keeps it. */
import { type Declaration, metaValues } from "../../../compiler/front-ends/krl/ast.js";
import { nodesIn, nodesOfType } from "../../events/syntax.js";
import type { RulesLint } from "./flow.js";

function countNames(part: unknown): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { value } of nodesOfType(part, "Identifier")) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** A declaration may be there only to log, or to call a module. */
const mayHaveEffect = ({ right }: Declaration): boolean =>
  nodesIn(right).some(
    (node) =>
      (node.type === "Identifier" && node.value === "klog") ||
      (node.type === "Application" && node.callee.type === "DomainIdentifier" && node.callee.domain !== "event"),
  );

export const unusedNames: RulesLint = (subject, ruleset, file) => {
  const report = (declarations: Declaration[], scope: unknown, hint: string) => {
    if (declarations.length === 0) return;
    const counts = countNames(scope);
    for (const declaration of declarations) {
      const { value: name, loc } = declaration.left;
      if (!name.startsWith("_") && counts.get(name) === countNames(declaration).get(name))
        subject.warning("UNUSED_VARIABLE", `nothing uses "${name}"`, file, loc, hint);
    }
  };
  report(ruleset.global, ruleset, 'delete it; if the host queries it, name it after "shares", in meta');
  for (const rule of ruleset.rules) {
    const idle = rule.prelude.filter((declaration) => !mayHaveEffect(declaration));
    report(idle, rule, "use it or delete it");
  }
  const domains = new Set(nodesOfType(ruleset, "DomainIdentifier").map(({ domain }) => domain));
  for (const { alias } of metaValues(ruleset, "use")) {
    if (!alias || domains.has(alias.value)) continue;
    const hint = `call it, as in ${alias.value}:name(), or delete it`;
    subject.warning("UNUSED_MODULE", `no rule uses the module ${alias.value}`, file, alias.loc, hint);
  }
};
