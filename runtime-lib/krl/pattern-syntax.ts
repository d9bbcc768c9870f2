/** Turns a regular expression from JavaScript's syntax into that of go-json's engine. The compiler checks literals here. */
import { Fault } from "../fault.js";
import { invalid } from "../go-json/define.js";

export interface Translation {
  source: string;
  /** The numbers of the named groups. */
  names: Map<string, number>;
}

/** Both ends are included. */
type Range = [number, number];

const LONGEST_PATTERN = 1000;
/** The engine's own limit on the product of nested counts. */
const MOST_REPEATS = 1000;
/** A count copies what it repeats. This many parts keep the engine's program within its limit. */
const MOST_PARTS = 4000;
const LAST_POINT = 0x10ffff;

const pointOf = (character: string): number => character.codePointAt(0) as number;

/** From the first and the last character of each, in rising order. */
const rangesOf = (ends: string): Range[] =>
  Array.from(ends.matchAll(/../gs), ([[low, high]]) => [pointOf(low), pointOf(high)]);

function complement(ranges: Range[]): Range[] {
  const ends = [-1, ...ranges.flat(), LAST_POINT + 1];
  return Array.from({ length: ranges.length + 1 }, (_, i) => [ends[2 * i] + 1, ends[2 * i + 1] - 1]);
}

const SPACES = rangesOf(
  "\t\r  \xa0\xa0\u1680\u1680\u2000\u200a\u2028\u2029\u202f\u202f\u205f\u205f\u3000\u3000\ufeff\ufeff",
);
const LINE_ENDS = rangesOf("\n\n\r\r\u2028\u2029");
const CONTROLS = new Map(Object.entries({ b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 }));

const spell = (point: number): string => `\\x{${point.toString(16)}}`;
const spellRanges = (ranges: Range[]): string => ranges.map((range) => range.map(spell).join("-")).join("");

/** The members of a class, by the letter of its escape. The engine's own `\s` has only ASCII. */
const CLASSES = new Map([
  ...Array.from("dDwW", (letter): [string, string] => [letter, `\\${letter}`]),
  ["s", spellRanges(SPACES)],
  ["S", spellRanges(complement(SPACES))],
]);

const ESCAPE = String.raw`\\(?:u[dD][89abAB]\p{AHex}{2}\\u[dD][c-fC-F]\p{AHex}{2}|u\p{AHex}{4}|x\p{AHex}{2}|c[a-zA-Z]|[0-3][0-7]{0,2}|[4-7][0-7]?|[^c])`;
const MEMBERS = new RegExp(String.raw`\\c[\d_]|${ESCAPE}|.`, "gsu");
const TOKENS = new RegExp(
  String.raw`\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<?[=!]|<[^>]*>|.))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|${ESCAPE}|.`,
  "gsu",
);

const unsupported = (what: string): Fault =>
  new Fault("UNSUPPORTED_FEATURE", `a regular expression cannot have ${what}`, {
    hint: "patterns run on RE2, which never backtracks; test in two steps, or capture more and cut it off",
  });

/** The character that a token stands for. */
function characterOf(token: string): number {
  if (token[0] !== "\\" || token.length === 1) return pointOf(token);
  const body = token.slice(1);
  if (/^[0-7]/.test(body)) return Number.parseInt(body, 8);
  if (/^c./.test(body)) return pointOf(body[1]) % 32;
  if (!/^[ux]./.test(body)) return CONTROLS.get(body) ?? pointOf(body);
  const units = token.split(/\\[ux]/).slice(1);
  return pointOf(String.fromCharCode(...units.map((digits) => Number.parseInt(digits, 16))));
}

const isSurrogate = (point: number): boolean => point >= 0xd800 && point <= 0xdfff;

/** JavaScript sees a character beyond U+FFFF as two surrogates, so a range with all of those takes it in. */
function rangeText(low: number, high: number): string {
  const hasAllSurrogates = low <= 0xd800 && high >= 0xdfff;
  if (hasAllSurrogates) return spellRanges([[low, high]]) + spellRanges([[0x10000, LAST_POINT]]);
  if (isSurrogate(low) || isSurrogate(high)) throw unsupported("half of a surrogate pair");
  return low === high ? spell(low) : spellRanges([[low, high]]);
}

