/** The state of a running program: its registers, its output and its call stack. */
import type { Callable } from "../../bytecode/format.js";
import { Fault } from "../../runtime-lib/fault.js";
import { belowInFormat1 } from "../../runtime-lib/format-1/random.js";
import type { SampleContext } from "../../runtime-lib/keys.js";
import { DEFAULT_LIMITS, type Limits } from "../../runtime-lib/limits.js";
import { fromGenerated } from "../../runtime-lib/printing.js";
import { below, fraction, TWO_TO_32 } from "../../runtime-lib/random.js";
import { type Domain, DomainValue, Reference, sizeOf, type Value } from "../../runtime-lib/values.js";
import type { Executable, OuterShortCuts } from "./executable.js";
import type { HotLoop } from "./hot-loop.js";
import {
  CACHE_BITS,
  Cached,
  type Layout,
  LONG_TEXT,
  layOut,
  MAX_ENDS,
  OVERRUN,
  Tag,
  UNSHARED,
  WEIGHING_BITS,
  WORK_PER_STEP,
  Word,
} from "./layout.js";
import type { Pile } from "./piles.js";
import { copyBytes, decodeText, encodeText } from "./utf8.js";

/** The weights of a decision's options. They are absent when the options are equally likely. */
export type Weights = ArrayLike<number> | undefined;

/** Makes the decisions in place of the random stream, to replay a sample or to explore a program. */
export interface Director {
  /** One of two or more options with positive weight. */
  choose(count: number, weights: Weights): number;
  below(bound: number): number;
  fraction(): number;
}

/** Is told each decision that the random stream makes. */
export interface Recorder {
  decided(outcome: number): void;
  /** A draw from the table with this index. For a row, `cells` holds a table and its entry for each drawn cell. */
  picked(table: number, entry: number, cells?: number[]): void;
}

/** What outlives a sample. An unset variable is `undefined`. It never changes once made. */
export interface LastingState {
  values: (Value | undefined)[];
  decks: Uint8Array;
  piles?: Pile[];
}

/** An open `Try`: where a fault goes, and what the machine goes back to. */
export interface Handler {
  pc: number;
  /** The register for the error. */
  result: number;
  stackSize: number;
  savedSize: number;
  depth: number;
  out: number;
}

/** The decks of a sample, by the value that stands for them while another row is made. */
const swappedDecks = new WeakMap<Reference, [bytes: Uint8Array, piles: Pile[]]>();

/** Far beyond any real program. It keeps a hostile one from exhausting memory. */
const MAX_STACK = 1 << 24;

/** How many values of the largest size a sample may hold. */
const VALUES_AT_ONCE = 3;

/** What puts lists, maps and the values of domains in memory, and makes objects of them again. */
export interface ValuesInMemory {
  readonly domainTags: Map<Domain, number>;
  /** Gives the registers that last their values. */
  load(values: LastingState["values"]): void;
  peek(register: number): Value;
}

export class Machine implements SampleContext {
  readonly words: Int32Array;
  readonly floats: Float64Array;
  readonly key: Int32Array;
  readonly seedKey: Int32Array;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly tags: Uint8Array;
  readonly numbers: Float64Array;
  /** The start and length of each register's text. It overlays `numbers`. */
  readonly spans: Int32Array;
  readonly objects: Value[];
  /** The word of the first register's eight bytes. */
  readonly payloads: number;
  readonly ends: Uint32Array;
  /** By deck. */
  piles: Pile[] = [];

  output: Uint8Array;
  outputView: DataView;
  out = 0;
  /** The hot loop is bound to the output buffer, so a larger buffer needs a new one. */
  hotLoop: HotLoop | undefined = undefined;
  readonly shortCuts: OuterShortCuts | undefined;
  /** Without short cuts, only numbers and text lie in memory. */
  private readonly held: ValuesInMemory | undefined;

  /**
   * A word for each open call and region: a return address, doubled and plus 1 for a call that counts as depth; the
   * position that `Begin` keeps; or the label of a span, inverted, so that no other word is negative.
   */
  stack = new Int32Array(64);
  stackSize = 0;
  readonly handlers: Handler[] = [];
  /** Three words for each register that `Save` has put aside, and after those of one `Save` their count. */
  saved = new Int32Array(64);
  savedSize = 0;
  readonly savedObjects: Value[] = [];

