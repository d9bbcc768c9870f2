// Runs samples again on the plain code, to find their spans and variables.

import type { Witness } from "../../../analysis/unique/unique.js";
import { BY_CODE, type Op } from "../../../bytecode/opcodes.js";
import { Fault } from "../../../runtime-lib/fault.js";
import { toHost } from "../../../runtime-lib/host-values.js";
import type { Value } from "../../../runtime-lib/values.js";
import { RunError } from "../../../vm/errors.js";
import { Follower } from "../../../vm/follower.js";
import { liveHost, RecordedHost } from "../../../vm/host.js";
import type { Image } from "../../../vm/image.js";
import { type Director, Machine } from "../../../vm/machine.js";
import type { HostValue } from "../../../vm/options.js";
import { type History, mismatchedSides, plainLimits, sideOf } from "../../../vm/replay.js";
import type { Labels } from "../job.js";
import { Decisions } from "./decisions.js";
import { findSpans, findVariables, type VariablePlace } from "./names.js";
import { skipAhead } from "./shortcuts.js";

/** It is told of each sample in turn, and labels the last one if asked. */
export class Labeller extends Follower implements Witness {
  private readonly decisions: Decisions;
  private readonly spanNumbers: Int32Array;
  private readonly places: VariablePlace[];
  /** The wanted local variables by register, and what each was last given. */
  private readonly localColumns = new Map<number, number>();
  private readonly localValues: Value[] = [];
  private history?: History;
  /** The sample whose decisions have yet to be taken down. */
  private index?: number;
  private marked?: string;

  constructor(
    private readonly image: Image,
    { spans = [], vars = [] }: Labels,
  ) {
    super(new Machine(sideOf(image).plain));
    this.decisions = new Decisions(image);
    this.machine.director = this.decisions;
    this.spanNumbers = findSpans(image, spans);
    this.places = findVariables(image, vars);
    for (const [column, place] of this.places.entries())
      if (Array.isArray(place)) for (const register of place) this.localColumns.set(register, column);
  }

  sampled(history: History, index: number): void {
    if (history !== this.history) this.load(history);
    this.index = index;
    this.marked = undefined;
    // What this sample does to the state, and its calls to the host, matter to the next one.
    if (!this.image.isRepeatable) this.replay();
  }

  failed(history: History, index: number): void {
    // It may have given a `once` variable its text before it failed.
    if (!this.image.fast.isStateful) return;
    try {
      this.sampled(history, index);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
    }
  }

  watch(director: Director): Director {
    this.index = this.marked = undefined;
    // Ways are drawn only if the host supplies nothing that the program calls.
    this.machine.host = liveHost({}, this.machine.maxOutput, []);
    return this.decisions.overhear(director);
  }

  /** The last sample with marks, which are places among the wanted spans plus 1. The bytes are its true text. */
  markedText(view: DataView, start: number, end: number): string {
    const marked = this.marked ?? this.replay();
    const { output, out } = this.machine;
    let isSame = out === end - start;
    for (let at = 0; isSame && at < out; at++) isSame = output[at] === view.getUint8(start + at);
    if (!isSame) throw new RunError(mismatchedSides());
    return marked;
  }

  /** The final value of a wanted variable, once `markedText` has been called. */
  valueAt(column: number): HostValue {
    const place = this.places[column];
    return toHost(Array.isArray(place) ? (this.localValues[column] ?? null) : this.machine.peek(place));
  }

  private load(history: History): void {
    const { state, limits, hostLog } = history;
    this.history = history;
    this.decisions.machine.loadState(state, limits);
    this.machine.loadState(state, plainLimits(limits));
    for (const machine of [this.decisions.machine, this.machine]) machine.host = new RecordedHost(hostLog).call;
  }

  private replay(): string {
    const { entry, seed } = this.history as History;
    if (this.index !== undefined) this.decisions.record(entry, seed, this.index);
    this.localValues.fill(null);
    try {
      this.marked = this.follow(entry);
      return this.marked;
    } catch (fault) {
      throw fault instanceof Fault ? new RunError(fault, { seed, index: this.index }) : fault;
    }
  }

  protected enter(label: number): number {
    return this.spanNumbers[label];
  }

  protected override step(start: number): number {
    const { machine, decisions, spanNumbers } = this;
    const { code, tables } = machine.program;
    for (let pc = start; ; ) {
      pc = skipAhead(machine, pc, true);
      const a = code[pc] >>> 8;
      const op = code[pc] & 0xff;
      if (op === (3 satisfies Op<"Switch">)) {
        pc = code[pc + 2 + decisions.choose(tables[a].count)];
        continue;
      }
      if (op === (1 satisfies Op<"PickText">)) machine.writeString(tables[a].first + decisions.choose(tables[a].count));
      else if (op === (53 satisfies Op<"Enter">) && spanNumbers[a] === 0) machine.push(a);
      else if (op === (54 satisfies Op<"Leave">) && spanNumbers[machine.stack[machine.stackSize - 1]] === 0)
        machine.stackSize--;
      else {
        const next = super.step(pc);
        const column = BY_CODE[op].operands[0] === "result" ? this.localColumns.get(a) : undefined;
        // Recursion and the end of a line may take a local variable's value away before the sample ends.
        if (column !== undefined) this.localValues[column] = machine.peek(a);
        return next;
      }
      pc++;
    }
  }
}
