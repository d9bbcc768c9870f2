/** Reads the lines under `#table`: the names of the columns, and then the rows. */

import type { Loc, Table } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import { noteStrays, type Stray } from "../../genson/strays.js";
import type { Reporter } from "../../source.js";
import { typeColumns } from "../table/columns.js";
import { findStray } from "../table/strays.js";
import { scanBlockWord } from "./blocks.js";
import type { Cursor, Token } from "./cursor.js";
import type { Line } from "./layout.js";
import { lexemeAt, textLexer } from "./lexer.js";
import type { LineReader } from "./line-reader.js";
import { readEscape } from "./scan-strings.js";
import { scanWeight } from "./scan-text.js";
import { readPickInto } from "./settings.js";

/** A cell up to the next bar that no backslash escapes. */
function cellEnd(text: string, start: number, bars: string): number {
  let end = start;
  while (end < text.length && !bars.includes(text[end])) end += text[end] === "\\" && text[end + 1] !== "｜" ? 2 : 1;
  return Math.min(end, text.length);
}

function scanCell(cursor: Cursor, type: string, bars: string): Token {
  cursor.skipSpace();
  const written = cursor.text.slice(cursor.position, cellEnd(cursor.text, cursor.position, bars)).trimEnd();
  let value = "";
  let from = 0;
  for (let index = written.indexOf("\\"); index >= 0; index = written.indexOf("\\", from)) {
    const sequence = lexemeAt(textLexer, written, index)?.text ?? "\\";
    value += written.slice(from, index) + readEscape(cursor, sequence, index);
    from = index + sequence.length;
  }
  const cell = cursor.emit(type, written.length, value + written.slice(from));
  cursor.skipSpace();
  return cell;
}

function scanCells(cursor: Cursor, type: string, bars: string): Token[] {
  const cells = [scanCell(cursor, type, bars)];
  while (!cursor.isAtEnd) {
    cursor.emit("bar", 1);
    cells.push(scanCell(cursor, type, bars));
  }
  return cells;
}

/** The full-width bar separates cells only in a table whose first line has one. */
const barsOf = (header: Line): string => (header.text.includes("｜") ? "|｜" : "|");

/** The name and the place of each column. */
export function readColumns(cursor: Cursor): Token[] {
  if (cursor.match(/\^[\d.[]/y))
    cursor.fail(
      "the first line names the columns, so it has no weight",
      cursor.span(1),
      "add a line such as name | price above it",
    );
  const columns = scanCells(cursor, "column", barsOf(cursor.line));
  const names = new Set<string>();
  for (const [i, column] of columns.entries()) {
    column.value = normalName(column.value);
    const { value, loc } = column;
    if (value === "") {
      const bar = cursor.tokens[Math.max(1, 2 * i - 1)];
      cursor.fail(`column ${i + 1} has no name`, bar.loc, "bars stand only between the cells, as in name | price");
    }
    if (names.has(value)) cursor.fail(`two columns are named "${value}"`, loc, "give each a name of its own");
    names.add(value);
  }
  return columns;
}

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

interface Row {
  cells: string[];
  places: Loc[];
  weight?: number;
}

function readRow(cursor: Cursor, columns: string[], bars: string): Row {
  if (cursor.match(/\^\[/y)) {
    const hint = 'write a number such as ^3, and draw by a column with #name(column = value); "\\^" is a plain "^"';
    cursor.fail("the weight of a row cannot be computed", cursor.span(2), hint);
  }
  scanWeight(cursor, bars);
  const weight = cursor.tokens.length > 0 ? Number(cursor.tokens[0].value) : undefined;
  const tokens = scanCells(cursor, "cell", bars);
  const cells = tokens.map(({ value }) => value);
  const { text, loc } = cursor.line;
  if (cells.length === columns.length) return { cells, places: tokens.map(({ loc }) => loc), weight };
  const hint =
    cells.length > columns.length
      ? 'write "\\|" for a bar within a cell'
      : text.includes("｜") && !bars.includes("｜")
        ? 'the full-width "｜" is text here, so write "|"'
        : `"${columns[cells.length]}" has no cell; an empty one still needs its bar`;
  const message = `this row has ${plural(cells.length, "cell")}, but the table has ${plural(columns.length, "column")}`;
  return cursor.fail(message, loc, hint);
}

/** Rows may be indented at will, so that their cells line up. */
export const linesUnder = ({ children }: Line): Line[] =>
  children.flatMap((child) => (child.children.length > 0 ? [child, ...linesUnder(child)] : child));

export const isPickLine = ({ text }: Line): boolean => /^#pick(?:\s[^|｜]*)?$/.test(text);

/** What Markdown draws under the names of the columns. */
const isRule = ({ text }: Line): boolean => text.includes("---") && /^[-:+|\s]+$/.test(text);

const straysIn = (columns: string[], rows: Row[]): Stray[] =>
  columns.flatMap((column, position) => {
    const stray = findStray(rows.map(({ cells }) => cells[position]));
    if (!stray) return [];
    const message = `row ${stray.index + 1}, column "${column}": ${stray.problem}`;
    return { column, loc: rows[stray.index].places[position], message, hint: stray.hint };
  });

/** What separates cells elsewhere. */
const OTHER_SEPARATOR = /(?<!\\)[,;，；、]|\t| {2}/;

function warnOfSeparator(reporter: Reporter, { text, loc }: Line): void {
  const mark = OTHER_SEPARATOR.exec(text)?.[0];
  if (!mark) return;
  const message = `${mark.trim() ? `"${mark}"` : "white space"} separates no cells, so this table has one column`;
  reporter.warning("AMBIGUOUS_TABLE", message, loc, 'put "|" between the cells, as in name | price');
}

/** Gives a table its columns and rows, from the lines under `line`. An outline needs only the columns. */
export function fillTable(reader: LineReader, line: Line, table: Table): void {
  const { reporter } = reader;
  const all = linesUnder(line);
  const [header, ...lines] = all.filter((each) => !isPickLine(each));
  const columns = header && reader.read(header, readColumns)?.map(({ value }) => value);
  table.columns = columns ?? [];
  if (reader.isOutline) return;
  if (all.length > 0 && lines.length === 0) {
    const hint = "name the columns on the first line under it, and write a row on each line after that";
    reporter.error("SYNTAX", "this table has no rows", line.loc, hint);
  } else if (lines.length > 0 && isRule(lines[0])) {
    const hint = 'remove it, or start it with "\\" if it is a row';
    reporter.error("SYNTAX", "a table needs no rule under the names of its columns", lines[0].loc, hint);
    lines.shift();
  }
  const bars = header ? barsOf(header) : "";
  const rows = lines.flatMap((row) => (columns && reader.read(row, (cursor) => readRow(cursor, columns, bars))) ?? []);
  table.rows = typeColumns(rows.map(({ cells }) => cells));
  noteStrays(table, straysIn(table.columns, rows));
  if (table.columns.length === 1) warnOfSeparator(reporter, header);
  if (rows.some(({ weight }) => weight !== undefined)) table.weights = rows.map(({ weight = 1 }) => weight);
  for (const each of all.filter(isPickLine)) {
    reader.read(each, (cursor) => {
      scanBlockWord(cursor, "pick");
      readPickInto(cursor, table);
    });
  }
}
