/** Splits a source into a tree of logical lines: comments removed, continued lines joined, and indents matched. */

import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { checkpoint } from "../../checkpoint.js";
import type { Loc } from "../../genson/nodes.js";
import type { Reporter } from "../../source.js";
import { blockWord } from "./blocks.js";
import { QUOTES } from "./characters.js";

export interface Line {
  /** Never empty, and without white space at either end. */
  text: string;
  loc: Loc;
  /** When comments or line breaks interrupt the text: where each piece starts in it, and in the source. */
  pieces?: { index: number; offset: number }[];
  children: Line[];
  /** The first of the blank lines above, when nothing else lies between this line and the last. */
  blankAbove?: Loc;
}

export interface Layout {
  lines: Line[];
  comments: Loc[];
}

/** A logical line up to the end of one physical line, less the comments that have been found in it so far. */
export interface Draft {
  text: string;
  /** Its first physical line. */
  loc: Loc;
  /** The lines that enclose it, outermost first. */
  path: Line[];
}

/** The stretches of a draft's text that quotes in code enclose. */
type QuoteFinder = (draft: Draft) => Loc[];

function offsetOf({ pieces, loc }: Line, index: number): number {
  if (!pieces) return loc.start + index;
  let low = 0;
  for (let high = pieces.length - 1; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if (pieces[middle].index <= index) low = middle;
    else high = middle - 1;
  }
  return pieces[low].offset + index - pieces[low].index;
}

/** Where a stretch of a line's text lies in the source. */
export function locate(line: Line, start: number, end: number): Loc {
  const offset = offsetOf(line, start);
  return { start: offset, end: end > start ? offsetOf(line, end - 1) + 1 : offset };
}

const TAB_STOP = 4;

export function columnAfter(indent: string): number {
  let column = 0;
  for (let i = 0; i < indent.length; i++) {
    if (indent[i] === "\t") column += TAB_STOP - (column % TAB_STOP);
    else if (indent[i] === "\u3000") column += 2;
    else if (indent[i] !== "\ufeff") column++;
  }
  return column;
}

function endsInLoneBackslash(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === "\\") count++;
  return count % 2 === 1;
}

/** The index just past the block comment that opens at `start`, or -1 when it never closes. */
export function blockCommentEnd(source: string, start: number): number {
  const marks = /\*\/|(?<=\s|\/\*)\/\*/g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(source);
    if (!mark) return -1;
    depth += mark[0] === "*/" ? -1 : 1;
  }
  return marks.lastIndex;
}

/** Most lines have no children, and share this to save memory. */
const NO_LINES: Line[] = [];

