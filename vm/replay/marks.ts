/**
 * Marked text carries the edges of its spans within itself, so they stay in place when it is joined or stored. A mark
 * is a span's number between two lone surrogates, which no generated text can hold. A negative number ends the span.
 */

const MARK = /\udc00(-?\d+)\udc00/gu;

export const mark = (edge: number): string => `\udc00${edge}\udc00`;

export const hasMarks = (marked: string): boolean => marked.includes("\udc00");

export const unmark = (marked: string): string => marked.replace(MARK, "");

/** Text at the even places, and the numbers of the marks between them. */
export const splitMarks = (marked: string): string[] => marked.split(MARK);

/** Takes the difference for one edit. An edge at its end moves along, so "cat" becomes all of "cats". */
function aroundEdit(before: string, after: string): (at: number) => number {
  const growth = after.length - before.length;
  let start = 0;
  let end = before.length;
  while (start < end && before[start] === after[start]) start++;
  while (end > start && end + growth > start && before[end - 1] === after[end + growth - 1]) end--;
  return (at) => (at < end ? Math.min(at, end + growth) : at + growth);
}

/** Puts the marks of a filter's input on its result. `apply` runs the filter again; a host's filter has none. */
export function carryMarks(marked: string, after: string, name: string, apply?: (text: string) => string): string {
  const before = unmark(marked);
  const isReversed = apply && name === "reverse";
  let parts = splitMarks(marked);
  let shift = 0;
  let move = (at: number) => at + shift;
  if (isReversed) parts.reverse();
  else if (apply && name === "trim") shift = before.trimStart().length - before.length;
  // An article, or whatever a host puts around the text, stays outside.
  else if ((!apply || /^(a|tracery_a|english_article)$/.test(name)) && after.includes(before))
    shift = after.lastIndexOf(before);
  else if (after.length !== before.length || name === "tracery_replace") {
    const pieces = parts.map((part, i) => (i % 2 || !part || !apply ? part : apply(part)));
    if (pieces.filter((_, i) => i % 2 === 0).join("") === after) parts = pieces;
    else move = aroundEdit(before, after);
  }

  let result = "";
  let done = 0;
  for (let i = 1, at = 0; i < parts.length; i += 2) {
    at += parts[i - 1].length;
    let edge = Math.max(move(at), done);
    if ((after.codePointAt(edge - 1) ?? 0) > 0xffff) edge++;
    result += after.slice(done, edge) + mark(isReversed ? -parts[i] : +parts[i]);
    done = edge;
  }
  return result + after.slice(done);
}
