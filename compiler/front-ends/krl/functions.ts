/** Functions and actions that a ruleset defines. Each is one of go-json's closures. */
import type { Node } from "../../genson/nodes.js";
import { type Binding, readOf } from "../go-json/body.js";
import { type ClosureParts, closureOf } from "../go-json/closures.js";
import { Code, known } from "../go-json/code.js";
import { actionBlock } from "./actions.js";
import type { Declaration, DefAction, FunctionLiteral, Parameter, Statement } from "./ast.js";
import { expression } from "./expressions.js";
import { type FunctionDeclaration, statements } from "./statements.js";
import { RulesBody } from "./unit.js";

/** Declares a name, and gives the step that sets it. Its value still sees any outer one of that name. */
function declaration(body: RulesBody, { left, right, loc }: Declaration): Node {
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

const bodySteps = (body: RulesBody, syntax: FunctionLiteral | DefAction): Node[] =>
  statements(
    body,
    syntax.body,
    syntax.params.params.map(({ id }) => id.value),
  );

function functionValue(body: RulesBody, code: Code, syntax: FunctionLiteral): Node {
  const steps = bodySteps(body, syntax);
  const result = syntax.body.at(-1)?.type === "ExpressionStatement" ? steps.pop() : undefined;
  return code.run(steps, result ?? null);
}

function actionValue(body: RulesBody, code: Code, syntax: DefAction): Node {
  const steps = [...bodySteps(body, syntax), ...actionBlock(body, syntax.action_block).steps];
  const results = syntax.returns.map((result) => expression(body, result));
  return code.run(steps, results.length > 1 ? code.list(results) : (results[0] ?? null));
}

/** The closure of a body that has been read. It takes a copy of each outer name that the body has used. */
function capturing(body: RulesBody, code: Code, itself: Binding, parts: Omit<ClosureParts, "hidden">): Node {
  const copies = body.snapshot?.copies ?? [];
  const signature = closureOf(body.unit, code, { ...parts, hidden: [itself, ...copies.map(({ copy }) => copy)] });
  return known(
    "func",
    code.library("call.closure", signature, ...copies.map(({ original }) => readOf(code, original))),
  );
}

/** No source can spell it. */
const MAKER = "the functions";

/** Declares functions that call each other, from the list that their maker gives. */
function takeFromMaker(body: RulesBody, code: Code, maker: Node, names: string[]): Node[] {
  const list = body.temporary(code);
  const variables = names.map((name) => readOf(code, body.provide(name, { kind: "func" })));
  return [
    code.set(list, code.apply(maker, code.list([]))),
    ...variables.map((variable, i) => code.set(variable, code.builtin("index", list, i))),
  ];
}

/** Closures cannot hold each other, so each holds a closure that makes them all. */
export function mutualFunctions(outer: RulesBody, functions: FunctionDeclaration[]): Node[] {
  const code = new Code(functions[0].loc);
  const names = functions.map(({ left }) => left.value);
  const body = new RulesBody(outer.unit, outer);
  const itself = body.provide(MAKER);
  const value = code.list(functions.map(({ left, right }) => closure(body, right, left.value, names)));
  return takeFromMaker(outer, code, capturing(body, code, itself, { name: MAKER, bindings: [], value }), names);
}

/** `name` is what it is being bound to, by which it may call itself. `group` names the functions that are made with it. */
export function closure(outer: RulesBody, syntax: FunctionLiteral | DefAction, name?: string, group?: string[]): Node {
  const code = new Code(syntax.loc);
  const body = new RulesBody(outer.unit, outer);
  const itself = body.provide(name ?? "", { kind: syntax.type === "Function" ? "func" : undefined });
  const others = group ? takeFromMaker(body, code, readOf(code, body.find(MAKER) as Binding), group) : [];
  const bindings: Binding[] = [];
  const { params } = syntax.params;
  const value = body.scoped(() => {
    const defaults = params.flatMap((each) => parameter(body, each, bindings));
    return code.run(
      [...others, ...defaults],
      syntax.type === "Function" ? functionValue(body, code, syntax) : actionValue(body, code, syntax),
    );
  });
  return capturing(body, code, itself, {
    name: name ?? (syntax.type === "Function" ? "a function" : "an action"),
    bindings,
    value,
    traits: [
      ["isAction", syntax.type === "DefAction"],
      ["optional", code.list(params.flatMap(({ id, default: fallback }) => (fallback ? id.value : [])))],
    ],
  });
}
