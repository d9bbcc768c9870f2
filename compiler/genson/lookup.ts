/** Finds what a name or a path means in a scope. */
import type { Var } from "./nodes.js";
import { escapeName, normalName, type PathStep, parsePath } from "./path.js";
import { type Binding, isHostImport, type Scope, type TableBinding, type VariableBinding } from "./scope.js";

/**
 * What a use of a name is after:
 *
 * - `generator`, as in `#name`: a generator or a prop
 * - `variable`, as in `$name`: a variable, or else a generator
 * - `nearest`, a bare name: whichever of the two is nearer
 * - `function`, as in `|name`: a matcher or a domain
 */
export type Wanted = "generator" | "variable" | "nearest" | "function";

/** A line reached by navigation or by its alias, or the document. */
export type Target = Binding | { kind: "line"; scope: Scope };

export interface Found {
  /** What each step named, the last being the result. */
  trail: Target[];
  /** The steps that were left over: members of a variable's value or of a host module, or else a mistake. */
  rest: PathStep[];
}

const prop = (scope: Scope, name: string): VariableBinding | undefined => {
  const variable = scope.variables.get(name);
  return variable?.declaration?.public ? variable : undefined;
};

/** What a first step may mean, the likeliest first. A later one counts when only it has the members that follow. */
function meanings(from: Scope, step: PathStep, wanted: Wanted, hidden?: VariableBinding): Target[] {
  const { name } = step;
  const found: Target[] = [];
  const add = (candidate: Target | undefined): void => {
    if (candidate && candidate !== hidden) found.push(candidate);
  };
  for (let scope: Scope | undefined = from; scope && wanted === "variable"; scope = scope.parent)
    add(scope.variables.get(name));
  let aliased: Scope | undefined;
  let isWithinItem = false;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    if (wanted === "function") add(scope.functions.get(name));
    if (wanted === "nearest") add(scope.variables.get(name));
    add(scope.generators.get(name));
    if (wanted !== "function") add(prop(scope, name));
    isWithinItem ||= scope.generator !== undefined;
    if (isWithinItem && scope.alias === name) aliased ??= scope;
  }
  if (aliased) add({ kind: "line", scope: aliased });
  if (step.navigates) add(navigate(from.enclosingGenerator, step));
  return found;
}

function navigate(from: Scope, { name }: PathStep): Target {
  return { kind: "line", scope: (name !== "~" && from.parent) || from.scopes.top };
}

/** The scope that holds a target's members. */
export function inside(target: Target): Scope | undefined {
  if (target.kind === "import") return target.module;
  return target.kind === "generator" || target.kind === "line" ? target.scope : undefined;
}

/** The table that a target names: a table, or the import of a module that runs a table of its own. */
export function tableOf(target: Target): TableBinding | undefined {
  if (target.kind === "table") return target;
  const top = target.kind === "import" ? target.module : undefined;
  const start = top?.scopes.module.default;
  const steps = start?.type === "ref" ? parsePath(start.to).steps : [];
  const table = steps.length === 1 ? top?.generators.get(steps[0].name) : undefined;
  return table?.kind === "table" ? table : undefined;
}

/** The parameters of the generator that a target names, if it has any. */
export function parametersOf(target: Target): Var[] | undefined {
  const layer = target.kind === "import" ? undefined : inside(target)?.layer;
  return layer?.type === "layer" && layer.params?.length ? layer.params : undefined;
}

function member(target: Target, step: PathStep, wanted: Wanted): Target | undefined {
  const scope = inside(target);
  if (!scope) return undefined;
  const { name } = step;
  const generator = scope.generators.get(name);
  // The other variables of a generator exist only while it runs, so only what lies within it may read them.
  const variable =
    wanted === "generator" || target.kind === "generator" ? prop(scope, name) : scope.variables.get(name);
  if (wanted === "function") return scope.functions.get(name) ?? generator;
  const found = wanted === "generator" ? (generator ?? variable) : (variable ?? generator);
  return found ?? (step.navigates && target.kind === "line" ? navigate(scope, step) : undefined);
}

