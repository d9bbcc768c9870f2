/** What each instruction reads and writes, and which regions it stands in. */
import { NO_FUNCTION, Root } from "../../bytecode/format.js";
import { decode, eachOperand, type Instruction, listAt, OPCODES, type OpName } from "../../bytecode/opcodes.js";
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
  name: OpName;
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
}

const PRINTING = new Set<OpName>(["Text", "PickText", "PickRow", "Print", "TextAt", "Filter", "EndTry"]);
const WEIGHING = new Set<OpName>(["Weigh", "DealWeighted", "RandomInt"]);
const FAILING = new Set<OpName>(["Repeat", "Weigh", "DealWeighted", "Builtin", "Update", "Host", "Generate"]);
const TOTAL = new Set<OpName>(["Equal", "NotEqual", "Not", "Truthy"]);
const TABLES = new Set(["table", "texts", "numbers", "rows"]);

/** The slots that hold the registers of a `Save`, in the order of its list. */
const savedSlots = ({ opcode, pc, list }: Line): number[] =>
  Array.from(list, (_, i) => savedSlot(listAt(opcode, pc) + 1 + i));

function describe(unit: Executable, instruction: Instruction, open: Region | undefined): Line {
  const { opcode, operands } = instruction;
  const { name } = opcode;
  const isTracked = (kind: string | undefined) => kind === "text" || kind === "try" || kind === "save";
  const region = isTracked(opcode.closes) ? open?.outer : open;
  const depth = region?.depth ?? 0;
  const reads: number[] = [];
  const writes: number[] = [];
  eachOperand(instruction, (kind, value) => {
    if (kind === "source" && value < unit.frame.registers) reads.push(value);
    if (kind === "result" && !opcode.opens) writes.push(value);
  });
  const changed = name.startsWith("Deal")
    ? deckSlot(operands[1])
    : name === "Update" || name === "Repeat"
      ? operands[0]
      : -1;
  if (changed >= 0) reads.push(changed);
  if (changed >= 0 && name !== "Update") writes.push(changed);
  if (name === "Begin" || name === "Try") writes.push(textSlot(depth + 1));
  if (opcode.closes === "text" || opcode.closes === "try") reads.push(textSlot(depth + 1));
  const draws =
    WEIGHING.has(name) ||
    (name !== "TextAt" && opcode.operands.some((kind) => TABLES.has(kind))) ||
    (name === "Builtin" && unit.builtins[operands[1]].random === true);
  const canFail = FAILING.has(name) || (opcode.builtin !== undefined && !TOTAL.has(name));
  const prints = PRINTING.has(name);
  // Spelled out, since a spread is many times slower here.
  const { pc, next, list } = instruction;
  const text = textSlot(depth);
  return { pc, next, opcode, operands, list, name, region, text, reads, writes, prints, draws, canFail };
}

/** For `Save` and `Restore`, which copy each member of `reads` to the same member of `writes`. */
function pairUp(line: Line, open: Region | undefined): void {
  if (line.name === "Save") [line.reads, line.writes] = [[...line.list], savedSlots(line)];
  if (line.name === "Restore" && open) [line.reads, line.writes] = [open.opener.writes, open.opener.reads];
}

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
        for (const slot of line.name === "Try" ? [line.operands[0]] : line.writes)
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
      pairUp(line, open);
      open = line.region;
      if (line.name === "Begin" || line.name === "Try" || line.name === "Save")
        open = { opener: line, outer: open, depth: (open?.depth ?? 0) + Number(line.name !== "Save") };
      lines.push(line);
      this.lines.set(pc, line);
      pc = line.next;
    }
    this.functions.set(index, lines);
    return lines;
  }

  callees({ name, operands }: Line): number[] {
    if (name !== "Generate") return name === "Call" ? [operands[0]] : [];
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

/** Whether a sample from the entry might call the host. What the budget cannot settle is taken to. */
export function reachesHost({ hasHost, unit, entry, budget: steps }: Subject): boolean {
  if (!hasHost) return false;
  const budget = new Budget(steps);
  const { lines } = new Outline(unit, entry.root, budget);
  return budget.isSpent || [...lines.values()].some(({ name }) => name === "Host");
}