const classOf = (token: string): string | undefined => (token[0] === "\\" ? CLASSES.get(token.slice(1)) : undefined);

const memberText = (token: string): string => classOf(token) ?? rangeText(characterOf(token), characterOf(token));

function bracketed(token: string): string {
  const isNegated = token[1] === "^";
  const members = token.slice(isNegated ? 2 : 1, -1).match(MEMBERS);
  if (!members) return `[${isNegated ? "" : "^"}${spellRanges([[0, LAST_POINT]])}]`;
  let text = "";
  for (let i = 0; i < members.length; i++) {
    const [low, dash, high] = members.slice(i, i + 3);
    if (dash !== "-" || high === undefined) text += memberText(low);
    else {
      const isRange = !classOf(low) && !classOf(high);
      text += isRange ? rangeText(characterOf(low), characterOf(high)) : [low, dash, high].map(memberText).join("");
      i += 2;
    }
  }
  return `[${isNegated ? "^" : ""}${text}]`;
}

const isQuantifier = (token: string): boolean => /^(?:[*+?]|\{\d)/.test(token);

/** Refuses counts that the engine would refuse, or that would make its program too large. */
function checkCounts(tokens: string[]): void {
  const open = [{ parts: 0, repeats: 1 }];
  let last = { parts: 0, repeats: 1 };
  for (const token of tokens) {
    if (token[0] === "(") {
      open.push({ parts: 1, repeats: 1 });
      continue;
    }
    const closed = token === ")" ? open.pop() : undefined;
    const group = open[open.length - 1];
    if (isQuantifier(token)) {
      const count = Math.max(1, ...(token.match(/\d+/g) ?? []).map(Number));
      group.parts -= last.parts;
      last = { parts: (last.parts + 1) * count, repeats: last.repeats * count };
    } else last = closed ?? { parts: 1, repeats: 1 };
    group.parts += last.parts;
    group.repeats = Math.max(group.repeats, last.repeats);
    if (group.repeats > MOST_REPEATS || group.parts > MOST_PARTS) throw invalid("this pattern repeats too much");
  }
}

/** The pattern as JavaScript prints it, which escapes slashes and line ends. */
export function checkedSource(source: string): string {
  if (source.length > LONGEST_PATTERN) throw invalid(`a pattern may have at most ${LONGEST_PATTERN} characters`);
  try {
    return new RegExp(source).source;
  } catch {
    throw invalid(`${JSON.stringify(source)} is not a regular expression`);
  }
}

/** Throws a `Fault` for what the engine cannot run. */
export function translate(source: string, flags: string): Translation {
  checkedSource(source);
  const matches = [...source.matchAll(TOKENS)];
  const tokens = matches.map(([token]) => token);
  const groups = tokens.filter((token) => /^\((?:\?<[^=!].*)?$/s.test(token));
  const names = new Map(groups.flatMap((token, i) => (token === "(" ? [] : [[token.slice(3, -1), i + 1] as const])));
  const pieces = matches.map(({ 0: token, index }) => {
    if (/^\(\?<?[=!]/.test(token)) throw unsupported("look-ahead or look-behind");
    if (groups.includes(token)) return "(";
    if (token[0] === "(" && token !== "(?:") throw unsupported("flags of a group");
    const reference = /^\\([1-9]\d*)/.exec(source.slice(index));
    if (Number(reference?.[1]) <= groups.length || (token === "\\k" && names.size > 0))
      throw unsupported("a back-reference");
    if (isQuantifier(token)) return token.replace(/\d+/g, (digits) => `${Number(digits)}`);
    if (/^(?:\(\?:|[)|^$]|\\[bB])$/.test(token)) return token;
    if (token === ".") return `[^${spellRanges(LINE_ENDS)}]`;
    if (token[0] === "[") return bracketed(token);
    return classOf(token) ? `[${classOf(token)}]` : memberText(token);
  });
  checkCounts(tokens);
  const modes = flags.replace(/[^im]/g, "");
  return { source: (modes && `(?${modes})`) + pieces.join(""), names };
}
