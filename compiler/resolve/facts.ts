/** What binding learns about a program, and the later stages of the resolver read. */

import { inside, type Target } from "../genson/lookup.js";
import type {
  Assignment,
  BinaryOperator,
  Delegate,
  Expression,
  Loc,
  Module,
  Node,
  Pattern,
  Repetition,
} from "../genson/nodes.js";
import type {
  Binding,
  DomainBinding,
  FunctionBinding,
  GeneratorBinding,
  ImportBinding,
  MatcherBinding,
  Scope,
  Scopes,
  TableBinding,
  VariableBinding,
} from "../genson/scope.js";
import type { Stray } from "../genson/strays.js";
import type { Format, Reporter, Site } from "../source.js";
import { Procedures } from "./go-json/procedures.js";
import { isParameter } from "./parameters.js";
import type { Settled } from "./records/columns.js";
import type { PrintedRecords } from "./records/printed.js";
import type { Shape } from "./records/shape.js";
import type { Supplier, Supply } from "./supplied.js";

/** One file of a program. */
export interface Unit {
  /** Absent when the file is too broken to have a tree, and with a `supplier`. */
  format?: Format;
  reporter: Reporter;
  scopes: Scopes;
  /** For a locale of Faker, which is no file: what writes the steps of its generators. */
  supplier?: Supplier;
}

/** One use of a name, and what it resolved to. */
export interface Use {
  at: Site;
  target: { at: Site; name: string; kind: Binding["kind"] };
  binding: Binding;
}

/** A way to run a scope: the generators in `gates` are entered first, outermost first. */
export interface Route {
  scope: Scope;
  gates: Scope[];
}

export type Loop = Repetition | Delegate;

/** A top-level plain line generates its own name. */
export type Generating = ({ kind: "generator" } & Route) | { kind: "plain"; binding: GeneratorBinding };

/** A draw from a table: of a row that meets every condition, or of its cell in `column`. Columns go by position. */
export interface Drawing {
  kind: "table";
  table: TableBinding;
  /** What names the table here. An import may have a `#pick` of its own. */
  from: TableBinding | ImportBinding;
  where: { column: number; value: Node }[];
  column?: number;
  /** An `else` follows this draw by value, so it gives nil for that to replace once its rows are spent. */
  hasElse?: boolean;
}

/** What a variable can hold, a reference can lead to and a sample can start from. */
export type Runnable = Generating | Drawing;

/** A variable, and the keys that follow it in a path such as `m.hp`. */
export interface VariablePath {
  variable: VariableBinding;
  members: string[];
}

export type Meaning =
  | Runnable
  | ({ kind: "variable" } & VariablePath)
  /** Without `loop`, the repetition is in some caller. */
  | { kind: "index"; loop?: Loop }
  /** A matcher as a value, for a variable to be called by. */
  | { kind: "matcher"; binding: MatcherBinding }
  | { kind: "host"; path: string[] }
  | { kind: "nothing" };

/** A variable, or the element of it that the indexes lead to. */
export interface Place {
  variable: VariableBinding;
  indexes: Node[];
}

export type Callee =
  | { kind: "matcher"; binding: MatcherBinding }
  | { kind: "domain"; binding: DomainBinding }
  | { kind: "function"; binding: FunctionBinding }
  /** One that has parameters. */
  | ({ kind: "generator" } & Route)
  /** The matcher, among those visible in `scope`, that the first argument names, or else the function `otherwise`. */
  | { kind: "indirect"; scope: Scope; otherwise?: string }
  | { kind: "builtin"; name: string }
  /** A member of `NEW_FUNCTIONS`. */
  | { kind: "library"; name: string }
  | { kind: "available" }
  /** `record.at(index)`, whose first argument is the record's name. */
  | { kind: "at"; record: Scope }
  | { kind: "update"; name: "append" | "pop" }
  | { kind: "host"; role: "module" | "hook" | "filter"; path: string[] };

