/** Binds calls, which have four spellings: `f(a)`, `a | f`, `a.f()` and `a->f()`. */

import type { Call, Expression, Loc, Node, Ref } from "../genson/nodes.js";
import { escapeName, parsePath } from "../genson/path.js";
import { isRecord } from "../genson/records.js";
import type { Scope } from "../genson/scope.js";
import type { Binder, Position } from "./bind.js";
import type { Callees } from "./callees.js";
import { type Application, type Facts, isRunnable, type Place, type Region } from "./facts.js";
import { checkGates } from "./missing-arguments.js";
import type { Names } from "./names.js";
import { parametersIn } from "./parameters.js";
import { checkSupplied } from "./supplied.js";

type Calling = Call | Extract<Expression, { op: "|" | "match" | "match_mut" }>;

/** The members in a path such as `m.hp`, as indexes. */
export const keys = (members: string[], loc: Loc): Node[] => members.map((text) => ({ type: "text", text, loc }));

export class CallBinder {
  /** The scopes whose matchers may be called through a variable, and the region that stands for such a call. */
  private readonly dispatchers = new Map<Scope, Region>();

  constructor(
    private readonly facts: Facts,
    private readonly names: Names,
    private readonly callees: Callees,
    private readonly binder: Binder,
  ) {}

  bind(node: Calling, at: Position, printed: boolean): void {
    const { facts } = this;
    const { name, args, isMethod } = this.spelling(node, at.scope);
    const isHook = node.type === "call" && node.kind === "hook";
    let callee = isHook
      ? { kind: "host" as const, role: "hook" as const, path: [node.path] }
      : this.callees.find(name.to, at.scope, name.loc, isMethod, at.hidden);
    if (callee?.kind === "builtin" && callee.name === "round" && args.length !== 1)
      callee = { kind: "library", name: "round" };
    if (callee?.kind === "indirect") args.unshift({ ...name, to: name.to.replace(/^\$?/, "$$") });
    const stores = node.type === "expression" && node.op === "match_mut";
    if (callee?.kind === "available" && args.length === 1 && !stores) this.counted(args[0], at);
    else for (const arg of args) this.binder.visit(arg, at);
    const receiver = isMethod && name.to === "at" && !stores ? facts.meanings.get(args[0]) : undefined;
    if (receiver?.kind === "generator" && isRecord(receiver.scope)) callee = { kind: "at", record: receiver.scope };
    if (callee?.kind === "library" && callee.name === "unique_int")
      facts.uniqueRanges.push({ bounds: args, scope: at.scope });
    if (!callee) {
      this.callees.unknownFunction(name.to, at.scope, name.loc);
      return;
    }

    const application: Application = { callee, args };
    facts.applications.set(node, application);
    if (callee.kind === "library") facts.libraryCalls.push({ node, scope: at.scope });
    this.callees.checkArguments(callee, args.length, node.loc);
    if (callee.kind === "matcher") {
      at.region.runs.push(facts.matcher(callee.binding));
      if (!printed || stores) facts.valued.add(callee.binding);
    } else if (callee.kind === "generator") {
      this.binder.run(callee, at.region);
      checkSupplied(facts, callee.scope, args, at.scope, node.loc);
      for (const [i, parameter] of parametersIn(callee.scope).slice(0, args.length).entries()) {
        const own = facts.variable(parameter);
        own.arguments.push(args[i]);
        at.region.fails ||= parameter.declaration?.varType !== undefined;
      }
    } else at.region.fails = true;
    if (callee.kind === "indirect") at.region.runs.push(this.dispatcher(at.scope));
    if (!stores && callee.kind !== "update") return;

    const changed = node.type === "call" ? args[0] : node.left;
    application.place = callee.kind === "available" ? undefined : this.place(changed);
    if (application.place) this.binder.write(node, application.place.variable, at, false);
    else facts.reporter(at.scope).error("NOT_ASSIGNABLE", "only a variable, or a part of one, can change", changed.loc);
  }

  /** Binds the `name` of `available(name)`. It is not run, but its weights are. */
  private counted(name: Node, at: Position): void {
    if (name.type === "draw" && name.column === undefined) {
      this.binder.visit(name, at);
      return;
    }
    const isName = this.binder.joinPath(name, at.scope) && name.type === "ref";
    const meaning = isName
      ? this.names.meaning({ ...name, to: name.to.replace(/^\$/, ""), generator: true }, at.scope, true)
      : undefined;
    if (meaning) {
      this.facts.meanings.set(name, meaning);
      this.binder.run(meaning, at.region);
    } else this.binder.visit(name, at);
    if (meaning?.kind === "generator") {
      checkGates(this.facts, meaning, at.scope, name.loc);
      this.facts.counted.push({ route: meaning, from: at.scope, loc: name.loc });
    }
    const isColumn = meaning?.kind === "table" && meaning.column !== undefined;
    if (meaning && !isColumn && (isRunnable(meaning) || meaning.kind === "nothing")) return;
    const message = '"available" needs the name of a generator or a table';
    this.facts.reporter(at.scope).error("TYPE_MISMATCH", message, name.loc);
  }

  /** Brings the spellings of a call to one: `a.f(x)` calls `f` with `a` first, unless `a` is a module or a line. */
  private spelling(node: Calling, scope: Scope): { name: Ref; args: Node[]; isMethod: boolean } {
    const { loc } = node;
    if (node.type === "call") {
      const name: Ref = { type: "ref", to: node.path, loc };
      const { steps } = parsePath(node.path);
      const method = escapeName(steps[steps.length - 1].name);
      const receiver = node.path.slice(0, -method.length - 1);
      const isMethod = !node.kind && steps.length > 1 && !this.callees.isQualifiedCall(node.path, scope);
      if (!isMethod) return { name, args: [...node.args], isMethod };
      return { name: { ...name, to: method }, args: [{ ...name, to: receiver }, ...node.args], isMethod };
    }
    const { left } = node;
    if (node.op === "|") return { name: node.right[0], args: [left, ...node.right.slice(1)], isMethod: false };
    const { right, args } = node;
    if (node.op === "match" && this.binder.joinPath(left, scope) && left.type === "ref") {
      const name: Ref = { type: "ref", to: `${left.to.replace(/^\$/, "")}.${right.to}`, loc };
      if (this.callees.isQualifiedCall(name.to, scope)) return { name, args: [...args], isMethod: false };
    }
    return { name: right, args: [left, ...args], isMethod: true };
  }

  private dispatcher(scope: Scope): Region {
    let region = this.dispatchers.get(scope);
    if (region) return region;
    region = this.facts.region(scope);
    this.dispatchers.set(scope, region);
    if (scope.parent) region.runs.push(this.dispatcher(scope.parent));
    for (const binding of scope.functions.values()) {
      if (binding.kind !== "matcher") continue;
      this.facts.valued.add(binding);
      this.facts.indirect.add(binding);
      region.runs.push(this.facts.matcher(binding));
    }
    return region;
  }

  private place(node: Node): Place | undefined {
    const indexes: Node[] = [];
    let base = node;
    for (; base.type === "expression" && base.op === "index"; base = base.left) indexes.unshift(base.right);
    const meaning = this.facts.meanings.get(base);
    if (meaning?.kind !== "variable") return undefined;
    return { variable: meaning.variable, indexes: [...keys(meaning.members, base.loc), ...indexes] };
  }
}
