/** Capitals at the start of a text or of each word, past opening punctuation and markup. */
import type { Context } from "../context.js";
import { TextBuilder } from "../sizes.js";
import { isLetterAt, isSpace, stepOver, widthAt } from "./words.js";

/** A name after one of these signs, as in `@ann`, keeps its case. */
const isInitial = (text: string, at: number): boolean => isLetterAt(text, at) || "@#$".includes(text[at]);

/** The place of the character that `capitalize` changes, or the length of the text. */
export function findInitial(text: string, from = 0): number {
  let at = from;
  while (at < text.length && !isInitial(text, at)) at = stepOver(text, at);
  return at;
}

export function capitalize(text: string): string {
  const at = findInitial(text);
  const end = at + widthAt(text, at);
  return text.slice(0, at) + text.slice(at, end).toUpperCase() + text.slice(end);
}

export function title(text: string, context: Context): string {
  const builder = new TextBuilder(context);
  let done = 0;
  for (let at = findInitial(text); at < text.length; at = findInitial(text, at)) {
    const end = at + widthAt(text, at);
    builder.add(text.slice(done, at) + text.slice(at, end).toUpperCase());
    done = at = end;
    while (at < text.length && !isSpace(text.charCodeAt(at))) at = stepOver(text, at);
  }
  builder.add(text.slice(done));
  return builder.finish();
}
