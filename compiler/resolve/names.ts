/** Gives each name its meaning, and reports those that have none. */
import { BUILTINS, FILTERS, FUNCTION_NAMES, NEW_FUNCTIONS } from "../callables.js";
import {
  type Found,
  inside,
  isHostModule,
  lookUp,
  parametersOf,
  type Target,
  tableOf,
  type Wanted,
} from "../genson/lookup.js";
import type { Draw, Loc, Ref } from "../genson/nodes.js";
import { escapeName, type PathStep, parsePath } from "../genson/path.js";
import { arityOf, isCallable } from "../genson/procedures.js";
import type { DomainBinding, GeneratorBinding, Scope, TableBinding, VariableBinding } from "../genson/scope.js";
import type { Reporter } from "../source.js";
import { Suggester } from "../suggest.js";
import { drawingOf, findColumn, narrow } from "./bind-draws.js";
import { entryWithParameters, statedEntry } from "./entries.js";
import {
  type Callee,
  cached,
  canRun,
  type DeclaredType,
  type Facts,
  known,
  type Meaning,
  type Route,
  routeOf,
  type VariablePath,
} from "./facts.js";
import { BLOCK_HINTS, colourHint, OTHER_FUNCTIONS, USUAL_FUNCTIONS, USUAL_TYPES, USUAL_VALUES } from "./habits.js";
import { argumentRange, signature } from "./parameters.js";

const NOTHING: Meaning = { kind: "nothing" };

const BASIC_TYPES = ["num", "str", "bool", "list"] as const;

const dotted = (steps: PathStep[]): string => steps.map((step) => step.name).join(".");

const last = ({ trail }: Found): Target => trail[trail.length - 1];

function depthOf(target: Target): number {
  let depth = 0;
  for (let scope = target.kind === "line" ? undefined : target.owner; scope; scope = scope.parent) depth++;
  return depth;
}

/** An import that failed has been reported, so what is sought in it is not. */
const isBroken = (target: Target): boolean => target.kind === "import" && !target.module && !isHostModule(target);

function hostPath(found: Found): string[] | undefined {
  const target = last(found);
  if (target.kind !== "import" || !isHostModule(target) || found.rest.length === 0) return undefined;
  return [target.node.path.slice("ext:".length), ...found.rest.map((step) => step.name)];
}

const usual = (words: Map<string, string>, word: string): string | undefined =>
  words.has(word) ? `did you mean "${words.get(word)}"?` : undefined;

type Table = "generators" | "variables" | "functions";

function* visible(from: Scope | undefined, tables: Table[], ...others: Iterable<string>[]): Generator<string> {
  for (let scope = from; scope; scope = scope.parent) for (const table of tables) yield* scope[table].keys();
  for (const names of others) yield* names;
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
  if (target?.kind !== "generator" || !target.scope) return undefined;
  return `that generator has no parameters; write #${name}, or declare it as ${target.name}($x)`;
}

/** The names of one module. */
export class Names {
  private readonly suggester = new Suggester();
  private readonly undeclared = new Map<string, VariableBinding>();
  private readonly reporter: Reporter;
  private readonly isGenLang: boolean;

  /** @param mention Told of each generator that a path names. */
  constructor(
    private readonly facts: Facts,
    private readonly top: Scope,
    private readonly mention: (generator: GeneratorBinding, from: Scope) => void,
  ) {
    this.reporter = facts.reporter(top);
    this.isGenLang = facts.units.some(({ scopes, format }) => scopes === top.scopes && format === "genlang");
  }

  /** `printed` says that it stands in text, and `hidden` is the variable whose value it is part of. */
  meaning(ref: Ref, scope: Scope, printed: boolean, hidden?: VariableBinding): Meaning {
    const { variable, steps } = parsePath(ref.to);
    const wanted: Wanted = variable ? "variable" : ref.generator ? "generator" : "nearest";
    const found = this.find(scope, steps, wanted, ref.loc, hidden);
    if (found) return this.meaningOf(found, steps, ref.loc);
    const { name } = steps[0];
    if (name === "i" && steps.length === 1) return { kind: "index" };

    const matcher = printed ? undefined : this.find(scope, steps, "function", ref.loc)?.trail[0];
    if (matcher?.kind === "matcher") return { kind: "matcher", binding: matcher };
    if (wanted === "variable" || (wanted === "nearest" && !printed)) {
      return { kind: "variable", ...this.undeclaredPath(steps, scope, ref.loc) };
    }
    const hint = this.hintForGenerator(steps[0], scope, ref.loc);
    this.reporter.warning("UNDEFINED_NAME", `nothing is named "${name}", so it prints nothing`, ref.loc, hint);
    return NOTHING;
  }

