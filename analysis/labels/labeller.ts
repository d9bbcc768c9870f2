// Runs samples again on the plain unit, to find their spans and variables.
import type { Instruction } from "../../bytecode/opcodes.js";
import { toHost } from "../../runtime-lib/host-values.js";
import type { Value } from "../../runtime-lib/values.js";
import type { Executable } from "../../vm/engine/executable.js";
import { liveHost, RecordedHost } from "../../vm/engine/host.js";
import { type Director, type Handler, Machine } from "../../vm/engine/machine.js";
import { ObservedRun, type WatchList, watchList } from "../../vm/engine/observed-run.js";
import { RunError } from "../../vm/errors.js";
import { type Image, imageOf } from "../../vm/image.js";
import type { HostValue } from "../../vm/options.js";
import type { Program } from "../../vm/program.js";
import { canMoveText, Follower } from "../../vm/replay/follower.js";
import { type History, plainLimits, seedSample, sideOf } from "../../vm/replay/history.js";
import { hasMarks, splitMarks } from "../../vm/replay/marks.js";
import { mismatchedSides, Recording } from "../../vm/replay/recording.js";
import type { Witness } from "../unique/unique.js";
import { findSpans, findVariables, type VariablePlace } from "./names.js";

/** What each record holds beside its text. */
export interface Labels {
  /** The generators whose spans to give, in code points. */
  spans?: string[];
  /** The variables whose final values to give. */
  vars?: string[];
}

/** What a follower has to watch, less the edges of the spans that nobody wants. */
function watchedIn(plain: Executable, spanNumbers: Int32Array): WatchList {
  const open: boolean[] = [];
  return watchList(plain, (instruction) => {
    const { opens, closes } = instruction.opcode;
    if (opens === "span") return open[open.push(spanNumbers[instruction.operands[0]] !== 0) - 1];
    return closes === "span" ? open.pop() === true : canMoveText(instruction);
  });
}

/** The text of one run of a wanted generator, in code points. */
export interface LabelledSpan {
  /** The generator's place among the wanted ones. */
  name: number;
  start: number;
  end: number;
}

const NONE = -1;

/**
 * A labeller is told of each sample in turn, and labels the last one if asked. Marked text is slow, so edges
 * are noted directly, and `Follower` takes over only where text may move: in filters, captures and `else`.
 */
export class Labeller extends Follower implements Witness {
  private readonly image: Image;
  private readonly recording: Recording;
  /** Runs the optimised code, for `recording` to take down its decisions. */
  private readonly recorded: ObservedRun;
  /** Pairs of a byte offset and a span's place in `Labels` plus 1, which is negated at the span's end. */
  private readonly edges: number[] = [];
  private edgesLength = 0;
  private readonly spanNumbers: Int32Array;
  private readonly places: VariablePlace[];
  /** The wanted local variables by register, and what each was last given. */
  private readonly localColumns = new Map<number, number>();
  private readonly localValues: Value[] = [];
  private history?: History;
  /** The sample whose decisions have yet to be taken down. */
  private index?: number;
  private hasReplayed = false;
  /** Where on the stack `Follower` took over, and where the output ended then. */
  private handedOver = NONE;
  private handedOverAt = 0;

  constructor(program: Program, { spans = [], vars = [] }: Labels) {
    const image = imageOf(program);
    const { plain } = sideOf(image);
    const spanNumbers = findSpans(image, spans);
    super(new Machine(plain), watchedIn(plain, spanNumbers));
    this.image = image;
    this.recording = new Recording(image);
    this.recorded = new ObservedRun(new Machine(image.fast));
    this.machine.director = this.recorded.machine.recorder = this.recording;
    this.spanNumbers = spanNumbers;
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
    // The sample may have given a `once` variable its text before it failed.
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
    this.recording.clear();
    return {
      choose: (count, weights) => this.recording.decided(director.choose(count, weights)),
      below: (bound) => this.recording.decided(director.below(bound)),
      fraction: () => this.recording.decided(director.fraction()),
    };
  }

