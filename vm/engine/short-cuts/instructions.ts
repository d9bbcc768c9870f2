/** The VM's short cuts for what the hot loop does not run inline. Each changes nothing that matters before it bails out. */
import type { Op } from "../../../bytecode/opcodes.js";
import { belowByOneDraw, fraction, LARGEST_BY_ONE_DRAW } from "../../../runtime-lib/random.js";
import { SAFE_TOTALS } from "../decisions.js";
import { deal } from "../decks.js";
import type { OuterShortCuts } from "../executable.js";
import { ARENA_BYTES, Header, Range, Tag, WORK_PER_STEP, Word } from "../layout.js";
import type { Machine } from "../machine.js";
import { closeTry, openTry, restore, save } from "../step.js";
import { type CallShortCut, callShortCuts, move } from "./calls.js";
import { headerOf, isList, isMap } from "./collections.js";
import { CASE_CHANGES, type CaseChange, changeCase, recall, stepAndRemember } from "./filters.js";
import { HeldValues } from "./held-values.js";
import { LONGEST_NUMERAL, putNumber } from "./numerals.js";
import { calculate, compare } from "./operators.js";
import { rowEquality, textOfRow } from "./rows.js";
import {
  concatenate,
  copyText,
  equality,
  findRange,
  isDomain,
  isNumeric,
  join,
  keepText,
  startsNumeral,
} from "./text.js";

const BAIL = -1;

/** Gives 1 or 0, or -1 to bail out. */
function truth(machine: Machine, register: number): number {
  const tag = machine.tags[register];
  if (tag < Tag.number) return Number(tag === Tag.true);
  if (isNumeric(tag)) return Number(machine.numbers[register] !== 0);
  if (tag === Tag.text) return Number(machine.spans[2 * register + 1] > 0);
  if (isList(tag)) return Number(machine.words[headerOf(machine, register) + Header.count] > 0);
  return isMap(tag) ? 1 : BAIL;
}

function write(machine: Machine, start: number, length: number, room: number): boolean {
  if (machine.out + length > room) return false;
  copyText(machine.view, start, length, machine.outputView, machine.out);
  machine.out += length;
  return true;
}

function print(machine: Machine, register: number, room: number): boolean {
  const { words } = machine;
  const tag = machine.tags[register];
  if (isNumeric(tag)) {
    const number = machine.numbers[register];
    const range = tag === Tag.number ? 0 : findRange(machine, tag, number);
    if (range) return write(machine, words[range + Range.label], words[range + Range.labelLength], room);
    const end = machine.out + LONGEST_NUMERAL <= room ? putNumber(number, machine.output, machine.out) : 0;
    if (end) machine.out = end;
    return end > 0;
  }
  const cell = textOfRow(machine, register);
  if (cell) return write(machine, words[cell], words[cell + 1], room);
  if (!isList(tag)) return false;
  const start = words[Word.arena];
  const steps = words[Word.steps];
  const end = join(machine, machine.spans[2 * register], 0, 0, 0);
  if (end) machine.view.setFloat64(end, 0);
  if (end && write(machine, start, end - start, room)) return true;
  words[Word.steps] = steps;
  return false;
}

function capture(machine: Machine, register: number, isNumeric: boolean): boolean {
  const { output, outputView, out } = machine;
  const mark = machine.stack[machine.stackSize - 1];
  const length = out - mark;
  const free = machine.words[Word.arena];
  if (register < machine.program.lasting || length >= WORK_PER_STEP) return false;
  if (free + length > machine.layout.arena + ARENA_BYTES) return false;
  outputView.setFloat64(out, 0);
  copyText(outputView, mark, length, machine.view, free);
  keepText(machine, free + length);
  machine.setSpan(register, isNumeric && startsNumeral(output[mark]) ? Tag.generated : Tag.text, free, length);
  machine.stackSize--;
  machine.out = mark;
  return true;
}

const weightIn = ({ tags, numbers }: Machine, register: number): number =>
  tags[register] === Tag.number ? Math.max(numbers[register], 0) : Number(tags[register] === Tag.true);

function weigh(machine: Machine, result: number, list: number): boolean {
  const { code } = machine.program;
  let total = 0;
  for (let i = 1; i <= code[list]; i++) {
    if (machine.tags[code[list + i]] > Tag.number) return false;
    total += weightIn(machine, code[list + i]);
  }
  if (code[list] >= WORK_PER_STEP || !(total >= SAFE_TOTALS[0] && total <= SAFE_TOTALS[1])) return false;
  const point = fraction(machine.words) * total;
  let index = 0;
  for (let sum = weightIn(machine, code[list + 1]); sum <= point; sum += weightIn(machine, code[list + 1 + index]))
    index++;
  machine.set(result, index);
  return true;
}

function randomInteger(machine: Machine, result: number, from: number, to: number): boolean {
  const low = machine.numberIn(from);
  const high = machine.numberIn(to);
  if (low !== (low | 0) || high !== (high | 0) || high < low || high - low >= LARGEST_BY_ONE_DRAW) return false;
  machine.set(result, low + belowByOneDraw(machine.words, high - low + 1));
  return true;
}

