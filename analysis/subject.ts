/** A program under analysis, with its entry and inputs settled. */

import type { SourceSpan } from "../runtime-lib/diagnostic.js";
import { Fault } from "../runtime-lib/fault.js";
import type { Executable } from "../vm/engine/executable.js";
import type { Entry } from "../vm/engine/framing.js";
import { liveHost } from "../vm/engine/host.js";
import { type LastingState, Machine } from "../vm/engine/machine.js";
import { misuse, RunError } from "../vm/errors.js";
import { imageOf } from "../vm/image.js";
import { checkParameters } from "../vm/inputs.js";
import type { SamplerOptions } from "../vm/options.js";
import type { Program } from "../vm/program.js";
import { placesOf } from "../vm/replay/explain.js";
import { refuseRuleset } from "../vm/rules/is-ruleset.js";
import { Runner } from "../vm/runner.js";
import { tableWeights } from "./weights.js";

export interface AnalysisOptions extends SamplerOptions {
  entry?: string;
  /** The work that one method may do, in steps of about one instruction. The default is 50 million. */
  budget?: number;
}

/** Sets what no option can, such as the form of a record's rows, before anything runs. */
export type Preparation = (runner: Runner) => void;

const DEFAULT_BUDGET = 50_000_000;

export class Subject {
  readonly runner: Runner;
  /** The program as its author wrote it, or the optimised one if the file was stripped. */
  readonly unit: Executable;
  readonly entry: Entry;
  readonly budget: number;
  /** What the first sample of a sampler starts from. */
  readonly state: LastingState;
  /** Whether the program can call functions of the host, which may answer differently each time. */
  readonly hasHost: boolean;

  constructor(
    program: Program,
    readonly options: AnalysisOptions,
    prepare?: Preparation,
  ) {
    refuseRuleset(program);
    this.entry = imageOf(program).entry(options.entry);
    this.runner = new Runner(program, options, this.entry);
    prepare?.(this.runner);
    const { image, state } = this.runner;
    checkParameters(this.entry, state);
    this.unit = image.side?.plain ?? image.fast;
    this.state = state;
    this.budget = options.budget ?? DEFAULT_BUDGET;
    if (!(this.budget >= 1)) throw misuse("INVALID_OPTION", "the budget is a number from 1 up");
    const supplied = new Map<string, object | undefined>([
      ["module", options.modules],
      ["hook", options.hooks],
      ["filter", options.filters],
    ]);
    this.hasHost = this.unit.frame.callables.some(
      ({ role, name, args }) => role === "host" && args[0] in (supplied.get(name) ?? {}),
    );
  }

  /** A machine in the state of a first sample, whose director gets the weights of every table, even in a stripped file. */
  newMachine(unit = this.unit): Machine {
    const { limits } = this.runner;
    const machine = new Machine(unit);
    machine.loadState(this.state, limits);
    machine.tableWeights = tableWeights(unit);
    // Nothing is replayed here, so each call has a log of its own.
    machine.host = (callable, args) => liveHost(this.options, limits.maxOutput, [])(callable, args);
    return machine;
  }

  /** The side sections, for a purpose that cannot do without them. */
  side(purpose: string) {
    const { side } = this.runner.image;
    if (side) return side;
    const message = `stripped bytecode has lost the author's choices, which ${purpose} needs`;
    throw misuse("STRIPPED", message, "give the source, or build without --strip");
  }

  /** The place of an instruction, or of the nearest before it that has one. */
  placeOf(pc: number): SourceSpan | undefined {
    const { side } = this.runner.image;
    if (!side) return undefined;
    const places = placesOf(side);
    let at = pc;
    while (at > 0 && !places.has(at)) at--;
    return places.get(at);
  }

  /** Whether an instruction stands for something that the author wrote. */
  hasPlace(pc: number): boolean {
    const { side } = this.runner.image;
    return !side || placesOf(side).has(pc);
  }

  errorAt(pc: number, code: string, message: string, hint?: string): RunError {
    return new RunError(new Fault(code, message, { hint }), { span: this.placeOf(pc) });
  }
}

/** Counts work down. It never reads a clock, so that a result is the same on every machine. */
export class Budget {
  constructor(public left: number) {}

  get isSpent(): boolean {
    return this.left < 0;
  }

  spend(steps: number): void {
    this.left -= steps;
  }
}
