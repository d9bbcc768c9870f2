import { escapeGrowth, escapeInPlace, JSONL_END, JSONL_START } from "../../vm/engine/jsonl.js";
import { ByteBuffer } from "./byte-buffer.js";
import { CsvWriter, increment } from "./csv.js";
import { DELIMITERS, isDelimited, lineFormatOf } from "./formats.js";
import type { Job } from "./job.js";

const encoder = new TextEncoder();
const [BEFORE_INDEX, BEFORE_TEXT, AFTER_TEXT] = [JSONL_START, ',"text":"', JSONL_END].map((text) =>
  encoder.encode(text),
);

/** Formats texts that come one at a time, as the engines format a run. */
export class Framer {
  count = 0;
  private readonly buffer = new ByteBuffer();
  private readonly csv?: CsvWriter;
  /** What follows a text that is written as it is. */
  private readonly ending?: Uint8Array;
  private readonly ends: number[] = [];
  private first: number | bigint = 0;
  private digits: Uint8Array = new Uint8Array();

  constructor(job: Job) {
    const format = lineFormatOf(job.format);
    if (format === "nul") this.ending = Uint8Array.of(0);
    else if (format === "text" || job.record)
      this.ending = encoder.encode(format === "csv" ? DELIMITERS.csv.lineEnd : "\n");
    else if (isDelimited(format)) this.csv = new CsvWriter(format, job.formulaGuard);
  }

  get size(): number {
    return this.buffer.length;
  }

  /** Starts a piece whose first text has this index. */
  begin(first: number | bigint): void {
    this.count = this.buffer.length = this.ends.length = 0;
    this.first = first;
    this.digits = encoder.encode(String(first));
  }

  private put(bytes: Uint8Array): void {
    this.buffer.reserve(bytes.length);
    const { buffer } = this;
    for (let i = 0; i < bytes.length; i++) buffer.memory[buffer.length++] = bytes[i];
  }

  /** Appends a text. For a short text, a loop beats making a view to copy from. */
  private copy(source: DataView, start: number, end: number): void {
    this.buffer.reserve(end - start);
    const { view } = this.buffer;
    let to = this.buffer.length;
    let from = start;
    for (; from + 4 <= end; from += 4, to += 4) view.setInt32(to, source.getInt32(from, true), true);
    while (from < end) view.setUint8(to++, source.getUint8(from++));
    this.buffer.length = to;
  }

  private addJson(source: DataView, start: number, end: number): void {
    const { buffer } = this;
    this.put(BEFORE_INDEX);
    this.put(this.digits);
    this.put(BEFORE_TEXT);
    this.digits = increment(this.digits);
    this.copy(source, start, end);
    const growth = escapeGrowth(buffer.memory, buffer.length - (end - start), buffer.length);
    this.buffer.reserve(growth);
    escapeInPlace(buffer.memory, buffer.length, growth);
    buffer.length += growth;
    this.put(AFTER_TEXT);
  }

  readonly add = (source: DataView, start: number, end: number): void => {
    const { csv, ending } = this;
    this.count++;
    if (!csv && !ending) {
      this.addJson(source, start, end);
      return;
    }
    this.copy(source, start, end);
    if (ending) this.put(ending);
    else this.ends.push(this.buffer.length);
  };

  /** A view that the next piece overwrites. */
  finish(): Uint8Array {
    if (!this.csv) return this.buffer.bytes;
    this.csv.rows.length = 0;
    this.csv.write(this.first, this.count, this.buffer.bytes, Uint32Array.from(this.ends));
    return this.csv.rows.bytes;
  }
}
