/** What follows from the graph of regions: what may fail, who needs the index, and the order of setting up. */
import type { Assignment } from "../genson/nodes.js";
import type { Scope, VariableBinding } from "../genson/scope.js";
import { cached, type Facts, isHoisted, type Region } from "./facts.js";

/** Passes `readsIndex` and `fails` from each region to those that run it. */
export function spreadToCallers({ allRegions }: Facts): void {
  if (!allRegions.some((region) => region.readsIndex || region.fails)) return;
  const callers = new Map<Region, Region[]>();
  for (const region of allRegions) for (const callee of region.runs) cached(callers, callee, () => []).push(region);
  for (const trait of ["readsIndex", "fails"] as const) {
    const pending = allRegions.filter((region) => region[trait]);
    for (const region of pending) {
      if (region.stops === trait) continue;
      for (const caller of callers.get(region) ?? []) {
        if (!caller[trait]) pending.push(caller);
        caller[trait] = true;
      }
    }
  }
}

/** Lists the unseen regions that `start` leads to, each after those that it leads to. */
function reach(start: Region, seen: Set<Region>, next: (region: Region) => Region[]): Region[] {
  const reached: Region[] = [];
  if (seen.has(start)) return reached;
  seen.add(start);
  const path = [{ region: start, rest: next(start).values() }];
  while (path.length > 0) {
    const { region, rest } = path[path.length - 1];
    const inner: Region | undefined = rest.next().value;
    if (!inner) {
      reached.push(region);
      path.pop();
    } else if (!seen.has(inner)) {
      seen.add(inner);
      path.push({ region: inner, rest: next(inner).values() });
    }
  }
  return reached;
}

/** The variables that are set up with a module: its own in order, and each prop before the first that needs it. */
export function setupOrder(facts: Facts, top: Scope): VariableBinding[] {
  const all = [...facts.undeclared].filter((variable) => variable.owner === top);
  for (const scope of top.scopes.all.values()) {
    for (const variable of scope.variables.values()) {
      if (variable.declaration && (scope === top || isHoisted(variable))) all.push(variable);
    }
  }
  if (!all.some(isHoisted)) return all;
  const owners = new Map(all.map((variable) => [facts.variable(variable).setup, variable]));
  const next = ({ runs, variable }: Region) =>
    variable && isHoisted(variable) ? [facts.variable(variable).setup, ...runs] : runs;
  const seen = new Set<Region>();
  return [...owners.keys()].flatMap((setup) => reach(setup, seen, next).flatMap((region) => owners.get(region) ?? []));
}

function isWithin(inner: Scope | undefined, outer: Scope): boolean {
  while (inner && inner !== outer) inner = inner.parent;
  return inner === outer;
}

/** Marks the scopes whose variables can be reached while they are not running, as a prop's first value can. */
export function findEscapes(facts: Facts): void {
  for (const [variable, { setup }] of facts.variables) {
    const held = facts.held(variable.declaration?.value);
    const isLocal = (region: Region) => region.scope?.parent && !(region.variable && isHoisted(region.variable));
    if (isHoisted(variable) && (held || setup.runs.some(isLocal))) facts.noteEscape(variable.owner);
  }
}

/** Marks the variables of a scope that may be read before they have a value. `order` is how they are set up. */
export function findEarlyReads(facts: Facts, scope: Scope, order: VariableBinding[]): void {
  const { whole, setup, statements, escapes } = facts.scope(scope);
  const created = [...scope.variables.values()].filter((variable) => !variable.declaration);
  const waiting = new Set([...order, ...created]);
  // Entering the scope again gives it variables of its own, and nothing outside it can see these.
  const seen = new Set(scope.parent ? [whole, setup] : []);
  const next = (region: Region) => (!scope.parent || isWithin(region.scope, scope) ? region.runs : []);
  const run = (region: Region, result?: VariableBinding): void => {
    for (const { variable } of reach(region, seen, next)) {
      if (variable && waiting.has(variable)) facts.variable(variable).early = true;
    }
    if (result && !escapes) waiting.delete(result);
  };
  for (const variable of order) run(facts.variable(variable).setup, variable);
  scope.layer?.before?.forEach((statement, i) => {
    const place = facts.places.get(statement as Assignment);
    run(statements[i], place?.indexes.length === 0 ? place.variable : undefined);
  });
  for (const variable of waiting) facts.variable(variable).early = true;
}
