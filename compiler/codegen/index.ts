/** Lowers the resolved tree to a `.glbc` file. */
import { type Manifest, NO_FUNCTION, type StoredUnit } from "../../bytecode/format.js";
import { MAX_OPERAND, nextInstruction, OPCODES } from "../../bytecode/opcodes.js";
import { packVarints } from "../../bytecode/varints.js";
import { align, writeBytecode } from "../../bytecode/writer.js";
import { CompileError } from "../errors.js";
import { linkLibrary } from "../library/link.js";
import { type Goal, optimizeInPlace } from "../passes/index.js";
import { isNothing } from "../tree/build.js";
import { borrowRoutines, type Component, components, routinesIn } from "../tree/calls.js";
import type { Routine, Tree } from "../tree/nodes.js";
import { Emitter } from "./emitter.js";
import { Numbering, startsOf } from "./manifest.js";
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

function checkSize({ code }: { code: Int32Array }, registers: number): void {
  if (Math.max(code.length, registers) <= MAX_OPERAND) return;
  const message = `the program needs more than ${MAX_OPERAND} words of bytecode`;
  throw new CompileError([{ code: "PROGRAM_SIZE_LIMIT", severity: "error", message }]);
}

interface Generated {
  unit: StoredUnit;
  picks: Int32Array;
}

function generateUnit(tree: Tree, ordered: Component[], numbering: Numbering, notes?: Notes): Generated {
  const indexes = new Map<Routine, number>();
  for (const routine of routinesIn(ordered)) indexes.set(routine, indexes.size);
  const emitter = new Emitter(numbering, indexes, notes);
  const noCycle = new Set<Routine>();
  const functions: number[] = [];
  const peaks = new Map<Component, number>();
  for (const component of ordered) {
    // A routine's temporaries lie above those of everything that it calls.
    const floor = component.callees.reduce((most, callee) => Math.max(most, peaks.get(callee) ?? 0), 0);
    emitter.temporaryFloor = emitter.temporaryTop = emitter.temporaryPeak = floor;
    emitter.cycle = component.isCycle ? new Set(component.routines) : noCycle;
    for (const routine of component.routines) {
      functions.push(emitter.assembler.pc * 2 + Number(routine.recursive));
      emitRoutine(emitter, routine);
    }
    if (emitter.temporaryPeak > 0) peaks.set(component, emitter.temporaryPeak);
  }

  const frame = emitter.finishFrame();
  checkSize(emitter.assembler, frame.registers + frame.constants.length);
  const { code } = emitter.assembler;
  threadJumps(code);
  const setup = isNothing(tree.setup.body) ? undefined : tree.setup;
  const roots = [setup, tree.main, ...tree.entries.map((entry) => entry.routine), ...tree.references.values()];
  for (const { available } of startsOf(tree)) if (typeof available === "object") roots.push(available);
  const indexOf = (routine: Routine | undefined) => (routine && emitter.functions.get(routine)) ?? NO_FUNCTION;
  const unit = { frame, code, functions: new Int32Array(functions), roots: new Int32Array(roots.map(indexOf)) };
  return { unit: { ...unit, ...emitter.data.finish() }, picks: emitter.data.picks.view() };
}

/**
 * The smallest of these fast units that adds nothing to the first, with its picks or without. Stripping has no say in
 * the choice, so that it never changes a seed's text.
 */
function smallestOf(candidates: Generated[], manifest: Manifest): Generated {
  const sized = candidates.map((candidate) => {
    const stripped = writeBytecode({ manifest, fast: candidate.unit }).length;
    return { candidate, stripped, whole: stripped + align(packVarints(candidate.picks).length) };
  });
  const allowed = sized.filter(({ whole }) => whole <= sized[0].whole);
  return allowed.reduce((best, next) => (next.stripped <= best.stripped ? next : best)).candidate;
}

export function generateBytecode(tree: Tree, options: { optimize: boolean | "size"; strip: boolean }): Uint8Array {
  const ordered = components(tree);
  const numbering = new Numbering(tree, routinesIn(ordered, "computing"));
  const generate = (goal?: Goal, notes?: Notes): Generated =>
    borrowRoutines(ordered, () =>
      generateUnit(tree, linkLibrary(tree, goal ? optimizeInPlace(tree, ordered, goal) : ordered), numbering, notes),
    );
  // What a rewrite saves shows only in the file: a folded text may be long, and inlining may leave a routine unused.
  const { unit: fast, picks } =
    options.optimize === "size"
      ? smallestOf([generate(), generate("size"), generate("speed")], numbering.manifest())
      : generate(options.optimize ? "speed" : undefined);
  if (options.strip) return writeBytecode({ manifest: numbering.manifest(), fast });

  const notes = new Notes();
  const { unit: plain } = generate(undefined, notes);
  const side = { plain, ...notes.finish(), picks: packVarints(picks) };
  return writeBytecode({ manifest: numbering.manifest(), fast, side });
}
