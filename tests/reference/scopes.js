/** Name lookup for the reference evaluator. It is written apart from the compiler's, so that each checks the other. */

const childrenOf = (node) => Object.values(node).filter((child) => typeof child === "object" && child !== null);

export const normalName = (name) => name.normalize("NFC");

export const variableName = (name) => normalName(name.replace(/^\$/, ""));

/** The steps of a path. An escaped step never navigates. */
function stepsOf(path) {
  return Array.from(path.replace(/^\$/, "").matchAll(/(?:^|\.)((?:\\.|[^.])*)/gs), ([, step]) => ({
    name: step.replace(/\\(.)/gs, "$1").normalize("NFC"),
    navigates: ["~", "^", "parent"].includes(step),
  }));
}

/** A module, a layer, a named top-level item or a matcher's branch. */
class Scope {
  variables = new Map();
  generators = new Map();
  functions = new Map();
  /** The scopes directly within it, by their node. */
  inner = new Map();
  /** Each assignment and each use of a name that stands directly in it. */
  assignments = [];
  uses = [];
  /** What each path has been found to mean. */
  meanings = new Map();

  constructor(node, parent, name) {
    Object.assign(this, { node, parent, name, top: parent?.top ?? this });
    parent?.inner.set(node, this);
    if (name !== undefined && !parent.generators.has(normalName(name))) parent.generators.set(normalName(name), this);
  }

  get generator() {
    return this.name === undefined && this.parent ? this.parent.generator : this;
  }

  /** From this scope outwards. */
  get chain() {
    return [this, ...(this.parent?.chain ?? [])];
  }

  /** This scope and all within it, outer ones first. */
  get family() {
    return [this, ...[...this.inner.values()].flatMap((scope) => scope.family)];
  }

  declare(name, declaration = {}) {
    this.variables.set(variableName(name), { kind: "variable", name: variableName(name), owner: this, declaration });
  }

  fill(load) {
    const { params = [], prop = {}, decl = {}, before = [] } = this.node;
    for (const declaration of [...params, ...Object.values(prop)]) {
      this.declare(declaration.name, declaration);
      this.scan(declaration, load);
    }
    for (const [key, node] of Object.entries(decl)) {
      const name = node.name ?? key;
      if (node.type === "layer") new Scope(node, this, name).fill(load).scan(node.items, load);
      else if (node.type === "import") this.generators.set(normalName(name), load(node));
      else if (node.type === "table") this.generators.set(normalName(name), { kind: "table", node, pick: node.pick });
      else this.functions.set(normalName(name), { kind: node.type, owner: this, node });
      if (node.type === "match") for (const branch of node.branch) new Scope(branch, this).scan(branch, load);
    }
    this.scan(before, load, this);
    return this;
  }

  scan(node, load, home = this.generator) {
    if (node.type === "layer") return new Scope(node, this, node.name).fill(load).scan(node.items, load);
    if (node.type === "pattern" && node.bind) this.declare(node.bind);
    if (node.type === "set" && !node.op && !node.index?.length) this.assignments.push({ path: node.path, home });
    if (node.type === "ref") this.uses.push([node.to, wantedBy(node)]);
    if (applicationOf(node).length > 0) this.uses.push([applicationOf(node)[0], "function"]);
    if (node.type === "var" && node.varType) this.uses.push([node.varType, "generator"]);
    for (const child of childrenOf(node)) this.scan(child, load, home);
  }
}

/**
 * The top scope of a module. `load(node)` gives what an import names: the top scope of a file, a table or the host.
 * Its `items` pair each top-level item with the scope that it opens, if it opens one.
 */
export function scopeOfModule(module, load) {
  const top = new Scope(module).fill(load);
  top.items = module.items.map((item) => {
    const isLayer = item.value.type === "layer";
    const name = item.name ?? item.value.name;
    const scope = new Scope(isLayer ? item.value : item, top, isLayer ? name : item.name);
    scope.item = item;
    scope.fill(load).scan(bodyOf(scope), load);
    top.scan([item.weight, item.else], load);
    return scope;
  });
  top.hasRecords = module.items.some(({ value }) => value.record);
  if (module.default) top.scan(module.default, load);

  const scopes = top.family;
  for (const outer of scopes) {
    for (const scope of scopes) {
      for (const { path, home } of scope.assignments) {
        const [{ name }, member] = stepsOf(path);
        if (home === outer && !member && !scope.chain.some(({ variables }) => variables.has(name))) home.declare(name);
      }
    }
  }
  return top;
}

