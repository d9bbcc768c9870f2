/** Lowers a node that stands in text. */

import { printNumber } from "../../runtime-lib/printing.js";
import { checkpoint } from "../checkpoint.js";
import type { Node, Expression as Operation } from "../genson/nodes.js";
import { assign, builtin, NOTHING, read, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { callEffect, callStep } from "./calls.js";
import { branches, lowerChoice } from "./choices.js";
import { isRunnable, known } from "./facts.js";
import { dereference, generate, layerStep } from "./generators.js";
import { loopIndex, lowerLoop } from "./loops.js";
import type { Lowering } from "./lowering.js";
import { memberStep } from "./members.js";
import { drawable } from "./parameters.js";
import { recordsOf } from "./records/lower.js";
import { NIL_VALUE, when } from "./shapes.js";
import { NIL } from "./types.js";
import { condition, value } from "./values.js";
import { assignment, printVariable } from "./variables.js";

export function step(lowering: Lowering, node: Node): Step {
  checkpoint();
  switch (node.type) {
    case "text":
      return text(node.text);
    case "literal":
      return text(typeof node.value === "number" ? printNumber(node.value) : String(node.value ?? "None"));
    case "sequence":
      return sequence(node.items.map((item) => step(lowering, item)));
    case "option":
    case "roulette":
      return lowerChoice(lowering, drawable(node));
    case "if":
      return branches(lowering, node);
    case "repetition":
    case "delegate":
      return lowerLoop(lowering, node);
    case "layer":
      return layerStep(lowering, node);
    case "ref":
    case "draw":
      return refStep(lowering, node);
    case "member":
      return memberStep(lowering, node);
    case "call":
      return callStep(lowering, node);
    case "expression":
      return operationStep(lowering, node);
    case "set":
    case "effect":
      return effect(lowering, node);
    case "vec":
    case "map":
    case "found":
      return print(lowering, value(lowering, node), node);
    case "step":
    case "block":
    case "exit":
    case "try":
    case "invoke":
      throw new Error(`binding lets no ${node.type} stand outside a function`);
  }
}

/** Runs a node for its effects alone. */
export function effect(lowering: Lowering, node: Node): Step {
  if (node.type === "set") return assignment(lowering, node);
  if (node.type === "effect") return sequence(node.items.map((item) => effect(lowering, item)));
  if (lowering.facts.applications.get(node)?.place) return callEffect(lowering, node);
  return { kind: "evaluate", value: value(lowering, node), at: lowering.site(node) };
}

/** Text that was captured only to be printed is printed as it is made. */
export function print(lowering: Lowering, printed: Expression, node: Node): Step {
  return printed.kind === "capture" ? printed.body : { kind: "print", value: printed, at: lowering.site(node) };
}

/** Prints a value, or runs `otherwise` when it is nil. */
export function printUnlessNil(lowering: Lowering, printed: Expression, node: Node, otherwise = NOTHING): Step {
  const steps: Step[] = [];
  const kept = lowering.keep(printed, steps);
  return sequence([...steps, when(builtin("isNil", [kept]), otherwise, print(lowering, kept, node))]);
}

/** Runs `handler` when `body` fails. What the failure cut short has not put back the index, or the list of records. */
export function attempt(lowering: Lowering, body: Step, handler: Step, node: Node): Step {
  const steps: Step[] = [];
  const records = lowering.facts.printed && recordsOf(lowering);
  const shared = [lowering.index, records?.collector];
  const restored = shared.flatMap((variable) =>
    variable ? assign(variable, lowering.keep(read(variable), steps)) : [],
  );
  const [begin, end] = records?.catching(steps) ?? [NOTHING, NOTHING];
  return sequence([
    ...steps,
    begin,
    {
      kind: "try",
      body: sequence([body, end]),
      handler: sequence([end, ...restored, handler]),
      at: lowering.site(node),
    },
  ]);
}

/** The left side of `a else b`, which gives nil when it fails. */
export function valueOrNil(lowering: Lowering, node: Operation & { left: Node }): Expression {
  const left = value(lowering, node.left);
  if (!known(lowering.facts.regions, node).fails) return left;
  const result = lowering.temporary();
  const tried = attempt(lowering, assign(result, left), assign(result, NIL_VALUE), node);
  return { kind: "after", step: tried, value: read(result) };
}

function refStep(lowering: Lowering, node: Node): Step {
  const meaning = known(lowering.facts.meanings, node);
  if (isRunnable(meaning)) return generate(lowering, meaning, node);
  if (meaning.kind === "nothing") return NOTHING;
  if (meaning.kind === "variable" && meaning.members.length === 0) {
    return printVariable(lowering, meaning.variable, node);
  }
  if (meaning.kind !== "index") return print(lowering, value(lowering, node), node);
  const index = read(loopIndex(lowering, meaning.loop));
  return meaning.loop ? print(lowering, index, node) : when(index, print(lowering, index, node));
}

function operationStep(lowering: Lowering, node: Operation): Step {
  switch (node.op) {
    case "?:":
      return when(condition(lowering, node.cond), step(lowering, node.then), step(lowering, node.else));
    case "|":
    case "match":
    case "match_mut":
      return callStep(lowering, node);
    case "deref":
      return dereference(lowering, node);
    case "else": {
      if (lowering.types.of(node.left) & NIL) {
        return printUnlessNil(lowering, valueOrNil(lowering, node), node, step(lowering, node.right));
      }
      const left = print(lowering, value(lowering, node.left), node.left);
      return known(lowering.facts.regions, node).fails
        ? attempt(lowering, left, step(lowering, node.right), node)
        : left;
    }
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
    case "index":
    case "and":
    case "or":
    case "not":
    case "neg":
    case "ref":
    case "hold":
      return print(lowering, value(lowering, node), node);
  }
}
