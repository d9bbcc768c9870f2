/** Finds the headings and fences of a Markdown file, and where each stands. */
import MarkdownIt from "markdown-it";
import type { Loc } from "../../compiler/genson/nodes.js";
import { Refusal } from "../../compiler/refusal.js";
import { Reporter, SourceFile } from "../../compiler/source.js";

export interface Heading {
  level: number;
  title: string;
  loc: Loc;
}

/** The line breaks of Markdown, which are those of `SourceFile`. */
const lineStartsOf = (text: string): number[] => [
  0,
  ...Array.from(text.matchAll(/\r\n?|\n/g), (found) => found.index + found[0].length),
];

/** A line of a fence, trimmed, and its place in the Markdown file. */
export interface Line {
  text: string;
  loc: Loc;
}

export class Fence {
  /** The first word after the opening marks. */
  readonly kind: string;
  /** The rest of that line. */
  readonly info: string;
  readonly body: SourceFile;

  constructor(
    info: string,
    body: string,
    /** The opening line. */
    readonly loc: Loc,
    /** The offset in the Markdown file at which each line of the body ends. A list or a quote shifts their starts. */
    private readonly lineEnds: number[],
    readonly isClosed: boolean,
    /** Only blank lines part it from another fence before it. */
    readonly followsFence: boolean,
  ) {
    [this.kind] = info.trim().split(/\s/, 1);
    this.info = info.trim().slice(this.kind.length).trim();
    this.body = new SourceFile(this.kind, body);
  }

  /** Turns a place in the body into one in the Markdown file. */
  locate({ start, end }: Loc): Loc {
    if (this.lineEnds.length === 0) return this.loc;
    const place = (offset: number) => {
      const within = Math.max(0, Math.min(offset, this.body.text.length - 1));
      const { line } = this.body.span({ start: within, end: within });
      return this.lineEnds[line - 1] - (this.body.text.indexOf("\n", within) - within);
    };
    return { start: place(start), end: place(end) };
  }

  /** The lines that are not blank. There is at least one. */
  lines(): Line[] {
    const lines = this.body.text.split("\n").flatMap((line, index) => {
      const text = line.trim();
      const start = this.lineEnds[index] - line.trimStart().length;
      return text === "" ? [] : [{ text, loc: { start, end: start + text.length } }];
    });
    if (lines.length === 0) throw new Refusal("SYNTAX", `this ${this.kind} fence is empty`, this.loc);
    return lines;
  }

  /** Reads the body with a parser that gives nothing once it has reported a fault. */
  parse<Result>(parser: (reporter: Reporter) => Result | undefined): Result {
    const reporter = new Reporter(this.body);
    const result = parser(reporter);
    if (result !== undefined) return result;
    const [{ code, message, span, hint }] = reporter.diagnostics;
    throw new Refusal(code, message, span ? this.locate(span) : this.loc, hint);
  }
}

// HTML is on so that a test within a comment is no test. Only blocks matter, so the inline rules are off.
const markdown = new MarkdownIt("commonmark").disable("inline");

export function readBlocks(file: SourceFile): (Heading | Fence)[] {
  const lineStarts = lineStartsOf(file.text);
  const endOf = (index: number) => lineStarts[index] + file.line(index + 1).length;
  const lineLoc = (index: number) => ({
    start: endOf(index) - file.line(index + 1).trimStart().length,
    end: endOf(index),
  });
  const tokens = markdown.parse(file.text.replace(/^\ufeff/, ""), {});
  return tokens.flatMap(({ type, tag, map, info, content }, index): (Heading | Fence)[] => {
    if (!map) return [];
    const [first, next] = map;
    if (type === "heading_open")
      return [{ level: Number(tag[1]), title: tokens[index + 1].content, loc: lineLoc(first) }];
    if (type !== "fence") return [];
    const body = content === "" || content.endsWith("\n") ? content : `${content}\n`;
    const lineEnds = Array.from({ length: lineStartsOf(body).length - 1 }, (_, line) => endOf(first + 1 + line));
    const isClosed = next - first > lineEnds.length + 1;
    return [new Fence(info, body, lineLoc(first), lineEnds, isClosed, tokens[index - 1]?.type === "fence")];
  });
}
