// Samples with their labels, as JSON Lines or as rows of CSV or TSV.

import { type LabelledSpan, Labeller } from "../../analysis/labels/labeller.js";
import { JSONL_START } from "../../vm/engine/jsonl.js";
import { encodeText } from "../../vm/engine/utf8.js";
import type { HostValue, Program } from "../../vm/index.js";
import type { Runner } from "../../vm/runner.js";
import { ByteBuffer, viewOf } from "./byte-buffer.js";
import { textCell } from "./csv.js";
import { DELIMITERS, type Delimited, isDelimited } from "./formats.js";
import { needsGuard } from "./formula-guard.js";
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
  /** Absent for JSON Lines. */
  private readonly table?: Delimited;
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
    const table = isDelimited(job.format) ? job.format : undefined;
    this.table = table;
    // In a cell the spans are JSON within quotes, so their own quotes are doubled.
    const inCell = (json: string) => (table ? json.replaceAll('"', '""') : json);
    this.beforeStart = spans?.map((name) => inCell(`{"name":${JSON.stringify(name)},"start":`));
    this.beforeEnd = inCell(',"end":');
    this.beforeValue = vars.map((name) => (table ? DELIMITERS[table].separator : `,${JSON.stringify(name)}:`));
  }

  begin(first: number): void {
    this.first = first;
    this.count = this.buffer.length = 0;
    this.pending = "";
  }

  /** Adds the sample that the labeller was last told of. */
  readonly add = (view: DataView, start: number, end: number): void => {
    const { labeller, table, beforeValue } = this;
    const { formulaGuard } = this.job;
    const { text, spans } = labeller.label(view, start, end);
    const index = this.first + this.count++;
    if (table) this.put(`${index}${DELIMITERS[table].separator}${textCell(text, table, formulaGuard)}`);
    else this.put(`${JSONL_START}${index},"text":${JSON.stringify(text)}`);
    // Offsets are into the cell as it is read back, so they count the guard.
    this.putSpans(spans, Number(table !== undefined && formulaGuard && needsGuard(text)));
    for (let i = 0; i < beforeValue.length; i++) {
      const value = labeller.valueAt(i);
      this.put(beforeValue[i] + (table ? valueCell(value, table, formulaGuard) : JSON.stringify(value)));
    }
    this.put(table ? DELIMITERS[table].lineEnd : "}\n");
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
    const { table, beforeStart, beforeEnd } = this;
    if (!beforeStart) return;
    this.put(table ? `${DELIMITERS[table].separator}"[` : ',"spans":[');
    let separator = "";
    for (const { name, start, end } of spans) {
      // An empty span labels nothing, and spaCy refuses one.
      if (start === end) continue;
      this.put(`${separator}${beforeStart[name]}${start + shift}${beforeEnd}${end + shift}}`);
      separator = ",";
    }
    this.put(table ? ']"' : "]");
  }
}

function valueCell(value: HostValue, format: Delimited, formulaGuard: boolean): string {
  if (typeof value === "string") return textCell(value, format, formulaGuard);
  if (value === null) return "";
  return typeof value === "object" ? textCell(JSON.stringify(value), format, false) : String(value);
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
