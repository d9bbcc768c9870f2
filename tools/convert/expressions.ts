/** Writes nodes that stand where a value is wanted, and statements. */
import { parametersOf, type Target } from "../../compiler/genson/lookup.js";
import type { AnyNode, BinaryOperator, Call, Draw, Expression, Node, Ref } from "../../compiler/genson/nodes.js";
import { children, walk } from "../../compiler/genson/walk.js";
import { type Context, hasEffects, isEffect, refuse } from "./context.js";
import { choice, generatorMarkup, helper, reference, repetition, templateOf } from "./markup.js";
import { wantedBy } from "./naming.js";
import { isIdentifier, numeral, quoted } from "./spelling.js";
import { drawTail } from "./tables.js";

/** Loosest first. Markup binds less tightly than an index, which its name could run into. */
const LEVELS = ["else", "|", "?:", "or", "and", "not", "==", "+", "*", "neg", "markup", "index"] as const;
type Level = (typeof LEVELS)[number];
type Written = [source: string, level: Level];

const BINARY_LEVELS: Record<Exclude<BinaryOperator, "index">, Level> = {
  ...{ else: "else", or: "or", and: "and", "+": "+", "-": "+", "*": "*", "/": "*", "%": "*" },
  ...{ "==": "==", "!=": "==", "<": "==", "<=": "==", ">": "==", ">=": "==" },
};

const tighter = (level: Level): Level => LEVELS[LEVELS.indexOf(level) + 1];

/** In parentheses if it binds less tightly than `needed`. */
export function expression(node: Node, context: Context, needed: Level = "else"): string {
  const [source, level] = written(node, context);
  return LEVELS.indexOf(level) < LEVELS.indexOf(needed) ? `(${source})` : source;
}

const listOf = (nodes: Node[], context: Context): string => nodes.map((node) => expression(node, context)).join(", ");

function written(node: Node, context: Context): Written {
  switch (node.type) {
    case "text":
      return [quoted(node.text), "index"];
    case "literal":
      return typeof node.value === "number" ? [numeral(node.value), "neg"] : [String(node.value ?? "nil"), "index"];
    case "member":
    case "sequence": {
      const body = context.pure && hasEffects(node) ? helper(node, context).source : templateOf(node, "`", context);
      return [`\`${body}\``, "index"];
    }
    case "option":
    case "roulette":
      return [(context.pure && hasEffects(node) ? helper(node, context) : choice(node, "", context)).source, "markup"];
    case "repetition":
    case "delegate":
      return [(context.pure && hasEffects(node) ? helper(node, context) : repetition(node, context)).source, "markup"];
    case "if":
    case "layer":
    case "set":
    case "effect":
      return [helper(node, context).source, "markup"];
    case "ref":
      return named(node, context);
    case "vec":
      return [`[${listOf(node.items, context)}]`, "index"];
    case "map":
      return [
        `{${node.items.map(({ key, value }) => `${quoted(key)}: ${expression(value, context)}`).join(", ")}}`,
        "index",
      ];
    case "call":
      return [callOf(node, context), node.kind || calledGenerator(node, context) ? "markup" : "index"];
    case "expression":
      return operation(node, context);
    case "draw":
      return [drawOf(node, context), "markup"];
    case "found":
    case "step":
    case "block":
    case "exit":
    case "try":
    case "invoke":
      return [refuse(context, `a "${node.type}" node`, node.loc), "index"];
  }
}

/** An item that is plain data keeps its type in Genson. In GenLang, only a variable does. */
function dataOf(target?: Target): Node | undefined {
  const item = target?.kind === "generator" ? target.item : undefined;
  return item && !item.else && ["vec", "map", "literal"].includes(item.value.type) ? item.value : undefined;
}

const isConstant = (node: AnyNode): boolean =>
  ["vec", "map", "literal", "text"].includes(node.type) && children(node).every(isConstant);

function named(node: Ref, context: Context): Written {
  const { target, steps, rest } = context.naming.spell(node.to, wantedBy(node), context);
  const data = dataOf(target);
  if (data && target?.kind === "generator") {
    if (!isConstant(data)) refuse(context, "an item that is a list or a map with parts that vary", data.loc);
    return [placeOf([context.naming.dataVariable(target)], rest, context), "index"];
  }
  const matcher = target || node.to[0] === "$" ? undefined : context.naming.spell(node.to, "function", context, true);
  if (matcher?.target?.kind === "matcher") return [matcher.steps.join("."), "index"];
  if (node.generator || (target && target.kind !== "variable")) return [reference(node, context).source, "markup"];
  return [placeOf(steps, rest, context), "index"];
}

/** A variable, and the members of its value that the path goes on to. */
function placeOf(steps: string[], rest: string[], context: Context): string {
  const members = steps.length > 0 ? rest : rest.slice(1);
  const name = steps.length > 0 ? steps.join(".") : context.naming.undeclared(rest[0]);
  return `$${name}${members.map((key) => `[${quoted(key)}]`).join("")}`;
}

function functionName(path: string, node: Node, context: Context): string {
  const { steps, rest } = context.naming.spell(path, "function", context, true);
  const names = [...steps, ...rest];
  return names.every(isIdentifier) ? names.join(".") : refuse(context, `a call of "${path}"`, node.loc);
}

/** The steps to the generator that a call runs, if that is in this file. */
export function calledGenerator({ path, kind }: Call, context: Context): string[] | undefined {
  const { target, steps, rest } = context.naming.spell(path, "generator", context);
  if (kind || !target || rest.length > 0 || !parametersOf(target)) return undefined;
  // Which of two with one name is meant is the compiler's to say, so such a call is written as it stands.
  return context.naming.spell(path, "function", context).target?.kind === "matcher" ? undefined : steps;
}