  /** What the instruction in hand has been charged beyond whole steps. */
  work = 0;
  limits = DEFAULT_LIMITS;
  /** The state that the registers hold now, so that loading the same again can be skipped. */
  private loaded: LastingState | undefined = undefined;
  host: (callable: Callable, args: Value[]) => Value = () => null;
  director: Director | undefined = undefined;
  recorder: Recorder | undefined = undefined;
  /** By table, the weights that a director is given. They are those in the file, unless an analysis has set others. */
  tableWeights: Weights[] | undefined = undefined;

  /** With `memory`, the output goes there too and already has all the room that it may need. */
  constructor(
    readonly program: Executable,
    readonly layout: Layout = layOut(program),
    memory?: ArrayBuffer,
    shortCutsFor = program.shortCutsFor,
  ) {
    const buffer = memory ?? new ArrayBuffer(layout.size);
    const { registers } = program.frame;
    const count = registers + program.constants.length;
    this.words = new Int32Array(buffer);
    this.floats = new Float64Array(buffer);
    this.payloads = layout.payloads >> 2;
    this.key = this.words.subarray(Word.key, Word.key + 4);
    this.seedKey = this.words.subarray(Word.seedKey, Word.block);
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.tags = new Uint8Array(buffer, layout.tags, count);
    this.numbers = new Float64Array(buffer, layout.payloads, count);
    this.spans = new Int32Array(buffer, layout.payloads, count * 2);
    this.ends = new Uint32Array(buffer, layout.ends, MAX_ENDS);
    this.objects = new Array(count).fill(null);
    this.output = memory ? this.bytes : new Uint8Array(4096);
    this.outputView = new DataView(this.output.buffer);

    this.bytes.set(program.pool, layout.pool);
    this.shortCuts = shortCutsFor?.(this);
    this.held = this.shortCuts?.held;
    if (!this.held) this.preset(registers, program.constants, layout.constants.text);
  }

  get maxOutput(): number {
    return this.limits.maxOutput;
  }

  get index(): number {
    return this.words[Word.block] * TWO_TO_32 + (this.words[Word.index] >>> 0);
  }

  swapDecks(saved: Value): Value {
    const { sampleDecks, domains } = this.layout;
    const handle = new Reference("");
    swappedDecks.set(handle, [this.bytes.slice(sampleDecks[0], domains), this.piles.slice()]);
    const [bytes, piles] = swappedDecks.get(saved as Reference) ?? [[], this.piles];
    this.bytes.fill(0, ...sampleDecks).set(bytes, sampleDecks[0]);
    this.piles = piles;
    return handle;
  }

