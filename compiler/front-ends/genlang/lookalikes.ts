/**
 * Warns of text that would do something in another language, or in another place: `${name}`, or `$gold += 5` outside
 * `#{…}`. A grammar may well print code, so nearly every shape counts only when it names something visible.
 */
import { IN_CODE } from "../../genson/boundary.js";
import { tableOf } from "../../genson/lookup.js";
import { normalName } from "../../genson/path.js";
import { countUpTo } from "../../source.js";
import { NAME } from "./characters.js";
import type { Cursor, Token } from "./cursor.js";
import { locate } from "./layout.js";

/** What a line must hold for any shape to fit. Most lines of text fail this one test. */
export const MAY_LOOK_ALIKE =
  /[{｛%％=＝＋]|\+\+|--|->|[$＄][([（［]|\.(?:append|pop)\b|[#$][^\s#]{1,200}[#.[]|\^[\s\d$(]|\|[a-z]/;

interface Shape {
  code: "FOREIGN_MARKUP" | "STATEMENT_AS_TEXT" | "FILTER_AS_TEXT" | "INDEX_AS_TEXT";
  message(written: string): string;
  /** The group `mark` is the part that must be unescaped text. A backslash before it ends the warning. */
  pattern: RegExp;
  /** What to write, or nothing when the text is likely meant. */
  meant(groups: Record<string, string>, cursor: Cursor, source: string): string | undefined;
}

const pattern = (source: string): RegExp => new RegExp(source, "dgu");

const NAMES = new RegExp(`(?<![.\\p{L}\\p{N}_])${NAME}`, "gu");
const PATH = String.raw`${NAME}(?:\.${NAME}|\[[^\][]{1,40}\]){0,8}`;
const FILTERED = String.raw`\s*${PATH}(?:\s*\|\s*${NAME}){0,8}\s*`;
const WHOLE_NAME = new RegExp(`^${NAME}$`, "u");
const CHANGE = "(?:[-+*/]=|:=|=(?![=>]))";

const isVisible = ({ names }: Cursor, name: string): boolean =>
  names.longest(name, "variable", IN_CODE) !== undefined && name !== "i";

const isVariable = ({ names }: Cursor, path: string): boolean =>
  names.isVariable(names.longest(path.replace(/\[.*/, ""), "variable", IN_CODE)?.path ?? "");

/** The markup that prints what another language's brackets hold. */
function interpolation({ inner }: Record<string, string>, cursor: Cursor): string | undefined {
  const code = inner.trim();
  if (
    !code
      .replace(/"[^"]*"|'[^']*'/g, "")
      .match(NAMES)
      ?.some((name) => isVisible(cursor, name))
  )
    return undefined;
  if (/[^=!<>]=(?!=)|\+\+|--/.test(code)) return `#{${code}}`;
  return WHOLE_NAME.test(code) && !cursor.names.isVariable(normalName(code)) ? `#"${code}"` : `#[${code}]`;
}

const TRACERY_MODIFIERS = new Map(
  Object.entries({ s: "plural", a: "a", ed: "past", capitalize: "capitalize", capitalizeAll: "title" }),
);

/** `#name#` and `#name.s#`, as Tracery writes them, and `#name.plural`. */
function traceryTag({ name, mark }: Record<string, string>, { names }: Cursor): string | undefined {
  const isClosed = mark.endsWith("#");
  const words = mark.replace("#", "").split(".").slice(1);
  const isFilter = (word: string) => word !== "a" && names.filter(word, IN_CODE)?.length === word.length;
  const filters = words.map((word) => (isFilter(word) ? word : isClosed ? TRACERY_MODIFIERS.get(word) : undefined));
  if (!names.has(normalName(name), "generator") || filters.includes(undefined)) return undefined;
  return isClosed || words.length > 0 ? [`#${name}`, ...filters].join("|") : undefined;
}

/** `#metal[key]` and `#forms["f"]`. A generator gives only text, so the name must be a table's or a prop's. */
function indexing({ name, conditions = "", key }: Record<string, string>, cursor: Cursor): string | undefined {
  const target = cursor.names.generator(normalName(name));
  const columns = target && tableOf(target)?.node.columns;
  if (!columns && (target?.kind !== "variable" || conditions)) return undefined;
  const isQuoted = /^["']/.test(key);
  const isKey = isQuoted
    ? (columns?.includes(normalName(key.slice(1, -1))) ?? true)
    : isVariable(cursor, key.replace("$", ""));
  return isKey ? `#[#${name}${conditions}[${key}]]` : undefined;
}

/** The source that declares a variable. */
function declarationOf({ names }: Cursor, path: string, source: string): string {
  const target = names.target(normalName(path.replace(/\[.*/, "")));
  return target?.kind === "variable" ? source.slice(target.loc.start, target.loc.end) : "";
}

/** `$bag.length` and `$name.capitalize`. A map may have such keys, so the variable must start as a list or a string. */
function property({ name, key }: Record<string, string>, cursor: Cursor, source: string): string | undefined {
  if (!/^[^=]*(?:=\s*["'[]|:\s*(?:str|list)\b)/.test(declarationOf(cursor, name, source))) return undefined;
  return key === "length" ? `#[len(${name})]` : `$${name}|${key}`;
}

/** The weight that `^1/1000`, `^10%`, `^1,000`, `^ 3`, `^$luck` or `^(luck * 2)` stands for. */
function weight({ inner }: Record<string, string>, cursor: Cursor): string | undefined {
  const code = inner.trim().replace(/(?<=\d)[,_](?=\d{3})|^\(|[)%]$/g, "");
  if (/^[\d.]+$/.test(code)) return `^${code}`;
  return /[\p{L}\d]/u.test(code) && isValue(code.replace(/\de-?\d/g, "0"), cursor) ? `^[${code}]` : undefined;
}

/** `$lang++` may print "C++", and `$name--` a broken sentence. So these count only for a variable that starts as a number. */
function isCounter(cursor: Cursor, path: string, source: string): boolean {
  const written = declarationOf(cursor, path, source);
  return /[.[]/.test(path) || /[=＝]\s*(?:-?\d|rand)|\bnum\b/.test(written);
}

const statement = ({ target, mark, rest = "" }: Record<string, string>): string =>
  `#{${target}${/=$/.test(mark) ? ` ${mark.replace(":", "")} ${rest.trim()}` : mark + rest}}`;

/** Whether the text is a value in code, and not a sentence or a template. */
const isValue = (rest: string, cursor: Cursor): boolean =>
  rest.trim() !== "" &&
  (rest.replace(/"[^"]*"|'[^']*'/g, "").match(NAMES) ?? []).every(
    (name) => /^(?:true|false|nil|randint|min|max|len)$/.test(name) || isVisible(cursor, name),
  );

const foreign = (source: string, meant: Shape["meant"] = interpolation): Shape => ({
  code: "FOREIGN_MARKUP",
  message: (written) => `${written} is another language's markup, which prints as text here`,
  pattern: pattern(source),
  meant,
});

const misplaced = (source: string, isMeant: (...args: Parameters<Shape["meant"]>) => boolean = () => true): Shape => ({
  code: "STATEMENT_AS_TEXT",
  message: () => "this statement stands in text, so it prints and changes nothing",
  pattern: pattern(source),
  meant: (groups, cursor, text) =>
    isVariable(cursor, groups.target) && isMeant(groups, cursor, text) ? statement(groups) : undefined,
});

/** The start of an option or of a matcher's result, past any weight. */
const START = String.raw`(?<=^|^\^\S{1,40}\s|^\^\[.{1,200}\]\s?|=>\s?)`;
const KEYWORD = String.raw`(?:(?:<<|\{%|\()?\s?(?:set:?|let|var|~)\s)`;

/** These lie wholly within text. */
const BRACKETS: Shape[] = [
  foreign(String.raw`(?<mark>\$)\{(?<inner>[^{}]{1,200})\}`),
  foreign(String.raw`(?<mark>\$)[([](?<inner>${FILTERED})[)\]]`),
  foreign(String.raw`(?<![$#])(?<mark>\{)\{(?<inner>[^{}$#]{1,200})\}\}`),
  // After a word or a brace it is LaTeX, as in `\begin{table}`.
  foreign(String.raw`(?<![A-Za-z{}$#%^_])(?<mark>\{)(?<inner>${PATH})\}`),
  foreign(String.raw`(?<mark>%)[{(]?(?<inner>${NAME})(?:\}|\)[sd]|%)`),
  foreign("<(?<mark>%)=(?<inner>[^%]{1,200})%>"),
  foreign(
    String.raw`(?<![A-Za-z{}$#\\])(?<mark>\{)[~&]?(?<inner>[\p{L}\p{M}' -]{1,80}(?:\|[\p{L}\p{M}' -]{0,80}){1,40})\}`,
    ({ inner }) => `#(${inner})`,
  ),
  // A condition, as ink writes it.
  foreign(
    String.raw`(?<![A-Za-z{}$#\\])(?<mark>\{)(?<test>[^{}:|"]{1,80}):(?<yes>[^{}:|"#$]{1,80})\|(?<no>[^{}:|"#$]{0,80})\}`,
    ({ test, yes, no }, cursor) =>
      /\p{L}/u.test(test) && isValue(test, cursor) ? `#[${test.trim()} ? "${yes.trim()}" : "${no.trim()}"]` : undefined,
  ),
];

const NUMBER = String.raw`\d[\d.,_]{0,40}(?:e-?\d{1,3})?`;
const NEAR_WEIGHT = String.raw`${NUMBER}(?:/${NUMBER}|%)|\d{1,3}(?:[,_]\d{3}){1,8}| [\d.]{0,20}\d|[$]${PATH}|\([^()]{1,80}\)`;

/** Most filters are everyday words too, so those count only after a quote or a closing tag. */
const LOOSE_FILTER = String.raw`(?<=[^\s|\\])(?<mark>\|)(?<filter>plural|capitalize|(?<=(?:["”]|[<[]/\w{1,20}[>\]])\|)(?:a|past|title|upper|lower))(?![\p{L}\p{N}_])`;

const SHAPES: Shape[] = [
  ...BRACKETS,
  {
    ...foreign(String.raw`(?<=^|#\(|#\(.{0,200}\|)(?<mark>\^)(?<inner>${NEAR_WEIGHT})(?=\s)`, weight),
    message: (written) => `${written} is no weight, so it prints as text`,
  },
  {
    code: "FILTER_AS_TEXT",
    message: (written) => `a filter cannot follow plain text, so "${written}" prints`,
    pattern: pattern(LOOSE_FILTER),
    meant: ({ filter }) => `#(the text)|${filter}`,
  },
  {
    code: "INDEX_AS_TEXT",
    message: () => 'in text only "$name" takes an index, so these brackets print',
    pattern: pattern(
      String.raw`(?<!\\)#(?<name>${NAME})(?<conditions>\([^()]{1,200}\))?(?<mark>\[)(?<key>\$?${PATH}|"[^"]{1,80}"|'[^']{1,80}')\]`,
    ),
    meant: indexing,
  },
  foreign(
    String.raw`(?<!\\)\$(?<name>${NAME})(?<mark>\.)(?<key>length|upper|lower|capitalize|title|plural|past)(?![\p{L}\p{N}_(])`,
    property,
  ),
  foreign(
    String.raw`(?<!\\)#(?<name>${NAME})(?<mark>(?:\.[A-Za-z]{1,20}){0,8}(?:#|(?![\p{L}\p{N}_#]|\.\p{L})))`,
    traceryTag,
  ),
  misplaced(String.raw`(?<!\\)\$(?<target>${PATH})\s*(?<mark>[-+*/]=)(?<rest>[^|)};]{1,80})`),
  misplaced(
    String.raw`(?:(?<!\\)\$|${START})(?<target>${PATH})(?<mark>\+\+|--)(?=\s*(?:$|[;|)}]))`,
    ({ target }, cursor, source) => isCounter(cursor, target, source),
  ),
  misplaced(
    String.raw`(?:(?<!\\)\$|${START})(?<target>${PATH})(?<mark>\.(?:append|pop)|->${NAME})(?<rest>\(.{0,80}?\))`,
  ),
  // `hp = $hp` and `$a = $b + $c` show values, so a plain "=" counts only when no markup follows it.
  misplaced(
    String.raw`${START}${KEYWORD}?\$?(?<target>${PATH})\s*(?<mark>${CHANGE})(?<rest>.{1,200}?)\s*(?:;|>>|%\})?$`,
    ({ mark, rest }, cursor) => (mark !== "=" || !/[$#]/.test(rest)) && isValue(rest, cursor),
  ),
];

/** Where text has a bracket that could be taken for another language's markup, whatever names are visible. */
export const foreignMarks = (code: string): number[] =>
  BRACKETS.flatMap(({ pattern }) => Array.from(code.matchAll(pattern), (found) => found.indices?.groups?.mark[0] ?? 0));

/** Whether the dot at `place` belongs to a call. The parenthesis after the keys of a member in text is text. */
const isInCode = (tokens: Token[], place: number): boolean => ![undefined, "text"].includes(tokens[place + 2]?.type);

/** Makes a test of whether a character of the line is text that no backslash escapes. Without tokens, all of it is text. */
function plainness({ line, text, tokens }: Cursor): (index: number) => boolean {
  const starts = tokens.map(({ loc }) => loc.start);
  return (index) => {
    let backslashes = 0;
    while (text[index - backslashes - 1] === "\\") backslashes++;
    const { start } = locate(line, index, index + 1);
    const place = countUpTo(starts, start) - 1;
    const token = tokens[place];
    // The keys of a member are text for all that is no map.
    const isText =
      token && (token.type === "text" || (token.type === "." && !isInCode(tokens, place))) && start < token.loc.end;
    return backslashes % 2 === 0 && (tokens.length === 0 || isText);
  };
}

/** The cursor has scanned its line, unless that is plain text. `source` is the whole file. */
export function warnOfLookalikes(cursor: Cursor, source: string): void {
  // `matchAll` copies its pattern, which costs more than a search.
  const fitting = SHAPES.filter(({ pattern }) => cursor.code.search(pattern) >= 0);
  if (fitting.length === 0) return;
  const isPlain = plainness(cursor);
  const warned = new Set<number>();
  for (const { code, message, pattern, meant } of fitting) {
    for (const found of cursor.code.matchAll(pattern)) {
      const [mark] = found.indices?.groups?.mark ?? [0];
      if (warned.has(mark) || !isPlain(mark)) continue;
      const markup = meant(found.groups ?? {}, cursor, source);
      if (!markup) continue;
      warned.add(mark);
      const loc = locate(cursor.line, found.index, found.index + found[0].length);
      const plain = cursor.text[mark] === cursor.code[mark] ? `, or "\\${cursor.text[mark]}" if the text is meant` : "";
      cursor.warn(code, message(found[0]), loc, `write ${markup}${plain}`);
    }
  }
}
