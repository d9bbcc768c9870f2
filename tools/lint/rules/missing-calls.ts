/** Without its parentheses a function is a value that counts as true, and an operator is the key of a map. */
import type { Expression, Node } from "../../../compiler/front-ends/krl/ast.js";
import { LIBRARY } from "../../../compiler/front-ends/krl/library.js";
import { nodesIn, nodesOfType } from "../../events/syntax.js";
import { boundNames, type RulesLint } from "./flow.js";

/** The parts of a node that are tested, computed with, printed or stored, which is of no use with a function. */
function dataIn(node: Node): (Expression | string | null)[] {
  if (node.type === "InfixOperator")
    return node.op === "||" || node.op === "&&" ? [node.left] : [node.left, node.right];
  if (node.type === "UnaryOperator") return [node.arg];
  if (node.type === "ConditionalExpression") return [node.test];
  if (node.type === "Chevron") return node.value;
  if (node.type === "ActionBlock" || node.type === "GuardCondition") return [node.condition];
  if (node.type === "EventExpression") return [node.where];
  if (node.type === "PersistentVariableAssignment") return [node.right];
  if (node.type === "ScheduleEventStatement") return ["at" in node ? node.at : node.timespec];
  if (node.type === "Action" && node.action.value === "send_directive")
    return node.args.flatMap((argument) => (argument.type === "Map" ? argument.value.map(({ value }) => value) : []));
  return [];
}

export const missingCalls: RulesLint = (subject, ruleset, file) => {
  const functions = new Set(
    ruleset.global.filter(({ right }) => right.type === "Function").map(({ left }) => left.value),
  );
  const keys = new Set(nodesOfType(ruleset, "MapKeyValuePair").map(({ key }) => key.value));
  for (const part of [...ruleset.global.map(({ right }) => right), ...ruleset.rules]) {
    const hidden = boundNames(part);
    const nodes = nodesIn(part);
    for (const used of nodes.flatMap(dataIn)) {
      if (!used || typeof used === "string") continue;
      const isOwn = used.type === "Identifier" && functions.has(used.value) && !hidden.has(used.value);
      const isBuiltIn =
        used.type === "DomainIdentifier" && LIBRARY.get(`${used.domain}:${used.value}`)?.role === "function";
      if (!isOwn && !isBuiltIn) continue;
      const name = file.text.slice(used.loc.start, used.loc.end);
      subject.warning(
        "MISSING_CALL",
        `${name} is a function, and this does not call it`,
        file,
        used.loc,
        `write ${name}()`,
      );
    }
    const callees = new Set(nodes.map((node) => node.type === "Application" && node.callee));
    for (const node of nodes) {
      if (node.type !== "MemberExpression" || node.method !== "dot" || callees.has(node)) continue;
      const { value: name, loc } = node.property;
      const isAttribute = node.object.type === "DomainIdentifier" && node.object.domain === "event";
      if (LIBRARY.get(name)?.role !== "function" || keys.has(name) || isAttribute) continue;
      const hint = `write .${name}(), or {"${name}"} if the key is meant`;
      subject.warning("MISSING_CALL", `this reads the key "${name}", and does not call the operator`, file, loc, hint);
    }
  }
};
