// What one thread does with a range of samples. The main thread and every worker build the same producer from the job.

import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { imageOf } from "../../vm/image.js";
import type { Program, RunError } from "../../vm/index.js";
import { asJsonLines } from "../../vm/json-lines.js";
import { type Framing, Runner } from "../../vm/runner.js";
import { hasRoomForWasm } from "../address-space.js";
import { ByteBuffer } from "./byte-buffer.js";
import { columnsOf } from "./columns.js";
import { CsvLineEnder, CsvWriter, type RowWriter, textCell } from "./csv.js";
import { DELIMITERS, isDelimited, lineFormatOf } from "./formats.js";
import { importModules } from "./host-modules.js";
import { type Formatter, type Job, PIECE_BYTES, type Producer } from "./job.js";
import { setRowForm } from "./row-form.js";
import { SERVICES } from "./services.js";

function framingOf({ format: wanted, record, labels, unique }: Job): Framing {
  const format = lineFormatOf(wanted);
  if (labels || unique || (record ? format === "csv" : isDelimited(format))) return "raw";
  return format === "nul" ? format : format === "jsonl" && !record ? asJsonLines : "text";
}

function formatterFor(job: Job, runner: Runner): Formatter {
  const { entry, record, formulaGuard } = job;
  const format = lineFormatOf(job.format);
  setRowForm(runner, job);
  if (record && format === "csv") return rowFormatter(entry, runner, new CsvLineEnder());
  if (!record && isDelimited(format)) return rowFormatter(entry, runner, new CsvWriter(format, formulaGuard));
  const framing = framingOf(job);
  return (start, count) => runner.fill(entry, start, count, framing);
}

function rowFormatter(entry: string | undefined, runner: Runner, writer: RowWriter): Formatter {
  // The engine records the ends of only so many samples at once, which for short ones is far less than a piece.
  return (start, wanted) => {
    writer.rows.length = 0;
    for (let count = 0; ; ) {
      const { bytes, ends, failure, count: made } = runner.fill(entry, start + count, wanted - count, "raw");
      writer.write(start + count, made, bytes, ends);
      count += made;
      if (failure || count === wanted || writer.rows.length >= PIECE_BYTES)
        return { bytes: writer.rows.bytes, count, failure };
    }
  };
}

function stopping(formatter: Formatter): Producer {
  return (start, wanted) => {
    const { bytes, count, failure } = formatter(start, wanted);
    // Explaining the failure runs the sample again, which may overwrite the view.
    return failure ? { bytes: new Uint8Array(bytes), count, error: failure() } : { bytes, count };
  };
}

/** Joins the stretches between failures, so that frequent failures do not make for tiny writes. */
function skipping(formatter: Formatter): Producer {
  const joined = new ByteBuffer();
  let firstFailure = Infinity;
  return (start, wanted) => {
    let count = 0;
    let skipped = 0;
    let error: RunError | undefined;
    for (joined.length = 0; count < wanted && joined.length < PIECE_BYTES; ) {
      const stretch = formatter(start + count, wanted - count);
      if (count === 0 && !stretch.failure) return { bytes: stretch.bytes, count: stretch.count };
      joined.append(stretch.bytes);
      count += stretch.count;
      if (!stretch.failure) continue;
      if (start + count < firstFailure) {
        firstFailure = start + count;
        error = stretch.failure();
      }
      count++;
      skipped++;
    }
    return { bytes: joined.bytes, count, skipped, error };
  };
}

export async function samplerOptionsOf({ sampler, moduleFiles }: Job): Promise<Job["sampler"]> {
  const engine = hasRoomForWasm() ? sampler.engine : "vm";
  return { ...sampler, engine, modules: { ...SERVICES, ...(await importModules(moduleFiles)), ...sampler.modules } };
}

/** Throws at once for an unknown entry or input, before anything is written. */
export async function createProducer(job: Job, program: Program): Promise<Producer> {
  const options = await samplerOptionsOf(job);
  const runner = () => new Runner(program, options, imageOf(program).entry(job.entry));
  let formatter: Formatter;
  if (job.list) formatter = (await import("./list.js")).listFormatter(job, program, options);
  else if (!job.labels) formatter = formatterFor(job, runner());
  else formatter = (await import("./labelled-rows.js")).labelledFormatter(job, program, runner());
  formatter(job.start, 0);
  return job.onError === "skip" ? skipping(formatter) : stopping(formatter);
}

/** A warning, if the job asks for WebAssembly and will not get it. */
export async function engineWarning(job: Job, program: Program): Promise<Diagnostic | undefined> {
  if (job.sampler.engine !== "wasm" || job.list) return undefined;
  const runner = new Runner(program, job.sampler, imageOf(program).entry(job.entry));
  return (await import("./wasm-fallback.js")).wasmFallback(runner, job.entry, framingOf(job));
}

/** What comes before the first sample. */
export function headerOf(job: Job): Uint8Array {
  const { format, hasHeader, formulaGuard } = job;
  if (!isDelimited(format) || !hasHeader) return Buffer.alloc(0);
  const cells = columnsOf(job).map(({ name }) =>
    /^[\p{L}\p{N}_.]+$/u.test(name) ? name : textCell(name, format, formulaGuard),
  );
  return Buffer.from(cells.join(DELIMITERS[format].separator) + DELIMITERS[format].lineEnd);
}
