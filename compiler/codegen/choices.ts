/** Code for choices, with fixed weights and with weights that are worked out. */
import { Pending } from "../../bytecode/assembler.js";
import { weightOf } from "../../runtime-lib/operators.js";
import { isNothing } from "../tree/build.js";
import type { Alternative, Expression, StepOf } from "../tree/nodes.js";
import { isTable, textsOf } from "../tree/walk.js";
import type { Emitter } from "./emitter.js";
import { operandsFor } from "./expressions.js";
import { emitStep } from "./steps.js";

function noteOptions(emitter: Emitter, options: Alternative<unknown>[]): void {
  emitter.notes?.options.push([emitter.assembler.pc, options.map(({ name = "" }) => name)]);
}

/** `jump` emits the instruction that goes to one of the targets. */
function emitCases(
  emitter: Emitter,
  options: Alternative<unknown>[],
  jump: (targets: Pending[], end: Pending) => void,
) {
  const end = new Pending();
  const targets = options.map(({ body }) => (isNothing(body) ? end : new Pending()));
  const last = targets.findLastIndex((target) => target !== end);
  jump(targets, end);
  for (let i = 0; i < options.length; i++) {
    if (targets[i] === end) continue;
    emitter.assembler.settle(targets[i]);
    emitStep(emitter, options[i].body);
    if (i < last) emitter.emit("Jump", [end]);
  }
  emitter.assembler.settle(end);
}

export function emitChoice(emitter: Emitter, step: StepOf<"choice">): void {
  const { options, at } = step;
  if (isTable(step)) emitter.emit("PickText", [emitter.data.table(options, "texts")], [], at);
  else if (step.rows) emitter.emit("PickRow", [emitter.data.table(options, "rows")]);
  else {
    noteOptions(emitter, options);
    emitCases(emitter, options, (targets) =>
      emitter.emit("Switch", [emitter.data.table(options, "bare")], targets, at),
    );
  }
}

/** The options with numbers for weights, kept so that inlined copies share their tables. */
const fixedCopies = new WeakMap<Alternative<Expression>[], Record<"asWritten" | "equal", Alternative[]>>();

function withFixedWeights(options: Alternative<Expression>[]) {
  const copies = fixedCopies.get(options) ?? {
    asWritten: options.map(({ weight, body }) => ({
      weight: weight.kind === "constant" ? weightOf(weight.value) : 0,
      body,
    })),
    equal: options.map(({ body }) => ({ weight: 1, body })),
  };
  fixedCopies.set(options, copies);
  return copies;
}

function emitIndex(emitter: Emitter, { options, deck, at }: StepOf<"weighted">, index: number): void {
  const deckNumber = deck && emitter.numbering.decks.get(deck);
  const fixed = withFixedWeights(options).asWritten;
  if (deckNumber !== undefined && fixed.every(({ weight }) => weight > 0)) {
    noteOptions(emitter, options);
    emitter.emit("Deal", [index, deckNumber, emitter.data.table(fixed, "bare", true)], [], at);
    return;
  }
  const weights = operandsFor(
    emitter,
    options.map(({ weight }) => weight),
  );
  noteOptions(emitter, options);
  if (deckNumber === undefined) emitter.emit("Weigh", [index], weights, at);
  else emitter.emit("DealWeighted", [index, deckNumber], weights, at);
}

export function emitWeighted(emitter: Emitter, step: StepOf<"weighted">): void {
  const { options } = step;
  if (options.length === 0) return;
  let index = 0;
  // The index is used before any option runs, so its register is free again by then.
  emitter.scoped(() => {
    index = emitter.temporary();
    emitIndex(emitter, step, index);
  });
  if (textsOf(options)) {
    emitter.emit("TextAt", [index, emitter.data.table(withFixedWeights(options).equal, "texts")]);
    return;
  }
  emitCases(emitter, options, (targets, end) => {
    emitter.emit("Branch", [index], targets);
    emitter.emit("Jump", [end]);
  });
}
