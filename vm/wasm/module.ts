/** Builds the WebAssembly module for one entry. What would strain WebAssembly's own limits stays with the VM. */
import { NO_FUNCTION, Root } from "../../bytecode/format.js";
import type { Instruction, Region } from "../../bytecode/opcodes.js";
import { functionStart, isRecursive } from "../../bytecode/unit.js";
import type { Executable } from "../engine/executable.js";
import type { Frames } from "../engine/framing.js";
import { CallPlan, calleesOf } from "./call-plan.js";
import { assemble, encodeModule, Type, type WasmFunction } from "./encoder.js";
import { LOCAL_TYPES, MARKS, OUT, S0, S1, SAVED } from "./instructions.js";
import { Procedures } from "./procedures.js";
import { FIRST_FUNCTION, IMPORTS, STATE_TYPES, type Target, WRAPPERS } from "./runtime.js";
import { sampleLoop } from "./sample-loop.js";
import { Registers } from "./short-cuts/registers.js";
import { TextWriter } from "./text.js";
import { instructionsOf, type Tools, translate } from "./translator.js";

/** In words of bytecode. Beyond these, compiling costs more than it is likely to repay. */
const LARGEST_FUNCTION = 8_000;
const LARGEST_MODULE = 150_000;

/** What a function, and each call in it, takes of the module's budget besides its words: both become much code. */
const FUNCTION_COST = 48;
const CALL_COST = 8;

/** The most WebAssembly frames open at once, and the longest chain of calls that are not recursive. */
const MOST_FRAMES = 800;
const LONGEST_CHAIN = 32;

const needsMark = (region: Region | undefined): boolean => region === "text" || region === "try";

function sizeOf(program: Executable, instructions: Instruction[]): number {
  let size = 0;
  let marks = 0;
  for (const { opcode, operands, pc, next } of instructions) {
    size += opcode.name === "PickRow" ? program.tables[operands[0]].width : next - pc;
    marks += Number(needsMark(opcode.opens)) - Number(needsMark(opcode.closes));
    if (marks > MARKS.length) return Infinity;
  }
  return size;
}

/** The functions to translate, nearest to the roots first, and the longest chain among them. */
function chooseFunctions(program: Executable, roots: number[]): [Map<number, Instruction[]>, number] {
  const chosen = new Map<number, Instruction[]>();
  const reached = new Set(roots);
  let budget = LARGEST_MODULE;
  for (const index of reached) {
    if (budget < FUNCTION_COST) break;
    if (functionStart(program, index + 1) - functionStart(program, index) > LARGEST_FUNCTION) continue;
    const instructions = instructionsOf(program, index);
    const size = sizeOf(program, instructions);
    const callees = calleesOf(instructions);
    const cost = size + FUNCTION_COST + CALL_COST * callees.length;
    if (size > LARGEST_FUNCTION || cost > budget) continue;
    budget -= cost;
    chosen.set(index, instructions);
    for (const callee of callees) reached.add(callee);
  }

  const chains = new Map<number, number>();
  let longest = 1;
  for (const [index, instructions] of [...chosen].sort(([one], [other]) => one - other)) {
    const below = calleesOf(instructions).map((callee) =>
      isRecursive(program, callee) ? 0 : (chains.get(callee) ?? 0),
    );
    const chain = 1 + Math.max(0, ...below);
    if (chain > LONGEST_CHAIN) chosen.delete(index);
    else chains.set(index, chain);
    longest = Math.max(longest, chain);
  }
  return [chosen, longest];
}

export interface Translation {
  bytes: Uint8Array<ArrayBuffer>;
  /** How deep recursion may go before the VM takes over. */
  nativeDepth: number;
}

/** Gives nothing when the entry itself is best left to the VM. */
export function translateEntry(target: Target, entry: number, frames: Frames): Translation | undefined {
  const roots = [target.program.roots[Root.setup], entry].filter((index) => index !== NO_FUNCTION);
  const [chosen, longestChain] = chooseFunctions(target.program, roots);
  if (!chosen.has(entry) || !roots.every((index) => chosen.has(index))) return undefined;

  const nativeDepth = Math.floor(MOST_FRAMES / longestChain);
  // A call with too little room for its bound goes to the VM, so only a bound well within the most is of use.
  const plan = new CallPlan(target.program, chosen, nativeDepth / 2);
  const nativeCallees = (index: number) => plan.calleesOf(chosen.get(index) ?? []).filter((each) => chosen.has(each));
  const reached = new Set(roots.flatMap(nativeCallees));
  for (const index of reached) for (const callee of nativeCallees(index)) reached.add(callee);
  const called = [...reached];
  const native = new Map(called.map((index, i) => [index, FIRST_FUNCTION + i]));
  const procedures = new Procedures(target, FIRST_FUNCTION + called.length);
  const tools: Tools = { ...target, text: new TextWriter(target), registers: new Registers(procedures), native, plan };
  const bodyOf = (index: number, hasRoom: boolean) => translate(tools, chosen.get(index) ?? [], hasRoom);
  const localsOf = (first: number, indexes: number[]) => {
    const saves = indexes.some((index) => chosen.get(index)?.some(({ opcode }) => opcode.opens === "save"));
    return [
      ...LOCAL_TYPES.slice(first),
      ...(saves ? SAVED.flatMap(({ tag, payload }) => [tag.type, payload.type]) : []),
    ];
  };

  const functions = called.map(
    (index): WasmFunction => ({
      parameters: STATE_TYPES,
      results: STATE_TYPES,
      locals: localsOf(STATE_TYPES.length, [index]),
      // Assembling each function at once lets its nest die young, which spares the collector most of its work.
      body: assemble(bodyOf(index, plan.depths.has(index)), OUT, S0, S1),
    }),
  );
  const body = sampleLoop(
    target,
    frames,
    roots.map((index) => bodyOf(index, false)),
  );
  const run = { parameters: [Type.i32], results: [Type.i32], locals: localsOf(1, roots), body };
  const bytes = encodeModule(IMPORTS, [...WRAPPERS, ...functions, ...procedures.finish(), run]);
  return { bytes, nativeDepth };
}
