/** A word list has no comments, so a line that looks like one is drawn like any other. */
import type { Lint } from "./subject.js";

/** A hashtag, a colour such as `#fff`, a face such as `;-)` and a URL are words. */
const COMMENT = /^(?:\/\/|\/\*|<!--|[#＃]+(?:\s|$)|[#＃]{2}|#[-=!]|;+\s|--\s|%\s)|\s(?:\/\/|#)\s+\p{L}|\s\/\*.*\*\/$/u;

export const commentsInWords: Lint = (subject) => {
  for (const unit of subject.grammars) {
    if (unit.format !== "words") continue;
    for (const { value, loc } of subject.choicesOf(unit).flatMap(({ options }) => options)) {
      if (value.type !== "text" || !COMMENT.test(value.text)) continue;
      const message = "a word list has no comments, so all of this line is an option";
      const hint = "delete the comment, or make the list a .gl file, in which // starts one";
      subject.warning("COMMENT_AS_TEXT", message, unit.reporter.file, loc, hint);
    }
  }
};
