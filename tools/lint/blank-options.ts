/** A blank line between two options is an option too, which is easy to write by accident. */
import type { Lint } from "./subject.js";

export const blankOptions: Lint = (subject) => {
  for (const unit of subject.grammars) {
    if (unit.format !== "genlang") continue;
    const { file } = unit.reporter;
    for (const { options } of subject.choicesOf(unit)) {
      for (const { value, loc } of options) {
        if (value.type !== "text" || value.text !== "" || !/^\s*[\r\n]$/.test(file.text.slice(loc.start, loc.end)))
          continue;
        const hint = 'write "" if you mean that; otherwise delete the line, or put // on it';
        subject.warning("BLANK_OPTION", "this blank line is an empty option, so it may be drawn", file, loc, hint);
      }
    }
  }
};
