/** Where an unquoted name, or a key that follows a dot in text, may end. */

const UNSPACED_SCRIPTS = [
  "Han",
  "Hiragana",
  "Katakana",
  "Bopomofo",
  "Yi",
  "Thai",
  "Lao",
  "Khmer",
  "Myanmar",
  "Tibetan",
];

// The marks that lengthen or repeat a kana belong to no script in Unicode.
const UNSPACED = `[${UNSPACED_SCRIPTS.map((script) => String.raw`\p{Script=${script}}`).join("")}ーｰﾞﾟ〆]`;

export const UNSPACED_AFTER = new RegExp(UNSPACED, "uy");

export const UNSPACED_BEFORE = new RegExp(String.raw`(?<=${UNSPACED}\p{M}{0,8})`, "uy");

const COMBINING_MARK = /\p{M}/uy;

export function matchesAt(pattern: RegExp, text: string, position: number): boolean {
  pattern.lastIndex = position;
  return pattern.test(text);
}

/** Whether a name may end before `run[end]`. */
export type Boundary = (run: string, end: number) => boolean;

/** In code only punctuation ends a name, since no text can follow it. */
export const IN_CODE: Boundary = (run, end) => end === run.length || run[end] === "-" || run[end] === ".";

export const IN_TEXT: Boundary = (run, end) =>
  IN_CODE(run, end) ||
  (startsCharacter(run, end) && (matchesAt(UNSPACED_AFTER, run, end) || matchesAt(UNSPACED_BEFORE, run, end)));

const startsCharacter = (run: string, index: number): boolean =>
  (run.charCodeAt(index) & 0xfc00) !== 0xdc00 && !matchesAt(COMBINING_MARK, run, index);
