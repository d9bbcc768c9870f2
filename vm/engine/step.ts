/** What each instruction means. The hot loop and the WebAssembly engine are short cuts to the same results. */
import { BY_CODE, listAt, nextInstruction, type Op, type OperatorName } from "../../bytecode/opcodes.js";
import { functionStart, isRecursive } from "../../bytecode/unit.js";
import { BUILTINS } from "../../runtime-lib/builtins.js";
import type { Builtin } from "../../runtime-lib/context.js";
import { Fault } from "../../runtime-lib/fault.js";
import { countOf, isTruthy, weightOf } from "../../runtime-lib/operators.js";
import { describe, fromGenerated, mismatch, print } from "../../runtime-lib/printing.js";
import { applyUpdate, type UPDATES } from "../../runtime-lib/updates.js";
import { Dict, Reference, type Value } from "../../runtime-lib/values.js";
import { chooseEntry, pick, weigh } from "./decisions.js";
import { countAvailable, deal, dealWeighted } from "./decks.js";
import { ARENA_BYTES, Tag, UNSHARED, Word } from "./layout.js";
import type { Handler, Machine } from "./machine.js";
import { copyBytes, decodeText } from "./utf8.js";

const OPERATORS = BY_CODE.map(({ builtin }) => BUILTINS.get(builtin ?? "") as Builtin);

const isSpan = (tag: number): boolean => tag === Tag.text || tag === Tag.generated;

function call(machine: Machine, callee: number, returnTo: number, isDeeper: boolean): number {
  const { words, limits } = machine;
  machine.takeSteps(1);
  if (isDeeper && words[Word.depth]++ >= limits.maxDepth) {
    const hint = "end the recursion with #finish depth 12, or raise the depth limit";
    throw new Fault("DEPTH_LIMIT", `references went more than ${limits.maxDepth} deep`, { hint });
  }
  machine.push(returnTo * 2 + Number(isDeeper));
  return functionStart(machine.program, callee);
}

function referredFunction(machine: Machine, value: Value): number {
  const name = value instanceof Reference ? value.name : typeof value === "number" ? print(value, machine) : value;
  if (typeof name !== "string") throw mismatch("a reference or the name of a generator", value);
  machine.charge(name.length);
  const callee = machine.program.references.get(name.normalize());
  if (callee === undefined) throw new Fault("UNDEFINED_NAME", `no generator is named ${describe(name)}`);
  return callee;
}

function writeRow(machine: Machine, index: number): void {
  const { tables, tableWords } = machine.program;
  const { first, width, drawn } = tables[index];
  const row = chooseEntry(machine, index);
  const cells: number[] = [];
  for (let column = 0; column < width; column++) {
    let cell = tableWords[first + row * width + column];
    if ((drawn >> column) & 1) {
      const entry = chooseEntry(machine, cell);
      cells.push(cell, entry);
      cell = tables[cell].first + entry;
    }
    machine.writeString(cell);
  }
  machine.recorder?.picked(index, row, cells);
}

function move(machine: Machine, to: number, from: number): void {
  const { tags, spans } = machine;
  // The arena is reused by the next sample, so a register that lasts cannot point into it.
  if (isSpan(tags[from]) && to >= machine.program.lasting)
    machine.setSpan(to, tags[from], spans[2 * from], spans[2 * from + 1]);
  else machine.set(to, machine.get(from));
}

/** Takes back the output since the last `Begin`, and gives its length. */
function retract(machine: Machine): number {
  const start = machine.stack[--machine.stackSize];
  const length = machine.out - start;
  machine.out = start;
  return length;
}

function capture(machine: Machine, register: number, tag: number): void {
  const { words, output, layout } = machine;
  const length = retract(machine);
  const free = words[Word.arena];
  machine.charge(length);
  if (register >= machine.program.lasting && free + length <= layout.arena + ARENA_BYTES) {
    copyBytes(output, machine.out, length, machine.bytes, free);
    // The hot loop copies text as floats, so no stale bytes may follow it.
    machine.view.setFloat64(free + length, 0);
    machine.setSpan(register, tag, free, length);
    words[Word.arena] = free + length;
  } else {
    const text = decodeText(output, machine.out, machine.out + length);
    machine.set(register, tag === Tag.generated ? fromGenerated(text) : text);
  }
}

function filter(machine: Machine, index: number): void {
  const { filters, frame } = machine.program;
  const length = retract(machine);
  const text = decodeText(machine.output, machine.out, machine.out + length);
  machine.writeText(filters[index].apply(text, frame.callables[index].args, machine));
}

