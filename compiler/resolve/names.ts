/** Gives each name its meaning, and reports those that have none. */
import { type Found, inside, lookUp, tableOf, type Wanted } from "../genson/lookup.js";
import type { Draw, Loc, Ref } from "../genson/nodes.js";
import { type PathStep, parsePath } from "../genson/path.js";
import type { DomainBinding, GeneratorBinding, Scope, TableBinding, VariableBinding } from "../genson/scope.js";
import type { Reporter } from "../source.js";
import { Suggester } from "../suggest.js";
import { drawingOf, findColumn, narrow } from "./bind-draws.js";
import { cached, canRun, type DeclaredType, type Facts, type Meaning, routeOf, type VariablePath } from "./facts.js";
import { dotted, hostPath, isBroken, last } from "./found.js";
import { BLOCK_HINTS, colourHint, hintForBareParameters, USUAL_TYPES, USUAL_VALUES, usual } from "./habits.js";

const NOTHING: Meaning = { kind: "nothing" };

const BASIC_TYPES = ["num", "str", "bool", "list"] as const;

type Table = "generators" | "variables" | "functions";

function* visible(from: Scope | undefined, tables: Table[], ...others: Iterable<string>[]): Generator<string> {
  for (let scope = from; scope; scope = scope.parent) for (const table of tables) yield* scope[table].keys();
  for (const names of others) yield* names;
}

/** The names of one module. */
export class Names {
  readonly suggester = new Suggester();
  private readonly undeclared = new Map<string, VariableBinding>();
  /** The generators whose names hold a parenthesis, by what stands before it. */
  private readonly heads = new Map<Scope, Map<string, string>>();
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
    const bare = this.isGenLang ? this.hintForCall(name, scope) : undefined;
    if (bare) return bare;
    const near = () => this.suggester.hint(name, visible(scope, ["generators"]));
    if (!this.isGenLang) return near();
    // `#face` and `#d20` spell colours too, so a near name comes first unless this is the value of an attribute.
    const isAttribute = /=["']?#?$/.test(this.reporter.file.text.slice(Math.max(0, start - 3), start));
    return BLOCK_HINTS.get(name) ?? (isAttribute ? (colourHint(name) ?? near()) : (near() ?? colourHint(name)));
  }

  /** For a name that nothing has, but that a line such as `greet(who)` was meant to declare. */
  hintForCall(name: string, from: Scope): string | undefined {
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const { generators } = scope;
      const heads = cached(this.heads, scope, () => {
        const lines = [...generators.keys()].filter((line) => /[(（]/.test(line));
        return new Map(lines.map((line) => [line.split(/ ?[(（]/)[0], line]));
      });
      const line = heads.get(name);
      if (line) return hintForBareParameters(line);
    }
    return undefined;
  }

  /** For a variable that nothing declares, within a line such as `greet(who)` that lists it. */
  private hintForParameter(name: string, from: Scope): string | undefined {
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const line = scope.generator?.name ?? "";
      const [, ...listed] = line.split(/[(（,，]\s*/);
      if (listed.some((part) => part.split(/[\s:=)）]/)[0] === name)) return hintForBareParameters(line);
    }
    return undefined;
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

  /** Whether a path goes on to a name within a line, a module or a table, rather than to a member of a value. */
  hasMember(path: string, member: string, scope: Scope): boolean {
    const found = lookUp(scope, [...parsePath(path).steps, { name: member, navigates: false }], "variable");
    if (found && tableOf(last(found))) return found.rest.length === 1;
    return found !== undefined && (found.rest.length === 0 || last(found).kind === "import");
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

  record({ trail }: Found, scope: Scope, loc: Loc): void {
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
    const value = this.hintForParameter(name, scope) ?? (isBare ? usual(USUAL_VALUES, name) : undefined);
    const hint = value ?? this.suggester.hint(name, visible(scope, ["variables", "generators"])) ?? advice;
    const message = `the variable $${name} is not declared, so it is nil unless the host sets it`;
    this.reporter.warning("UNDECLARED_VARIABLE", message, loc, hint);
    const variable = cached(this.undeclared, name, () => ({ kind: "variable" as const, name, loc, owner: this.top }));
    this.facts.undeclared.add(variable);
    return { variable, members: members.map((step) => step.name) };
  }
}
