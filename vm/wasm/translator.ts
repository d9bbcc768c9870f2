/** Turns one function of verified bytecode into structured WebAssembly. */
import { decode, eachOperand, type Instruction, type Region } from "../../bytecode/opcodes.js";
import { functionStart, isRecursive } from "../../bytecode/unit.js";
import type { Executable } from "../engine/executable.js";
import { Tag, UNSHARED, Word } from "../engine/layout.js";
import type { CallPlan } from "./call-plan.js";
import { deal, drawEntry } from "./draws.js";
import { jumpByDraw } from "./forks.js";
import {
  block,
  branch,
  branchIf,
  branchTable,
  END,
  FROM,
  f64,
  float,
  INDEX,
  int,
  long,
  MARKS,
  OUT,
  openBlock,
  openLoop,
  SAVED,
  type Statement,
  type Term,
  when,
  X,
} from "./instructions.js";
import {
  addToWord,
  CHECK_OUTPUT,
  callBack,
  callWithState,
  getWord,
  TAKE_STEP,
  type Target,
  withinLimits,
} from "./runtime.js";
import { PRINTED_UNCHECKED, shortCut } from "./short-cuts/instructions.js";
import { bailIf, bailUnless, type Registers } from "./short-cuts/registers.js";
import { locate, type TextWriter, type Writing } from "./text.js";

/**
 * The VM compares the output with its limit at each write. Here that waits until something could show the difference,
 * or until this many bytes may be pending, for which the memory has room.
 */
export const MOST_UNCHECKED = 4096;

export interface Tools extends Target {
  text: TextWriter;
  registers: Registers;
  /** The WebAssembly index of each function that is translated. The VM runs the others. */
  native: Map<number, number>;
  plan: CallPlan;
}

export function instructionsOf(program: Executable, index: number): Instruction[] {
  const instructions: Instruction[] = [];
  for (let pc = functionStart(program, index); pc < functionStart(program, index + 1); ) {
    instructions.push(decode(program.code, pc));
    pc = instructions[instructions.length - 1].next;
  }
  return instructions;
}

function targetsOf(instruction: Instruction): number[] {
  const targets: number[] = [];
  eachOperand(instruction, (kind, value) => kind === "target" && targets.push(value));
  return targets;
}

const isBlock = (region: Region | undefined): boolean => region === "loop" || region === "try" || region === "save";

/** The jump targets directly within each region that becomes a block, by its start, and outside them all, under -1. */
function targetsByBlock(instructions: Instruction[]): Map<number, number[]> {
  const targets = new Set<number>();
  const byBlock = new Map<number, number[]>([[-1, []]]);
  const blocks = [-1];
  for (const instruction of instructions) {
    const { pc, opcode } = instruction;
    if (targets.has(pc)) byBlock.get(blocks[blocks.length - 1])?.push(pc);
    for (const target of targetsOf(instruction)) targets.add(target);
    if (isBlock(opcode.closes)) blocks.pop();
    if (!isBlock(opcode.opens)) continue;
    blocks.push(pc);
    byBlock.set(pc, []);
  }
  return byBlock;
}

class Translator {
  private readonly body: Statement[] = [];
  private readonly targets: Map<number, number[]>;
  /** The most bytes written since the last check, here and on arrival at each target. */
  private unchecked = 0;
  private uncheckedAtReturn = 0;
  private readonly uncheckedAt = new Map<number, number>();
  private marks = 0;
  /** The open `Try` and `Save` instructions, and how many registers the latter have put aside. */
  private readonly open: Instruction[] = [];
  private saved = 0;

  constructor(
    private readonly tools: Tools,
    private readonly instructions: Instruction[],
    /** Whether a caller has made sure that every call from here on is within the depth limit. */
    private readonly hasRoom: boolean,
  ) {
    this.targets = targetsByBlock(instructions);
  }

  /** `unchecked` is what was written before it, and the result's takes that in. */
  translate(unchecked: number): Writing {
    this.unchecked = unchecked;
    this.openTargets(-1);
    for (const instruction of this.instructions) {
      const arriving = this.uncheckedAt.get(instruction.pc);
      if (arriving !== undefined) this.body.push(END);
      this.unchecked = Math.max(this.unchecked, arriving ?? 0);
      if (this.unchecked > MOST_UNCHECKED || this.mayShowOverrun(instruction)) this.check();
      this.add(instruction);
    }
    return { code: block("unwind", block("return", this.body)), unchecked: this.uncheckedAtReturn };
  }