function valuesAt(machine: Machine, list: number, borrowFirst = false): Value[] {
  const { code } = machine.program;
  const values: Value[] = [];
  machine.charge(code[list]);
  for (let i = 1; i <= code[list]; i++)
    values.push(i === 1 && borrowFirst ? machine.peek(code[list + i]) : machine.get(code[list + i]));
  return values;
}

function update(machine: Machine, register: number, callable: number, list: number): void {
  const name = machine.program.frame.callables[callable].name as (typeof UPDATES)[number];
  const path = valuesAt(machine, list);
  const args = name === "pop" ? [] : path.splice(-1);
  const target = machine.peek(register);
  machine.setOwned(register, applyUpdate(name, target, path, args, machine.isOwned(register), machine));
}

export function save(machine: Machine, list: number): void {
  const { tags, spans } = machine;
  const { code } = machine.program;
  const count = code[list];
  let size = machine.savedSize;
  machine.charge(count * 8);
  if (size + 3 * count >= machine.saved.length) {
    machine.checkStack(size);
    const larger = new Int32Array(2 * (size + 3 * count));
    larger.set(machine.saved);
    machine.saved = larger;
  }
  const { saved } = machine;
  for (let i = 1; i <= count; i++) {
    const register = code[list + i];
    const tag = tags[register];
    saved[size++] = (register << 8) | tag;
    saved[size++] = spans[2 * register];
    saved[size++] = spans[2 * register + 1];
    if (tag >= Tag.object) machine.savedObjects.push(machine.objects[register]);
    if (tag >= UNSHARED) machine.share(register);
  }
  saved[size] = count;
  machine.savedSize = size + 1;
}

export function restore(machine: Machine): void {
  const { saved, tags, spans } = machine;
  let size = machine.savedSize - 1;
  for (let count = saved[size]; count > 0; count--) {
    size -= 3;
    const register = saved[size] >>> 8;
    tags[register] = saved[size];
    spans[2 * register] = saved[size + 1];
    spans[2 * register + 1] = saved[size + 2];
    if (tags[register] >= Tag.object) machine.objects[register] = machine.savedObjects.pop() as Value;
  }
  machine.savedSize = size;
}

export function openTry(machine: Machine, result: number, pc: number): void {
  const { stackSize, out, savedSize } = machine;
  machine.handlers.push({ pc, result, stackSize, out, savedSize, depth: machine.words[Word.depth] });
  // The word on the stack tells whoever started this instruction that it is not finished.
  machine.push(0);
}

export function closeTry(machine: Machine): void {
  machine.handlers.pop();
  machine.stackSize--;
}

/** Catching is slow, so it counts as this many steps. */
const CATCH_STEPS = 16;

/** A fault as the program that caught it sees it. */
export const errorValue = ({ code, message, details }: Fault): Value =>
  new Dict(new Map(Object.entries({ code, message, details: details.value ?? null })));

export const isCatchable = (fault: unknown): fault is Fault => fault instanceof Fault && !fault.isLimit;

/** Drops the text since `out`, and puts the error in the register. */
export function catchFault(machine: Machine, fault: Fault, result: number, out: number): void {
  machine.takeSteps(CATCH_STEPS);
  machine.charge(machine.out - out);
  machine.out = out;
  machine.set(result, errorValue(fault));
}

/** Goes back to the innermost handler, and gives it. Throws again what no program may catch. */
export function recover(machine: Machine, fault: unknown): Handler {
  const handler = isCatchable(fault) && machine.handlers.pop();
  if (!handler) throw fault;
  while (machine.savedSize > handler.savedSize) restore(machine);
  catchFault(machine, fault, handler.result, handler.out);
  machine.stackSize = handler.stackSize;
  machine.words[Word.depth] = handler.depth;
  return handler;
}

/**
 * Runs the instruction at `pc`, and gives the address of the next. Grammars are mostly text, choices, calls and spans,
 * so those are here, where V8 can inline them into an observed run, and the instructions on values are apart.
 */
