/**
 * Explores the states that a sample can pass through, each once. A function is explored once for each state that it is
 * called in, so the graph is a grammar whose sentences are the program's ways, and recursion is a cycle in it.
 */
import { operandOf } from "../../bytecode/opcodes.js";
import { Fault } from "../../runtime-lib/fault.js";
import { errorValue } from "../../vm/engine/step.js";
import type { RunError } from "../../vm/errors.js";
import { Budget, type Subject } from "../subject.js";
import { type Content, type Draw, Effects, keyOf, Probe, type State } from "./effects.js";
import { callsHost, isOpenLoop, type Line, Outline } from "./outline.js";
import { EXIT, type Slice, Slices, tryAround } from "./slice.js";
import { has, NO_SLOTS, type Slots, textSlot } from "./slots.js";

/** One function, called in one state. */
export interface Call {
  slice: Slice;
  nodes: Map<string, Node>;
  /** A node with no instruction, and one edge to the first node that has. */
  entry: Node;
  exits: Node[];
  callers: Node[];
}

/** A decision, a call, the head of a loop or an exit, in one state. */
export interface Node {
  id: number;
  call: Call;
  pc: number;
  slots: Slots;
  contents: Content[];
  /** Set on an exit that is a failure. */
  fault?: Fault;
  incoming: Edge[];
}

export interface Edge {
  /** Edges are made in the order of their options. */
  id: number;
  from: Node;
  chance: number;
  /** The decisions that it stands for. */
  ranks: readonly number[];
  /** Or, when above 0, it stands for one decision with this many outcomes that all lead to the same node. */
  fan: number;
  /** Or it stands for a call that ends in this exit. */
  exit?: Node;
}

export interface GraphOptions {
  /** Whether runs that end with different texts or faults have different exits. */
  wantsOutcome?: boolean;
  /** One instruction whose every node is reported, with its decision or else with the only result that it can have. */
  watched?: { pc: number; onDraw(node: Node, draw: Draw | Content): void };
}

/** Costs in steps of the budget. They stand for memory as well as time. */
const NODE_STEPS = 40;
const EDGE_STEPS = 40;
const INSTRUCTION_STEPS = 8;

const NO_RANKS: readonly number[] = [];
const UNSEEN_FAULT = new Fault("", "");

export class Graph {
  readonly nodes: Node[] = [];
  readonly sample: Call;
  readonly budget: Budget;
  /** Why the graph is not whole. Every way that it does hold is a real one. */
  obstacle?: RunError;
  private readonly outline: Outline;
  private readonly slices: Slices;
  private readonly effects: Effects;
  private readonly calls = new Map<string, Call>();
  private readonly functionsByStart = new Map<number, number>();
  private readonly workAt = new Map<number, number>();
  private edgeCount = 0;

  constructor(
    readonly subject: Subject,
    private readonly options: GraphOptions = {},
  ) {
    // The program's own size is paid for already, so that a long but simple one never runs out.
    this.budget = new Budget(subject.budget + subject.unit.code.length * 4 * (NODE_STEPS + EDGE_STEPS));
    this.outline = new Outline(subject.unit, subject.entry.root, this.budget);
    this.slices = new Slices(this.outline, options.wantsOutcome ?? false, this.budget);
    this.effects = new Effects(subject);
    for (const [index, [{ pc }]] of this.outline.functions) this.functionsByStart.set(pc, index);
    this.sample = this.callOf(this.slices.sample, new Map(subject.state.values.entries()));
    for (let next = 0; next < this.nodes.length && !this.budget.isSpent; next++) this.expand(this.nodes[next]);
    if (this.budget.isSpent) this.obstacle ??= this.tooLarge();
  }

  /** Blames the instruction that took the most work. */
  tooLarge(pc = this.busiest()): RunError {
    const line = this.outline.lines.get(pc);
    const caller = this.libraryCallAround(pc);
    const message = `this ${caller ? "function" : line ? this.nameOf(line) : "program"} leads to too many different states to follow exactly`;
    const hint =
      "a value that a condition, a weight or a count depends on is followed one by one; a larger budget may do";
    return this.subject.errorAt(caller?.pc ?? pc, "UNCOUNTABLE", message, hint);
  }

  /** The author's call that led to an instruction, if that is one of the compiler's library. */
  private libraryCallAround(pc: number): Node | undefined {
    const isOfLibrary = ({ call }: Node) =>
      call !== this.sample &&
      !this.outline.functions.get(call.slice.index)?.some((line) => this.subject.hasPlace(line.pc));
    const inner = this.nodes.find((node) => node.pc === pc);
    let node = inner;
    // A call's first caller is older than the call, so the search ends.
    while (node && isOfLibrary(node)) [node] = node.call.callers;
    return node && node !== inner && this.subject.hasPlace(node.pc) ? node : undefined;
  }

  private busiest(): number {
    return [...this.workAt].reduce((most, place) => (place[1] > most[1] ? place : most), [0, 0])[0];
  }

