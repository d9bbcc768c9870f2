import * as assert from "uvu/assert";
import { parseKrl } from "../../compiler/front-ends/krl/parse.js";
import { Reporter, SourceFile } from "../../compiler/source.js";

export function parse(source) {
  const reporter = new Reporter(new SourceFile("test.krl", source));
  return { tree: parseKrl(reporter), diagnostics: reporter.diagnostics };
}

export const withoutPlaces = (tree) =>
  JSON.parse(JSON.stringify(tree, (key, value) => (key === "loc" ? undefined : value)));

export function rulesetOf(source) {
  const { tree, diagnostics } = parse(source);
  assert.equal(diagnostics, [], source);
  return withoutPlaces(tree);
}

export const globalsOf = (source) => rulesetOf(`ruleset t { global { ${source} } }`).global;
export const expressionOf = (source) => globalsOf(`it = ${source}`)[0].right;
export const ruleOf = (body) => rulesetOf(`ruleset t { rule r { ${body} } }`).rules[0];
export const eventOf = (source) => ruleOf(`select when ${source}`).select.event;

export const id = (value) => ({ type: "Identifier", value });
export const string = (value) => ({ type: "String", value });
export const number = (value) => ({ type: "Number", value });
export const keyword = (value) => ({ type: "Keyword", value });
export const qualified = (domain, value) => ({ type: "DomainIdentifier", value, domain });
export const infix = (left, op, right) => ({ type: "InfixOperator", op, left, right });
export const member = (object, method, property) => ({ type: "MemberExpression", object, property, method });
export const call = (callee, ...args) => ({ type: "Application", callee, args: { type: "Arguments", args } });
export const declaration = (name, right) => ({ type: "Declaration", op: "=", left: id(name), right });
export const statement = (expression) => ({ type: "ExpressionStatement", expression });
export const operator = (op, ...args) => ({ type: "EventOperator", op, args });

export const event = (domain, type, more) => ({
  type: "EventExpression",
  event_domain: id(domain),
  event_type: id(type),
  event_attrs: [],
  where: null,
  setting: [],
  aggregator: null,
  ...more,
});

export const action = (name, more) => ({
  type: "Action",
  label: null,
  action: id(name),
  args: [],
  setting: null,
  with: [],
  ...more,
});

/** Every node of a tree, each with the one that holds it. */
export function* nodesOf(value, holder) {
  if (typeof value !== "object" || value === null) return;
  if (value.type) yield [value, holder];
  for (const part of Object.values(value)) yield* nodesOf(part, value.type ? value : holder);
}
