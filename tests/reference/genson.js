/**
 * A plain evaluator of canonical Genson: what a program means, with no thought for speed. It shares nothing with the
 * resolver, the optimiser or the code generator. It expects a program that compiles, with its macros expanded.
 */

import { FILTERS, NEW_FUNCTIONS } from "../../compiler/callables.js";
import { IN_TEXT } from "../../compiler/genson/boundary.js";
import { Fault } from "../../runtime-lib/fault.js";
import { countOf, equals, isTruthy, memberOf, weightOf } from "../../runtime-lib/operators.js";
import { fromGenerated, mismatch, print } from "../../runtime-lib/printing.js";
import { applyUpdate } from "../../runtime-lib/updates.js";
import { Dict, DomainValue, List, Reference, Row } from "../../runtime-lib/values.js";
import { explore, recover } from "./explore.js";
import { Frame, Frames, Held, typeOf } from "./frames.js";
import { callFunction, isFunction } from "./functions.js";
import { callHost } from "./host.js";
import { ownIndex, uniqueInt } from "./keys.js";
import { convert, domainOf, intoDomain, matches } from "./patterns.js";
import { countOpen, deal, isChain, lowestRanked, mostSpecific } from "./picks.js";
import { Execution } from "./procedures.js";
import { columnsOf, columnType, fit, isRecord, jsonOf, numberIn, recordsOf, soughtBy } from "./records.js";
import { fewestPasses, Recursion } from "./recursion.js";
import {
  applicationOf,
  bodyOf,
  isCallable,
  isScope,
  needsArguments,
  normalName,
  optionsOf,
  scopeOfModule,
  unmentionedItems,
  variableName,
  wantedBy,
} from "./scopes.js";

/**
 * The options are those of `explore`, with `entry`, `inputs`, `modules`, `hooks`, `filters` and `finish`.
 * For a program with imports, `importModule(path, importer)` gives the Genson of a file: the same object each time.
 * `visit` is called with each node that runs.
 */
export function gensonDistribution(root, options = {}) {
  const scopes = new Map();
  const scopeOf = (module) => {
    const imports = [];
    const load = ({ path, pick }) => {
      if (path.startsWith("ext:")) return { kind: "host", name: path.slice(4) };
      const imported = options.importModule(path, module);
      const table = imported.decl?.[imported.default?.to];
      if (table?.type === "table") return { kind: "table", node: table, pick: pick ?? table.pick };
      // A `#pick` belongs to its import alone.
      imports.push(scopeOf(pick ? { ...imported, pick } : imported));
      return imports.at(-1);
    };
    if (!scopes.has(module)) scopes.set(module, Object.assign(scopeOfModule(module, load), { imports }));
    return scopes.get(module);
  };
  const top = scopeOf(root);
  // A file goes by the aliases of the shortest chain of imports that leads to it.
  const reached = [Object.assign(top, { aliases: [] })];
  for (const { generators, aliases, imports } of reached) {
    for (const [name, file] of generators) {
      if (imports.includes(file) && !file.aliases) reached.push(Object.assign(file, { aliases: [...aliases, name] }));
    }
  }
  for (const scope of scopes.values()) scope.unmentioned = unmentionedItems(scope);
  const [depth, calls] = ["depth", "calls"].map((measure) => {
    const stated = Array.from(scopes.keys(), ({ finish }) => finish?.[measure] ?? Infinity);
    return options.finish?.[measure] ?? root.finish?.[measure] ?? Math.min(...stated);
  });
  const finish = Math.min(depth, calls) < Infinity ? { depth, calls, recursion: new Recursion(reached) } : undefined;
  return explore((way, kept) => new Sample({ ...options, finish }, way, kept).start(top), options);
}

const GENERATING = ["option", "roulette", "if", "repetition", "delegate", "layer"];

/** A module's item that is data keeps its type. */
const isData = (target) => ["vec", "map", "literal"].includes(target?.item?.value.type) && !target.item.else;

