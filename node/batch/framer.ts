import { escapeGrowth, escapeInPlace, JSONL_END, JSONL_START } from "../../vm/engine/jsonl.js";
import { ByteBuffer } from "./byte-buffer.js";
import { CsvWriter, increment, viewOf } from "./csv.js";
import type { Job } from "./job.js";

const encoder = new TextEncoder();
const [BEFORE_INDEX, BEFORE_TEXT, AFTER_TEXT] = [JSONL_START, ',"text":"', JSONL_END].map((text) =>
  encoder.encode(text),
);

/** Formats texts that come one at a time, as the engines format a run. */
export class Framer {
  count = 0;
  private readonly buffer = new ByteBuffer();
  private view = viewOf(this.buffer.memory);
  private readonly csv: CsvWriter;
  private readonly ends: number[] = [];
  private first: number | bigint = 0;
  private digits: Uint8Array = new Uint8Array();

  constructor(private readonly job: Job) {
    this.csv = new CsvWriter(job.formulaGuard);
  }

  get size(): number {
    return this.buffer.length;
  }

  /** Starts a piece whose first text has this index. */
  begin(first: number | bigint): void {
    this.count = this.buffer.length = this.csv.rows.length = this.ends.length = 0;
    this.first = first;
    this.digits = encoder.encode(String(first));
  }

  private reserve(more: number): void {
    const { memory } = this.buffer;
    this.buffer.reserve(more);
    if (memory !== this.buffer.memory) this.view = viewOf(this.buffer.memory);
  }

  private put(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    const { buffer } = this;
    for (let i = 0; i < bytes.length; i++) buffer.memory[buffer.length++] = bytes[i];
  }

  /** Appends a text, and leaves room for the byte that ends it. For a short text, a loop beats making a view to copy from. */
  private copy(source: DataView, start: number, end: number): void {
    this.reserve(end - start + 1);
    const { view } = this;
    let to = this.buffer.length;
    let from = start;
    for (; from + 4 <= end; from += 4, to += 4) view.setInt32(to, source.getInt32(from, true), true);
    while (from < end) view.setUint8(to++, source.getUint8(from++));
    this.buffer.length = to;
  }

  private addRecord(source: DataView, start: number, end: number): void {
    const { buffer } = this;
    this.put(BEFORE_INDEX);
    this.put(this.digits);
    this.put(BEFORE_TEXT);
    this.digits = increment(this.digits);
    this.copy(source, start, end);
    const growth = escapeGrowth(buffer.memory, buffer.length - (end - start), buffer.length);
    this.reserve(growth);
    escapeInPlace(buffer.memory, buffer.length, growth);
    buffer.length += growth;
    this.put(AFTER_TEXT);
  }

  readonly add = (source: DataView, start: number, end: number): void => {
    const { buffer } = this;
    const { format } = this.job;
    this.count++;
    if (format === "jsonl") {
      this.addRecord(source, start, end);
      return;
    }
    this.copy(source, start, end);
    if (format === "csv") this.ends.push(buffer.length);
    else buffer.memory[buffer.length++] = format === "text" ? 10 : 0;
  };

  /** A view that the next piece overwrites. */
  finish(): Uint8Array {
    if (this.job.format !== "csv") return this.buffer.bytes;
    this.csv.write(this.first, this.count, this.buffer.bytes, Uint32Array.from(this.ends));
    return this.csv.rows.bytes;
  }
}
