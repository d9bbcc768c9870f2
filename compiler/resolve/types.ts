/** Infers which kinds of value each variable and expression may have, so that needless checks are left out. */

import type { ColumnType } from "../../bytecode/column-types.js";
import { fromGenerated } from "../../runtime-lib/printing.js";
import { FILTERS } from "../callables.js";
import type { Assignment, Cell, Expression, Node, Pattern } from "../genson/nodes.js";
import { variableName } from "../genson/path.js";
import type { MatcherBinding, Scope, TableBinding, VariableBinding } from "../genson/scope.js";
import { walk } from "../genson/walk.js";
import { VALUE_KINDS } from "../value-kinds.js";
import {
  type Application,
  type Callee,
  cached,
  constantOf,
  type DeclaredType,
  type Drawing,
  type Facts,
  known,
  type Meaning,
} from "./facts.js";
import { isParameter } from "./parameters.js";

/** A set of kinds, as bits. */
export type Type = number;

const KINDS = ["num", "str", "bool", "list", "map", "domain", "reference", "nil"];

export const [NUM, STR, BOOL, LIST, MAP, DOMAIN, REFERENCE, NIL] = KINDS.map((_, bit) => 1 << bit);

export const ANY = (1 << KINDS.length) - 1;

const GENERATED = NUM | STR;

const giving = (type: Type, names: string): [string, Type][] => names.split(" ").map((name) => [name, type]);

/** What the members of `NEW_FUNCTIONS` give. */
const RESULTS = new Map([
  ...giving(NUM, "row unique_int round sqrt pow exp log sum"),
  ...giving(STR, "fixed grouped pad words ordinal roman chinese replace ascii slug tidy json quantity present"),
  ...giving(BOOL, "contains starts_with ends_with"),
  ...giving(LIST, "split"),
  ...giving(STR | LIST, "slice"),
  ...giving(STR, "add_days"),
  ...[...VALUE_KINDS].flatMap(([name, kind]) => giving(kind === "int" || kind === "num" ? NUM : STR, name)),
]);

export const resultOfLibrary = (name: string): Type => RESULTS.get(name) ?? ANY;

export const isOnly = (type: Type, kinds: Type): boolean => (type & ~kinds) === 0;

export const typeOfDeclared = (type: DeclaredType): Type =>
  typeof type === "string" ? 1 << KINDS.indexOf(type) : DOMAIN;

/** Such as `num`, `num|str` or `any`. */
export const typeName = (type: Type): string =>
  type === ANY || type === 0 ? "any" : KINDS.filter((_, bit) => type & (1 << bit)).join("|");

function typeOfArithmetic(op: string, left: Type, right: Type): Type {
  if (op !== "+") return op === "-" ? NUM | ((left | right) & DOMAIN) : NUM;
  if (left === 0 || right === 0) return 0;
  const adds = left !== STR && right !== STR;
  return ((left | right) & STR) | (left & right & LIST) | (adds ? NUM | ((left | right) & DOMAIN) : 0);
}

const typeOfText = (text: string): Type => (typeof fromGenerated(text) === "number" ? NUM : STR);

const typeOfCell = (cell: Cell): Type => (cell === null ? NIL : typeof cell === "number" ? NUM : STR);

/** What a node generates. Only a plain list of options, such as the faces of a die, is looked into. */
function typeOfGenerated(node: Node): Type {
  if (node.type === "layer") return typeOfGenerated(node.items);
  let options: Node[] = [node];
  if (node.type === "option") options = node.items;
  else if (node.type === "roulette") {
    const isDrawn = node.items.some(({ weight }) => weight.type === "literal" && Number(weight.value) > 0);
    if (isDrawn) options = node.items.map((item) => item.value);
  }
  let type = 0;
  for (const option of options) type |= option.type === "text" ? typeOfText(option.text) : GENERATED;
  return type || STR;
}

const COLUMN_KINDS = {
  int: NUM,
  num: NUM,
  decimal: NUM,
  bool: BOOL,
  date: STR,
  timestamp: STR,
  list: LIST,
  map: MAP,
  record: MAP,
};

/** A column of text leaves a row of a table, and a value of a domain, as it is. */
const inColumn = (kind: ColumnType["kind"], given: Type): Type =>
  kind === "str" ? STR | (given & (MAP | DOMAIN | NIL)) : COLUMN_KINDS[kind] | (given & NIL);

/** Something whose type grows as more is learnt: a variable, a matcher's result or one of its parameters. */
class Slot {
  type: Type = 0;
  /** For a column, what its values are brought to. */
  column?: ColumnType["kind"];
  readonly readers = new Set<Flow>();
}

/** One way in which a value reaches a slot. */
interface Flow {
  into: Slot;
  type(): Type;
}

export class Types {
  private readonly slots = new Map<VariableBinding | MatcherBinding, Slot>();
  private readonly parameters = new Map<MatcherBinding, Slot[]>();
  private readonly generators = new Map<Scope, Type>();
  private readonly columns = new Map<TableBinding, Type[]>();
  private readonly pending = new Set<Flow>();
  private readonly settled = new Map<Node, Type>();
  private current?: Flow;

