/** Decides how translated functions call each other: which are written in place, and which need not count their depth. */
import type { Instruction } from "../../bytecode/opcodes.js";
import { isRecursive } from "../../bytecode/unit.js";
import type { Executable } from "../engine/executable.js";

/** In words of bytecode: the largest function that is written in place, and what a module may gain by that. */
const LARGEST_INLINED = 32;
const MOST_GROWTH = 6_000;

export const calleesOf = (instructions: Instruction[]): number[] =>
  instructions.filter(({ opcode }) => opcode.name === "Call").map(({ operands }) => operands[0]);

export class CallPlan {
  /**
   * The most recursive calls that can open within each function that has a bound, as those of a finished grammar have.
   * Its caller checks once that there is room for them all, and it counts none.
   */
  readonly depths = new Map<number, number>();
  /** The `Call` instructions whose callee is written in their place. */
  readonly inlined = new Map<Instruction, Instruction[]>();

  /** A function comes after those that it calls, but for cycles, so one pass in order sees every bound. */
  constructor(program: Executable, functions: Map<number, Instruction[]>, deepest: number) {
    const sizes = new Map<number, number>();
    let growth = 0;
    for (const [index, instructions] of [...functions].sort(([one], [other]) => one - other)) {
      let [depth, size] = [0, 0];
      for (const instruction of instructions) {
        const { opcode, operands, pc, next } = instruction;
        // A region takes locals of the function, which its caller may be using.
        size += opcode.opens ? Infinity : opcode.name === "PickRow" ? 4 * program.tables[operands[0]].width : next - pc;
        if (opcode.name === "Generate") depth = Infinity;
        if (opcode.name !== "Call") continue;
        const [callee] = operands;
        depth = Math.max(depth, (this.depths.get(callee) ?? Infinity) + Number(isRecursive(program, callee)));
        // The optimiser has inlined the calls that are not recursive where that pays, and in a cycle it can cost time.
        if (!isRecursive(program, callee) || !this.depths.has(callee)) continue;
        const added = sizes.get(callee) as number;
        if (added > LARGEST_INLINED || growth + added > MOST_GROWTH) continue;
        this.inlined.set(instruction, functions.get(callee) as Instruction[]);
        size += added;
        growth += added;
      }
      sizes.set(index, size);
      if (depth <= deepest) this.depths.set(index, depth);
    }
  }

  /** The functions that these instructions really call. */
  calleesOf(instructions: Instruction[]): number[] {
    return instructions.flatMap((instruction) => {
      const inlined = this.inlined.get(instruction);
      return inlined ? this.calleesOf(inlined) : calleesOf([instruction]);
    });
  }
}
