/** Turns one function of verified bytecode into structured WebAssembly. */
import { decode, eachOperand, type Instruction } from "../../bytecode/opcodes.js";
import { functionStart, isRecursive } from "../../bytecode/unit.js";
import type { Executable } from "../engine/executable.js";
import { Tag, Word } from "../engine/layout.js";
import { deal, drawEntry } from "./draws.js";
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
  MARKS,
  OUT,
  openBlock,
  openLoop,
  type Statement,
  type Term,
  when,
  X,
} from "./instructions.js";
import { addToWord, callBack, callWithState, checkOutput, getWord, TAKE_STEP, type Target } from "./runtime.js";
import { locate, type TextWriter, type Writing } from "./text.js";
import { bailIf, bailUnless, PRINTED_UNCHECKED, type Registers } from "./values.js";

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
}

/** A function's instructions. What lies between `Try` and `EndTry` is left out, since the VM runs all of it. */
export function instructionsOf(program: Executable, index: number): Instruction[] {
  const instructions: Instruction[] = [];
  let tries = 0;
  for (let pc = functionStart(program, index); pc < functionStart(program, index + 1); ) {
    const instruction = decode(program.code, pc);
    if (tries === 0) instructions.push(instruction);
    if (instruction.opcode.opens === "try") tries++;
    if (instruction.opcode.closes === "try") tries--;
    pc = instruction.next;
  }
  return instructions;
}

function targetsOf(instruction: Instruction): number[] {
  const targets: number[] = [];
  eachOperand(instruction, (kind, value) => kind === "target" && targets.push(value));
  return targets;
}

/** The jump targets directly within each loop, by its head, and outside all loops, under -1. */
function targetsByLoop(instructions: Instruction[]): Map<number, number[]> {
  const targets = new Set<number>();
  const byLoop = new Map<number, number[]>([[-1, []]]);
  const loops = [-1];
  for (const instruction of instructions) {
    const { pc, opcode } = instruction;
    if (targets.has(pc)) byLoop.get(loops[loops.length - 1])?.push(pc);
    for (const target of targetsOf(instruction)) targets.add(target);
    if (opcode.closes === "loop") loops.pop();
    if (opcode.opens !== "loop") continue;
    loops.push(pc);
    byLoop.set(pc, []);
  }
  return byLoop;
}

class Translator {
  private readonly body: Statement[] = [];
  private readonly targets: Map<number, number[]>;
  /** The most bytes written since the last check, here and on arrival at each target. */
  private unchecked = 0;
  private readonly uncheckedAt = new Map<number, number>();
  private marks = 0;

  constructor(
    private readonly tools: Tools,
    private readonly instructions: Instruction[],
  ) {
    this.targets = targetsByLoop(instructions);
  }

  translate(): Statement {
    this.openTargets(-1);
    for (const instruction of this.instructions) {
      const arriving = this.uncheckedAt.get(instruction.pc);
      if (arriving !== undefined) this.body.push(END);
      this.unchecked = Math.max(this.unchecked, arriving ?? 0);
      if (this.unchecked > MOST_UNCHECKED || this.mayShowOverrun(instruction)) this.check();
      this.add(instruction);
    }
    return [block("return", this.body), checkOutput(OUT)];
  }

  /** Each target is the end of a block, and the nearest is innermost. */
  private openTargets(head: number): void {
    this.body.push((this.targets.get(head) ?? []).map(openBlock).reverse());
  }

  private check(): void {
    if (this.unchecked > 0) this.body.push(checkOutput(OUT));
    this.unchecked = 0;
  }

  /** Whether it can fail otherwise, shorten the output, or change what outlives the sample. */
  private mayShowOverrun({ opcode, operands }: Instruction): boolean {
    const isLasting = opcode.operands[0] === "result" && operands[0] < this.tools.program.lasting;
    const isAtEdge = opcode.opens === "loop" || opcode.closes !== undefined;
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

  /** Runs `shortCut`, or has the VM run the instruction if there is none or it bails out. */
  private guard(instruction: Instruction, shortCut?: Statement, mark: Term = -1): void {
    const { pc } = instruction;
    const follow = targetsOf(instruction).map((target) =>
      branchIf(int.equal(getWord(Word.answer), target), this.towards(target)),
    );
    const byVm = [callBack("step", pc, mark), follow];
    this.body.push(shortCut ? block("done", block("slow", shortCut, branch("done")), byVm) : byVm);
  }

  private call(instruction: Instruction): void {
    const [callee] = instruction.operands;
    const index = this.tools.native.get(callee);
    if (index === undefined) this.guard(instruction);
    else if (isRecursive(this.tools.program, callee)) {
      // The processor's stack is small, so deep recursion goes on in the VM, which has its own.
      const isTooDeep = int.atLeast(getWord(Word.depth), getWord(Word.nativeDepth));
      const deeper = [addToWord(Word.depth, 1), callWithState(index), addToWord(Word.depth, -1)];
      this.guard(instruction, [bailIf(isTooDeep), TAKE_STEP, deeper]);
    } else this.body.push(TAKE_STEP, callWithState(index));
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
        body.push(drawEntry(tools, a), branchTable(INDEX, targets()));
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
      default: {
        const mark = opcode.closes === "text" ? MARKS[--this.marks] : undefined;
        this.guard(instruction, registers.shortCut(instruction, mark ?? OUT), mark);
        if (opcode.name === "Print") this.unchecked += PRINTED_UNCHECKED;
      }
    }
  }
}

export const translate = (tools: Tools, instructions: Instruction[]): Statement =>
  new Translator(tools, instructions).translate();