/** An operator on numbers, some of which belong to a domain. Only a sum or a difference keeps it. */
function onDomains(machine: Machine, op: number, result: number, left: number, right: number): boolean {
  const { tags, numbers } = machine;
  if (!isNumeric(tags[left]) || !isNumeric(tags[right])) return false;
  const x = numbers[left];
  const y = numbers[right];
  if (op >= (31 satisfies Op<"Less">)) machine.set(result, compare(op, x, y));
  else if (op >= (29 satisfies Op<"Divide">) && y === 0) return false;
  else {
    numbers[result] = calculate(op, x, y);
    tags[result] = op >= (28 satisfies Op<"Multiply">) ? Tag.number : isDomain(tags[left]) ? tags[left] : tags[right];
  }
  return true;
}

export class ShortCuts implements OuterShortCuts {
  readonly held: HeldValues;
  private readonly calls: CallShortCut[];
  private readonly caseChanges: (CaseChange | undefined)[];

  constructor(private readonly machine: Machine) {
    this.held = new HeldValues(machine);
    this.calls = callShortCuts(machine.program);
    this.caseChanges = machine.program.frame.callables.map(({ name }) => CASE_CHANGES.get(name));
  }

  step(pc: number): number {
    return stepAndRemember(this.machine, pc);
  }

  run(pc: number, room: number): number {
    const { machine } = this;
    const { code, tables } = machine.program;
    const op = code[pc] & 0xff;
    const a = code[pc] >>> 8;
    const b = code[pc + 1];
    switch (op) {
      case 7 satisfies Op<"Print">:
        return print(machine, a, room) ? pc + 1 : BAIL;
      case 8 satisfies Op<"Move">:
        return move(machine, a, b) ? pc + 2 : BAIL;
      case 9 satisfies Op<"JumpIfFalse">:
      case 10 satisfies Op<"JumpIfTrue">: {
        const isTrue = truth(machine, a);
        return isTrue < 0 ? BAIL : isTrue === op - (9 satisfies Op<"JumpIfFalse">) ? b : pc + 2;
      }
      case 15 satisfies Op<"Filter">: {
        const mark = machine.stack[machine.stackSize - 1];
        const change = this.caseChanges[a];
        if (!(change && changeCase(machine, change, mark)) && !recall(machine, a, mark, room)) return BAIL;
        machine.stackSize--;
        return pc + 1;
      }
      case 16 satisfies Op<"Capture">:
      case 17 satisfies Op<"CaptureText">:
        return capture(machine, a, op === (16 satisfies Op<"Capture">)) ? pc + 1 : BAIL;
      case 20 satisfies Op<"Weigh">:
        return weigh(machine, a, pc + 1) ? pc + 2 + b : BAIL;
      case 21 satisfies Op<"Deal">:
        machine.work = 0;
        machine.set(a, deal(machine, b, tables[code[pc + 2]]));
        return pc + 3;
      case 26 satisfies Op<"Add">:
        return concatenate(machine, a, b, code[pc + 2]) || onDomains(machine, op, a, b, code[pc + 2]) ? pc + 3 : BAIL;
      case 27 satisfies Op<"Subtract">:
      case 28 satisfies Op<"Multiply">:
      case 29 satisfies Op<"Divide">:
      case 30 satisfies Op<"Remainder">:
      case 31 satisfies Op<"Less">:
      case 32 satisfies Op<"LessOrEqual">:
      case 33 satisfies Op<"Greater">:
      case 34 satisfies Op<"GreaterOrEqual">:
        return onDomains(machine, op, a, b, code[pc + 2]) ? pc + 3 : BAIL;
      case 35 satisfies Op<"Equal">:
      case 36 satisfies Op<"NotEqual">: {
        let isEqual = equality(machine, b, code[pc + 2]);
        if (isEqual < 0) isEqual = rowEquality(machine, b, code[pc + 2]);
        if (isEqual < 0) return BAIL;
        machine.tags[a] = Tag.false + (isEqual ^ (op - (35 satisfies Op<"Equal">)));
        return pc + 3;
      }
      case 39 satisfies Op<"RandomInt">:
        return randomInteger(machine, a, b, code[pc + 2]) ? pc + 3 : BAIL;
      case 40 satisfies Op<"Not">:
      case 41 satisfies Op<"Truthy">: {
        const isTrue = truth(machine, b);
        if (isTrue < 0) return BAIL;
        machine.tags[a] = Tag.false + (isTrue ^ ((41 satisfies Op<"Truthy">) - op));
        return pc + 2;
      }
      case 42 satisfies Op<"Negate">:
      case 43 satisfies Op<"Floor">:
      case 44 satisfies Op<"Abs">: {
        if (!isNumeric(machine.tags[b])) return BAIL;
        const x = machine.numbers[b];
        machine.numbers[a] =
          op === (43 satisfies Op<"Floor">) ? Math.floor(x) : op === (44 satisfies Op<"Abs">) ? Math.abs(x) : -x;
        machine.tags[a] = Tag.number;
        return pc + 2;
      }
      case 45 satisfies Op<"Builtin">:
      case 46 satisfies Op<"Update">:
        return this.calls[b](machine, a, code[pc + 3], code[pc + 2] > 1 ? code[pc + 4] : 0, pc + 2)
          ? pc + 3 + code[pc + 2]
          : BAIL;
      case 49 satisfies Op<"Try">:
        openTry(machine, a, b);
        return pc + 2;
      case 50 satisfies Op<"EndTry">:
        closeTry(machine);
        return pc + 1;
      case 51 satisfies Op<"Save">:
        machine.work = 0;
        save(machine, pc + 1);
        return pc + 2 + b;
      case 52 satisfies Op<"Restore">:
        restore(machine);
        return pc + 1;
      default:
        return BAIL;
    }
  }
}
