/** Lowers a node whose value is needed. */

import { fromGenerated } from "../../runtime-lib/printing.js";
import { checkpoint } from "../checkpoint.js";
import type { Node, Expression as Operation } from "../genson/nodes.js";
import type { Scope } from "../genson/scope.js";
import { assign, builtin, constant, read } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { callValue } from "./calls.js";
import { collection } from "./data.js";
import { constantOf, type Fallback, isRunnable, known, type Runnable } from "./facts.js";
import { generate, reference } from "./generators.js";
import { loopIndex } from "./loops.js";
import type { Lowering } from "./lowering.js";
import { matcherName } from "./matchers.js";
import { recordsOf } from "./records/lower.js";
import { after, capture, conditional, FALSE, NIL_VALUE, TRUE } from "./shapes.js";
import { attempt, step, valueOrNil } from "./steps.js";
import { drawValue } from "./tables.js";
import { BOOL, isOnly, NIL } from "./types.js";
import { readVariable } from "./variables.js";

export function value(lowering: Lowering, node: Node): Expression {
  checkpoint();
  const printed = lowering.facts.printed?.asValue(node);
  if (printed) return recordsOf(lowering).valueOfPrinted(node, printed);
  const at = lowering.site(node);
  switch (node.type) {
    case "text":
      return constant(node.text);
    case "literal":
      return constant(node.value);
    case "vec":
      return collection("list", values(lowering, node.items), at);
    case "map": {
      const args = node.items.flatMap((item) => [constant(item.key), value(lowering, item.value)]);
      return collection("map", args, at);
    }
    case "ref":
    case "draw":
      return refValue(lowering, node);
    case "call":
      return callValue(lowering, node);
    case "expression":
      return operationValue(lowering, node);
    case "found":
      return known(lowering.found, node);
    case "sequence":
    case "member":
      return { ...capture(step(lowering, node), false), at };
    case "option":
    case "roulette":
    case "if":
    case "repetition":
    case "delegate":
    case "layer":
    case "set":
    case "effect":
    case "step":
    case "block":
    case "exit":
    case "try":
    case "invoke":
      return { ...capture(step(lowering, node), true), at };
  }
}

export const values = (lowering: Lowering, nodes: Node[]): Expression[] => nodes.map((node) => value(lowering, node));

/** Something that is true or false as the node is. It need not be a boolean. */
export function condition(lowering: Lowering, node: Node): Expression {
  if (node.type !== "expression" || (node.op !== "and" && node.op !== "or")) return value(lowering, node);
  return logic(node.op, condition(lowering, node.left), condition(lowering, node.right));
}

const logic = (op: "and" | "or", left: Expression, right: Expression): Expression =>
  op === "and" ? conditional(left, right, FALSE) : conditional(left, TRUE, right);

export function generatedValue(lowering: Lowering, generator: Runnable, node: Node): Expression {
  if (generator.kind === "table") return drawValue(lowering, generator, node);
  if (generator.kind === "plain") return constant(fromGenerated(generator.binding.name));
  const data = constantOf(generator.scope);
  if (data) return sharedValue(lowering, data, generator.scope);
  return { ...capture(generate(lowering, generator, node), true), at: lowering.site(node) };
}

/** The value of a node that is needed in many places. It is lowered once, as a routine. */
export function sharedValue(lowering: Lowering, node: Node, scope: Scope): Expression {
  return lowering.once("value", node, () => {
    const result = lowering.storage.unnamed();
    const body = () => assign(result, value(lowering, node));
    const routine = lowering.routine(lowering.paths.of(scope), scope, node.loc, body);
    return after([{ kind: "call", routine, args: [], at: routine.at }], read(result));
  });
}

function refValue(lowering: Lowering, node: Node): Expression {
  const meaning = known(lowering.facts.meanings, node);
  const at = lowering.site(node);
  switch (meaning.kind) {
    case "generator":
    case "plain":
    case "table":
      return generatedValue(lowering, meaning, node);
    case "variable": {
      const whole = readVariable(lowering, meaning.variable, node);
      const part = meaning.members.reduce((target, key) => builtin("index", [target, constant(key)], at), whole);
      // A path that nothing declares is nil as a whole, unless the host supplies its start.
      const mayBeAbsent = part !== whole && lowering.facts.undeclared.has(meaning.variable);
      return mayBeAbsent ? conditional(builtin("isNil", [whole]), NIL_VALUE, part) : part;
    }
    case "index":
      return read(loopIndex(lowering, meaning.loop));
    case "matcher":
      return matcherName(meaning.binding);
    case "host":
      return { kind: "host", role: "module", path: meaning.path, args: [], at };
    case "nothing":
      return constant("");
  }
}

function operationValue(lowering: Lowering, node: Operation): Expression {
  const { facts, types } = lowering;
  const at = lowering.site(node);
  switch (node.op) {
    case "?:":
      return conditional(condition(lowering, node.cond), value(lowering, node.then), value(lowering, node.else));
    case "and":
    case "or": {
      const left = condition(lowering, node.left);
      const right = value(lowering, node.right);
      return logic(node.op, left, isOnly(types.of(node.right), BOOL) ? right : builtin("truthy", [right]));
    }
    case "else": {
      if (!known(facts.regions, node).fails && !(types.of(node.left) & NIL)) return value(lowering, node.left);
      const steps: Step[] = [];
      const left = lowering.keep(valueOrNil(lowering, node), steps);
      return after(steps, conditional(builtin("isNil", [left]), value(lowering, node.right), left));
    }
    case "|":
    case "match":
    case "match_mut":
      return callValue(lowering, node);
    case "hold":
      return value(lowering, node.left);
    case "ref": {
      const meaning = known(facts.meanings, node.left);
      if (meaning.kind === "matcher") return matcherName(meaning.binding);
      return isRunnable(meaning) ? reference(lowering, meaning) : NIL_VALUE;
    }
    case "deref":
      return { ...capture(step(lowering, node), true), at };
    case "not":
      return builtin("not", [condition(lowering, node.left)]);
    case "neg":
      return builtin("neg", [value(lowering, node.left)], at);
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
    case "<":
    case "<=":
    case ">":
    case ">=":
    case "==":
    case "!=":
    case "index": {
      const operands = values(lowering, [node.left, node.right]);
      const fallback = node.op === "index" ? facts.fallback(node.left) : undefined;
      return fallback ? indexOrElse(lowering, operands, fallback, node) : builtin(node.op, operands, at);
    }
  }
}

/** Only the access itself falls back. A failure in working out the list or the index does not. */
function indexOrElse(lowering: Lowering, operands: Expression[], fallback: Fallback, node: Node): Expression {
  const steps: Step[] = [];
  const kept = operands.map((operand) => lowering.keep(operand, steps));
  const result = lowering.temporary();
  const access = assign(result, builtin("index", kept, lowering.site(node)));
  const handler = assign(result, sharedValue(lowering, fallback.node, fallback.scope ?? lowering.scope));
  return after([...steps, attempt(lowering, access, handler, node)], read(result));
}
