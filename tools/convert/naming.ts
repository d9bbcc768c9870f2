/** Decides what everything is called in the GenLang. A name stays, unless it cannot be spelt or would mean another. */

import { Names } from "../../compiler/front-ends/tracery/names.js";
import { type Found, lookUp, type Target, type Wanted } from "../../compiler/genson/lookup.js";
import type { AnyNode, Module, Node, Ref } from "../../compiler/genson/nodes.js";
import { normalName, parsePath } from "../../compiler/genson/path.js";
import {
  type Binding,
  type GeneratorBinding,
  type Scope,
  Scopes,
  type VariableBinding,
} from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import { BLOCK_WORDS, BLOCKS } from "../../compiler/keywords.js";
import { cached } from "../../compiler/resolve/facts.js";
import { isEffect } from "./context.js";
import { isIdentifier, isQuotable, pickLine, type Surroundings } from "./spelling.js";

/** A path as the GenLang has it. */
export interface Spelt {
  /** What the last of `steps` names. Absent when the path names nothing. */
  target?: Target;
  steps: string[];
  /** The steps that lead on into a value or another file. */
  rest: string[];
}

export const wantedBy = (ref: Ref): Wanted =>
  ref.generator ? "generator" : ref.to[0] === "$" ? "variable" : "nearest";

function bodiesOf(binding: Binding): AnyNode[] {
  if (binding.kind === "variable") return binding.declaration ? [binding.declaration] : [];
  if (binding.kind !== "generator") return [binding.node];
  return [binding.scope?.layer ?? binding.item?.value ?? [], binding.item?.else ?? []].flat();
}

export class Naming implements Surroundings {
  readonly scopes: Scopes;
  /** The names that some statement assigns or changes. */
  readonly changed = new Set<string>();
  /** The variables that hold the items which are used as data. */
  readonly data = new Map<GeneratorBinding, string>();
  /** Whether `available` may count options, so that those which are alike must stay apart. */
  countsOptions = false;
  keepsSpaces = false;
  /** How many names have been changed. A line that was written before the last change may hold an old name. */
  renamings = 0;
  /** A variable for values that are only passed on or dropped, once one is needed. */
  scratch?: string;
  /** The keywords that the file needs, and that a name would hide. */
  private readonly keywords = new Set<string>();
  /** What runs when each name is used. */
  private readonly bodies = new Map<string, AnyNode[]>();
  private names = new Names();
  private readonly given = new Map<Binding | Scope, string>();
  private readonly respelt = new Map<string, string>();
  private readonly sorted: string[];

  constructor(module: Module) {
    this.scopes = new Scopes(module);
    const bindings = [...this.scopes.all.values()].flatMap((scope) => [
      ...scope.generators.values(),
      ...scope.variables.values(),
      ...scope.functions.values(),
    ]);
    const used = new Set(["main", "i", ...bindings.map(({ name }) => name)]);
    walk(module, (node) => this.note(node, used));
    for (const binding of module.finish ? bindings : [])
      cached(this.bodies, binding.name, () => []).push(...bodiesOf(binding));
    for (const name of used) this.names.claim(name);
    this.sorted = [...used].sort();
    for (const binding of bindings)
      if (binding.kind === "generator" ? !isQuotable(binding.name) : !isIdentifier(binding.name)) this.rename(binding);
    for (const binding of bindings) if (this.clashesWithKeyword(binding)) this.rename(binding);
    const main = this.scopes.top.generators.get("main");
    if (main && (module.entry === undefined ? module.default : normalName(module.entry) !== "main")) this.rename(main);
    // A `main` that led to the entry would make one more call for `#finish` to count.
    const entry =
      module.finish && module.entry !== undefined && this.scopes.top.generators.get(normalName(module.entry));
    if (entry && entry.kind === "generator" && entry.scope) this.given.set(entry, "main");
  }

  /** A table hides no keyword, so there it is a reference to the table that could be misread. */
  private clashesWithKeyword(binding: Binding): boolean {
    if (binding.kind === "table") return BLOCK_WORDS.some((word) => word === binding.name);
    const isReachable =
      binding.kind === "variable" ? binding.declaration?.public : binding.owner.generators.has(binding.name);
    return Boolean(isReachable) && this.keywords.has(binding.name);
  }

  /** A name that is used but not declared must not come to mean something. */
  private note(node: AnyNode, used: Set<string>): void {
    if (node.type === "ref") used.add(parsePath(node.to).steps[0].name);
    if (node.type === "call" && node.path === "available") this.countsOptions = true;
    if (node.type === "table") this.keywords.add("table");
    if (node.type === "layer" && node.record) this.keywords.add("record");
    if (node.type === "module" && node.finish) this.keywords.add("finish");
    if ("pick" in node && node.pick && BLOCKS.pick.yields?.test(pickLine(node.pick))) this.keywords.add("pick");
    let changed: Node | undefined =
      node.type === "expression" && isEffect(node) && "left" in node ? node.left : undefined;
    while (changed?.type === "expression" && changed.op === "index") changed = changed.left;
    const path = node.type === "set" ? node.path : changed?.type === "ref" ? changed.to : undefined;
    for (const { name } of path === undefined ? [] : parsePath(path).steps) this.changed.add(name);
  }