/** Generated text stays so through filters. That of an `if` becomes plain text. */
function isGenerated(node, frame) {
  const [name] = applicationOf(node);
  if (name && isCallable(frame.lookUp(name, "function").target) && isScope(frame.lookUp(name, "function").target))
    return true;
  if (node.op === "|") return isGenerated(node.left, frame);
  if (node.type === "if") return false;
  if (node.op === "deref") return true;
  return node.type === "ref" ? isScope(frame.lookUp(node.to, wantedBy(node)).target) : GENERATING.includes(node.type);
}

const generates = (target) => isScope(target) || target?.kind === "table";

const rowWeights = ({ node }) => node.weights ?? node.rows.map(() => 1);

class Sample {
  /** The index of the innermost running repetition. */
  index = null;
  /** The calls that `#finish` counts: those that are open, and those that have begun. */
  open = 0;
  begun = 0;
  /** Each row that has been printed, by its JSON. */
  printedRows = new Map();

  /** `sought` is the index of the row that it makes, if it stands for the sample of another entry. */
  constructor(options, way, kept, sought) {
    Object.assign(this, { options, way, kept, sought });
    this.frames = new Frames(this, options.inputs ?? {}, way, kept);
  }

  start(top) {
    const { entry } = this.options;
    const scope = entry === undefined ? top : top.generators.get(normalName(entry));
    if (!scope || (top.items.length === 0 && !top.node.default)) throw new Fault("NO_ENTRY", "nothing to run");
    const frame = this.frames.module(top);
    if (scope.kind === "table") return print(this.draw(scope, []), this.way);
    return this.generate(scope, frame, undefined, true);
  }

  /** Runs a call, which counts towards `#finish` if it `counts`. */
  call(counts, action) {
    if (!counts) return this.way.call(action);
    this.begun++;
    this.open++;
    try {
      return this.way.call(action);
    } finally {
      this.open--;
    }
  }

  get isFinishing() {
    const { finish } = this.options;
    return finish !== undefined && (this.open >= finish.depth || this.begun >= finish.calls);
  }

  /** The text of a generator, a template or a whole file. The host gives an entry its arguments, and that call does not count. */
  generate(scope, from, args, isEntry = false, counts = !isEntry && this.options.finish?.recursion.counts(scope)) {
    return this.call(counts, () => {
      if (!scope.parent) return this.generateModule(this.frames.module(scope), isEntry);
      this.options.visit?.(scope.node);
      if (isRecord(scope)) return this.printRow(scope, isEntry ? this.rowAt(scope, this.way.index) : this.row(scope));
      const parent = this.frames.reach(scope.parent, from);
      const given = isEntry ? scope.node.params?.map(({ name }) => this.frames.input(variableName(name))) : args;
      const body = () => this.text(bodyOf(scope), this.frames.enter(scope, parent, given), scope.node.pick);
      return scope.item?.else ? recover(body, () => this.text(scope.item.else, parent)) : body();
    });
  }

  row(record) {
    const frame = this.frames.enter(record, this.frames.module(record.top));
    return new Dict(new Map(columnsOf(record).map((column) => [column.name, this.frames.read(column, frame)])));
  }

  /** It is a sample of its own, and the same however often it is asked for. */
  rowAt(record, index) {
    const outcomes = this.way.settled(record, () => new Map());
    const make = () => this.way.call(() => new Sample(this.options, this.way, this.kept, index).row(record));
    if (!outcomes.has(index))
      outcomes.set(
        index,
        recover(make, (fault) => fault),
      );
    if (outcomes.get(index) instanceof Fault) throw outcomes.get(index);
    return outcomes.get(index);
  }

  printRow(record, row) {
    const json = jsonOf(row, { kind: "record", records: [record] }, this.way);
    this.printedRows.set(json, row);
    return json;
  }

