/** Only `#{…}` between `<<` and `>>` puts a value into text. */
import { nodesOfType } from "../../events/syntax.js";
import type { RulesLint } from "./flow.js";

const MARKUP = /(?<!\\)[#$]\{\s*[\p{L}_][^}]*\}/u;

export const markupInText: RulesLint = (subject, ruleset, file) => {
  for (const { loc } of nodesOfType([ruleset.global, ruleset.rules], "String")) {
    // The source tells an escaped mark from a plain one, and the value does not.
    const match = MARKUP.exec(file.text.slice(loc.start, loc.end));
    if (!match) continue;
    const start = loc.start + match.index;
    const hint = "a value goes into text as in <<Hello, #{name}!>>";
    subject.warning(
      "MARKUP_AS_TEXT",
      `${match[0].slice(0, 2)}…} stays as it is here`,
      file,
      { start, end: start + 2 },
      hint,
    );
  }
};
