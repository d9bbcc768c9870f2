/** Walks a module to resolve its names, and records in `Facts` what may run what. Every fault in it is found here. */
import { checkpoint } from "../checkpoint.js";
import { parametersOf } from "../genson/lookup.js";
import { foundIn } from "../genson/members.js";
import type { Assignment, Expression, Item, Layer, Member, Module, Node, Pattern, Ref } from "../genson/nodes.js";
import { escapeName, normalName } from "../genson/path.js";
import { isRecord } from "../genson/records.js";
import type { MatcherBinding, Scope, VariableBinding } from "../genson/scope.js";
import { children, replace } from "../genson/walk.js";
import { CallBinder, keys } from "./bind-calls.js";
import { Callees } from "./callees.js";
import { type Facts, isHoisted, isRunnable, type Loop, type Meaning, type Region, type Runnable } from "./facts.js";
import { lowerFunctions } from "./go-json/function.js";
import { Mentions } from "./mentions.js";
import { checkBareUse } from "./missing-arguments.js";
import { Names } from "./names.js";
import { bindRecord, declareColumn, splitColumn } from "./records/declared.js";

/** Where a node stands. */
export interface Position {
  scope: Scope;
  region: Region;
  /** The innermost repetition of the same generator. */
  loop?: Loop;
  /** The variable whose first value is being worked out. */
  hidden?: VariableBinding;
}

const NEVER_FAILING = new Set(["==", "!=", "and", "or", "not", "?:"]);

export function bind(facts: Facts, top: Scope): void {
  lowerFunctions(facts.procedures, top, facts.reporter(top));
  // A function may pass a matcher anything, and takes its value.
  for (const matcher of facts.procedures.matchers) for (const set of [facts.valued, facts.indirect]) set.add(matcher);
  new Binder(facts, top).module(top.scopes.module);
}

export class Binder {
  private readonly mentions: Mentions;
  private readonly names: Names;
  private readonly calls: CallBinder;
  /** Each `found` that stands where it may. */
  private readonly placed = new Set<Node>();
  private isNamedAtRunTime = false;

  constructor(
    private readonly facts: Facts,
    private readonly top: Scope,
  ) {
    this.mentions = new Mentions(facts);
    this.names = new Names(facts, top, (generator, from) => this.mentions.add(generator, from));
    this.calls = new CallBinder(facts, this.names, new Callees(facts, top, this.names), this);
  }

  module(module: Module): void {
    const { facts, top } = this;
    const at = { scope: top, region: facts.scope(top).whole };
    this.declarations(module, top);
    if (module.default) this.visit(module.default, at, true);
    for (const item of module.items) this.item(item, at);
    if (this.isNamedAtRunTime) facts.referenced.runs.push(at.region);

    for (const { binding, first } of top.scopes.duplicates) {
      const reporter = facts.reporter(top);
      const [earlier, later] = first.loc.start <= binding.loc.start ? [first, binding] : [binding, first];
      const hint = `the first is on line ${reporter.file.span(earlier.loc).line}`;
      reporter.error("DUPLICATE_NAME", `"${binding.name}" is already a name at this level`, later.loc, hint);
    }
  }

  private item(item: Item, at: Position): void {
    const { facts } = this;
    this.mentions.item = item;
    if (item.weight) this.visit(item.weight, at);
    const inner = this.top.scopes.all.get(item) ?? this.top.scopes.all.get(item.value as Layer);
    const scope = inner?.generator ? inner : this.top;
    const outer = facts.scope(scope).whole;
    if (outer !== at.region) at.region.runs.push(outer);
    if (item.else) this.visit(item.else, { scope: this.top, region: outer }, true);
    if (scope === inner && item.value.type === "layer") this.layer(item.value, { scope, region: outer });
    else this.visit(item.value, { scope, region: outer }, true);
  }

