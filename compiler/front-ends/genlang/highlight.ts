/** Classifies the stretches of a GenLang source for an editor, by scanning it just as the compiler does. */
import type { Loc } from "../../genson/nodes.js";
import { type Environment, NO_ENVIRONMENT } from "../../genson/scope.js";
import { TOKEN_WORDS } from "../../keywords.js";
import { Reporter, SourceFile } from "../../source.js";
import { readLines } from "./comments.js";
import { type Cursor, closingSquareBracket, type Token } from "./cursor.js";
import type { Line } from "./layout.js";
import { parseLines } from "./parse.js";

export type HighlightKind =
  | "comment"
  /** The name on a line that declares a generator, a matcher, a domain, a table, a record or an import. */
  | "definition"
  | "reference"
  | "variable"
  /** The name of a table's column. */
  | "column"
  /** A filter, function, matcher, domain, hook or macro that is being applied. */
  | "function"
  | "type"
  | "keyword"
  | "weight"
  | "number"
  | "string"
  | "escape"
  | "operator"
  | "punctuation";

export interface Highlight extends Loc {
  kind: HighlightKind;
}

const TOKEN_TYPES: Partial<Record<HighlightKind, string[]>> = {
  definition: ["definition"],
  reference: ["reference", "callee", "table"],
  column: ["column"],
  variable: ["variable", "binding", "name"],
  function: ["hook", "macro"],
  type: ["type"],
  keyword: ["keyword", "constant", "_", ...TOKEN_WORDS],
  weight: ["weight", "^["],
  number: ["number"],
  string: ["string", "word", "stray"],
  punctuation: [
    "#(",
    "#[",
    "#{",
    "#*",
    "bar",
    "filterBar",
    "columnDot",
    "quote",
    "template",
    "templateEnd",
    ..."()[]{},;:.",
  ],
};

const KINDS = new Map(
  Object.entries(TOKEN_TYPES).flatMap(([kind, types]) => types.map((type) => [type, kind as HighlightKind])),
);

const BEFORE_FUNCTION = new Set(["filterBar", "|", "->"]);

function kindOf(tokens: Token[], index: number): HighlightKind {
  const { type } = tokens[index];
  const isApplied = BEFORE_FUNCTION.has(tokens[index - 1]?.type) || tokens[index + 1]?.type === "(";
  return type === "name" && isApplied ? "function" : (KINDS.get(type) ?? "operator");
}

const ESCAPE = /\\(?:u\{\w+\}|[nts!-/:-@[-`{-~])/g;

/** The scanner takes `decimal(2)` or `list(customer)` as one token. */
function* highlightCompoundType(source: string, loc: Loc): Generator<Highlight> {
  for (const { 0: piece, index } of source.slice(loc.start, loc.end).matchAll(/[()（）]|[^()（）\s]+/g)) {
    const kind = /^[()（）]$/.test(piece) ? "punctuation" : /^\d+$/.test(piece) ? "number" : "type";
    yield { kind, start: loc.start + index, end: loc.start + index + piece.length };
  }
}

/** Plain lines are never scanned, so they have no `tokens`. */
function* highlightLine(source: string, line: Line, tokens: Token[] | undefined): Generator<Highlight> {
  const hasChildren = line.children.length > 0;
  if (!tokens && hasChildren) yield { kind: "definition", ...line.loc };
  if (!tokens?.length) return;
  const afterWeight = KINDS.get(tokens[0].type) === "weight" ? closingSquareBracket(tokens, 0) + 1 : 0;
  for (const [index, { type, loc }] of tokens.entries()) {
    if (type === "type" && /[)）]/.test(source[loc.end - 1])) yield* highlightCompoundType(source, loc);
    else if (type !== "text" && type !== "cell") yield { kind: kindOf(tokens, index), ...loc };
    else if (type === "text" && hasChildren && index === afterWeight && index === tokens.length - 1)
      yield { kind: "definition", ...loc };
    else {
      for (const found of source.slice(loc.start, loc.end).matchAll(ESCAPE)) {
        const start = loc.start + found.index;
        yield { kind: "escape", start, end: start + found[0].length };
      }
    }
  }
}

/** Cuts the comments out of the highlights that surround them. Both lists are in order. */
function withComments(highlights: Highlight[], comments: Loc[]): Highlight[] {
  const merged: Highlight[] = [];
  let next = 0;
  let reached = 0;
  const addUpTo = ({ kind, start }: Highlight, end: number) => {
    if (Math.max(start, reached) < end) merged.push({ kind, start: Math.max(start, reached), end });
    reached = Math.max(reached, end);
  };
  for (const highlight of highlights) {
    for (; next < comments.length && comments[next].start < highlight.end; next++) {
      addUpTo(highlight, comments[next].start);
      addUpTo({ kind: "comment", ...comments[next] }, comments[next].end);
    }
    addUpTo(highlight, highlight.end);
  }
  return merged.concat(comments.slice(next).map((loc) => ({ kind: "comment", ...loc })));
}

/**
 * The stretches that are not plain text, in order and without overlap. A faulty line is classified as far as its fault.
 * A comment may span lines, and so may a stretch of a line that `\` continues.
 */
export function highlight(source: string, environment: Environment = NO_ENVIRONMENT): Highlight[] {
  const reporter = new Reporter(new SourceFile("", source));
  const { lines, comments } = readLines(reporter, environment);
  const scanned = new Map<Line, Token[]>();
  parseLines(lines, reporter, environment, ({ line, tokens }: Cursor) => scanned.set(line, tokens));
  const highlights: Highlight[] = [];
  const addAll = (siblings: Line[]) => {
    for (const line of siblings) {
      for (const each of highlightLine(source, line, scanned.get(line))) highlights.push(each);
      addAll(line.children);
    }
  };
  addAll(lines);
  return withComments(highlights, comments);
}