  /** The construct of the language that an instruction comes from. */
  private nameOf(line: Line): string {
    const { flow, opens, operands, builtin } = line.opcode;
    const callable = this.subject.unit.frame.callables[operandOf(line, "builtin") ?? operandOf(line, "host") ?? -1];
    // A draw from a table is made of these two functions, so their names may stand nowhere in the source.
    const name = callable?.name ?? builtin;
    if (name === "choose" && !callsHost(line)) return "draw from a table or a list";
    if (name === "randint" && !this.subject.hasPlace(line.pc)) return "draw";
    if (callable) return `${callsHost(line) ? callable.args.join(".") : callable.name.replace(/^.*:/, "")}()`;
    if (flow === "call") return "reference";
    if (opens === "loop") return isOpenLoop(line) ? "loop" : "repetition";
    if (operands.includes("deck")) return "#pick";
    return builtin && line.draws ? `${builtin}()` : "choice";
  }

  private refuse(line: Line, reason: string, hint?: string): void {
    if (this.obstacle) return;
    const caller = this.libraryCallAround(line.pc);
    const message = `${caller ? "this function" : this.nameOf(line)} ${reason}`;
    this.obstacle = this.subject.errorAt(caller?.pc ?? line.pc, "UNCOUNTABLE", message, hint);
  }

  private keyFor(start: string, contents: Content[]): string {
    let key = start;
    for (const content of contents) key += ` ${keyOf(content)}`;
    this.budget.spend(key.length / 2 + contents.length * 2);
    return key;
  }

  private addNode(call: Call, pc: number, slots: Slots, contents: Content[], fault?: Fault): Node {
    const node: Node = { id: this.nodes.length, call, pc, slots, contents, fault, incoming: [] };
    this.nodes.push(node);
    this.budget.spend(NODE_STEPS);
    return node;
  }

  private callOf(slice: Slice, state: State): Call {
    const slots = slice.neededAt(slice.start);
    const contents = slots.map((slot) => (slot < 0 ? "" : state.get(slot)));
    const key = this.keyFor(`${slice.index} ${slice.isGuarded} ${has(slice.results, textSlot(0))}`, contents);
    let call = this.calls.get(key);
    if (!call) {
      call = { slice, nodes: new Map(), exits: [], callers: [] } as unknown as Call;
      call.entry = this.addNode(call, slice.start, slots, contents);
      this.calls.set(key, call);
      this.budget.spend(EDGE_STEPS);
    }
    return call;
  }

  private nodeAt(call: Call, pc: number, slots: Slots, state: State, fault?: Fault): Node {
    const contents = slots.map((slot) => state.get(slot));
    const key = this.keyFor(
      fault ? `${fault.code} ${keyOf(fault.message)} ${keyOf(fault.details.value)}` : `${pc}`,
      contents,
    );
    let node = call.nodes.get(key);
    if (!node) {
      node = this.addNode(call, pc, slots, contents, fault);
      call.nodes.set(key, node);
    }
    return node;
  }

  /** Takes a fault to its handler and gives the address, or else gives the exit of the call. */
  private unwind(call: Call, line: Line, state: State, fault: Fault): number | Node {
    const { slice } = call;
    const guard = fault.isLimit || fault === UNSEEN_FAULT ? undefined : tryAround(line);
    for (let { region } = line; region && region.opener !== guard; region = region.outer) {
      const { isCopy, reads, writes } = region.opener;
      if (isCopy) for (const [i, register] of reads.entries()) state.set(register, state.get(writes[i]));
    }
    if (guard) {
      state.set(guard.operands[0], errorValue(fault));
      return guard.operands[1];
    }
    if (slice.isGuarded)
      return this.nodeAt(
        call,
        EXIT,
        slice.results.filter((slot) => slot >= 0),
        state,
        fault,
      );
    // A sample has just one exit then, so that its ways keep the order of their options.
    return this.nodeAt(call, EXIT, NO_SLOTS, state, call === this.sample ? undefined : UNSEEN_FAULT);
  }

  /** Runs on from an instruction's outcome to the next node. */
  private advance(call: Call, last: Line | undefined, outcome: number | Fault, state: State): Node | undefined {
    const { slice } = call;
    let line = last;
    for (let next = outcome; !this.budget.isSpent; next = this.effects.run(line, state)) {
      const resumed = typeof next === "number" ? next : this.unwind(call, line as Line, state, next);
      if (typeof resumed !== "number") return resumed;
      const pc = slice.hop(resumed);
      if (pc === EXIT) return this.nodeAt(call, EXIT, slice.results, state);
      line = this.outline.lines.get(pc) as Line;
      if (line.draws || line.opcode.flow === "call" || isOpenLoop(line))
        return this.nodeAt(call, pc, slice.neededAt(pc), state);
      if (callsHost(line) && this.subject.hasHost) {
        this.refuse(line, "is a function of the host, and what follows depends on its answer");
        break;
      }
      if (line.opcode.opens === "loop") this.blame(pc, EDGE_STEPS * 4);
      this.budget.spend(INSTRUCTION_STEPS + this.weightOf(line, state));
    }
    return undefined;
  }

