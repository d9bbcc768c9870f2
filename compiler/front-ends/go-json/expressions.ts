/** Turns an expression into Genson. */
import type { Node } from "../../genson/nodes.js";
import { Body, type Place, readOf, type Snapshot } from "./body.js";
import { call } from "./calls.js";
import { closureOf } from "./closures.js";
import { Code, kindOfNode, known } from "./code.js";
import { data, namedValue, nameValue } from "./names.js";
import { binary, unary } from "./operators.js";
import { dottedPath, type Syntax, type SyntaxOf } from "./syntax.js";

/** A run of members and calls, such as `a?.b.c()`. */
export interface Chain {
  value: Node;
  /** Each `?.` on the way: the whole chain is nil as soon as one of these holds. */
  stops: Node[];
  /** Where the value came from, when that was asked for. */
  place?: Place;
  /** Set when the value is what a method returned, which may or may not be what `place` holds. */
  isResult?: boolean;
}

/** Applies `?.` to a chain. */
export function unlessNil(body: Body, code: Code, chain: Chain): Chain {
  const value = body.temporary(code);
  return {
    ...chain,
    value,
    stops: [...chain.stops, code.run([code.set(value, chain.value)], code.builtin("isNil", value))],
  };
}

export function finished(code: Code, { value, stops }: Chain): Node {
  if (stops.length === 0) return value;
  return code.first(
    stops.map((stop) => [stop, null]),
    value,
  );
}

function memberChain(body: Body, syntax: SyntaxOf<"member">, wantsPlace: boolean): Chain {
  const code = new Code(syntax.loc);
  const words = dottedPath(syntax);
  const named = words && !body.find(words[0].name) ? namedValue(body, syntax, words) : undefined;
  if (named) return { value: named, stops: [] };
  const inner = chainOf(body, syntax.holder, wantsPlace);
  const { value: holder, stops, place, isResult } = syntax.optional ? unlessNil(body, code, inner) : inner;
  const key = expression(body, syntax.key);
  if (!place || isResult) return { value: code.library("[]", holder, key), stops };
  const kept = syntax.key.kind === "constant" ? undefined : body.temporary(code);
  const value = code.library("[]", holder, kept ? code.run([code.set(kept, key)], kept) : key);
  return { value, stops, place: { ...place, keys: [...place.keys, kept ?? key] } };
}

export function chainOf(body: Body, syntax: Syntax, wantsPlace: boolean): Chain {
  if (syntax.kind === "member") return memberChain(body, syntax, wantsPlace);
  if (syntax.kind === "call") return call(body, syntax);
  if (syntax.kind === "slice") {
    const { value, stops } = chainOf(body, syntax.holder, false);
    const bounds = [syntax.from, syntax.to].map((bound) => bound && expression(body, bound));
    return { value: new Code(syntax.loc).library("[:]", value, ...bounds), stops };
  }
  const binding = wantsPlace && syntax.kind === "name" ? body.find(syntax.name) : undefined;
  return { value: expression(body, syntax), stops: [], place: binding && { binding, keys: [] } };
}

function mapOf(body: Body, code: Code, { entries }: SyntaxOf<"map">): Node {
  const pairs = entries.map(({ key, value }) => [expression(body, key), expression(body, value)]);
  const named = pairs.flatMap(([key, value]): [string, Node][] => (key.type === "text" ? [[key.text, value]] : []));
  if (named.length === pairs.length) return code.map(named);
  return known("map", code.library("fromPairs", code.list(pairs.map((pair) => code.list(pair)))));
}

function lambda(outer: Body, code: Code, syntax: SyntaxOf<"lambda">): Node {
  const { unit } = outer;
  const snapshot: Snapshot = { outer, copies: [] };
  const body = new Body(unit, snapshot);
  const itself = body.provide(syntax.name?.name ?? "", { kind: "func" });
  const params = body.scoped(() => {
    const bindings = syntax.params.map((word) => body.declare(word));
    return { bindings, value: expression(body, syntax.body) };
  });
  const signature = closureOf(unit, code, {
    name: syntax.name ? `lambda '${syntax.name.name}'` : "lambda",
    hidden: [itself, ...snapshot.copies.map(({ copy }) => copy)],
    ...params,
  });
  const captures = snapshot.copies.map(({ original }) => readOf(code, original));
  return known("func", code.library("call.closure", signature, ...captures));
}

export function expression(body: Body, syntax: Syntax): Node {
  const code = new Code(syntax.loc);
  switch (syntax.kind) {
    case "constant":
      return code.node(syntax.value);
    case "data":
      return data(body.unit, syntax.json);
    case "name":
      return nameValue(body, syntax);
    case "group":
      return expression(body, syntax.inner);
    case "list":
      return code.list(syntax.items.map((item) => expression(body, item)));
    case "map":
      return mapOf(body, code, syntax);
    case "unary":
      return unary(body, code, syntax);
    case "binary":
      return binary(body, code, syntax);
    case "conditional":
      return code.when(condition(body, syntax.test), expression(body, syntax.yes), expression(body, syntax.no));
    case "lambda":
      return lambda(body, code, syntax);
    case "let": {
      const value = expression(body, syntax.value);
      return body.scoped(() => {
        const variable = readOf(code, body.declare(syntax.name, { kind: kindOfNode(value) }));
        return code.run([code.set(variable, value)], expression(body, syntax.body));
      });
    }
    default:
      return finished(code, chainOf(body, syntax, false));
  }
}

export const condition = (body: Body, syntax: Syntax): Node => new Code(syntax.loc).truth(expression(body, syntax));
