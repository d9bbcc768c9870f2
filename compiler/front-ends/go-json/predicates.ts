/** The functions that take a predicate or a lambda. Each becomes a loop, with the predicate written out inside it. */
import { FUNCTIONS } from "../../../runtime-lib/go-json/functions.js";
import type { Node, Ref } from "../../genson/nodes.js";
import { type Body, readOf } from "./body.js";
import { type Code, kindOfNode, known, type Operand } from "./code.js";
import { expression } from "./expressions.js";
import type { Syntax } from "./syntax.js";
import { Walk } from "./walk.js";

interface HigherOrder {
  arity: [number, number];
  build(body: Body, code: Code, args: Syntax[]): Node;
}

/**
 * The predicate's value for one element. `pointers` gives the values of `#` and its kin, in the order in which a
 * lambda takes them. A predicate that uses none of them may be a lambda, or the name of a function.
 */
function applied(body: Body, code: Code, predicate: Syntax, pointers: [string, Node][]): Node {
  return body.scoped(() => {
    if (predicate.kind === "lambda" && !predicate.name) {
      const setup = predicate.params.map((word, index) =>
        code.set(readOf(code, body.declare(word)), pointers[index]?.[1] ?? null),
      );
      return code.run(setup, expression(body, predicate.body));
    }
    const bindings = pointers.map(([name, value]) => body.provide(name, { kind: kindOfNode(value) }));
    const isLibraryName = predicate.kind === "name" && namesLibraryFunction(body, predicate.name);
    const element: Syntax = { kind: "name", name: "#", loc: predicate.loc };
    const value = expression(
      body,
      isLibraryName ? { kind: "call", callee: predicate, args: [element], loc: predicate.loc } : predicate,
    );
    const setup = bindings.flatMap((binding, i) =>
      binding.isRead ? [code.set(readOf(code, binding), pointers[i][1])] : [],
    );
    if (setup.length > 0 || (kindOfNode(value) ?? "func") !== "func") return code.run(setup, value);
    const held = body.temporary(code);
    const result = code.apply(held, code.list(pointers.map(([, pointer]) => pointer)));
    return code.run([code.set(held, value)], code.when(code.library("call.isClosure", held), result, held));
  });
}

const namesLibraryFunction = (body: Body, name: string): boolean =>
  Object.hasOwn(FUNCTIONS, name) && !body.find(name) && !body.unit.callee([name]);

/** A pass over a list that tests its elements. */
class TestingWalk extends Walk {
  constructor(body: Body, code: Code, list: Syntax) {
    super(body, code, expression(body, list));
  }

  /** The predicate's value for the present element. Without a predicate, that is the element. */
  test(predicate: Syntax | undefined, before: [string, Node][] = []): Node {
    if (!predicate) return this.element();
    return applied(this.body, this.code, predicate, [...before, ["#", this.element()], ["#index", this.index]]);
  }
}

/** Their predicate may be the name of a field. */
const TAKE_A_FIELD = new Set(["sortBy", "groupBy", "keyBy", "flatMap", "partition"]);

/** Gathers the predicate's value for every element, and lets the library do the rest. */
function gathering(combiner: string, arity: [number, number] = [2, 2]): HigherOrder {
  const build = (body: Body, code: Code, [list, predicate, ...options]: Syntax[]): Node => {
    const walk = new TestingWalk(body, code, list);
    const results = body.temporary(code);
    const isField = TAKE_A_FIELD.has(combiner) && predicate.kind === "constant" && typeof predicate.value === "string";
    const value = isField ? code.library("[]", walk.element(), predicate.value) : walk.test(predicate);
    const items = [...walk.setup, code.set(results, code.list([])), walk.forwards([code.append(results, value)])];
    if (combiner === "sum") return code.run(items, known("number", code.library("sum", results)));
    const rest = options.map((option) => expression(body, option));
    return code.run(items, code.library(`each.${combiner}`, walk.list, results, ...rest));
  };
  return { arity, build };
}

