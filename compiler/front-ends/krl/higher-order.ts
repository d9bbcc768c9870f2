/** The operators that take a function. Each becomes a loop that calls it, so the library never calls back. */
import type { Node, Ref } from "../../genson/nodes.js";
import { type Code, kindOfNode, known } from "../go-json/code.js";
import { Walk } from "../go-json/walk.js";
import { applyClosure } from "./calls.js";
import { truth } from "./expressions.js";
import type { LibraryMember } from "./library.js";
import type { RulesBody } from "./unit.js";

/** The arguments of one use of an operator, each worked out once and in order. */
class Use {
  readonly args: Ref[];
  private readonly setup: Node[];

  constructor(
    readonly body: RulesBody,
    readonly code: Code,
    given: (Node | undefined)[],
    count: number,
  ) {
    const nodes = Array.from({ length: Math.max(count, given.length) }, (_, i) => given[i] ?? code.node(null));
    this.args = nodes.map((node) => body.temporary(code, kindOfNode(node)));
    this.setup = nodes.map((node, i) => code.set(this.args[i], node));
  }

  call(callee: Node, args: Node): Node {
    return applyClosure(this.body, this.code, callee, args, this.code.node(null), false);
  }

  walk(list: Node): Walk {
    return new Walk(this.body, this.code, list);
  }

  /** A list of the step's value for each element. */
  gather(walk: Walk, step: Node): Node {
    const { code } = this;
    const results = this.body.temporary(code);
    return code.run(
      [...walk.setup, code.set(results, code.list([])), walk.forwards([code.append(results, step)])],
      results,
    );
  }

  /** Chooses as the rule runs, unless the kind of the value is known now. */
  ifFunction(value: Node, yes: () => Node, no: () => Node): Node {
    const kind = kindOfNode(value);
    if (kind) return kind === "func" ? yes() : no();
    return this.code.when(this.code.library("call.isClosure", value), yes(), no());
  }

  finish(value: Node): Node {
    return this.code.run(this.setup, value);
  }
}

/** `count` arguments are null if they are left out. */
const operator = (parameters: string[], count: number, build: (use: Use, code: Code) => Node): LibraryMember => ({
  parameters,
  role: "function",
  lower(body, code, args) {
    const use = new Use(body, code, args, count);
    return use.finish(build(use, code));
  },
});

/** A pass over a list or a map. The function is given each value, its key and the whole. Null gives the value itself. */
function visiting(build: (use: Use, walk: Walk, result: Node) => Node): LibraryMember {
  return operator(["val", "iter"], 2, (use, code) => {
    const [whole, callee] = use.args;
    const walk = use.walk(code.krl("each.values", whole));
    const keys = use.body.temporary(code);
    const called = use.call(callee, code.list([walk.element(), code.builtin("index", keys, walk.index), whole]));
    const result =
      kindOfNode(callee) === "func" ? called : code.when(code.krl("op.isnull", callee), walk.element(), called);
    return code.run([code.set(keys, code.krl("each.keys", whole))], build(use, walk, result));
  });
}

/** Gathers what the function gives for every member, and lets the library do the rest. */
const gathering = (combiner: string): LibraryMember =>
  visiting((use, walk, result) => use.code.krl(combiner, use.args[0], use.gather(walk, result)));

/** Stops at the first member for which the function is as `wanted`. `whenFound` is the answer if there is one. */
const searching = (wanted: boolean, whenFound: boolean): LibraryMember =>
  visiting(({ code }, walk, result) => {
    const isFound = wanted ? truth(code, result) : code.not(truth(code, result));
    const search = walk.forwards([code.when(isFound, code.exit(walk.label))]);
    return code.run([...walk.setup, search], whenFound ? walk.hasElement() : code.not(walk.hasElement()));
  });

/** Without a starting value, the first element is that, and an empty list gives 0. */
function reduce(use: Use, code: Code): Node {
  const [list, callee, initial] = use.args;
  const walk = use.walk(list);
  const total = use.body.temporary(code);
  const start = initial
    ? [code.set(total, initial)]
    : [code.set(total, code.when(walk.hasElement(), walk.element(), 0)), code.increment(walk.index)];
  const step = code.set(total, use.call(callee, code.list([total, walk.element(), walk.index, list])));
  return code.run([...walk.setup, ...start, walk.forwards([step])], total);
}

function pairwise(use: Use, code: Code): Node {
  const [lists, callee] = use.args;
  const walk = use.walk(code.krl("each.columns", lists));
  return use.gather(walk, use.call(callee, walk.element()));
}

function sort(use: Use, code: Code): Node {
  const [list, order] = use.args;
  const byFunction = () => {
    const walk = use.walk(list);
    const sorting = walk.sort((earlier, later) =>
      known("bool", code.krl(">", use.call(order, code.list([earlier(), later()])), 0)),
    );
    const isList = code.builtin("==", code.krl("op.typeof", list), "Array");
    return code.when(isList, code.run([...walk.setup, ...sorting], walk.list), list);
  };
  return use.ifFunction(order, byFunction, () => code.krl("op.sort", list, order));
}

/** A function is given the match, its groups, its place and the whole text. */
function replace(use: Use, code: Code): Node {
  const [value, pattern, replacement] = use.args;
  const byText = () => code.krl("op.replace", ...use.args);
  const byFunction = () => {
    const walk = use.walk(code.krl("each.matches", value, pattern));
    const result = use.call(replacement, code.library("append", walk.element(), code.krl("text", value)));
    return code.krl("each.replace", value, pattern, use.gather(walk, result));
  };
  return replacement ? use.ifFunction(replacement, byFunction, byText) : byText();
}

export const HIGHER_ORDER: Record<string, LibraryMember> = {
  map: gathering("each.map"),
  filter: gathering("each.filter"),
  collect: gathering("each.collect"),
  any: searching(true, true),
  none: searching(true, false),
  all: searching(false, false),
  notall: searching(false, true),
  reduce: operator(["val", "iter", "dflt"], 2, reduce),
  pairwise: operator(["val", "iter"], 2, pairwise),
  sort: operator(["val", "sortBy"], 2, sort),
  replace: operator(["val", "regex", "replacement"], 1, replace),
};
