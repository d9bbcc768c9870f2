/** Decides where an unquoted name ends, from what is visible at its place. */
import { FILTERS, NEW_FUNCTIONS } from "../../callables.js";
import { type Boundary, IN_CODE, matchesAt, UNSPACED_AFTER, UNSPACED_BEFORE } from "../../genson/boundary.js";
import { longestName, lookUp, seesMatcher, type Target, type Wanted } from "../../genson/lookup.js";
import { escapeName, normalName, parsePath } from "../../genson/path.js";
import { isRecord } from "../../genson/records.js";
import type { Scope } from "../../genson/scope.js";
import { Suggester } from "../../suggest.js";

export interface Name {
  /** How much of the source it covers. */
  length: number;
  /** As `ref.to` holds it, without `$`. */
  path: string;
}

const NAVIGATION = /^(?:(?:[~^]|parent)\.(?=[^.-]))*/;

/** The name to report when nothing visible starts the run: up to the first `-`, `.` or change of script. */
function unknownName(run: string, boundary: Boundary): Name {
  const navigation = NAVIGATION.exec(run)?.[0] ?? "";
  const endsAt = (end: number) =>
    IN_CODE(run, end) ||
    (boundary(run, end) && matchesAt(UNSPACED_AFTER, run, end) !== matchesAt(UNSPACED_BEFORE, run, end));
  let end = navigation.length + 1;
  while (!endsAt(end)) end++;
  return { length: end, path: navigation + normalName(run.slice(navigation.length, end)) };
}

/** The longest start of `run` that is among `names`, where that beats `found`. */
function longestAmong(run: string, boundary: Boundary, names: (name: string) => boolean, found?: Name) {
  for (let end = run.length; end > (found?.length ?? 0); end--) {
    if (!boundary(run, end)) continue;
    const name = normalName(run.slice(0, end));
    if (names(name)) return { length: end, path: escapeName(name) };
  }
  return found;
}

/** The column that starts `run`, or else the name to report. Its `path` is not escaped. */
export function columnAmong(run: string, columns: string[], boundary: Boundary): Name {
  const { length } = longestAmong(run, boundary, (name) => columns.includes(name)) ?? unknownName(run, boundary);
  return { length, path: normalName(run.slice(0, length)) };
}

export const BUILT_IN_FILTERS = new Set([...FILTERS.keys(), "join"].filter((name) => !name.startsWith("tracery_")));

/** Text that is piped into these could never be their argument. */
export const servesAsFilter = (name: string): boolean => name !== "pattern" && Boolean(NEW_FUNCTIONS.get(name)?.[1]);

export interface Filter extends Name {
  /** Whether a parenthesis after it opens arguments. */
  takesArguments: boolean;
  /** For one of `NEW_FUNCTIONS`, whose names released source may hold as plain words: how many arguments it needs. */
  fewestArguments?: number;
}

/** What is visible on one line. */
export class Names {
  /** The variables that the line itself has bound so far. */
  private bound?: Set<string>;

  /** `scope` gives nothing while the outline is being read, and is not asked until a name needs it. */
  constructor(private readonly scope: () => Scope | undefined) {}

  /** Whether nothing is visible, as while the outline is being read. */
  get isBlind(): boolean {
    return !this.scope();
  }

  get isInRecord(): boolean {
    return isRecord(this.scope());
  }

  bind(name: string): void {
    this.bound ??= new Set();
    this.bound.add(name);
  }

  /** The longest start of `run` that names something. */
  longest(run: string, wanted: Wanted, boundary: Boundary): Name | undefined {
    const scope = this.scope();
    const written = scope && longestName(scope, run, wanted, (end) => boundary(run, end));
    const found = written && { length: written.length, path: normalName(written.path) };
    const { bound } = this;
    if (!bound || wanted === "generator" || wanted === "function") return found;
    return longestAmong(run, boundary, (name) => bound.has(name), found);
  }

