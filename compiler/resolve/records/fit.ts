/** Brings values to the types of columns. */

import { List } from "../../../runtime-lib/values.js";
import type { Node } from "../../genson/nodes.js";
import type { VariableBinding } from "../../genson/scope.js";
import type { Site } from "../../source.js";
import { assign, builtin, constant, read } from "../../tree/build.js";
import type { Expression, Step } from "../../tree/nodes.js";
import { collection } from "../data.js";
import { lowerLoop } from "../loops.js";
import type { Lowering } from "../lowering.js";
import { after, capture, conditional } from "../shapes.js";
import { step } from "../steps.js";
import { ANY, BOOL, DOMAIN, isOnly, LIST, MAP, NIL, STR, type Type } from "../types.js";
import { condition, value } from "../values.js";
import type { Settled } from "./columns.js";

/** The kinds of value that need no check to be of each type. Numbers and dates always need one. */
const SURE: Partial<Record<Settled["kind"], Type>> = {
  str: STR | DOMAIN,
  bool: BOOL,
  list: LIST,
  map: MAP,
  record: MAP,
};

/** A value of the kinds `from` as one of the type, or nil. Otherwise it fails, and names the column. */
export function fit(given: Expression, from: Type, type: Settled, name: string, at?: Site): Expression {
  if (given.kind === "constant" && given.value === null) return given;
  if (type.kind === "str" && given.kind === "capture") return { ...given, numeric: false };
  if (isOnly(from, (SURE[type.kind] ?? 0) | NIL)) return given;
  const settings = type.kind === "decimal" ? [constant(type.places)] : [];
  const kind = type.kind === "record" ? "map" : type.kind;
  return builtin(`column.${kind}`, [given, constant(name), ...settings], at);
}

/** The text of each pass of a repetition. Its separators are dropped. */
function passesOf(lowering: Lowering, node: Node & { type: "repetition" | "delegate" }): Expression {
  const list = lowering.temporary();
  const member = capture(step(lowering, node.value), false);
  const append: Step = { kind: "update", variable: list, name: "append", path: [], args: [member] };
  const loop = capture(lowerLoop(lowering, node, append), false);
  return after([assign(list, constant(new List([]))), { kind: "evaluate", value: loop }], read(list));
}

/** A list, or nil, with each member brought to its type, so that the value of a row is what the row prints. */
function fitMembers(lowering: Lowering, given: Expression, type: Settled, name: string, at: Site): Expression {
  const of = type.kind === "list" ? type.of : undefined;
  if (!of || of.kind === "record" || of.kind === "map" || given.kind === "constant") return given;
  const steps: Step[] = [];
  const list = lowering.keep(given, steps);
  const [result, index] = [lowering.temporary(), lowering.temporary()];
  const member = fit(builtin("index", [list, builtin("-", [read(index), constant(1)])], at), ANY, of, name, at);
  const args = [fitMembers(lowering, member, of, name, at)];
  const body: Step = { kind: "update", variable: result, name: "append", path: [], args };
  const loop: Step = { kind: "repeat", count: builtin("len", [list]), index, body, at };
  const rebuilt = after([assign(result, constant(new List([]))), loop], read(result));
  return after(steps, conditional(builtin("isNil", [list]), list, rebuilt));
}

/** Generated text in a list or a map stays text too, so the value is lowered part by part. */
function fitted(lowering: Lowering, node: Node, type: Settled | undefined, name: string, isSure: boolean): Expression {
  const at = lowering.site(node);
  const part = (inner: Node, of: Settled | undefined) => fitted(lowering, inner, of, name, isSure);
  if (node.type === "expression" && node.op === "?:")
    return conditional(condition(lowering, node.cond), part(node.then, type), part(node.else, type));
  if (node.type === "vec" && (!type || type.kind === "list"))
    return collection(
      "list",
      node.items.map((item) => part(item, type?.of)),
      at,
    );
  if (node.type === "map" && (!type || type.kind === "map" || type.kind === "record")) {
    const members = type?.kind === "record" ? type.columns : type?.members;
    const typeOf = (key: string) => members?.find((member) => member.name === key)?.type;
    return collection(
      "map",
      node.items.flatMap((item) => [constant(item.key), part(item.value, typeOf(item.key))]),
      at,
    );
  }
  const isLoop = node.type === "repetition" || node.type === "delegate";
  if (type?.kind === "list") {
    const isText = isLoop && !lowering.facts.printed?.asValue(node);
    const list = isText ? passesOf(lowering, node) : value(lowering, node);
    return fitMembers(lowering, fit(list, isText ? LIST : lowering.types.of(node), type, name, at), type, name, at);
  }
  if (type?.kind === "str" && lowering.facts.printed?.asValue(node)) return capture(step(lowering, node), false);
  const given = value(lowering, node);
  if (!type) return given.kind === "capture" ? { ...given, numeric: false } : given;
  const isDate = type.kind === "date" || type.kind === "timestamp";
  const isDrawn = given.kind === "builtin" && given.name === type.kind;
  return isDate && (isSure || isDrawn) ? given : fit(given, lowering.types.of(node), type, name, at);
}

/** What a column stores for a node. */
export function columnValue(lowering: Lowering, variable: VariableBinding, node: Node): Expression | undefined {
  const { column, type: domain } = lowering.facts.variable(variable);
  if (!column || domain) return undefined;
  const { type, isInferred } = column;
  const isSure = isInferred && node === variable.declaration?.value && type.kind !== "list";
  return fitted(lowering, node, type, variable.name, isSure);
}
