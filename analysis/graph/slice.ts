/**
 * Finds the instructions and the slots that can change which decisions a run makes. All else is left out of the graph,
 * so that `$p = #name` costs nothing unless `$p` is tested, and runs that differ only in the rest become one.
 */
import { eachOperand, operandOf } from "../../bytecode/opcodes.js";
import { functionStart, isRecursive } from "../../bytecode/unit.js";
import type { Budget } from "../subject.js";
import { isOpenLoop, type Line, type Outline } from "./outline.js";
import { has, NO_SLOTS, type Slots, textSlot, union, without } from "./slots.js";

/** Stands for every `Return` of a function. */
export const EXIT = -1;

/** One function, for callers that want the same of it. */
export class Slice {
  /** What some caller needs of the slots that it can write, and its text if that matters. */
  results: Slots;
  /** For each instruction that matters, the slots that matter just before it. */
  readonly needs = new Map<number, Slots>();
  /** For each instruction, the first at or after it that matters. */
  readonly hops = new Map<number, number>();
  readonly callers = new Set<Slice>();

  constructor(
    readonly index: number,
    readonly start: number,
    keepsText: boolean,
    /** Whether a caller cares that it fails. */
    readonly isGuarded: boolean,
  ) {
    this.results = keepsText ? [textSlot(0)] : NO_SLOTS;
  }

  hop(pc: number): number {
    return this.hops.get(pc) ?? EXIT;
  }

  /** The slots that matter when the run is at `pc`. */
  neededAt(pc: number): Slots {
    const hop = pc === EXIT ? EXIT : this.hop(pc);
    return hop === EXIT ? this.results : (this.needs.get(hop) as Slots);
  }
}

/** The `Try` of the same function that catches a fault of this instruction. */
export function tryAround(line: Line): Line | undefined {
  let { region } = line;
  while (region && region.opener.opcode.opens !== "try") region = region.outer;
  return region?.opener;
}

function successors(line: Line): number[] {
  const { flow, opens } = line.opcode;
  const found = flow === "jump" ? [] : [line.next];
  if (opens !== "try") eachOperand(line, (kind, pc) => kind === "target" && found.push(pc));
  return found;
}

export class Slices {
  readonly sample: Slice;
  /** The decks for which it matters which cards were dealt, and not only how many. */
  readonly openDecks = new Set<number>();
  private readonly known = new Map<number, Slice>();
  private readonly stale = new Set<Slice>();

  /** With `wantsOutcome`, the sample's text and its failure matter too. */
  constructor(
    private readonly outline: Outline,
    wantsOutcome: boolean,
    private readonly budget: Budget,
  ) {
    this.sample = this.sliceOf(outline.sample, wantsOutcome, wantsOutcome);
    for (const slice of this.stale) {
      if (budget.isSpent) break;
      this.stale.delete(slice);
      this.refine(slice);
    }
  }

  private sliceOf(index: number, keepsText: boolean, isGuarded: boolean): Slice {
    const key = index * 4 + Number(keepsText) * 2 + Number(isGuarded);
    let slice = this.known.get(key);
    if (!slice) {
      slice = new Slice(index, functionStart(this.outline.unit, index), keepsText, isGuarded);
      this.known.set(key, slice);
      this.stale.add(slice);
    }
    return slice;
  }

  /** The slice of function `index` that a call needs. */
  callee(caller: Slice, line: Line, index: number): Slice {
    const keepsText = has(caller.neededAt(line.next), line.text);
    return this.sliceOf(index, keepsText, caller.isGuarded || tryAround(line) !== undefined);
  }

