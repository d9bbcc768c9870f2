/** Variables that nothing reads. */

import type { Node } from "../../compiler/genson/nodes.js";
import { isColumn } from "../../compiler/genson/records.js";
import type { Scope, VariableBinding } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import type { Facts } from "../../compiler/resolve/facts.js";
import { isParameter } from "../../compiler/resolve/parameters.js";
import type { Lint } from "./subject.js";

/** The host reads props and what a sample leaves in the top-level variables, and it sets each `extern`. A column is written out. */
function isForHost(variable: VariableBinding, facts: Facts): boolean {
  const { declaration, owner } = variable;
  if (!declaration) return false;
  return Boolean(
    isColumn(variable) ||
      declaration.public ||
      declaration.extern ||
      (!owner.parent && facts.variable(variable).writes.length > 0),
  );
}

export const unusedVariables: Lint = (subject) => {
  const { facts } = subject.analysis;
  const read = new Set<VariableBinding>();
  const echoes = new Set<Node>();
  for (const { scopes, format } of subject.grammars) {
    // `$p=#name` is an assignment and then a read, but it would print the same without the variable.
    walk(scopes.module, (node) => {
      if (node.type !== "sequence" || format !== "genlang") return;
      const [first, second] = node.items;
      if (first?.type === "set" && first.loc.start === second?.loc.start) echoes.add(second);
    });
  }
  for (const [node, meaning] of facts.meanings)
    if (meaning.kind === "variable" && !echoes.has(node)) read.add(meaning.variable);
  // A name in a pattern says what an argument is. The top level of a library is there for other files.
  const isChecked = (scope: Scope) =>
    scope.parent ? !("req" in scope.node) : scope === facts.root && scope.scopes.module.items.length > 0;

  for (const { scopes, format, reporter } of subject.grammars) {
    for (const scope of scopes.all.values()) {
      if (!isChecked(scope)) continue;
      const variables = [...scope.variables.values()];
      // One Tracery symbol may become several variables, which share its place.
      const settled = new Set(variables.filter((variable) => read.has(variable)).map(({ loc }) => loc.start));
      for (const variable of variables) {
        const { name, loc } = variable;
        if (read.has(variable) || (format === "tracery" ? settled.has(loc.start) : isForHost(variable, facts)))
          continue;
        settled.add(loc.start);
        const [message, hint] =
          format === "tracery"
            ? [`nothing reads what is pushed onto "${name}"`, "delete the action, or check the spelling of the tag"]
            : isParameter(variable)
              ? [`nothing reads the parameter $${name}`, "use it, or remove it here and from each call"]
              : [`nothing reads $${name}`, "delete it; if the host reads it, declare it under #prop"];
        subject.warning("UNUSED_VARIABLE", message, reporter.file, loc, hint);
      }
    }
  }
};
