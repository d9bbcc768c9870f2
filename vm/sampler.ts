import { Root } from "../bytecode/format.js";
import { toHost } from "../runtime-lib/host-values.js";
import type { Value } from "../runtime-lib/values.js";
import { attempt } from "./engine/framing.js";
import { textsOf } from "./engine/strings.js";
import { misuse } from "./errors.js";
import type { AnyProgram } from "./image.js";
import { registersOf } from "./inputs.js";
import { refuseMisspeltOptions } from "./misspelt-options.js";
import type { AnyTypes, Directive, EntryArguments, HostValue, ProgramTypes, RowOf, SamplerOptions } from "./options.js";
import { type History, rewind, sideOf } from "./replay/history.js";
import { rerollSpan, type Span, type Trace, traceSample } from "./replay/trace.js";
import { Runner, readSeed } from "./runner.js";
import { type Dropped, readState, type SavedState, writeState } from "./saved-state.js";

/** `next` works this far ahead at most. The strings of one chunk share memory, so it is kept small. */
const AHEAD_SAMPLES = 256;
const AHEAD_BYTES = 8192;

function checkWhole(what: string, number: number): void {
  if (!Number.isSafeInteger(number) || number < 0) throw misuse("INVALID_OPTION", `${what} is a whole number from 0`);
}

/** Only the sampler of a ruleset has these. `genvm/krl` supplies them, so that no other program carries their code. */
// biome-ignore lint/correctness/noUnusedVariables: it must match the class.
export interface Sampler<Types extends ProgramTypes = AnyTypes> {
  /** Runs what is scheduled up to `time`, then the event and all that it raises. An event that fails changes nothing. */
  signal(domain: string, type: string, attrs?: object | null, options?: { time?: number }): Directive[];
  /** Runs what is scheduled up to `time`. */
  advance(time: number): Directive[];
  /** Calls a function that the ruleset shares, with arguments by name or in order. It changes nothing. */
  query(name: string, args?: object | null): HostValue;
}

