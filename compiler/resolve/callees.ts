/** Finds what a call names, and reports a call that names nothing or has the wrong number of arguments. */
import { BUILTINS, FILTERS, FUNCTION_NAMES, NEW_FUNCTIONS } from "../callables.js";
import { type Found, inside, lookUp, parametersOf, seesMatcher, type Target, tableOf } from "../genson/lookup.js";
import type { Loc } from "../genson/nodes.js";
import { escapeName, type PathStep, parsePath } from "../genson/path.js";
import { arityOf, isCallable } from "../genson/procedures.js";
import { isRecord } from "../genson/records.js";
import type { Scope, VariableBinding } from "../genson/scope.js";
import type { Reporter } from "../source.js";
import { type Callee, type Facts, known, routeOf } from "./facts.js";
import { dotted, hostPath, isBroken, last } from "./found.js";
import { OTHER_FUNCTIONS, USUAL_FUNCTIONS, usual } from "./habits.js";
import { checkGates } from "./missing-arguments.js";
import type { Names } from "./names.js";
import { argumentRange, signature } from "./parameters.js";

function depthOf(target: Target): number {
  let depth = 0;
  for (let scope = target.kind === "line" ? undefined : target.owner; scope; scope = scope.parent) depth++;
  return depth;
}

function* callableIn(scope: Scope): Generator<string> {
  yield* scope.functions.keys();
  for (const [name, binding] of scope.generators) if (parametersOf(binding)) yield name;
}

function* callableFrom(from: Scope, ...others: Iterable<string>[]): Generator<string> {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) yield* callableIn(scope);
  for (const names of others) yield* names;
}

/** For a call of what exists, but takes no arguments by position. */
function hintForUncallable(steps: PathStep[], scope: Scope): string | undefined {
  const found = lookUp(scope, steps, "generator");
  const target = found?.rest.length === 0 ? last(found) : undefined;
  const name = dotted(steps);
  const table = target && tableOf(target);
  if (table) return `it is a table, so name the column, as in #${name}(${table.node.columns[0]} = …)`;
  if (name === "at") return "only a record has rows to ask for, as in customer.at(0); a list's member is list[0]";
  if (target?.kind !== "generator" || !target.scope) return undefined;
  if (isRecord(target.scope)) return `it is a record; write #${name} for a new row, or ${name}.at(index)`;
  return `that generator has no parameters; write #${name}, or declare it as ${target.name}($x)`;
}

/** The calls of one module. */
export class Callees {
  private readonly reporter: Reporter;

  constructor(
    private readonly facts: Facts,
    private readonly top: Scope,
    private readonly names: Names,
  ) {
    this.reporter = facts.reporter(top);
  }

  /** `loc` makes it a use, and `hidden` is the variable whose value the call is part of. */
  find(
    path: string,
    scope: Scope,
    loc: Loc | undefined,
    isMethod: boolean,
    hidden?: VariableBinding,
  ): Callee | undefined {
    const { variable, steps } = parsePath(path);
    const found = variable ? undefined : lookUp(scope, steps, "function");
    const target = found && last(found);
    const host = found && hostPath(found);
    const generator = variable ? undefined : this.generatorToCall(steps, scope, loc, found);
    if (generator) return generator;
    if (found && target && (host || found.rest.length === 0 || isBroken(target))) {
      if (loc) this.names.record(found, scope, loc);
      if (target.kind === "matcher") return { kind: "matcher", binding: target };
      if (target.kind === "domain") return { kind: "domain", binding: target };
      if (target.kind === "function")
        return isCallable(target.node) ? { kind: "function", binding: target } : undefined;
      return { kind: "host", role: "module", path: host ?? [] };
    }
    const name = dotted(steps);
    if (!variable) {
      if (this.top.scopes.environment.filters.has(name)) return { kind: "host", role: "filter", path: [name] };
      if (FUNCTION_NAMES.has(name) || FILTERS.has(name)) return { kind: "builtin", name };
      if (isMethod && (name === "append" || name === "pop")) return { kind: "update", name };
    }
    // A variable hides a function that format 2 added only while it holds a matcher, so `$slug = slug(name)` works.
    const isNew = !variable && (name === "available" || NEW_FUNCTIONS.has(name));
    const holder =
      isNew && !seesMatcher(scope) ? undefined : lookUp(scope, steps, "variable", isNew ? hidden : undefined);
    if (holder?.rest.length === 0 && last(holder).kind === "variable")
      return { kind: "indirect", scope, otherwise: isNew ? name : undefined };
    if (!isNew) return undefined;
    return name === "available" ? { kind: "available" } : { kind: "library", name };
  }

