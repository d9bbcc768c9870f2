import { toHost } from "../runtime-lib/host-values.js";
import { misuse } from "./errors.js";
import { choicesHint } from "./image.js";
import { variableName } from "./inputs.js";
import type { HostValue, SamplerOptions } from "./options.js";
import type { Program } from "./program.js";
import { attempt, type History, rewind } from "./replay.js";
import { Runner } from "./runner.js";
import { textsOf } from "./strings.js";

/** `next` works this far ahead at most. The strings of one chunk share memory, so it is kept small. */
const AHEAD_SAMPLES = 256;
const AHEAD_BYTES = 8192;

function checkWhole(what: string, number: number): void {
  if (!Number.isSafeInteger(number) || number < 0) throw misuse("INVALID_OPTION", `${what} is a whole number from 0`);
}

/** A position in the samples of one seed. */
export class Sampler {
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

  constructor(program: Program, options?: SamplerOptions) {
    this.#runner = new Runner(program, options);
  }

  get seed(): string {
    return this.#runner.seed;
  }

  /** The index of the sample that `next` will give. */
  get index(): number {
    return this.#index;
  }

  /** The next sample. One that fails throws `RunError`, and is passed over. */
  next(entry?: string): string {
    if (this.#aheadUsed === this.#ahead.length || entry !== this.#aheadEntry) this.#workAhead(entry);
    this.#index++;
    this.#lastInChunk = this.#aheadUsed;
    return this.#ahead[this.#aheadUsed++];
  }

  take(count: number, entry?: string): string[] {
    checkWhole("a count", count);
    this.#dropAhead();
    const texts: string[] = [];
    while (texts.length < count) {
      const some = this.#generate(entry, this.#index, count - texts.length, true);
      for (const text of some) texts.push(text);
      this.#index += some.length;
    }
    return texts;
  }

  /** The sample with this index. The position stays where it is. */
  at(index: number, entry?: string): string {
    checkWhole("an index", index);
    if (this.#runner.image.fast.isStateful)
      throw misuse("STATEFUL", "the program keeps state from sample to sample, so its samples come only in order");
    this.#dropAhead();
    return this.#generate(entry, index, 1, false)[0];
  }

  /** Gives an input a value for the samples from now on. */
  set(name: string, value: HostValue): void {
    this.#checkIdle();
    this.#runner.setInput(name, value);
    this.#dropAhead();
  }

  /** What a top-level variable or a prop held at the end of the last sample; `undefined` before it has a value. */
  get(name: string): HostValue | undefined {
    const { manifest } = this.#runner.image;
    const wanted = variableName(name);
    const register = manifest.variables.findLastIndex((variable) => wanted !== "" && variable.name === wanted);
    if (register < 0) {
      const names = [...new Set(manifest.variables.map((variable) => variable.name))].filter(Boolean);
      throw misuse(
        "UNKNOWN_VARIABLE",
        `the program has no variable named "${wanted}"`,
        choicesHint("variables", names),
      );
    }
    if (!this.#history) return undefined;
    const { machine } = rewind(this.#history, this.#history.start + this.#lastInChunk);
    attempt(machine, this.#history.entry);
    return toHost(machine.peek(register));
  }

  #checkIdle(): void {
    if (this.#isBusy) throw misuse("SAMPLER_BUSY", "a host function cannot use the sampler that called it");
  }

  #dropAhead(): void {
    this.#ahead = [];
    this.#aheadUsed = 0;
  }

  /** Doubles the number made at a time for as long as they all get used. */
  #workAhead(entry: string | undefined): void {
    const isRun = this.#runner.image.isRepeatable && entry === this.#aheadEntry;
    const count = isRun ? Math.min(this.#aheadUsed * 2 || 1, AHEAD_SAMPLES) : 1;
    this.#dropAhead();
    this.#ahead = this.#generate(entry, this.#index, count, true, AHEAD_BYTES);
    this.#aheadEntry = entry;
  }

  /** At least one sample, or the error of the first. */
  #generate(entry: string | undefined, start: number, count: number, isInOrder: boolean, bytes?: number): string[] {
    this.#checkIdle();
    this.#isBusy = true;
    try {
      const chunk = this.#runner.fill(entry, start, count, "raw", bytes);
      // A repeatable sample can fail again when its turn comes. Any other has had its effects already.
      if (chunk.failure && (chunk.count === 0 || !this.#runner.image.isRepeatable)) {
        if (isInOrder) this.#index += chunk.count + 1;
        throw chunk.failure();
      }
      this.#history = chunk.history;
      this.#lastInChunk = chunk.count - 1;
      return textsOf(chunk);
    } finally {
      this.#isBusy = false;
    }
  }
}