/** A call in any of its spellings. `place` is what an update changes, or where `->` stores the result. */
export interface Application {
  callee: Callee;
  args: Node[];
  place?: Place;
}

/** What answers for a failed index, and where it was declared if that is not where the index is. */
export interface Fallback {
  node: Node;
  scope?: Scope;
}

/** An operator with two operands, or an update such as `+=`, and where it stands. */
export interface Operation {
  node: Assignment | Extract<Expression, { op: BinaryOperator }>;
  scope: Scope;
}

/** A piece of a program, as a node in the graph of what may run what. */
export class Region {
  readonly runs: Region[] = [];
  /** It reads the index of a repetition in some caller. */
  readsIndex = false;
  /** It may fail with something that `else` catches. */
  fails = false;
  /** The variable whose reading this region stands for. */
  variable?: VariableBinding;

  /** @param stops What does not pass from this region to those that run it. */
  constructor(
    readonly scope?: Scope,
    readonly stops?: "readsIndex" | "fails",
  ) {}
}

export interface ScopeFacts {
  /** All that runs when the scope is entered. */
  whole: Region;
  /** Its variables and its `#before`. */
  setup: Region;
  statements: Region[];
  /** Something within it may run while it is not running. */
  escapes: boolean;
}

export type DeclaredType = "num" | "str" | "bool" | "list" | DomainBinding;

export interface VariableFacts {
  reading: Region;
  setup: Region;
  type?: DeclaredType;
  /** The table that it names as its type. Like a generator there, it checks nothing, but it says which columns to expect. */
  table?: TableBinding;
  /** In a record, the type that its values are brought to. `isInferred` says that its first value is surely of that kind. */
  column?: { type: Settled; isInferred: boolean };
  /** Everything that changes it, its declaration aside. */
  writes: Node[];
  /** For a parameter, what each call passes it. */
  arguments: Node[];
  /** Whether it ever holds a generator. */
  holds: boolean;
  /** It may be read before it is set up. */
  early: boolean;
}

/** The value for a key, made on first need. */
export function cached<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const found = map.get(key);
  if (found !== undefined || map.has(key)) return found as Value;
  const made = make();
  map.set(key, made);
  return made;
}

/** The value for a key that an earlier stage has recorded. */
export const known = <Key, Value>(map: ReadonlyMap<Key, Value>, key: Key): Value => map.get(key) as Value;

export class Facts {
  /** For each `ref` and `draw`. */
  readonly meanings = new Map<Node, Meaning>();
  readonly applications = new Map<Node, Application>();
  readonly places = new Map<Assignment, Place>();
  readonly patternDomains = new Map<Pattern, DomainBinding>();
  /** The region of each repetition's body, and of the left side of each `else`. */
  readonly regions = new Map<Node, Region>();
  /** For the `x` of each `&x` that is known only at run time, the module whose generators it may name. */
  readonly dereferences = new Map<Node, Scope>();
  /** The matchers whose result is somewhere needed as a value. The others only print. */
  readonly valued = new Set<MatcherBinding>();
  /** The matchers that may be called through a variable. */
  readonly indirect = new Set<MatcherBinding>();
  /** The top-level generators that another item or a declaration mentions. */
  readonly mentioned = new Set<GeneratorBinding>();
  /** For each generator that paths pass through, where they lead next, by where they end. */
  readonly doors = new Map<Scope, Map<Scope, Route & { number: number }>>();
  /** The lines without a name that are called, by alias or by navigation. */
  readonly calledLines = new Set<Scope>();
  readonly undeclared = new Set<VariableBinding>();
  /** The tables that are used, each by the name that its first use gives it. */
  readonly tableNames = new Map<TableBinding, string>();
  /** The stray cells that the compiler has warned of. `genvm check` reports the others. */
  readonly reportedStrays = new Set<Stray>();
  /** The generator of each `available(name)`, and where that stands. */
  readonly counted: { route: Route; from: Scope; loc: Loc }[] = [];
  readonly suppliers = new Map<Scopes, Supplier>();
  /** What binding tries each use of a supplied generator with. */
  readonly trials = new Map<Supplier, Supply>();
  readonly records: Scope[] = [];
  /** The column types that the variables of records declare. */
  readonly declaredShapes = new Map<VariableBinding, Shape>();
  /** Present once a program with records is bound. */
  printed?: PrintedRecords;
  /** The ends of each `unique_int`. */
  readonly uniqueRanges: { bounds: Node[]; scope: Scope }[] = [];
  readonly procedures = new Procedures();
  /** Each `+`, `+=`, `==` and `!=`, whose operands are checked once types are known. */
  readonly operations: Operation[] = [];
  readonly libraryCalls: { node: Node; scope: Scope }[] = [];
  readonly allRegions: Region[] = [];
  /** All that a reference may lead to. */
  readonly referenced = this.region();
  readonly variables = new Map<VariableBinding, VariableFacts>();
  private readonly noted: { binding: Use["binding"]; scope: Scope; loc: Loc }[] = [];
  private placedUses?: Use[];
  private readonly scopes = new Map<Scope, ScopeFacts>();
  private readonly matchers = new Map<MatcherBinding, Region>();
  private readonly reporters: Map<Scopes, Reporter>;