  /** Each target is the end of a block, and the nearest is innermost. */
  private openTargets(head: number): void {
    this.body.push((this.targets.get(head) ?? []).map(openBlock).reverse());
  }

  private check(): void {
    if (this.unchecked > 0) this.body.push(CHECK_OUTPUT);
    this.unchecked = 0;
  }

  /** Whether it can fail otherwise, shorten the output, or change what outlives the sample. */
  private mayShowOverrun(instruction: Instruction): boolean {
    const { opcode, operands } = instruction;
    if (this.tools.plan.inlined.has(instruction)) return false;
    const isLasting = opcode.operands[0] === "result" && operands[0] < this.tools.program.lasting;
    const isAtEdge = isBlock(opcode.opens) || opcode.closes !== undefined;
    return isLasting || isAtEdge || opcode.name === "Call" || opcode.name === "Deal";
  }

  private towards(target: number): number {
    this.uncheckedAt.set(target, Math.max(this.unchecked, this.uncheckedAt.get(target) ?? 0));
    return target;
  }

  private write({ code, unchecked }: Writing): void {
    this.body.push(code);
    this.unchecked += unchecked;
  }

  /** After anything that can fail: a fault leaves each block named "unwind" in turn, until one is that of a `Try`. */
  private unwindIfFailed(): Statement {
    return this.tools.program.uses.has("Try") ? branchIf(getWord(Word.failed), "unwind") : [];
  }

  /** Runs `shortCut`, or has the VM run the instruction if there is none or it bails out. */
  private guard(instruction: Instruction, shortCut?: Statement, mark: Term = -1): void {
    const { pc } = instruction;
    const follow = targetsOf(instruction).map((target) =>
      branchIf(int.equal(getWord(Word.answer), target), this.towards(target)),
    );
    const byVm = [callBack("step", pc, mark), this.unwindIfFailed(), follow];
    this.body.push(shortCut ? block("done", block("slow", shortCut, branch("done")), byVm) : byVm);
  }

  private call(instruction: Instruction): void {
    const { tools } = this;
    const [callee] = instruction.operands;
    const [index, inlined] = [tools.native.get(callee), tools.plan.inlined.get(instruction)];
    const bound = tools.plan.depths.get(callee);
    let run: Statement;
    if (inlined) {
      const { code, unchecked } = new Translator(tools, inlined, bound !== undefined).translate(this.unchecked);
      [run, this.unchecked] = [code, unchecked];
    } else if (index !== undefined) run = callWithState(index);
    else {
      this.guard(instruction);
      return;
    }

    const own = Number(isRecursive(tools.program, callee));
    const needed = own + (bound ?? 0);
    if (this.hasRoom || needed === 0) {
      this.body.push(TAKE_STEP, run, this.unwindIfFailed());
      return;
    }
    // The processor's stack is small, so deep recursion goes on in the VM, which has its own.
    const isTooDeep = int.greater(int.add(getWord(Word.depth), needed), getWord(Word.nativeDepth));
    const deeper = bound === undefined ? [addToWord(Word.depth, 1), run, addToWord(Word.depth, -1)] : run;
    this.guard(instruction, [bailIf(isTooDeep), TAKE_STEP, deeper, this.unwindIfFailed()]);
  }

  private repeat(instruction: Instruction): void {
    const [index, count, exit] = instruction.operands;
    const { registers } = this.tools;
    this.guard(instruction, [
      registers.needNumbers(index, count),
      X.set(float.add(float.floor(registers.number(index)), f64(1))),
      bailUnless(int.and(float.atLeast(X, f64(1)), float.less(X, f64(2 ** 31)))),
      branchIf(int.isZero(float.atMost(X, registers.number(count))), exit),
      TAKE_STEP,
      registers.setNumber(index, X),
    ]);
  }

  private openTry(instruction: Instruction): void {
    this.open.push(instruction);
    this.body.push(MARKS[this.marks++].set(OUT), addToWord(Word.tries, 1), openBlock("unwind"));
    this.openTargets(instruction.pc);
  }

  private closeTry(): void {
    const [result, handler] = (this.open.pop() as Instruction).operands;
    const handle = [callBack("caught", result, MARKS[--this.marks]), branch(this.towards(handler))];
    this.body.push(END, addToWord(Word.tries, -1), when(getWord(Word.failed), handle));
  }

