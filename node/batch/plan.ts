import { resolve } from "node:path";
import type { Program, SamplerOptions } from "../../vm/index.js";
import { variableName } from "../../vm/inputs.js";
import { refuseMisspeltOptions } from "../../vm/misspelt-options.js";
import { refuseRuleset } from "../../vm/rules/is-ruleset.js";
import { Failure, UsageError } from "../errors.js";
import { FORMATS, type Format } from "./formats.js";
import type { Job, Labels } from "./job.js";
import { recordOf } from "./row-form.js";

export const MAX_THREADS = 256;

/** Part `part` of `parts`, counted from 1. */
export interface Shard {
  part: number;
  parts: number;
}

export interface JobOptions extends SamplerOptions, Labels {
  /** How many samples. The default is 1. */
  count?: number;
  /** The index of the first sample. The default is 0. */
  start?: number;
  entry?: string;
  /** The default is "text", or "jsonl" with `spans` or `vars`. */
  format?: Format;
  /** How many threads. By default the size of the job decides. */
  jobs?: number | "auto";
  /** Generates one contiguous part of the run. It needs a seed. */
  shard?: Shard;
  /** The default is "stop". */
  onError?: "stop" | "skip";
  /** Never repeats a text. */
  unique?: boolean;
  /** Set to false to leave CSV and TSV cells that look like formulas as they are. */
  formulaGuard?: boolean;
  /** Host modules as paths of JavaScript files. Unlike `modules`, these can run on several threads. */
  moduleFiles?: Record<string, string>;
}

function checkWhole(name: string, value: number, lowest: number, highest = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= lowest && value <= highest) return;
  throw new UsageError(`${name} must be a whole number from ${lowest} to ${highest}`);
}

function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw new UsageError(`${name} must be one of ${choices.join(", ")}`);
}

/** Where a shard starts and ends in a run of `count` samples. The product can pass 2^53. */
function shardBounds(count: number, { part, parts }: Shard): number[] {
  checkWhole("the number of shards", parts, 1);
  checkWhole("the shard", part, 1, parts);
  return [part - 1, part].map((before) => Number((BigInt(count) * BigInt(before)) / BigInt(parts)));
}

function threadsFor(program: Program, options: JobOptions): Pick<Job, "threads" | "compressionThreads"> {
  const { jobs = "auto", modules, hooks, filters, moduleFiles } = options;
  if (jobs !== "auto") checkWhole("jobs", jobs, 1, MAX_THREADS);
  // Functions cannot be sent to a worker.
  if (modules || hooks || filters) return { threads: 1, compressionThreads: 1 };
  // A module may keep state of its own, so only its author can say that threads are safe.
  const isSerial = program.stateful || (jobs === "auto" && moduleFiles);
  return { threads: isSerial ? 1 : jobs, compressionThreads: jobs };
}

function namesIn(option: string, names: string[] | undefined, tidy: (name: string) => string): string[] | undefined {
  if (names === undefined) return undefined;
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return [...new Set(names.map(tidy))];
  throw new UsageError(`${option} must be an array of names`);
}

function labelsOf(options: JobOptions, format: Format, isRecord: boolean): Labels | undefined {
  const spans = namesIn("spans", options.spans, (name) => name.replace(/^#/, ""));
  const vars = namesIn("vars", options.vars, variableName);
  if (!spans && !vars) return undefined;
  if (isRecord)
    throw new UsageError(
      vars
        ? "the rows of a record hold only its columns; to add a variable, declare it as a column"
        : "a record has no one text for spans to lie in; label a generator that prints the text",
    );
  if (format === "text" || format === "nul")
    throw new UsageError(`the ${format} format has no room for spans or variables; use jsonl, csv, tsv or parquet`);
  const taken = vars?.find((name) => name === "index" || name === "text" || (spans && name === "spans"));
  if (taken) throw new UsageError(`each record has a field named "${taken}" already; rename the variable`);
  return { spans, vars };
}

/** Checks the options, refuses those that cannot keep their promise, and settles the seed, the range and the threads. */
export function planJob(bytecode: Uint8Array, program: Program, options: JobOptions): Job {
  refuseRuleset(program);
  // A sampler would take `vars` for a slip.
  refuseMisspeltOptions({ ...options, vars: undefined } as JobOptions);
  const { format = options.spans || options.vars ? "jsonl" : "text" } = options;
  const { count = 1, start = 0, onError = "stop", shard = { part: 1, parts: 1 } } = options;
  checkWhole("count", count, 0);
  checkWhole("start", start, 0);
  checkChoice("format", format, FORMATS);
  checkChoice("onError", onError, ["stop", "skip"]);
  if (count - 1 > Number.MAX_SAFE_INTEGER - start) throw new UsageError("the last index would pass 2^53 - 1");
  const [from, to] = shardBounds(count, shard);
  if (options.shard && options.seed === undefined) {
    throw new UsageError("a shard needs a seed: each part would pick its own, and they would not join into one run");
  }
  if (program.stateful && (start > 0 || shard.parts > 1)) {
    const wish = shard.parts > 1 ? "be split into shards" : `start at sample ${start}`;
    throw new Failure("STATEFUL", `the program carries state from sample to sample, so it cannot ${wish}`);
  }
  const { seed = Math.floor(Math.random() * 2 ** 48), inputs, limits, engine, modules, hooks, filters } = options;
  const moduleFiles = Object.entries(options.moduleFiles ?? {}).map(([name, file]) => [name, resolve(file)]);
  const record = recordOf(program, options.entry);
  return {
    bytecode,
    entry: options.entry,
    record,
    sampler: { seed, inputs, limits, engine, modules, hooks, filters },
    moduleFiles: Object.fromEntries(moduleFiles),
    start: start + from,
    count: to - from,
    format,
    hasHeader: shard.part === 1,
    formulaGuard: options.formulaGuard ?? true,
    onError,
    ...threadsFor(program, options),
    unique: options.unique,
    labels: labelsOf(options, format, record !== undefined),
  };
}