export function drawOf(node: Draw, context: Context): string {
  const { steps, rest } = context.naming.spell(node.table, "generator", context);
  const values = node.where.map(({ value }) => expression(value, context));
  return generatorMarkup([...steps, ...rest]).source + drawTail(node, values);
}

export function callOf(node: Call, context: Context): string {
  const generator = calledGenerator(node, context);
  if (generator) return `${generatorMarkup(generator).source}(${listOf(node.args, context)})`;
  const name = node.kind ? `#${node.kind === "hook" ? "@" : "!"}${node.path}` : functionName(node.path, node, context);
  return `${name}(${listOf(node.args, context)})`;
}

function operation(node: Expression, context: Context): Written {
  const at = (operand: Node, level: Level) => expression(operand, context, level);
  if (context.pure && isEffect(node))
    return [refuse(context, "a change within a weight, a count or a condition", node.loc), "index"];
  switch (node.op) {
    case "?:":
      return [`${at(node.cond, "or")} ? ${at(node.then, "or")} : ${at(node.else, "?:")}`, "?:"];
    case "|": {
      const [name, ...args] = node.right;
      const filter = functionName(name.to, name, context) + (args.length > 0 ? `(${listOf(args, context)})` : "");
      return [`${at(node.left, "|")} | ${filter}`, "|"];
    }
    case "match":
    case "match_mut": {
      const name = functionName(node.right.to, node.right, context);
      const host = node.left.type === "ref" ? context.naming.spell(node.left.to, "nearest", context) : undefined;
      const left = host?.target?.kind === "import" ? [...host.steps, ...host.rest].join(".") : at(node.left, "index");
      return [`${left}${node.op === "match" ? "." : "->"}${name}(${listOf(node.args, context)})`, "index"];
    }
    case "index":
      return element(node.left, node.right, context);
    case "not":
      return [`not ${at(node.left, "not")}`, "not"];
    case "neg":
    case "deref":
      return [
        `${node.op === "neg" ? "-" : "&"}${node.left.type === "literal" ? `(${at(node.left, "else")})` : at(node.left, "markup")}`,
        "neg",
      ];
    case "ref":
    case "hold": {
      if (node.left.type !== "ref")
        return node.op === "hold"
          ? written(node.left, context)
          : [refuse(context, "a reference to this", node.loc), "index"];
      const { steps, rest } = context.naming.spell(
        node.left.to,
        node.op === "ref" ? "generator" : wantedBy(node.left),
        context,
        true,
      );
      return [(node.op === "ref" ? "*" : "") + [...steps, ...rest].join("."), "neg"];
    }
    default: {
      const level = BINARY_LEVELS[node.op];
      return [`${at(node.left, level === "==" ? "+" : level)} ${node.op} ${at(node.right, tighter(level))}`, level];
    }
  }
}

/** In GenLang it is the index that has an `else`, and not the list. That one stands in for nil too. */
function element(list: Node, index: Node, context: Context): Written {
  const source = `${expression(list, context, "index")}[${expression(index, context)}]`;
  const target = list.type === "ref" ? context.naming.spell(list.to, wantedBy(list), context).target : undefined;
  const vec = (target?.kind === "variable" && target.declaration?.value) || (dataOf(target) ?? list);
  if (vec.type !== "vec" || !vec.else) return [source, "index"];
  const holdsNil = vec.items.some((item) => item.type === "literal" && item.value === null);
  if (holdsNil) return [refuse(context, "the else of a list that holds nil", vec.else.loc), "index"];
  const owner = target?.kind === "variable" ? { ...context, scope: target.owner } : context;
  return [`${source} else ${expression(vec.else, owner, "|")}`, "else"];
}

/** The statements that have the node's effects. */
export function statements(node: Node, outer: Context): string[] {
  const context = { ...outer, pure: false };
  if (node.type === "effect" || node.type === "sequence")
    return node.items.flatMap((item) => statements(item, context));
  if (node.type === "text" || node.type === "literal") return [];
  if (node.type !== "set") {
    const source = expression(node, context);
    return [isEffect(node) || node.type === "call" ? source : `${context.naming.useScratch()} = ${source}`];
  }
  const { steps, rest } = context.naming.spell(node.path, "variable", context);
  const indexes = (node.index ?? []).map((index) => `[${expression(index, context)}]`).join("");
  return [`${placeOf(steps, rest, context)}${indexes} ${node.op ?? ""}= ${expression(node.value, context)}`];
}

/** Whether an expression gives the same value however often it is evaluated. */
export function isSteady(root: Node, context: Context): boolean {
  const { naming } = context;
  let steady = true;
  walk(root, (node) => {
    if (node.type === "ref") {
      const { target, rest } = naming.spell(node.to, wantedBy(node), context);
      const value = target?.kind === "variable" ? target.declaration?.value : undefined;
      const holds = value?.type === "expression" && value.op === "hold";
      steady &&= target ? target.kind === "variable" && !naming.changed.has(target.name) && !holds : rest[0] !== "i";
    } else if (node.type === "expression") steady &&= !["|", "match", "match_mut", "deref"].includes(node.op);
    else if (node.type === "call")
      steady &&= ["len", "abs", "min", "max", "floor", "ceil", "round", "num"].includes(node.path);
    else steady &&= ["text", "literal", "vec", "map", "sequence"].includes(node.type);
  });
  return steady;
}
