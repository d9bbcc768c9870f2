import { OPCODES, type OpName } from "./opcodes.js";

/** A place in the code that jumps can name before it is known. */
export class Label {
  /** Where each jump to it keeps its operand: the word, and how far it is shifted. */
  readonly uses: [number, number][] = [];
}

/** Encodes instructions as the opcode table describes them. */
export class Assembler {
  readonly code: number[] = [];

  get pc(): number {
    return this.code.length;
  }

  emit(name: OpName, operands: (number | Label)[] = [], list: (number | Label)[] = []): void {
    const opcode = OPCODES[name];
    this.add(operands[0] ?? 0, 8);
    this.code[this.pc - 1] |= opcode.code;
    for (const operand of operands.slice(1)) this.add(operand, 0);
    if (!opcode.list) return;
    this.code.push(list.length);
    for (const member of list) this.add(member, 0);
  }

  /** Puts the label at the next instruction. */
  place(label: Label): void {
    for (const [word, shift] of label.uses) this.code[word] |= this.pc << shift;
  }

  private add(operand: number | Label, shift: number): void {
    if (operand instanceof Label) operand.uses.push([this.pc, shift]);
    this.code.push(operand instanceof Label ? 0 : operand << shift);
  }
}
