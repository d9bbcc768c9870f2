/** Which names a Genson module declares, and where. `lookup.ts` finds them. */
import { checkpoint } from "../checkpoint.js";
import type { AnyNode, Assignment, Domain, Import, Item, Layer, Loc, Match, Module, Table, Var } from "./nodes.js";
import { normalName, parsePath, variableName } from "./path.js";
import type { FunctionNode } from "./procedures.js";
import { walk } from "./walk.js";

/** What lies outside a module. */
export interface Environment {
  /** The top scope of the file that `#import` names by this path. Absent when it cannot be loaded. */
  load(path: string): Scope | undefined;
  /** The names of the host's filters. */
  filters: ReadonlySet<string>;
}

export const NO_ENVIRONMENT: Environment = { load: () => undefined, filters: new Set() };

interface Declared {
  /** In NFC, without `$`. */
  name: string;
  loc: Loc;
  /** Where it is declared. */
  owner: Scope;
}

/** A named line. A top-level plain line has no scope of its own. */
export type GeneratorBinding = Declared & { kind: "generator"; scope?: Scope; item?: Item };

/** Without a declaration, an assignment creates it or a pattern binds it. */
export type VariableBinding = Declared & { kind: "variable"; declaration?: Var };

export type MatcherBinding = Declared & { kind: "matcher"; node: Match };

export type DomainBinding = Declared & { kind: "domain"; node: Domain };

export type TableBinding = Declared & { kind: "table"; node: Table };

export type FunctionBinding = Declared & { kind: "function"; node: FunctionNode };

/** `module` is absent for a module of the host, and for a file that could not be loaded. */
export type ImportBinding = Declared & { kind: "import"; node: Import; module?: Scope };

export type Binding =
  GeneratorBinding | VariableBinding | MatcherBinding | DomainBinding | FunctionBinding | ImportBinding | TableBinding;

export type MatchBranch = Match["branch"][number];

export type ScopeNode = Module | Layer | Item | MatchBranch;

/** Most scopes declare nothing, and share this. */
const NO_NAMES: ReadonlyMap<string, never> = new Map<string, never>();

export class Scope {
  /** What `#name` reaches. */
  generators: ReadonlyMap<string, GeneratorBinding | ImportBinding | TableBinding> = NO_NAMES;
  /** In the order in which they are set up, parameters first. */
  variables: ReadonlyMap<string, VariableBinding> = NO_NAMES;
  /** What `|name` reaches. */
  functions: ReadonlyMap<string, MatcherBinding | DomainBinding | FunctionBinding> = NO_NAMES;
  /** The generator whose scope this is. */
  generator?: GeneratorBinding;
  /** What the inner items of a template may call it. */
  alias?: string;

  constructor(
    readonly scopes: Scopes,
    readonly node: ScopeNode,
    readonly parent?: Scope,
  ) {}

  /** The layer or module that this scope belongs to, if it belongs to one. */
  get layer(): Layer | Module | undefined {
    return "type" in this.node ? this.node : undefined;
  }

  /** The scope of the nearest generator, this one included, or else of the document. */
  get enclosingGenerator(): Scope {
    return this.generator || !this.parent ? this : this.parent.enclosingGenerator;
  }
}

export const isHostImport = (node: Import): boolean => node.path.startsWith("ext:");

const isPlain = (item: Item): boolean => item.value.type === "text" && item.value.text === item.name && !item.else;

/** Every scope of one module. It reports nothing, so it suits a provisional tree as well as a finished one. */
export class Scopes {
  readonly top: Scope;
  /** Outer ones come before those within them. */
  readonly all = new Map<ScopeNode, Scope>();
  /** Each declaration whose name was taken, and the one that took it. */
  readonly duplicates: { binding: Binding; first: Binding }[] = [];
  readonly imports: ImportBinding[] = [];
  /** The lengths of all names, so that a search for the longest one tries few. */
  readonly nameLengths = new Set<number>();
  private readonly assignments = new Map<Scope, Assignment[]>();

  constructor(
    readonly module: Module,
    readonly environment: Environment = NO_ENVIRONMENT,
  ) {
    this.top = this.open(module);
    this.visitDeclarations(module, this.top);
    if (module.default) this.visit(module.default, this.top);
    for (const item of module.items) this.visitItem(item);
    this.createAssignedVariables();
    for (const binding of this.imports) {
      if (!isHostImport(binding.node)) binding.module = environment.load(binding.node.path);
    }
  }

  /** The scope within a layer, a named item or a matcher's branch. */
  of(node: ScopeNode): Scope {
    return this.all.get(node) ?? this.top;
  }

  private open(node: ScopeNode, parent?: Scope): Scope {
    const scope = new Scope(this, node, parent);
    this.all.set(node, scope);
    return scope;
  }