/** A position in the samples of one seed. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the class of a ruleset's sampler has those methods.
export class Sampler<Types extends ProgramTypes = AnyTypes> {
  readonly #runner: Runner;
  #index = 0;
  #isBusy = false;
  /** Samples made ahead of time: they start at the index in `#history`, and are for this entry. */
  #ahead: string[] = [];
  #aheadEntry: string | undefined = undefined;
  #aheadUsed = 0;
  /** The chunk of the last sample handed out, which lets `get` run that sample again. */
  #history: History | undefined = undefined;
  #lastInChunk = 0;
  /** The sampler's own inputs when that chunk was made, to tell which have been set since. */
  #inputsThen: (Value | undefined)[] = [];
  /** The variables at the end of one sample, by register. */
  #final: { history?: History; place: number; values: (Value | undefined)[] } | undefined = undefined;
  #rerolls = 0;

  constructor(program: AnyProgram, options?: SamplerOptions, runner?: Runner) {
    refuseMisspeltOptions(options);
    this.#runner = runner ?? new Runner(program, options);
  }

  get seed(): string {
    return this.#runner.seed;
  }

  /** The index of the sample that `next` will give. */
  get index(): number {
    return this.#index;
  }

  /**
   * The next sample. One that fails throws `RunError`, and is passed over. The values give the entry's parameters, and
   * inputs, for this sample alone.
   */
  next<Name extends Types["entry"] | undefined = undefined>(...call: EntryArguments<Types, Name>): string;
  next(entry?: string, values?: object): string {
    if (values !== undefined) return this.#nextWith(entry, values);
    if (this.#aheadUsed === this.#ahead.length || entry !== this.#aheadEntry) this.#workAhead(entry);
    this.#index++;
    this.#lastInChunk = this.#aheadUsed;
    return this.#ahead[this.#aheadUsed++];
  }

  take<Name extends Types["entry"] | undefined = undefined>(
    count: number,
    ...call: EntryArguments<Types, Name>
  ): string[];
  take(count: number, entry?: string, values?: object): string[] {
    checkWhole("a count", count);
    this.#dropAhead();
    const texts: string[] = [];
    while (texts.length < count) {
      const some = this.#generate(entry, this.#index, count - texts.length, true, values);
      for (const text of some) texts.push(text);
      this.#index += some.length;
    }
    return texts;
  }

  /** As `next`, for an entry that is a record: the row as an object. */
  record<Name extends Types["entry"] | undefined = undefined>(
    ...call: EntryArguments<Types, Name>
  ): RowOf<Types, Name> {
    if (!this.#runner.image.entry(call[0]).columns) throw misuse("NO_ENTRY", "the entry is no record", "use next()");
    return JSON.parse(this.next<Name>(...call));
  }

  /** The sample with this index. The position stays where it is. */
  at<Name extends Types["entry"] | undefined = undefined>(index: number, ...call: EntryArguments<Types, Name>): string;
  at(index: number, entry?: string, values?: object): string {
    checkWhole("an index", index);
    if (this.#runner.image.fast.isStateful)
      throw misuse("STATEFUL", "the program keeps state from sample to sample, so its samples come only in order");
    this.#dropAhead();
    return this.#generate(entry, index, 1, false, values)[0];
  }

  /** How many of the entry's options the next sample could draw. It changes nothing, and needs no parameter. */
  available<Name extends Types["entry"] | undefined = undefined>(
    entry?: Name,
    values?: Partial<EntryArguments<Types, Name>[1]>,
  ): number;
  available(name?: string, values?: object): number {
    const runner = this.#runner;
    const entry = runner.image.entry(name);
    const count = runner.image.manifest.available?.[entry.root - Root.main];
    if (count === undefined) throw misuse("UNKNOWN_VERSION", "available() needs newer bytecode", "build it again");
    return this.#alone(() => {
      const state = runner.stateWith(values, entry);
      if (count >= 0) return count;
      const chunk = runner.fillFrom(state, { name: "", root: -count, parameters: [] }, this.#index, 1, "raw");
      if (chunk.failure) throw chunk.failure();
      return Number(textsOf(chunk)[0]);
    });
  }

  /** As `next`, with the generator behind each part of the text. */
  trace<Name extends Types["entry"] | undefined = undefined>(...call: EntryArguments<Types, Name>): Trace {
    sideOf(this.#runner.image);
    return this.#traceLast(call[0], this.next<Name>(...call));
  }

  /** As `at`, with the generator behind each part of the text. */
  traceAt<Name extends Types["entry"] | undefined = undefined>(
    index: number,
    ...call: EntryArguments<Types, Name>
  ): Trace {
    return this.#traceLast(call[0], this.at<Name>(index, ...call));
  }

  /**
   * The trace with one span generated again, and all else kept as far as it still applies. The sampler's position and
   * state stay as they are. Without a seed, each call draws anew.
   */
  reroll(trace: Trace, span: Span | number, seed?: string | number): Trace {
    const id = typeof span === "number" ? span : span?.id;
    const key = seed === undefined ? `${this.seed} ${this.#index} ${this.#rerolls++}` : readSeed(seed);
    return this.#alone(() => rerollSpan(this.#runner, trace, id, key));
  }

  /** Gives an input or a `once` variable a value for the samples from now on. */
  set<Name extends keyof Types["settable"] & string>(name: Name, value: Types["settable"][Name] | null): void {
    this.#runner.state = this.#alone(() => this.#runner.stateWith({ [name]: value }, undefined, true));
    this.#dropAhead();
  }

  /**
   * What a top-level variable or a prop held at the end of the last sample, or has been set to since. It is
   * `undefined` while the variable has no value.
   */
  get<Name extends keyof Types["variables"] & string>(name: Name): Types["variables"][Name] | undefined {
    this.#checkIdle();
    const { image, state } = this.#runner;
    // An input comes before the variable that it feeds.
    const [input, own] = registersOf(image, name);
    const { values } = state;
    const isFinal = own >= values.length && this.#history && this.#inputsThen[input] === values[input];
    const value = isFinal ? this.#finalValues()[own] : values[values[own] === undefined ? input : own];
    return value === undefined ? value : (toHost(value) as Types["variables"][Name]);
  }

  /** The position, the inputs, the `once` variables and the lasting decks, as plain JSON. */
  save(): SavedState {
    this.#checkIdle();
    return writeState(this.#runner.image, this.seed, this.#index, this.#runner.state);
  }

  /** Goes on from a save, also one from an earlier build. Gives what it had to drop. A damaged save changes nothing. */
  restore(saved: SavedState): Dropped[] {
    const runner = this.#runner;
    const { seed, index, state, dropped } = this.#alone(() => readState(runner.image, saved, runner.limits));
    runner.seed = seed;
    runner.state = state;
    this.#index = index;
    this.#history = undefined;
    this.#rerolls = 0;
    this.#dropAhead();
    return dropped;
  }

  #traceLast(entry: string | undefined, text: string): Trace {
    const history = this.#history as History;
    return traceSample(history, history.start + this.#lastInChunk, entry, text);
  }

  /** Generating keeps no variables, so the last sample is run again, once. */
  #finalValues(): (Value | undefined)[] {
    const history = this.#history as History;
    const place = this.#lastInChunk;
    if (this.#final?.history !== history || this.#final.place !== place) {
      const { machine } = rewind(history, history.start + place);
      attempt(machine, history.entry);
      const { variables } = history.image.manifest;
      const values = variables.map((_, i) => (machine.isSet(i) ? machine.peek(i) : undefined));
      this.#final = { history, place, values };
    }
    return this.#final.values;
  }

  /** For work that may run code of the host's. */
  #alone<Result>(work: () => Result): Result {
    this.#checkIdle();
    this.#isBusy = true;
    try {
      return work();
    } finally {
      this.#isBusy = false;
    }
  }

  #checkIdle(): void {
    if (this.#isBusy) throw misuse("SAMPLER_BUSY", "a host function cannot use the sampler that called it");
  }

  #dropAhead(): void {
    this.#ahead = [];
    this.#aheadUsed = 0;
  }

  /** Nothing is made ahead, since the next call may give other values. */
  #nextWith(entry: string | undefined, values: object): string {
    this.#dropAhead();
    const text = this.#generate(entry, this.#index, 1, true, values)[0];
    this.#index++;
    return text;
  }

  /** Doubles the number made at a time for as long as they all get used. */
  #workAhead(entry: string | undefined): void {
    const isRun = this.#runner.image.isRepeatable && entry === this.#aheadEntry;
    const count = isRun ? Math.min(this.#aheadUsed * 2 || 1, AHEAD_SAMPLES) : 1;
    this.#dropAhead();
    this.#ahead = this.#generate(entry, this.#index, count, true, undefined, AHEAD_BYTES);
    this.#aheadEntry = entry;
  }

  /** At least one sample, or the error of the first. */
  #generate(
    entry: string | undefined,
    start: number,
    count: number,
    isInOrder: boolean,
    values?: object,
    bytes?: number,
  ): string[] {
    return this.#alone(() => {
      const chunk = this.#runner.fill(entry, start, count, "raw", bytes, values);
      // A repeatable sample can fail again when its turn comes. Any other has had its effects already.
      if (chunk.failure && (chunk.count === 0 || !this.#runner.image.isRepeatable)) {
        if (isInOrder) this.#index += chunk.count + 1;
        throw chunk.failure();
      }
      this.#history = chunk.history;
      this.#inputsThen = this.#runner.state.values;
      this.#lastInChunk = chunk.count - 1;
      return textsOf(chunk);
    });
  }
}
