/** One unit under construction: its code, and the registers, constants and callables that the code names. */

import { type Argument, Assembler, Pending } from "../../bytecode/assembler.js";
import type { Callable, Frame } from "../../bytecode/format.js";
import type { OpName } from "../../bytecode/opcodes.js";
import type { StoredValue } from "../../runtime-lib/stored-values.js";
import type { Value } from "../../runtime-lib/values.js";
import { storedForm } from "../callables.js";
import { checkpoint } from "../checkpoint.js";
import type { Site } from "../source.js";
import type { Routine, Variable } from "../tree/nodes.js";
import { storeConstant } from "./constants.js";
import { DataBuilder } from "./data.js";
import type { Numbering } from "./manifest.js";
import type { Notes } from "./notes.js";

/**
 * Registers are allocated for the whole program rather than per call, so that an operand is a fixed address. Routines
 * that cannot be open at the same time share their temporaries, and recursion saves what it would overwrite.
 */
export class Emitter {
  readonly assembler = new Assembler();
  readonly data: DataBuilder;
  /** The temporaries of the routine in hand start at the floor, and those in use end at the top. */
  temporaryFloor = 0;
  temporaryTop = 0;
  temporaryPeak = 0;
  /** The routines that can lead back to the one in hand. */
  cycle = new Set<Routine>();
  /** The end of each open `block`. */
  readonly exits = new Map<symbol, Pending>();

  private registerCount: number;
  private readonly locals = new Map<Variable, number>();
  private readonly temporaries: number[] = [];
  private readonly argumentRegisters: number[] = [];
  private readonly constants = new Map<string, { stored: StoredValue; register: Pending }>();
  /** The constants that are objects, so that a large one is serialised once however often it is used. */
  private readonly objects = new Map<object, Pending>();
  private readonly callables = new Map<string, { callable: Callable; index: number }>();

  /** Only the plain unit has `notes`. */
  constructor(
    readonly numbering: Numbering,
    readonly functions: Map<Routine, number>,
    readonly notes?: Notes,
  ) {
    this.data = new DataBuilder(notes !== undefined);
    this.registerCount = numbering.variables.size;
  }

  emit(name: OpName, operands?: Argument[], list?: Argument[], at?: Site): void {
    checkpoint();
    if (at) this.notes?.place(this.assembler.pc, at);
    this.assembler.emit(name, operands, list);
  }

  variable(variable: Variable): number {
    let register = this.numbering.variables.get(variable) ?? this.locals.get(variable);
    if (register === undefined) {
      register = this.registerCount++;
      this.locals.set(variable, register);
      if (variable.name) this.notes?.locals.push([register, variable.name]);
    }
    return register;
  }

  argument(position: number): number {
    this.argumentRegisters[position] ??= this.registerCount++;
    return this.argumentRegisters[position];
  }

  temporary(): number {
    this.temporaries[this.temporaryTop] ??= this.registerCount++;
    this.temporaryPeak = Math.max(this.temporaryPeak, this.temporaryTop + 1);
    return this.temporaries[this.temporaryTop++];
  }

  /** Frees the temporaries that `work` takes. */
  scoped(work: () => void): void {
    const top = this.temporaryTop;
    work();
    this.temporaryTop = top;
  }

  /** Keeps `registers` as they are across `work`. */
  saving(registers: number[], work: () => void): void {
    if (registers.length > 0) this.emit("Save", [], registers);
    work();
    if (registers.length > 0) this.emit("Restore");
  }

  liveTemporaries(): number[] {
    return this.temporaries.slice(this.temporaryFloor, this.temporaryTop);
  }

  constant(value: Value): Pending {
    if (typeof value !== "object" || value === null) return this.equalConstant(value);
    const register = this.objects.get(value) ?? this.equalConstant(value);
    this.objects.set(value, register);
    return register;
  }

  private equalConstant(value: Value): Pending {
    const stored = storeConstant(value, this.numbering.domain);
    const key = JSON.stringify(stored);
    const constant = this.constants.get(key) ?? { stored, register: new Pending() };
    this.constants.set(key, constant);
    return constant.register;
  }

  callable(role: Callable["role"], name: string, args: string[] = []): number {
    const key = JSON.stringify([role, name, args]);
    const stored = role === "builtin" || role === "filter" ? storedForm(name, args) : { name, args };
    const callable = { role, name: stored.name, args: stored.args };
    const known = this.callables.get(key) ?? { callable, index: this.callables.size };
    this.callables.set(key, known);
    return known.index;
  }

  /** Gives the constants their registers, which come after all the others. */
  finishFrame(): Frame {
    const constants = [...this.constants.values()];
    for (const [i, { register }] of constants.entries()) this.assembler.settle(register, this.registerCount + i);
    return {
      registers: this.registerCount,
      constants: constants.map(({ stored }) => stored),
      callables: [...this.callables.values()].map(({ callable }) => callable),
      looseStrings: this.data.looseStrings,
    };
  }
}
