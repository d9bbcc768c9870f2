/** Splits delimited text into lines of cells, and finds out which delimiter it has. */
import Papa from "papaparse";
import { checkpoint } from "../../checkpoint.js";
import type { Loc } from "../../genson/nodes.js";
import type { Reporter } from "../../source.js";

/** A row as a spreadsheet shows it. Quoted line breaks can make it longer than one line of the file. */
export interface Line {
  /** As a spreadsheet counts, from 1. */
  number: number;
  /** The line of the file on which it starts, from 1. */
  start: number;
  /** Trimmed. */
  cells: string[];
  /** The column of a cell whose quotes are wrong. */
  misquoted?: number;
}

const DELIMITERS = ["\t", ";", ","];

/** Excel's way to name the delimiter. Saving the file again may pad the line. */
const STATED = /^"?sep=([^\n"])"?[,;\t ]*(?:\n|$)/i;

const SAMPLED_LINES = 200;

export const filledIn = ({ cells }: Line): number => cells.reduce((count, cell) => count + Number(cell !== ""), 0);

export const aboutCell = (line: Line, column: number, problem: string): string =>
  `row ${line.number}, column ${column + 1}: ${problem}`;

/** Papa Parse takes a quote after a space as text, and people type `a, "b, c"`. */
function tightenQuotes(text: string, delimiter: string): string {
  const mark = `\\u{${delimiter.charCodeAt(0).toString(16)}}`;
  const quoted = new RegExp(`(?<=^|[\\n${mark}]) *("[^"]*(?:""[^"]*)*") *(?=$|[\\n${mark}])`, "gu");
  return text.includes(' "') || text.includes('" ') ? text.replace(quoted, "$1") : text;
}

/** A cell that does not end at its quote takes in what follows, up to a later quote or the end of the file. */
function misquotedIn(cells: string[]): number {
  const column = cells.findIndex((cell) => cell.includes('"'));
  return column < 0 ? cells.length - 1 : column;
}

function split(text: string, delimiter: string, firstLine: number, most = 0): Line[] {
  const lines: Line[] = [];
  let start = firstLine;
  Papa.parse<string[]>(tightenQuotes(text, delimiter), {
    delimiter,
    newline: "\n",
    preview: most,
    step({ data, errors }) {
      checkpoint();
      const misquoted = errors.length > 0 ? misquotedIn(data) : undefined;
      lines.push({ number: lines.length + 1, start, cells: data.map((cell) => cell.trim()), misquoted });
      start++;
      for (const cell of data) if (cell.includes("\n")) start += cell.split("\n").length - 1;
    },
  });
  return lines;
}

/** Whether the commas that split a line are all decimal commas, in a line that has another delimiter. */
const isSplitInNumbers = ({ cells }: Line): boolean =>
  cells.some((cell) => /[;\t]/.test(cell)) &&
  cells.every((cell, i) => i === 0 || (/\d$/.test(cells[i - 1]) && /^\d/.test(cell)));

/** How many of the first lines a delimiter splits into equally many cells. It is 0 for what looks like one column. */
function agreement(text: string, delimiter: string): number {
  const lines = split(text, delimiter, 1, SAMPLED_LINES).filter(
    (line) => line.cells.length > 1 || line.cells[0] !== "",
  );
  const divided = lines.filter((line) => line.cells.length > 1 && !(delimiter === "," && isSplitInNumbers(line)));
  if (divided[0] !== lines[0] && divided.length * 2 < lines.length) return 0;
  const counts = new Map<number, number>();
  for (const { cells } of divided) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return Math.max(0, ...counts.values());
}

/** A `.tsv` file may have been saved with another delimiter. Its first line then has one, with no space after it. */
const isTabbed = (name: string, text: string): boolean =>
  /\.tsv$/i.test(name) && (text.includes("\t") || !/^.*[,;]\S/.test(text));

export class Sheet {
  private lineStarts?: number[];

  private constructor(
    private readonly reporter: Reporter,
    readonly delimiter: string,
    readonly lines: Line[],
    /** Another delimiter that fits as well. */
    private readonly rival?: string,
  ) {}

  /** Gives nothing for a file without a delimiter. */
  static read(reporter: Reporter): Sheet | undefined {
    const text = reporter.file.text.replace(/\r\n?/g, "\n");
    const stated = STATED.exec(text);
    if (stated) return new Sheet(reporter, stated[1], split(text.slice(stated[0].length), stated[1], 2));
    const [best, second] = (isTabbed(reporter.file.name, text) ? ["\t"] : DELIMITERS)
      .map((delimiter) => ({ delimiter, score: agreement(text, delimiter) }))
      .sort((one, other) => other.score - one.score);
    if (best.score === 0) return undefined;
    // Nobody types a tab into a cell.
    const rival = best.score === second?.score && best.delimiter !== "\t" ? second.delimiter : undefined;
    return new Sheet(reporter, best.delimiter, split(text, best.delimiter, 1), rival);
  }

  /** Reports what keeps the cells from being trusted, and says whether there was nothing. */
  check(): boolean {
    const broken = this.lines.find(({ misquoted }) => misquoted !== undefined);
    if (this.rival) {
      const hint = 'make "sep=;" or "sep=," the first line of the file';
      const line = this.lines.find(({ cells }) => cells.length > 1) as Line;
      this.report("error", "AMBIGUOUS_TABLE", line, 0, "both semicolons and commas could separate the cells", hint);
    } else if (broken) {
      const hint = 'end the cell with a quote, and write a quote inside it twice, as in "say ""hi"""';
      this.report(
        "error",
        "SYNTAX",
        broken,
        broken.misquoted as number,
        "a cell starts with a quote and does not end with one",
        hint,
      );
    }
    return !this.rival && !broken;
  }

  report(severity: "error" | "warning", code: string, line: Line, column: number, problem: string, hint?: string) {
    this.reporter[severity](code, aboutCell(line, column, problem), this.locate(line, column), hint);
  }

  /** Where a cell stands, or the end of its line if it is not there. */
  locate({ start, cells }: Line, column: number): Loc {
    const { text } = this.reporter.file;
    this.lineStarts ??= [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    let at = this.lineStarts[start - 1] ?? text.length;
    let length = 0;
    for (const [i, cell] of cells.slice(0, column + 1).entries()) {
      if (i > 0) at = text.indexOf(this.delimiter, at + length) + 1;
      length = 0;
      // Quotes and line breaks are spelt differently in the file, so the pieces between them are found one by one.
      for (const piece of cell.split(/["\n]/, i < column ? undefined : 1)) {
        at = Math.max(text.indexOf(piece, at + length), at);
        length = piece.length;
      }
    }
    return column < cells.length ? { start: at, end: at + length } : { start: at + length, end: at + length };
  }
}
