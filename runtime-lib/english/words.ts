/** Finds the words of a text, past punctuation and markup. Characters are told apart by their codes alone. */

export interface Word {
  start: number;
  end: number;
}

/** The first and last code of each range past ASCII that holds punctuation, symbols, icons or emoji. */
const SYMBOLS = [
  [0x80, 0xbf],
  [0xd7, 0xd7],
  [0xf7, 0xf7],
  [0x2000, 0x2bff],
  [0x2e00, 0x2e7f],
  [0x3000, 0x303f],
  [0xe000, 0xf8ff],
  [0xfe00, 0xfe6f],
  [0xfeff, 0xff0f],
  [0xff1a, 0xff20],
  [0xff3b, 0xff40],
  [0xff5b, 0xff65],
  [0x1f000, 0x1faff],
  [0xe0000, 0x10ffff],
];

/** In square brackets and braces, most words are text. These are tags, as in BBCode and Ren'Py. */
const BRACKET_TAGS = new Set("b i u s p w br nw em sub sup code center indent quote url wave shake rainbow".split(" "));

/** What `markupEnd` gives when the text ends in what more text could make into markup. */
export const UNFINISHED = -1;

export const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

const isAsciiLetter = (code: number): boolean => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;

export function isSpace(code: number): boolean {
  if (code <= 0x20) return code === 0x20 || (code >= 9 && code <= 13);
  return code === 0xa0 || (code >= 0x2000 && code <= 0x200a) || code === 0x202f || code === 0x3000;
}

/** How many UTF-16 units the character at `at` takes. */
export const widthAt = (text: string, at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);

/** Whether a letter or digit of any script is at `at`. */
export function isLetterAt(text: string, at: number): boolean {
  const code = text.codePointAt(at) ?? 0;
  if (code < 0x80) return isAsciiLetter(code) || isDigit(code);
  return !SYMBOLS.some(([first, last]) => code >= first && code <= last);
}

/** The end of the run of letters and digits at `at`. */
export function lettersEnd(text: string, at: number): number {
  let end = at;
  while (isLetterAt(text, end)) end += widthAt(text, end);
  return end;
}

/** An apostrophe between letters is part of the word. */
export function wordEnd(text: string, at: number): number {
  let end = lettersEnd(text, at);
  while ((text[end] === "'" || text[end] === "’") && isLetterAt(text, end + 1)) end = lettersEnd(text, end + 1);
  return end;
}

function tagEnd(text: string, at: number, closer: string): number {
  const opener = text[at];
  if (at + 1 === text.length) return UNFINISHED;
  const isClosing = text[at + 1] === "/";
  if (!isClosing && text[at + 1] !== "#" && !isAsciiLetter(text.charCodeAt(at + 1))) return at;
  let hasValue = false;
  for (let end = at + 1; end < text.length; end++) {
    const character = text[end];
    if (character === opener || character === "\n") return at;
    if (character === "=") hasValue = true;
    if (character === closer)
      return opener === "<" || isClosing || hasValue || BRACKET_TAGS.has(text.slice(at + 1, end)) ? end + 1 : at;
  }
  return UNFINISHED;
}

const IMAGE = "[img]";
const IMAGE_END = "[/img]";

/** What stands between the tags of an image is its path, so it is markup too. */
function imageEnd(text: string, at: number): number {
  const closing = text.indexOf("[", at + IMAGE.length);
  if (closing < 0) return UNFINISHED;
  const tag = text.slice(closing, closing + IMAGE_END.length);
  if (tag === IMAGE_END) return closing + tag.length;
  return IMAGE_END.startsWith(tag) ? UNFINISHED : at;
}

/** As in `&quot;` and `&#8220;`. */
function entityEnd(text: string, at: number): number {
  const name = text[at + 1] === "#" ? at + 2 : at + 1;
  const end = lettersEnd(text, name);
  if (end === text.length) return UNFINISHED;
  return end > name && text[end] === ";" ? end + 1 : at;
}

/** A terminal's colour: the escape character, `[`, numbers, and a letter. */
function escapeEnd(text: string, at: number): number {
  if (at + 1 < text.length && text[at + 1] !== "[") return at;
  let end = at + 2;
  while (isDigit(text.charCodeAt(end)) || text[end] === ";") end++;
  if (end >= text.length) return UNFINISHED;
  return isAsciiLetter(text.charCodeAt(end)) ? end + 1 : at;
}

/** The end of the tag, entity or escape at `at`. It is `at` itself when there is none. */
export function markupEnd(text: string, at: number): number {
  switch (text[at]) {
    case "<":
      return tagEnd(text, at, ">");
    case "[":
      return text.startsWith(IMAGE, at) ? imageEnd(text, at) : tagEnd(text, at, "]");
    case "{":
      return tagEnd(text, at, "}");
    case "&":
      return entityEnd(text, at);
    case "\x1b":
      return escapeEnd(text, at);
    default:
      return at;
  }
}

/** The place after the markup at `at`, or else after the character there. */
export const stepOver = (text: string, at: number): number => Math.max(markupEnd(text, at), at + widthAt(text, at));

/** Where the next word starts, or the length of the text. */
export function wordStart(text: string, from: number): number {
  let at = from;
  while (at < text.length && !isLetterAt(text, at)) at = stepOver(text, at);
  return at;
}