  /** @param units Each comes after all that it imports, so the root is last. */
  constructor(readonly units: Unit[]) {
    this.reporters = new Map(units.map((unit) => [unit.scopes, unit.reporter]));
    for (const { scopes, supplier } of units) if (supplier) this.suppliers.set(scopes, supplier);
  }

  get root(): Scope {
    return this.units[this.units.length - 1].scopes.top;
  }

  noteUse(binding: Use["binding"], scope: Scope, loc: Loc): void {
    this.noted.push({ binding, scope, loc });
    this.placedUses = undefined;
  }

  /** Made on first need, which a build never has. */
  get uses(): Use[] {
    this.placedUses ??= this.noted.map(({ binding, scope, loc }) => {
      const { name, kind, owner } = binding;
      return { at: this.site(scope, loc), target: { at: this.site(owner, binding.loc), name, kind }, binding };
    });
    return this.placedUses;
  }

  reporter(scope: Scope): Reporter {
    return known(this.reporters, scope.scopes);
  }

  site(scope: Scope, { start, end }: Loc): Site {
    return { file: this.reporter(scope).file, start, end };
  }

  region(scope?: Scope, stops?: Region["stops"]): Region {
    const region = new Region(scope, stops);
    this.allRegions.push(region);
    return region;
  }

  scope(scope: Scope): ScopeFacts {
    return cached(this.scopes, scope, () => {
      const facts = { whole: this.region(scope), setup: this.region(scope), statements: [], escapes: false };
      // A module is set up once for the sample, and not each time that it is run.
      if (scope.parent) facts.whole.runs.push(facts.setup);
      return facts;
    });
  }

  variable(variable: VariableBinding): VariableFacts {
    return cached(this.variables, variable, () => {
      const reading = this.region(variable.owner);
      reading.variable = variable;
      return { reading, setup: this.region(variable.owner), writes: [], arguments: [], holds: false, early: false };
    });
  }

  matcher(matcher: MatcherBinding): Region {
    return cached(this.matchers, matcher, () => this.region(matcher.owner));
  }

  noteEscape(from: Scope | undefined): void {
    for (let scope = from; scope?.parent; scope = scope.parent) this.scope(scope).escapes = true;
  }

  noteRoute(generator: Runnable): void {
    if (generator.kind !== "generator") return;
    const { scope, gates } = generator;
    if (!scope.generator) this.calledLines.add(scope);
    gates.forEach((gate, i) => {
      if (!gate.generator) this.calledLines.add(gate);
      const doors = cached(this.doors, gate, () => new Map());
      cached(doors, scope, () => ({ scope, gates: gates.slice(i + 1), number: doors.size + 1 }));
    });
  }