  /** The text and the spans of the last sample, which must come out as the given bytes. */
  label(bytes: DataView, start: number, end: number): { text: string; spans: LabelledSpan[] } {
    if (!this.hasReplayed) this.replay();
    const { output, outputView, out } = this.machine;
    let isSame = out === end - start;
    let at = 0;
    for (; isSame && at + 4 <= out; at += 4)
      isSame = outputView.getInt32(at, true) === bytes.getInt32(start + at, true);
    for (; isSame && at < out; at++) isSame = output[at] === bytes.getUint8(start + at);
    if (!isSame) throw new RunError(mismatchedSides());
    return { text: this.machine.textBetween(0), spans: this.pairEdges() };
  }

  /** The final value of a wanted variable, once `label` has been called. */
  valueAt(column: number): HostValue {
    const place = this.places[column];
    return toHost(Array.isArray(place) ? (this.localValues[column] ?? null) : this.machine.peek(place));
  }

  private load(history: History): void {
    const { state, limits, hostLog } = history;
    this.history = history;
    this.recorded.machine.loadState(state, limits);
    this.machine.loadState(state, plainLimits(limits));
    for (const machine of [this.recorded.machine, this.machine]) machine.host = new RecordedHost(hostLog).call;
  }

  private replay(): void {
    const { entry, seed } = this.history as History;
    if (this.index !== undefined) {
      this.recording.clear();
      seedSample(this.machine, seed, this.index);
      seedSample(this.recorded.machine, seed, this.index);
      this.recorded.sample(entry);
    }
    if (this.localColumns.size > 0) this.localValues.fill(null);
    this.edgesLength = 0;
    this.handedOver = NONE;
    const fault = this.follow(entry);
    if (fault) throw new RunError(fault, { seed, index: this.index });
    this.hasReplayed = true;
  }

  private pairEdges(): LabelledSpan[] {
    const { edges } = this;
    const { output } = this.machine;
    const spans: LabelledSpan[] = [];
    const open: LabelledSpan[] = [];
    for (let i = 0, byte = 0, point = 0; i < this.edgesLength; i += 2) {
      for (; byte < edges[i]; byte++) if ((output[byte] & 0xc0) !== 0x80) point++;
      if (edges[i + 1] < 0) (open.pop() as LabelledSpan).end = point;
      else open.push(spans[spans.push({ name: edges[i + 1] - 1, start: point, end: point }) - 1]);
    }
    return spans;
  }

  protected enter(label: number): number {
    return this.spanNumbers[label];
  }

  private addEdge(offset: number, mark: number): void {
    this.edges[this.edgesLength++] = offset;
    this.edges[this.edgesLength++] = mark;
  }

  override before(instruction: Instruction): void {
    const { machine, spanNumbers } = this;
    const { opens, closes } = instruction.opcode;
    if (this.handedOver !== NONE) super.before(instruction);
    else if (opens === "span") this.addEdge(machine.out, spanNumbers[instruction.operands[0]]);
    else if (closes === "span") this.addEdge(machine.out, -spanNumbers[machine.innermostLabel]);
    else {
      this.handedOver = machine.stackSize;
      this.handedOverAt = this.copied = machine.out;
      this.marked = "";
      super.before(instruction);
    }
  }

  override after(instruction: Instruction): void {
    if (this.handedOver === NONE) return;
    super.after(instruction);
    this.takeBack();
    if (this.localColumns.size === 0 || instruction.opcode.operands[0] !== "result") return;
    // Recursion may take a local variable's value away before the sample ends.
    const [register] = instruction.operands;
    const column = this.localColumns.get(register);
    if (column !== undefined) this.localValues[column] = this.machine.peek(register);
  }

  override caught(handler: Handler): void {
    super.caught(handler);
    this.takeBack();
  }

  /** Once the region that `Follower` took over has ended, turns its marks into edges. */
  private takeBack(): void {
    if (this.machine.stackSize > this.handedOver) return;
    this.handedOver = NONE;
    if (!hasMarks(this.marked)) return;
    const parts = splitMarks(this.marked);
    for (let i = 1, offset = this.handedOverAt; i < parts.length; i += 2) {
      offset += Buffer.byteLength(parts[i - 1]);
      this.addEdge(offset, Number(parts[i]));
    }
  }
}