  /** The locals for the registers of a `Save`, and whether the VM must keep them, as it must objects. */
  private placesFor({ list }: Instruction) {
    const fits = this.saved + list.length <= SAVED.length;
    const places = fits ? Array.from(list, (register, i) => ({ register, ...SAVED[this.saved + i] })) : [];
    const tags = places.reduce<Term>((all, { tag }) => int.or(all, tag), fits ? 0 : UNSHARED);
    return { places, needsVm: int.and(tags, UNSHARED) };
  }

  private save(instruction: Instruction): void {
    const { registers } = this.tools;
    const { places, needsVm } = this.placesFor(instruction);
    for (const { register, tag, payload } of places)
      this.body.push(tag.set(registers.tag(register)), payload.set(long.load(registers.payload(register))));
    this.body.push(when(needsVm, callBack("step", instruction.pc, -1)), openBlock("unwind"));
    this.openTargets(instruction.pc);
    this.open.push(instruction);
    this.saved += instruction.list.length;
  }

  private restore(): void {
    const { registers } = this.tools;
    const save = this.open.pop() as Instruction;
    this.saved -= save.list.length;
    const { places, needsVm } = this.placesFor(save);
    const fromLocals = places.map(({ register, tag, payload }) => [
      long.store(registers.payload(register), 0, payload),
      registers.setTag(register, tag),
    ]);
    this.body.push(END, when(needsVm, callBack("restore", 0), fromLocals), this.unwindIfFailed());
  }

  private add(instruction: Instruction): void {
    const { pc, opcode, operands, list } = instruction;
    const [a, b, c] = operands;
    const { body, tools } = this;
    const { text, registers, program, addresses } = tools;
    const targets = () => Array.from(list, (target) => this.towards(target));

    if (opcode.opens === "loop") {
      body.push(openLoop(`head ${pc}`));
      this.openTargets(pc);
    }
    switch (opcode.name) {
      case "Text":
        this.write(text.string(a));
        break;
      case "PickText":
        body.push(drawEntry(tools, a));
        this.write(text.entry(a));
        break;
      case "PickRow":
        this.write(text.row(a));
        break;
      case "TextAt": {
        const { code, unchecked } = text.entry(b);
        this.write({ code: [registers.place(a), when(int.less(INDEX, program.tables[b].count), code)], unchecked });
        break;
      }
      case "PickString":
        body.push(drawEntry(tools, b), locate(addresses.offsets + 4 * program.tables[b].first));
        body.push(registers.setText(a, Tag.text, FROM));
        break;
      case "PickNumber": {
        const number = float.load(addresses.numbers + 8 * program.tables[b].first, int.shiftLeft(INDEX, 3));
        body.push(drawEntry(tools, b), registers.setNumber(a, number));
        break;
      }
      case "Deal":
        body.push(deal(tools, b, c), registers.setNumber(a, float.fromInt(INDEX)));
        break;
      case "Switch":
        body.push(jumpByDraw(tools, a, targets()));
        break;
      case "Branch":
        body.push(registers.place(a), block("none", branchTable(INDEX, [...targets(), "none"])));
        break;
      case "Jump":
        body.push(branch(this.towards(a)));
        this.unchecked = 0;
        break;
      case "Return":
        body.push(branch("return"));
        this.uncheckedAtReturn = Math.max(this.uncheckedAtReturn, this.unchecked);
        this.unchecked = 0;
        break;
      case "JumpIfFalse":
        this.guard(instruction, [registers.truth(a), branchIf(int.isZero(INDEX), b)]);
        break;
      case "JumpIfTrue":
        this.guard(instruction, [registers.truth(a), branchIf(INDEX, b)]);
        break;
      case "Call":
        this.call(instruction);
        break;
      case "Repeat":
        this.repeat(instruction);
        break;
      case "Loop":
        body.push(TAKE_STEP);
        break;
      case "Next":
        body.push(branch(`head ${a}`), END);
        break;
      case "Begin":
        body.push(MARKS[this.marks++].set(OUT));
        break;
      case "Try":
        this.openTry(instruction);
        break;
      case "EndTry":
        this.closeTry();
        break;
      case "Save":
        this.save(instruction);
        break;
      case "Restore":
        this.restore();
        break;
      default: {
        const mark = opcode.closes === "text" ? MARKS[--this.marks] : undefined;
        this.guard(instruction, shortCut(registers, instruction, mark ?? OUT), mark);
        if (opcode.name === "Print") this.unchecked += PRINTED_UNCHECKED;
      }
    }
  }
}

export const translate = (tools: Tools, instructions: Instruction[], hasRoom: boolean): Statement =>
  withinLimits([new Translator(tools, instructions, hasRoom).translate(0).code, CHECK_OUTPUT]);
