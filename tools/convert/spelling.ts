/** How GenLang spells text, names and numbers, so that it reads them back as they were. */

import { FILTERS } from "../../compiler/callables.js";
import { toAscii } from "../../compiler/front-ends/genlang/characters.js";
import { foreignMarks } from "../../compiler/front-ends/genlang/lookalikes.js";
import type { Picking } from "../../compiler/genson/nodes.js";
import { RESERVED } from "../../compiler/keywords.js";

/** Text to print, or markup. Markup with a `closed` form would take in some characters that follow it. */
export type Piece = string | Markup;

export interface Markup {
  /** It names a record, so a dot after it would lead to a column. */
  isRecord?: boolean;
  source: string;
  /** The same, in a form that ends by itself. */
  closed?: string;
  /** The name at the end of `source`, if that is what leaves it open. */
  name?: string;
}

/** What the rest of the file means for one line of text. */
export interface Surroundings {
  /** Whether some name starts with this text. */
  startsName(start: string): boolean;
  /** Asks for `#spacing keep`. */
  keepSpaces(): void;
}

const UNSPACED = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufeff]/gu;
/** Text that would make a declaration of a variable before it, or bind that to the markup after it. */
const DECLARES = /^[\p{L}\p{M}\p{N}_.-]*\s*[=:＝：]/u;
/** Text that would draw a warning straight after a name, as a statement, arguments or the end of a Tracery tag. */
const SEEMS_TO_GO_ON = /^(?:\s*[-+*/:]?=|\+\+|--|->|[#（]|: ?["'])/;
const STARTS_AS_STATEMENT =
  /^((?:(?:set|let|var|~) )?([\p{L}_][\p{L}\p{M}\p{N}_]*)\s*)([-+*/:](?==)|=|\+(?=\+)|-(?=[->]))/u;
/** A caret that may seem to start a weight, as in `^1/1000` or `^ 3`. */
const NEAR_WEIGHT = /(?<=^|[|(])\^(?=[\d$(]| [\d.])/g;
const BAR_AND_WORD = /(?<=\S)\|(?=([a-z]+)(?![\p{L}\p{N}_]))/gu;
const BINDS = /^[\p{L}\p{M}\p{N}_.-]*=$/u;

/** A name that may stand bare in an expression. */
export const isIdentifier = (name: string): boolean =>
  /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(name) && !RESERVED.has(name);

/** A name that may follow a `#` without quotes. */
export const isWord = (name: string): boolean =>
  /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]*$/u.test(name) && !name.endsWith("-") && !RESERVED.has(name);

function escapeCode(character: string): string {
  const short = { "\n": "\\n", "\t": "\\t", " ": "\\s" }[character];
  // Half of a surrogate pair prints as U+FFFD in any case.
  return (
    short ?? (/\p{Cs}/u.test(character) ? "\ufffd" : `\\u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`)
  );
}

export const quoted = (text: string): string =>
  `"${text.replace(/["\\]|(?<=\s)\/(?=[/*])/g, "\\$&").replace(UNPRINTABLE, escapeCode)}"`;

/** After a `#`, a quote and a mark open a name only if they spell one as they stand, since they may end dialogue. */
export const isQuotable = (name: string): boolean =>
  /^[\p{L}\p{N}_]/u.test(name) || (name !== "" && quoted(name) === `"${name}"`);

/** The line that names a generator. */
export function heading(name: string): string {
  const isPlain = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ -]*$/u.test(name) && !name.endsWith(" ");
  return isPlain ? name : quoted(name).replace(/[#$]/g, "\\$&");
}

/** The name of a column, or of a generator with parameters on its own line. */
export const wordOrQuoted = (name: string): string => (isWord(name) ? name : quoted(name));

/** A cell of a table, which would lose the white space at its ends. */
export const cellText = (text: string): string =>
  text
    .replace(/[\\|]|^(?:[\^#]|[-:+](?=[-:+\s]*$)(?=.*--))|(?<=^|\s)\/(?=[/*])/g, "\\$&")
    .replace(UNPRINTABLE, escapeCode)
    .replace(/^\s|\s$|｜/g, escapeCode);

export const pickLine = ({ best, mode, count, once }: Picking): string =>
  ["#pick", best && "best", mode, mode === "fresh" && count, once && "once"].filter(Boolean).join(" ");

export function numeral(number: number): string {
  const shortest = String(number);
  return shortest.includes("e")
    ? number.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 21 })
    : shortest;
}

/** Escapes what the compiler would warn of in the text among `sources`. A bracket may close in a later piece. */
function escapeLookalikes(sources: string[], parts: Piece[], isAlternative: boolean): string {
  const code = toAscii(sources.join(""));
  // The bar after an alternative may be the one in `{a|b}`.
  const places = new Set([...foreignMarks(code), ...(isAlternative ? foreignMarks(`${code}|}`) : [])]);
  for (const { index } of code.matchAll(NEAR_WEIGHT)) places.add(index);
  for (const found of code.matchAll(BAR_AND_WORD)) if (FILTERS.has(found[1])) places.add(found.index);
  let end = 0;
  const escaped = sources.map((source, i) => {
    const start = end;
    end += source.length;
    if (typeof parts[i] !== "string") return source;
    return source.replace(/\\.|[{%|^｛％＄｜＾]/g, (mark, at) =>
      !places.has(start + at) ? mark : mark < "~" ? `\\${mark}` : escapeCode(mark),
    );
  });
  return escaped.join("");
}

function escapeText(text: string, marks: string, isLast: boolean): string {
  return text
    .replace(/[\\|()`{}"]|#(?! )|\$(?![ \d])|(?<=^|\s)\/(?=[/*])/g, (mark, at) => {
      const isHarmless = '|()`{}"'.includes(mark)
        ? !marks.includes(mark)
        : isLast && !marks && at === text.length - 1 && mark === "$";
      return isHarmless ? mark : `\\${mark}`;
    })
    .replace(UNPRINTABLE, escapeCode)
    .replace(/＃(?=[\p{L}_(（])/gu, escapeCode);
}

/** Whether markup would be read differently with this text straight after it. */
function runsOn({ name }: Markup, text: string, surroundings: Surroundings): boolean {
  const [next = "", second = ""] = text.slice(0, 4);
  if (text.startsWith(" else") || SEEMS_TO_GO_ON.test(text)) return true;
  if (!/[\p{L}\p{M}\p{N}_.-]/u.test(next)) return false;
  if (name === undefined) return next !== "." || /[\p{L}\p{M}\p{N}_.^~-]/u.test(second);
  if (surroundings.startsName(name + next)) return true;
  if (next === ".") return /[\p{L}\p{M}\p{N}_^~]/u.test(second);
  return next !== "-" && !UNSPACED.test(next);
}

function merged(pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    if (typeof piece === "string" && typeof result.at(-1) === "string") result[result.length - 1] += piece;
    else if (piece !== "") result.push(piece);
  }
  return result;
}

/** Joins pieces into a template. `marks` are the characters that would end it or divide it. */
export function template(pieces: Piece[], marks: string, surroundings: Surroundings): string {
  const parts = merged(pieces);
  const sources = parts.map((piece, i) => {
    if (typeof piece === "string") {
      const text = escapeText(piece, marks, i === parts.length - 1);
      const previous = parts[i - 1] as Markup | undefined;
      const continues = previous?.isRecord ? /^[|([]|^\.(?=[\p{L}_])/u : previous?.closed ? /^[|([]/ : /^\|/;
      if (previous) return text.replace(continues, "\\$&").replace(/^( {1,4})\|/, "$1\\|");
      return text.replace(STARTS_AS_STATEMENT, (all, head, name, sign) =>
        surroundings.startsName(name) ? `${head}\\${sign}` : all,
      );
    }
    const next = parts[i + 1];
    if (piece.closed === undefined || typeof next !== "string") return piece.source;
    const mayDeclare = piece.source[0] === "$" && (i === 0 ? DECLARES : BINDS).test(next.slice(0, 2000));
    if (mayDeclare || runsOn(piece, next, surroundings)) return piece.closed;
    const mayLoseSpace = /^ [^ -/:-~]/.test(next) || (next[0] === " " && /[^ -~]$/.test(piece.source));
    if (mayLoseSpace && piece.source[0] === "#") surroundings.keepSpaces();
    return piece.source;
  });
  return escapeLookalikes(sources, parts, marks.includes("|"));
}

/** Guards the start of an option, where a caret may be a weight and quotes may be markup. */
export const guardStart = (source: string): string => source.replace(/^(?=\s*["'^])(\s*)/, "$1\\");

/** A template as a line of its own, which would lose the white space at its ends. */
export function wholeLine(source: string, hasChildren: boolean): string {
  const guarded = hasChildren || /^\^|^""$/.test(source) ? guardStart(source) : source;
  const line = guarded
    .replace(/^\s/, escapeCode)
    .replace(/^# /, "\\# ")
    .replace(/^extern(\s)(?=\s*\$)/, (_, space) => `extern${escapeCode(space)}`);
  return /\s/.test(line.slice(-1)) ? line.slice(0, -1) + escapeCode(line.slice(-1)) : line;
}