  /** Fills registers with values that stay put, keeping text as bytes while there is room between the addresses. */
  private preset(first: number, values: (Value | undefined)[], [start, end]: [number, number]): void {
    let at = start;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      const after =
        typeof value === "string" && value.length <= LONG_TEXT ? encodeText(value, this.bytes, at, end) : -1;
      if (value === undefined) this.unset(first + i);
      else if (after < 0) this.set(first + i, value);
      else this.setSpan(first + i, Tag.text, at, after - at);
      at = Math.max(at, after);
    }
  }

  loadState(state: LastingState, limits: Limits): void {
    const { once, lastingDecks, filterCache } = this.layout;
    const { uses } = this.program;
    if (state !== this.loaded) {
      if (this.held) this.held.load(state.values);
      else this.preset(0, state.values, once.text);
      this.bytes.fill(0, ...lastingDecks).set(state.decks, lastingDecks[0]);
      this.piles = state.piles?.slice() ?? [];
    }
    // What a filter may return depends on the limit.
    if (limits.maxOutput !== this.maxOutput && uses.has("Filter"))
      this.bytes.fill(0, filterCache, filterCache + (Cached.bytes << CACHE_BITS));
    this.loaded = this.program.isStateful ? undefined : state;
    this.limits = limits;
    this.words[Word.maxOutput] = limits.maxOutput;
    this.words[Word.maxSteps] = limits.maxSteps;
  }

  /** The inputs cannot have changed, so they come from `before`. */
  saveState(before: LastingState): LastingState {
    const { variables } = this.program.manifest;
    const values = before.values.map((value, i) => {
      if (variables[i].lifetime === "input") return value;
      return this.isSet(i) ? this.get(i) : undefined;
    });
    return { values, decks: this.bytes.slice(...this.layout.lastingDecks), piles: this.piles.slice() };
  }

  /** Gives the whole of each limit, and of the arena and the heap, to text that starts at `out`. */
  renewLimits(): void {
    const { words } = this;
    words[Word.end] = this.out + words[Word.maxOutput];
    words[Word.steps] = words[Word.maxSteps];
    words[Word.arena] = this.layout.arena;
    words[Word.heap] = this.layout.heap;
  }

  get stepsLeft(): number {
    return this.words[Word.steps];
  }

  /** Forgets the last sample. The text of the new one starts at `out`. */
  startSample(): void {
    const { words, tags, layout, program } = this;
    this.renewLimits();
    const { registers } = program.frame;
    if (registers > 64) tags.fill(Tag.unset, program.lasting, registers);
    else for (let i = program.lasting; i < registers; i++) tags[i] = Tag.unset;
    for (let i = layout.sampleDecks[0] >> 2; i < layout.sampleDecks[1] >> 2; i++) words[i] = 0;
  }

  /** Clears what a failed sample left half done. */
  unwind(): void {
    this.stackSize = this.savedSize = this.words[Word.depth] = this.words[Word.tries] = this.words[Word.failed] = 0;
    // Setting the length of an array is slow, even to what it is.
    if (this.handlers.length + this.savedObjects.length > 0) this.handlers.length = this.savedObjects.length = 0;
  }

  /** The labels of the spans that the run is inside, outermost first. A fault that ends the run leaves them open. */
  openLabels(): number[] {
    return [...this.stack.subarray(0, this.stackSize)].filter((word) => word < 0).map((word) => ~word);
  }

  /** The label of the span that is about to close. */
  get innermostLabel(): number {
    return ~this.stack[this.stackSize - 1];
  }

  isSet(register: number): boolean {
    return this.tags[register] !== Tag.unset;
  }

  unset(register: number): void {
    this.tags[register] = Tag.unset;
  }

  /** Whether the register's list or map has no other holder, and so may change in place. */
  isOwned(register: number): boolean {
    return this.tags[register] >= UNSHARED && this.tags[register] !== Tag.object;
  }

  /** The register's number, or NaN if it holds anything else, such as text that spells one. */
  numberIn(register: number): number {
    return this.tags[register] === Tag.number ? this.numbers[register] : Number.NaN;
  }

  /** The value of a register, for a use that keeps no hold on it. */
  peek(register: number): Value {
    const tag = this.tags[register];
    if (tag === Tag.number) return this.numbers[register];
    if (tag >= Tag.object) return this.objects[register];
    const { constants, frame } = this.program;
    if (register >= frame.registers) return constants[register - frame.registers];
    if (tag < Tag.number) return tag <= Tag.nil ? null : tag === Tag.true;
    if (tag >= Tag.list) return (this.held as ValuesInMemory).peek(register);
    const start = this.spans[2 * register];
    const text = decodeText(this.bytes, start, start + this.spans[2 * register + 1]);
    if (text.length > LONG_TEXT) this.set(register, text);
    return tag === Tag.text ? text : fromGenerated(text);
  }

  /** Notes that the register's list or map now has another holder, and gives its tag. */
  share(register: number): number {
    const tag = this.tags[register];
    if (tag < UNSHARED) return tag;
    this.tags[register] = tag >= Tag.object ? Tag.object : tag - UNSHARED;
    return this.tags[register];
  }

  get(register: number): Value {
    this.share(register);
    return this.peek(register);
  }

  set(register: number, value: Value): void {
    if (typeof value === "number") {
      this.tags[register] = Tag.number;
      this.numbers[register] = value;
    } else if (typeof value === "boolean") this.tags[register] = value ? Tag.true : Tag.false;
    else if (value === null) this.tags[register] = Tag.nil;
    else if (value instanceof DomainValue && this.held?.domainTags.has(value.domain)) {
      this.tags[register] = this.held.domainTags.get(value.domain) as number;
      this.numbers[register] = value.number;
    } else {
      this.tags[register] = Tag.object;
      this.objects[register] = value;
    }
  }

  setOwned(register: number, collection: Value): void {
    this.tags[register] = Tag.owned;
    this.objects[register] = collection;
  }

  setSpan(register: number, tag: number, start: number, length: number): void {
    this.tags[register] = tag;
    this.spans[2 * register] = start;
    this.spans[2 * register + 1] = length;
  }

  /** Fails if the output may not reach `position`, and otherwise makes room for it. */
  reach(position: number): void {
    if (position > this.words[Word.end]) throw this.tooLong();
    this.reserve(position);
  }

  private tooLong(): Fault {
    const hint = "look for a repetition with a huge count, or raise the output limit";
    return new Fault("OUTPUT_SIZE_LIMIT", `the sample is longer than ${this.maxOutput} bytes`, { hint });
  }

  reserve(position: number): void {
    if (position + OVERRUN <= this.output.length) return;
    const larger = new Uint8Array(Math.max(position + OVERRUN, this.output.length * 2));
    larger.set(this.output);
    this.output = larger;
    this.outputView = new DataView(larger.buffer);
    this.hotLoop = undefined;
  }

  writeBytes(start: number, length: number): void {
    this.reach(this.out + length);
    copyBytes(this.bytes, start, length, this.output, this.out);
    this.out += length;
  }

  /** Copies whole words, past the true end. Valid UTF-8 never spells a NaN, so floats carry it unharmed. */
  writeString(index: number): void {
    const { offsets } = this.program;
    const end = this.out + offsets[index + 1] - offsets[index];
    this.reach(end);
    const { view, outputView } = this;
    for (let from = this.layout.pool + offsets[index], to = this.out; to < end; from += 16, to += 16) {
      outputView.setFloat64(to, view.getFloat64(from, true), true);
      outputView.setFloat64(to + 8, view.getFloat64(from + 8, true), true);
    }
    this.out = end;
  }

  /** The output between two positions, as a string. */
  textBetween(start: number, end = this.out): string {
    return decodeText(this.output, start, end);
  }

  writeText(text: string): void {
    const end = Math.min(this.words[Word.end], this.out + text.length * 3);
    this.reserve(end);
    const after = encodeText(text, this.output, this.out, end);
    if (after < 0) throw this.tooLong();
    this.out = after;
  }

  push(word: number): void {
    if (this.stackSize === this.stack.length) {
      this.checkStack(this.stackSize);
      const larger = new Int32Array(this.stackSize * 2);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[this.stackSize++] = word;
  }

  checkStack(size: number): void {
    if (size >= MAX_STACK) throw new Fault("DEPTH_LIMIT", "the call stack is full");
  }

  takeSteps(count: number): void {
    const left = this.words[Word.steps] - count;
    if (left < 0) {
      const hint = "look for a repetition with a huge count, or raise the step limit";
      throw new Fault("STEP_LIMIT", `the sample took more than ${this.limits.maxSteps} steps`, { hint });
    }
    this.words[Word.steps] = left;
  }

  charge(size: number): void {
    this.work += size;
    if (this.work < WORK_PER_STEP) return;
    const before = this.words[Word.steps];
    this.takeSteps(Math.floor(this.work / WORK_PER_STEP));
    this.work %= WORK_PER_STEP;
    if ((before ^ this.words[Word.steps]) >> WEIGHING_BITS) this.weighValues();
  }

  private weighValues(): void {
    let total = 0;
    const held = this.objects.filter((_, register) => this.tags[register] >= Tag.object);
    for (const value of new Set(held.concat(this.savedObjects))) total += sizeOf(value);
    const most = VALUES_AT_ONCE * Math.max(this.maxOutput, DEFAULT_LIMITS.maxOutput);
    if (total > most) throw new Fault("OUTPUT_SIZE_LIMIT", `the variables hold more than ${most} bytes`);
  }

  below(bound: number): number {
    const drawBelow = this.program.version === 1 ? belowInFormat1 : below;
    const outcome = this.director ? this.director.below(bound) : drawBelow(this.words, bound);
    this.recorder?.decided(outcome);
    return outcome;
  }

  fraction(): number {
    const outcome = this.director ? this.director.fraction() : fraction(this.words);
    this.recorder?.decided(outcome);
    return outcome;
  }
}
