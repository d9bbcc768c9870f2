/** Sets of characters, as a pattern's classes name them. */

/** The first and last code point of each range. */
export type Range = [number, number];

export const codeOf = (character: string): number => character.codePointAt(0) as number;

const ranges = (...pairs: string[]): Range[] => pairs.map((pair) => [codeOf(pair[0]), codeOf(pair[1])]);

/** What `.` draws from, and what a negated class takes its members away from. */
export const PRINTABLE = ranges(" ~");

export const SURROGATES: Range = [0xd800, 0xdfff];

/** In order, with none that touch. */
export function merged(all: Range[]): Range[] {
  const result: Range[] = [];
  for (const [first, last] of all.toSorted(([one], [other]) => one - other)) {
    const previous = result.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else result.push([first, last]);
  }
  return result;
}

export function without(kept: Range[], removed: Range[]): Range[] {
  const cut = (rest: Range[], [from, to]: Range): Range[] =>
    rest
      .flatMap(([first, last]): Range[] => [
        [first, Math.min(last, from - 1)],
        [Math.max(first, to + 1), last],
      ])
      .filter(([first, last]) => first <= last);
  return removed.reduce(cut, kept);
}

export const sizeOf = (set: Range[]): number => set.reduce((sum, [first, last]) => sum + last - first + 1, 0);

export const charactersOf = (set: Range[]): string[] =>
  set.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i)));

/** By the letter after the backslash. `\s` is only a space, since tabs and line breaks would surprise in a value. */
export const SHORTHANDS = new Map(
  Object.entries({ d: ranges("09"), w: ranges("09", "AZ", "__", "az"), s: ranges("  ") }).flatMap(([letter, set]) => [
    [letter, set],
    [letter.toUpperCase(), without(PRINTABLE, set)],
  ]),
);
