/** Warns of text that would be markup, had an input method not typed it in full-width characters. */

import { IN_TEXT } from "../../genson/boundary.js";
import { blockWord } from "./blocks.js";
import { LETTER_RUN, toAscii } from "./characters.js";
import type { Cursor } from "./cursor.js";

function warn(cursor: Cursor, written: string, hint: string): void {
  const message = `"${written}" is full-width, so it starts no markup and prints as text`;
  cursor.warn("FULL_WIDTH_MARKUP", message, cursor.span(written.length), hint);
}

const CHOICE = /(?:#（|＃[(（])(?=[^()（）]{0,200}[|｜])/y;

/** A heading such as `#【公告】` is text, so these brackets must hold an operator or a variable. */
const CODE = /(?:#[［【｛]|＃[[{［【｛])(?=[^\]}］】｝]{0,200}[$＄+*=<>＋＊＝＜＞])/y;

const REPETITION = /(?:#＊|＃[*＊])[\d０-９]|#\*[０-９]/y;

/** The cursor is at a `#`, `＃` or `＄` that starts no markup. */
export function warnOfFullWidthMarkup(cursor: Cursor): void {
  const choice = cursor.match(CHOICE);
  const opener = cursor.match(CODE) ?? cursor.match(REPETITION);
  const sign = cursor.peek() as string;
  if (choice) warn(cursor, choice, "write #(a|b), all in ASCII punctuation");
  else if (opener) warn(cursor, opener, `write ${toAscii(opener)}`);
  else if (sign !== "#") {
    const run = cursor.match(LETTER_RUN, 1);
    const name = run && cursor.names.longest(run, sign === "＄" ? "variable" : "generator", IN_TEXT);
    const meant = name ? run.slice(0, name.length) : cursor.position === 0 && blockWord(cursor.code);
    if (meant) warn(cursor, sign, `write ${toAscii(sign)}${meant}`);
  }
}

/** The cursor is just past something that a filter may follow. */
export function warnOfFullWidthFilter(cursor: Cursor): void {
  const run = cursor.peek() === "｜" ? cursor.match(LETTER_RUN, 1) : undefined;
  const filter = run && cursor.names.filterOrFunction(run, IN_TEXT);
  if (filter) warn(cursor, "｜", `write |${run.slice(0, filter.length)}`);
}
