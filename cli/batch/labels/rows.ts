// Samples with their labels, as jsonl records or CSV rows.
import type { Program } from "../../../vm/index.js";
import type { HostValue } from "../../../vm/options.js";
import { imageOf } from "../../../vm/program.js";
import type { Runner } from "../../../vm/runner.js";
import { ByteBuffer } from "../byte-buffer.js";
import { csvCell, needsGuard, viewOf } from "../csv.js";
import type { Job, Labels } from "../job.js";
import { type Formatter, PIECE_BYTES } from "../producer.js";
import { Labeller } from "./labeller.js";

const MARK_EDGE = 0xdc00;
const [MINUS, ZERO] = Buffer.from("-0");

/** Rows are encoded together once they have this many characters. */
const BATCH = 1 << 14;

/** Has the shape of `Framer`. */
export class LabelledRows {
  readonly labeller: Labeller;
  count = 0;
  private readonly buffer = new ByteBuffer();
  private pending = "";
  private first = 0;
  private readonly hasSpans: boolean;
  /** What comes before the start of each kind of span, and before the value of each variable. */
  private readonly spanOpenings: string[];
  private readonly fields: string[];
  /** The start, end and number of each span of the sample in hand. */
  private readonly spans: number[] = [];

  constructor(
    private readonly job: Job,
    program: Program,
  ) {
    const { spans, vars = [] } = job.labels as Labels;
    this.labeller = new Labeller(imageOf(program), { spans, vars });
    this.hasSpans = spans !== undefined;
    this.spanOpenings = (spans ?? []).map((name) => `{"name":${JSON.stringify(name)},"start":`);
    this.fields = vars.map((name) => `,${JSON.stringify(name)}:`);
  }

  begin(first: number): void {
    this.first = first;
    this.count = this.buffer.length = 0;
  }

  /** Adds the sample that the labeller was last told of. */
  readonly add = (view: DataView, start: number, end: number): void => {
    const { labeller, fields } = this;
    const text = this.readMarks(labeller.markedText(view, start, end));
    const index = this.first + this.count++;
    let row: string;
    if (this.job.format === "jsonl") {
      row = `{"index":${index},"text":${JSON.stringify(text)}`;
      if (this.hasSpans) row += `,"spans":${this.spansAsJson(0)}`;
      for (let i = 0; i < fields.length; i++) row += fields[i] + JSON.stringify(labeller.valueAt(i));
      row += "}\n";
    } else {
      const { formulaGuard } = this.job;
      row = `${index},${csvCell(text, formulaGuard)}`;
      // Offsets are into the cell as it is read back, so they count the guard.
      if (this.hasSpans) row += `,${csvCell(this.spansAsJson(Number(formulaGuard && needsGuard(text))), false)}`;
      for (let i = 0; i < fields.length; i++) row += `,${valueCell(labeller.valueAt(i), formulaGuard)}`;
      row += "\r\n";
    }
    this.pending += row;
    if (this.pending.length >= BATCH) this.flush();
  };

  /** A view that the next piece overwrites. */
  finish(): Uint8Array {
    this.flush();
    return this.buffer.bytes;
  }

  private flush(): void {
    const { buffer } = this;
    buffer.reserve(this.pending.length * 3);
    buffer.length += Buffer.from(buffer.memory.buffer, buffer.length).write(this.pending);
    this.pending = "";
  }

  /** Takes the marks out of a text, and notes its spans in code points. */
  private readMarks(marked: string): string {
    const { spans } = this;
    const open: number[] = [];
    let text = "";
    let from = 0;
    spans.length = 0;
    for (let at = 0, points = 0; at < marked.length; at++) {
      const unit = marked.charCodeAt(at);
      if (unit !== MARK_EDGE) {
        points++;
        if ((unit & 0xfc00) === 0xd800) at++;
        continue;
      }
      text += marked.slice(from, at);
      const isEnd = marked.charCodeAt(at + 1) === MINUS;
      let number = 0;
      for (at += isEnd ? 2 : 1; marked.charCodeAt(at) < MARK_EDGE; at++)
        number = number * 10 + marked.charCodeAt(at) - ZERO;
      from = at + 1;
      if (isEnd) spans[(open.pop() as number) + 1] = points;
      else open.push(spans.push(points, points, number) - 3);
    }
    return text + marked.slice(from);
  }

  /** An empty span labels nothing, and spaCy refuses one. */
  private spansAsJson(shift: number): string {
    const { spans, spanOpenings } = this;
    let json = "";
    for (let i = 0; i < spans.length; i += 3) {
      if (spans[i] === spans[i + 1]) continue;
      json += `${json && ","}${spanOpenings[spans[i + 2] - 1]}${spans[i] + shift},"end":${spans[i + 1] + shift}}`;
    }
    return `[${json}]`;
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