  /** Long text takes longer to load. */
  private weightOf({ reads }: Line, state: State): number {
    let steps = 0;
    for (const slot of reads) {
      const content = state.get(slot);
      if (typeof content === "string" || Array.isArray(content)) steps += content.length / 16;
      else if (typeof content === "object" && content && "size" in content) steps += content.size / 16;
    }
    return steps;
  }

  private blame(pc: number, steps: number): void {
    this.workAt.set(pc, (this.workAt.get(pc) ?? 0) + steps);
  }

  private connect(from: Node, to: Node | undefined, chance = 1, ranks = NO_RANKS, fan = 0, exit?: Node): void {
    this.budget.spend(EDGE_STEPS);
    if (from.pc < this.subject.unit.code.length) this.blame(from.pc, exit ? EDGE_STEPS / 2 : EDGE_STEPS);
    const edge = { id: this.edgeCount++, from, chance, ranks, fan, exit };
    // Most nodes have one edge, and a push onto an empty array would reserve room for many.
    if (to?.incoming.length === 0) to.incoming = [edge];
    else to?.incoming.push(edge);
  }

  private expand(node: Node): void {
    const { call, pc } = node;
    if (pc === EXIT) {
      call.exits.push(node);
      for (const caller of call.callers) this.resume(caller, node);
      return;
    }
    const line = this.outline.lines.get(pc) as Line;
    if (node === call.entry) this.connect(node, this.advance(call, undefined, pc, stateOf(node)));
    else if (line.opcode.flow === "call") this.enter(node, line);
    else if (line.draws) this.decide(node, line);
    else this.connect(node, this.advance(call, line, line.next, stateOf(node)));
  }

  private enter(node: Node, line: Line): void {
    const state = stateOf(node);
    let index = operandOf(line, "function");
    if (index === undefined) {
      const start = this.effects.run(line, state);
      if (start instanceof Fault) {
        this.connect(node, this.advance(node.call, line, start, state));
        return;
      }
      index = this.functionsByStart.get(start) as number;
    }
    const callee = this.callOf(this.slices.callee(node.call.slice, line, index), state);
    callee.callers.push(node);
    for (const exit of callee.exits) this.resume(node, exit);
  }

  private resume(caller: Node, exit: Node): void {
    if (this.budget.isSpent) return;
    const line = this.outline.lines.get(caller.pc) as Line;
    const state = stateOf(caller);
    for (const [i, slot] of exit.slots.entries()) {
      if (slot >= 0) state.set(slot, exit.contents[i]);
      else state.set(line.text, `${state.get(line.text)}${exit.contents[i]}`);
    }
    this.connect(caller, this.advance(caller.call, line, exit.fault ?? line.next, state), 1, NO_RANKS, 0, exit);
  }

  /** Whether nothing that matters depends on how a decision falls. */
  private isIndifferent({ slice }: Call, line: Line): boolean {
    const { opcode, list, next, writes } = line;
    // Such an instruction may draw again, or fail, after only some outcomes.
    if (!opcode.may || opcode.operands.includes("rows")) return false;
    if (opcode.list === "target" && list.some((target) => slice.hop(target) !== slice.hop(list[0]))) return false;
    const deck = operandOf(line, "deck");
    if (deck !== undefined) return !this.slices.openDecks.has(deck) && this.options.watched?.pc !== line.pc;
    if (opcode.operands.includes("target") || (opcode.list === "target" && opcode.flow !== "jump")) return false;
    const needed = slice.neededAt(opcode.list === "target" ? list[0] : next);
    return !(line.prints && has(needed, line.text)) && !writes.some((slot) => has(needed, slot));
  }

  private decide(node: Node, line: Line): void {
    const { budget } = this;
    const { watched } = this.options;
    const probe = new Probe();
    // Each outcome goes through all the listed weights, or all the cards of a deck.
    const cards = line.opcode.operands.includes("deck") && this.subject.unit.tables[operandOf(line, "table") ?? -1];
    const width = line.opcode.list === "source" ? line.list.length : cards ? cards.count : 0;
    let isFirst = true;
    do {
      const state = stateOf(node);
      const outcome = this.effects.run(line, state, probe);
      budget.spend(width * 2);
      if (probe.drewFraction) {
        this.refuse(line, "draws a fraction, which has no ways to count", "use randint() or weights instead");
        return;
      }
      if (isFirst && watched?.pc === line.pc && !(outcome instanceof Fault))
        watched.onDraw(node, probe.draws[0] ?? state.get(line.operands[0]));
      const to = this.advance(node.call, line, outcome, state);
      const possible = probe.draws[0]?.possible ?? 1;
      if (isFirst && probe.draws.length === 1 && this.isIndifferent(node.call, line)) {
        this.connect(node, to, 1, NO_RANKS, possible);
        return;
      }
      if (isFirst && possible * EDGE_STEPS > this.subject.budget + budget.left) {
        this.obstacle ??= this.tooLarge(line.pc);
        return;
      }
      isFirst = false;
      this.connect(node, to, probe.chance, probe.ranks.slice());
    } while (!budget.isSpent && probe.turn());
  }
}

function stateOf({ slots, contents }: Node): State {
  const state: State = new Map();
  for (let i = 0; i < slots.length; i++) state.set(slots[i], contents[i]);
  return state;
}
