import type { Diagnostic, SourceSpan } from "../runtime-lib/diagnostic.js";
import type { Loc } from "./genson/nodes.js";

export type Format = "genlang" | "genson" | "tracery" | "fuzzer" | "go-json" | "krl" | "words" | "table";

/** How many of the sorted `numbers` are at most `limit`. */
export function countUpTo(numbers: number[], limit: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The text of one input file, which turns offsets into lines and columns. */
export class SourceFile {
  private index?: { lineStarts: number[]; lowSurrogates: number[] };

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  span({ start, end }: Loc): SourceSpan {
    const { lineStarts, lowSurrogates } = this.indexed();
    const line = countUpTo(lineStarts, start);
    const lineStart = lineStarts[line - 1];
    const pairs = countUpTo(lowSurrogates, start - 1) - countUpTo(lowSurrogates, lineStart - 1);
    return { file: this.name, start, end, line, column: start - lineStart - pairs + 1 };
  }

  /** The text of a line, counted from 1, without its ending. */
  line(line: number): string {
    const { lineStarts } = this.indexed();
    return this.text.slice(lineStarts[line - 1] ?? this.text.length, lineStarts[line]).replace(/\r?\n$|\r$/, "");
  }

  private indexed(): { lineStarts: number[]; lowSurrogates: number[] } {
    if (this.index) return this.index;
    const { text } = this;
    const lineStarts = [0];
    const lowSurrogates: number[] = [];
    for (const lineBreak = /\r\n?|\n/g; lineBreak.test(text); ) lineStarts.push(lineBreak.lastIndex);
    for (const low = /[\udc00-\udfff]/g; low.test(text); ) lowSurrogates.push(low.lastIndex - 1);
    this.index = { lineStarts, lowSurrogates };
    return this.index;
  }
}

/** A place in a program that may span several files. */
export interface Site extends Loc {
  file: SourceFile;
}

/** Faults of one kind on one line. More would tell nothing new, and a long line could hold millions. */
export const MOST_REPEATS = 100;

/** Collects the diagnostics of one file. Reporters for several files may share one list. */
export class Reporter {
  private readonly repeats = new Map<string, number>();

  constructor(
    readonly file: SourceFile,
    readonly diagnostics: Diagnostic[] = [],
  ) {}

  error(code: string, message: string, loc: Loc, hint?: string): void {
    this.add("error", code, message, loc, hint);
  }

  warning(code: string, message: string, loc: Loc, hint?: string): void {
    this.add("warning", code, message, loc, hint);
  }

  private add(severity: Diagnostic["severity"], code: string, message: string, loc: Loc, hint?: string): void {
    const span = this.file.span(loc);
    const kind = `${span.line} ${severity} ${code}`;
    const earlier = this.repeats.get(kind) ?? 0;
    if (earlier === MOST_REPEATS) return;
    this.repeats.set(kind, earlier + 1);
    this.diagnostics.push({ code, severity, message, span, ...(hint ? { hint } : {}) });
  }
}
