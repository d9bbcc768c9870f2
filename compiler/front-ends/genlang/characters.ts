/** The classes of characters that decide where a name ends and whether a space drops. */

/** The longest name that can be written without quotes. It keeps each look-up short, however long the line. */
const LONGEST_NAME = 1000;

const WORD_CHARACTER = String.raw`\p{L}\p{M}\p{N}_`;

/** The source of a pattern for a name that is being declared. It needs the `u` flag. */
export const NAME = String.raw`[\p{L}_](?:[${WORD_CHARACTER}-]{0,${LONGEST_NAME}}[${WORD_CHARACTER}])?`;

export const WORD = new RegExp(`[${WORD_CHARACTER}]{1,${LONGEST_NAME}}`, "uy");

/** All that an unquoted name could cover, after any `~.` and `^.` that lead it. */
export const NAME_RUN = new RegExp(
  String.raw`(?:[~^]\.){0,${LONGEST_NAME}}[\p{L}\p{N}_][${WORD_CHARACTER}.-]{0,${LONGEST_NAME}}`,
  "uy",
);

/** A run that starts with neither a digit nor navigation. */
export const LETTER_RUN = new RegExp(String.raw`(?=[\p{L}_])${NAME_RUN.source}`, "uy");

export const DIGIT = /\p{Nd}/uy;

export const FULL_WIDTH_PUNCTUATION =
  /(?=[\p{P}\p{S}])[\u3001-\u303f・\ufe10-\ufe1f\ufe30-\ufe6f\uff01-\uff65\uffe0-\uffe6]/uy;

/** What a sticky pattern matches at `position`. */
export function matchAt(pattern: RegExp, text: string, position: number): string | undefined {
  pattern.lastIndex = position;
  return pattern.exec(text)?.[0];
}

const LOOKALIKES = new Map(Object.entries({ "【": "[", "】": "]", "−": "-", "–": "-", "×": "*", "÷": "/" }));

/** Replaces what an input method types in place of ASCII, and keeps every offset. */
export const toAscii = (text: string): string =>
  text.replace(
    /[\uff01-\uff5e【】−–×÷]/g,
    (character) => LOOKALIKES.get(character) ?? String.fromCharCode(character.charCodeAt(0) - 0xfee0),
  );

/** The quotes that may open a string in code, each with those that may close it. Editors curl them either way. */
export const QUOTES = new Map(
  Object.entries({ '"': '"', "'": "'", "“": "”“", "”": "”“", "‘": "’‘", "’": "’‘", "＂": "＂", "「": "」" }),
);

/** The index of the quote that closes the one at `start`, or -1. */
export function closingQuote(text: string, start: number): number {
  const closers = QUOTES.get(text[start]) ?? "";
  for (let i = start + 1; i < text.length; i++) {
    if (text[i] === "\\") i++;
    else if (closers.includes(text[i])) return i;
  }
  return -1;
}