  /** @param hosted The generators whose parameters the host may give. */
  constructor(
    private readonly facts: Facts,
    private readonly hosted: Set<Scope>,
  ) {
    for (const { scopes } of facts.units) {
      for (const scope of scopes.all.values()) {
        for (const binding of scope.functions.values()) if (binding.kind === "matcher") this.addMatcher(binding);
      }
    }
    for (const variable of facts.variables.keys()) this.addVariable(variable);
    for (const { callee, args } of facts.applications.values()) {
      if (callee.kind !== "matcher") continue;
      known(this.parameters, callee.binding).forEach((slot, i) => {
        this.add(slot, () => (args[i] ? this.of(args[i]) : NIL));
      });
    }
    this.settle();
  }

  ofVariable(variable: VariableBinding): Type {
    return this.read(this.slot(variable));
  }

  ofParameter(matcher: MatcherBinding, position: number): Type {
    return this.read(known(this.parameters, matcher)[position]);
  }

  of(node: Node): Type {
    return this.current ? this.infer(node) : cached(this.settled, node, () => this.infer(node));
  }

  /** What an assignment would store, before any conversion. */
  ofAssigned(node: Assignment, variable: VariableBinding): Type {
    const type = this.of(node.value);
    return node.op ? typeOfArithmetic(node.op, this.ofVariable(variable), type) : type;
  }

  private slot(key: VariableBinding | MatcherBinding): Slot {
    return cached(this.slots, key, () => new Slot());
  }

  private read(slot: Slot): Type {
    if (this.current) slot.readers.add(this.current);
    return slot.type;
  }

  private add(into: Slot, type: () => Type): void {
    this.pending.add({ into, type });
  }

  /** A type only ever gains kinds, so each flow runs a bounded number of times. */
  private settle(): void {
    for (const flow of this.pending) {
      this.pending.delete(flow);
      this.current = flow;
      const { column } = flow.into;
      const type = flow.into.type | (column ? inColumn(column, flow.type()) : flow.type());
      if (type !== flow.into.type) for (const reader of flow.into.readers) this.pending.add(reader);
      flow.into.type = type;
    }
    this.current = undefined;
  }

  private addVariable(variable: VariableBinding): void {
    const { type, early, writes, arguments: passed } = this.facts.variable(variable);
    const slot = this.slot(variable);
    const { declaration } = variable;
    slot.column = type ? undefined : this.facts.variable(variable).column?.type.kind;
    if (early) slot.type |= NIL;
    if (type) slot.type |= typeOfDeclared(type);
    else if (this.facts.isInput(variable) || (this.hosted.has(variable.owner) && isParameter(variable)))
      slot.type = slot.column ? inColumn(slot.column, ANY) : ANY;
    else {
      if (declaration && (declaration.value || passed.length === 0))
        this.add(slot, () => (declaration.value ? this.of(declaration.value) : NIL));
      for (const argument of passed) this.add(slot, () => this.of(argument));
      for (const write of writes) {
        const place = write.type === "set" ? this.facts.places.get(write) : this.facts.applications.get(write)?.place;
        if (place?.indexes.length !== 0 || this.facts.applications.get(write)?.callee.kind === "update") continue;
        this.add(slot, () => (write.type === "set" ? this.ofAssigned(write, variable) : this.of(write)));
      }
    }
  }

  private addMatcher(matcher: MatcherBinding): void {
    const result = this.slot(matcher);
    const parameters = Array.from({ length: parameterCount(matcher) }, () => new Slot());
    this.parameters.set(matcher, parameters);
    if (this.facts.indirect.has(matcher)) for (const slot of parameters) slot.type = ANY;
    for (const branch of matcher.node.branch) {
      const { variables } = matcher.owner.scopes.of(branch);
      branch.req.forEach((whole, i) => {
        walk(whole, (pattern) => {
          if (pattern.type !== "pattern" || pattern.bind === undefined) return;
          const isArgument = pattern === whole && pattern.index === undefined && pattern.domain === undefined;
          const slot = this.slot(known(variables, variableName(pattern.bind)));
          this.add(slot, () => (isArgument ? this.read(parameters[i]) : ANY));
        });
      });
      this.add(result, () => this.of(branch.to));
    }
    if (!isTotal(matcher)) this.add(result, () => this.read(parameters[0]));
  }

  private infer(node: Node): Type {
    const printed = this.facts.printed?.asValue(node);
    if (printed) return printed.most > 1 ? LIST : MAP | NIL;
    switch (node.type) {
      case "text":
      case "sequence":
      case "member":
      case "set":
      case "effect":
        return STR;
      case "literal":
        return node.value === null ? NIL : typeof node.value === "number" ? NUM : BOOL;
      case "vec":
        return LIST;
      case "map":
        return MAP;
      case "ref":
      case "draw":
        return this.ofMeaning(this.facts.meanings.get(node));
      case "call":
        return this.ofApplication(node, this.facts.applications.get(node));
      case "expression":
        return this.ofExpression(node);
      case "found":
        return ANY;
      case "option":
      case "roulette":
      case "if":
      case "repetition":
      case "delegate":
      case "layer":
      case "step":
      case "block":
      case "exit":
      case "try":
      case "invoke":
        return typeOfGenerated(node);
    }
  }

