/** Code for expressions. */
import { type Argument, Pending } from "../../bytecode/assembler.js";
import { BY_CODE } from "../../bytecode/opcodes.js";
import { isTruthy } from "../../runtime-lib/operators.js";
import { fromGenerated } from "../../runtime-lib/printing.js";
import type { Expression, ExpressionOf } from "../tree/nodes.js";
import { isTable, someNode, textsOf } from "../tree/walk.js";
import { byArithmetic } from "./columns.js";
import type { Emitter } from "./emitter.js";
import { emitStep } from "./steps.js";

/** The built-in functions that have an instruction, by name and number of arguments. */
const INSTRUCTIONS = new Map(BY_CODE.map(({ builtin, operands, name }) => [`${builtin} ${operands.length - 1}`, name]));
INSTRUCTIONS.set("rand_int 2", "RandomInt");

const mayAssign = (expression: Expression): boolean =>
  someNode(expression, ({ kind }) => kind === "capture" || kind === "after");

/** A register that holds the value. It may be the variable's own, so use it before anything else runs. */
export function operandFor(emitter: Emitter, expression: Expression): Argument {
  if (expression.kind === "constant") return emitter.constant(expression.value);
  if (expression.kind === "read") return emitter.variable(expression.variable);
  const simpler = byArithmetic(expression);
  if (simpler) return operandFor(emitter, simpler);
  if (expression.kind !== "after") return copyOf(emitter, expression);
  emitStep(emitter, expression.step);
  return operandFor(emitter, expression.value);
}

/** A register that keeps the value whatever runs next. */
export function copyOf(emitter: Emitter, expression: Expression): Argument {
  if (expression.kind === "constant") return emitter.constant(expression.value);
  const register = emitter.temporary();
  emitInto(emitter, expression, register);
  return register;
}

export function operandsFor(emitter: Emitter, expressions: Expression[]): Argument[] {
  const lastToAssign = expressions.findLastIndex((expression, i) => i > 0 && mayAssign(expression));
  return expressions.map((expression, i) => (i < lastToAssign ? copyOf : operandFor)(emitter, expression));
}

/** Goes to `target` when the condition's truth is `outcome`. */
export function emitJumpIf(emitter: Emitter, outcome: boolean, condition: Expression, target: Pending): void {
  if (condition.kind === "constant") {
    if (isTruthy(condition.value) === outcome) emitter.emit("Jump", [target]);
  } else if (condition.kind === "builtin" && (condition.name === "not" || condition.name === "truthy")) {
    emitJumpIf(emitter, outcome === (condition.name === "truthy"), condition.args[0], target);
  } else if (condition.kind === "after") {
    emitStep(emitter, condition.step);
    emitJumpIf(emitter, outcome, condition.value, target);
  } else if (condition.kind === "conditional" && [condition.yes.kind, condition.no.kind].includes("constant")) {
    // With `and` and `or`, one outcome of the first test decides the whole.
    const decisive = condition.yes.kind === "constant";
    const [certain, other] = decisive ? [condition.yes, condition.no] : [condition.no, condition.yes];
    const end = new Pending();
    const jumps = certain.kind === "constant" && isTruthy(certain.value) === outcome;
    emitJumpIf(emitter, decisive, condition.condition, jumps ? target : end);
    emitJumpIf(emitter, outcome, other, target);
    emitter.assembler.settle(end);
  } else if (condition.kind === "conditional") {
    const [yes, no] = [condition.yes, condition.no].map((branch) => () => emitJumpIf(emitter, outcome, branch, target));
    emitBranches(emitter, condition.condition, yes, no);
  } else {
    emitter.scoped(() =>
      emitter.emit(outcome ? "JumpIfTrue" : "JumpIfFalse", [operandFor(emitter, condition), target]),
    );
  }
}

export function emitBranches(emitter: Emitter, condition: Expression, yes: () => void, no?: () => void): void {
  const otherwise = new Pending();
  const end = new Pending();
  emitJumpIf(emitter, false, condition, otherwise);
  yes();
  if (no) emitter.emit("Jump", [end]);
  emitter.assembler.settle(otherwise);
  no?.();
  emitter.assembler.settle(end);
}

/** A value drawn from a table needs no trip through the output. A trace follows text there, so plain code makes it. */
function emitCapture(emitter: Emitter, { body, numeric, at }: ExpressionOf<"capture">, result: number): void {
  if (body.kind === "choice" && isTable(body) && !emitter.notes) {
    const numerals = numeric ? (textsOf(body.options) ?? []).filter((text) => fromGenerated(text) !== text).length : 0;
    if (numerals === 0 || numerals === body.options.length) {
      const table = emitter.data.table(body.options, numerals > 0 ? "numbers" : "texts");
      emitter.emit(numerals > 0 ? "PickNumber" : "PickString", [result, table]);
      return;
    }
  }
  emitter.emit("Begin");
  emitStep(emitter, body);
  emitter.emit(numeric ? "Capture" : "CaptureText", [result], [], at);
}

/** Writes `result` last of all, so it may be a variable that the expression reads. */
export function emitInto(emitter: Emitter, expression: Expression, result: number): void {
  const { at } = expression;
  emitter.scoped(() => {
    switch (expression.kind) {
      case "constant":
      case "read":
        return emitter.emit("Move", [result, operandFor(emitter, expression)]);
      case "isSet":
        return emitter.emit("IsSet", [result, emitter.variable(expression.variable)]);
      case "capture":
        return emitCapture(emitter, expression, result);
      case "after":
        emitStep(emitter, expression.step);
        return emitInto(emitter, expression.value, result);
      case "conditional": {
        const [yes, no] = [expression.yes, expression.no].map((branch) => () => emitInto(emitter, branch, result));
        return emitBranches(emitter, expression.condition, yes, no);
      }
      case "builtin": {
        const simpler = byArithmetic(expression);
        if (simpler) return emitInto(emitter, simpler, result);
        const args = operandsFor(emitter, expression.args);
        const instruction = INSTRUCTIONS.get(`${expression.name} ${args.length}`);
        if (instruction) return emitter.emit(instruction, [result, ...args], [], at);
        return emitter.emit("Builtin", [result, emitter.callable("builtin", expression.name)], args, at);
      }
      case "available": {
        const deck = emitter.numbering.decks.get(expression.deck);
        if (deck !== undefined)
          return emitter.emit("Available", [result, deck], operandsFor(emitter, expression.weights), at);
        // Nothing deals from it, so it stays full.
        return emitter.emit("Move", [result, emitter.constant(expression.size)]);
      }
      case "host": {
        const callable = emitter.callable("host", expression.role, expression.path);
        return emitter.emit("Host", [result, callable], operandsFor(emitter, expression.args), at);
      }
      default:
        return expression satisfies never;
    }
  });
}
