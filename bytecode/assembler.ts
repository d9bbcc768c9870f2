import { OPCODES, type OpName } from "./opcodes.js";

/** An operand that instructions can name before its value is known, such as the target of a jump. */
export class Pending {
  /** Where each use keeps it: the word, and how far it is shifted. */
  readonly uses: [number, number][] = [];
}

export type Argument = number | Pending;

/** Encodes instructions as the opcode table describes them. */
export class Assembler {
  readonly code: number[] = [];

  get pc(): number {
    return this.code.length;
  }

  emit(name: OpName, operands: Argument[] = [], list: Argument[] = []): void {
    const opcode = OPCODES[name];
    this.add(operands[0] ?? 0, 8);
    this.code[this.pc - 1] |= opcode.code;
    for (let i = 1; i < operands.length; i++) this.add(operands[i], 0);
    if (!opcode.list) return;
    this.code.push(list.length);
    for (const member of list) this.add(member, 0);
  }

  /** Fills in every use so far, by default with the address of the next instruction. */
  settle(pending: Pending, value = this.pc): void {
    for (const [word, shift] of pending.uses) this.code[word] |= value << shift;
  }

  private add(operand: Argument, shift: number): void {
    if (operand instanceof Pending) operand.uses.push([this.pc, shift]);
    this.code.push(operand instanceof Pending ? 0 : operand << shift);
  }
}
