/** KRL's `+` joins whatever is not two numbers as text, and both an unset variable and a capture are such things. */
import type {
  EventExpression,
  Expression,
  PersistentVariableAssignment,
  Rule,
} from "../../../compiler/front-ends/krl/ast.js";
import { nodesOfType } from "../../events/syntax.js";
import { boundNames, type RulesLint } from "./flow.js";

const isEntity = (syntax: Expression, name: string): boolean =>
  syntax.type === "DomainIdentifier" && syntax.domain === "ent" && syntax.value === name;

/** The part of `ent:n := ent:n + 1` or `ent:list := ent:list.append(x)` that builds on the old value as it is. */
function growth({ left, path_expression: path, right }: PersistentVariableAssignment) {
  const isOld = (syntax: Expression): boolean =>
    path ? syntax.type === "MemberExpression" && isEntity(syntax.object, left.value) : isEntity(syntax, left.value);
  const oldIn = (syntax: Expression): Expression | undefined => {
    if (syntax.type === "InfixOperator" && syntax.op === "+") return oldIn(syntax.left) ?? oldIn(syntax.right);
    return isOld(syntax) ? syntax : undefined;
  };
  if (right.type === "InfixOperator") {
    const old = oldIn(right);
    return old && { old, result: 'the text "null…"', start: isText(right) ? '""' : "0" };
  }
  const callee = right.type === "Application" ? right.callee : undefined;
  if (callee?.type !== "MemberExpression" || callee.method !== "dot") return undefined;
  const appends = callee.property.value === "append" && isOld(callee.object);
  return appends ? { old: callee.object, result: "the list [null, …]", start: "[]" } : undefined;
}

function isText(syntax: Expression): boolean {
  if (syntax.type === "InfixOperator") return syntax.op === "+" && (isText(syntax.left) || isText(syntax.right));
  return syntax.type === "String" || syntax.type === "Chevron";
}

/** Any other assignment may give the variable its first value, but an empty map gives none to its members. */
const mayStart = (assignment: PersistentVariableAssignment): boolean =>
  !growth(assignment) && !(assignment.right.type === "Map" && assignment.right.value.length === 0);

export const unstartedVariables: RulesLint = (subject, ruleset, file) => {
  const assignments = nodesOfType(ruleset, "PersistentVariableAssignment");
  const started = new Set(assignments.filter(mayStart).map(({ left }) => left.value));
  for (const assignment of assignments) {
    const found = !started.has(assignment.left.value) && growth(assignment);
    if (!found) continue;
    const { old, result, start } = found;
    const written = file.text.slice(old.loc.start, old.loc.end);
    const message = `${written} starts as null, so this gives ${result}`;
    subject.warning("UNSET_VARIABLE", message, file, old.loc, `write ${written}.defaultsTo(${start})`);
  }
};

/** What each capturing group holds, up to its first parenthesis. An escape or a class is matched only to be passed over. */
const GROUP = /\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?<\w+>|(?!\?))((?:\\.|\[(?:\\.|[^\]\\])*\]|[^()])*)/gs;
const DIGITS = /^(?=.*(\\d|0-9))(\\[d.]|[-+*?.,{}[\]\d])+$/;

function numericCaptures({ event_attrs: attributes, setting }: EventExpression): string[] {
  const groups = attributes.flatMap(({ value }) => [...value.value.matchAll(GROUP)].flatMap((match) => match[1] ?? []));
  return setting.filter((_, i) => DIGITS.test(groups[i] ?? "")).map(({ value }) => value);
}

function capturedNumbers({ select, ...rest }: Rule): Set<string> {
  const hidden = boundNames(rest);
  const names = nodesOfType(select, "EventExpression").flatMap(numericCaptures);
  return new Set(names.filter((name) => !hidden.has(name)));
}

export const capturesAsNumbers: RulesLint = (subject, ruleset, file) => {
  for (const rule of ruleset.rules) {
    const captured = capturedNumbers(rule);
    if (captured.size === 0) continue;
    const operations = nodesOfType(rule, "InfixOperator");
    // In `n + m + " coins"`, joining may be what the first + is for.
    const joined = new Set(operations.filter(isText).flatMap((each) => nodesOfType(each.left, "InfixOperator")));
    for (const operation of operations) {
      const { op, left, right } = operation;
      const capture = [left, right].find((side) => side.type === "Identifier" && captured.has(side.value));
      if (capture?.type !== "Identifier") continue;
      const adds = op === "+" && !isText(operation) && !joined.has(operation);
      const compares = ["==", "!=", "eq", "neq"].includes(op) && [left.type, right.type].includes("Number");
      if (!adds && !compares) continue;
      const outcome = adds ? "+ joins it and does not add" : "it never equals a number";
      const hint = `write ${capture.value}.as("Number")`;
      subject.warning("TEXT_AS_NUMBER", `the capture ${capture.value} is text, so ${outcome}`, file, capture.loc, hint);
    }
  }
};
