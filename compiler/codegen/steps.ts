/** Code for steps. */
import { Pending } from "../../bytecode/assembler.js";
import { builtin, isNothing } from "../tree/build.js";
import type { Routine, Step, StepOf } from "../tree/nodes.js";
import { emitChoice, emitWeighted } from "./choices.js";
import { emitJumpByEntry, emitTextAt } from "./columns.js";
import type { Emitter } from "./emitter.js";
import { copyOf, emitBranches, emitInto, emitJumpIf, operandFor, operandsFor } from "./expressions.js";

function emitCall(emitter: Emitter, { routine, args, at }: StepOf<"call">): void {
  emitter.scoped(() => {
    for (const [i, operand] of operandsFor(emitter, args).entries())
      emitter.emit("Move", [emitter.argument(i), operand]);
  });
  const atRisk = emitter.cycle.has(routine) ? emitter.liveTemporaries() : [];
  emitter.saving(atRisk, () => emitter.emit("Call", [emitter.functions.get(routine) as number], [], at));
}

function emitLoop(emitter: Emitter, step: StepOf<"repeat" | "loop">): void {
  const { assembler } = emitter;
  const end = new Pending();
  let operands: (number | Pending)[] = [];
  if (step.kind === "repeat") {
    operands = [emitter.variable(step.index), copyOf(emitter, step.count), end];
    emitter.emit("Move", [operands[0], emitter.constant(0)]);
  }
  const head = assembler.pc;
  emitter.emit(step.kind === "repeat" ? "Repeat" : "Loop", operands, [], step.at);
  emitStep(emitter, step.body);
  emitter.emit("Next", [head]);
  assembler.settle(end);
}

function emitTry(emitter: Emitter, { body, handler, error }: StepOf<"try">): void {
  const caught = new Pending();
  const end = new Pending();
  emitter.scoped(() => emitter.emit("Try", [error ? emitter.variable(error) : emitter.temporary(), caught]));
  emitStep(emitter, body);
  emitter.emit("EndTry");
  if (!isNothing(handler)) emitter.emit("Jump", [end]);
  emitter.assembler.settle(caught);
  emitStep(emitter, handler);
  emitter.assembler.settle(end);
}

function emitBlock(emitter: Emitter, { label, body }: StepOf<"block">): void {
  const end = new Pending();
  emitter.exits.set(label, end);
  emitStep(emitter, body);
  emitter.assembler.settle(end);
}

function emitIf(emitter: Emitter, { condition, yes, no }: StepOf<"if">): void {
  if (isNothing(yes) && !isNothing(no)) {
    emitIf(emitter, { kind: "if", condition: builtin("not", [condition]), yes: no, no: yes });
  } else if (yes.kind === "exit") {
    emitJumpIf(emitter, true, condition, emitter.exits.get(yes.label) as Pending);
    emitStep(emitter, no);
  } else {
    const otherwise = isNothing(no) ? undefined : () => emitStep(emitter, no);
    emitBranches(emitter, condition, () => emitStep(emitter, yes), otherwise);
  }
}

function emitSpan(emitter: Emitter, { name, body, isSplit }: StepOf<"span">): void {
  // Options noted at the start of a span tell `odds` that it has no one choice to look at.
  if (isSplit) emitter.notes?.options.push([emitter.assembler.pc, []]);
  if (emitter.notes) emitter.emit("Enter", [emitter.notes.label(name)]);
  emitStep(emitter, body);
  if (emitter.notes) emitter.emit("Leave");
}

function emitUnscoped(emitter: Emitter, step: Step): unknown {
  const { at } = step;
  switch (step.kind) {
    case "text":
      return step.text && emitter.emit("Text", [emitter.data.string(step.text)]);
    case "sequence":
      for (const item of step.items) emitStep(emitter, item);
      return;
    case "choice":
      return emitChoice(emitter, step);
    case "weighted":
      return emitWeighted(emitter, step);
    case "call":
      return emitCall(emitter, step);
    case "generate": {
      const atRisk = emitter.cycle.size > 0 ? emitter.liveTemporaries() : [];
      const target = operandFor(emitter, step.target);
      return emitter.saving(atRisk, () => emitter.emit("Generate", [target], [], at));
    }
    case "span":
      return emitSpan(emitter, step);
    case "filter":
      emitter.emit("Begin");
      emitStep(emitter, step.body);
      return emitter.emit("Filter", [emitter.callable("filter", step.name, step.args)], [], at);
    case "print":
      return emitTextAt(emitter, step.value) || emitter.emit("Print", [operandFor(emitter, step.value)], [], at);
    case "evaluate":
      return step.value.kind === "constant" || operandFor(emitter, step.value);
    case "assign":
      return emitInto(emitter, step.value, emitter.variable(step.variable));
    case "update": {
      const operands = [emitter.variable(step.variable), emitter.callable("update", step.name)];
      return emitter.emit("Update", operands, operandsFor(emitter, [...step.path, ...step.args]), at);
    }
    case "if":
      return emitJumpByEntry(emitter, step, (body) => emitStep(emitter, body)) || emitIf(emitter, step);
    case "repeat":
    case "loop":
      return emitLoop(emitter, step);
    case "block":
      return emitBlock(emitter, step);
    case "exit":
      return emitter.emit("Jump", [emitter.exits.get(step.label) as Pending]);
    case "try":
      return emitTry(emitter, step);
  }
}

export function emitStep(emitter: Emitter, step: Step): void {
  const top = emitter.temporaryTop;
  emitUnscoped(emitter, step);
  emitter.temporaryTop = top;
}

export function emitRoutine(emitter: Emitter, { parameters, locals, body }: Routine): void {
  const own = emitter.cycle.size > 0 ? [...parameters, ...locals] : [];
  emitter.saving(
    own.map((variable) => emitter.variable(variable)),
    () => {
      for (const [i, parameter] of parameters.entries())
        emitter.emit("Move", [emitter.variable(parameter), emitter.argument(i)]);
      emitStep(emitter, body);
    },
  );
  emitter.emit("Return");
}
