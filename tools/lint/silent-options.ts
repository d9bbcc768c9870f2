/** A line that is only `#{…}` reads like a step that always runs, but it is an option, drawn in place of the others. */
import type { Node } from "../../compiler/genson/nodes.js";
import type { Lint } from "./subject.js";

const isBlank = (node: Node): boolean => node.type === "text" && node.text.trim() === "";

function isOnlyStatements(node: Node): boolean {
  if (node.type !== "sequence") return node.type === "effect" || node.type === "set";
  return node.items.some(isOnlyStatements) && node.items.every((item) => isBlank(item) || isOnlyStatements(item));
}

export const silentOptions: Lint = (subject) => {
  for (const unit of subject.grammars) {
    if (unit.format !== "genlang") continue;
    for (const { options } of subject.choicesOf(unit)) {
      const silent = options.filter(({ value }) => isOnlyStatements(value));
      if (silent.length === 0 || options.every(({ value }) => isOnlyStatements(value) || isBlank(value))) continue;
      for (const { loc } of silent) {
        const message = "these statements are an option: they run only when it is drawn, and then nothing prints";
        const hint = 'to run them each time, put them under "#before"; or write them on the line of the text';
        subject.warning("SILENT_OPTION", message, unit.reporter.file, loc, hint);
      }
    }
  }
};