  private ofMeaning(meaning: Meaning | undefined): Type {
    switch (meaning?.kind) {
      case "variable":
        return meaning.members.length > 0 ? ANY : this.ofVariable(meaning.variable);
      case "index":
        return meaning.loop ? NUM : NUM | NIL;
      case "generator": {
        const { scope } = meaning;
        const data = constantOf(scope);
        if (data) return this.of(data);
        const { layer } = scope;
        if (layer?.type !== "layer" || scope.generator?.item?.else || meaning.gates.length > 0) return GENERATED;
        return cached(this.generators, scope, () => typeOfGenerated(layer));
      }
      case "table":
        return this.ofDrawing(meaning);
      case "plain":
        return typeOfText(meaning.binding.name);
      case "matcher":
      case "nothing":
        return STR;
      case "host":
      case undefined:
        return ANY;
    }
  }

  private ofDrawing({ table, from, column, hasElse }: Drawing): Type {
    const spent = (from.node.pick ?? table.node.pick)?.mode === "unique" ? (hasElse ? NIL : STR) : 0;
    if (column === undefined) return MAP | spent;
    const { columns, rows } = table.node;
    const ofColumn = (i: number) => rows.reduce((type, row) => type | typeOfCell(row[i]), 0);
    return cached(this.columns, table, () => columns.map((_, i) => ofColumn(i)))[column] | spent || STR;
  }

  private ofExpression(node: Expression): Type {
    switch (node.op) {
      case "+":
      case "-":
        return typeOfArithmetic(node.op, this.of(node.left), this.of(node.right));
      case "*":
      case "/":
      case "%":
      case "neg":
        return NUM;
      case "?:":
        return this.of(node.then) | this.of(node.else);
      case "else":
        return (this.of(node.left) & ~NIL) | this.of(node.right);
      case "index":
        return ANY;
      case "hold":
        return this.of(node.left);
      case "ref":
        return this.facts.meanings.get(node.left)?.kind === "matcher" ? STR : REFERENCE;
      case "deref":
        return GENERATED;
      case "|":
      case "match":
      case "match_mut":
        return this.ofApplication(node, this.facts.applications.get(node));
      case "<":
      case "<=":
      case ">":
      case ">=":
      case "==":
      case "!=":
      case "and":
      case "or":
      case "not":
        return BOOL;
    }
  }

  private ofApplication(node: Node, application: Application | undefined): Type {
    if (!application) return ANY;
    const { callee, args, place } = application;
    if (place && callee.kind !== "update") {
      const { type } = this.facts.variable(place.variable);
      if (type && place.indexes.length === 0) return typeOfDeclared(type);
      return this.ofResult(node, callee, args) | (this.of(args[callee.kind === "indirect" ? 1 : 0]) & DOMAIN);
    }
    return this.ofResult(node, callee, args);
  }

  /** What a call gives, before `->` stores it. */
  ofResult(node: Node, callee: Callee, args: Node[]): Type {
    if (callee.kind === "matcher") return this.read(this.slot(callee.binding));
    if (callee.kind === "domain") return DOMAIN;
    if (callee.kind === "generator") return this.ofMeaning(callee);
    if (callee.kind === "available") return NUM;
    if (callee.kind === "at") return MAP;
    if (callee.kind === "library") return resultOfLibrary(callee.name);
    if (callee.kind !== "builtin") return ANY;
    const { name } = callee;
    if (FILTERS.has(name)) return isFilteredMarkup(node, this.facts) ? GENERATED : STR;
    if (name === "add" || name === "sub") return args.reduce((type, arg) => type | (this.of(arg) & DOMAIN), NUM);
    return name === "choose" ? ANY : name === "str" || name === "join" ? STR : NUM;
  }
}

/** Whether a filter is piped after generated text, as in `#die|trim`, so that its result is generated text too. */
export function isFilteredMarkup(node: Node, facts: Facts): boolean {
  if (node.type !== "expression" || node.op !== "|") return false;
  const { left } = node;
  const kind = (facts.meanings.get(left) ?? facts.applications.get(left)?.callee)?.kind;
  if (kind === "generator" || kind === "plain" || kind === "table") return true;
  return ["option", "roulette", "repetition", "delegate", "layer"].includes(left.type) || isFilteredMarkup(left, facts);
}

export const parameterCount = ({ node }: MatcherBinding): number =>
  node.branch.reduce((most, { req }) => Math.max(most, req.length), 1);

/** Whether some branch takes any arguments. Otherwise the matcher may give its first argument back. */
export const isTotal = ({ node }: MatcherBinding): boolean =>
  node.branch.some(({ req, guard }) => !guard && req.every(takesAnything));

/** A pattern that binds could still fail, by meeting the same name twice. */
const takesAnything = ({ domain, expr, range, any, items, entries, bind }: Pattern, position: number): boolean =>
  [domain, expr, range, any, items, entries, position > 0 ? bind : undefined].every((field) => field === undefined);