  private declarations(layer: Layer | Module, scope: Scope, loop?: Loop): void {
    const { facts } = this;
    const { whole, setup, statements } = facts.scope(scope);
    for (const variable of scope.variables.values()) {
      const { declaration } = variable;
      if (!declaration) continue;
      const own = facts.variable(variable);
      const { varType, value, loc } = declaration;
      const isTypedColumn = isRecord(scope) && declareColumn(facts, this.names, variable);
      if (varType !== undefined && !isTypedColumn) own.type = this.names.declaredType(varType, scope, loc);
      if (varType !== undefined && !own.type) own.table = this.names.declaredTable(varType, scope);
      if (!isHoisted(variable)) setup.runs.push(own.setup);
      own.setup.fails = own.type !== undefined || isRecord(scope);
      const isRunHere = !isHoisted(variable) && value?.type !== "vec";
      if (value)
        this.stored(value, variable, {
          scope,
          region: own.setup,
          loop: isRunHere ? loop : undefined,
          hidden: variable,
        });
      // The `else` of a list runs where the list is read.
      if (value?.type === "vec" && value.else) own.reading.runs.push(own.setup);
    }
    for (const node of Object.values(layer.decl ?? {})) {
      if (node.type === "layer") this.layer(node, { scope, region: scope.parent ? facts.region() : whole });
    }
    for (const binding of scope.functions.values()) {
      if (binding.kind === "matcher") this.matcher(binding);
      const namesake = scope.generators.get(binding.name);
      if (namesake && parametersOf(namesake)) {
        const message = `"${binding.name}" is also a generator with parameters, so a call could mean either`;
        facts.reporter(scope).error("DUPLICATE_NAME", message, binding.loc, "rename one of them");
      }
      if (binding.kind === "function" && scope.parent) {
        facts.reporter(scope).error("SYNTAX", "a function can be declared only in a module", binding.loc);
      }
    }
    for (const statement of layer.before ?? []) {
      const region = this.within(setup, scope);
      statements.push(region);
      this.visit(statement, { scope, region, loop });
    }
  }

  private layer(layer: Layer, outer: Position): void {
    const scope = this.top.scopes.of(layer);
    const region = this.facts.scope(scope).whole;
    const loop = scope.generator ? undefined : outer.loop;
    if (outer.region !== region) outer.region.runs.push(region);
    if (layer.record) bindRecord(this.facts, scope, layer);
    this.declarations(layer, scope, loop);
    this.visit(layer.items, { scope, region, loop, hidden: outer.hidden }, true);
    if (!scope.generator) this.mentions.warnOfUnreachable(scope);
  }

  private matcher(matcher: MatcherBinding): void {
    const region = this.facts.matcher(matcher);
    for (const branch of matcher.node.branch) {
      const at = { scope: this.top.scopes.of(branch), region };
      for (const pattern of branch.req) this.pattern(pattern, at);
      if (branch.guard) this.visit(branch.guard, at);
      this.visit(branch.to, at);
    }
  }

  private pattern(pattern: Pattern, at: Position): void {
    const domain = pattern.domain === undefined ? undefined : this.names.domain(pattern.domain, at.scope, pattern.loc);
    if (domain) this.facts.patternDomains.set(pattern, domain);
    for (const child of children(pattern)) {
      if (child.type === "pattern") this.pattern(child, at);
      else this.visit(child as Node, at);
    }
  }

  private within(outer: Region, scope: Scope, stops?: Region["stops"]): Region {
    const region = this.facts.region(scope, stops);
    outer.runs.push(region);
    return region;
  }