  /** One backward pass. What matters only ever grows, so the passes end. */
  private refine(slice: Slice): void {
    const { needs, hops } = slice;
    const lines = this.outline.functions.get(slice.index) as Line[];
    const [firstHop, firstNeeds] = [slice.hop(slice.start), slice.neededAt(slice.start).length];
    const isFirstPass = hops.size === 0;
    for (let i = lines.length - 1; i >= 0; i--) {
      const line = lines[i];
      const { pc, opcode } = line;
      if (opcode.flow === "return") continue;
      if (opcode.closes === "loop") {
        const head = this.outline.lines.get(line.operands[0]) as Line;
        if (isOpenLoop(head) && !needs.has(head.pc)) needs.set(head.pc, NO_SLOTS);
        hops.set(pc, needs.has(head.pc) ? head.pc : slice.hop(operandOf(head, "target") as number));
        continue;
      }
      const targets = successors(line);
      const needed = this.neededBefore(slice, line, targets);
      hops.set(pc, needed ? pc : slice.hop(targets[0]));
      if (!needed) continue;
      const earlier = needs.get(pc);
      needs.set(pc, earlier ? union(earlier, needed) : needed);
      if (opcode.opens === "loop" && needs.get(pc) !== earlier) this.stale.add(slice);
    }
    const isChanged = firstHop !== slice.hop(slice.start) || firstNeeds !== slice.neededAt(slice.start).length;
    if (isChanged || isFirstPass) for (const caller of slice.callers) this.stale.add(caller);
  }

  /** What matters if the instruction fails, or nothing if that ends the run unseen. */
  private neededOnFault(slice: Slice, line: Line): Slots | undefined {
    const guard = tryAround(line);
    if (!guard && !slice.isGuarded) return undefined;
    let needed = guard
      ? without(slice.neededAt(guard.operands[1]), [guard.operands[0]])
      : without(slice.results, [textSlot(0)]);
    for (let { region } = line; region && region.opener !== guard; region = region.outer) {
      const { isCopy, reads, writes } = region.opener;
      if (isCopy)
        needed = union(
          needed,
          writes.filter((_, i) => has(needed, reads[i])),
        );
    }
    return needed;
  }

  private isFaultSeen(slice: Slice, line: Line): boolean {
    const guard = tryAround(line);
    if (!guard) return slice.isGuarded;
    const [error, handler] = guard.operands;
    return slice.hop(handler) !== slice.hop(line.next) || has(slice.neededAt(handler), error);
  }

  /** Gives nothing for an instruction that does not matter. */
  private neededBefore(slice: Slice, line: Line, targets: number[]): Slots | undefined {
    const { opcode, reads, writes } = line;
    let after = slice.neededAt(targets[0]);
    let forks = false;
    for (const target of targets) {
      after = union(after, slice.neededAt(target));
      forks ||= slice.hop(target) !== slice.hop(targets[0]);
    }
    this.budget.spend(2 + after.length / 2);
    if (opcode.flow === "call") return this.neededForCall(slice, line, after);

    const isUsed = writes.some((slot) => has(after, slot)) || (line.prints && has(after, line.text));
    const matters = isUsed || forks || line.draws || slice.needs.has(line.pc);
    if (!matters && !(line.canFail && this.isFaultSeen(slice, line))) return undefined;
    const deck = operandOf(line, "deck");
    // With weights from the run, the cards that are left decide how many can be drawn.
    if (deck !== undefined && (line.list.length > 0 || (line.draws && has(after, line.operands[0]))))
      this.openDecks.add(deck);
    const read = line.isCopy ? reads.filter((_, i) => has(after, writes[i])) : reads;
    const onFault = (line.canFail && this.neededOnFault(slice, line)) || NO_SLOTS;
    return union(union(without(after, writes), read), onFault);
  }

  private neededForCall(slice: Slice, line: Line, after: Slots): Slots | undefined {
    const { outline } = this;
    const onFault = this.neededOnFault(slice, line) ?? NO_SLOTS;
    const later = union(after, onFault);
    let needed = operandOf(line, "function") === undefined ? union(later, line.reads) : undefined;
    for (const index of outline.callees(line)) {
      const callee = this.callee(slice, line, index);
      const written = later.filter((slot) => outline.canWrite(index, slot));
      const results = union(callee.results, written);
      callee.callers.add(slice);
      if (results !== callee.results) this.stale.add(callee);
      callee.results = results;
      // A recursion that decides nothing may still never end.
      const matters = callee.hop(callee.start) !== EXIT || isRecursive(outline.unit, index);
      if (!matters && !needed) continue;
      const read = callee.neededAt(callee.start).filter((slot) => slot >= 0);
      needed = union(needed ?? without(later, written), read);
    }
    return needed;
  }
}