  private declare(binding: Binding): void {
    checkpoint();
    const { owner, kind } = binding;
    const table =
      kind === "variable"
        ? "variables"
        : kind === "generator" || kind === "import" || kind === "table"
          ? "generators"
          : "functions";
    if (owner[table] === NO_NAMES) owner[table] = new Map<string, never>();
    const names = owner[table] as Map<string, Binding>;
    const first = names.get(binding.name);
    const isPlainLine = (named: Binding) => named.kind === "generator" && !named.scope;
    this.nameLengths.add(binding.name.length);
    if (!first) names.set(binding.name, binding);
    else if (!isPlainLine(first) || !isPlainLine(binding)) this.duplicates.push({ binding, first });
  }

  private declareGenerator(name: string, loc: Loc, owner: Scope, scope?: Scope, item?: Item): void {
    const binding: GeneratorBinding = { kind: "generator", name: normalName(name), loc, owner, scope, item };
    if (scope) scope.generator = binding;
    this.declare(binding);
  }

  private declareVariable(name: string, loc: Loc, owner: Scope, declaration?: Var): void {
    this.declare({ kind: "variable", name, loc, owner, declaration });
  }

  private visitItem(item: Item): void {
    const { top } = this;
    const { value } = item;
    const name = item.name ?? (value.type === "layer" ? value.name : undefined);
    if (item.weight) this.visit(item.weight, top);
    if (item.else) this.visit(item.else, top);
    if (name === undefined) this.visit(value, top);
    else if (isPlain(item)) this.declareGenerator(name, item.loc, top, undefined, item);
    else if (value.type === "layer") this.visitLayer(value, top, name, item);
    else {
      const scope = this.open(item, top);
      this.declareGenerator(name, item.loc, top, scope, item);
      this.visit(value, scope);
    }
  }

  private visitLayer(layer: Layer, parent: Scope, name = layer.name, item?: Item): void {
    const scope = this.open(layer, parent);
    const alias = layer.alias ?? (layer.name === name ? undefined : layer.name);
    if (alias) {
      scope.alias = normalName(alias);
      this.nameLengths.add(scope.alias.length);
    }
    if (name !== undefined) this.declareGenerator(name, (item ?? layer).loc, parent, scope, item);
    this.visitDeclarations(layer, scope);
    this.visit(layer.items, scope);
  }

  private visitDeclarations(layer: Layer | Module, owner: Scope): void {
    const parameters = (layer.type === "layer" && layer.params) || [];
    for (const declaration of [...parameters, ...Object.values(layer.prop ?? {})]) {
      this.declareVariable(variableName(declaration.name), declaration.loc, owner, declaration);
      if (declaration.value) this.visit(declaration.value, owner);
    }
    for (const [key, node] of Object.entries(layer.decl ?? {})) {
      const declared = { name: normalName(node.name ?? key), loc: node.loc, owner };
      if (node.type === "layer") this.visitLayer(node, owner, declared.name);
      else if (node.type === "domain") this.declare({ kind: "domain", ...declared, node });
      else if (node.type === "table") this.declare({ kind: "table", ...declared, node });
      else if (node.type === "function") this.declare({ kind: "function", ...declared, node });
      else if (node.type === "match") {
        this.declare({ kind: "matcher", ...declared, node });
        for (const branch of node.branch) this.visitBranch(branch, owner);
      } else {
        const binding: ImportBinding = { kind: "import", ...declared, node };
        this.declare(binding);
        this.imports.push(binding);
      }
    }
    for (const statement of layer.before ?? []) this.visit(statement, owner, owner);
  }

  private visitBranch(branch: MatchBranch, parent: Scope): void {
    const scope = this.open(branch, parent);
    for (const pattern of branch.req) {
      walk(pattern, (node) => {
        const name = node.type === "pattern" && node.bind !== undefined ? variableName(node.bind) : undefined;
        if (name !== undefined && !scope.variables.has(name)) this.declareVariable(name, node.loc, scope);
      });
    }
    for (const node of [...branch.req, branch.guard, branch.to]) if (node) this.visit(node, scope);
  }

  /** `home` is where an assignment would create its variable. */
  private visit(root: AnyNode, scope: Scope, home = scope.enclosingGenerator): void {
    if (root.type === "text" || root.type === "ref") return;
    walk(root, (node) => {
      if (node.type === "layer") this.visitLayer(node, scope);
      else if (node.type === "set" && !node.op && !node.index?.length) this.noteAssignment(node, scope, home);
      return node.type !== "layer";
    });
  }

  private noteAssignment(node: Assignment, scope: Scope, home: Scope): void {
    const { steps } = parsePath(node.path);
    if (steps.length > 1) return;
    for (let inner = scope; inner !== home && inner.parent; inner = inner.parent) {
      if (inner.variables.has(steps[0].name)) return;
    }
    const noted = this.assignments.get(home);
    if (noted) noted.push(node);
    else this.assignments.set(home, [node]);
  }

  /** Outer scopes go first, so an inner assignment finds what an outer one has created. */
  private createAssignedVariables(): void {
    for (const home of this.all.values()) {
      for (const { path, loc } of this.assignments.get(home) ?? []) {
        const { name } = parsePath(path).steps[0];
        let scope: Scope | undefined = home;
        while (scope && !scope.variables.has(name)) scope = scope.parent;
        if (!scope) this.declareVariable(name, loc, home);
      }
    }
  }
}
