/** Runs a sample whose every decision a director makes. */
import type { Instruction } from "../bytecode/opcodes.js";
import { isRecursive } from "../bytecode/unit.js";
import type { Fault } from "../runtime-lib/fault.js";
import type { Director, Machine, Weights } from "../vm/engine/machine.js";
import { ObservedRun, type Observer, watchList } from "../vm/engine/observed-run.js";
import { RunError } from "../vm/errors.js";
import type { Subject } from "./subject.js";
import { optionAt } from "./weights.js";

/** Follows a way that is given as the rank of each decision among the options that can be drawn. */
export class Route implements Director {
  next = 0;

  constructor(public ranks: ArrayLike<number> = []) {}

  choose(_count: number, weights: Weights): number {
    return optionAt(this.ranks[this.next++], weights);
  }

  below(): number {
    return this.ranks[this.next++];
  }

  /** No way that has ranks draws a fraction. */
  fraction(): number {
    return 0;
  }
}

const NONE = -1;

/** Each instruction is one step of work, and a heavy one this many more. The texts of `--unique` depend on the sum. */
const HEAVY_WORK = 4;

export class Guided implements Observer {
  readonly machine: Machine;
  private readonly observed: ObservedRun;
  private extraWork = 0;
  /** Where on the stack the outermost open `Begin` keeps its position. */
  private outermostText = NONE;

  constructor(private readonly subject: Subject) {
    const { unit } = subject;
    this.machine = subject.newMachine();
    const watched = watchList(
      unit,
      ({ opcode: { light, opens, flow }, operands }) =>
        !light || opens === "text" || opens === "loop" || (flow === "call" && isRecursive(unit, operands[0])),
    );
    this.observed = new ObservedRun(this.machine, watched, this);
  }

  /** Runs the first sample of a sampler. Its text is then the machine's output. */
  run(director: Director): Fault | undefined {
    const { machine, subject, observed } = this;
    machine.director = director;
    if (subject.unit.isStateful) machine.loadState(subject.state, machine.limits);
    this.extraWork = 0;
    this.outermostText = NONE;
    const fault = observed.sample(subject.entry);
    // A light call is heavy too when it finds no steps left.
    if (fault?.code === "STEP_LIMIT" && !observed.watched[observed.pc]) this.extraWork += HEAVY_WORK;
    return fault;
  }

  before(instruction: Instruction): void {
    const { opens, light } = instruction.opcode;
    if (opens === "text" && this.outermostText === NONE) this.outermostText = this.machine.stackSize;
    const isLight = light && (opens === "text" || (opens === "loop" && this.countsOn(instruction)));
    if (!isLight) this.extraWork += HEAVY_WORK;
  }

  after(): void {
    if (this.outermostText >= this.machine.stackSize) this.outermostText = NONE;
  }

  caught(): void {
    this.after();
  }

  /** Whether the head of a counted loop has only to add 1 to a whole number. */
  private countsOn({ operands: [counter, count] }: Instruction): boolean {
    const { machine } = this;
    const index = machine.numberIn(counter) + 1;
    return index >= 1 && index === (index | 0) && index <= machine.numberIn(count) && machine.stepsLeft > 0;
  }

  /** The steps of work of the last run. */
  get work(): number {
    return this.observed.finished + this.extraWork;
  }

  /** Ends the run after the instruction in hand. */
  halt(): void {
    this.observed.isHalted = true;
  }

  get isHalted(): boolean {
    return this.observed.isHalted;
  }

  /** The text of the last run is the first `length` bytes of this. */
  get output(): DataView {
    return this.machine.outputView;
  }

  get length(): number {
    return this.machine.out;
  }

  text(end?: number): string {
    return this.machine.textBetween(0, end);
  }

  /** How much of the output so far no filter, capture or `else` can take back. */
  get settled(): number {
    const { out, stack, handlers } = this.machine;
    return Math.min(this.outermostText === NONE ? out : stack[this.outermostText], handlers[0]?.out ?? out);
  }

  /** Places the fault of the last run. */
  explain(fault: Fault, index?: number): RunError {
    const labels = this.subject.runner.image.side?.notes.labels ?? [];
    const generators = this.machine.openLabels().map((label) => labels[label]);
    return new RunError(fault, { span: this.subject.placeOf(this.observed.pc), generators, index });
  }
}