  /** The name that starts `run`, whether or not it names something. */
  cut(run: string, wanted: Wanted, boundary: Boundary): Name {
    const found = this.longest(run, wanted, boundary);
    // In `#parent.typo` the author means a member, and not the parent followed by text.
    const navigation = NAVIGATION.exec(run)?.[0].length ?? 0;
    const isComplete = found && (found.length > navigation || (found.path === "parent" && this.isDeclared("parent")));
    return isComplete ? found : unknownName(run, boundary);
  }

  /** The filter, matcher or domain that starts `run`. */
  filter(run: string, boundary: Boundary): Filter | undefined {
    const hosted = this.scope()?.scopes.environment.filters;
    const declared = this.longest(run, "function", boundary);
    const name = longestAmong(run, boundary, (word) => BUILT_IN_FILTERS.has(word) || !!hosted?.has(word), declared);
    if (!name) return undefined;
    // Escaped, it is the same name to the resolver, but the grammar does not take it for the separators of a repetition.
    if (name === declared && name.path === "join") return { ...name, path: "\\join", takesArguments: true };
    return { ...name, takesArguments: name === declared || name.path === "join" || !!hosted?.has(name.path) };
  }

  /** As `filter`, or else one of the functions that serve as filters. */
  filterOrFunction(run: string, boundary: Boundary): Filter | undefined {
    const filter = this.filter(run, boundary);
    const name = filter ? undefined : longestAmong(run, boundary, servesAsFilter);
    const arity = name && NEW_FUNCTIONS.get(name.path);
    return arity ? { ...name, takesArguments: arity[1] > 1, fewestArguments: arity[0] - 1 } : filter;
  }

  /** A did-you-mean for a word that is no filter. */
  suggestFilter(word: string): string | undefined {
    const scope = this.scope();
    if (!scope) return undefined;
    const suggester = suggesters.get(scope.scopes.top) ?? new Suggester();
    suggesters.set(scope.scopes.top, suggester);
    return suggester.hint(word, visibleFilters(scope));
  }

  /** Whether the whole path names something. */
  has(path: string, wanted: Wanted): boolean {
    return this.whole(path, wanted) !== undefined;
  }

  /** What `#path` means, if the whole path names something. */
  generator(path: string): Target | undefined {
    return this.whole(path, "generator");
  }

  isMatcher(path: string): boolean {
    return this.whole(path, "function")?.kind === "matcher";
  }

  private whole(path: string, wanted: Wanted): Target | undefined {
    const scope = this.scope();
    const found = scope && lookUp(scope, parsePath(path).steps, wanted);
    return found?.rest.length === 0 ? found.trail.at(-1) : undefined;
  }

  /** What a name in code means, if the line has not bound it itself. */
  target(path: string): Target | undefined {
    const scope = this.scope();
    const found = scope && lookUp(scope, parsePath(path).steps, "variable");
    return found?.trail.at(-1);
  }

  /** Whether a path starts with a variable, and not with a generator. */
  isVariable(path: string): boolean {
    return this.bound?.has(path) || this.target(path)?.kind === "variable";
  }

  /** Whether a call by this name might reach a matcher through a variable. */
  mayHoldMatcher(path: string): boolean {
    const scope = this.scope();
    return scope !== undefined && this.isVariable(path) && seesMatcher(scope);
  }

  /** Whether a generator has this very name. */
  isDeclared(name: string): boolean {
    return this.has(escapeName(name), "generator");
  }
}

/** One for each file, since a suggester's budget is what keeps a file full of misses cheap. */
const suggesters = new WeakMap<Scope, Suggester>();

function* visibleFilters(from: Scope): Generator<string> {
  yield* BUILT_IN_FILTERS;
  yield* [...NEW_FUNCTIONS.keys()].filter(servesAsFilter);
  yield* from.scopes.environment.filters;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) yield* scope.functions.keys();
}