export function step(machine: Machine, pc: number): number {
  const { program } = machine;
  const { code } = program;
  const a = code[pc] >>> 8;
  switch (code[pc] & 0xff) {
    case 0 satisfies Op<"Text">:
      machine.writeString(a);
      break;
    case 1 satisfies Op<"PickText">:
      machine.writeString(program.tables[a].first + pick(machine, a));
      break;
    case 2 satisfies Op<"PickRow">:
      writeRow(machine, a);
      break;
    case 3 satisfies Op<"Switch">:
      return code[pc + 2 + pick(machine, a)];
    case 4 satisfies Op<"Jump">:
    case 13 satisfies Op<"Next">:
      return a;
    case 5 satisfies Op<"Call">:
      return call(machine, a, pc + 1, isRecursive(program, a));
    case 6 satisfies Op<"Return">: {
      const frame = machine.stack[--machine.stackSize];
      machine.words[Word.depth] -= frame & 1;
      return frame >> 1;
    }
    case 53 satisfies Op<"Enter">:
      machine.push(~a);
      break;
    case 54 satisfies Op<"Leave">:
      machine.stackSize--;
      break;
    default:
      return stepOnValues(machine, pc);
  }
  return pc + 1;
}

type DoneInStep = "Text" | "PickText" | "PickRow" | "Switch" | "Jump" | "Next" | "Call" | "Return" | "Enter" | "Leave";

function stepOnValues(machine: Machine, pc: number): number {
  const { program, tags } = machine;
  const { code, tables } = program;
  const opcode = BY_CODE[code[pc] & 0xff];
  const a = code[pc] >>> 8;
  const b = code[pc + 1];
  const list = listAt(opcode, pc);
  const next = nextInstruction(code, pc);
  machine.work = 0;

  switch (opcode.name) {
    case "Generate":
      return call(machine, referredFunction(machine, machine.peek(a)), next, true);
    case "Print":
      if (isSpan(tags[a])) machine.writeBytes(machine.spans[2 * a], machine.spans[2 * a + 1]);
      else machine.writeText(print(machine.peek(a), machine));
      break;
    case "Move":
      move(machine, a, b);
      break;
    case "JumpIfFalse":
      return isTruthy(machine.peek(a)) ? next : b;
    case "JumpIfTrue":
      return isTruthy(machine.peek(a)) ? b : next;
    case "Repeat": {
      const index = countOf(machine.peek(a)) + 1;
      if (index > countOf(machine.peek(b))) return code[pc + 2];
      machine.takeSteps(1);
      machine.set(a, index);
      break;
    }
    case "Loop":
      machine.takeSteps(1);
      break;
    case "Begin":
      machine.push(machine.out);
      break;
    case "Filter":
      filter(machine, a);
      break;
    case "Capture":
      capture(machine, a, Tag.generated);
      break;
    case "CaptureText":
      capture(machine, a, Tag.text);
      break;
    case "PickString": {
      const string = tables[b].first + pick(machine, b);
      const start = program.offsets[string];
      machine.setSpan(a, Tag.text, machine.layout.pool + start, program.offsets[string + 1] - start);
      break;
    }
    case "PickNumber":
      machine.set(a, program.numbers[tables[b].first + pick(machine, b)]);
      break;
    case "Weigh":
      machine.set(a, weigh(machine, valuesAt(machine, list).map(weightOf)));
      break;
    case "Deal":
      machine.set(a, deal(machine, b, tables[code[pc + 2]]));
      break;
    case "DealWeighted":
      machine.set(a, dealWeighted(machine, b, valuesAt(machine, list).map(weightOf)));
      break;
    case "Available":
      machine.set(a, countAvailable(machine, b, valuesAt(machine, list).map(weightOf)));
      break;
    case "TextAt":
    case "Branch": {
      const index = machine.numberIn(a);
      if (!(index >= 0 && index < (opcode.list ? code[list] : tables[b].count))) break;
      if (opcode.list) return code[list + 1 + (index | 0)];
      machine.writeString(tables[b].first + (index | 0));
      break;
    }
    case "IsSet":
      machine.set(a, machine.isSet(b));
      break;
    case "Builtin": {
      const builtin = program.builtins[b];
      machine.set(a, builtin.run(valuesAt(machine, list, builtin.borrows), machine));
      break;
    }
    case "Update":
      update(machine, a, b, list);
      break;
    case "Host":
      machine.set(a, machine.host(program.frame.callables[b], valuesAt(machine, list)));
      break;
    case "Try":
      openTry(machine, a, b);
      break;
    case "EndTry":
      closeTry(machine);
      break;
    case "Save":
      save(machine, list);
      break;
    case "Restore":
      restore(machine);
      break;
    default: {
      opcode.name satisfies OperatorName | DoneInStep;
      const args = next - pc === 2 ? [machine.peek(b)] : [machine.peek(b), machine.peek(code[pc + 2])];
      machine.set(a, OPERATORS[opcode.code].run(args, machine));
    }
  }
  return next;
}
