/** Calls: of the program's functions and structs, of the library, of the host, and of lambdas and methods. */
import { FUNCTIONS, HEAVY_ARITIES } from "../../../runtime-lib/go-json/functions.js";
import { NUMBER_FUNCTIONS } from "../../../runtime-lib/go-json/numbers.js";
import type { Kind } from "../../../runtime-lib/go-json/objects.js";
import type { Node } from "../../genson/nodes.js";
import { variableName } from "../../genson/path.js";
import { arityOf } from "../../genson/procedures.js";
import { Arguments } from "./arguments.js";
import type { Body } from "./body.js";
import { Code, known } from "./code.js";
import { type Chain, chainOf, expression, unlessNil } from "./expressions.js";
import { now } from "./names.js";
import { peek } from "./places.js";
import { HIGHER_ORDER } from "./predicates.js";
import { dottedPath, type SyntaxOf, type Word } from "./syntax.js";
import { kindOfType, mayHaveMembers, refuseNil } from "./types.js";
import type { Callee, Unit } from "./unit.js";

type Call = SyntaxOf<"call">;

/** How many arguments each function of the library takes, unless it takes a predicate. */
export const ARITIES = new Map<string, [number, number]>([
  ...Object.entries(FUNCTIONS).map(([name, { arity }]) => [name, arity] as const),
  ...Object.entries(HEAVY_ARITIES),
  ["now", [0, 0]],
]);

const RESULTS = new Map<string, Kind>([
  ...Object.keys(NUMBER_FUNCTIONS).map((name) => [name, "number"] as const),
  ["len", "number"],
  ["string", "string"],
  ["isNil", "bool"],
]);

/** What stands in for a call that was refused. */
const refused = (code: Code): Node => code.library("call.absent");

function refuseCount(unit: Unit, name: string, [fewest, most]: number[], { args, loc }: Call): void {
  const range =
    fewest === most ? fewest : most === Number.POSITIVE_INFINITY ? `at least ${fewest}` : `${fewest} to ${most}`;
  const noun = /^(at least )?1$/.test(`${range}`) ? "argument" : "arguments";
  unit.error("ARGUMENT_COUNT", `${name} takes ${range} ${noun}, but is given ${args.length}`, loc);
}

function declaredCall(body: Body, code: Code, syntax: Call, name: string, { path, signature }: Callee): Node {
  const { unit } = body;
  const isStruct = signature.role === "struct";
  const noun = isStruct ? "field" : "parameter";
  const places = new Map(signature.params.map((param, index) => [variableName(param.name), index]));
  const given: Node[] = [];
  const isLent = signature.params.map(({ varType }) => !isStruct && mayHaveMembers(kindOfType(varType)));
  const lender = new Arguments(body, code);
  let isMisnamed = false;
  syntax.args.forEach((argument, index) => {
    const word = syntax.names?.[index];
    const place = word ? places.get(variableName(word.name)) : index;
    const value = place !== undefined && isLent[place] ? lender.lend(argument, place) : expression(body, argument);
    if (place !== undefined) given[place] = value;
    if (!word || place !== undefined) return;
    const hint = unit.suggest(word.name, places.keys());
    unit.error(isStruct ? "UNKNOWN_FIELD" : "UNDEFINED_NAME", `${name} has no ${noun} "${word.name}"`, word.loc, hint);
    isMisnamed = true;
  });
  if (given.length > signature.params.length) refuseCount(unit, name, arityOf(signature), syntax);
  const args = signature.params.map(({ name: variable, varType = "any", optional }, index) => {
    const what = `the ${noun} "${variableName(variable)}" of ${name}`;
    if (given[index]) refuseNil(unit, given[index], varType, what);
    else if (!optional && !isMisnamed) {
      unit.error(isStruct ? "MISSING_FIELD" : "ARGUMENT_COUNT", `${what} is given no value`, syntax.loc);
    }
    return given[index] ?? code.library("call.absent");
  });
  const invocation = known(isStruct ? "map" : undefined, code.invoke("function", path, args));
  return isLent.includes(true) ? lender.resultOf(invocation) : invocation;
}

function positional(body: Body, { args, names }: Call, name: string): Node[] {
  if (names?.length) {
    const hint = 'list them in order, as in "with": ["a", "b"]';
    body.unit.error("SYNTAX", `the arguments of ${name} have no names`, names[0].loc, hint);
  }
  return args.map((argument) => expression(body, argument));
}