/** Stops on the first element for which the predicate gives `wanted`, or else past the end. */
function searching(wanted: boolean, result: (code: Code, walk: Walk) => Operand): HigherOrder {
  const build = (body: Body, code: Code, [list, predicate]: Syntax[]): Node => {
    const walk = new TestingWalk(body, code, list);
    const isFound = wanted ? code.truth(walk.test(predicate)) : code.not(walk.test(predicate));
    return code.run([...walk.setup, walk.forwards([code.when(isFound, code.exit(walk.label))])], result(code, walk));
  };
  return { arity: [2, 2], build };
}

/** Stops on the last element that the predicate holds for, or else at -1. */
function searchingBack(result: (code: Code, walk: Walk) => Operand): HigherOrder {
  const build = (body: Body, code: Code, [list, predicate]: Syntax[]): Node => {
    const walk = new TestingWalk(body, code, list);
    const back = (from: Ref) => code.set(walk.index, code.builtin("-", from, 1));
    const stop = code.when(code.truth(walk.test(predicate)), code.exit(walk.label));
    const loop = code.loop(walk.label, code.builtin(">=", walk.index, 0), [stop, back(walk.index)]);
    return code.run([...walk.setup, back(walk.length), loop], result(code, walk));
  };
  return { arity: [2, 2], build };
}

/** Without a starting value, the first element is that. */
function reduce(body: Body, code: Code, [list, predicate, initial]: Syntax[]): Node {
  const walk = new TestingWalk(body, code, list);
  const total = body.temporary(code);
  const start = initial
    ? [code.set(total, expression(body, initial))]
    : [code.set(total, code.library("first", walk.list)), code.increment(walk.index)];
  const loop = walk.forwards([code.set(total, walk.test(predicate, [["#acc", total]]))]);
  return code.run([...walk.setup, ...start, loop], total);
}

/** A lambda of two parameters compares, and one of a single parameter gives a key. */
function sortWith(body: Body, code: Code, [list, comparer]: Syntax[]): Node {
  const walk = new TestingWalk(body, code, list);
  const lambda = body.temporary(code);
  const called = (...args: Node[]) => code.apply(lambda, code.list(args));
  const sorting = walk.sort((earlier, later) =>
    code.when(
      code.builtin("==", code.library("call.arity", lambda), 1),
      code.library("<", called(later()), called(earlier())),
      code.library("each.precedes", called(later(), earlier())),
    ),
  );
  return code.run([...walk.setup, code.set(lambda, expression(body, comparer)), ...sorting], walk.list);
}

const FAMILIES: [string[], HigherOrder][] = [
  [["map", "mapFn"], gathering("map")],
  [["flatMap"], gathering("flatMap")],
  [["filter", "filterFn"], gathering("filter")],
  [["rejectFn"], gathering("reject")],
  [["partition", "partitionFn"], gathering("partition")],
  [["count"], gathering("count", [1, 2])],
  [["one"], gathering("one")],
  [["sortBy"], gathering("sortBy", [2, 3])],
  [["groupBy"], gathering("groupBy")],
  [["keyBy"], gathering("keyBy")],
  [["sum"], gathering("sum", [1, 2])],
  [["all", "everyFn"], searching(false, (code, walk) => code.not(walk.hasElement()))],
  [["any", "someFn"], searching(true, (_, walk) => walk.hasElement())],
  [["none"], searching(true, (code, walk) => code.not(walk.hasElement()))],
  [["find", "findFn"], searching(true, (code, walk) => code.when(walk.hasElement(), walk.element(), null))],
  [["findIndex"], searching(true, (code, walk) => code.when(walk.hasElement(), walk.index, -1))],
  [["takeWhileFn"], searching(false, (code, walk) => code.library("take", walk.list, walk.index))],
  [["dropWhileFn"], searching(false, (code, walk) => code.library("drop", walk.list, walk.index))],
  [
    ["applyEach"],
    { arity: [2, 2], build: (body, code, args) => code.run([gathering("map").build(body, code, args)], null) },
  ],
  [["findLast"], searchingBack((code, walk) => code.when(code.builtin("<", walk.index, 0), null, walk.element()))],
  [["findLastIndex"], searchingBack((_, walk) => walk.index)],
  [["reduce", "reduceFn"], { arity: [2, 3], build: reduce }],
  [["sortFn"], { arity: [2, 2], build: sortWith }],
];

export const HIGHER_ORDER = new Map(FAMILIES.flatMap(([names, family]) => names.map((name) => [name, family])));
