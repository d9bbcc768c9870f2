/** Functions and actions that a ruleset defines. Each is one of go-json's closures. */
import type { Node } from "../../genson/nodes.js";
import { type Binding, readOf } from "../go-json/body.js";
import { closureOf } from "../go-json/closures.js";
import { Code, known } from "../go-json/code.js";
import { actionBlock } from "./actions.js";
import type { Declaration, DefAction, FunctionLiteral, Parameter, Statement } from "./ast.js";
import { expression } from "./expressions.js";
import { RulesBody } from "./unit.js";

/** Declares a name, and gives the step that sets it. Its value still sees any outer one of that name. */
export function declaration(body: RulesBody, { left, right, loc }: Declaration): Node {
  const code = new Code(loc);
  const value = expression(body, right, left.value);
  return code.set(
    readOf(code, body.provide(left.value, { kind: right.type === "Function" ? "func" : undefined })),
    value,
  );
}

export const statement = (body: RulesBody, syntax: Statement): Node =>
  syntax.type === "Declaration" ? declaration(body, syntax) : expression(body, syntax.expression);

/** Declares a parameter, and gives the steps that put its default in. A default sees the parameters before it. */
function parameter(body: RulesBody, { id, default: fallback, loc }: Parameter, bindings: Binding[]): Node[] {
  const code = new Code(loc);
  const value = fallback && expression(body, fallback);
  if (bindings.some(({ name }) => name === id.value))
    body.unit.error("DUPLICATE_NAME", `there are two parameters named "${id.value}"`, id.loc);
  const variable = readOf(code, bindings[bindings.push(body.provide(id.value)) - 1]);
  return value ? [code.when(code.library("call.isAbsent", variable), code.set(variable, value))] : [];
}

function functionValue(body: RulesBody, code: Code, { body: statements }: FunctionLiteral): Node {
  const steps = statements.map((each) => statement(body, each));
  const result = statements.at(-1)?.type === "ExpressionStatement" ? steps.pop() : undefined;
  return code.run(steps, result ?? null);
}

function actionValue(body: RulesBody, code: Code, syntax: DefAction): Node {
  const steps = [
    ...syntax.body.map((each) => declaration(body, each)),
    ...actionBlock(body, syntax.action_block).steps,
  ];
  const results = syntax.returns.map((result) => expression(body, result));
  return code.run(steps, results.length > 1 ? code.list(results) : (results[0] ?? null));
}

/** `name` is what it is being bound to, by which it may call itself. */
export function closure(outer: RulesBody, syntax: FunctionLiteral | DefAction, name?: string): Node {
  const { unit } = outer;
  const code = new Code(syntax.loc);
  const body = new RulesBody(unit, outer);
  const itself = body.provide(name ?? "");
  const bindings: Binding[] = [];
  const { params } = syntax.params;
  const value = body.scoped(() => {
    const defaults = params.flatMap((each) => parameter(body, each, bindings));
    return code.run(
      defaults,
      syntax.type === "Function" ? functionValue(body, code, syntax) : actionValue(body, code, syntax),
    );
  });
  const copies = body.snapshot?.copies ?? [];
  const signature = closureOf(unit, code, {
    name: name ?? (syntax.type === "Function" ? "a function" : "an action"),
    hidden: [itself, ...copies.map(({ copy }) => copy)],
    bindings,
    value,
    traits: [
      ["isAction", syntax.type === "DefAction"],
      ["optional", code.list(params.flatMap(({ id, default: fallback }) => (fallback ? id.value : [])))],
    ],
  });
  return known(
    "func",
    code.library("call.closure", signature, ...copies.map(({ original }) => readOf(code, original))),
  );
}
