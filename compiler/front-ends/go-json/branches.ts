/** The steps that choose one list of steps: `if`, `switch` and `match`. */

import type { Node } from "../../genson/nodes.js";
import type { Json } from "../../json/parse.js";
import { readOf } from "./body.js";
import { Code } from "./code.js";
import { data } from "./names.js";
import type { Step } from "./step.js";
import { readSteps } from "./steps.js";
import { isName } from "./syntax.js";

export function readIf(step: Step): Node {
  const { code } = step;
  const branches: [Node, Node][] = [[step.condition("if"), code.run(step.steps("then"))]];
  for (const part of step.parts("elif", ["condition", "then"])) {
    branches.push([part.condition("condition"), code.run(part.steps("then"))]);
  }
  return code.first(branches, step.has("else") ? code.run(step.steps("else")) : undefined);
}

export function readSwitch(step: Step): Node {
  const { body, unit, code, json, path } = step;
  const subject = body.temporary(code);
  const setup = code.set(subject, code.library("string", step.value("switch")));
  const cases = new Map<string, Node>();
  unit.required(json, "cases");
  for (const { key, value } of unit.entries(json, "cases")) {
    if (cases.has(key.value)) unit.error("DUPLICATE_NAME", `there is already a case for "${key.value}"`, key.loc);
    cases.set(key.value, code.run(readSteps(body, value, `${path}.cases.${key.value}`)));
  }
  const otherwise = cases.get("default");
  cases.delete("default");
  const branches = Array.from(cases, ([key, steps]): [Node, Node] => [code.builtin("==", subject, key), steps]);
  return code.run([setup, code.first(branches, otherwise)]);
}

/** Adds what tests `subject` against a pattern and binds its names. A test that fails leaves by the label. */
function addPattern(step: Step, pattern: Json, subject: Node, label: string, items: Node[]): void {
  const { body, unit } = step;
  const code = new Code(pattern.loc);
  const demand = (test: Node) => items.push(code.when(code.builtin("not", test), code.exit(label)));
  if (pattern.kind === "array" || pattern.kind === "object") {
    const whole = body.temporary(code);
    const inner: [string | number, Json][] =
      pattern.kind === "array"
        ? [...pattern.items.entries()]
        : pattern.members.map(({ key, value }) => [key.value, value]);
    items.push(code.set(whole, subject));
    if (pattern.kind === "array") demand(code.library("match.list", whole, inner.length));
    else demand(code.library("match.map", whole, code.list(inner.map(([key]) => key))));
    for (const [key, part] of inner) addPattern(step, part, code.builtin("index", whole, key), label, items);
  } else if (pattern.value !== "_" && pattern.value !== "$_") {
    const name = pattern.kind === "string" && pattern.value.startsWith("$") ? pattern.value.slice(1) : "";
    if (isName(name)) items.push(code.set(readOf(code, body.declare({ name, loc: pattern.loc })), subject));
    else demand(code.library("==", subject, data(unit, pattern)));
  }
}

export function readMatch(step: Step): Node {
  const { body, unit, code, json } = step;
  const subject = body.temporary(code);
  const setup = code.set(subject, step.value("match"));
  const end = body.target("match").label;
  unit.required(json, "cases");
  const cases = step.parts("cases", ["pattern", "when", "then"]).map((part) =>
    body.scoped(() => {
      const { label } = body.target("case");
      const tests: Node[] = [];
      const pattern = unit.required(part.json, "pattern");
      if (pattern) addPattern(part, pattern, subject, label, tests);
      if (part.has("when")) tests.push(code.when(code.not(part.value("when")), code.exit(label)));
      return part.code.block(label, [...tests, ...part.steps("then"), code.exit(end)]);
    }),
  );
  return code.block(end, [setup, ...cases]);
}