  /** Whether running a node may lead back to it. Names are followed whatever their scope, so this errs towards yes. */
  mayRecurse(root: Node): boolean {
    const reached = new Set<AnyNode>([root]);
    let isBack = false;
    for (const body of reached) {
      walk(body, (node) => {
        isBack ||=
          (node === root && body !== root) ||
          (node.type === "expression" && (node.op === "deref" || node.op === "hold"));
        const path = node.type === "ref" ? node.to : node.type === "call" ? node.path : undefined;
        for (const { name, navigates } of path === undefined ? [] : parsePath(path).steps) {
          const bodies = this.bodies.get(name) ?? [];
          isBack ||= navigates || bodies.includes(root);
          for (const next of bodies) reached.add(next);
        }
      });
    }
    return isBack;
  }

  startsName(start: string): boolean {
    let low = 0;
    let high = this.sorted.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.sorted[middle] < start) low = middle + 1;
      else high = middle;
    }
    return this.sorted[low]?.startsWith(start) ?? false;
  }

  keepSpaces(): void {
    this.keepsSpaces = true;
  }

  /** An identifier that nothing else has. */
  fresh(stem: string): string {
    const word = stem.replace(/[^\p{L}\p{M}\p{N}_]+/gu, "_");
    return this.names.claim(isIdentifier(word) ? word : `_${word}`);
  }

  /** What a variable that nothing declares is called. */
  undeclared(name: string): string {
    const spelt = this.respelt.get(name) ?? (isIdentifier(name) ? name : this.fresh(name));
    this.respelt.set(name, spelt);
    return spelt;
  }

  dataVariable(binding: GeneratorBinding): string {
    const name = this.data.get(binding) ?? this.fresh(`${binding.name}_value`);
    this.data.set(binding, name);
    return name;
  }

  useScratch(): string {
    this.scratch ??= `$${this.fresh("result")}`;
    return this.scratch;
  }

  /** Forgets the names of helpers, for writing the file again now that every renaming is known. */
  restart(): void {
    this.names = new Names();
    for (const name of [...this.sorted, ...this.given.values(), ...this.respelt.values()]) this.names.claim(name);
    this.scratch = undefined;
    this.data.clear();
  }

  private rename(binding: Binding): string {
    if (!this.given.has(binding)) {
      this.given.set(binding, this.fresh(binding.name));
      this.renamings++;
    }
    return this.nameOf(binding);
  }

  nameOf(binding: Binding): string {
    return this.given.get(binding) ?? binding.name;
  }

  /** Whether a path that has been spelt leads to a scope that has no name of its own. */
  isCalledAsLine(scope: Scope): boolean {
    return this.given.has(scope);
  }

  /** A layer without a name gets one, since only a line with a name can have options. */
  nameOfScope(scope: Scope, stem: string): string {
    if (scope.generator) return this.nameOf(scope.generator);
    const name = this.given.get(scope) ?? this.fresh(`${stem}_part`);
    this.given.set(scope, name);
    return name;
  }

  /** `isBare` asks for steps that an expression can hold without a `#`. */
  spell(path: string, wanted: Wanted, from: { scope: Scope; hidden?: VariableBinding }, isBare = false): Spelt {
    const { steps } = parsePath(path);
    const found: Found = lookUp(from.scope, steps, wanted, from.hidden) ?? { trail: [], rest: steps };
    const rest = found.rest.map(({ name }) => name);
    // New lines change what `parent` means, so such a path starts at what it finds, renamed if that is hidden.
    const navigated = found.trail.findLastIndex((target) => target.kind === "line");
    const trail = found.trail.slice(Math.min(navigated + 1, found.trail.length - 1));
    const spelt = trail.flatMap((target, i) => {
      const binding = target.kind === "line" ? target.scope.generator : target;
      if (!binding) return target.kind === "line" && target.scope.parent ? this.nameOfScope(target.scope, "line") : [];
      const plain = [{ name: binding.name, navigates: false }];
      const isHidden =
        i === 0 && navigated >= 0 && lookUp(from.scope, plain, wanted, from.hidden)?.trail[0] !== binding;
      return isHidden || (isBare && !isIdentifier(binding.name)) ? this.rename(binding) : this.nameOf(binding);
    });
    return { target: trail.at(-1), steps: spelt, rest };
  }
}