const LINE_BREAK = /[\r\n]/g;
const COMMENT_MARK = /(?<!\S)\/[/*]/;
const QUOTE = new RegExp(`[\`${[...QUOTES].flat().join("")}]`);

/** Nothing between these quotes could open code, so the second closes the first if it is a mark at all. */
const SIMPLE_STRING = /(?<!\\)"[^"\\#$^&@*=:,|()[\]{}`\uff00-\uffef“”‘’「」『』']*"/g;

/** How many characters the drafts of a file may come to, beyond twice its length. Each repeats its whole line. */
const DRAFT_ALLOWANCE = 3_000_000;

/** The lines that share an indent and a parent. */
interface Level {
  column: number;
  lines: Line[];
}

class LayoutReader {
  readonly layout: Layout = { lines: [], comments: [] };
  private readonly source: string;
  private readonly levels: Level[] = [];
  private position = 0;
  private allowance: number;
  private isTooDeep = false;
  /** Whether a quote has been passed since the last comment, or the start of the logical line. */
  private isAfterQuote = false;
  /** Whether every quote of the logical line so far belongs to a simple string. */
  private isSimple = true;

  constructor(
    private readonly reporter: Reporter,
    private readonly findQuotes: QuoteFinder,
  ) {
    this.source = reporter.file.text;
    this.allowance = DRAFT_ALLOWANCE + 2 * this.source.length;
  }

  read(): Layout {
    const { source } = this;
    let blankAbove: Loc | undefined;
    let isAfterComment = false;
    while (this.position < source.length) {
      const start = this.position;
      const end = this.lineEnd(start);
      const whole = source.slice(start, end);
      const indent = whole.length - whole.trimStart().length;
      if (indent === whole.length) {
        this.passLineBreak(end);
        blankAbove ??= { start, end: this.position };
        continue;
      }
      const column = columnAfter(whole.slice(0, indent));
      const line = this.readLine(whole.trim(), start + indent, end, column);
      if (line) {
        if (blankAbove && !isAfterComment) line.blankAbove = blankAbove;
        this.place(line, column);
        blankAbove = undefined;
      }
      isAfterComment = !line;
    }
    return this.layout;
  }

  private lineEnd(from: number): number {
    LINE_BREAK.lastIndex = from;
    return LINE_BREAK.test(this.source) ? LINE_BREAK.lastIndex - 1 : this.source.length;
  }

  private passLineBreak(end: number): void {
    this.position = Math.min(end + (this.source.startsWith("\r\n", end) ? 2 : 1), this.source.length);
  }

  private slice({ start, end }: Loc): string {
    return this.source.slice(start, end);
  }

  private joined(stretches: Loc[]): string {
    return stretches.map((stretch) => this.slice(stretch)).join("");
  }

  /** Reads the logical line that begins with `text`, which lies at `start` on a physical line that ends at `end`. */
  private readLine(text: string, start: number, end: number, column: number): Line | undefined {
    if (!text.endsWith("\\") && !(text.includes("/") && COMMENT_MARK.test(text))) {
      this.passLineBreak(end);
      return { text, loc: { start, end: start + text.length }, children: NO_LINES };
    }
    const path = this.levels.filter((level) => level.column < column).map(({ lines }) => lines[lines.length - 1]);
    const stretches: Loc[] = [];
    const draftOf = (added: Loc[]) => {
      const text = this.joined(stretches) + this.joined(added).trimStart();
      return { text, loc: { start, end }, path };
    };
    this.position = start;
    this.isAfterQuote = false;
    this.isSimple = true;
    do {
      const added = this.trim(this.readStretches(draftOf));
      for (const stretch of added) stretches.push(stretch);
      const last = added.at(-1);
      if (last && endsInLoneBackslash(this.slice(last))) last.end--;
      else if (last || stretches.length === 0) break;
    } while (this.position < this.source.length);
    return this.join(this.trim(stretches));
  }

  /** What lies outside comments, up to the next line break that does. */
  private readStretches(draftOf: (added: Loc[]) => Draft): Loc[] {
    const stretches: Loc[] = [];
    let start = this.position;
    let end = this.lineEnd(start);
    for (;;) {
      const index = this.findComment(this.source.slice(start, end), () => draftOf([...stretches, { start, end }]));
      stretches.push({ start, end: index < 0 ? end : start + index });
      if (index < 0) break;
      const opening = start + index;
      start = this.source[opening + 1] === "/" ? end : this.skipBlockComment(opening);
      this.layout.comments.push({ start: opening, end: start });
      if (start > end) end = this.lineEnd(start);
    }
    this.passLineBreak(end);
    return stretches;
  }

  /** The index at which the first comment opens in `rest`, or -1. The draft ends with `rest`. */
  private findComment(rest: string, readDraft: () => Draft): number {
    let mark = rest.search(COMMENT_MARK);
    const before = mark < 0 ? rest : rest.slice(0, mark);
    this.isAfterQuote ||= QUOTE.test(before);
    // The quotes around the result of a matcher may hold others.
    this.isSimple &&= !before.includes("=>") && !QUOTE.test(before.replace(SIMPLE_STRING, ""));
    // A comment that has a physical line to itself may interrupt even a string.
    if (mark < 0 || !this.isAfterQuote || !/\S/.test(before)) return mark;
    this.isAfterQuote = false;
    if (this.isSimple || this.allowance < 0 || !QUOTE.test(rest.slice(mark))) return mark;
    const draft = readDraft();
    this.allowance -= draft.text.length;
    if (this.allowance < 0) {
      const hint = "split it into shorter lines, or move its comments to lines of their own";
      this.reporter.error("NESTING_LIMIT", 'this line has too many "//" and "/*" among quotes', draft.loc, hint);
    }
    const shift = draft.text.length - rest.length;
    for (const { start, end } of this.findQuotes(draft).sort((a, b) => a.start - b.start)) {
      if (mark + shift < start || mark + shift >= end) continue;
      // The search takes in the closing quote, or a mark straight after it would seem to start the text.
      const from = end - shift - 1;
      const next = rest.slice(from).search(COMMENT_MARK);
      this.isAfterQuote = next < 0;
      if (next < 0) return -1;
      mark = from + next;
    }
    return mark;
  }

  private skipBlockComment(start: number): number {
    const end = blockCommentEnd(this.source, start);
    if (end >= 0) return end;
    const hint = 'close it with "*/"; comments nest, so each "/*" within needs its own';
    this.reporter.error("SYNTAX", "this comment is never closed", { start, end: start + 2 }, hint);
    return this.source.length;
  }

  private trim(stretches: Loc[]): Loc[] {
    const hasText = (stretch: Loc) => /\S/.test(this.slice(stretch));
    const kept = stretches.slice(Math.max(0, stretches.findIndex(hasText)), stretches.findLastIndex(hasText) + 1);
    if (kept.length === 0) return kept;
    const [first, last] = [kept[0], kept[kept.length - 1]];
    first.start = first.end - this.slice(first).trimStart().length;
    last.end = last.start + this.slice(last).trimEnd().length;
    return kept;
  }

  private join(stretches: Loc[]): Line | undefined {
    if (stretches.length === 0) return undefined;
    const loc = { start: stretches[0].start, end: stretches[stretches.length - 1].end };
    if (stretches.length === 1) return { text: this.slice(loc), loc, children: [] };
    let text = "";
    const pieces = stretches.map((stretch) => {
      const index = text.length;
      text += this.slice(stretch);
      return { index, offset: stretch.start };
    });
    return { text, loc, children: [], pieces };
  }

  private place(line: Line, column: number): void {
    checkpoint();
    const { levels } = this;
    if (levels.length === 0) levels.push({ column, lines: this.layout.lines });
    const innermost = levels[levels.length - 1];
    if (column > innermost.column) {
      if (levels.length > MAX_NESTING) {
        const message = `lines are nested more than ${MAX_NESTING} deep`;
        if (!this.isTooDeep) this.reporter.error("NESTING_LIMIT", message, line.loc);
        this.isTooDeep = true;
        return;
      }
      const lines: Line[] = [];
      innermost.lines[innermost.lines.length - 1].children = lines;
      levels.push({ column, lines });
    } else if (column < innermost.column) {
      const index = levels.findIndex((level) => level.column >= column);
      if (levels[index].column > column) this.realign(line, column, index);
      levels.length = index + 1;
    }
    this.isTooDeep = false;
    levels[levels.length - 1].lines.push(line);
  }

  /** Moves a level to a stray line's indent, so that one slip gives one error. The rows of a table may stray. */
  private realign(line: Line, column: number, index: number): void {
    const { levels } = this;
    const isRow = levels.slice(0, index).some(({ lines }) => blockWord(lines[lines.length - 1].text) === "table");
    const nearest = levels.slice(Math.max(0, index - 1), index + 1).map((level) => level.column);
    const message = `this line's indent of ${column} lines up with no line that encloses it`;
    const tabs = this.source[line.loc.start - 1] === "\t" ? `; a tab advances to a multiple of ${TAB_STOP}` : "";
    if (!isRow) this.reporter.error("BAD_INDENT", message, line.loc, `indent it by ${nearest.join(" or ")}${tabs}`);
    levels[index].column = column;
  }
}

export const readLayout = (reporter: Reporter, findQuotes: QuoteFinder): Layout =>
  new LayoutReader(reporter, findQuotes).read();
