// Runs samples again on the plain code, to find their spans and variables.

import { BY_CODE, type Op } from "../../bytecode/opcodes.js";
import type { Labels } from "../../node/batch/job.js";
import { Fault } from "../../runtime-lib/fault.js";
import { toHost } from "../../runtime-lib/host-values.js";
import type { Value } from "../../runtime-lib/values.js";
import { liveHost, RecordedHost } from "../../vm/engine/host.js";
import { type Director, Machine } from "../../vm/engine/machine.js";
import { RunError } from "../../vm/errors.js";
import type { Image } from "../../vm/image.js";
import type { HostValue } from "../../vm/options.js";
import { Follower } from "../../vm/replay/follower.js";
import { splitMarks } from "../../vm/replay/marks.js";
import { type History, mismatchedSides, plainLimits, sideOf } from "../../vm/replay/replay.js";
import type { Witness } from "../unique/unique.js";
import { writeString } from "../write-string.js";
import { Decisions } from "./decisions.js";
import { findSpans, findVariables, type VariablePlace } from "./names.js";
import { skipAhead } from "./shortcuts.js";

/** It is told of each sample in turn, and labels the last one if asked. */
export class Labeller extends Follower implements Witness {
  /** Pairs of a byte offset and a mark, which is a place among the wanted spans plus 1, negated at the end. */
  readonly edges: number[] = [];
  edgesLength = 0;
  private readonly decisions: Decisions;
  private readonly spanNumbers: Int32Array;
  private readonly places: VariablePlace[];
  /** The wanted local variables by register, and what each was last given. */
  private readonly localColumns = new Map<number, number>();
  private readonly localValues: Value[] = [];
  private history?: History;
  /** The sample whose decisions have yet to be taken down. */
  private index?: number;
  private hasReplayed = false;
  /** Where on the stack `Follower` took over, or -1, and where the output ended then. */
  private handedOver = -1;
  private handedOverAt = 0;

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
    this.hasReplayed = false;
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
    this.index = undefined;
    this.hasReplayed = false;
    // Ways are drawn only if the host supplies nothing that the program calls.
    this.machine.host = liveHost({}, this.machine.maxOutput, []);
    return this.decisions.overhear(director);
  }

  /** Finds the edges and the variables of the last sample, which must come out as the given bytes. Gives a copy of them. */
  label(text: DataView, start: number, end: number): Uint8Array {
    if (!this.hasReplayed) this.replay();
    const { output, outputView, out } = this.machine;
    let isSame = out === end - start;
    let at = 0;
    for (; isSame && at + 4 <= out; at += 4) isSame = outputView.getInt32(at, true) === text.getInt32(start + at, true);
    for (; isSame && at < out; at++) isSame = output[at] === text.getUint8(start + at);
    if (!isSame) throw new RunError(mismatchedSides());
    return output;
  }

  /** The final value of a wanted variable, once `label` has been called. */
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

  private replay(): void {
    const { entry, seed } = this.history as History;
    if (this.index !== undefined) this.decisions.record(entry, seed, this.index);
    if (this.localColumns.size > 0) this.localValues.fill(null);
    this.edgesLength = 0;
    this.handedOver = -1;
    try {
      this.follow(entry);
      this.hasReplayed = true;
    } catch (fault) {
      throw fault instanceof Fault ? new RunError(fault, { seed, index: this.index }) : fault;
    }
  }

  protected enter(label: number): number {
    return this.spanNumbers[label];
  }

  private addEdge(offset: number, mark: number): void {
    if (mark === 0) return;
    this.edges[this.edgesLength++] = offset;
    this.edges[this.edgesLength++] = mark;
  }

  /** Turns the marks that `Follower` has made since it took over into edges. */
  private takeBack(): void {
    this.handedOver = -1;
    if (!this.marked.includes("\udc00")) return;
    const parts = splitMarks(this.marked);
    for (let i = 1, offset = this.handedOverAt; i < parts.length; i += 2) {
      offset += Buffer.byteLength(parts[i - 1]);
      this.addEdge(offset, Number(parts[i]));
    }
  }

  /** Marked text is slow, so `Follower` gets only the stretches in which text may move: filters, captures and `else`. */
  private handOver(pc: number): number {
    const { machine } = this;
    const word = machine.program.code[pc];
    const { name, operands } = BY_CODE[word & 0xff];
    // A call deepens the stack without opening such a stretch.
    if (this.handedOver < 0 && name !== "Call" && name !== "Generate") {
      this.handedOver = machine.stackSize;
      this.handedOverAt = this.copied = machine.out;
      this.marked = "";
    }
    const next = super.step(pc);
    if (this.localColumns.size === 0 || operands[0] !== "result") return next;
    // Recursion may take a local variable's value away before the sample ends.
    const column = this.localColumns.get(word >>> 8);
    if (column !== undefined) this.localValues[column] = machine.peek(word >>> 8);
    return next;
  }

  protected override step(start: number): number {
    const { machine, decisions, spanNumbers } = this;
    const { code, tables } = machine.program;
    if (machine.stackSize <= this.handedOver) this.takeBack();
    const isSettled = this.handedOver < 0;
    for (let pc = start; ; pc++) {
      pc = skipAhead(machine, pc, true);
      const a = code[pc] >>> 8;
      switch (code[pc] & 0xff) {
        case 1 satisfies Op<"PickText">:
          writeString(machine, tables[a].first + decisions.choose(tables[a].count));
          continue;
        case 3 satisfies Op<"Switch">:
          pc = code[pc + 2 + decisions.choose(tables[a].count)] - 1;
          continue;
        case 53 satisfies Op<"Enter">:
          if (!isSettled && spanNumbers[a] !== 0) break;
          this.addEdge(machine.out, spanNumbers[a]);
          machine.push(a);
          continue;
        case 54 satisfies Op<"Leave">: {
          const mark = spanNumbers[machine.stack[machine.stackSize - 1]];
          if (!isSettled && mark !== 0) break;
          this.addEdge(machine.out, 0 - mark);
          machine.stackSize--;
          continue;
        }
      }
      return this.handOver(pc);
    }
  }
}