  /** The generator that a value such as the `name` of `$p = name` holds. */
  held(value: Node | undefined): Runnable | undefined {
    if (value?.type !== "expression" || value.op !== "hold" || value.left.type !== "ref") return undefined;
    const meaning = this.meanings.get(value.left);
    return meaning && isRunnable(meaning) ? meaning : undefined;
  }

  /** The generator that a variable holds from first to last. */
  alwaysHeld(variable: VariableBinding): Runnable | undefined {
    const isFixed = this.variable(variable).writes.length === 0 && !this.isInput(variable) && !isParameter(variable);
    return isFixed ? this.held(variable.declaration?.value) : undefined;
  }

  isInput(variable: VariableBinding): boolean {
    const { declaration, owner } = variable;
    if (!declaration) return this.undeclared.has(variable);
    return Boolean(declaration.extern || declaration.public || (!owner.parent && !declaration.value));
  }

  /** The `else` of the list that a node is, or that it names. */
  fallback(node: Node): Fallback | undefined {
    const meaning = this.meanings.get(node);
    let list: Node | undefined = node;
    let scope: Scope | undefined;
    if (meaning?.kind === "generator") [list, scope] = [constantOf(meaning.scope), meaning.scope];
    if (meaning?.kind === "variable" && meaning.members.length === 0) {
      [list, scope] = [meaning.variable.declaration?.value, meaning.variable.owner];
    }
    return list?.type === "vec" && list.else ? { node: list.else, scope } : undefined;
  }
}

export const isGenerating = (meaning: Meaning): meaning is Generating =>
  meaning.kind === "generator" || meaning.kind === "plain";

export const isRunnable = (meaning: Meaning): meaning is Runnable => isGenerating(meaning) || meaning.kind === "table";

export const canRun = (module: Module): boolean =>
  module.items.length > 0 || module.default !== undefined || module.entry !== undefined;

export const generatorOf = (binding: GeneratorBinding): Generating =>
  binding.scope ? { kind: "generator", scope: binding.scope, gates: [] } : { kind: "plain", binding };

/** Most routes share this, to save memory. */
const NO_GATES: Scope[] = [];

/** How to run what a path leads to, if it can be run. */
export function routeOf(trail: Target[]): Generating | undefined {
  const target = trail[trail.length - 1];
  const scope = inside(target);
  if (!scope) return target.kind === "generator" ? generatorOf(target) : undefined;
  if (trail.length === 1) return { kind: "generator", scope, gates: NO_GATES };
  const passed = trail.slice(0, -1).flatMap((outer) => (outer.kind === "generator" && outer.scope) || []);
  return { kind: "generator", scope, gates: passed.filter(isGate) };
}

/** How to run a generator by itself, even one that no path leads to, such as an inner item of a template. */
export function routeTo(binding: GeneratorBinding): Generating {
  if (!binding.scope) return generatorOf(binding);
  const gates: Scope[] = [];
  for (let outer = binding.owner; outer.parent; outer = outer.parent)
    if (outer.layer && isGate(outer)) gates.unshift(outer);
  return { kind: "generator", scope: binding.scope, gates };
}

/** A prop of a generator is set up with its module, since it lives for the whole sample. */
export const isHoisted = (variable: VariableBinding): boolean =>
  Boolean(variable.declaration?.public && variable.owner.parent);

/** The data that a module item is, when it is no generator of text. It keeps its type. */
export function constantOf({ node }: Scope): Node | undefined {
  const value = "type" in node || !("value" in node) || node.else ? undefined : node.value;
  return value?.type === "vec" || value?.type === "map" || value?.type === "literal" ? value : undefined;
}

/** Whether reaching into a generator has to run something of its own first. */
function isGate(scope: Scope): boolean {
  if (scope.layer?.before?.length || scope.generator?.item?.else) return true;
  for (const variable of scope.variables.values()) if (!isHoisted(variable)) return true;
  return false;
}