  drawing(node: Draw, scope: Scope): Meaning {
    const { steps } = parsePath(node.table);
    const found = this.find(scope, steps, "generator", node.loc);
    const target = found && last(found);
    const drawing = target && found.rest.length === 0 ? drawingOf(target) : undefined;
    if (drawing) return narrow(drawing, node, this.reporter);
    if (target && isBroken(target)) return NOTHING;
    const name = dotted(steps);
    if (found?.rest.length === 0) {
      this.reporter.error("TYPE_MISMATCH", `"${name}" is not a table, so it has no columns to draw by`, node.loc);
    } else {
      const hint = this.suggester.hint(name, visible(scope, ["generators"]));
      this.reporter.error("UNDEFINED_NAME", `there is no table named "${name}"`, node.loc, hint);
    }
    return NOTHING;
  }

  private hintForGenerator(step: PathStep, scope: Scope, { start }: Loc): string | undefined {
    const { name } = step;
    if (lookUp(scope, [step], "variable")) return `write $${name} to read the variable`;
    const colon = [":", "："].find((mark) => lookUp(scope, [{ ...step, name: name + mark }], "generator"));
    if (colon) return `the line "${name}${colon}" has that "${colon}" in its name; remove it`;
    const near = () => this.suggester.hint(name, visible(scope, ["generators"]));
    if (!this.isGenLang) return near();
    // `#face` and `#d20` spell colours too, so a near name comes first unless this is the value of an attribute.
    const isAttribute = /=["']?#?$/.test(this.reporter.file.text.slice(Math.max(0, start - 3), start));
    return BLOCK_HINTS.get(name) ?? (isAttribute ? (colourHint(name) ?? near()) : (near() ?? colourHint(name)));
  }

  /** The variable that an assignment changes, and the members that lead to the place within it. */
  assigned(path: string, scope: Scope, loc: Loc): VariablePath {
    const { steps } = parsePath(path);
    const found = lookUp(scope, steps, "variable");
    const target = found && last(found);
    if (found && target?.kind === "variable") {
      this.record(found, scope, loc);
      return { variable: target, members: found.rest.map((step) => step.name) };
    }
    return this.undeclaredPath(steps, scope, loc);
  }

  /**
   * What a call names. A variable, which may hold a matcher, hides only the functions that format 2 added.
   * `loc` makes it a use.
   */
  callee(path: string, scope: Scope, loc: Loc | undefined, isMethod: boolean): Callee | undefined {
    const { variable, steps } = parsePath(path);
    const found = variable ? undefined : lookUp(scope, steps, "function");
    const target = found && last(found);
    const host = found && hostPath(found);
    const generator = variable ? undefined : this.generatorToCall(steps, scope, loc, found);
    if (generator) return generator;
    if (found && target && (host || found.rest.length === 0 || isBroken(target))) {
      if (loc) this.record(found, scope, loc);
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
    const holder = lookUp(scope, steps, "variable");
    if (holder?.rest.length === 0 && last(holder).kind === "variable") return { kind: "indirect", scope };
    if (variable) return undefined;
    if (name === "available") return { kind: "available" };
    return NEW_FUNCTIONS.has(name) ? { kind: "library", name } : undefined;
  }

  /** `rival` is the matcher or the like that has the same name. The nearer of the two wins. */
  private generatorToCall(steps: PathStep[], scope: Scope, loc?: Loc, rival?: Found): Callee | undefined {
    const found = lookUp(scope, steps, "generator");
    const route = found?.rest.length === 0 && parametersOf(last(found)) ? routeOf(found.trail) : undefined;
    if (!found || route?.kind !== "generator") return undefined;
    if (rival?.rest.length === 0 && depthOf(rival.trail[0]) >= depthOf(found.trail[0])) return undefined;
    if (!loc) return route;
    this.record(found, scope, loc);
    this.facts.noteRoute(route);
    this.checkGates(route, scope, loc);
    return route;
  }

  /** A path gives no arguments to the generators that it passes through. */
  private checkGates({ scope: end, gates }: Route, from: Scope, loc: Loc): void {
    const closed = gates.find((gate) => argumentRange(gate)[0] > 0);
    if (!closed) return;
    const outer = signature(closed.generator?.name ?? "", closed);
    const name = end.generator?.name ?? "";
    const isInSight = lookUp(from, [{ name, navigates: false }], "generator")?.trail[0] === end.generator;
    const hint = isInSight ? `write just #${name}` : `move "${name}" out of it, or give each parameter a default`;
    this.reporter.error("ARGUMENT_COUNT", `this path passes through ${outer}, but gives it no arguments`, loc, hint);
  }

  /** Checks a name that runs a generator, or makes a reference to it, and so gives it no arguments. */
  checkBareUse(meaning: Meaning, { to, loc }: Ref, from: Scope, isReference = false): void {
    if (meaning.kind !== "generator") return;
    this.checkGates(meaning, from, loc);
    let { scope } = meaning;
    let name = dotted(parsePath(to).steps);
    if (!scope.parent) {
      // What a module starts from is settled only once all of it is bound.
      const start = scope === this.top ? statedEntry(scope) : entryWithParameters(this.facts, scope);
      if (!start?.scope) return;
      [scope, name] = [start.scope, `${name}.${start.name}`];
    }
    const [fewest] = argumentRange(scope);
    if (fewest === 0) return;
    const needs = `"${name}" needs ${fewest} argument${fewest === 1 ? "" : "s"}`;
    const [message, hint] = isReference
      ? [`${needs}, and a reference gives none`, "give each parameter a default, or refer to a generator that calls it"]
      : [`${needs}, but has none`, `write #${signature(name, scope)}`];
    this.reporter.error("ARGUMENT_COUNT", message, loc, hint);
  }

  /** Whether a path goes on to a name within a line or a module, rather than to a member of a value. */
  hasMember(path: string, member: string, scope: Scope): boolean {
    const found = lookUp(scope, [...parsePath(path).steps, { name: member, navigates: false }], "variable");
    return found !== undefined && (found.rest.length === 0 || last(found).kind === "import");
  }

  /** Whether `a.f(x)` calls a function that belongs to `a`. Otherwise it calls `f` with `a` as its first argument. */
  isQualifiedCall(path: string, scope: Scope): boolean {
    const { steps } = parsePath(path);
    const found = lookUp(scope, steps, "function");
    if (found?.rest.length === 0 || (found && hostPath(found))) return true;
    if (this.generatorToCall(steps, scope)) return true;
    const receiver = lookUp(scope, steps.slice(0, -1), "variable");
    if (receiver && last(receiver).kind !== "import") return false;
    // The text of an imported grammar may still be the first argument of a function that is visible here.
    const method = escapeName(steps[steps.length - 1].name);
    return Boolean(receiver?.rest.length) || !this.callee(method, scope, undefined, true);
  }

  unknownFunction(path: string, scope: Scope, loc: Loc): void {
    const { steps } = parsePath(path);
    const found = lookUp(scope, steps, "function");
    const { filters } = this.top.scopes.environment;
    const inner = found && inside(last(found));
    const builtIn = [...FUNCTION_NAMES, ...NEW_FUNCTIONS.keys(), "available"];
    const near = found
      ? this.suggester.hint(steps[steps.length - 1].name, inner ? callableIn(inner) : [])
      : (usual(USUAL_FUNCTIONS, path) ??
        OTHER_FUNCTIONS.get(path) ??
        this.suggester.hint(dotted(steps), callableFrom(scope, builtIn, filters)));
    const hint = hintForUncallable(steps, scope) ?? near;
    this.reporter.error("FUNC_NOT_FOUND", `there is no function named "${dotted(steps)}"`, loc, hint);
  }

  checkArguments(callee: Callee, count: number, loc: Loc): void {
    let name: string;
    let [fewest, most] = [1, 1];
    if (callee.kind === "builtin") [name, [fewest, most]] = [callee.name, BUILTINS.get(callee.name)?.arity ?? [0, 0]];
    else if (callee.kind === "library") [name, [fewest, most]] = [callee.name, known(NEW_FUNCTIONS, callee.name)];
    else if (callee.kind === "available") name = "available";
    else if (callee.kind === "domain") name = callee.binding.name;
    else if (callee.kind === "function") [name, [fewest, most]] = [callee.binding.name, arityOf(callee.binding.node)];
    else if (callee.kind === "generator")
      [name, [fewest, most]] = [callee.scope.generator?.name ?? "", argumentRange(callee.scope)];
    else if (callee.kind === "update") {
      name = callee.name;
      fewest = most = name === "append" ? 2 : 1;
    } else return;
    if (fewest <= count && count <= most) return;
    // What an update changes is written before the dot, so an author does not count it.
    const unwritten = callee.kind === "update" ? 1 : 0;
    const bound = (count < fewest ? fewest : most) - unwritten;
    const range = fewest === most ? "" : count < fewest ? "at least " : "at most ";
    const message = `"${name}" takes ${range}${bound} argument${bound === 1 ? "" : "s"}, but has ${count - unwritten}`;
    const hint = callee.kind === "generator" ? `it is declared as ${signature(name, callee.scope)}` : undefined;
    this.reporter.error("ARGUMENT_COUNT", message, loc, hint);
  }

  domain(path: string, scope: Scope, loc: Loc): DomainBinding | undefined {
    const { steps } = parsePath(path);
    const found = this.find(scope, steps, "function", loc);
    const target = found && last(found);
    if (target?.kind === "domain") return target;
    if (target && isBroken(target)) return undefined;
    const hint = this.suggester.hint(dotted(steps), visible(scope, ["functions"]));
    this.reporter.error("UNDEFINED_NAME", `there is no domain named "${dotted(steps)}"`, loc, hint);
    return undefined;
  }

  /** A generator as a type says nothing about the value. */
  declaredType(path: string, scope: Scope, loc: Loc): DeclaredType | undefined {
    const basic = BASIC_TYPES.find((type) => type === path);
    if (basic) return basic;
    const { steps } = parsePath(path);
    for (const wanted of ["function", "generator"] as const) {
      const found = lookUp(scope, steps, wanted);
      const target = found && last(found);
      if (!found || !target || target.kind === "matcher" || (found.rest.length > 0 && !isBroken(target))) continue;
      this.record(found, scope, loc);
      return target.kind === "domain" ? target : undefined;
    }
    const hint =
      usual(USUAL_TYPES, path) ??
      this.suggester.hint(dotted(steps), visible(scope, ["functions", "generators"], BASIC_TYPES));
    const message = `there is no type named "${dotted(steps)}", so the variable takes any value`;
    this.reporter.warning("UNKNOWN_TYPE", message, loc, hint);
    return undefined;
  }

  /** The table that a declared type names. */
  declaredTable(path: string, scope: Scope): TableBinding | undefined {
    const found = lookUp(scope, parsePath(path).steps, "generator");
    return found?.rest.length === 0 ? tableOf(last(found)) : undefined;
  }

  private find(scope: Scope, steps: PathStep[], wanted: Wanted, loc: Loc, hidden?: VariableBinding): Found | undefined {
    const found = lookUp(scope, steps, wanted, hidden);
    if (found) this.record(found, scope, loc);
    return found;
  }

  private record({ trail }: Found, scope: Scope, loc: Loc): void {
    const { facts } = this;
    for (const target of trail) {
      if (target.kind === "line") continue;
      facts.noteUse(target, scope, loc);
      const table = tableOf(target);
      if (table) cached(facts.tableNames, table, () => target.name);
      if (target.kind === "generator") this.mention(target, scope);
    }
  }

  private meaningOf(found: Found, steps: PathStep[], loc: Loc): Meaning {
    const target = last(found);
    const { trail, rest } = found;
    if (target.kind === "variable")
      return { kind: "variable", variable: target, members: rest.map(({ name }) => name) };
    const path = hostPath(found);
    if (path) return { kind: "host", path };
    if (isBroken(target)) return NOTHING;

    const drawing = drawingOf(target);
    if (drawing && rest.length === 0) return drawing;
    if (drawing) {
      const column = findColumn(drawing, dotted(rest), loc, this.reporter);
      return column === undefined ? NOTHING : { ...drawing, column };
    }

    const inner = inside(target);
    const generator = rest.length === 0 ? routeOf(trail) : undefined;
    if (generator && inner && !inner.parent && !canRun(inner.scopes.module)) {
      this.reporter.error("NO_ENTRY", `"${dotted(steps)}" has no item to generate`, loc);
      return NOTHING;
    }
    if (generator) {
      this.facts.noteRoute(generator);
      return generator;
    }

    const reached = dotted(steps.slice(0, trail.length));
    const problem = rest.length > 0 ? `holds nothing named "${rest[0].name}"` : "is a module of the host";
    const hint = inner && this.suggester.hint(rest[0].name, inner.generators.keys());
    this.reporter.warning("UNDEFINED_NAME", `"${reached}" ${problem}, so it prints nothing`, loc, hint);
    return NOTHING;
  }

  private undeclaredPath([{ name }, ...members]: PathStep[], scope: Scope, loc: Loc): VariablePath {
    const isBare = this.isGenLang && this.reporter.file.text.startsWith(name, loc.start);
    const advice = `${isBare ? `write "${name}" if it is text, or ` : ""}declare it, as in: extern $${name}`;
    const value = isBare ? usual(USUAL_VALUES, name) : undefined;
    const hint = value ?? this.suggester.hint(name, visible(scope, ["variables", "generators"])) ?? advice;
    const message = `the variable $${name} is not declared, so it is nil unless the host sets it`;
    this.reporter.warning("UNDECLARED_VARIABLE", message, loc, hint);
    const variable = cached(this.undeclared, name, () => ({ kind: "variable" as const, name, loc, owner: this.top }));
    this.facts.undeclared.add(variable);
    return { variable, members: members.map((step) => step.name) };
  }
}
