import { OPCODES, type OpName } from "./opcodes.js";
import { WordList } from "./word-list.js";

/** An operand that instructions can name before its value is known, such as the target of a jump. */
export class Pending {
  /** The assembler's record of its latest use, or -1. */
  lastUse = -1;
}

export type Argument = number | Pending;

const NONE: readonly Argument[] = [];

/** Encodes instructions as the opcode table describes them. */
export class Assembler {
  private readonly instructions = new WordList();
  /** Three numbers for each use of a `Pending`: its word, how far it is shifted, and the record of the use before. */
  private readonly uses = new WordList();

  get code(): Int32Array {
    return this.instructions.view();
  }

  get pc(): number {
    return this.instructions.length;
  }

  emit(name: OpName, operands: readonly Argument[] = NONE, list: readonly Argument[] = NONE): void {
    const opcode = OPCODES[name];
    this.add(operands[0] ?? 0, 8);
    this.instructions.words[this.pc - 1] |= opcode.code;
    for (let i = 1; i < operands.length; i++) this.add(operands[i], 0);
    if (!opcode.list) return;
    this.add(list.length, 0);
    for (const member of list) this.add(member, 0);
  }

  /** Fills in every use so far, by default with the address of the next instruction. */
  settle(pending: Pending, value = this.pc): void {
    const { words } = this.instructions;
    const uses = this.uses.words;
    for (let use = pending.lastUse; use >= 0; use = uses[use + 2]) words[uses[use]] |= value << uses[use + 1];
  }

  private add(operand: Argument, shift: number): void {
    if (typeof operand === "number") {
      this.instructions.push(operand << shift);
      return;
    }
    const { uses } = this;
    uses.push(this.pc);
    uses.push(shift);
    uses.push(operand.lastUse);
    operand.lastUse = uses.length - 3;
    this.instructions.push(0);
  }
}
