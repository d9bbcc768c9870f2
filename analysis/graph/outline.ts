/** What each instruction reads and writes, and which regions it stands in. It all comes from the opcode table. */
import { NO_FUNCTION, Root } from "../../bytecode/format.js";
import { decode, eachOperand, type Instruction, listAt, may, OPCODES, operandOf } from "../../bytecode/opcodes.js";
import { functionStart } from "../../bytecode/unit.js";
import type { Executable } from "../../vm/engine/executable.js";
import { Budget, type Subject } from "../subject.js";
import { deckSlot, savedSlot, textSlot } from "./slots.js";

/** A `Begin`, `Try` or `Save` that is open. */
export interface Region {
  opener: Line;
  outer?: Region;
  depth: number;
}

export interface Line extends Instruction {
  region?: Region;
  /** The slot that its output goes to. */
  text: number;
  reads: number[];
  writes: number[];
  /** Whether it adds to `text`. */
  prints: boolean;
  draws: boolean;
  /** Whether it can fail, other than by a limit. */
  canFail: boolean;
  /** Whether it only copies each member of `reads` to the same member of `writes`, as `Save` and `Restore` do. */
  isCopy: boolean;
}

/** The slots that hold the registers of a `Save`, in the order of its list. */
const savedSlots = ({ opcode, pc, list }: Instruction): number[] =>
  Array.from(list, (_, i) => savedSlot(listAt(opcode, pc) + 1 + i));

const isTracked = (kind: string | undefined): boolean => kind === "text" || kind === "try" || kind === "save";

function describe(unit: Executable, instruction: Instruction, open: Region | undefined): Line {
  const { pc, next, opcode, operands, list } = instruction;
  const { opens, closes } = opcode;
  const region = isTracked(closes) ? open?.outer : open;
  const depth = region?.depth ?? 0;
  let reads: number[] = [];
  let writes: number[] = [];
  let draws = may(opcode, "draw");
  eachOperand(instruction, (kind, value) => {
    // A `Try` writes its result only when it catches a fault.
    if (kind === "result" && opens !== "try") writes.push(value);
    else if (kind === "deck") writes.push(deckSlot(value));
    else if (kind === "builtin") draws ||= unit.builtins[value].random === true;
    if (kind === "source" ? value < unit.frame.registers : kind === "result" && (opcode.updates || !opcode.may))
      reads.push(value);
    else if (kind === "deck") reads.push(deckSlot(value));
  });
  if (opens === "text" || opens === "try") writes.push(textSlot(depth + 1));
  if (closes === "text" || closes === "try") reads.push(textSlot(depth + 1));
  if (opens === "save") [reads, writes] = [[...list], savedSlots(instruction)];
  if (closes === "save" && open) [reads, writes] = [open.opener.writes, open.opener.reads];
  // The text of a `Try` has a slot of its own, and joins the text outside when the region closes.
  const prints = may(opcode, "print") || closes === "try";
  const canFail = may(opcode, "fail");
  const isCopy = (opens ?? closes) === "save";
  const text = textSlot(depth);
  // Spelled out, since a spread is many times slower here.
  return { pc, next, opcode, operands, list, region, text, reads, writes, prints, draws, canFail, isCopy };
}

export const callsHost = ({ opcode }: Line): boolean => opcode.operands.includes("host");

/** Whether it heads a loop that has no count, and so ends only when its body jumps out. */
export const isOpenLoop = ({ opcode }: Instruction): boolean =>
  opcode.opens === "loop" && !opcode.operands.includes("target");

/** The unit with one more function, which runs a whole sample. */
function withSample(unit: Executable, root: number): Executable {
  const calls = [unit.roots[Root.setup], unit.roots[root]].filter((callee) => callee !== NO_FUNCTION);
  const added = [...calls.map((callee) => (callee << 8) | OPCODES.Call.code), OPCODES.Return.code];
  const extend = (words: Int32Array, more: number[]) => {
    const longer = new Int32Array(words.length + more.length);
    longer.set(words);
    longer.set(more, words.length);
    return longer;
  };
  return { ...unit, code: extend(unit.code, added), functions: extend(unit.functions, [unit.code.length * 2]) };
}

