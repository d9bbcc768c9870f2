/** Code for columns, where something is cheaper than reading a constant list. */
import { Pending } from "../../bytecode/assembler.js";
import { isTruthy } from "../../runtime-lib/operators.js";
import type { List, Value } from "../../runtime-lib/values.js";
import { builtin, constant, isNothing, read, text } from "../tree/build.js";
import { columnOf, startOfCount, stringsOf } from "../tree/columns.js";
import type { Alternative, Expression, Step, StepOf } from "../tree/nodes.js";
import type { Emitter } from "./emitter.js";

/** The same value by arithmetic on the index, if the expression is a column that has so simple a form. */
export function byArithmetic(expression: Expression): Expression | undefined {
  const found = columnOf(expression);
  if (!found) return undefined;
  const { items } = found.list;
  const withIndex = (name: string, number: number) => builtin(name, [read(found.index), constant(number)]);
  const start = startOfCount(found.list);
  if (start !== undefined) return start === 0 ? read(found.index) : withIndex("+", start);
  if (!items.every((item) => typeof item === "boolean")) return undefined;
  for (const truth of [true, false]) {
    const first = items.indexOf(truth);
    if (first === items.lastIndexOf(truth)) return withIndex(truth ? "==" : "!=", first);
    if (first > items.lastIndexOf(!truth)) return withIndex(truth ? ">=" : "<", first);
  }
  return undefined;
}

const tables = new WeakMap<List, Alternative[]>();

/** Prints the value if it is a column of strings, and says whether it did. */
export function emitTextAt(emitter: Emitter, value: Expression): boolean {
  const found = columnOf(value);
  const texts = found && stringsOf(found.list);
  if (!found || !texts) return false;
  const options = tables.get(found.list) ?? texts.map((entry) => ({ weight: 1, body: text(entry) }));
  tables.set(found.list, options);
  emitter.emit("TextAt", [emitter.variable(found.index), emitter.data.table(options, "texts")]);
  return true;
}

/** A jump takes a word for each entry, so it may take this many for each test that it saves. */
const TARGETS_PER_TEST = 256;

/** Emits a chain of conditions on one pick as a single jump, if the step starts such a chain, and says whether it did. */
export function emitJumpByEntry(emitter: Emitter, step: StepOf<"if">, emitBody: (body: Step) => void): boolean {
  const index = columnOf(step.condition)?.index;
  const arms: { holds: Value[]; body: Step; target: Pending }[] = [];
  let rest: Step = step;
  for (; rest.kind === "if"; rest = rest.no) {
    const found = columnOf(rest.condition);
    if (!found || found.index !== index) break;
    arms.push({ holds: found.list.items, body: rest.yes, target: new Pending() });
  }
  if (!index?.below || index.below > arms.length * TARGETS_PER_TEST) return false;

  const [otherwise, end] = [new Pending(), new Pending()];
  const targetOf = (entry: number) => arms.find(({ holds }) => isTruthy(holds[entry]))?.target ?? otherwise;
  const targets = Array.from({ length: index.below }, (_, entry) => targetOf(entry));
  emitter.emit("Branch", [emitter.variable(index)], targets);
  for (const [i, { body, target }] of arms.entries()) {
    emitter.assembler.settle(target);
    emitBody(body);
    if (i < arms.length - 1 || !isNothing(rest)) emitter.emit("Jump", [end]);
  }
  emitter.assembler.settle(otherwise);
  emitBody(rest);
  emitter.assembler.settle(end);
  return true;
}
