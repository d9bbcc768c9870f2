/** What `#finish` needs to know of Genson: which calls count, and in how few further levels a node can end. */
import { isChain } from "./picks.js";
import { applicationOf, bodyOf, isScope, lookUp, optionsOf, wantedBy } from "./scopes.js";

/** What ends only if its conditions allow it ranks after all that is sure to end. */
const UNSURE = 1e6;

const NOT_RUN = ["loc", "decl", "req"];

const isNever = ({ weight, type }) => !type && weight?.type === "literal" && weight.value === 0;

const partsOf = (node) =>
  Object.entries(node).flatMap(([key, part]) =>
    typeof part === "object" && part && !NOT_RUN.includes(key) ? [part] : [],
  );

/** The generator or matcher that a node itself calls. */
function calleeOf(node, scope) {
  if (node.type === "layer") return scope.inner.get(node);
  const [name] = applicationOf(node);
  if (node.type !== "ref" && !name) return undefined;
  const { target } = name ? lookUp(scope, name, "function") : lookUp(scope, node.to, wantedBy(node));
  return isScope(target) || target?.kind === "match" ? target : undefined;
}

/** Each part of a generator or matcher that may run, with the scope that it stands in. */
function contentsOf(callee) {
  if (callee.kind === "match") return callee.node.branch.map((branch) => [branch, callee.owner.inner.get(branch)]);
  const { prop, before, params } = callee.node;
  return [[[prop, before, params, callee.parent ? bodyOf(callee) : callee.node.default], callee]];
}

const numberIn = (node) =>
  node.type === "literal" ? node.value : /^\d+$/.test(node.text) ? Number(node.text) : undefined;

/** The options of an inline choice, or of a generator that does nothing but choose by fixed weights. */
function plainOptions(node, scope) {
  const callee = node.type === "ref" && calleeOf(node, scope);
  if (callee && (!callee.parent || ["pick", "before", "params", "decl"].some((key) => callee.node[key]))) return [];
  const body = callee ? bodyOf(callee) : node;
  if (body.type !== "option" && body.type !== "roulette") return [];
  const options = optionsOf(body).filter((option) => !isNever(option));
  return options.every(({ weight }) => !weight || weight.type === "literal") ? options.map(({ value }) => value) : [];
}

/** The fewest passes of a repetition whose count is a number, or is drawn among numbers. */
export function fewestPasses({ times }, scope) {
  if (typeof times === "number") return times;
  const count = times.path === "randint" ? times.args[0] : times;
  if (count.type === "literal") return count.value;
  const isListed = times.path === "choose" && times.args[0].type === "vec";
  const numbers = (isListed ? times.args[0].items : plainOptions(times, scope)).map(numberIn);
  return numbers.length > 0 && numbers.every((each) => typeof each === "number") ? Math.min(...numbers) : undefined;
}

export class Recursion {
  callees = new Map();

  constructor(tops) {
    this.tops = tops;
  }

  /** `&x` may name any top-level generator. */
  get references() {
    return this.tops.flatMap(({ items }) => items);
  }

  calledWithin(node, scope) {
    if (isNever(node)) return [];
    const own = node.op === "deref" ? this.references : (calleeOf(node, scope) ?? []);
    return [own, node.type === "layer" ? [] : partsOf(node).flatMap((part) => this.calledWithin(part, scope))].flat();
  }

  /** The depth limit counts the calls of what can reach itself. */
  counts(callee) {
    if (!this.callees.has(callee)) {
      const calledBy = (caller) => contentsOf(caller).flatMap(([node, scope]) => this.calledWithin(node, scope));
      const reached = new Set(calledBy(callee));
      for (const each of reached) for (const next of calledBy(each)) reached.add(next);
      this.callees.set(callee, reached);
    }
    return (callee.kind === "match" || callee.name !== undefined) && this.callees.get(callee).has(callee);
  }

  rankOf(node, scope) {
    const worst = this.levels(node, scope, Math.max, []);
    return worst < Infinity ? worst : UNSURE + this.levels(node, scope, Math.min, []);
  }

  /** `either` settles what only a run can tell. A shortest way never enters what is already `open`. */
  levels(node, scope, either, open) {
    const of = (part) => (part ? this.levels(part, scope, either, open) : 0);
    const inside = (callee) => {
      if (open.includes(callee)) return Infinity;
      return either(...contentsOf(callee).map(([part, home]) => this.levels(part, home, either, [...open, callee])));
    };
    if (node.type === "option" || node.type === "roulette") {
      const options = optionsOf(node).filter((option) => !isNever(option));
      const varies = ({ weight, value }) => (weight && weight.type !== "literal") || isChain(value);
      // Under `best`, an option with a condition may shut out all the others.
      const isOpen = node !== bodyOf(scope) || !scope.node.pick?.best || !options.some(varies);
      const certain = options.filter((option) => isOpen && !varies(option)).map(({ value }) => of(value));
      const all = options.map(({ value }) => of(value));
      const drawn = certain.length > 0 ? either(Math.min(...certain), Math.min(...all)) : either(0, ...all);
      return Math.max(drawn, ...options.map(({ weight }) => of(weight)));
    }
    if (node.type === "if")
      return Math.max(either(...node.branch.map(({ value }) => of(value))), ...node.branch.map(({ cond }) => of(cond)));
    if (node.op === "?:") return Math.max(of(node.cond), either(of(node.then), of(node.else)));
    if (node.type === "repetition") {
      const fewest = fewestPasses(node, scope);
      if (fewest === undefined) return Math.max(of(node.times), either(0, of(node.value)));
      return fewest < 1 ? 0 : of(node.value);
    }
    if (node.op === "deref") return Math.max(of(node.left), 1 + either(...this.references.map(inside)));
    const callee = calleeOf(node, scope);
    const own = callee ? Number(this.counts(callee)) + inside(callee) : 0;
    return node.type === "layer" ? own : Math.max(own, ...partsOf(node).map(of));
  }
}
