// Samples with their labels, as jsonl records or CSV rows.

import { Labeller } from "../../analysis/labels/labeller.js";
import { escapeGrowth, escapeInPlace, JSONL_START } from "../../vm/engine/jsonl.js";
import { copyBytes, encodeText } from "../../vm/engine/utf8.js";
import type { HostValue } from "../../vm/options.js";
import type { Runner } from "../../vm/runner.js";
import type { Program } from "../../vm/with-wasm.js";
import { ByteBuffer } from "./byte-buffer.js";
import { csvCell, looksLikeFormula, viewOf } from "./csv.js";
import { type Formatter, type Job, type Labels, PIECE_BYTES } from "./job.js";

const [QUOTE, ZERO] = Buffer.from('"0');

/** A copy moves whole words, so it runs up to this far past the end of its text. */
const WORD = 4;
const LONGEST_NUMBER = 16;

/** Constant text that can be copied a word at a time. */
class Fixed {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = Buffer.from(text + "\0".repeat(WORD));
    this.length = bytes.length - WORD;
    this.words = Int32Array.from({ length: Math.ceil(this.length / WORD) }, (_, i) => bytes.readInt32LE(i * WORD));
  }
}

/** The constant parts of a row. In CSV the spans are JSON within quotes, so their own quotes are doubled. */
function punctuationOf({ format }: Job, { spans, vars = [] }: Labels) {
  const isCsv = format === "csv";
  const inCell = (json: string) => new Fixed(isCsv ? json.replaceAll('"', '""') : json);
  const either = (csv: string, jsonl: string) => new Fixed(isCsv ? csv : jsonl);
  return {
    beforeIndex: either("", JSONL_START),
    beforeText: either(',"', ',"text":"'),
    guard: new Fixed("'"),
    afterText: spans ? either('","[', '","spans":[') : new Fixed('"'),
    firstSpan: (spans ?? []).map((name) => inCell(`{"name":${JSON.stringify(name)},"start":`)),
    laterSpan: (spans ?? []).map((name) => inCell(`},{"name":${JSON.stringify(name)},"start":`)),
    beforeEnd: inCell(',"end":'),
    afterSpans: spans ? either('}]"', "}]") : new Fixed(""),
    afterNoSpans: spans ? either(']"', "]") : new Fixed(""),
    beforeValue: vars.map((name) => either(",", `,${JSON.stringify(name)}:`)),
    end: either("\r\n", "}\n"),
  };
}

/** Has the shape of `Framer`. It writes bytes, since building strings takes longer than finding the labels. */
export class LabelledRows {
  readonly labeller: Labeller;
  count = 0;
  private readonly buffer = new ByteBuffer();
  private view = viewOf(this.buffer.memory);
  private first = 0;
  private readonly isCsv: boolean;
  private readonly punctuation: ReturnType<typeof punctuationOf>;

  constructor(
    private readonly job: Job,
    program: Program,
  ) {
    const labels = job.labels as Labels;
    this.labeller = new Labeller(program, labels);
    this.isCsv = job.format === "csv";
    this.punctuation = punctuationOf(job, labels);
  }

  begin(first: number): void {
    this.first = first;
    this.count = this.buffer.length = 0;
  }

  /** Adds the sample that the labeller was last told of. */
  readonly add = (view: DataView, start: number, end: number): void => {
    const { labeller, punctuation, isCsv } = this;
    const { formulaGuard } = this.job;
    const text = labeller.label(view, start, end);
    const isGuarded = isCsv && formulaGuard && looksLikeFormula(text, 0, end - start);
    this.put(punctuation.beforeIndex);
    this.putNumber(this.first + this.count++);
    this.put(punctuation.beforeText);
    if (isGuarded) this.put(punctuation.guard);
    this.putText(text, end - start);
    this.put(punctuation.afterText);
    // Offsets are into the cell as it is read back, so they count the guard.
    this.putSpans(Number(isGuarded));
    for (let i = 0; i < punctuation.beforeValue.length; i++) {
      const value = labeller.valueAt(i);
      this.put(punctuation.beforeValue[i]);
      this.putString(isCsv ? valueCell(value, formulaGuard) : JSON.stringify(value));
    }
    this.put(punctuation.end);
  };

  /** A view that the next piece overwrites. */
  finish(): Uint8Array {
    return this.buffer.bytes;
  }

  private reserve(more: number): Uint8Array {
    const { buffer } = this;
    if (buffer.length + more > buffer.memory.length) {
      buffer.reserve(more);
      this.view = viewOf(buffer.memory);
    }
    return buffer.memory;
  }

  private put({ words, length }: Fixed): void {
    this.reserve(length + WORD);
    const { buffer, view } = this;
    for (let i = 0; i < words.length; i++) view.setInt32(buffer.length + i * WORD, words[i], true);
    buffer.length += length;
  }

  private putNumber(number: number): void {
    const memory = this.reserve(LONGEST_NUMBER);
    if (number !== (number | 0)) {
      this.putString(String(number));
      return;
    }
    let end = this.buffer.length + 1;
    for (let rest = number | 0; rest >= 10; rest = (rest / 10) | 0) end++;
    for (let at = end, rest = number | 0; at > this.buffer.length; rest = (rest / 10) | 0)
      memory[--at] = ZERO + (rest % 10);
    this.buffer.length = end;
  }

  private putString(text: string): void {
    const memory = this.reserve(text.length * 3);
    this.buffer.length = encodeText(text, memory, this.buffer.length, memory.length);
  }

  private putText(text: Uint8Array, length: number): void {
    const { buffer } = this;
    const growth = this.isCsv ? length : escapeGrowth(text, 0, length);
    const memory = this.reserve(length + growth);
    if (this.isCsv) {
      for (let at = 0; at < length; at++) {
        memory[buffer.length++] = text[at];
        if (text[at] === QUOTE) memory[buffer.length++] = QUOTE;
      }
      return;
    }
    copyBytes(text, 0, length, memory, buffer.length);
    escapeInPlace(memory, buffer.length + length, growth);
    buffer.length += length + growth;
  }

  private putSpans(shift: number): void {
    const { punctuation } = this;
    const { spans, spansLength } = this.labeller;
    let isFirst = true;
    for (let i = 0; i < spansLength; i += 3) {
      // An empty span labels nothing, and spaCy refuses one.
      if (spans[i] === spans[i + 1]) continue;
      this.put((isFirst ? punctuation.firstSpan : punctuation.laterSpan)[spans[i + 2]]);
      this.putNumber(spans[i] + shift);
      this.put(punctuation.beforeEnd);
      this.putNumber(spans[i + 1] + shift);
      isFirst = false;
    }
    this.put(isFirst ? punctuation.afterNoSpans : punctuation.afterSpans);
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
