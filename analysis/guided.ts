/** Runs a sample whose every decision a director makes. */
import type { Op } from "../bytecode/opcodes.js";
import { functionStart } from "../bytecode/unit.js";
import type { Fault } from "../runtime-lib/fault.js";
import { Tag, Word } from "../vm/engine/layout.js";
import type { Director, Machine } from "../vm/engine/machine.js";
import { recover, step } from "../vm/engine/step.js";
import { decodeText } from "../vm/engine/utf8.js";
import { RunError } from "../vm/errors.js";
import { attempt } from "../vm/replay/replay.js";
import type { Subject } from "./subject.js";
import { optionAt, tableWeights, type Weights } from "./weights.js";
import { writeString } from "./write-string.js";

/** Follows a way that is given as the rank of each decision among the options that can be drawn. */
export class Route implements Director {
  next = 0;

  constructor(public ranks: ArrayLike<number> = []) {}

  choose(_count: number, weights: Weights): number {
    return optionAt(this.ranks[this.next++], weights);
  }

  below(): number {
    return this.ranks[this.next++];
  }

  /** No way that has ranks draws a fraction. */
  fraction(): number {
    return 0;
  }
}

const NONE = -1;

/** An instruction that goes through `step` costs about as much as this many that do not. */
const SLOW_STEP = 4;

export class Guided {
  readonly machine: Machine;
  readonly weights: Weights[];
  /** The steps of work of the last run. */
  work = 0;
  /** A director sets it to end the run after the instruction in hand. */
  isHalted = false;
  /** The last instruction that could have failed. */
  private pc = 0;
  /** Where on the stack the outermost open `Begin` keeps its position. */
  private outermostText = NONE;

  constructor(private readonly subject: Subject) {
    this.machine = subject.newMachine();
    this.weights = tableWeights(subject.unit);
  }

  /** Runs the first sample of a sampler. Its text is then the machine's output. */
  run(director: Director): Fault | undefined {
    const { machine, subject } = this;
    machine.director = director;
    if (subject.unit.isStateful) machine.loadState(subject.state, machine.limits);
    this.work = 0;
    this.isHalted = false;
    this.outermostText = NONE;
    return attempt(machine, subject.entry, this.runFunction);
  }

  text(end = this.machine.out): string {
    return decodeText(this.machine.output, 0, end);
  }

  /** How much of the output so far no filter, capture or `else` can take back. */
  get settled(): number {
    const { out, stack, handlers } = this.machine;
    return Math.min(this.outermostText === NONE ? out : stack[this.outermostText], handlers[0]?.out ?? out);
  }

  /** Places the fault of the last run. */
  explain(fault: Fault, index?: number): RunError {
    const { stack, stackSize } = this.machine;
    const labels = this.subject.runner.image.side?.notes.labels ?? [];
    const generators = [...stack.subarray(0, stackSize)].filter((word) => word < 0).map((word) => labels[~word]);
    return new RunError(fault, { span: this.subject.placeOf(this.pc), generators, index });
  }

  private pick(table: number, pc: number): number {
    const { director, program } = this.machine;
    return (director as Director).choose(program.tables[table].count, this.weights[table], pc);
  }

  private writeRow(index: number, pc: number): void {
    const { tables, tableWords } = this.machine.program;
    const { first, width, drawn } = tables[index];
    const row = first + this.pick(index, pc) * width;
    for (let column = 0; column < width; column++) {
      const cell = tableWords[row + column];
      writeString(this.machine, (drawn >> column) & 1 ? tables[cell].first + this.pick(cell, pc) : cell);
    }
  }

  /** Like the VM's `step`, but every table reaches the director with its weights, in a stripped file too. */
  step(pc: number): number {
    const { machine } = this;
    const { code, tables, numbers, offsets } = machine.program;
    const a = code[pc] >>> 8;
    const b = code[pc + 1];
    switch (code[pc] & 0xff) {
      case 1 satisfies Op<"PickText">:
        writeString(this.machine, tables[a].first + this.pick(a, pc));
        return pc + 1;
      case 2 satisfies Op<"PickRow">:
        this.writeRow(a, pc);
        return pc + 1;
      case 3 satisfies Op<"Switch">:
        return code[pc + 2 + this.pick(a, pc)];
      case 18 satisfies Op<"PickString">: {
        const string = tables[b].first + this.pick(b, pc);
        machine.set(a, decodeText(machine.program.pool, offsets[string], offsets[string + 1]));
        return pc + 2;
      }
      case 19 satisfies Op<"PickNumber">:
        machine.set(a, numbers[tables[b].first + this.pick(b, pc)]);
        return pc + 2;
      default:
        this.work += SLOW_STEP;
        return step(machine, pc);
    }
  }

  /** Plain code is mostly text, calls and spans, and taking those here is several times faster than `step`. */
  private dispatch(start: number): void {
    const { machine } = this;
    const { words, tags, numbers } = machine;
    const { code, functions, tables } = machine.program;
    for (let pc = start; ; this.work++) {
      const a = code[pc] >>> 8;
      this.pc = pc;
      switch (code[pc] & 0xff) {
        case 0 satisfies Op<"Text">:
          writeString(this.machine, a);
          pc++;
          continue;
        case 1 satisfies Op<"PickText">:
          writeString(this.machine, tables[a].first + this.pick(a, pc));
          if (this.isHalted) return;
          pc++;
          continue;
        case 4 satisfies Op<"Jump">:
        case 13 satisfies Op<"Next">:
          pc = a;
          continue;
        case 5 satisfies Op<"Call">:
          if (functions[a] & 1 || words[Word.steps] === 0) break;
          words[Word.steps]--;
          machine.push((pc + 1) * 2);
          pc = functions[a] >> 1;
          continue;
        case 6 satisfies Op<"Return">: {
          const frame = machine.stack[--machine.stackSize];
          if (machine.stackSize === 0) return;
          words[Word.depth] -= frame & 1;
          pc = frame >> 1;
          continue;
        }
        case 11 satisfies Op<"Repeat">: {
          const count = code[pc + 1];
          const index = numbers[a] + 1;
          if (tags[a] !== Tag.number || tags[count] !== Tag.number || words[Word.steps] === 0) break;
          if (!(index >= 1 && index === (index | 0) && index <= numbers[count])) break;
          words[Word.steps]--;
          numbers[a] = index;
          pc += 3;
          continue;
        }
        case 14 satisfies Op<"Begin">:
          if (this.outermostText === NONE) this.outermostText = machine.stackSize;
          machine.push(machine.out);
          pc++;
          continue;
        case 53 satisfies Op<"Enter">:
          // Nothing else on the stack is negative, so `explain` can find the open generators.
          machine.push(~a);
          pc++;
          continue;
        case 54 satisfies Op<"Leave">:
          machine.stackSize--;
          pc++;
          continue;
      }
      pc = this.step(pc);
      if (this.isHalted) return;
      if (this.outermostText >= machine.stackSize) this.outermostText = NONE;
    }
  }

  private readonly runFunction = (machine: Machine, index: number): void => {
    machine.push(0);
    for (let pc = functionStart(machine.program, index); !this.isHalted; ) {
      try {
        this.dispatch(pc);
        return;
      } catch (fault) {
        pc = recover(machine, fault);
        if (this.outermostText >= machine.stackSize) this.outermostText = NONE;
      }
    }
  };
}