function libraryCall(body: Body, code: Code, syntax: Call, name: string, arity: number[]): Node {
  const { args, names } = syntax;
  if (args.length < arity[0] || args.length > arity[1]) {
    refuseCount(body.unit, name, arity, syntax);
    return refused(code);
  }
  if (name === "now") return now(code);
  const higherOrder = names?.length ? undefined : HIGHER_ORDER.get(name);
  if (higherOrder) return higherOrder.build(body, code, args);
  return known(RESULTS.get(name), code.invoke("library", name, positional(body, syntax, name)));
}

function* callableNames(body: Body): Generator<string> {
  yield* ARITIES.keys();
  yield* HIGHER_ORDER.keys();
  yield* body.visibleNames();
}

function refuseUnknown(body: Body, syntax: Call, names: string[]): void {
  const { unit } = body;
  const name = names.join(".");
  for (const argument of syntax.args) if (argument.kind === "call") expression(body, argument);
  if (unit.isLost(names)) return;
  const sibling = unit.suggest(names[names.length - 1], unit.siblings(names));
  if (syntax.constructs) unit.error("STRUCT_NOT_FOUND", `struct "${name}" is not defined`, syntax.callee.loc, sibling);
  else {
    const hint = sibling ?? unit.suggest(name, callableNames(body));
    unit.error("FUNC_NOT_FOUND", `function "${name}" is not defined`, syntax.callee.loc, hint);
  }
}

/**
 * A call whose target the names alone decide. A variable comes first only when it is known to hold a lambda, so one
 * named `sum` or `count` leaves those functions within reach.
 */
function namedCall(body: Body, code: Code, syntax: Call, words: Word[]): Node | undefined {
  const { unit } = body;
  const names = words.map((word) => word.name);
  const [first, ...rest] = names;
  const variable = syntax.constructs ? undefined : body.find(first);
  if (variable && (variable.kind === "func" || (rest.length > 0 && !unit.imports.has(first)))) return undefined;
  const callee = unit.callee(names);
  if (callee && (!syntax.constructs || callee.signature.role === "struct")) {
    return declaredCall(body, code, syntax, names.join("."), callee);
  }
  const imported = syntax.constructs ? undefined : unit.imports.get(first);
  if (imported?.kind === "host" && rest.length > 0) {
    return code.host([imported.name, ...rest], positional(body, syntax, names.join(".")));
  }
  const spellings = imported?.kind === "stdlib" ? [[imported.name, ...rest], rest] : imported ? [] : [names];
  for (const name of syntax.constructs ? [] : spellings.map((spelling) => spelling.join("."))) {
    const arity = HIGHER_ORDER.get(name)?.arity ?? ARITIES.get(name);
    if (arity) return libraryCall(body, code, syntax, name, arity);
  }
  if (variable) return undefined;
  refuseUnknown(body, syntax, names);
  return refused(code);
}

function argumentsOf(body: Body, code: Code, { args, names }: Call, lender?: Arguments): Node {
  const values = args.map(
    (argument, index) => lender?.lend(argument, names?.[index].name ?? index) ?? expression(body, argument),
  );
  return names ? code.map(names.map(({ name }, index) => [name, values[index]])) : code.list(values);
}

function methodCall(body: Body, code: Code, syntax: Call, callee: SyntaxOf<"member">): Chain {
  const inner = chainOf(body, callee.holder, true);
  const { value, stops, place, isResult } = callee.optional ? unlessNil(body, code, inner) : inner;
  const [receiver, given] = [body.temporary(code), body.temporary(code)];
  const lender = new Arguments(body, code);
  if (place) lender.note("self", place, receiver);
  const items = [code.set(receiver, value), code.set(given, argumentsOf(body, code, syntax, lender))];
  // An argument may itself have changed the receiver, as in `deck.put(deck.draw())`.
  if (place && !isResult && syntax.args.length > 0) items.push(code.set(receiver, peek(code, place)));
  const method = new Code(callee.loc).library("call.method", receiver, expression(body, callee.key));
  return { value: code.run(items, lender.resultOf(code.apply(method, given))), stops, place, isResult: true };
}

export function call(body: Body, syntax: Call): Chain {
  const code = new Code(syntax.loc);
  const { callee } = syntax;
  const words = dottedPath(callee);
  const named = words && namedCall(body, code, syntax, words);
  if (named) return { value: named, stops: [] };
  if (callee.kind === "member" && callee.key.kind === "constant" && typeof callee.key.value === "string") {
    return methodCall(body, code, syntax, callee);
  }
  const { value, stops } = chainOf(body, callee, false);
  return { value: code.apply(value, argumentsOf(body, code, syntax)), stops };
}
