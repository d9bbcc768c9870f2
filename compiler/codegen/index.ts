/** Lowers the resolved tree to a `.glbc` file. */
import { NO_FUNCTION, type StoredUnit } from "../../bytecode/format.js";
import { MAX_OPERAND, nextInstruction, OPCODES } from "../../bytecode/opcodes.js";
import { packVarints } from "../../bytecode/varints.js";
import { writeBytecode } from "../../bytecode/writer.js";
import { CompileError } from "../errors.js";
import { optimize } from "../passes/index.js";
import { isNothing } from "../tree/build.js";
import { type Component, components, copyTree } from "../tree/calls.js";
import type { Routine, Tree } from "../tree/nodes.js";
import { Emitter } from "./emitter.js";
import { Numbering } from "./manifest.js";
import { Notes } from "./notes.js";
import { emitRoutine } from "./steps.js";

/** Lets a jump to a jump go straight on, and a jump to a return be one. */
function threadJumps(code: Int32Array): void {
  const jumps: number[] = [];
  for (let pc = 0; pc < code.length; pc = nextInstruction(code, pc))
    if ((code[pc] & 0xff) === OPCODES.Jump.code) jumps.push(pc);
  for (const pc of jumps.reverse()) {
    const target = code[code[pc] >>> 8];
    if ((target & 0xff) === OPCODES.Jump.code || target === OPCODES.Return.code) code[pc] = target;
  }
}

function checkSize({ code }: { code: number[] }, registers: number): void {
  if (Math.max(code.length, registers) <= MAX_OPERAND) return;
  const message = `the program needs more than ${MAX_OPERAND} words of bytecode`;
  throw new CompileError([{ code: "PROGRAM_SIZE_LIMIT", severity: "error", message }]);
}

function generateUnit(tree: Tree, numbering: Numbering, notes?: Notes): { unit: StoredUnit; picks: number[] } {
  const ordered = components(tree);
  const routines = ordered.flatMap((component) => component.routines);
  const emitter = new Emitter(numbering, new Map(routines.map((routine, i) => [routine, i])), notes);
  const functions: number[] = [];
  const peaks = new Map<Component, number>();
  for (const component of ordered) {
    // A routine's temporaries lie above those of everything that it calls.
    const floor = component.callees.reduce((most, callee) => Math.max(most, peaks.get(callee) ?? 0), 0);
    emitter.temporaryFloor = emitter.temporaryTop = emitter.temporaryPeak = floor;
    emitter.cycle = new Set(component.isCycle ? component.routines : []);
    for (const routine of component.routines) {
      functions.push(emitter.assembler.pc * 2 + Number(routine.recursive));
      emitRoutine(emitter, routine);
    }
    peaks.set(component, emitter.temporaryPeak);
  }

  const frame = emitter.finishFrame();
  checkSize(emitter.assembler, frame.registers + frame.constants.length);
  const code = Int32Array.from(emitter.assembler.code);
  threadJumps(code);
  const setup = isNothing(tree.setup.body) ? undefined : tree.setup;
  const roots = [setup, tree.main, ...tree.entries.map((entry) => entry.routine), ...tree.references.values()];
  const indexOf = (routine: Routine | undefined) => (routine && emitter.functions.get(routine)) ?? NO_FUNCTION;
  const unit = { frame, code, functions: Int32Array.from(functions), roots: Int32Array.from(roots, indexOf) };
  return { unit: { ...unit, ...emitter.data.finish() }, picks: emitter.data.picks };
}

export function generateBytecode(resolved: Tree, options: { optimize: boolean; strip: boolean }): Uint8Array {
  const tree = copyTree(resolved);
  const numbering = new Numbering(tree);
  const { unit: fast, picks } = generateUnit(options.optimize ? optimize(tree) : tree, numbering);
  if (options.strip) return writeBytecode({ manifest: numbering.manifest(), fast });

  const notes = new Notes();
  const { unit: plain } = generateUnit(tree, numbering, notes);
  const side = { plain, ...notes.finish(), picks: packVarints(picks) };
  return writeBytecode({ manifest: numbering.manifest(), fast, side });
}
