/**
 * Proves in one pass that code is safe to run: every operand is in range, regions nest, and jumps go forward to the
 * start of an instruction. Only calls and loops can then repeat work, and both count steps.
 */
import { check, type Manifest, NO_FUNCTION, Root, TableKind } from "./format.js";
import {
  BY_CODE,
  decode,
  eachOperand,
  type Instruction,
  listAt,
  MAX_OPERAND,
  nextInstruction,
  type Operand,
  type Region,
} from "./opcodes.js";
import { functionStart, isRecursive, type Unit } from "./unit.js";

const BAD_LAYOUT = "its sections disagree";

export function verifyManifest({ variables, parameters = [], decks, domains }: Manifest, fileSize: number): void {
  for (const [i, { lifetime, type }] of variables.entries()) {
    check(lifetime === "sample" || variables[i - 1]?.lifetime !== "sample", BAD_LAYOUT);
    check(typeof type !== "number" || type < domains.length, BAD_LAYOUT);
  }
  for (const { register, type } of parameters)
    check(variables[register]?.lifetime === "input" && (typeof type !== "number" || type < domains.length), BAD_LAYOUT);
  let cards = 0;
  for (const [i, { size, count = 0, options }] of decks.entries()) {
    check(count <= MAX_OPERAND, BAD_LAYOUT);
    check(!options || (options.length === size && (i === 0 || decks[i - 1].options)), BAD_LAYOUT);
    cards += size;
  }
  // Each option of a real deck takes room in the file, so a small file cannot claim much memory.
  check(cards <= fileSize, BAD_LAYOUT);
}

interface OpenRegion {
  kind: Region | "function";
  start: number;
  /** The start of the innermost region that is no loop, which no jump may leave. */
  fence: number;
}

function isInRange(unit: Unit, manifest: Manifest, labels: number, kind: Operand, value: number): boolean {
  const { registers, constants, callables, looseStrings } = unit.frame;
  switch (kind) {
    case "source":
      return value < registers + constants.length;
    case "result":
      return value < registers && manifest.variables[value]?.lifetime !== "input";
    case "target":
    case "head":
      return value < unit.code.length;
    case "string":
      return value < looseStrings;
    case "function":
      return value < unit.functions.length;
    case "deck":
      return value < manifest.decks.length;
    case "label":
      return value < labels;
    case "table":
      return value < unit.tables.length;
    case "texts":
    case "numbers":
    case "rows":
      return unit.tables[value]?.kind === TableKind[kind];
    default:
      return callables[value]?.role === kind;
  }
}

/** The rules that tie one operand to another. */
function operandsAgree(instruction: Instruction, unit: Unit, manifest: Manifest, caller: number): boolean {
  const { opcode, operands, list } = instruction;
  switch (opcode.name) {
    case "Call":
      // So every cycle of calls counts towards the depth limit.
      return operands[0] < caller || isRecursive(unit, operands[0]);
    case "Switch":
      return unit.tables[operands[0]].count === list.length;
    case "Deal": {
      const { count, weights, aliases } = unit.tables[operands[2]];
      return count === manifest.decks[operands[1]].size && (weights >= 0 || aliases < 0);
    }
    case "DealWeighted":
      return list.length === manifest.decks[operands[1]].size;
    case "Available":
      return list.length === 0 || list.length === manifest.decks[operands[1]].size;
    default:
      return true;
  }
}

function verifyFunction(unit: Unit, manifest: Manifest, labels: number, index: number): void {
  const { code } = unit;
  const start = functionStart(unit, index);
  const end = functionStart(unit, index + 1);
  check(end <= code.length, "a function is misplaced");
  const regions: OpenRegion[] = [];
  let region: OpenRegion = { kind: "function", start: -1, fence: -1 };
  /** For each target still ahead, the first jump to it. */
  const jumps = new Map<number, { from: number; fence: number }>();
  let hasReturned = false;

  for (let pc = start; pc < end; pc = nextInstruction(code, pc)) {
    const jump = jumps.get(pc);
    if (jump) {
      // A loop's head jumps from outside it.
      check(jump.from > region.start && jump.fence === region.fence, "a jump crosses the edge of a region");
      jumps.delete(pc);
    }

    const opcode = BY_CODE[code[pc] & 0xff];
    check(opcode, "it has an unknown instruction");
    check((!opcode.list || code[listAt(opcode, pc)] >= 0) && nextInstruction(code, pc) <= end, "an instruction is cut");
    const instruction = decode(code, pc);
    eachOperand(instruction, (kind, value) => {
      check(value >= 0 && isInRange(unit, manifest, labels, kind, value), "an operand is out of range");
      if (kind === "head") check(value === region.start, "a loop ends at the wrong head");
      if (kind !== "target") return;
      const first = jumps.get(value) ?? { from: pc, fence: region.fence };
      check(value > pc && first.fence === region.fence, "a jump goes backwards or out of its region");
      jumps.set(value, first);
    });
    check(operandsAgree(instruction, unit, manifest, index), "an instruction's operands disagree");

    if (opcode.closes) {
      check(region.kind === opcode.closes, "its regions do not nest");
      region = regions.pop() as OpenRegion;
    }
    if (opcode.opens) {
      regions.push(region);
      region = { kind: opcode.opens, start: pc, fence: opcode.opens === "loop" ? region.fence : pc };
    }
    hasReturned = opcode.name === "Return";
    check(!hasReturned || region.fence < 0, "a function returns from inside a region");
  }
  check(hasReturned && regions.length === 0 && jumps.size === 0, "a function does not end properly");
}

export function verifyCode(unit: Unit, manifest: Manifest, labels: number): void {
  const { frame, code, functions, roots } = unit;
  const { variables, entries, references, available = [] } = manifest;
  check(code.length <= MAX_OPERAND, BAD_LAYOUT);
  check(frame.registers >= variables.length && frame.registers <= variables.length + code.length, BAD_LAYOUT);
  let rootCount = Root.entries + entries.length + references.length;
  for (const count of available) check(count >= 0 || -count === rootCount++, BAD_LAYOUT);
  check(roots.length === rootCount, BAD_LAYOUT);
  for (let i = 0; i < roots.length; i++) {
    const lowest = i < Root.entries + entries.length ? NO_FUNCTION : 0;
    check(roots[i] >= lowest && roots[i] < functions.length, BAD_LAYOUT);
  }
  check(functionStart(unit, 0) === 0, BAD_LAYOUT);
  for (let i = 0; i < functions.length; i++) verifyFunction(unit, manifest, labels, i);
}