const isWanted = (target: Target, wanted: Wanted): boolean =>
  wanted !== "function" || target.kind === "matcher" || target.kind === "domain" || target.kind === "function";

/**
 * Follows a path as far as it leads. `hidden` is the variable being set up, which its own value cannot see. The
 * repetition index is not found here, since any visible `i` hides it.
 */
export function lookUp(scope: Scope, steps: PathStep[], wanted: Wanted, hidden?: VariableBinding): Found | undefined {
  let partial: Found | undefined;
  for (const first of meanings(scope, steps[0], wanted, hidden)) {
    const trail = [first];
    while (trail.length < steps.length) {
      const next = member(trail[trail.length - 1], steps[trail.length], wanted);
      if (!next) break;
      trail.push(next);
    }
    const found = { trail, rest: steps.slice(trail.length) };
    if (found.rest.length > 0) partial ??= found;
    else if (isWanted(trail[trail.length - 1], wanted)) return found;
  }
  return partial;
}

/** The dot at `dot` and the name after it. Only the host knows its own names, so this one ends as soon as it can. */
function hostMember(run: string, dot: number, canEnd: (end: number) => boolean): string {
  let end = dot + 1;
  while (end < run.length && run[end] !== "." && (end === dot + 1 || !canEnd(end))) end++;
  return run.slice(dot, end);
}

/** The longest text that is tried as one name when a run is not in NFC, where lengths prove nothing. */
const LONGEST_DECOMPOSED_NAME = 256;

/**
 * The longest start of `run` that names something visible, as a path without `$`. `run` is source text, so a dot in it
 * may separate steps or belong to a name. `canEnd(i)` says whether a name may end before `run[i]`. The repetition
 * index `i` always counts as visible.
 */
export function longestName(
  scope: Scope,
  run: string,
  wanted: Wanted,
  canEnd: (end: number) => boolean,
): { length: number; path: string } | undefined {
  const isNormal = normalName(run) === run;
  let best: { length: number; path: string } | undefined;
  const extend = (start: number, prefix: string, outer?: Target): void => {
    const { nameLengths } = ((outer && inside(outer)) ?? scope).scopes;
    for (let end = start + 1; end <= run.length; end++) {
      if (!isNormal && end - start > LONGEST_DECOMPOSED_NAME) return;
      if (isNormal && end - start > "parent".length && !nameLengths.has(end - start)) continue;
      if (!canEnd(end)) continue;
      const text = run.slice(start, end);
      const step = { name: normalName(text), navigates: text === "parent" || text === "^" || text === "~" };
      const path = prefix + (step.navigates ? text : escapeName(text));
      const isLonger = () => end > (best?.length ?? 0);
      if (!outer && text === "i" && wanted !== "function" && isLonger()) best = { length: end, path };
      for (const target of outer ? [member(outer, step, wanted)] : meanings(scope, step, wanted)) {
        if (!target) continue;
        if (isWanted(target, wanted) && isLonger()) best = { length: end, path };
        if (run[end] !== ".") continue;
        const length = isHostModule(target) ? end + hostMember(run, end, canEnd).length : 0;
        if (length > end + 1 && length > (best?.length ?? 0)) best = { length, path: path + run.slice(end, length) };
        const isAtTop = outer?.kind === "line" && target.kind === "line" && outer.scope === target.scope;
        if (inside(target) && !isAtTop) extend(end + 1, `${path}.`, target);
      }
    }
  };
  extend(0, "");
  return best;
}

/** Whether the members of what a path names are known only to the host. */
export const isHostModule = (target: Target): boolean => target.kind === "import" && isHostImport(target.node);

export function seesMatcher(from: Scope): boolean {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent)
    for (const { kind } of scope.functions.values()) if (kind === "matcher") return true;
  return false;
}