  /** `printed` says that the node stands in text, so that nothing needs its value. */
  visit(node: Node, at: Position, printed = false): void {
    checkpoint();
    switch (node.type) {
      case "text":
      case "literal":
        break;
      case "ref":
        if (splitColumn(node, at.scope)) this.visit(node, at, printed);
        else this.run(this.resolve(node, at, printed), at.region);
        break;
      case "layer":
        this.layer(node, at);
        break;
      case "roulette":
        for (const { weight, value } of node.items) {
          this.visit(weight, at);
          this.visit(value, at, true);
        }
        break;
      case "if":
        for (const { cond, value } of node.branch) {
          if (cond) this.visit(cond, at);
          this.visit(value, at, true);
        }
        break;
      case "repetition":
      case "delegate":
        this.loop(node, at);
        break;
      case "set":
        this.assignment(node, at);
        break;
      case "call":
        this.calls.bind(node, at, printed);
        break;
      case "expression":
        this.expression(node, at, printed);
        break;
      case "step":
      case "block":
      case "exit":
      case "try":
      case "invoke":
        this.facts.reporter(at.scope).error("SYNTAX", `this ${node.type} can stand only within a function`, node.loc);
        for (const child of children(node)) this.visit(child as Node, at, false);
        break;
      case "member":
        this.member(node, at);
        break;
      case "found":
        if (this.placed.has(node)) break;
        this.facts
          .reporter(at.scope)
          .error("SYNTAX", "a found can only be the leftmost operand in a member's value", node.loc);
        break;
      case "sequence":
      case "option":
        for (const item of node.items) this.visit(item, at, true);
        break;
      case "draw":
        this.facts.meanings.set(node, this.names.drawing(node, at.scope));
        for (const { value } of node.where) this.visit(value, at);
        at.region.fails = true;
        break;
      case "vec":
      case "map":
      case "effect":
        for (const child of children(node)) this.visit(child as Node, at);
        break;
      default:
        node satisfies never;
    }
  }

  private member(node: Member, at: Position): void {
    const found = foundIn(node);
    if (found) this.placed.add(found);
    // Only a name means the same in text as where its value is needed.
    this.visit(node.of, at, node.of.type === "ref");
    for (const part of [node.value, node.else]) if (part) this.visit(part, at, true);
  }

  private resolve(ref: Ref, at: Position, printed = false): Meaning {
    let meaning = this.names.meaning(ref, at.scope, printed, at.hidden);
    if (meaning.kind === "index") meaning = { kind: "index", loop: at.loop };
    this.facts.meanings.set(ref, meaning);
    checkBareUse(this.facts, meaning, ref, at.scope);
    return meaning;
  }

  run(meaning: Meaning, region: Region): void {
    const { facts } = this;
    if (meaning.kind === "generator") {
      for (const gate of meaning.gates) region.runs.push(facts.scope(gate).setup);
      region.runs.push(facts.scope(meaning.scope).whole);
    } else if (meaning.kind === "variable") {
      region.runs.push(facts.variable(meaning.variable).reading);
      region.fails ||= meaning.members.length > 0;
    } else if (meaning.kind === "index") region.readsIndex ||= !meaning.loop;
    else if (meaning.kind === "host" || meaning.kind === "table") region.fails = true;
  }

  private loop(loop: Loop, at: Position): void {
    if (loop.type === "repetition" && typeof loop.times !== "number") {
      this.visit(loop.times, at);
      at.region.fails = true;
    }
    const inner = { ...at, region: this.within(at.region, at.scope, "readsIndex"), loop };
    this.facts.regions.set(loop, inner.region);
    if (loop.type === "delegate") this.visit(loop.weight, inner);
    const parts = [loop.value, loop.separator, loop.type === "repetition" ? loop.lastSeparator : undefined];
    for (const part of parts) if (part) this.visit(part, inner, true);
  }

  private expression(node: Expression, at: Position, printed: boolean): void {
    if (node.op === "|" || node.op === "match" || node.op === "match_mut") this.calls.bind(node, at, printed);
    else if (node.op === "index" && this.joinPath(node, at.scope)) this.visit(node, at, printed);
    else if (node.op === "hold") this.visit(node.left, at);
    else if (node.op === "ref") this.reference(node.left, at);
    else if (node.op === "deref") this.dereference(node, node.left, at);
    else if (node.op === "else") {
      const region = this.within(at.region, at.scope, "fails");
      this.facts.regions.set(node, region);
      this.visit(node.left, { ...at, region });
      this.visit(node.right, at);
      const last = node.left.type === "expression" && node.left.op === "else" ? node.left.right : node.left;
      const drawing = this.facts.meanings.get(last);
      if (drawing?.kind === "table" && drawing.where.length > 0) drawing.hasElse = true;
    } else {
      if (node.op === "+" || node.op === "==" || node.op === "!=")
        this.facts.operations.push({ node, scope: at.scope });
      at.region.fails ||= !NEVER_FAILING.has(node.op);
      for (const operand of children(node)) this.visit(operand as Node, at);
    }
  }

