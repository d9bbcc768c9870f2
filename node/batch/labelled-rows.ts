// Samples with their labels, as jsonl records or CSV rows.

import { type LabelledSpan, Labeller } from "../../analysis/labels/labeller.js";
import { JSONL_START } from "../../vm/engine/jsonl.js";
import { encodeText } from "../../vm/engine/utf8.js";
import type { HostValue, Program } from "../../vm/index.js";
import type { Runner } from "../../vm/runner.js";
import { ByteBuffer } from "./byte-buffer.js";
import { csvCell, needsGuard, viewOf } from "./csv.js";
import { type Formatter, type Job, type Labels, PIECE_BYTES } from "./job.js";

/** Text is encoded once this much has gathered. Each call costs time, and a row can be longer than any string. */
const PENDING_LENGTH = 4096;

/** Has the shape of `Framer`. */
export class LabelledRows {
  readonly labeller: Labeller;
  count = 0;
  private first = 0;
  private readonly buffer = new ByteBuffer();
  private pending = "";
  private readonly isCsv: boolean;
  /** The constant parts of a row: what stands before each span's start, before its end, and before each value. */
  private readonly beforeStart?: string[];
  private readonly beforeEnd: string;
  private readonly beforeValue: string[];

  constructor(
    private readonly job: Job,
    program: Program,
  ) {
    const { spans, vars = [] } = job.labels as Labels;
    this.labeller = new Labeller(program, { spans, vars });
    this.isCsv = job.format === "csv";
    // In CSV the spans are JSON within quotes, so their own quotes are doubled.
    const inCell = (json: string) => (this.isCsv ? json.replaceAll('"', '""') : json);
    this.beforeStart = spans?.map((name) => inCell(`{"name":${JSON.stringify(name)},"start":`));
    this.beforeEnd = inCell(',"end":');
    this.beforeValue = vars.map((name) => (this.isCsv ? "," : `,${JSON.stringify(name)}:`));
  }

  begin(first: number): void {
    this.first = first;
    this.count = this.buffer.length = 0;
    this.pending = "";
  }

  /** Adds the sample that the labeller was last told of. */
  readonly add = (view: DataView, start: number, end: number): void => {
    const { labeller, isCsv, beforeValue } = this;
    const { formulaGuard } = this.job;
    const { text, spans } = labeller.label(view, start, end);
    const index = this.first + this.count++;
    if (isCsv) this.put(`${index},${csvCell(text, formulaGuard)}`);
    else this.put(`${JSONL_START}${index},"text":${JSON.stringify(text)}`);
    // Offsets are into the cell as it is read back, so they count the guard.
    this.putSpans(spans, Number(isCsv && formulaGuard && needsGuard(text)));
    for (let i = 0; i < beforeValue.length; i++) {
      const value = labeller.valueAt(i);
      this.put(beforeValue[i] + (isCsv ? valueCell(value, formulaGuard) : JSON.stringify(value)));
    }
    this.put(isCsv ? "\r\n" : "}\n");
  };

  /** A view that the next piece overwrites. */
  finish(): Uint8Array {
    const { buffer, pending } = this;
    buffer.reserve(pending.length * 3);
    buffer.length = encodeText(pending, buffer.memory, buffer.length, buffer.memory.length);
    this.pending = "";
    return buffer.bytes;
  }

  private put(text: string): void {
    this.pending += text;
    if (this.pending.length > PENDING_LENGTH) this.finish();
  }

  private putSpans(spans: LabelledSpan[], shift: number): void {
    const { isCsv, beforeStart, beforeEnd } = this;
    if (!beforeStart) return;
    this.put(isCsv ? ',"[' : ',"spans":[');
    let separator = "";
    for (const { name, start, end } of spans) {
      // An empty span labels nothing, and spaCy refuses one.
      if (start === end) continue;
      this.put(`${separator}${beforeStart[name]}${start + shift}${beforeEnd}${end + shift}}`);
      separator = ",";
    }
    this.put(isCsv ? ']"' : "]");
  }
}

function valueCell(value: HostValue, formulaGuard: boolean): string {
  if (typeof value === "string") return csvCell(value, formulaGuard);
  if (value === null) return "";
  return typeof value === "object" ? csvCell(JSON.stringify(value), false) : String(value);
}

export function labelledFormatter(job: Job, program: Program, runner: Runner): Formatter {
  const rows = new LabelledRows(job, program);
  return (start, wanted) => {
    // Labels are often several times as long as their text.
    const { bytes, ends, count, history, failure } = runner.fill(job.entry, start, wanted, "raw", PIECE_BYTES / 4);
    const view = viewOf(bytes);
    rows.begin(start);
    for (let i = 0; i < count; i++) {
      rows.labeller.sampled(history, start + i);
      rows.add(view, i && ends[i - 1], ends[i]);
    }
    if (failure) rows.labeller.failed(history, start + count);
    return { bytes: rows.finish(), count, failure };
  };
}