export class Outline {
  readonly unit: Executable;
  /** The function that runs the setup and the entry. */
  readonly sample: number;
  /** The instructions of each function that a sample can reach. */
  readonly functions = new Map<number, Line[]>();
  readonly lines = new Map<number, Line>();
  private readonly referred: number[];
  private readonly callers = new Map<number, Set<number>>();
  private readonly directWriters = new Map<number, Set<number>>();
  private readonly writers = new Map<number, Set<number>>();

  constructor(
    unit: Executable,
    root: number,
    private readonly budget: Budget,
  ) {
    this.unit = withSample(unit, root);
    this.sample = unit.functions.length;
    this.referred = [...new Set(unit.references.values())];
    const reached = new Set([this.sample]);
    const note = (sets: Map<number, Set<number>>, key: number, index: number) =>
      sets.set(key, (sets.get(key) ?? new Set<number>()).add(index));
    for (const index of reached) {
      for (const line of this.read(index)) {
        for (const slot of line.opcode.opens === "try" ? [line.operands[0]] : line.writes)
          note(this.directWriters, slot, index);
        if (budget.isSpent) continue;
        for (const callee of this.callees(line)) {
          reached.add(callee);
          note(this.callers, callee, index);
        }
      }
    }
  }

  private read(index: number): Line[] {
    const { unit } = this;
    const lines: Line[] = [];
    let open: Region | undefined;
    for (let pc = functionStart(unit, index); pc < functionStart(unit, index + 1); ) {
      const line = describe(unit, decode(unit.code, pc), open);
      open = line.region;
      if (isTracked(line.opcode.opens))
        open = { opener: line, outer: open, depth: (open?.depth ?? 0) + Number(!line.isCopy) };
      lines.push(line);
      this.lines.set(pc, line);
      pc = line.next;
    }
    this.functions.set(index, lines);
    return lines;
  }

  callees(line: Line): number[] {
    if (line.opcode.flow !== "call") return [];
    const callee = operandOf(line, "function");
    if (callee !== undefined) return [callee];
    this.budget.spend(this.referred.length * 10);
    return this.referred;
  }

  /** Whether a function, or anything that it calls, can change a slot of its caller. */
  canWrite(index: number, slot: number): boolean {
    if (slot < 0) return false;
    let writers = this.writers.get(slot);
    if (!writers) {
      writers = new Set(this.directWriters.get(slot));
      for (const writer of writers) for (const caller of this.callers.get(writer) ?? []) writers.add(caller);
      this.budget.spend(writers.size * 4);
      this.writers.set(slot, writers);
    }
    return writers.has(index);
  }
}

/** The first line that a sample from the entry might run and that passes a test. What the budget cannot settle does. */
function findLine({ unit, entry, budget: steps }: Subject, passes: (line: Line) => boolean): Line | undefined {
  const budget = new Budget(steps);
  const lines = [...new Outline(unit, entry.root, budget).lines.values()];
  return lines.find(passes) ?? (budget.isSpent ? lines[0] : undefined);
}

/** Where a sample might ask for the index of a row, as `row()`, `unique_int` and `at` do. */
export function useOfIndex(subject: Subject): Line | undefined {
  const builtin = subject.unit.frame.callables.findIndex(
    ({ role, name }) => role === "builtin" && name === "sampleIndex",
  );
  return builtin < 0 ? undefined : findLine(subject, (line) => operandOf(line, "builtin") === builtin);
}

/** Whether a sample's decisions alone settle its text, since it asks neither the host nor its index. */
export const followsDecisions = (subject: Subject): boolean =>
  !(subject.hasHost && findLine(subject, callsHost)) && !useOfIndex(subject);