  /** Turns `hero.title`, when it was read as an index, into the path that it is. Says whether the node is a `ref`. */
  joinPath(node: Node, scope: Scope): boolean {
    if (node.type !== "expression" || node.op !== "index" || node.right.type !== "text") return node.type === "ref";
    const { left, right, loc } = node;
    if (left.type !== "ref" || !this.names.hasMember(left.to, normalName(right.text), scope)) return false;
    replace(node, { ...left, to: `${left.to}.${escapeName(right.text)}`, loc });
    return true;
  }

  private reference(name: Node, at: Position): void {
    const meaning = name.type === "ref" ? this.names.meaning({ ...name, generator: true }, at.scope, false) : undefined;
    if (meaning) this.facts.meanings.set(name, meaning);
    // Later stages expect every layer to be bound, even one in a faulty place.
    else this.visit(name, at);
    if (meaning && name.type === "ref") checkBareUse(this.facts, meaning, name, at.scope, true);
    if (meaning && isRunnable(meaning)) this.escape(meaning);
    else if (meaning?.kind !== "nothing" && meaning?.kind !== "matcher") {
      this.facts.reporter(at.scope).error("TYPE_MISMATCH", '"*" needs the name of a generator', name.loc);
    }
  }

  private dereference(node: Node, target: Node, at: Position): void {
    const isKnown = target.type === "text" && this.top.generators.get(normalName(target.text))?.kind === "generator";
    if (isKnown) {
      const name: Ref = { type: "ref", to: `~.${escapeName(target.text)}`, generator: true, loc: target.loc };
      const meaning = this.resolve(name, { scope: this.top, region: at.region });
      this.facts.meanings.set(node, meaning);
      this.run(meaning, at.region);
      return;
    }
    this.visit(target, at);
    this.facts.dereferences.set(target, this.top);
    this.isNamedAtRunTime = true;
    at.region.runs.push(this.facts.referenced);
    at.region.fails = true;
  }

  /** Notes a generator that becomes a value, which may be run anywhere and at any time. */
  private escape(generator: Runnable): void {
    this.run(generator, this.facts.referenced);
    if (generator.kind === "generator") this.facts.noteEscape((generator.gates[0] ?? generator.scope).parent);
  }

  /** Binds what is stored in a variable. A generator that is held runs when the variable is read. */
  private stored(value: Node, variable: VariableBinding, at: Position): void {
    const isBare = value.type === "expression" && value.op === "hold";
    const meaning = isBare && value.left.type === "ref" ? this.resolve(value.left, at) : undefined;
    if (!meaning) this.visit(value, at);
    else if (!isRunnable(meaning)) this.run(meaning, at.region);
    if (!meaning || !isRunnable(meaning)) return;
    const own = this.facts.variable(variable);
    own.holds = true;
    own.reading.fails ||= variable.declaration?.varType !== undefined;
    this.run(meaning, own.reading);
    if (value !== variable.declaration?.value) this.escape(meaning);
  }

  private assignment(node: Assignment, at: Position): void {
    const { variable, members } = this.names.assigned(node.path, at.scope, node.loc);
    const place = { variable, indexes: [...keys(members, node.loc), ...(node.index ?? [])] };
    const isWhole = !node.op && place.indexes.length === 0;
    this.facts.places.set(node, place);
    if (node.op === "+") this.facts.operations.push({ node, scope: at.scope });
    for (const index of node.index ?? []) this.visit(index, at);
    if (isWhole) this.stored(node.value, variable, at);
    else this.visit(node.value, at);
    this.write(node, variable, at, isWhole);
  }

  write(node: Node, variable: VariableBinding, { scope, region }: Position, isWhole: boolean): void {
    const { declaration, name } = variable;
    const own = this.facts.variable(variable);
    own.writes.push(node);
    if (!isWhole || isHoisted(variable)) region.runs.push(own.reading);
    region.fails ||= !isWhole || declaration?.varType !== undefined;
    if (!declaration?.const) return;
    this.facts.reporter(scope).error("CONST_REASSIGN", `$${name} is a constant, so it cannot change`, node.loc);
  }
}