  /** The rows whose JSON makes up a text. */
  rowsIn(text) {
    const [json, row] =
      [...this.printedRows].find(([json]) => text.includes(json) && /^[^{]*$/.test(text.split(json)[0])) ?? [];
    return row ? [row, ...this.rowsIn(text.slice(text.indexOf(json) + json.length))] : [];
  }

  /** What a variable of a record starts as. */
  column(variable, frame) {
    const type = columnType(variable);
    const { value: node } = variable.declaration;
    const isRecords = recordsOf(node, frame.scope);
    if (isRecords && type.kind === "str") return this.text(node, frame);
    if (isRecords || node.type !== "repetition" || type.kind !== "list")
      return fit(this.value(node, frame), type, this.way);
    const passes = [];
    const count = countOf(typeof node.times === "number" ? node.times : this.value(node.times, frame));
    this.repeat(node, frame, (index) => index <= count, count, passes);
    return fit(new List(passes), type, this.way);
  }

  generateModule(frame, isEntry) {
    const { node, generators, items, unmentioned } = frame.scope;
    if (node.entry === undefined && node.default) return this.text(node.default, frame, node.pick);
    const named = generators.get(normalName(node.entry ?? "main"));
    if (named?.item) return this.generate(named, frame, undefined, isEntry);
    if (unmentioned.length === 0) return items.length > 0 ? this.generate(items[0], frame, undefined, isEntry) : "";
    // An item with a name is a generator, so it keeps its weight whatever it holds.
    const options = unmentioned.map(({ item }) => (item.name ? { ...item, value: { type: "layer" } } : item));
    const { place, chosen } = this.choose(options, frame, node.pick);
    if (place < 0) return "";
    return chosen.type === "layer" || chosen === unmentioned[place].item.value
      ? this.generate(unmentioned[place], frame, undefined, isEntry && unmentioned.length === 1)
      : this.text(chosen, this.frames.enter(unmentioned[place], frame));
  }

  branchOf(node, frame) {
    this.options.visit?.(node);
    return node.branch.find(({ cond }) => !cond || isTruthy(this.value(cond, frame)))?.value;
  }

  /** Reads each option's weight in order, and settles each `if` that might weigh 0. */
  weigh(options, frame, pick) {
    const bodies = options.map(({ value }) => value);
    const weights = options.map(({ weight, value }, place) => {
      const share = weight ? weightOf(this.value(weight, frame)) : 1;
      if (isChain(value)) bodies[place] = this.branchOf(value, frame);
      const isSpent = pick?.mode === "unique" && this.frames.deckOf(pick).used?.includes(place);
      return bodies[place] && !isSpent && !needsArguments(value) ? share : 0;
    });
    return { bodies, weights: pick?.best ? mostSpecific(options, weights, frame) : weights };
  }

  choose(options, frame, pick) {
    let { bodies, weights } = this.weigh(options, frame, pick);
    if (this.isFinishing) {
      const ranks = options.map(({ value }) => this.options.finish.recursion.rankOf(value, frame.scope));
      weights = lowestRanked(weights, ranks);
    }
    const place = this.deal(pick, weights);
    return { place, chosen: bodies[place] };
  }

  deal(pick, weights) {
    return pick ? deal(this.way, this.frames.deckOf(pick), pick, weights) : this.way.pick(weights);
  }

  /** A row whose cells equal the values of `where`, or its cell in `column`. A spent table gives empty text. */
  draw(table, where, column, frame, spent = "") {
    const { columns, rows } = table.node;
    const weights = this.matching(table, where, frame);
    if (where.length > 0 && !weights.some((weight) => weight > 0)) throw new Fault("NO_MATCH", "no such row");
    const row = rows[this.deal(table.pick, weights)];
    if (!row) return spent;
    return column === undefined ? Row.of(columns, row) : row[columns.indexOf(column)];
  }

  /** The weight of each row, or 0 if it does not meet the conditions. */
  matching(table, where, frame) {
    const { columns, rows } = table.node;
    const wanted = where.map(({ column, value }) => [columns.indexOf(column), this.value(value, frame)]);
    const fits = (row) => wanted.every(([place, value]) => equals(row[place], value, this.way));
    return rowWeights(table).map((weight, place) => (fits(rows[place]) ? weight : 0));
  }

  /** How many options of a generator, or rows of a table, could be drawn now. */
  available(ref, from) {
    const { target } = from.lookUp(ref.to ?? ref.table, "generator");
    const count = (pick = {}, weights) => countOpen(this.frames.deckOf(pick), pick, weights);
    if (target.kind === "table") return count(target.pick, this.matching(target, ref.where ?? [], from));
    const { pick } = target.node;
    const options = optionsOf(target.parent ? bodyOf(target) : target.node.default);
    return count(pick, this.weigh(options, this.frames.glance(target, from), pick).weights);
  }

  text(node, frame, pick) {
    if (!node) return "";
    this.options.visit?.(node);
    // Under a `#pick`, any other node is the only option.
    switch (pick ? "option" : node.type) {
      case "sequence":
        return node.items.reduce((text, item) => this.way.append(text, this.text(item, frame)), "");
      case "option":
      case "roulette":
        return this.text(this.choose(optionsOf(node), frame, pick).chosen, frame);
      case "if":
        return this.text(this.branchOf(node, frame), frame);
      case "layer": {
        // The condition of a top-level `if` runs before its item is entered.
        const scope = frame.scope.inner.get(node) ?? frame.scope.family.find((each) => each.node === node);
        return this.generate(scope, frame);
      }
      case "member":
        return this.member(node, frame);
      case "repetition": {
        // A count that may be drawn as 0 is a choice too.
        if (
          this.isFinishing &&
          fewestPasses(node, frame.scope) < 1 &&
          this.options.finish.recursion.rankOf(node.value, frame.scope) > 0
        )
          return "";
        const count = countOf(typeof node.times === "number" ? node.times : this.value(node.times, frame));
        return this.repeat(node, frame, (index) => index <= count, count);
      }
      case "delegate":
        return this.repeat(node, frame, (index) => index <= this.builtin("weight", this.value(node.weight, frame)));
      case "expression":
        if (node.op === "else") {
          const left = this.valueOrNil(node.left, frame);
          return left === null ? this.text(node.right, frame) : print(left, this.way);
        }
        if (node.op !== "?:") return this.printed(node, frame);
        return this.text(isTruthy(this.value(node.cond, frame)) ? node.then : node.else, frame);
      case "set":
      case "effect":
        this.value(node, frame);
        return "";
      default:
        return this.printed(node, frame);
    }
  }

  /** Follows the longest key that the map has at each dot. A key that ends before the next dot ends the search. */
  member(node, frame) {
    const isIndex = node.of.type === "ref" && node.of.to === "$i" && !frame.lookUp("$i", "variable").target;
    let reached = this.value(node.of, frame) ?? (isIndex ? "" : null);
    let rest = `.${node.path}`;
    while (rest[0] === "." && reached instanceof Dict) {
      const [step] = rest.slice(1).split(".");
      let end = step.length;
      const isKey = () => IN_TEXT(step, end) && reached.entries.has(normalName(step.slice(0, end)));
      while (end > 0 && !isKey()) end--;
      if (end === 0) break;
      reached = reached.entries.get(normalName(step.slice(0, end)));
      rest = rest.slice(1 + end);
    }
    if (rest !== "") return this.way.append(print(reached, this.way) + rest, this.text(node.else, frame));
    this.found = reached;
    return node.value ? this.text(node.value, frame) : print(reached, this.way);
  }

  /** A hook, `append`, the index outside any repetition and a bare name that means nothing print nothing, not nil. */
  printed(node, frame) {
    const [name, subject, ...rest] = applicationOf(node);
    // A filter in text rewrites what its subject would print.
    if (FILTERS.has(name) && rest.length === 0 && !isCallable(frame.lookUp(name, "function").target)) {
      return this.builtin(name, this.text(subject, frame));
    }
    const isUnknown = node.type === "ref" && !frame.lookUp(node.to, wantedBy(node)).target;
    const isIndex = isUnknown && variableName(node.to) === "i";
    if (isUnknown && !isIndex && wantedBy(node) !== "variable") return "";
    const value = this.plainValue(node, frame);
    const isSilent = isIndex || node.kind === "hook" || node.right?.to === "append";
    return value === null && isSilent ? "" : print(value, this.way);
  }

  repeat({ value, separator, lastSeparator = separator }, frame, continues, last, passes = []) {
    const outer = this.index;
    let text = "";
    try {
      for (this.index = 1; continues(this.index); this.index++) {
        this.way.step();
        if (this.index > 1) text += this.text(this.index === last ? lastSeparator : separator, frame);
        passes.push(this.text(value, frame));
        text = this.way.append(text, passes.at(-1));
      }
      return text;
    } finally {
      this.index = outer;
    }
  }

  values(nodes, frame) {
    return nodes.map((node) => this.value(node, frame));
  }

  builtin(name, ...args) {
    return callFunction(name, args, this.way);
  }

  value(node, frame) {
    const printed = recordsOf(node, frame.scope);
    if (!printed) return this.plainValue(node, frame);
    const rows = this.rowsIn(this.plainValue(node, frame));
    return printed.most > 1 ? new List(rows) : (rows[0] ?? null);
  }

  /** For this, a record is the text that it prints. */
  plainValue(node, frame) {
    this.options.visit?.(node);
    if (GENERATING.includes(node.type)) return fromGenerated(this.text(node, frame));
    switch (node.type) {
      case "text":
        return node.text;
      case "literal":
        return node.value;
      case "sequence":
      case "member":
        return this.text(node, frame);
      case "found":
        return this.found;
      case "ref":
        return this.read(node, frame);
      case "vec":
        return this.builtin("list", ...this.values(node.items, frame));
      case "map":
        return this.builtin("map", ...node.items.flatMap(({ key, value }) => [key, this.value(value, frame)]));
      case "draw":
        return this.draw(frame.lookUp(node.table, "generator").target, node.where, node.column, frame);
      case "call": {
        if (node.path === "available" && !isCallable(frame.lookUp(node.path, "function").target))
          return this.available(node.args[0], frame);
        const args = this.values(node.args, frame);
        if (node.kind === "hook") return callHost(this.options, "hook", [node.path], args);
        if (["row", "unique_int"].includes(node.path) && !frame.lookUp(node.path, "function").target) {
          const index = this.sought ?? ownIndex(this.way);
          return node.path === "row" ? index : uniqueInt(this.way, node, ...args, index);
        }
        return this.apply(node.path, args, frame);
      }
      case "expression":
        return this.operate(node, frame);
      case "set":
        this.assign(node, frame);
        return "";
      case "effect":
        this.values(node.items, frame);
        return "";
      default:
        throw new Error(`unknown node: ${node.type}`);
    }
  }

  valueOrNil(node, frame) {
    return recover(
      () => this.beforeElse(node, frame),
      () => null,
    );
  }

  /** Just before an `else`, a draw by value whose rows are spent gives nil. */
  beforeElse(node, frame) {
    const isChain = node.op === "else" && node.right.type === "draw";
    const last = isChain ? node.right : node;
    if (last.type !== "draw" || last.where.length === 0) return this.value(node, frame);
    this.options.visit?.(last);
    const { target } = frame.lookUp(last.table, "generator");
    return (
      (isChain ? this.valueOrNil(node.left, frame) : null) ?? this.draw(target, last.where, last.column, frame, null)
    );
  }

  /** What a variable takes. Only there is a bare generator held, and not run. */
  stored(node, frame) {
    const { op, left } = node;
    const isBare = left?.type === "ref" && generates(frame.lookUp(left.to, wantedBy(left)).target);
    const isHeld = op === "hold" && isBare;
    if (isHeld) this.options.visit?.(node);
    return isHeld ? new Held(() => this.value(left, frame)) : this.value(node, frame);
  }

  read(ref, frame) {
    const { target, trail, rest } = frame.lookUp(ref.to, wantedBy(ref));
    const members = (value, keys) => keys.reduce((holder, key) => memberOf(holder, key, this.way), value);
    if (target?.kind === "variable") return members(this.frames.read(target, frame), rest);
    if (target?.kind === "host") return callHost(this.options, "module", [target.name, ...rest], []);
    if (target?.kind === "table") return members(this.draw(target, [], rest[0], frame), rest.slice(1));
    if (isData(target) && rest.length === 0) return this.value(target.item.value, this.frames.reach(target, frame));
    if (target) return rest.length > 0 ? "" : fromGenerated(this.generateAlong(trail, frame));
    if (rest.join(".") === "i") return this.index;
    const matcher = ref.to.startsWith("$") ? undefined : frame.lookUp(ref.to, "function").target;
    if (matcher?.kind === "match") return matcher.node.name;
    if (ref.generator) return "";
    const input = this.frames.input(rest[0]) ?? null;
    return input === null ? null : members(input, rest.slice(1));
  }

  /** A path enters each generator that it passes through. */
  generateAlong(trail, from, args) {
    let frame = from;
    for (const { target, isOpen } of trail.slice(0, -1)) {
      if (isOpen || !target.parent) frame = this.frames.reach(target, frame);
      else frame = this.frames.enter(target, this.frames.reach(target.parent, frame));
    }
    return this.generate(trail.at(-1).target, frame, args);
  }

  operate(node, frame) {
    const { op, left, right } = node;
    const holds = (operand) => isTruthy(this.value(operand, frame));
    switch (op) {
      case "and":
        return holds(left) && holds(right);
      case "or":
        return holds(left) || holds(right);
      case "?:":
        return this.value(holds(node.cond) ? node.then : node.else, frame);
      case "else":
        return this.valueOrNil(left, frame) ?? this.value(right, frame);
      case "index":
        return this.element(left, right, frame);
      case "hold":
        return this.value(left, frame);
      case "ref": {
        const { target } = frame.lookUp(left.to, "generator");
        if (target?.kind === "table") return Object.assign(new Reference(left.to), { scope: target });
        if (!isScope(target)) return this.value(left, frame) || null;
        const names = target.chain.flatMap(({ name }) => name ?? []).reverse();
        return Object.assign(new Reference([...target.top.aliases, ...names].join(".")), { scope: target });
      }
      case "deref": {
        const value = this.value(left, frame);
        const isName = ["string", "number"].includes(typeof value) || value instanceof DomainValue;
        if (!isName && !value?.scope) throw mismatch("a reference", value);
        const scope = value.scope ?? frame.scope.top.generators.get(print(value, this.way).normalize("NFC"));
        if (scope?.kind === "table") return fromGenerated(print(this.draw(scope, []), this.way));
        if (!isScope(scope) || needsArguments(scope.node)) throw new Fault("UNDEFINED_NAME", "no such generator");
        return fromGenerated(this.generate(scope, undefined, undefined, false, true));
      }
      case "|": {
        // A filter of the host is handed generated text as text, even when it spells a number.
        const isText = Object.hasOwn(this.options.filters ?? {}, right[0].to) && isGenerated(left, frame);
        const subject = isText ? this.text(left, frame) : this.value(left, frame);
        const result = this.apply(right[0].to, [subject, ...this.values(right.slice(1), frame)], frame);
        const isFilter = FILTERS.has(right[0].to) && !isCallable(frame.lookUp(right[0].to, "function").target);
        return isFilter && isGenerated(left, frame) ? fromGenerated(result) : result;
      }
      case "match":
      case "match_mut":
        return this.method(node, frame);
      default:
        return this.builtin(op, ...this.values(right ? [left, right] : [left], frame));
    }
  }

  /** A list that is written with an `else` gives that for a bad index, also through the variable that it sets up. */
  element(left, right, frame) {
    const [holder, index] = this.values([left, right], frame);
    const variable = left.type === "ref" ? frame.lookUp(left.to, wantedBy(left)).target : undefined;
    const vec = variable?.declaration?.value ?? (isData(variable) ? variable.item.value : left);
    const member = () => this.builtin("index", holder, index);
    if (vec.type !== "vec" || !vec.else) return member();
    return recover(member, () =>
      this.value(vec.else, variable ? this.frames.reach(variable.owner ?? variable, frame, true) : frame),
    );
  }

  method({ op, left, right, args }, frame) {
    const record = soughtBy({ op, left, right }, frame.scope);
    if (record) {
      const index = numberIn(this.value(args[0], frame));
      if (!Number.isSafeInteger(index) || index < 0) throw new Fault("INVALID_ARGUMENT", "no index of a row");
      return this.rowAt(record, index);
    }
    const receiver = left.type === "ref" ? frame.lookUp(left.to, wantedBy(left)).target : undefined;
    if (receiver?.kind === "host" || (isScope(receiver) && receiver.functions.has(normalName(right.to)))) {
      return this.apply(`${left.to}.${right.to}`, this.values(args, frame), frame);
    }
    if (["append", "pop"].includes(right.to) && !frame.lookUp(right.to, "function").target) {
      const place = this.placeOf(left, frame);
      const popped = right.to === "pop" ? place.read()?.items?.at(-1) : null;
      place.update(right.to, this.values(args, frame));
      return popped;
    }
    if (op === "match") return this.apply(right.to, this.values([left, ...args], frame), frame);
    const place = this.placeOf(left, frame);
    const old = place.read();
    const result = this.apply(right.to, [old, ...this.values(args, frame)], frame);
    place.write(old instanceof DomainValue ? intoDomain(result, old.domain) : result);
    return place.read();
  }

  /** A variable or a member of one, as something to read and change. Its indexes are evaluated once. */
  placeOf(node, frame, indexes = []) {
    if (node.op === "index") return this.placeOf(node.left, frame, [node.right, ...indexes]);
    const { frames, way } = this;
    const { target, rest } = frame.lookUp(node.to, "variable");
    const path = [...rest, ...this.values(indexes, frame)];
    const update = (name, args) =>
      frames.write(target, frame, applyUpdate(name, frames.read(target, frame), path, args, false, way));
    return {
      update,
      read: () => path.reduce((holder, index) => memberOf(holder, index, way), frames.read(target, frame)),
      write(value) {
        if (path.length > 0) return update("set", [value instanceof Held ? value.generate() : value]);
        frames.write(target, frame, value);
      },
    };
  }

  assign({ path, index, op, value }, frame) {
    const place = this.placeOf({ to: path }, frame, index);
    place.write(op ? this.builtin(op, place.read(), this.value(value, frame)) : this.stored(value, frame));
  }

  /** Calls a matcher, a domain, a generator, a function of a module or of the host, or a built-in one. */
  apply(path, args, frame) {
    const { target, trail, rest } = frame.lookUp(path, "function");
    if (isScope(target) && isCallable(target)) {
      const parameters = [...target.variables.values()];
      const given = args.map((value, place) => convert(value, typeOf(parameters[place]), this.way));
      return fromGenerated(this.generateAlong(trail, frame, given));
    }
    const callMatcher = (matcher, given) =>
      this.call(this.options.finish?.recursion.counts(matcher), () => this.match(matcher, given, frame));
    if (target?.kind === "match") return callMatcher(target, args);
    if (target?.kind === "function") return new Execution(this.options, this.way, callMatcher).start(target, args);
    if (target?.kind === "domain") return convert(args[0], domainOf(target.node));
    if (target?.kind === "host") return callHost(this.options, "module", [target.name, ...rest], args);
    if (Object.hasOwn(this.options.filters ?? {}, path)) return callHost(this.options, "filter", [path], args);
    // A variable may hold the name of a matcher, and then it hides a function for numbers and text.
    const variable = frame.lookUp(path, "variable").target;
    const mayHold = variable?.kind === "variable" && (NEW_FUNCTIONS.has(path) || !isFunction(path));
    const name = mayHold ? this.frames.read(variable, frame) : null;
    const held = typeof name === "string" ? frame.lookUp(name, "function").target : undefined;
    if (held?.kind === "match") return this.apply(name, args, frame);
    if (!isFunction(path)) throw mismatch("a matcher", name);
    return this.builtin(path, ...args);
  }

  match({ node, owner }, args, from) {
    const parent = this.frames.reach(owner, from);
    for (const branch of node.branch) {
      const frame = new Frame(owner.inner.get(branch), parent);
      const access = {
        value: (operand) => this.value(operand, frame),
        domain: (path) => domainOf(frame.lookUp(path, "function").target.node),
        // A name that is met again must meet the same value.
        bind: (name, value) => {
          const variable = frame.scope.variables.get(variableName(name));
          if (frame.values.has(variable)) return equals(frame.values.get(variable), value, this.way);
          frame.values.set(variable, value);
          return true;
        },
      };
      const fits = branch.req.every((pattern, place) => matches(pattern, args[place] ?? null, access, this.way));
      if (fits && (!branch.guard || isTruthy(access.value(branch.guard)))) return access.value(branch.to);
    }
    return args[0] ?? null;
  }
}