export const bodyOf = ({ node }) => (node.type === "layer" ? node.items : node.value);

/** The options of a generator's body, each with its `value` and perhaps a `weight`. */
export function optionsOf(node) {
  if (node.type === "roulette") return node.items;
  return (node.type === "option" ? node.items : [node]).map((value) => ({ value }));
}

export const isScope = (target) => target instanceof Scope;

/** The name that a node applies and then its arguments, however the call is spelt. */
export function applicationOf({ type, kind, path, op, left, right, args }) {
  if (type === "call" && !kind) return [path, ...args];
  if (op === "|") return [right[0].to, left, ...right.slice(1)];
  return op === "match" ? [right.to, left, ...args] : [];
}

/** A matcher, a domain, a function, the host, or a generator with parameters. */
export const isCallable = (target) =>
  isScope(target) ? Boolean(target.node.params) : Boolean(target) && target.kind !== "table";

export const needsArguments = ({ params = [] }) => params.some(({ value }) => !value);

export function wantedBy(ref) {
  if (ref.generator) return "generator";
  return ref.to.startsWith("$") ? "variable" : "nearest";
}

function propOf(scope, name) {
  const variable = scope.variables.get(name);
  return variable?.declaration.public ? variable : undefined;
}

const navigate = (from, { name }) => (name === "~" ? from.top : (from.parent ?? from));

function firstMeanings(from, step, wanted, hidden) {
  const { name } = step;
  const { chain } = from;
  const variables = chain.map((scope) => scope.variables.get(name));
  const generators = chain.flatMap((scope) => [scope.generators.get(name), propOf(scope, name)]);
  const named = {
    variable: () => [...variables, ...generators],
    generator: () => generators,
    nearest: () => chain.flatMap((scope, level) => [variables[level], scope.generators.get(name)]),
    function: () => chain.flatMap((scope) => [scope.functions.get(name), scope.generators.get(name)]),
  }[wanted]();
  const template = from.generator.chain.find(({ node }) => node.alias?.normalize("NFC") === name);
  return [
    ...[...named, template].filter((target) => target && target !== hidden).map((target) => ({ target })),
    ...(step.navigates ? [{ target: navigate(from.generator, step), isOpen: true }] : []),
  ];
}

function nextMeaning({ target: scope, isOpen }, step, wanted) {
  if (!isScope(scope)) return undefined;
  const { name } = step;
  const seesAll = (isOpen || !scope.parent) && wanted !== "generator";
  const variable = seesAll ? scope.variables.get(name) : propOf(scope, name);
  const generator = scope.generators.get(name);
  const order = { function: [scope.functions.get(name), generator], generator: [generator, variable] };
  const target = (order[wanted] ?? [variable, generator]).find(Boolean);
  if (target) return { target };
  return step.navigates && isOpen ? { target: navigate(scope, step), isOpen } : undefined;
}

/**
 * What a path means: the `trail` of what each step names, the last `target`, and the names that are left, the `rest`.
 * A step that `isOpen` is a line that is already running. `hidden` is the variable that is being set up.
 */
export function lookUp(from, path, wanted, hidden) {
  const steps = stepsOf(path);
  const candidates = firstMeanings(from, steps[0], wanted, hidden).map((first) => {
    const trail = [first];
    for (const step of steps.slice(1)) {
      const next = nextMeaning(trail.at(-1), step, wanted);
      if (!next) break;
      trail.push(next);
    }
    return { trail, target: trail.at(-1).target, rest: steps.slice(trail.length).map(({ name }) => name) };
  });
  const isWhole = ({ target, rest }) => rest.length === 0 && (wanted !== "function" || isCallable(target));
  const unknown = { trail: [], rest: steps.map(({ name }) => name) };
  return candidates.find(isWhole) ?? candidates.find(({ rest }) => rest.length > 0) ?? unknown;
}

/** The top-level items that need no argument, and that no other item or declaration mentions. */
export function unmentionedItems(top) {
  const mentioned = new Set();
  for (const scope of top.family) {
    for (const [path, wanted] of scope.uses) {
      const { trail, target: last } = lookUp(scope, path, wanted);
      for (const { target } of wanted !== "function" || isCallable(last) ? trail : []) {
        if (isScope(target) && target.parent === top && !scope.chain.includes(target)) mentioned.add(target.name);
      }
    }
  }
  return top.items.filter(({ name, node }) => (name === undefined || !mentioned.has(name)) && !needsArguments(node));
}