  /** `rival` is the matcher or the like that has the same name. The nearer of the two wins. */
  private generatorToCall(steps: PathStep[], scope: Scope, loc?: Loc, rival?: Found): Callee | undefined {
    const found = lookUp(scope, steps, "generator");
    const route = found?.rest.length === 0 && parametersOf(last(found)) ? routeOf(found.trail) : undefined;
    if (!found || route?.kind !== "generator") return undefined;
    if (rival?.rest.length === 0 && depthOf(rival.trail[0]) >= depthOf(found.trail[0])) return undefined;
    if (!loc) return route;
    this.names.record(found, scope, loc);
    this.facts.noteRoute(route);
    checkGates(this.facts, route, scope, loc);
    return route;
  }

  /** Whether `a.f(x)` calls a function that belongs to `a`. Otherwise it calls `f` with `a` as its first argument. */
  isQualifiedCall(path: string, scope: Scope): boolean {
    const { steps } = parsePath(path);
    const found = lookUp(scope, steps, "function");
    if (found?.rest.length === 0 || (found && hostPath(found))) return true;
    if (this.generatorToCall(steps, scope)) return true;
    const receiver = lookUp(scope, steps.slice(0, -1), "variable");
    if (receiver && (last(receiver).kind !== "import" || tableOf(last(receiver)))) return false;
    // The text of an imported grammar may still be the first argument of a function that is visible here.
    const method = escapeName(steps[steps.length - 1].name);
    return Boolean(receiver?.rest.length) || !this.find(method, scope, undefined, true);
  }

  unknownFunction(path: string, scope: Scope, loc: Loc): void {
    const { steps } = parsePath(path);
    const found = lookUp(scope, steps, "function");
    const { filters } = this.top.scopes.environment;
    const inner = found && inside(last(found));
    const builtIn = [...FUNCTION_NAMES, ...NEW_FUNCTIONS.keys(), "available"];
    const near = found
      ? this.names.suggester.hint(steps[steps.length - 1].name, inner ? callableIn(inner) : [])
      : (usual(USUAL_FUNCTIONS, path) ??
        OTHER_FUNCTIONS.get(path) ??
        this.names.suggester.hint(dotted(steps), callableFrom(scope, builtIn, filters)));
    const hint = hintForUncallable(steps, scope) ?? this.names.hintForCall(dotted(steps), scope) ?? near;
    this.reporter.error("FUNC_NOT_FOUND", `there is no function named "${dotted(steps)}"`, loc, hint);
  }

  checkArguments(callee: Callee, count: number, loc: Loc): void {
    let name: string;
    let [fewest, most] = [1, 1];
    if (callee.kind === "builtin") [name, [fewest, most]] = [callee.name, BUILTINS.get(callee.name)?.arity ?? [0, 0]];
    else if (callee.kind === "library") [name, [fewest, most]] = [callee.name, known(NEW_FUNCTIONS, callee.name)];
    else if (callee.kind === "available") name = "available";
    else if (callee.kind === "at") [name, fewest, most] = ["at", 2, 2];
    else if (callee.kind === "domain") name = callee.binding.name;
    else if (callee.kind === "function") [name, [fewest, most]] = [callee.binding.name, arityOf(callee.binding.node)];
    else if (callee.kind === "generator")
      [name, [fewest, most]] = [callee.scope.generator?.name ?? "", argumentRange(callee.scope)];
    else if (callee.kind === "update") {
      name = callee.name;
      fewest = most = name === "append" ? 2 : 1;
    } else return;
    if (fewest <= count && count <= most) return;
    // What a method is called on is written before the dot, so an author does not count it.
    const unwritten = callee.kind === "update" || callee.kind === "at" ? 1 : 0;
    const bound = (count < fewest ? fewest : most) - unwritten;
    const range = fewest === most ? "" : count < fewest ? "at least " : "at most ";
    const message = `"${name}" takes ${range}${bound} argument${bound === 1 ? "" : "s"}, but has ${count - unwritten}`;
    const hint = callee.kind === "generator" ? `it is declared as ${signature(name, callee.scope)}` : undefined;
    this.reporter.error("ARGUMENT_COUNT", message, loc, hint);
  }
}
