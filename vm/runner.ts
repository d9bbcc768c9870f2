/** Generates chunks of samples as bytes. Samplers and bulk output both go through it. */
import { DEFAULT_LIMITS, HIGHEST_LIMITS, type Limits } from "../runtime-lib/limits.js";
import { keysOf } from "../runtime-lib/random.js";
import type { Job, Outcome } from "./engine/engines.js";
import type { Entry, Frames } from "./engine/framing.js";
import { type HostLog, liveHost } from "./engine/host.js";
import type { LastingState } from "./engine/machine.js";
import { misuse, type RunError } from "./errors.js";
import { type AnyProgram, type Image, imageOf } from "./image.js";
import { checkParameters, withInputs } from "./inputs.js";
import type { SamplerOptions } from "./options.js";
import { explain } from "./replay/explain.js";
import type { History } from "./replay/history.js";

/** What stands around each sample. JSON Lines is the function `asJsonLines`, so that `genvm/vm` need not carry it. */
export type Framing = Exclude<Frames, "jsonl" | "escaped"> | ((image: Image, job: Job) => Outcome);

export interface Chunk {
  /** A view that the next chunk overwrites, even that of another program. */
  bytes: Uint8Array;
  count: number;
  /** For `raw` framing, where each of the first `count` samples ends. The next chunk overwrites it too. */
  ends: Uint32Array;
  engine: "vm" | "wasm";
  /** What the samples have left behind. */
  state: LastingState;
  history: History;
  /** Present when the sample after these failed. It replays that sample to find the place, which is slow. */
  failure?: () => RunError;
}

export function readSeed(seed: unknown): string {
  if (seed === undefined) return `${Math.floor(Math.random() * 1e15)}`;
  if (typeof seed === "string" || Number.isSafeInteger(seed)) return `${seed}`;
  throw misuse("INVALID_OPTION", "a seed is a string or a safe integer");
}

function readLimits(wanted: Partial<Limits> | undefined, stated: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const limit = wanted?.[name] ?? DEFAULT_LIMITS[name];
    if (!Number.isInteger(limit) || limit < 0 || limit > HIGHEST_LIMITS[name])
      throw misuse("INVALID_OPTION", `${name} is a whole number from 0 to ${HIGHEST_LIMITS[name]}`);
    limits[name] = Math.min(limit, stated[name] ?? limit);
  }
  return limits;
}

const NO_DECKS = new Uint8Array(0);

export class Runner {
  readonly image: Image;
  readonly limits: Limits;
  seed: string;
  /** The inputs, and what the samples so far have left behind. */
  state: LastingState;
  #key?: { seed: string; block: number; words: Int32Array };

  /** With `entry`, the inputs may name its parameters even where an input has the same name. */
  constructor(
    program: AnyProgram,
    readonly options: SamplerOptions = {},
    entry?: Entry,
  ) {
    this.image = imageOf(program);
    this.seed = readSeed(options.seed);
    this.limits = readLimits(options.limits, this.image.manifest.limits);
    if (!["auto", "vm", "wasm", undefined].includes(options.engine))
      throw misuse("INVALID_OPTION", 'the engine is "auto", "vm" or "wasm"');
    if (options.engine === "wasm" && !this.image.wasm)
      throw misuse("INVALID_OPTION", 'the "wasm" engine is not loaded', 'pass load() the `wasm` of "genvm/wasm"');
    this.state = { values: new Array(this.image.fast.lasting).fill(undefined), decks: NO_DECKS };
    this.state = this.stateWith(options.inputs, entry);
  }

  /** The state as it would be with these inputs, and these parameters of the entry. */
  stateWith(given: object | undefined, entry?: Entry, reachesOnce?: boolean): LastingState {
    const { image, state, limits } = this;
    return given ? withInputs(image.manifest, state, given, limits.maxOutput, entry, reachesOnce) : state;
  }

  private readonly keyFor = (block: number): Int32Array => {
    const { seed } = this;
    if (this.#key?.seed !== seed || this.#key.block !== block) this.#key = { seed, block, words: keysOf(seed, block) };
    return this.#key.words;
  };

  /**
   * Generates from index `start` until there are `count` samples, the chunk is full, or a sample fails. The parameters
   * and inputs that are `given` hold for these samples alone.
   */
  fill(
    name: string | undefined,
    start: number,
    count: number,
    framing: Framing,
    bytes?: number,
    given?: object,
  ): Chunk {
    const { variables } = this.image.manifest;
    const before = this.state;
    const entry = this.image.entry(name);
    const chunk = this.fillFrom(this.stateWith(given, entry), entry, start, count, framing, bytes);
    if (!this.image.fast.isStateful) return chunk;
    // This state is new, so nothing else sees the change.
    const { values } = chunk.state;
    if (given) for (const i of values.keys()) if (variables[i].lifetime === "input") values[i] = before.values[i];
    this.state = chunk.state;
    return chunk;
  }

  /** As `fill`, but the runner's own state stays as it is. */
  fillFrom(
    state: LastingState,
    entry: Entry,
    start: number,
    count: number,
    framing: Framing,
    chunkBytes?: number,
  ): Chunk {
    const { image, limits, seed, options, keyFor } = this;
    checkParameters(entry, state);
    const hostLog: HostLog = [];
    const host = liveHost(options, limits.maxOutput, hostLog);
    const engine = options.engine ?? "auto";
    const frames = typeof framing === "string" ? framing : "jsonl";
    const job: Job = { entry, start, count, frames, engine, limits, state, host, keyFor, chunkBytes };

    const outcome = typeof framing === "string" ? image.engines.run(job) : framing(image, job);
    const { bytes, ends, fault } = outcome;
    const history = { image, entry, seed, limits, start, state, hostLog };
    const failure = fault && (() => explain(history, start + outcome.count, fault));
    return { bytes, count: outcome.count, ends, engine: outcome.engine, state: outcome.state, history, failure };
  }
}
