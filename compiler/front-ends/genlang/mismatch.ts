/** Puts into words why the grammar refused a token. */
import type { Loc } from "../../genson/nodes.js";
import { type Cursor, Problem, type Token } from "./cursor.js";

const OPENERS = new Set(["(", "[", "{", "#(", "#[", "#{", "^["]);
const CLOSERS = new Set([")", "]", "}"]);
const VALUES = new Set([
  "name",
  "number",
  "string",
  "constant",
  "reference",
  "callee",
  "table",
  "word",
  "template",
  "#(",
  "#[",
]);
const ASSIGNMENTS = new Set(["=", "+=", "-=", "*=", "/=", "++", "--"]);
const ORDERINGS = new Set(["<", "<=", ">", ">="]);

const LONGEST_QUOTATION = 30;

function quote({ type, value }: Token): string {
  const shown =
    value.length > LONGEST_QUOTATION ? `${[...value.slice(0, LONGEST_QUOTATION)].slice(0, -1).join("")}…` : value;
  return type === "string" ? `the string "${shown}"` : `"${type === "reference" ? "#" : ""}${shown}"`;
}

/** On a line that was joined from several, a fault is reported from where its construct opens. */
function placeOf({ tokens, line }: Cursor, index: number): Loc {
  const { loc } = tokens[Math.min(index, tokens.length - 1)] ?? line;
  if (!line.pieces) return loc;
  let depth = 0;
  for (let i = index - 1; i >= 0; i--) {
    if (CLOSERS.has(tokens[i].type)) depth++;
    else if (OPENERS.has(tokens[i].type) && depth-- === 0) return { start: tokens[i].loc.start, end: loc.end };
  }
  return { start: line.loc.start, end: loc.end };
}

/** The one thing that is missing, where the expected tokens make that clear. */
function missingPart(expected: Set<string>, rule: string): string | undefined {
  if (expected.has("_")) return "a pattern";
  if (expected.has("constant")) return "a value";
  if (rule === "DomainLine") return expected.has("word") ? "a label" : expected.has("=") ? '"="' : "a number";
  if (expected.has("string")) return expected.has("word") ? "a key" : "the name of a generator";
  if (expected.has("name")) return "a name";
  if (expected.has("number")) return "a number";
  if (expected.has(":")) return '":"';
  return expected.size === 1 ? `"${[...expected][0]}"` : undefined;
}

const HINTS_FOR_MISSING = new Map(
  Object.entries({
    "a pattern": 'a pattern is "_", a word, a string, a number, a range such as 1..5, a $name, a list or a map',
    "a label": "an entry looks like 1 = red, or 2-5, 9 = other",
    '"("': 'a matcher is called with parentheses, as in "x->next()"',
  }),
);

function hintForSurplus(tokens: Token[], index: number, expected: Set<string>): string | undefined {
  const { type } = tokens[index];
  if (ASSIGNMENTS.has(type)) {
    if (expected.has(";")) return "only a variable, or an element of one, can be assigned";
    return type === "=" ? 'to compare, write "=="' : 'a statement belongs in "#{…}" or under "#before"';
  }
  if (ORDERINGS.has(type)) return 'join two comparisons with "and"';
  if (type === ":")
    return tokens[0].type === "keyword" && index === tokens.length - 1 ? 'a block needs no ":"' : undefined;
  if (type === ";") return 'statements belong in "#{…}" or under "#before"';
  if (!VALUES.has(type)) return undefined;
  if (tokens[0].type === "binding" && tokens[index - 1].type === "reference") {
    return "this line declares a variable; to give it text with markup, put that text in `backticks`";
  }
  if (expected.has("=>") && !expected.has("+")) return 'put several words in quotes, and separate patterns with ","';
  if (expected.has(";")) return 'separate statements with ";", and put text in quotes';
  return "put text in quotes, or an operator between two values";
}

/** `index` counts the cursor's tokens up to the one refused, and `expected` holds the types that would have fitted. */
export function explainMismatch(cursor: Cursor, index: number, expected: Set<string>, rule: string): Problem {
  const found: Token | undefined = cursor.tokens[index];
  const previous: Token | undefined = cursor.tokens[index - 1];
  const loc = placeOf(cursor, index);
  const after = previous ? ` after ${quote(previous)}` : "";
  const missing = missingPart(expected, rule) ?? (found ? undefined : '"=>"');
  if (missing) {
    const instead = found ? `, but found ${quote(found)}` : "";
    return new Problem("SYNTAX", `expected ${missing}${after}${instead}`, loc, HINTS_FOR_MISSING.get(missing));
  }
  return new Problem(
    "SYNTAX",
    `did not expect ${quote(found)}${after}`,
    loc,
    hintForSurplus(cursor.tokens, index, expected),
  );
}
