/** Reads a Genson expression: `op` with its operands, an infix list such as `[1, "+", 2]`, or either within `value`. */

import { type Json, type JsonArray, type JsonObject, type JsonString, member } from "../json/parse.js";
import { binary, text } from "./build.js";
import type { BinaryOperator, Loc, Node } from "./nodes.js";
import { readAssignment, readPath } from "./read-path.js";
import type { Reader } from "./reader.js";
import { OPERATIONS } from "./shapes.js";

const SPELLINGS = new Map(
  Object.entries({
    ...{ eq: "==", ne: "!=", neq: "!=", lt: "<", le: "<=", lte: "<=", gt: ">", ge: ">=", gte: ">=" },
    ...{ "===": "==", "!==": "!=", "&&": "and", "||": "or", "!": "not" },
  }),
);

/** Loosest first, as in GenLang. */
const LEVELS = [
  ["else"],
  ["|"],
  ["?"],
  ["or"],
  ["and"],
  ["not"],
  ["==", "!=", "<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "/", "%"],
];
const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.includes(operator));

export const operatorNamed = (spelling: string): string =>
  SPELLINGS.get(spelling.toLowerCase()) ?? spelling.toLowerCase();

export function readExpression(reader: Reader, json: JsonObject): Node | undefined {
  const op = member(json, "op");
  if (op?.kind === "string") return readOperation(reader, json, op);
  if (op) return reader.mismatch('"op"', "a string", op);
  const inner = member(json, "expr") ?? member(json, "value");
  if (!inner) return reader.fault('this expression has no "op", "expr" or "value"', json.loc);
  return inner.kind === "array" ? new Infix(reader, inner).whole() : reader.value(inner);
}

function readOperation(reader: Reader, json: JsonObject, spelling: JsonString): Node | undefined {
  const { loc } = json;
  let op = operatorNamed(spelling.value);
  if (op === "call") return reader.shaped("call", json);
  if (op === "set")
    return readAssignment(reader, { ...json, members: json.members.filter(({ key }) => key.value !== "op") });
  if (op === "get") {
    const path = member(json, "path") ?? member(json, "value");
    return path?.kind === "string"
      ? readPath(reader, path, loc)
      : reader.fault('"get" needs a "path" that is a string', loc);
  }
  if (op === "-" && !(member(json, "left") && member(json, "right"))) op = "neg";
  const operation = OPERATIONS.find(({ operators }) => operators.includes(op));
  if (!operation) {
    const hint = reader.suggest(
      op,
      OPERATIONS.flatMap(({ operators }) => operators),
    );
    return reader.fault(`no operator is written "${spelling.value}"`, spelling.loc, hint);
  }
  return reader.later({ type: "expression", op }, json, operation.shape, `this "${op}" expression`);
}

/** A string is an operator where one is due, and text anywhere else. */
class Infix {
  private at = 0;
  /** Each operator may put the tree one level deeper. */
  private operators = 0;

  constructor(
    private readonly reader: Reader,
    private readonly list: JsonArray,
  ) {}

  whole(): Node {
    const node = this.expression(0);
    const extra = this.list.items[this.at];
    if (extra) this.stop("expected an operator here", extra.loc, 'for example: [1, "+", 2]');
    return node;
  }

  private stop(message: string, loc: Loc, hint?: string): Node {
    const hadStopped = this.at === Infinity;
    this.at = Infinity;
    return hadStopped ? text("", loc) : this.reader.fault(message, loc, hint);
  }

  private wordAt(index: number): string {
    const item = this.list.items[index];
    return item?.kind === "string" ? operatorNamed(item.value) : "";
  }

  /** Steps over an operator, unless there are too many. */
  private takeOperator(): boolean {
    const fits = this.reader.fits(++this.operators, this.list.items[this.at].loc);
    this.at = fits ? this.at + 1 : Infinity;
    return fits;
  }

  private expression(loosest: number): Node {
    let left = this.operand();
    for (
      let op = this.wordAt(this.at);
      op !== "not" && levelOf(op) >= loosest && this.takeOperator();
      op = this.wordAt(this.at)
    )
      left = this.operation(op, left);
    return left;
  }

  private operation(op: string, left: Node): Node {
    const through = (last: Node): Loc => ({ start: left.loc.start, end: Math.max(left.loc.end, last.loc.end) });
    if (op === "?") {
      const then = this.expression(0);
      if (this.wordAt(this.at) !== ":") return this.stop('this "?" has no ":"', through(then));
      this.at++;
      const otherwise = this.expression(levelOf("?"));
      return { type: "expression", op: "?:", cond: left, then, else: otherwise, loc: through(otherwise) };
    }
    const right = this.expression(levelOf(op) + 1);
    if (op !== "|") return binary(op as BinaryOperator, left, right, through(right));
    const name = right.type === "text" ? { type: "ref" as const, to: right.text, loc: right.loc } : right;
    if (name.type !== "ref") return this.stop("this must name a filter, a matcher or a domain", right.loc);
    return { type: "expression", op, left, right: [name], loc: through(right) };
  }

  private operand(): Node {
    const { items } = this.list;
    const item: Json | undefined = items[this.at];
    if (!item) return this.stop("this expression ends where a value is due", (items.at(-1) ?? this.list).loc);
    const word = this.wordAt(this.at);
    const next = items[this.at + 1];
    const nextWord = this.wordAt(this.at + 1);
    const isPrefix = next && (levelOf(nextWord) < 0 || nextWord === "not") && nextWord !== ":";
    if (isPrefix && (word === "ref" || word === "get") && next.kind === "string") {
      this.at += 2;
      return readPath(this.reader, next, { start: item.loc.start, end: next.loc.end });
    }
    if ((word === "not" || word === "-") && (isPrefix || nextWord === "-") && this.takeOperator()) {
      const left = this.expression(word === "not" ? levelOf("not") : LEVELS.length);
      const loc = { start: item.loc.start, end: Math.max(item.loc.end, left.loc.end) };
      return { type: "expression", op: word === "not" ? "not" : "neg", left, loc };
    }
    this.at++;
    if (item.kind !== "array" && item.kind !== "object") return this.reader.value(item);
    const read = () => (item.kind === "array" ? new Infix(this.reader, item).whole() : this.reader.value(item));
    // The operators that follow will stand above this operand too.
    return this.reader.within(item, read, Math.ceil(items.length / 2)) ?? text("", item.loc);
  }
}
