/** A postlude changes nothing but by `:=`, so `ent:list.append(x)` and `total = total + 1` are work thrown away. */
import type { Expression } from "../../../compiler/front-ends/krl/ast.js";
import { LIBRARY } from "../../../compiler/front-ends/krl/library.js";
import { nodesIn, nodesOfType } from "../../events/syntax.js";
import type { RulesLint } from "./flow.js";

/** Whether it calls nothing but operators, and none that logs or is given a function by name. */
function isPure(expression: Expression, functions: Set<string>): boolean {
  return nodesIn(expression).every((node) => {
    if (node.type === "Identifier") return node.value !== "klog" && !functions.has(node.value);
    if (node.type === "DomainIdentifier") return node.domain === "ent" || node.domain === "event";
    if (node.type !== "Application") return true;
    const callee = node.callee.type === "MemberExpression" ? node.callee.property : node.callee;
    if (callee.type !== "Identifier") return callee.type === "DomainIdentifier";
    return LIBRARY.has(callee.value) && !(callee.value === "defaultsTo" && node.args.args.length > 1);
  });
}

export const lostValues: RulesLint = (subject, ruleset, file) => {
  const declared = nodesOfType(ruleset, "Declaration").filter(({ right }) => right.type === "Function");
  const functions = new Set(declared.map(({ left }) => left.value));
  for (const { postlude } of ruleset.rules) {
    const statements = [postlude?.fired, postlude?.notfired, postlude?.always].flatMap((each) => each ?? []);
    const names = nodesOfType(statements, "Identifier");
    for (const guarded of statements) {
      const statement = guarded.type === "GuardCondition" ? guarded.statement : guarded;
      if (statement.type === "ExpressionStatement" && isPure(statement.expression, functions)) {
        const [entity] = nodesOfType(statement, "DomainIdentifier").filter(({ domain }) => domain === "ent");
        const hint = `a value never changes; keep the new one with ent:${entity?.value ?? "name"} := …`;
        subject.warning("LOST_VALUE", "this works out a value, and nothing keeps it", file, statement.loc, hint);
      } else if (statement.type === "Declaration" && isPure(statement.right, functions)) {
        const { value: name, loc } = statement.left;
        const isOutside = ({ start }: typeof loc) => start < guarded.loc.start || start >= guarded.loc.end;
        if (name.startsWith("_") || names.some((use) => use.value === name && isOutside(use.loc))) continue;
        const hint = `to keep it for later events, write ent:${name} := …`;
        subject.warning("LOST_VALUE", `this "${name}" ends with the rule, and nothing uses it`, file, loc, hint);
      }
    }
  }
};
