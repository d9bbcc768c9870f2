/** The state of one sample in the reference evaluator: which lines are running, and what their variables hold. */
import { fromHost } from "../../runtime-lib/host-values.js";
import { convert, defaultOf, domainOf } from "./patterns.js";
import { isRecord } from "./records.js";
import { lookUp } from "./scopes.js";

/** One entry into a scope. */
export class Frame {
  values = new Map();
  /** The variable that is being set up, which its own value cannot see. */
  hidden = undefined;

  constructor(scope, parent) {
    Object.assign(this, { scope, parent });
  }

  lookUp(path, wanted) {
    const { scope, hidden } = this;
    const key = `${wanted} ${hidden?.name} ${path}`;
    if (!scope.meanings.has(key)) scope.meanings.set(key, lookUp(scope, path, wanted, hidden));
    return scope.meanings.get(key);
  }

  /** The running frame of a scope that encloses this one. */
  find(scope) {
    return this.scope === scope ? this : this.parent?.find(scope);
  }
}

/** What a variable holds after `$p = name`. */
export class Held {
  constructor(generate) {
    this.generate = generate;
  }
}

export function typeOf({ owner, declaration: { varType } }) {
  if (isRecord(owner)) return undefined;
  if (varType === undefined || ["num", "str", "bool", "list"].includes(varType)) return varType;
  const { target } = lookUp(owner, varType, "function");
  return target?.kind === "domain" ? domainOf(target.node) : undefined;
}

const pathOf = ({ name, parent }) => (parent ? [...pathOf(parent), ...(name === undefined ? [] : [name])] : []);

export class Frames {
  /** Props and decks, which last for the sample. `kept` holds those that last for the sampler. */
  passing = new Map();
  modules = new Map();

  /** `evaluator` gives the `value` of a node, and what is `stored` when a variable is set to it. */
  constructor(evaluator, inputs, way, kept) {
    Object.assign(this, { evaluator, inputs, way, kept });
  }

  /** The one frame of a file. What it imports is set up first. */
  module(top) {
    if (!this.modules.has(top)) {
      this.modules.set(top, new Frame(top));
      for (const imported of top.imports) this.module(imported);
      this.setUp(this.modules.get(top));
    }
    return this.modules.get(top);
  }

  /** The frame of a scope as `from` sees it. A scope that is not running is entered, unless `quietly`. */
  reach(scope, from, quietly = false) {
    if (!scope.parent) return this.module(scope);
    const running = from?.find(scope);
    if (running) return running;
    const parent = this.reach(scope.parent, from, quietly);
    return quietly ? new Frame(scope, parent) : this.enter(scope, parent);
  }

  /** A parameter whose argument is undefined takes its default. */
  enter(scope, parent, args = []) {
    return this.setUp(new Frame(scope, parent), args);
  }

  /** A frame for `available`, in which a variable is set up only once something uses it. */
  glance(scope, from) {
    if (!scope.parent) return this.module(scope);
    const parent = from.find(scope.parent) ?? this.glance(scope.parent, from);
    const frame = Object.assign(new Frame(scope, parent), { waiting: new Set(scope.variables.values()) });
    const changesOwn = ({ type, path }) => type === "set" && frame.lookUp(path, "variable").target.owner === scope;
    for (const statement of (scope.node.before ?? []).filter(changesOwn)) this.evaluator.value(statement, frame);
    return frame;
  }

  setUp(frame, args = []) {
    for (const [place, variable] of [...frame.scope.variables.values()].entries()) {
      if (args[place] === undefined) this.initialize(variable, frame);
      else this.write(variable, frame, args[place]);
    }
    // Props live for the whole sample, so those that nothing has needed yet are set up with their file.
    for (const scope of frame.parent ? [] : frame.scope.family) {
      for (const variable of scope.variables.values()) if (variable.declaration.public) this.read(variable, frame);
    }
    for (const statement of frame.scope.node.before ?? []) this.evaluator.value(statement, frame);
    return frame;
  }

  initialize(variable, frame) {
    const { declaration, owner } = variable;
    const store = this.storeOf(variable, frame);
    const lasts = declaration.once || declaration.public;
    if (lasts && store.has(variable)) return;
    const isInput =
      declaration.extern || declaration.public || (declaration.type && !owner.parent && !declaration.value);
    const input = isInput
      ? this.input([...(declaration.public ? pathOf(owner) : []), variable.name].join("."))
      : undefined;
    if (input === undefined && !declaration.value) return void store.set(variable, defaultOf(typeOf(variable)));
    const view = Object.assign(new Frame(owner, frame.parent), {
      values: frame.values,
      waiting: frame.waiting,
      hidden: variable,
    });
    if (isRecord(owner)) return this.write(variable, frame, this.evaluator.column(variable, view));
    this.write(variable, frame, input === undefined ? this.evaluator.stored(declaration.value, view) : input);
  }

  input(name) {
    return Object.hasOwn(this.inputs, name) ? fromHost(this.inputs[name]) : undefined;
  }

  storeOf(variable, from) {
    if (variable.declaration.once) return this.kept;
    return variable.declaration.public ? this.passing : this.reach(variable.owner, from, true).values;
  }

  read(variable, from) {
    const home = from?.find(variable.owner);
    if (home?.waiting?.delete(variable)) this.initialize(variable, home);
    if (variable.declaration.public) this.initialize(variable, this.reach(variable.owner, from, true));
    const value = this.storeOf(variable, from).get(variable) ?? null;
    return value instanceof Held ? convert(value.generate(), typeOf(variable), this.way) : value;
  }

  write(variable, from, value) {
    from?.find(variable.owner)?.waiting?.delete(variable);
    this.storeOf(variable, from).set(
      variable,
      value instanceof Held ? value : convert(value, typeOf(variable), this.way),
    );
  }

  deckOf(pick) {
    const store = pick.once ? this.kept : this.passing;
    if (!store.has(pick)) store.set(pick, {});
    return store.get(pick);
  }
}
